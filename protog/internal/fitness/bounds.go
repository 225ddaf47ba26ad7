package fitness

import "math"

// crossTolerance is how far a lower bound may pass its upper one and count as equal to it: the
// simplex's own tolerance on a row.
const crossTolerance = 1e-7

// bounds are the bounds that one chromosome gives the slots. Moving to another chromosome costs
// only the slots that its different genes touch.
type bounds struct {
	form    *Form
	genes   []int
	sides   []float64 // the lower bound of slot k at 2k, and its upper bound at 2k+1
	crossed int       // slots whose bounds cross

	stale   []int32
	isStale []bool
}

func newBounds(f *Form) *bounds {
	b := &bounds{
		form:    f,
		genes:   make([]int, len(f.costs)),
		sides:   make([]float64, 2*len(f.slots)),
		isStale: make([]bool, len(f.slots)),
	}
	for k := range f.slots {
		b.refresh(int32(k))
	}
	return b
}

func (b *bounds) moveTo(genes []int) {
	for position, allele := range genes {
		if old := b.genes[position]; old != allele {
			b.markStale(b.form.touched[position][old])
			b.markStale(b.form.touched[position][allele])
			b.genes[position] = allele
		}
	}
	for _, k := range b.stale {
		b.refresh(k)
		b.isStale[k] = false
	}
	b.stale = b.stale[:0]
}

func (b *bounds) markStale(slots []int32) {
	for _, k := range slots {
		if !b.isStale[k] {
			b.isStale[k] = true
			b.stale = append(b.stale, k)
		}
	}
}

// refresh works slot k out afresh, so that its bounds do not depend on the way there.
func (b *bounds) refresh(k int32) {
	s := &b.form.slots[k]
	lower, upper := s.lower, s.upper
	for i := range s.rules {
		r := &s.rules[i]
		if r.gated && r.flag.madeBy(b.genes) != r.when {
			continue
		}
		shift := 0.0
		for _, t := range r.terms {
			if t.madeBy(b.genes) {
				shift += t.coefficient
			}
		}
		if r.lower-shift > lower {
			lower = r.lower - shift
		}
		if r.upper-shift < upper {
			upper = r.upper - shift
		}
	}
	if b.sides[2*k] > b.sides[2*k+1] {
		b.crossed--
	}
	if lower > upper+crossTolerance {
		b.crossed++
	} else if lower > upper {
		lower = upper
	}
	b.sides[2*k], b.sides[2*k+1] = lower, upper
}

// directCost returns the part of the fitness that needs no LP; +Inf if bounds cross.
func (b *bounds) directCost() float64 {
	if b.crossed > 0 {
		return math.Inf(1)
	}
	sum := b.form.offset
	for position, allele := range b.genes {
		sum += b.form.costs[position][allele]
	}
	for _, k := range b.form.priced {
		cost := b.form.slots[k].cost
		sum += cost * b.sides[cheapSide(k, cost)]
	}
	return sum
}

// cheapSide returns the place in sides of the bound at which weight times slot k is least.
func cheapSide(k int32, weight float64) int32 {
	if weight > 0 {
		return 2 * k
	}
	return 2*k + 1
}
