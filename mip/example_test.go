package mip_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/cetane-solver/cetane/mip"
)

// The cheapest diet, with the shadow price of each nutrient and how far it holds.
func Example_diet() {
	m := mip.NewModel()
	foods := []mip.Var{m.Continuous("oats", 0, 10), m.Continuous("milk", 0, 10), m.Continuous("beans", 0, 10)}
	m.Minimize(mip.Dot([]float64{0.3, 0.9, 0.8}, foods))
	m.Add("energy", mip.Dot([]float64{400, 150, 300}, foods).AtLeast(2000))
	m.Add("protein", mip.Dot([]float64{12, 8, 21}, foods).AtLeast(55))
	m.Add("calcium", mip.Dot([]float64{50, 300, 100}, foods).AtLeast(800))

	ctx := context.Background()
	result, err := m.Solve(ctx, mip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ranges, err := m.Ranges(ctx, result)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, cost %.2f\n", result.Status, result.Objective)
	for _, food := range foods {
		fmt.Printf("%-7v %.2f portions\n", food, result.Value(food))
	}
	for _, need := range m.Rows() {
		from, to := ranges.RowBound(need)
		fmt.Printf("%-7v %.5f a unit, for needs from %.1f to %.1f\n", need, result.Dual(need), from, to)
	}
	// Output:
	// optimal, cost 3.04
	// oats    4.27 portions
	// milk    1.96 portions
	// beans   0.00 portions
	// energy  0.00040 a unit, for needs from 1583.6 to 4150.0
	// protein 0.00000 a unit, for needs from -Inf to 66.8
	// calcium 0.00280 a unit, for needs from 250.0 to 3062.5
}

// The most valuable load that a sack can hold.
func Example_knapsack() {
	m := mip.NewModel()
	var take []mip.Var
	for _, item := range []string{"tent", "stove", "camera", "rope", "radio"} {
		take = append(take, m.Binary(item))
	}
	m.Add("weight", mip.Dot([]float64{7, 4, 3, 2, 5}, take).AtMost(12))
	m.Maximize(mip.Dot([]float64{13, 8, 7, 3, 9}, take))

	result, err := m.Solve(context.Background(), mip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective)
	for _, item := range take {
		if result.Value(item) == 1 {
			fmt.Println(item)
		}
	}
	// Output:
	// optimal 24
	// stove
	// camera
	// radio
}

// Which depots to open, when each has a fixed cost and a capacity.
func Example_facilityLocation() {
	depots := []struct {
		name           string
		rent, capacity float64
		freight        []float64 // a tonne, to each town
	}{
		{"north", 100, 60, []float64{1, 2, 6, 7}},
		{"centre", 240, 100, []float64{3, 2, 2, 3}},
		{"south", 120, 50, []float64{7, 5, 2, 1}},
	}
	demand := []float64{30, 20, 25, 20}

	m := mip.NewModel()
	var cost mip.Expr
	var open []mip.Var
	delivered := make([]mip.Expr, len(demand))
	for d, depot := range depots {
		open = append(open, m.Binary(depot.name))
		cost.Add(open[d].Times(depot.rent))
		load := mip.Sum(open[d].Times(-depot.capacity))
		for town, freight := range depot.freight {
			ship := m.Continuous(fmt.Sprintf("ship(%s,%d)", depot.name, town), 0, demand[town])
			cost.Add(ship.Times(freight))
			load.Add(ship)
			delivered[town].Add(ship)
		}
		m.Add("capacity_"+depot.name, load.AtMost(0))
	}
	for town, tonnes := range demand {
		m.Add(fmt.Sprint("demand_", town), delivered[town].EqualTo(tonnes))
	}
	m.Minimize(cost)

	result, err := m.Solve(context.Background(), mip.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.0f\n", result.Status, result.Objective)
	for _, depot := range open {
		fmt.Println(depot, result.Value(depot) == 1)
	}
	// Output:
	// optimal 360
	// north true
	// centre false
	// south true
}

// Cutting stock by column generation. The master problem chooses among the patterns so far, and a
// knapsack at its dual prices finds the next. Each solve of the master starts from the last basis.
func Example_cuttingStock() {
	const rollWidth = 100
	widths, orders := []float64{42, 33, 27, 16}, []float64{40, 55, 62, 30}
	ctx := context.Background()

	master, pricing := mip.NewModel(), mip.NewModel()
	var demands []mip.Row
	var pieces []mip.Var
	for k, width := range widths {
		demands = append(demands, master.Add(fmt.Sprint("width_", width), mip.Sum().AtLeast(orders[k])))
		pieces = append(pieces, pricing.Integer("", 0, rollWidth/width))
	}
	pricing.Add("roll", mip.Dot(widths, pieces).AtMost(rollWidth))
	addPattern := func(counts []float64) {
		rolls := master.Continuous("", 0, math.Inf(1))
		master.SetCost(rolls, 1)
		for k, count := range counts {
			master.SetCoefficient(demands[k], rolls, count)
		}
	}
	addPattern([]float64{1, 1, 0, 0})
	addPattern([]float64{0, 0, 1, 1})

	for plan := new(mip.Result); ; {
		var err error
		if plan, err = master.Solve(ctx, mip.Options{Basis: plan.Basis()}); err != nil {
			log.Fatal(err)
		}
		pricing.Maximize(mip.Dot(plan.Duals(), pieces))
		pattern, err := pricing.Solve(ctx, mip.Options{Gap: 1e-9})
		if err != nil {
			log.Fatal(err)
		}
		if pattern.Objective < 1+1e-6 { // no pattern is worth more than its roll
			fmt.Printf("at least %.2f rolls\n", plan.Objective)
			break
		}
		addPattern(pattern.Values())
	}
	// Output:
	// at least 57.48 rolls
}

// The shortest tour. There are too many subtours to forbid in advance, so each is forbidden when a
// solution first has it.
func Example_tour() {
	towns := [][2]float64{{0, 0}, {0, 3}, {1, 1}, {10, 0}, {10, 3}, {9, 2}, {5, 9}, {4, 8}, {6, 8}}
	type road struct {
		from, to int
		used     mip.Var
	}
	m := mip.NewModel()
	var roads []road
	ends := make([]mip.Expr, len(towns))
	for a, p := range towns {
		for b, q := range towns[:a] {
			used := m.Binary(fmt.Sprintf("road(%d,%d)", a, b))
			m.SetCost(used, math.Hypot(p[0]-q[0], p[1]-q[1]))
			roads = append(roads, road{a, b, used})
			ends[a].Add(used)
			ends[b].Add(used)
		}
	}
	for _, e := range ends {
		m.Add("", e.EqualTo(2))
	}

	forbidSubtour := func(s mip.Solution) []mip.Constraint {
		reached := map[int]bool{0: true}
		for range towns {
			for _, r := range roads {
				if s.Value(r.used) > 0.5 && (reached[r.from] || reached[r.to]) {
					reached[r.from], reached[r.to] = true, true
				}
			}
		}
		if len(reached) == len(towns) {
			return nil
		}
		var leaving mip.Expr
		for _, r := range roads {
			if reached[r.from] != reached[r.to] {
				leaving.Add(r.used)
			}
		}
		return []mip.Constraint{leaving.AtLeast(2)}
	}
	result, err := m.Solve(context.Background(), mip.Options{Lazy: forbidSubtour})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v %.2f\n", result.Status, result.Objective)
	// Output:
	// optimal 32.75
}

func ExampleModel_InfeasibleSubset() {
	m := mip.NewModel()
	light, heavy := m.Continuous("light", 0, 40), m.Continuous("heavy", 0, 90)
	m.Add("order", mip.Sum(light, heavy).AtLeast(100))
	m.Add("sulphur", mip.Sum(heavy, light.Times(-1)).AtMost(0))
	m.Add("budget", mip.Sum(light.Times(8), heavy.Times(6)).AtMost(900))

	subset, err := m.InfeasibleSubset(context.Background(), mip.SubsetOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("rows", subset.Rows, "and the upper bound of", subset.Upper)
	// Output:
	// rows [order sulphur] and the upper bound of [light]
}
