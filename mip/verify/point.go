package verify

import (
	"math"
	"math/big"
)

// checkPoint tests that values are feasible, and returns the point tested and its objective.
// Integers are rounded before the rows are tested, so that a large coefficient cannot turn a
// small fraction into a large allowance.
func (c *checker) checkPoint(values []float64, claimed *float64) ([]*big.Rat, *sum) {
	x := exactAll(values)
	c.roundIntegers(x, values)
	c.checkBounds(x)
	c.checkRows(x)
	c.checkSets(x)
	objective := cost(c.stated, x)
	objective.add(c.stated.Offset, one())
	c.report.Objective = nearest(&objective.total)
	if claimed != nil {
		var w worst
		w.note(size(minus(exact(*claimed), &objective.total)), larger(objective.scale(), size(&objective.total)), "", nil, 0)
		c.record("objective", &w)
	}
	return x, objective
}

func (c *checker) roundIntegers(x []*big.Rat, values []float64) {
	var w worst
	found := false
	for j, kind := range c.stated.Kinds {
		if isWhole(kind) {
			whole := exact(math.Round(values[j]))
			w.note(size(minus(x[j], whole)), one(), "variable", c.stated.ColNames, j)
			x[j], found = whole, true
		}
	}
	if found {
		c.record("integrality", &w)
	}
}

func (c *checker) checkBounds(x []*big.Rat) {
	var w worst
	m := c.stated
	for j, kind := range m.Kinds {
		amount, scale := outside(x[j], m.ColLower[j], m.ColUpper[j]), larger(one(), size(x[j]))
		if isWhole(kind) {
			scale = one() // a whole step is never a rounding error
		}
		if isSemi(kind) && size(x[j]).Cmp(amount) < 0 {
			amount = size(x[j])
		}
		w.note(amount, scale, "variable", m.ColNames, j)
	}
	c.record("bounds", &w)
}

func (c *checker) checkRows(x []*big.Rat) {
	var w worst
	m := c.stated
	off := make([]bool, len(m.RowLower))
	for _, ind := range m.Indicators {
		off[ind.Row] = (x[ind.Flag].Sign() != 0) != ind.When
	}
	activities := byRows(m, x)
	for i := range activities {
		if row := &activities[i]; !off[i] {
			w.note(outside(&row.total, m.RowLower[i], m.RowUpper[i]), row.scale(), "row", m.RowNames, i)
		}
	}
	c.record("rows", &w)
}

// checkSets measures a set by its largest member outside the best choice of neighbours.
func (c *checker) checkSets(x []*big.Rat) {
	if len(c.stated.Sets) == 0 {
		return
	}
	var w worst
	names := make([]string, len(c.stated.Sets))
	for k, set := range c.stated.Sets {
		names[k] = set.Name
		n := len(set.Cols)
		after := make([]*big.Rat, n+set.Order) // the largest member from each place on
		for at := len(after) - 1; at >= 0; at-- {
			if after[at] = new(big.Rat); at < n {
				after[at] = larger(size(x[set.Cols[at]]), after[at+1])
			}
		}
		least, before := after[0], new(big.Rat)
		for at, j := range set.Cols {
			if rest := larger(before, after[at+set.Order]); rest.Cmp(least) < 0 {
				least = rest
			}
			before = larger(before, size(x[j]))
		}
		w.note(least, one(), "set", names, k)
	}
	c.record("sets", &w)
}
