package simplex

import (
	"github.com/cetane-solver/cetane/internal/model"
	"github.com/cetane-solver/cetane/internal/sparse"
)

// Projected steepest edge, after Forrest and Goldfarb, ranks a column by its squared reduced cost
// over the squared length of its edge in a set of reference variables. With the nonbasic
// variables as that set every length starts at one, so it can begin at any basis.

func (s *Solver) resetReference() {
	p := &s.primal
	p.weight = sparse.Resize(p.weight, len(s.d))
	p.reference = sparse.Resize(p.reference, len(s.d))
	for v, place := range s.place {
		p.weight[v], p.reference[v] = 1, place != model.Basic
	}
}

func (s *Solver) columnMerit(v int32) float64 {
	violation := s.dualViolation(int(v))
	violation = larger(violation, 0) * float64(sparse.One(violation > s.dualTolerance[v]))
	return violation * violation / s.primal.weight[v]
}

// measureEdge sets the entering variable's true weight, and edge to the reference part of its column.
func (s *Solver) measureEdge(in int32) {
	s.edge.Clear()
	list, count := s.edge.Index[:s.m+1], 0
	weight := float64(sparse.One(s.primal.reference[in]))
	for _, pos := range s.column.Index {
		counts := sparse.One(s.primal.reference[s.head[pos]])
		alpha := s.column.Value[pos] * float64(counts)
		weight += alpha * alpha
		s.edge.Value[pos], list[count] = alpha, pos
		count += counts
	}
	s.edge.Index = list[:count]
	s.primal.weight[in] = larger(weight, leastWeight)
}

// updateColumns follows a pivot in the reduced costs, weights and ranking of the pivot row.
func (s *Solver) updateColumns(in, leaving int32, pivot, theta float64) {
	s.factors.SolveTransposed(&s.edge, &s.density.edge)
	p := &s.primal
	inWeight, inCounts := p.weight[in], float64(sparse.One(p.reference[in]))
	cross := s.crossTerms()
	inverse := 1 / pivot
	for k, t := range s.pivotRow {
		ratio := t.alpha * inverse
		weight := p.weight[t.v] + ratio*(ratio*inWeight-2*cross[k])
		least := float64(sparse.One(p.reference[t.v])) + inCounts*ratio*ratio
		p.weight[t.v] = larger(weight, larger(least, leastWeight))
		s.d[t.v] -= theta * t.alpha
		s.shortlist.set(t.v, s.columnMerit(t.v))
	}
	p.weight[leaving] = larger(inWeight/(pivot*pivot), leastWeight)
	s.run.meter.Add(5 * len(s.pivotRow))
}

// crossTerms returns the product of edge with each column of the pivot row. It goes by rows or by
// columns, whichever touches less.
func (s *Solver) crossTerms() []float64 {
	r, y := &s.byRow, s.edge.Value
	cross := s.trial[:len(s.pivotRow)]
	byRows, byCols := s.n/8, len(cross)*(4+s.a.Nonzeros()/max(s.n, 1))
	for _, i := range s.edge.Index {
		byRows += 4 + int(r.spans[i].split-r.spans[i].from)
	}
	s.run.meter.Add(min(byRows, byCols) + len(s.edge.Index))
	if byCols <= byRows {
		for k, t := range s.pivotRow {
			cross[k] = s.dotColumn(y, t.v)
		}
		return cross
	}
	addActiveRows(r.sums, r, &s.edge)
	for k, t := range s.pivotRow {
		if int(t.v) < s.n {
			cross[k] = r.sums[t.v]
		} else {
			cross[k] = y[int(t.v)-s.n]
		}
	}
	clear(r.sums)
	return cross
}
