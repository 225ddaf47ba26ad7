package lp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/mat"
	gonum "gonum.org/v1/gonum/optimize/convex/lp"
)

// The errors of gonum's optimize/convex/lp, so that a program that compares with either package's
// keeps working. [Simplex] returns only the first three, since it solves the other cases.
var (
	ErrInfeasible = gonum.ErrInfeasible
	ErrUnbounded  = gonum.ErrUnbounded
	ErrLinSolve   = gonum.ErrLinSolve
	ErrBland      = gonum.ErrBland
	ErrSingular   = gonum.ErrSingular
	ErrZeroColumn = gonum.ErrZeroColumn
	ErrZeroRow    = gonum.ErrZeroRow
)

// Simplex minimises c·x subject to A·x = b and x ≥ 0. It stands in for the function of that name
// in gonum's optimize/convex/lp.
//
// With no solution it returns NaN and [ErrInfeasible], with no minimum −Inf and [ErrUnbounded], and
// if rounding defeats it, NaN and [ErrLinSolve]. A may have any shape and rank, and sizes that do not
// match are an error, not a panic. The columns in initialBasic, if it is not nil, are a basis to
// start from, which need not be feasible. The tolerances are always the package's, so tol is unused.
func Simplex(c []float64, A mat.Matrix, b []float64, tol float64, initialBasic []int) (optF float64, optX []float64, err error) {
	if missing(A) {
		return math.NaN(), nil, errors.New("lp: A is nil")
	}
	rows, cols := A.Dims()
	if len(c) != cols || len(b) != rows {
		return math.NaN(), nil, fmt.Errorf("lp: A is %d by %d, but b has %d entries and c %d", rows, cols, len(b), len(c))
	}
	basis, err := basisOf(initialBasic, rows, cols)
	if err != nil {
		return math.NaN(), nil, err
	}
	w := borrowWorkspace()
	defer w.release()
	r := &w.result
	err = w.solve(context.Background(), &Problem{A: A, Cost: c, RowLower: b, RowUpper: b}, &Options{Basis: basis}, r)
	switch {
	case err != nil:
		return math.NaN(), nil, err
	case r.Status == Infeasible:
		return math.NaN(), nil, ErrInfeasible
	case r.Status == Unbounded:
		return math.Inf(-1), nil, ErrUnbounded
	case r.Status != Optimal:
		return math.NaN(), nil, ErrLinSolve
	}
	return r.Objective, slices.Clone(r.Values), nil
}

func basisOf(basic []int, rows, cols int) (Basis, error) {
	if basic == nil {
		return Basis{}, nil
	}
	if len(basic) != rows {
		return Basis{}, fmt.Errorf("lp: initialBasic has %d entries, and A has %d rows", len(basic), rows)
	}
	basis := Basis{Cols: make([]Place, cols), Rows: make([]Place, rows)}
	for _, j := range basic {
		if j < 0 || j >= cols {
			return Basis{}, fmt.Errorf("lp: initialBasic names column %d, and A has %d", j, cols)
		}
		basis.Cols[j] = Basic
	}
	return basis, nil
}

func missing(a mat.Matrix) bool {
	value := reflect.ValueOf(a)
	return a == nil || value.Kind() == reflect.Pointer && value.IsNil()
}

// Convert restates "minimise c·x subject to G·x ≤ h and A·x = b", with x free, in the form that
// [Simplex] takes. It stands in for the function of that name in gonum's optimize/convex/lp. The new
// variables are the positive parts of x, then its negative parts, then a slack for each row of G.
//
// Either matrix may be nil, with its right-hand side. If sizes do not match, or there is no row at
// all, the results are nil, which Simplex reports as an error. [Solve] needs no such conversion.
func Convert(c []float64, g mat.Matrix, h []float64, a mat.Matrix, b []float64) (cNew []float64, aNew *mat.Dense, bNew []float64) {
	n := len(c)
	if !hasShape(g, len(h), n) || !hasShape(a, len(b), n) || len(h)+len(b) == 0 || n == 0 {
		return nil, nil, nil
	}
	cNew = make([]float64, 2*n+len(h))
	for j, cost := range c {
		cNew[j], cNew[n+j] = cost, -cost
	}
	aNew = mat.NewDense(len(h)+len(b), len(cNew), nil)
	for i := range len(h) + len(b) {
		row, source, at := aNew.RawRowView(i), a, i-len(h)
		if i < len(h) {
			row[2*n+i], source, at = 1, g, i
		}
		for j := range n {
			row[j] = source.At(at, j)
			row[n+j] = 0 - row[j]
		}
	}
	return cNew, aNew, slices.Concat(h, b)
}

func hasShape(a mat.Matrix, rows, cols int) bool {
	if missing(a) {
		return rows == 0
	}
	r, c := a.Dims()
	return r == rows && c == cols
}
