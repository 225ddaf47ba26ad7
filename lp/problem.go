package lp

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/cetane-solver/cetane/internal/model"
)

// Problem is a linear program. A bound of 1e20 or more in size is infinite, and equal bounds make
// an equation or fix a column. Bounds that cross are no error: the problem is infeasible.
type Problem struct {
	// A has a row for each constraint and a column for each variable; nil means no rows. A matrix
	// that is a [mat.NonZeroDoer], as [Matrix] is, is read in time proportional to its nonzeros.
	A mat.Matrix
	// Cost has an entry for each column; nil means zeros.
	Cost     []float64
	Offset   float64
	Maximize bool
	// ColLower and ColUpper bound the columns; nil means 0 and +Inf.
	ColLower, ColUpper []float64
	// RowLower and RowUpper bound A·x; nil means −Inf and +Inf.
	RowLower, RowUpper []float64
}

// sense is the factor that turns the problem's costs into those to minimise, and back.
func (p *Problem) sense() float64 {
	if p.Maximize {
		return -1
	}
	return 1
}

// minimization checks p, and returns it as a minimisation that may share its matrix.
func (p *Problem) minimization() (*model.LP, error) {
	out := &model.LP{Offset: p.sense() * p.Offset}
	var err error
	if p.A != nil && missing(p.A) {
		return nil, fmt.Errorf("lp: A is a nil %T", p.A)
	}
	if p.A == nil {
		out.A.Start = make([]int32, len(p.Cost)+1)
	} else if out.A, err = compress(p.A); err != nil {
		return nil, err
	}
	rows, cols := out.A.Rows, out.A.Cols()
	if !usable(p.Offset) {
		return nil, fmt.Errorf("lp: Offset is %v; %s", p.Offset, usableRule)
	}
	store := make([]float64, 3*cols+2*rows)
	for _, part := range [...]struct {
		name     string
		from     []float64
		to       *[]float64
		length   int
		fallback float64
	}{
		{"Cost", p.Cost, &out.Cost, cols, 0},
		{"ColLower", p.ColLower, &out.ColLower, cols, 0},
		{"ColUpper", p.ColUpper, &out.ColUpper, cols, math.Inf(1)},
		{"RowLower", p.RowLower, &out.RowLower, rows, math.Inf(-1)},
		{"RowUpper", p.RowUpper, &out.RowUpper, rows, math.Inf(1)},
	} {
		*part.to, store = store[:part.length:part.length], store[part.length:]
		if err := fill(*part.to, part.from, part.name, part.fallback); err != nil {
			return nil, err
		}
	}
	for j, cost := range p.Cost {
		if !usable(cost) {
			return nil, fmt.Errorf("lp: Cost[%d] is %v; %s", j, cost, usableRule)
		}
		out.Cost[j] = p.sense() * cost
	}
	return out, nil
}

func fill(to, from []float64, name string, fallback float64) error {
	if from == nil {
		for k := range to {
			to[k] = fallback
		}
		return nil
	}
	if len(from) != len(to) {
		return fmt.Errorf("lp: %s has %d entries, and the matrix calls for %d", name, len(from), len(to))
	}
	for k, x := range from {
		if math.IsNaN(x) {
			return fmt.Errorf("lp: %s[%d] is NaN", name, k)
		}
		to[k] = bound(x)
	}
	return nil
}

func bound(x float64) float64 {
	if usable(x) {
		return x
	}
	return math.Copysign(math.Inf(1), x)
}
