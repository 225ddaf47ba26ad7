package search

import (
	"math"

	"github.com/cetane-solver/cetane/mip/internal/cuts"
)

const (
	// The root's rounds end after stallRounds in a row each close less than stallShare of what
	// all rounds before have closed.
	maxRounds   = 100
	lightRounds = 5
	stallRounds = 3
	stallShare  = 0.005
	// rootPatience is the number of rounds that a cut may stay slack in the root's relaxation.
	rootPatience = 2
	// Separation may take treeCutShare of the tree's work.
	treeCutShare = 0.1
)

// separation is a worker's source of cuts.
type separation struct {
	*cuts.Separator
	lower, upper []float64
	found        []*cut
	treeWork     int64
}

func (s *separation) fork() separation {
	if s.Separator == nil {
		return separation{}
	}
	return separation{Separator: s.Clone()}
}

// addCuts adds one round of cuts to the relaxation, which is optimal, and returns their number.
func (w *worker) addCuts(effort cuts.Effort) int {
	s := &w.separation
	s.lower, s.upper, s.found = s.lower[:0], s.upper[:0], s.found[:0]
	for j := range int32(w.cols) {
		s.lower, s.upper = append(s.lower, w.globalLower(j)), append(s.upper, w.globalUpper(j))
	}
	batch := s.Separate(cuts.Round{LP: w.lp.Solver, Lower: s.lower, Upper: s.upper, Meter: w.meter, Effort: effort})
	for k := range batch.Len() {
		index, value := batch.Rows.Col(k)
		c := newCut(index, value, batch.Lower[k], batch.Upper[k])
		w.trapCut(c)
		s.found = append(s.found, c)
	}
	w.meter.Add(3*w.cols + 4*batch.Rows.Nonzeros())
	return w.lp.add(s.found)
}

// cutRoot adds rounds of cuts until they no longer move the bound.
func (w *worker) cutRoot(root *node) {
	if !w.uses(Cuts) || len(w.candidates) == 0 {
		return
	}
	w.separation.Separator = cuts.New(w.LP, w.Integer, cuts.Options{Implications: w.implications})
	w.meter.Add(20 * w.LP.A.Nonzeros())
	rounds := maxRounds
	if w.Light {
		rounds = lightRounds
	}
	first, fewest, stalled := w.objective, len(w.candidates), 0
	for round := 0; round < rounds && stalled < stallRounds && len(w.candidates) > 0; round++ {
		before := w.objective
		added := w.addCuts(cuts.Root)
		if added == 0 || !w.evaluateRoot(root) {
			break
		}
		gain := w.objective - before
		if stalled++; gain > max(stallShare*(before-first), 1e-7*math.Abs(before), dualTolerance) || len(w.candidates) < fewest*9/10 {
			stalled = 0
		}
		fewest = min(fewest, len(w.candidates))
		w.lp.age()
		if w.lp.purge(rootPatience, 1); !w.evaluateRoot(root) {
			break
		}
	}
	w.lp.purge(0, 1)
	if w.evaluateRoot(root) {
		w.keepRootProof()
		if w.Logger != nil {
			w.log("root cuts", "cuts", len(w.lp.cuts), "pivots", w.lp.Pivots())
		}
	}
}

// separateInTree adds a round of cuts at the first node of a dive, if the budget allows.
func (w *worker) separateInTree(n *node) verdict {
	s, start := &w.separation, w.meter.Used()
	if s.Separator == nil || !w.uses(TreeCuts) || !w.plunge.fresh || len(w.candidates) == 0 ||
		float64(s.treeWork) > treeCutShare*float64(start-w.effort.tree) {
		return fractional
	}
	state := fractional
	if w.addCuts(cuts.Node) > 0 {
		state = w.evaluate(n)
	}
	s.treeWork += w.meter.Used() - start
	return state
}
