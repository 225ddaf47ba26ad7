package search

import "github.com/cetane-solver/cetane/mip/internal/jump"

const (
	// The first feasibility jump gets jumpWork for each nonzero, up to mostJumpWork.
	jumpWork     = 200
	mostJumpWork = 20_000_000
	// With no objective, any solution ends the run, so it gets this many times as much.
	feasibilityBonus = 15
)

// jumpAtRoot looks for a first solution before any relaxation is solved.
func (w *worker) jumpAtRoot() {
	if !w.applies(jumpHeuristic) || w.Light || w.stats.Restarts > 0 {
		return
	}
	budget := min(jumpWork*int64(w.LP.A.Nonzeros()), mostJumpWork)
	if !w.hasCosts() {
		budget *= feasibilityBonus
	}
	w.try(jumpHeuristic, budget)
	if w.applies(backjumpHeuristic) {
		clear(w.x)
		w.try(backjumpHeuristic, 2*budget)
		w.backjumper = nil
	}
}

func (w *worker) jump(budget int64) {
	if x := jump.Find(w.domain, w.LP.Cost, w.random, w.meter, budget); x != nil {
		w.offer(x, false)
	}
}
