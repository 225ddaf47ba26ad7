// Package farm is a plant as the searches see it: rows by index, time in periods from 1 to
// Periods, and volumes in a unit that makes one period's flow about 1.
//
// Slices by period have Periods+1 entries, and entry 0 is not a period.
package farm

import "slices"

// None stands for no tank.
const None = -1

// Tolerance is the volume by which rounding may carry a quantity past its limit.
const Tolerance = 1e-10

// Farm is a tank farm and its work.
type Farm struct {
	Periods int
	Unit    float64 // the plant's volume for a volume of 1 here; a power of two
	Tanks   []Tank
	Streams []Stream
	Orders  []Order // only those that need a delivery
	Lines   int     // the number of clients

	// ChangeCost is charged for each period in which a stream or an order has a tank in its
	// Earlier and does not use it.
	ChangeCost float64

	// Shortfall is the cost of a unit missing from an optional order. If it is not 0, a stream may
	// also run below Lo, and a tank stay below FillTo or Closing, at that cost a unit.
	Shortfall float64
}

// Tank is a tank.
type Tank struct {
	Name              string
	Min, Max, Initial float64
	Doubt             float64 // the opening level may be this much higher; only in a Window
	FillTo, Closing   float64 // at least Min
	Storage           float64 // cost of a unit held at the end of a period
	Switch            float64
	Settle            int    // after receiving in t it may send from t+Settle+1
	Ready             int    // it may send from Ready+1; this covers the settling of a current tank
	Out               []bool // by period
}

// Stream is a production rundown.
type Stream struct {
	Name    string
	Lo, Hi  []float64 // volume by period; where Hi is 0 and nothing is pinned it is stopped
	Runs    []bool    // by period: false where it is stopped
	Tanks   []int     // those it reaches, ascending
	Current int       // its tank in period 0, or None
	Pinned  []int     // tank by period, or None; nil if it has no pins
	Earlier []int     // tank by period, or None; nil unless re-planning
}

// Order is a batch for a client's line.
type Order struct {
	Name        string
	Line        int
	Volume      float64
	Lo, Hi      float64 // volume in a period that is not pinned
	Tanks       []int   // those it reaches, ascending
	First, Last int     // its window
	Closed      []bool  // by period; shared by the orders of a line
	Pumping     float64 // cost of the whole volume
	Swap        float64
	Due         float64 // in periods
	Late        float64 // cost of a period late
	Optional    bool    // it may get less than Volume, or nothing
	Deadline    int     // each period that it ends after this one costs Overdue
	Overdue     float64
	Pins        []Pin // ascending by period, one at most for each
	Earlier     []Pin // likewise, without volumes; nil unless re-planning
}

// Pin fixes an order's tank in one period, and gives its volume's limits there.
type Pin struct {
	Period, Tank int
	Lo, Hi       float64
}

// Allows reports whether the stream may run into tank k in period t, given that it reaches it.
func (f *Farm) Allows(s *Stream, k, t int) bool {
	return s.Runs[t] && !f.Tanks[k].Out[t] && (s.Pinned == nil || s.Pinned[t] == None || s.Pinned[t] == k)
}

// Supplies reports whether tank k may send to the order in period t, given that it reaches it.
func (f *Farm) Supplies(o *Order, k, t int) bool {
	pin := o.At(t)
	return t > f.Tanks[k].Ready && !f.Tanks[k].Out[t] && (pin.Tank == None || pin.Tank == k)
}

// At returns the order's limits in period t. The tank is None if it is not pinned.
func (o *Order) At(t int) Pin {
	if n, found := slices.BinarySearchFunc(o.Pins, t, func(pin Pin, t int) int { return pin.Period - t }); found {
		return o.Pins[n]
	}
	return Pin{Period: t, Tank: None, Lo: o.Lo, Hi: o.Hi}
}

// Lateness returns the cost of ending in period t.
func (o *Order) Lateness(t int) float64 {
	return o.Late*max(0, float64(t)-o.Due) + o.Overdue*float64(max(0, t-o.Deadline))
}

// Span is the periods from First to Last.
type Span struct{ First, Last int }

// Len returns the number of periods.
func (s Span) Len() int { return s.Last - s.First + 1 }

// Has reports whether t is one of the periods.
func (s Span) Has(t int) bool { return s.First <= t && t <= s.Last }

// Placements returns every span in which the order's rates, window, line and pins let it be
// pumped, by first and then last period.
func (o *Order) Placements() []Span { return slices.Collect(o.placements) }

