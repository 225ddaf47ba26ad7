package search

import (
	"github.com/cetane-solver/cetane/mip/internal/domain"
	"github.com/cetane-solver/cetane/mip/internal/symmetry"
)

// generator is a symmetry of the stage: the columns it moves, and where to.
type generator struct{ from, to []int32 }

// orbits is the workspace of orbital branching.
type orbits struct {
	pinned []bool
	linked partition
}

// orbitOf returns the decisions of the child that takes the change c. If c sets a binary to zero,
// so are all the binaries that a symmetry of the current node maps it to: a solution with any
// of them at one has a twin in the other child.
//
// A node keeps the symmetries that move no column of any other kind of decision. The orbits that
// were zeroed above it are orbits of a larger group, so these map them to themselves.
func (w *worker) orbitOf(c domain.Change) []domain.Change {
	decisions, j := []domain.Change{c}, c.View.Col()
	if len(w.generators) == 0 || !w.moved[j] || !w.zeroesBinary(c) {
		return decisions
	}
	o := &w.orbits
	if o.pinned == nil {
		o.pinned, o.linked = make([]bool, w.cols), newPartition(w.cols)
	}
	w.pinDecisions(true)
	for _, g := range w.generators {
		if w.meter.Add(len(g.from)); !movesAny(g, o.pinned) {
			for k, from := range g.from {
				o.linked.join(from, g.to[k])
			}
			w.meter.Add(8 * len(g.from))
		}
	}
	w.pinDecisions(false)
	orbit := o.linked.find(j)
	for _, twin := range w.movedCols {
		if twin != j && o.linked.find(twin) == orbit {
			decisions = append(decisions, domain.AtMost(twin, 0))
		}
	}
	for _, col := range w.movedCols {
		o.linked[col] = col
	}
	w.meter.Add(4 * len(w.movedCols))
	return decisions
}

func (s *stage) zeroesBinary(c domain.Change) bool {
	j := c.View.Col()
	return c.View.Negated() && c.Bound == 0 && s.LP.ColLower[j] == 0 && s.LP.ColUpper[j] == 1
}

// pinDecisions marks, or unmarks, the columns that the symmetries of the current node must not move.
func (w *worker) pinDecisions(pinned bool) {
	for _, n := range w.path {
		if c := n.decisions[0]; !n.orbital {
			w.orbits.pinned[c.View.Col()] = pinned
		}
	}
}

func movesAny(g generator, cols []bool) bool {
	for _, j := range g.from {
		if cols[j] {
			return true
		}
	}
	return false
}

// keepSymmetries stores permutations of the columns by what they move.
func (s *stage) keepSymmetries(permutations [][]int32) {
	s.moved = make([]bool, s.cols)
	for _, image := range permutations {
		var g generator
		for j, to := range image {
			if int32(j) == to || !s.Integer[j] {
				continue
			}
			g.from, g.to = append(g.from, int32(j)), append(g.to, to)
			if !s.moved[j] {
				s.moved[j], s.movedCols = true, append(s.movedCols, int32(j))
			}
		}
		if len(g.from) > 0 {
			s.generators = append(s.generators, g)
		}
	}
}

// findSymmetry looks for the symmetries of the stage. Bounds and cuts found since it began hold
// for every better solution, so they do not break any.
func (w *worker) findSymmetry() {
	if !w.uses(Symmetry) || len(w.Sets) > 0 {
		return
	}
	w.keepSymmetries(symmetry.Generators(w.LP, w.Integer, symmetry.Options{Meter: w.meter}))
	if len(w.generators) > 0 {
		w.log("symmetry", "generators", len(w.generators), "columns", len(w.movedCols))
	}
}
