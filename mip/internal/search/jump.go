package search

import "github.com/cetane-solver/cetane/mip/internal/jump"

// The feasibility jump gets jumpWork for each nonzero, up to mostJumpWork.
const (
	jumpWork     = 300
	mostJumpWork = 20_000_000
)

// jump looks for a first solution before any relaxation is solved.
func (w *worker) jump() {
	if !w.uses(Jump) || w.Light || w.found != nil || len(w.Sets) > 0 || w.stats.Restarts > 0 {
		return
	}
	budget := min(jumpWork*int64(w.LP.A.Nonzeros()), mostJumpWork)
	if x := jump.Find(w.domain, w.LP.Cost, w.random, w.meter, budget); x != nil {
		if w.offer(x, false); w.found != nil {
			w.shiftSingly()
		}
	}
}
