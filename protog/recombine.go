package protog

import (
	"math/bits"
	"math/rand/v2"
	"slices"
)

// run is neighbouring genes of one allele.
type run struct{ allele, length int }

func appendRuns(runs []run, genes []int) []run {
	for k, allele := range genes {
		if k == 0 || allele != genes[k-1] {
			runs = append(runs, run{allele: allele})
		}
		runs[len(runs)-1].length++
	}
	return runs
}

// appendGenes spells runs out as exactly that many genes: the last run gives or takes the difference.
func appendGenes(genes []int, runs []run, count int) []int {
	for k, r := range runs {
		if k == len(runs)-1 {
			r.length = count
		}
		for range min(r.length, count) {
			genes, count = append(genes, r.allele), count-1
		}
	}
	return genes
}

// geometric returns 0 with chance 1/2, 1 with chance 1/4, and so on.
func geometric(random *rand.Rand) int { return bits.TrailingZeros64(random.Uint64()) }

// recombine makes one random change to a list of runs, and sometimes more, since a run that is
// moved or renamed often needs another length too. The alleles are those that it may bring in.
func recombine(runs []run, alleles []int, random *rand.Rand) []run {
	for {
		other := alleles[random.IntN(len(alleles))]
		switch change := random.IntN(8); {
		case change < 2:
			exchange(runs, runs[0].allele, other)
		case change < 3 || len(runs) == 1:
			runs = insert(runs, other, random)
		case change < 4:
			runs = excise(runs, random)
		case change < 5:
			transpose(runs, random)
		default:
			slide(runs, random)
		}
		if random.IntN(3) > 0 {
			return runs
		}
	}
}

// exchange swaps two alleles wherever they occur.
func exchange(runs []run, a, b int) {
	for k := range runs {
		switch runs[k].allele {
		case a:
			runs[k].allele = b
		case b:
			runs[k].allele = a
		}
	}
}

// insert puts a new run before or after the first one, which gives up all of its room or none.
func insert(runs []run, allele int, random *rand.Rand) []run {
	fresh := run{allele, 1 + random.IntN(max(1, runs[0].length))}
	if len(runs) == 1 || random.IntN(2) == 0 {
		runs[0].length = max(0, runs[0].length-fresh.length)
	}
	return slices.Insert(runs, random.IntN(2), fresh)
}

// excise cuts a run out, and shares its room among the first and last of the others.
func excise(runs []run, random *rand.Rand) []run {
	k := random.IntN(len(runs))
	room := runs[k].length
	runs = slices.Delete(runs, k, k+1)
	runs[0].length += [...]int{0, room, random.IntN(room + 1)}[random.IntN(3)]
	return runs
}

// transpose swaps the first run with another.
func transpose(runs []run, random *rand.Rand) {
	k := 1 + random.IntN(len(runs)-1)
	runs[0], runs[k] = runs[k], runs[0]
}

// slide makes a run longer or shorter, which moves all after it.
func slide(runs []run, random *rand.Rand) {
	step := 1 + geometric(random)
	if random.IntN(4) == 0 {
		step *= 3
	}
	if random.IntN(2) == 0 {
		step = -step
	}
	r := &runs[geometric(random)%(len(runs)-1)]
	r.length = max(0, r.length+step)
}
