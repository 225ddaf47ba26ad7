package refinery

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/cetane-solver/cetane/mip"
	"github.com/cetane-solver/cetane/protog"
)

// genesOf reads the chromosome out of a schedule.
func genesOf(p *Plant, s *Schedule) (c protog.Chromosome) {
	f := p.lower()
	for _, stream := range f.Streams {
		for _, r := range s.Receipts {
			if r.Stream == stream.Name && stream.Runs[r.Period] {
				c = append(c, slices.IndexFunc(stream.Tanks, func(k int) bool { return f.Tanks[k].Name == r.Tank }))
			}
		}
	}
	return c
}

func TestProtoGFitnessNeverPassesAKnownSchedule(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := mediumShape
		s.periods, s.products = 30, 2
		w := witnesses(s).Draw(t, "witness")
		problem, err := ProtoGProblem(w.plant, Tight)
		if err != nil || len(problem.Groups) == 0 {
			t.Skip(err)
		}
		problem.Draw = nil
		problem.Complete = func(context.Context, protog.Chromosome, mip.Options) (*mip.Result, error) {
			return new(mip.Result), nil
		}
		genes, known, fitness := genesOf(w.plant, w.schedule), validCost(t, w.plant, w.schedule), math.Inf(1)
		_, err = protog.Solve(context.Background(), problem, protog.Options{
			Population: 1, Iterations: 1, Start: []protog.Chromosome{genes},
			OnChromosome: func(found protog.Discovery) {
				if slices.Equal(found.Chromosome, genes) {
					fitness = found.Fitness
				}
			},
		})
		if err != nil || fitness > known*(1+1e-7)+1e-9 {
			t.Fatalf("the fitness is %v, and the known cost %v: %v", fitness, known, err)
		}
	})
}

func TestProtoGAgreesWithEnumerationOnTinyPlants(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		s := tinyShape
		s.streams = 1
		p := witnesses(s).Draw(t, "witness").plant
		if rapid.Bool().Draw(t, "tighten") {
			p = tightened(t, p)
		}
		r, err := newRun(p, Options{Method: ProtoG, Gap: exactGap, Threads: 1})
		if err == nil {
			err = r.search(context.Background())
		}
		if err != nil {
			t.Fatal(err)
		}
		best, cost := r.board.Best()
		if want := enumerateAll(p); !cmp.Equal(cost, want, sameCost) || best == nil && !r.board.Closed() {
			t.Fatalf("ProtoG gives %v with the bound %v, and enumeration %v", cost, r.board.Bound(), want)
		}
	})
}
