package search

import (
	"github.com/cetane-solver/cetane/mip/internal/domain"
	"github.com/cetane-solver/cetane/mip/internal/orbit"
	"github.com/cetane-solver/cetane/mip/internal/symmetry"
)

// findSymmetry looks for the symmetries of the stage, once. Bounds and cuts found since it began
// hold for every better solution, so they do not break any.
func (w *worker) findSymmetry() {
	if !w.uses(Symmetry) || len(w.Sets) > 0 || w.symmetrySought {
		return
	}
	w.symmetrySought = true
	generators := symmetry.Generators(w.LP, w.Integer, symmetry.Options{Meter: w.meter})
	if w.group = orbit.NewGroup(generators, w.Integer, w.meter); w.group != nil {
		w.log("symmetry", "generators", len(generators), "columns", w.group.Moved())
	}
}

func (w *worker) orbit(j int32, pinned []int32) []int32 {
	if w.orbits == nil {
		w.orbits = orbit.NewFinder(w.group, w.meter)
	}
	return w.orbits.Orbit(j, pinned)
}

// orbitOf returns the decisions of the child that takes the change c. If c sets a binary to zero,
// so are all the binaries that a symmetry of the current node maps it to: a solution with any
// of them at one has a twin in the other child.
//
// A node keeps the symmetries that move no column of any other kind of decision. The orbits that
// were zeroed above it are orbits of a larger group, so these map them to themselves.
func (w *worker) orbitOf(c domain.Change) []domain.Change {
	decisions := []domain.Change{c}
	if w.group == nil || !w.zeroesBinary(c) {
		return decisions
	}
	w.pinned = w.pinned[:0]
	for _, n := range w.path {
		if !n.orbital {
			w.pinned = append(w.pinned, n.decisions[0].View.Col())
		}
	}
	for _, twin := range w.orbit(c.View.Col(), w.pinned)[1:] {
		decisions = append(decisions, domain.AtMost(twin, 0))
	}
	return decisions
}

func (s *stage) zeroesBinary(c domain.Change) bool {
	j := c.View.Col()
	return c.View.Negated() && c.Bound == 0 && s.LP.ColLower[j] == 0 && s.LP.ColUpper[j] == 1
}

// mirrorBounds gives each column, at level 0, the tightest bounds of its orbit, so that the next
// stage is as symmetric as this one.
func (w *worker) mirrorBounds() {
	d, done := w.domain, make([]bool, w.cols)
	for j := range int32(w.cols) {
		if done[j] {
			continue
		}
		twins, lower, upper := w.orbit(j, nil), d.Lower(j), d.Upper(j)
		for _, twin := range twins {
			lower, upper, done[twin] = max(lower, d.Lower(twin)), min(upper, d.Upper(twin)), true
		}
		for _, twin := range twins {
			d.Tighten(domain.AtLeast(twin, lower))
			d.Tighten(domain.AtMost(twin, upper))
		}
	}
}
