package refinery

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"time"

	"github.com/cetane-solver/cetane/refinery/internal/board"
	"github.com/cetane-solver/cetane/refinery/internal/farm"
)

const defaultGap = 1e-4

// run is one call of Solve. A method offers its plans and bounds to the board.
type run struct {
	plant   *Plant
	farm    *farm.Farm
	options Options // with the defaults filled in
	board   *board.Board
	began   time.Time
	protoG  *ProtoGStats
}

// Solve searches for the cheapest schedule. When ctx ends or the time is up, it returns the best
// so far. Every Optimal or Feasible schedule has passed [Check]. Errors are for bad input.
func Solve(ctx context.Context, p *Plant, o Options) (*Schedule, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if ctx == nil {
		return nil, errors.New("refinery: the context is nil")
	}
	r := &run{plant: p, farm: p.lower(), options: o, began: time.Now()}
	r.options.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	r.options.Gap = max(0, cmp.Or(o.Gap, defaultGap))
	r.board = board.New(r.farm, r.options.Gap, nil, nil)
	if o.Method != ProtoG {
		return nil, fmt.Errorf("the method %q is not built in", o.Method)
	}
	if err := r.solveProtoG(ctx); err != nil {
		return nil, err
	}
	s := &Schedule{Version: FormatVersion, Status: Stopped}
	if best, _ := r.board.Best(); best != nil {
		s = movements(r.farm, best)
		audit, err := Check(p, s)
		if err != nil {
			return nil, err
		}
		s.Status, s.Costs, s.Objective = Feasible, audit.Costs, audit.Costs.Total()
	}
	if bound := r.board.Bound(); !math.IsInf(bound, 0) {
		s.Bound = &bound
	}
	s.Stats = Stats{Seconds: time.Since(r.began).Seconds(), ProtoGStats: r.protoG}
	return s, nil
}
