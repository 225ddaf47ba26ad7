package lp

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/mat"

	"github.com/cetane-solver/cetane/internal/model"
	"github.com/cetane-solver/cetane/internal/sparse"
)

// Entry is one element of a sparse matrix.
type Entry struct {
	Row, Col int
	Value    float64
}

// Matrix is an immutable sparse matrix. It is a [mat.Matrix] and a [mat.NonZeroDoer].
type Matrix struct {
	a sparse.Matrix // each column in ascending order
}

// NewMatrix returns the matrix with these entries, in any order. Entries at one place add up.
func NewMatrix(rows, cols int, entries []Entry) (*Matrix, error) {
	if err := checkSize(rows, cols, len(entries)); err != nil {
		return nil, err
	}
	for _, e := range entries {
		if e.Row < 0 || e.Row >= rows || e.Col < 0 || e.Col >= cols {
			return nil, fmt.Errorf("lp: entry (%d, %d) is outside a matrix of %d rows and %d columns", e.Row, e.Col, rows, cols)
		}
	}
	byColumn := func(a, b Entry) int { return cmp.Or(cmp.Compare(a.Col, b.Col), cmp.Compare(a.Row, b.Row)) }
	if !slices.IsSortedFunc(entries, byColumn) {
		entries = countingSort(countingSort(entries, rows, func(e Entry) int { return e.Row }), cols, func(e Entry) int { return e.Col })
	}
	m := new(Matrix)
	m.a.Reset(rows)
	for j := range cols {
		for len(entries) > 0 && entries[0].Col == j {
			row, sum := entries[0].Row, 0.0
			for ; len(entries) > 0 && entries[0].Col == j && entries[0].Row == row; entries = entries[1:] {
				sum += entries[0].Value
			}
			if err := checkEntry(row, j, sum); err != nil {
				return nil, err
			}
			if sum != 0 {
				m.a.Push(int32(row), sum)
			}
		}
		m.a.EndCol()
	}
	return m, nil
}

// countingSort is stable, and takes time in proportion to the entries and the keys.
func countingSort(entries []Entry, keys int, key func(Entry) int) []Entry {
	next := make([]int32, keys+1)
	for _, e := range entries {
		next[key(e)+1]++
	}
	for k := range keys {
		next[k+1] += next[k]
	}
	sorted := make([]Entry, len(entries))
	for _, e := range entries {
		sorted[next[key(e)]] = e
		next[key(e)]++
	}
	return sorted
}

func checkSize(rows, cols, nonzeros int) error {
	if rows < 0 || cols < 0 {
		return fmt.Errorf("lp: a matrix cannot have %d rows and %d columns", rows, cols)
	}
	if err := model.CheckSize(rows, cols, nonzeros); err != nil {
		return fmt.Errorf("lp: %w", err)
	}
	return nil
}

func checkEntry(row, col int, value float64) error {
	if !usable(value) {
		return fmt.Errorf("lp: the matrix has %v at (%d, %d); %s", value, row, col, usableRule)
	}
	return nil
}

const usableRule = "it must be a number below 1e20 in size"

func usable(x float64) bool { return math.Abs(x) < model.InfiniteBound }

// Dims returns the numbers of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.a.Rows, m.a.Cols() }

// At returns one element. As [mat.Matrix] requires, it panics if the place is outside the matrix.
func (m *Matrix) At(i, j int) float64 {
	if i < 0 || i >= m.a.Rows {
		panic(mat.ErrRowAccess)
	}
	if j < 0 || j >= m.a.Cols() {
		panic(mat.ErrColAccess)
	}
	index, value := m.a.Col(j)
	if k, found := slices.BinarySearch(index, int32(i)); found {
		return value[k]
	}
	return 0
}

// T returns the transpose, which is sparse too.
func (m *Matrix) T() mat.Matrix { return &Matrix{m.a.Transpose()} }

// DoNonZero calls fn for each nonzero element, column by column.
func (m *Matrix) DoNonZero(fn func(i, j int, v float64)) {
	for j := range m.a.Cols() {
		index, value := m.a.Col(j)
		for k, i := range index {
			fn(int(i), j, value[k])
		}
	}
}

// compress returns the nonzeros of any matrix. The result may share memory with it.
func compress(a mat.Matrix) (sparse.Matrix, error) {
	rows, cols := a.Dims()
	if err := checkSize(rows, cols, 0); err != nil {
		return sparse.Matrix{}, err
	}
	switch a := a.(type) {
	case *Matrix:
		return a.a, nil
	case mat.NonZeroDoer:
		var entries []Entry
		a.DoNonZero(func(i, j int, v float64) { entries = append(entries, Entry{i, j, v}) })
		m, err := NewMatrix(rows, cols, entries)
		if err != nil {
			return sparse.Matrix{}, err
		}
		return m.a, nil
	}
	dense, isDense := a.(*mat.Dense)
	var raw blas64.General
	if isDense {
		raw = dense.RawMatrix()
	}
	guess := min(rows*cols, 8*cols+64)
	out := sparse.Matrix{Rows: rows, Start: make([]int32, 1, cols+1), Index: make([]int32, 0, guess), Value: make([]float64, 0, guess)}
	for j := range cols {
		for i := range rows {
			var value float64
			if isDense {
				value = raw.Data[i*raw.Stride+j]
			} else {
				value = a.At(i, j)
			}
			if !usable(value) {
				return sparse.Matrix{}, checkEntry(i, j, value)
			}
			if value != 0 {
				out.Push(int32(i), value)
			}
		}
		out.EndCol()
		if err := checkSize(rows, cols, out.Nonzeros()); err != nil {
			return sparse.Matrix{}, err
		}
	}
	return out, nil
}
