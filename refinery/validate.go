package refinery

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/cetane-solver/cetane/refinery/internal/limits"
)

const (
	maxProblems    = 1000
	largestValue   = 1e15 // beyond it, a float64 no longer holds whole units
	shortestPeriod = 1e-4 // hours
	longestHorizon = 1e6  // hours; a time.Duration holds 2.5 times as many
)

// Validate returns a [*PlantError] with the first 1,000 malformed or contradictory values, or nil.
// A plant that passes may still have no schedule: that is for [Solve] to prove and explain.
func (p *Plant) Validate() error {
	if p == nil {
		return errors.New("refinery: the plant is nil")
	}
	v := validator{plant: p}
	if v.size(); len(v.problems) == 0 {
		v.names = p.names()
		v.horizon()
		eachRow(&v, "tanks", "tank", p.Tanks, v.tank)
		eachRow(&v, "streams", "stream", p.Streams, v.stream)
		eachRow(&v, "clients", "client", p.Clients, v.client)
		eachRow(&v, "orders", "order", p.Orders, v.order)
		eachRow(&v, "pins", "pin", p.Pins, v.pin)
	}
	if len(v.problems) == 0 {
		v.windows()
	}
	return v.err()
}

// windows limits the periods that the orders and pins of an otherwise valid plant cover.
func (v *validator) windows() {
	p, covered := v.plant, 0
	for _, o := range p.Orders {
		first, last := p.Horizon.window(o)
		covered += max(0, last-first+1)
	}
	for _, pin := range p.Pins {
		first, last := p.Horizon.pinned(pin)
		covered += last - first + 1
	}
	if v.subject = ""; covered > limits.Cells {
		v.add(rowPlace("orders", -1), "the orders' windows and the pins cover %d periods in all, more than the limit of %d: narrow them with earliest and latest", covered, limits.Cells)
	}
}

type validator struct {
	plant    *Plant
	names    names
	noun     string // of the table being read
	subject  string // the row being read, as messages name it
	problems []Problem
}

func (v *validator) err() error {
	if len(v.problems) == 0 {
		return nil
	}
	return &PlantError{v.problems}
}

func (v *validator) add(at Place, format string, args ...any) {
	if len(v.problems) < maxProblems {
		v.problems = append(v.problems, Problem{at, v.subject + fmt.Sprintf(format, args...)})
	}
}

func eachRow[Row any](v *validator, table, noun string, rows []Row, check func(Place, Row)) {
	for i, row := range rows {
		v.noun, v.subject = noun, fmt.Sprintf("%s number %d: ", noun, i+1)
		check(rowPlace(table, i), row)
	}
}

func (v *validator) size() {
	p := v.plant
	for _, table := range []struct {
		name string
		rows int
	}{{"tanks", len(p.Tanks)}, {"streams", len(p.Streams)}, {"clients", len(p.Clients)}, {"orders", len(p.Orders)}, {"pins", len(p.Pins)}} {
		if table.rows > limits.Rows {
			v.add(rowPlace(table.name, -1), "%d %s are more than the limit of %d", table.rows, table.name, limits.Rows)
		}
	}
	at, lines := rowPlace("horizon", -1).key("periods"), len(p.Tanks)+len(p.Streams)+len(p.Clients)
	if n := p.Horizon.Periods; lines > limits.Equipment && len(v.problems) == 0 {
		v.add(rowPlace("tanks", -1), "%d tanks, streams and clients are more than the limit of %d", lines, limits.Equipment)
	} else if n > limits.Periods {
		v.add(at, "%d periods are more than the limit of %d", n, limits.Periods)
	} else if n > 0 && lines > limits.Cells/n {
		v.add(at, "%d periods times %d tanks, streams and clients are more than the limit of %d", n, lines, limits.Cells)
	}
}

func (v *validator) horizon() {
	p, at := v.plant, rowPlace("horizon", -1)
	if p.Version != 0 && p.Version != limits.Version {
		v.add(rowPlace("", -1).key("version"), "version %d is not known: this program reads version %d", p.Version, limits.Version)
	}
	if p.Horizon.Periods < 1 {
		v.add(at.key("periods"), "periods is %d, and must be at least 1", p.Horizon.Periods)
	}
	if step := p.Horizon.Step(); v.finite(at, "period_hours", step) {
		if step < shortestPeriod {
			v.add(at.key("period_hours"), "period_hours is %s, and must be at least %s", number(step), number(shortestPeriod))
		} else if p.Horizon.Hours() > longestHorizon {
			v.add(at.key("period_hours"), "the horizon is longer than the limit of %s hours", number(longestHorizon))
		}
	}
	if len(p.Tanks) == 0 {
		v.add(rowPlace("tanks", -1), "the plant has no tanks")
	}
}

