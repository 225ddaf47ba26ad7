package lp

import (
	"context"
	"sync"

	"github.com/cetane-solver/cetane/internal/model"
	"github.com/cetane-solver/cetane/internal/pipeline"
	"github.com/cetane-solver/cetane/internal/work"
)

// workspace is the memory of a solve from scratch.
type workspace struct {
	problem  model.LP
	meter    work.Meter
	pipeline pipeline.Workspace
}

// idleWorkspaces spares a small problem its allocations, which take longer than its pivots. No
// answer depends on what a workspace held before.
var idleWorkspaces = sync.Pool{New: func() any { return new(workspace) }}

// largestPooled is the number of rows, columns and nonzeros above which memory is not kept.
const largestPooled = 10_000

func borrowWorkspace() *workspace { return idleWorkspaces.Get().(*workspace) }

func (w *workspace) release() {
	if a := &w.problem.A; a.Rows+cap(a.Start)+cap(a.Index) <= largestPooled {
		w.meter = work.Meter{}
		idleWorkspaces.Put(w)
	}
}

// solve returns the answer for p as a minimisation, which is good until w is released.
func (w *workspace) solve(ctx context.Context, p *Problem, o *Options) (answer pipeline.Result, err error) {
	if w.meter, err = o.meter(ctx); err != nil {
		return answer, err
	}
	if err := p.minimization(&w.problem); err != nil {
		return answer, err
	}
	var start model.Basis
	if !o.Basis.empty() {
		rows, cols := w.problem.Dims()
		if err := o.Basis.read(&start, rows, cols); err != nil {
			return answer, err
		}
	}
	return w.pipeline.Solve(&w.problem, pipeline.Options{Meter: &w.meter, Start: start, NoPresolve: o.NoPresolve}), nil
}
