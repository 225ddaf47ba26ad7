package lp_test

import (
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"

	"github.com/cetane-solver/cetane/lp"
)

func TestRanges(t *testing.T) {
	s, err := lp.NewSolver(lp.Problem{
		A: mat.NewDense(2, 2, []float64{2, 1, 1, 3}), Cost: []float64{3, 2}, Maximize: true, RowUpper: []float64{10, 15},
	})
	if err != nil {
		t.Fatal(err)
	}
	got, err := s.Ranges(t.Context())
	want := &lp.Ranges{
		Cost:     []lp.Range{{Lower: 2.0 / 3, Upper: 4}, {Lower: 1.5, Upper: 9}},
		ColBound: []lp.Range{{Lower: math.Inf(-1), Upper: 3}, {Lower: math.Inf(-1), Upper: 4}},
		RowBound: []lp.Range{{Lower: 5, Upper: 30}, {Lower: 5, Upper: 30}},
	}
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-12, 0)); err != nil || diff != "" {
		t.Error(err, diff)
	}
	if err := s.SetColBounds(0, 20, 30); err != nil {
		t.Fatal(err)
	}
	if _, err := s.Ranges(t.Context()); err == nil {
		t.Error("an infeasible problem has ranges")
	}
}