func (v *validator) tank(at Place, k Tank) {
	v.name(at, k.Name, v.names.tanks)
	limits := v.ordered(at, "min", k.Min, "max", k.Max)
	if v.amount(at, "initial", k.Initial) && limits && (k.Initial < k.Min || k.Initial > k.Max) {
		v.add(at.key("initial"), "initial %s is outside min %s and max %s", number(k.Initial), number(k.Min), number(k.Max))
	}
	v.amount(at, "storage_cost", k.StorageCost)
	v.amount(at, "switch_cost", k.SwitchCost)
	v.amount(at, "settling_hours", k.SettlingHours)
	v.finite(at, "ready_at", valueOr(k.ReadyAt, 0))
	level := func(key string, x *float64) {
		if x != nil && v.amount(at, key, *x) && limits && *x > k.Max {
			v.add(at.key(key), "%s %s is above max %s", key, number(*x), number(k.Max))
		}
	}
	level("fill_to", k.FillTo)
	level("min_closing", k.MinClosing)
	v.intervals(at, "outages", k.Outages)
}

func (v *validator) stream(at Place, s Stream) {
	v.name(at, s.Name, v.names.streams)
	v.ordered(at, "min_rate", s.MinRate, "max_rate", s.MaxRate)
	v.piping(at, s.Tanks)
	for i, name := range s.Tanks {
		if k, ok := v.names.tanks[name]; ok && v.plant.Tanks[k].Product != s.Product {
			v.add(at.item("tanks", i), "tank %q holds %s, not %s", name, productName(v.plant.Tanks[k].Product), productName(s.Product))
		}
	}
	v.stocked(at, s.Product)
	if s.CurrentTank != "" {
		v.currentTank(at, s)
	}
	v.intervals(at, "shutdowns", s.Shutdowns)
	v.rateChanges(at, s.Rates)
}

func (v *validator) currentTank(at Place, s Stream) {
	k, ok := v.known(at.key("current_tank"), "tank", s.CurrentTank, v.names.tanks)
	if ok && !connects(s.Tanks, s.Product, v.plant.Tanks[k]) {
		v.add(at.key("current_tank"), "current_tank %q is not one of the tanks it can run into", s.CurrentTank)
	}
	for _, other := range v.plant.Streams[:at.Row] {
		if other.CurrentTank == s.CurrentTank {
			v.add(at.key("current_tank"), "current_tank %q is also that of stream %q", s.CurrentTank, other.Name)
			return
		}
	}
}

func (v *validator) rateChanges(at Place, rates []RateChange) {
	if !v.listFits(at, "rates", len(rates)) {
		return
	}
	var byStart []int
	for i, r := range rates {
		v.ordered(at.item("rates", i), "min_rate", r.MinRate, "max_rate", r.MaxRate)
		if v.interval(at.item("rates", i), r.From, r.To) {
			byStart = append(byStart, i)
		}
	}
	slices.SortStableFunc(byStart, func(a, b int) int { return cmp.Compare(rates[a].From, rates[b].From) })
	for n := 1; n < len(byStart); n++ {
		if a, b := rates[byStart[n-1]], rates[byStart[n]]; b.From < a.To {
			v.add(at.item("rates", byStart[n]).key("from"), "the rates from %s overlap those that hold until %s", v.moment(b.From), v.moment(a.To))
		}
	}
}

func (v *validator) client(at Place, c Client) {
	v.name(at, c.Name, v.names.clients)
	v.ordered(at, "min_rate", c.MinRate, "max_rate", c.MaxRate)
	v.amount(at, "pump_cost", c.PumpCost)
	v.amount(at, "swap_cost", c.SwapCost)
	v.piping(at, c.Tanks)
	v.intervals(at, "closed", c.Closed)
}

func (v *validator) order(at Place, o Order) {
	v.name(at, o.Name, v.names.orders)
	v.known(at.key("client"), "client", o.Client, v.names.clients)
	if v.amount(at, "volume", o.Volume) && o.Volume > 0 {
		v.stocked(at, o.Product)
	}
	opens, closes := v.finite(at, "earliest", valueOr(o.Earliest, 0)), v.finite(at, "latest", valueOr(o.Latest, 0))
	if opens && closes && o.Earliest != nil && o.Latest != nil && *o.Latest < *o.Earliest {
		v.add(at.key("latest"), "latest (%s) is before earliest (%s)", v.moment(*o.Latest), v.moment(*o.Earliest))
	}
	v.finite(at, "due", valueOr(o.Due, 0))
	v.amount(at, "late_cost", o.LateCost)
}

