package search

import (
	"math"

	"github.com/cetane-solver/cetane/mip/internal/domain"
)

// candidate is an integer column whose value is not whole.
type candidate struct {
	col             int32
	value, fraction float64
	score           float64
}

func (c *candidate) down() domain.Change { return domain.AtMost(c.col, math.Floor(c.value)) }
func (c *candidate) up() domain.Change   { return domain.AtLeast(c.col, math.Ceil(c.value)) }

// side is one child of a branching.
type side struct {
	decisions []domain.Change
	estimate  float64
	distance  float64
	orbital   bool
}

// split is the two children of a branching; the first is searched first.
type split [2]side

// chooseBranch decides how to split n, whose relaxation has a point that is no solution. If it
// tightens the domain instead, it says so, and n must be solved again.
func (w *worker) chooseBranch(n *node) (s *split, tightened bool) {
	if len(w.candidates) == 0 {
		if set := w.brokenSet(); set != nil {
			return w.splitSet(set, w.x), false
		}
		return w.lastResort(), false
	}
	estimate := w.objective
	for k := range w.candidates {
		c := &w.candidates[k]
		down, up := w.history.gains(c)
		c.score = w.history.score(c.col, down, up)
		estimate += min(down, up)
	}
	w.meter.Add(30 * len(w.candidates))
	best, tightened := w.strongBranch(n, w.mostUrgent())
	if tightened {
		return nil, true
	}
	return w.splitColumn(best, estimate), false
}

// mostUrgent moves the candidates of the highest priority to the front, and returns them.
func (w *worker) mostUrgent() []candidate {
	if w.Priorities == nil {
		return w.candidates
	}
	highest := int32(math.MinInt32)
	for _, c := range w.candidates {
		highest = max(highest, w.Priorities[c.col])
	}
	count := 0
	for k, c := range w.candidates {
		if w.Priorities[c.col] == highest {
			w.candidates[k], w.candidates[count] = w.candidates[count], c
			count++
		}
	}
	return w.candidates[:count]
}

func (w *worker) splitColumn(c candidate, estimate float64) *split {
	downGain, upGain := w.history.gains(&c)
	estimate -= min(downGain, upGain)
	down := side{w.orbitOf(c.down()), estimate + downGain, c.fraction, w.zeroesBinary(c.down())}
	up := side{[]domain.Change{c.up()}, estimate + upGain, 1 - c.fraction, false}
	if w.upFirst(&c) {
		return &split{up, down}
	}
	return &split{down, up}
}

// Where one side fixes lopsided times as much as the other, as in a partition, the cheaper side
// leads nowhere. Then boldShare of the choices ignore the cost.
const (
	lopsided  = 5
	boldShare = 0.8
)

// upFirst picks the direction of a dive. To better a solution it takes the cheaper side. To find
// one, it goes on in the way the column has moved since the root, or to where propagation fixes more.
func (w *worker) upFirst(c *candidate) bool {
	if math.IsInf(w.domain.Upper(c.col), 1) != math.IsInf(w.domain.Lower(c.col), -1) {
		// A dive that always moves away from the one finite bound need never end.
		return math.IsInf(w.domain.Lower(c.col), -1)
	}
	if math.IsInf(w.domain.Upper(c.col), 1) {
		return c.value < 0
	}
	down := w.history.records[domain.Minus(c.col)].inferences.value + 1
	up := w.history.records[domain.Plus(c.col)].inferences.value + 1
	downGain, upGain := w.history.gains(c)
	bold := w.found == nil || max(down, up) > lopsided*min(down, up) && w.random.Float64() < boldShare
	if !bold && math.Abs(downGain-upGain) > dualTolerance {
		return upGain < downGain
	}
	drift := 0.0
	if w.rootValues != nil {
		drift = c.value - w.rootValues[c.col]
	}
	return (1+drift)*up >= (1-drift)*down
}

// lastResort splits a node whose relaxation gave no lead: it failed, it is unbounded, or its
// point looked integral and was not a solution. It returns nil if nothing is left to split.
func (w *worker) lastResort() *split {
	if set := w.undecidedSet(); set != nil {
		return w.splitSet(set, nil)
	}
	col, farthest := int32(-1), -1.0
	for j := range int32(w.cols) {
		if distance := math.Abs(w.x[j] - math.Round(w.x[j])); w.Integer[j] && !w.domain.Fixed(j) && distance > farthest {
			col, farthest = j, distance
		}
	}
	if col < 0 {
		return nil
	}
	at := min(max(math.Floor(w.x[col]), w.domain.Lower(col)), w.domain.Upper(col)-1)
	if at+1 == at {
		return nil
	}
	return &split{
		{decisions: []domain.Change{domain.AtMost(col, at)}, estimate: w.objective},
		{decisions: []domain.Change{domain.AtLeast(col, at+1)}, estimate: w.objective},
	}
}
