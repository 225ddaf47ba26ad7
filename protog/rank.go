package protog

import (
	"math"
	"math/rand/v2"
	"slices"
)

// rank is the paper's equation (25), counted from 0: it maps r in [0, 1) to a place among m, so
// that the best is m times as likely as the worst, and the chances fall evenly between them.
func rank(m int, r float64) int {
	size := float64(m)
	above := int(math.Floor((-1+math.Sqrt(1+4*r*(size*size+size)))/2)) + 1
	// For r just below 1, rounding can carry the root up to m itself.
	return max(m-above, 0)
}

// mostRedraws ends the wait for a free place, which is long when nearly all are taken.
const mostRedraws = 100

// drawRanks appends to places q different ones among m, each drawn by rank.
func drawRanks(places []int, m, q int, random *rand.Rand) []int {
	taken := make([]bool, m)
	for range min(q, m) {
		place := rank(m, random.Float64())
		for redraws := 0; taken[place] && redraws < mostRedraws; redraws++ {
			place = rank(m, random.Float64())
		}
		if taken[place] {
			place = slices.Index(taken, false)
		}
		places, taken[place] = append(places, place), true
	}
	return places
}