func (v *validator) pin(at Place, pin Pin) {
	p := v.plant
	k, tankKnown := v.known(at.key("tank"), "tank", pin.Tank, v.names.tanks)
	switch {
	case (pin.Stream == "") == (pin.Order == ""):
		v.add(at, "it must name either a stream or an order")
	case pin.Stream != "":
		s, ok := v.known(at.key("stream"), "stream", pin.Stream, v.names.streams)
		if ok && tankKnown && !connects(p.Streams[s].Tanks, p.Streams[s].Product, p.Tanks[k]) {
			v.add(at.key("tank"), "stream %q cannot run into tank %q", pin.Stream, pin.Tank)
		}
	default:
		if o, ok := v.known(at.key("order"), "order", pin.Order, v.names.orders); ok && tankKnown {
			c, ok := v.names.clients[p.Orders[o].Client]
			if ok && !connects(p.Clients[c].Tanks, p.Orders[o].Product, p.Tanks[k]) {
				v.add(at.key("tank"), "order %q cannot draw from tank %q", pin.Order, pin.Tank)
			}
		}
	}
	v.amount(at, "rate", valueOr(pin.Rate, 0))
	if v.interval(at, pin.From, pin.To) && p.Horizon.Step() >= shortestPeriod {
		v.boundary(at, "from", pin.From)
		v.boundary(at, "to", pin.To)
	}
}

// boundary wants an hour at which a period starts or ends.
func (v *validator) boundary(at Place, key string, hour float64) {
	h := v.plant.Horizon
	if n := hour / h.Step(); n < -timeSlack || n > float64(h.Periods)+timeSlack {
		v.add(at.key(key), "%s (%s) is outside the horizon", key, v.moment(hour))
	} else if math.Abs(n-math.Round(n)) > timeSlack {
		v.add(at.key(key), "%s (%s) is not on a boundary of the %s-hour periods", key, v.moment(hour), number(h.Step()))
	}
}

// called names the row being read in the messages that follow.
func (v *validator) called(name string) { v.subject = fmt.Sprintf("%s %q: ", v.noun, name) }

func (v *validator) name(at Place, name string, index map[string]int) {
	if strings.TrimSpace(name) == "" {
		v.add(at.key("name"), "it has no name")
		return
	}
	v.called(name)
	if first := index[name]; first != at.Row {
		v.add(at.key("name"), "%s number %d has the same name", v.noun, first+1)
	}
}

func (v *validator) known(at Place, noun, name string, index map[string]int) (int, bool) {
	row, ok := index[name]
	if name == "" {
		v.add(at, "it names no %s", noun)
		return 0, false
	}
	if !ok {
		v.add(at, "there is no %s %q", noun, name)
	}
	return row, ok
}

func (v *validator) stocked(at Place, product string) {
	if len(v.plant.Tanks) > 0 && !slices.ContainsFunc(v.plant.Tanks, func(k Tank) bool { return k.Product == product }) {
		v.add(at.key("product"), "no tank holds %s", productName(product))
	}
}

func (v *validator) piping(at Place, tanks []string) {
	if tanks != nil && len(tanks) == 0 {
		v.add(at.key("tanks"), "tanks is empty: leave it out to mean all tanks")
	}
	if v.listFits(at, "tanks", len(tanks)) {
		for i, name := range tanks {
			v.known(at.item("tanks", i), "tank", name, v.names.tanks)
		}
	}
}

func (v *validator) listFits(at Place, key string, n int) bool {
	if n > limits.Rows {
		v.add(at.key(key), "%s has %d entries, more than the limit of %d", key, n, limits.Rows)
	}
	return n <= limits.Rows
}

func (v *validator) intervals(at Place, key string, list []Interval) {
	if v.listFits(at, key, len(list)) {
		for i, span := range list {
			v.interval(at.item(key, i), span.From, span.To)
		}
	}
}

func (v *validator) interval(at Place, from, to float64) bool {
	if start, end := v.finite(at, "from", from), v.finite(at, "to", to); !start || !end {
		return false
	}
	if to <= from {
		v.add(at.key("to"), "to (%s) is not after from (%s)", v.moment(to), v.moment(from))
	}
	return to > from
}

// ordered wants two amounts, the first no greater than the second.
func (v *validator) ordered(at Place, lowKey string, low float64, highKey string, high float64) bool {
	if lowOK, highOK := v.amount(at, lowKey, low), v.amount(at, highKey, high); !lowOK || !highOK {
		return false
	}
	if low > high {
		v.add(at.key(lowKey), "%s %s is above %s %s", lowKey, number(low), highKey, number(high))
	}
	return low <= high
}

func (v *validator) amount(at Place, key string, x float64) bool {
	if !v.finite(at, key, x) {
		return false
	}
	if x < 0 {
		v.add(at.key(key), "%s is %s, and cannot be negative", key, number(x))
	}
	return x >= 0
}

func (v *validator) finite(at Place, key string, x float64) bool {
	ok := math.Abs(x) <= largestValue
	if !ok {
		v.add(at.key(key), "%s is %g, and must be a number within ±%g", key, x, largestValue)
	}
	return ok
}

func (v *validator) moment(hour float64) string {
	if math.Abs(hour) > longestHorizon {
		return "hour " + number(hour)
	}
	return v.plant.Horizon.Moment(hour)
}

// connects reports whether a line with this piping and product reaches the tank.
func connects(piping []string, product string, k Tank) bool {
	return k.Product == product && (piping == nil || slices.Contains(piping, k.Name))
}

func productName(product string) string {
	if product == "" {
		return "the unnamed product"
	}
	return fmt.Sprintf("product %q", product)
}
