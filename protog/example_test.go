package protog_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/cetane-solver/cetane/mip"
	"github.com/cetane-solver/cetane/protog"
)

// lotSizing plans one line that makes three products, one at a time, in whole pallets. Stock
// costs money, and so does each changeover. The group of a day is the product that the line is
// set up for. The data are synthetic.
func lotSizing() protog.Problem {
	const palletsADay, changeover, holding = 9, 30, 1
	opening := []float64{4, 9, 14}
	demand := [][]float64{
		{2, 3, 1, 4, 2, 0, 3, 2, 4, 1, 2, 3, 2, 2},
		{1, 2, 2, 0, 3, 4, 1, 2, 2, 3, 1, 0, 4, 2},
		{3, 0, 2, 2, 1, 3, 2, 4, 0, 2, 3, 2, 1, 3},
	}
	m := mip.NewModel()
	days := make([][]mip.Var, len(demand[0]))
	var cost mip.Expr
	for p := range demand {
		stock := mip.Sum(mip.Constant(opening[p]))
		for d, wanted := range demand[p] {
			setUp, made := m.Binary(""), m.Integer("", 0, palletsADay)
			m.Add("", mip.Sum(made, setUp.Times(-palletsADay)).AtMost(0))
			left := m.Continuous("", 0, math.Inf(1))
			m.Add("", stock.Plus(made, left.Times(-1)).EqualTo(wanted))
			cost.Add(left.Times(holding))
			if d > 0 {
				changed := m.Continuous("", 0, 1)
				m.Add("", mip.Sum(changed, setUp.Times(-1), days[d-1][p]).AtLeast(0))
				cost.Add(changed.Times(changeover))
			}
			stock, days[d] = mip.Sum(left), append(days[d], setUp)
		}
	}
	for _, day := range days {
		m.Add("", mip.SumVars(day).EqualTo(1))
	}
	m.Minimize(cost)
	return protog.Problem{Model: m, Groups: days}
}

// Lot sizing with changeovers. Branch and bound confirms what ProtoG finds.
func Example_lotSizing() {
	problem := lotSizing()
	found, err := protog.Solve(context.Background(), problem, protog.Options{})
	if err != nil {
		log.Fatal(err)
	}
	proof, err := problem.Model.Solve(context.Background(), mip.Options{Start: found.Values})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("ProtoG: %v, %.0f\n", found.Status, found.Objective)
	fmt.Printf("branch and bound: %v, %.0f\n", proof.Status, proof.Objective)
	// Output:
	// ProtoG: feasible, 278
	// branch and bound: optimal, 278
}

// echo is a vector of one's own: it repeats a stretch of the chromosome right after itself.
type echo struct{}

func (echo) Attack(h *protog.Host) {
	from, to := h.Identify()
	var genes []int
	for position := from; position < to; position++ {
		genes = append(genes, h.Gene(position))
	}
	h.Transcribe(to, genes)
}

// A search can be given vectors of the caller's own, and strings that are known to be good.
func ExampleVector() {
	found, err := protog.Solve(context.Background(), lotSizing(), protog.Options{
		Vectors: []protog.Vector{echo{}, protog.Transposon{}, protog.Virus{Iterations: 20}},
		Bank:    []protog.GeneString{{Genes: []int{0, 0, 1, 1, 2, 2}}},
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.0f\n", found.Objective)
	// Output: 278
}
