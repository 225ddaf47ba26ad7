package pipeline

import (
	"math"
	"slices"

	"github.com/cetane-solver/cetane/internal/model"
)

const (
	// largestSquare is the size up to which dense elimination is quicker than setting up the simplex.
	largestSquare = 40
	// squarePivotShare is the share of the largest entry below which a pivot suggests a singular matrix.
	squarePivotShare = 1e-7
)

// isSmallSquare holds for as many equations as columns. They leave one point to choose from,
// unless they are dependent.
func isSmallSquare(p *model.LP) bool {
	rows, cols := p.Dims()
	return rows == cols && 0 < rows && rows <= largestSquare && slices.Equal(p.RowLower, p.RowUpper)
}

// solveSquare returns that point, as a candidate for the caller to check.
func solveSquare(p *model.LP) Result {
	n := len(p.Cost)
	store := make([]float64, n*n+4*n)
	take := func(size int) (part []float64) {
		part, store = store[:size:size], store[size:]
		return part
	}
	f := denseLU{n: n, a: take(n * n)}
	if !f.factor(p) {
		return Result{Outcome: model.Failed}
	}
	s := model.Solution{Values: take(n), Duals: take(n), Activities: take(n), Reduced: take(n)}
	f.solve(s.Values, p.RowLower)
	f.solveTransposed(s.Duals, p.Cost)
	copy(s.Activities, p.RowLower)
	places := make([]model.Place, 2*n)
	for j := range n {
		places[j] = model.Basic
	}
	s.Basis = model.Basis{Cols: places[:n:n], Rows: places[n:]}
	objective := p.Objective(s.Values)
	return Result{Outcome: model.Optimal, Objective: objective, Bound: objective, Solution: s}
}

// denseLU holds both factors by columns. Step k exchanged rows k and swaps[k].
type denseLU struct {
	n     int
	a     []float64
	swaps [largestSquare]int
}

func (f *denseLU) col(j int) []float64 { return f.a[j*f.n : (j+1)*f.n] }

func (f *denseLU) factor(p *model.LP) bool {
	largest := 0.0
	for _, value := range p.A.Value {
		if size := math.Abs(value); size > largest {
			largest = size
		}
	}
	for j := range f.n {
		p.A.AddCol(f.col(j), j, 1)
	}
	for k := range f.n {
		column, best := f.col(k), k
		for i := k + 1; i < f.n; i++ {
			if math.Abs(column[i]) > math.Abs(column[best]) {
				best = i
			}
		}
		if math.Abs(column[best]) <= squarePivotShare*largest {
			return false
		}
		f.swaps[k], column[k], column[best] = best, column[best], column[k]
		for i := k + 1; i < f.n; i++ {
			column[i] /= column[k]
		}
		for j := k + 1; j < f.n; j++ {
			f.eliminate(f.col(j), k)
		}
	}
	return true
}

// eliminate applies step k to a column.
func (f *denseLU) eliminate(x []float64, k int) {
	x[k], x[f.swaps[k]] = x[f.swaps[k]], x[k]
	pivot, below := x[k], x[k+1:f.n]
	for i, multiplier := range f.col(k)[k+1:] {
		below[i] -= multiplier * pivot
	}
}

func (f *denseLU) solve(x, b []float64) {
	copy(x, b)
	for k := range f.n {
		f.eliminate(x, k)
	}
	for k := f.n - 1; k >= 0; k-- {
		x[k] /= f.col(k)[k]
		for i, value := range f.col(k)[:k] {
			x[i] -= value * x[k]
		}
	}
}

func (f *denseLU) solveTransposed(y, c []float64) {
	for k := range f.n {
		y[k] = (c[k] - dot(f.col(k)[:k], y)) / f.col(k)[k]
	}
	for k := f.n - 1; k >= 0; k-- {
		y[k] -= dot(f.col(k)[k+1:], y[k+1:])
		y[k], y[f.swaps[k]] = y[f.swaps[k]], y[k]
	}
}

func dot(a, b []float64) (sum float64) {
	for i, value := range a {
		sum += value * b[i]
	}
	return sum
}
