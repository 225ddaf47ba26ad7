package search

import (
	"math"
	"slices"
)

// heuristic names one way of looking for solutions from a relaxation's point.
type heuristic int

const (
	roundingHeuristic heuristic = iota
	lockDive
	pseudocostDive
	lengthDive
	guidedDive
	rensHeuristic
	rinsHeuristic
	regionHeuristic
	pumpHeuristic
	jumpHeuristic
	backjumpHeuristic
	heuristicCount
)

const (
	// Heuristics may take heuristicShare of the tree's work, and up to luckyShare while they are
	// what finds the solutions.
	heuristicShare = 0.04
	luckyShare     = 0.25
	// One call may take callShare of the work so far, and never has less than a floor that grows
	// with the work of the root's relaxations.
	callShare     = 0.1
	leastCallWork = 3_000_000
)

// tally is how one heuristic has done.
type tally struct {
	calls, wins, work int64
	fixing            float64 // for a neighbourhood, the share of the integers to fix
}

// portfolio shares the budget among the heuristics.
type portfolio struct {
	tallies  [heuristicCount]tally
	treeWork int64   // spent since the root
	luck     float64 // a moving average: 1 for a call that improved the solution, else 0
}

func newPortfolio() portfolio {
	p := portfolio{luck: 0.2}
	for h := range p.tallies {
		p.tallies[h].fixing = firstFixing
	}
	return p
}

// applies reports whether h can run now.
func (w *worker) applies(h heuristic) bool {
	nests := w.uses(Neighbourhoods) && w.depth < maxNesting
	switch h {
	case roundingHeuristic:
		return w.uses(Rounding)
	case guidedDive:
		return w.uses(Diving) && w.found != nil
	case rensHeuristic:
		return nests
	case rinsHeuristic, regionHeuristic:
		return nests && w.found != nil
	case pumpHeuristic:
		return w.uses(Pump) && w.found == nil
	case jumpHeuristic:
		return w.uses(Jump) && math.IsInf(w.cutoff, 1) && len(w.Sets) == 0
	case backjumpHeuristic:
		return w.uses(Backjumping) && !w.Light && w.found == nil && len(w.Sets) == 0
	}
	return w.uses(Diving)
}

// try runs a heuristic from the worker's point, and reports whether it found a better solution.
// It may leave the domain at a lower level, and the simplex anywhere.
func (w *worker) try(h heuristic, budget int64) bool {
	start, incumbent, level := w.meter.Used(), w.incumbent, w.domain.Level()
	t := &w.heuristics.tallies[h]
	switch h {
	case roundingHeuristic:
		w.roundByLocks()
		w.fixAndPropagate(slices.Clone(w.x), roundingNoise)
	case rensHeuristic:
		w.searchNeighbourhood(t, w.rens(), budget)
	case rinsHeuristic:
		w.searchNeighbourhood(t, w.rins(), budget)
	case regionHeuristic:
		w.searchNeighbourhood(t, w.region(), budget)
	case pumpHeuristic:
		w.pump(start + budget)
	case jumpHeuristic:
		w.jump(budget)
	case backjumpHeuristic:
		w.backjump(budget)
	default:
		w.dive(h, start+budget)
	}
	w.retreat(level)
	w.warm = nil
	won := w.incumbent < incumbent
	const memory = 0.85
	w.heuristics.luck *= memory
	if won {
		w.shiftSingly()
		t.wins++
		w.heuristics.luck += 1 - memory
	}
	t.calls++
	t.work += w.meter.Used() - start
	return won
}

// wideProblem is the number of columns to a row from which a first solution is worth a search
// before any cuts: reduced costs then fix most columns, and all else becomes cheap.
const wideProblem = 20

// searchBeforeCuts looks for a solution to measure the cuts against, and to fix columns by.
func (w *worker) searchBeforeCuts(root *node) {
	if w.Light || w.scouted {
		return
	}
	w.scouted = true
	budget := max(w.meter.Used()-w.effort.start, leastCallWork)
	w.tryAtRoot(root, pseudocostDive, budget)
	if w.tryAtRoot(root, backjumpHeuristic, budget); w.cols > wideProblem*w.rows {
		w.heuristics.tallies[rensHeuristic].fixing = 1 - min(float64(wideProblem*w.rows)/float64(w.cols), 1-firstFixing)
		w.tryAtRoot(root, rensHeuristic, 2*budget)
	}
}

// tryAtRoot runs a heuristic from the root's point, unless a restart is due.
func (w *worker) tryAtRoot(root *node, h heuristic, budget int64) bool {
	if !w.applies(h) || !w.evaluateRoot(root) || len(w.candidates) == 0 || w.worthRestart(earlyRestartShare) {
		return false
	}
	root.basis = w.lp.save()
	return w.try(h, budget)
}

// searchAtRoot gives the root's point to each heuristic in turn, and to RINS for as long as it wins.
func (w *worker) searchAtRoot(root *node) {
	spent := w.meter.Used() - w.effort.start
	budget := max(spent, leastCallWork)
	if w.Light || w.stats.Restarts > 0 && w.found != nil {
		budget = spent / 2
	}
	if w.barren {
		w.barren = false
		return
	}
	incumbent := w.incumbent
	defer func() { w.barren = w.found != nil && w.incumbent == incumbent }()
	attempt := func(h heuristic, budget int64) bool { return w.tryAtRoot(root, h, budget) }
	attempt(roundingHeuristic, budget)
	attempt(pseudocostDive, budget/2)
	for _, h := range []heuristic{backjumpHeuristic, lockDive, lengthDive, pumpHeuristic} {
		if w.found == nil && !w.Light {
			attempt(h, budget/2)
		}
	}
	attempt(rensHeuristic, budget)
	const mostRounds = 4
	for range mostRounds {
		if !attempt(rinsHeuristic, budget) {
			break
		}
	}
}

// searchNearby runs a heuristic from a node that has just been branched on, if the budget allows:
// the one that has had the least work for its wins.
func (w *worker) searchNearby() {
	p := &w.heuristics
	total := w.meter.Used() - w.effort.tree
	share := heuristicShare + (luckyShare-heuristicShare)*min(2*p.luck, 1)
	if w.found == nil {
		share = max(share, luckyShare/2)
	}
	if float64(p.treeWork) >= share*float64(total) || w.effort.nodes < 2 || w.stopping() {
		return
	}
	best, least := heuristicCount, 0.0
	for h, t := range p.tallies {
		if cost := float64(t.work) / (appeal[h] * float64(t.wins+1)); w.applies(heuristic(h)) && (best == heuristicCount || cost < least) {
			best, least = heuristic(h), cost
		}
	}
	if best == heuristicCount {
		return
	}
	start := w.meter.Used()
	w.try(best, max(int64(callShare*float64(start-w.effort.start)), leastCallWork))
	p.treeWork += w.meter.Used() - start
}

// appeal is each heuristic's weight in the budget before it has won anything.
var appeal = [heuristicCount]float64{
	roundingHeuristic: 0.3, lockDive: 0.5, pseudocostDive: 0.5, lengthDive: 0.5, guidedDive: 1,
	rensHeuristic: 1.5, rinsHeuristic: 4, regionHeuristic: 2, pumpHeuristic: 0.5, jumpHeuristic: 0.3,
	backjumpHeuristic: 2,
}