// FirstPlacement returns the first of Placements, if there is one.
func (o *Order) FirstPlacement() (Span, bool) {
	for span := range o.placements {
		return span, true
	}
	return Span{}, false
}

func (o *Order) placements(yield func(Span) bool) {
	latestStart, earliestEnd := o.Last, o.First
	if n := len(o.Pins); n > 0 {
		latestStart, earliestEnd = min(o.Last, o.Pins[0].Period), o.Pins[n-1].Period
	}
	for first := o.First; first <= latestStart; first++ {
		var least, most float64
		last, found := first, false
		for ; last <= o.Last && !o.Closed[last]; last++ {
			limits := o.At(last)
			least, most = least+limits.Lo, most+limits.Hi
			if least > o.Volume+o.Slack() || limits.Lo > limits.Hi {
				break
			}
			if last >= earliestEnd && (o.Optional || most >= o.Volume-o.Slack()) {
				if found = true; !yield(Span{first, last}) {
					return
				}
			}
		}
		if !found && len(o.Pins) == 0 {
			first = last // no later start in this stretch does better
		}
	}
}

// Lengths returns about the fewest and the most periods that the order can take.
func (o *Order) Lengths() (shortest, longest float64) {
	window := float64(max(0, o.Last-o.First+1))
	return min(window, o.Volume/max(o.Hi, Tolerance)), min(window, o.Volume/max(o.Lo, Tolerance))
}

// PlacementCount returns about how many Placements the order has, without listing them.
func (o *Order) PlacementCount() float64 {
	shortest, longest := o.Lengths()
	return (float64(o.Last-o.First+2) - shortest) * (longest - shortest + 1)
}

// Slack returns the volume by which rounding may carry the order past the sum of its rates.
func (o *Order) Slack() float64 { return Tolerance / 2 * max(1, o.Volume) }

// Holding returns the cost of keeping a unit in tank k from period t to the end.
func (f *Farm) Holding(k, t int) float64 { return f.Tanks[k].Storage * float64(f.Periods-t+1) }

// Leaves reports whether a stream whose run ends in period t thereby leaves the tank.
func (f *Farm) Leaves(s *Stream, t int) bool { return t < f.Periods && s.Runs[t+1] }

// FixedCost returns what no plan can change: pumping, and storing the opening stock to the end.
func (f *Farm) FixedCost() float64 {
	var cost float64
	for k := range f.Tanks {
		cost += f.Tanks[k].Initial * f.Holding(k, 1)
	}
	for i := range f.Orders {
		cost += f.Orders[i].Pumping
	}
	return cost
}

// MostCost returns a cost that no plan exceeds, shortfalls aside.
func (f *Farm) MostCost() float64 {
	var cost float64
	periods := float64(f.Periods)
	for k := range f.Tanks {
		cost += f.Tanks[k].Max*f.Holding(k, 1) + f.Tanks[k].Switch*periods
	}
	for i := range f.Orders {
		o := &f.Orders[i]
		cost += o.Pumping + o.Lateness(o.Last) + o.Swap*float64(max(0, o.Last-o.First)) + f.ChangeCost*float64(len(o.Earlier))
	}
	return cost + f.ChangeCost*periods*float64(len(f.Streams))
}

// Clone returns a copy whose rows can be replaced or changed. Slices within the rows are shared.
func (f *Farm) Clone() *Farm {
	g := *f
	g.Tanks, g.Streams, g.Orders = slices.Clone(f.Tanks), slices.Clone(f.Streams), slices.Clone(f.Orders)
	return &g
}

// Receiving returns the farm with each stream pinned to the tanks given by stream and period,
// except where that is None.
func (f *Farm) Receiving(into [][]int) *Farm {
	g := f.Clone()
	for i := range g.Streams {
		s := &g.Streams[i]
		pinned := slices.Clone(into[i])
		for t := range s.Pinned {
			if s.Pinned[t] != None {
				pinned[t] = s.Pinned[t]
			}
		}
		s.Pinned = pinned
	}
	return g
}

// Relaxed reports whether the farm has an optional order or an opening level in doubt.
func (f *Farm) Relaxed() bool {
	return slices.ContainsFunc(f.Orders, func(o Order) bool { return o.Optional }) ||
		slices.ContainsFunc(f.Tanks, func(k Tank) bool { return k.Doubt > 0 })
}

// Lesser is min without its care for NaN, which costs time in inner loops.
func Lesser(a, b float64) float64 {
	if b < a {
		return b
	}
	return a
}

// Greater is max in the same way.
func Greater(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}
