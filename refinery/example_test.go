package refinery_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cetane-solver/cetane/refinery"
)

// A synthetic plant, stated in code: one unit fills two tanks, and a pipeline takes one order.
func ExampleSolve() {
	plant := &refinery.Plant{
		Horizon: refinery.Horizon{Periods: 4},
		Tanks: []refinery.Tank{
			{Name: "A", Max: 100, Initial: 80, StorageCost: 0.01, SwitchCost: 5},
			{Name: "B", Max: 100, Initial: 10, StorageCost: 0.02, SwitchCost: 5},
		},
		Streams: []refinery.Stream{{Name: "diesel", MinRate: 10, MaxRate: 10}},
		Clients: []refinery.Client{{Name: "pipeline", MinRate: 20, MaxRate: 30, PumpCost: 0.1}},
		Orders:  []refinery.Order{{Name: "first", Client: "pipeline", Volume: 60}},
	}
	schedule, err := refinery.Solve(context.Background(), plant, refinery.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s, cost %.2f\n", schedule.Status, schedule.Objective)
	for _, d := range schedule.Deliveries {
		fmt.Printf("period %d: tank %s sends %.0f\n", d.Period, d.Tank, d.Volume)
	}
	// Output:
	// optimal, cost 9.90
	// period 1: tank A sends 30
	// period 2: tank A sends 30
}
