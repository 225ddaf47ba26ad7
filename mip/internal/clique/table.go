// Package clique stores what the values of binary columns imply: cliques, which are sets of
// literals of which at most one is true, and the bounds that a literal puts on other columns.
//
// A table is filled at the root and only read after that, so goroutines may share it.
package clique

import "slices"

// Literal is the statement that a binary column is 1, or that it is 0.
type Literal int32

// Lit returns the literal "col is 1" if one is set, else "col is 0".
func Lit(col int32, one bool) Literal {
	if one {
		return Literal(2*col + 1)
	}
	return Literal(2 * col)
}

// Col returns the literal's column.
func (l Literal) Col() int32 { return int32(l >> 1) }

// One reports whether the literal is true when its column is 1.
func (l Literal) One() bool { return l&1 == 1 }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// Value returns how true the literal is at the point x.
func (l Literal) Value(x []float64) float64 {
	if l.One() {
		return x[l>>1]
	}
	return 1 - x[l>>1]
}

// Implication is a bound that holds on a column, never a binary one, while some literal is true.
type Implication struct {
	Col   int32
	Upper bool
	Bound float64
}

// Table holds the cliques and implications of a problem.
type Table struct {
	start    []int32
	literals []Literal
	of       [][]int32       // by literal: its cliques, ascending
	implied  [][]Implication // by literal
}

// New returns an empty table for a problem with this many columns.
func New(cols int) *Table {
	return &Table{start: []int32{0}, of: make([][]int32, 2*cols), implied: make([][]Implication, 2*cols)}
}

// Len returns the number of cliques.
func (t *Table) Len() int { return len(t.start) - 1 }

// Size returns the number of literals in all cliques together.
func (t *Table) Size() int { return len(t.literals) }

// Clique returns a view of clique k.
func (t *Table) Clique(k int32) []Literal { return t.literals[t.start[k]:t.start[k+1]] }

// Of returns a view of the cliques that hold l, in ascending order.
func (t *Table) Of(l Literal) []int32 { return t.of[l] }

// Implied returns a view of the bounds that hold while l is true.
func (t *Table) Implied(l Literal) []Implication { return t.implied[l] }

// Add stores a copy of a clique, whose literals are on different columns.
func (t *Table) Add(literals []Literal) {
	k := int32(t.Len())
	t.literals = append(t.literals, literals...)
	t.start = append(t.start, int32(len(t.literals)))
	for _, l := range literals {
		t.of[l] = append(t.of[l], k)
	}
}

// Imply records that a bound holds while l is true.
func (t *Table) Imply(l Literal, bound Implication) {
	t.implied[l] = append(t.implied[l], bound)
}

// Conflict reports whether a and b are known not to be true together.
func (t *Table) Conflict(a, b Literal) bool {
	if a.Col() == b.Col() {
		return a != b
	}
	short, long := t.of[a], t.of[b]
	if len(short) > len(long) {
		short, long = long, short
	}
	for _, k := range short {
		at, found := slices.BinarySearch(long, k)
		if found {
			return true
		}
		long = long[at:]
	}
	return false
}
