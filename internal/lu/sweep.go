package lu

import (
	"math"

	"github.com/cetane-solver/cetane/internal/sparse"
)

// These sweeps look at every label, which is fastest when a good share of them is nonzero. Each
// returns the work it did.

// lineWork is the work of starting on a row or column, beside that of its entries.
const lineWork = 6

func scatter(x []float64, entries []entry, v float64) {
	for _, e := range entries {
		x[e.at] -= v * e.value
	}
}

func ascend(x []float64, t *triangle, from, to int) int {
	done, entries := to-from, t.entries
	spans, part := t.spans[from:to], x[from:to]
	for k := range part {
		if part[k] == 0 {
			continue
		}
		s := &spans[k]
		v := part[k] * s.scale
		if math.Abs(v) <= dropTolerance {
			part[k] = 0
			continue
		}
		part[k] = v
		scatter(x, entries[s.from:s.to], v)
		done += lineWork + int(s.to-s.from)
	}
	return done
}

func descend(x []float64, t *triangle, from, to int, out *sparse.Vector, index []int32) int {
	done, entries := 0, t.entries
	spans, part := t.spans[from:to], x[from:to]
	for k := len(part) - 1; k >= 0; k-- {
		if part[k] == 0 {
			continue
		}
		s := &spans[k]
		v := part[k] * s.scale
		part[k] = v
		if math.Abs(v) > dropTolerance {
			scatter(x, entries[s.from:s.to], v)
			done += lineWork + int(s.to-s.from)
		}
	}
	drain(part, index[from:], out)
	return done
}

// drain moves the nonzeros of x to out, without a branch that depends on them.
func drain(x []float64, index []int32, out *sparse.Vector) {
	n := len(out.Index)
	list, value := out.Index[:cap(out.Index)], out.Value
	index = index[:len(x)]
	for k, v := range x {
		list[n] = int32(k)
		n += sparse.One(math.Abs(v) > dropTolerance)
	}
	found := list[len(out.Index):n]
	for i, k := range found {
		at := index[k]
		found[i], value[at] = at, x[k]
	}
	clear(x)
	out.Index = list[:n]
}

func collect(x []float64, into []entry) []entry {
	into = sparse.Resize(into, len(x)+1)
	n := 0
	for k, v := range x {
		into[n] = entry{int32(k), v}
		n += sparse.One(math.Abs(v) > dropTolerance)
	}
	return into[:n]
}
