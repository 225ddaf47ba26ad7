package search

import (
	"fmt"
	"math"

	"github.com/cetane-solver/cetane/mip/internal/domain"
)

// Trap lets a test catch the first step of a search that loses the optimum.
type Trap interface {
	// Objective returns the optimum of the input.
	Objective() float64
	// Witness returns an optimal point of a problem derived from the input, or nil if it has
	// none. A reduction may exclude one optimum as long as it leaves an equal one, so each
	// stage asks afresh.
	Witness(p *Problem) []float64
	// Trip reports the step at fault.
	Trip(step string)
}

// trapTolerance is far above the solver's own, and far below any real loss in a test's problem.
const trapTolerance = 1e-5

// optimumSought reports whether the trap's optimum is better than what is known.
func (r *run) optimumSought(known float64) bool {
	return r.Trap != nil && r.Trap.Objective()+trapTolerance+r.tolerance(r.Trap.Objective()) < min(known, r.Cutoff)
}

func (r *run) trapInfeasible(step string) {
	if r.optimumSought(r.objective()) {
		r.Trap.Trip(step + " found no solution")
	}
}

// setTrap checks that a new stage still has the optimum, and keeps a point that reaches it.
func (s *stage) setTrap() {
	if !s.optimumSought(s.objective()) {
		return
	}
	s.witness = s.Trap.Witness(&s.Problem)
	if s.witness == nil || math.Abs(s.LP.Objective(s.witness)-s.Trap.Objective()) > trapTolerance {
		s.witness = nil
		s.Trap.Trip(fmt.Sprintf("the reductions before stage %d changed the optimum", s.stats.Restarts))
	}
}

func (w *worker) trapSet() bool { return w.witness != nil && w.optimumSought(w.incumbent) }

func (w *worker) witnessMeets(changes []domain.Change) bool {
	for _, c := range changes {
		if c.View.Value(w.witness) < c.Bound-trapTolerance {
			return false
		}
	}
	return true
}

func (w *worker) witnessIn(n *node) bool {
	for ; n != nil; n = n.parent {
		if !w.witnessMeets(n.decisions) {
			return false
		}
	}
	return true
}

func (w *worker) trapCut(c *cut) {
	if !w.trapSet() {
		return
	}
	activity := 0.0
	for k, j := range c.index {
		activity += c.value[k] * w.witness[j]
	}
	if activity > c.upper+trapTolerance || activity < c.lower-trapTolerance {
		w.Trap.Trip(fmt.Sprintf("the cut %v·x%v ≤ %v", c.value, c.index, c.upper))
	}
}

func (w *worker) trapConflict(conflict []domain.Change) {
	if !w.trapSet() {
		return
	}
	for _, c := range conflict {
		if w.witnessMeets([]domain.Change{w.system.Denial(c)}) {
			return
		}
	}
	w.Trap.Trip(fmt.Sprintf("the conflict %v", conflict))
}

func (w *worker) trapRoot() {
	if w.trapSet() {
		w.trapDomain("at the root")
	}
}

func (w *worker) trapOpen(n *node) {
	if w.trapSet() && w.witnessIn(n) {
		w.trapDomain(fmt.Sprintf("at depth %d", n.depth))
	}
}

func (w *worker) trapDomain(where string) {
	for v := range domain.View(2 * w.cols) {
		if c := (domain.Change{View: v, Bound: w.domain.Bound(v)}); w.domain.Failed() || !w.witnessMeets([]domain.Change{c}) {
			w.Trap.Trip(fmt.Sprintf("the bound %v %s", c, where))
			return
		}
	}
}

func (w *worker) trapClosed(n *node) {
	if w.trapSet() && w.witnessIn(n) {
		w.Trap.Trip(fmt.Sprintf("closing a node at depth %d", n.depth))
	}
}
