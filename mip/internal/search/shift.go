package search

import (
	"cmp"
	"math"
	"slices"
)

// shiftSingly improves the best solution by moving integer columns, one at a time and the dearest
// first, as far as their rows allow.
func (w *worker) shiftSingly() {
	if !w.uses(Rounding) || len(w.Sets) > 0 {
		return
	}
	x, activity := slices.Clone(w.guideValues()), make([]float64, w.rows)
	w.LP.A.MulVec(activity, x)
	var movable []int32
	for _, j := range w.integers {
		if w.freeShift(j, x, activity) != 0 {
			movable = append(movable, j)
		}
	}
	w.meter.Add(3 * w.LP.A.Nonzeros())
	if len(movable) == 0 {
		return
	}
	slices.SortStableFunc(movable, func(a, b int32) int { return cmp.Compare(math.Abs(w.LP.Cost[b]), math.Abs(w.LP.Cost[a])) })
	for _, j := range movable {
		shift := w.freeShift(j, x, activity)
		x[j] += shift
		w.LP.A.AddCol(activity, int(j), shift)
	}
	w.offer(x, false)
}

// freeShift returns the whole step by which column j can lower the objective and break nothing.
func (s *stage) freeShift(j int32, x, activity []float64) float64 {
	p := s.LP
	direction, room := 1.0, p.ColUpper[j]-x[j]
	if p.Cost[j] > 0 {
		direction, room = -1, x[j]-p.ColLower[j]
	}
	if p.Cost[j] == 0 || room < 1 {
		return 0
	}
	index, value := p.A.Col(int(j))
	for k, i := range index {
		if a := direction * value[k]; a > 0 {
			room = min(room, (p.RowUpper[i]-activity[i]+untouched)/a)
		} else {
			room = min(room, (p.RowLower[i]-activity[i]-untouched)/a)
		}
	}
	if room < 1 || math.IsInf(room, 1) {
		return 0
	}
	return direction * math.Floor(room)
}
