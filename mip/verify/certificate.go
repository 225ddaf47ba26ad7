package verify

import (
	"math"
	"math/big"
)

// favoured returns the bound at which multiplier times the variable is least.
func favoured(multiplier *big.Rat, lower, upper float64) float64 {
	if multiplier.Sign() > 0 {
		return lower
	}
	return upper
}

// sense is 1 when minimising and -1 when maximising.
func (c *checker) sense() *big.Rat {
	if c.stated.Maximize {
		return big.NewRat(-1, 1)
	}
	return one()
}

// checkDuals tests weak duality. With d = cost − Aᵀy, the objective exceeds its lower bound by the
// sum of each multiplier times the distance from the bound that it favours. A multiplier that
// favours a missing bound is a dual violation; one within the tolerance counts as such wherever
// its bound is, since a far bound would magnify mere rounding.
func (c *checker) checkDuals(x []*big.Rat, objective *sum, duals []float64) {
	m, y, sense := c.relaxed, exactAll(duals), c.sense()
	var w worst
	gap := new(big.Rat)
	account := func(multiplier, scale, at *big.Rat, lower, upper float64, kind string, names []string, k int) {
		multiplier = times(multiplier, sense)
		bound := favoured(multiplier, lower, upper)
		switch {
		case multiplier.Sign() == 0, isFinite(bound) && at.Cmp(exact(bound)) == 0:
		case !isFinite(bound), size(multiplier).Cmp(times(c.tolerance, scale)) <= 0:
			w.note(size(multiplier), scale, kind, names, k)
		default:
			gap.Add(gap, times(multiplier, minus(at, exact(bound))))
		}
	}
	activities := byRows(m, x)
	for i := range activities {
		account(y[i], one(), &activities[i].total, m.RowLower[i], m.RowUpper[i], "row", m.RowNames, i)
	}
	for j, cost := range m.Cost {
		priced := byColumn(m, j, y)
		account(minus(exact(cost), &priced.total), priced.scale(), x[j], m.ColLower[j], m.ColUpper[j], "variable", m.ColNames, j)
	}
	c.record("duals", &w)
	var g worst
	g.note(size(gap), larger(objective.scale(), size(&objective.total)), "", nil, 0)
	c.record("gap", &g)
}

func (c *checker) boundsCross() bool {
	m := c.relaxed
	for j, lower := range m.ColLower {
		if lower > m.ColUpper[j] {
			return true
		}
	}
	for i, lower := range m.RowLower {
		if lower > m.RowUpper[i] {
			return true
		}
	}
	return false
}

func largestSize(values []*big.Rat) *big.Rat {
	largest := new(big.Rat)
	for _, x := range values {
		largest = larger(largest, size(x))
	}
	return largest
}

// fail records a certificate that misses altogether, by this amount.
func (c *checker) fail(test, why string, amount *big.Rat) {
	c.report.Findings = append(c.report.Findings, Finding{Test: test, Where: why, Amount: nearest(size(amount)), Relative: 1})
}

// checkFarkas tests that the rows, summed with these multipliers, ask for more than the bounds of
// the variables can give. What is left on a variable with no bound must be negligible beside both
// its column and that margin.
func (c *checker) checkFarkas(multipliers []float64) {
	m, y := c.relaxed, exactAll(multipliers)
	var w worst
	if c.boundsCross() {
		c.record("farkas", &w)
		return
	}
	margin := new(big.Rat)
	for i := range y {
		if bound := favoured(y[i], m.RowLower[i], m.RowUpper[i]); isFinite(bound) {
			margin.Add(margin, times(y[i], exact(bound)))
		} else {
			y[i] = new(big.Rat) // any multipliers may be tried, so drop one that cannot help
		}
	}
	unbounded := map[int]*sum{}
	for j := range m.Cost {
		z := byColumn(m, j, y)
		if bound := favoured(&z.total, m.ColUpper[j], m.ColLower[j]); isFinite(bound) {
			margin.Sub(margin, times(&z.total, exact(bound)))
		} else if z.total.Sign() != 0 {
			unbounded[j] = z
		}
	}
	if margin.Sign() <= 0 {
		c.fail("farkas", "the summed row can be met", margin)
		return
	}
	largest := largestSize(y)
	for j := range m.Cost {
		if z, ok := unbounded[j]; ok {
			w.note(size(&z.total), margin, "variable", m.ColNames, j)
			w.note(size(&z.total), times(largest, exact(z.coefficient)), "variable", m.ColNames, j)
		}
	}
	c.record("farkas", &w)
}

// checkRay tests that the objective improves along a direction that no bound stops.
func (c *checker) checkRay(direction []float64) {
	m, r := c.relaxed, exactAll(direction)
	slope := times(&cost(m, r).total, c.sense())
	if slope.Sign() >= 0 {
		c.fail("ray", "the objective does not improve", slope)
		return
	}
	var w worst
	largest := largestSize(r)
	// Measuring by the slope too keeps a ray from owing all its gain to its violation.
	note := func(step *big.Rat, lower, upper float64, scale *big.Rat, kind string, names []string, k int) {
		if bound := favoured(step, upper, lower); !math.IsInf(bound, 0) {
			w.note(size(step), scale, kind, names, k)
			w.note(size(step), size(slope), kind, names, k)
		}
	}
	for j := range r {
		note(r[j], m.ColLower[j], m.ColUpper[j], largest, "variable", m.ColNames, j)
	}
	steps := byRows(m, r)
	for i := range steps {
		note(&steps[i].total, m.RowLower[i], m.RowUpper[i], times(largest, exact(steps[i].coefficient)), "row", m.RowNames, i)
	}
	c.record("ray", &w)
}
