package protog

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestRankHasItsTwoEnds(t *testing.T) {
	for m := 1; m <= maxPopulation; m++ {
		if got := rank(m, 0); got != m-1 {
			t.Fatalf("r = 0 gives place %d of %d, want the worst", got, m)
		}
		if got := rank(m, math.Nextafter(1, 0)); got != 0 {
			t.Fatalf("r just below 1 gives place %d of %d, want the best", got, m)
		}
	}
}

func TestRankFrequenciesFallEvenly(t *testing.T) {
	const perShare = 50
	for _, m := range []int{1, 2, 3, 20, 40} {
		// The best has m shares and the worst one, so an even grid of r hits each a known number of times.
		draws, counts := perShare*m*(m+1)/2, make([]int, m)
		for k := range draws {
			counts[rank(m, (float64(k)+0.5)/float64(draws))]++
		}
		for place, count := range counts {
			if want := perShare * (m - place); count != want {
				t.Errorf("place %d of %d was drawn %d times, want %d", place, m, count, want)
			}
		}
	}
}

func TestSubpopulationIsDistinct(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ m, q, want int }{{20, 6, 6}, {5, 5, 5}, {3, 6, 3}, {1, 1, 1}, {2000, 2000, 2000}} {
		places := drawRanks(nil, c.m, c.q, random)
		if distinct := slices.Compact(slices.Sorted(slices.Values(places))); len(places) != c.want || len(distinct) != c.want {
			t.Errorf("%d of %d gave %v", c.q, c.m, places)
		}
	}
}
