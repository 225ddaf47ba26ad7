package lu

import (
	"math"
	"math/bits"

	"github.com/cetane-solver/cetane/internal/sparse"
)

// marks has a bit for each label that may be nonzero, and a flag for each block of 512 labels
// that has any. Since the factors are triangular in label order, following the bits visits the
// nonzeros in a valid order, with none of the graph search that hypersparse solves usually need.
type marks struct {
	words  []uint64
	blocks []bool
}

const (
	wordShift  = 6
	blockShift = 9
	blockWords = 1 << (blockShift - wordShift)
)

func (m *marks) reset(labels int) {
	m.blocks = sparse.Zeroed(m.blocks, labels>>blockShift+1)
	m.words = sparse.Zeroed(m.words, len(m.blocks)*blockWords)
}

func (m *marks) set(label int32) {
	m.words[label>>wordShift] |= 1 << (label & 63)
	m.blocks[label>>blockShift] = true
}

func (m *marks) scatter(x []float64, entries []entry, v float64) {
	words, blocks := m.words, m.blocks
	for _, e := range entries {
		x[e.at] -= v * e.value
		words[e.at>>wordShift] |= 1 << (e.at & 63)
		blocks[e.at>>blockShift] = true
	}
}

func (m *marks) ascend(x []float64, t *triangle, from, to int) int {
	done := 0
	for w := from >> wordShift; w<<wordShift < to; w++ {
		if !m.blocks[w/blockWords] {
			w |= blockWords - 1
			continue
		}
		ahead := ^uint64(0) << max(from-w<<wordShift, 0)
		for m.words[w]&ahead != 0 {
			bit := bits.TrailingZeros64(m.words[w] & ahead)
			ahead = ^uint64(1) << (bit & 63)
			k := w<<wordShift + bit
			if k >= to {
				break
			}
			s := &t.spans[k]
			v := x[k] * s.scale
			if math.Abs(v) <= dropTolerance {
				x[k] = 0
				continue
			}
			x[k] = v
			m.scatter(x, t.entries[s.from:s.to], v)
			done += lineWork + 2*int(s.to-s.from)
		}
	}
	return done
}

// descend also clears the marks.
func (m *marks) descend(x []float64, t *triangle, from, to int, out *sparse.Vector, index []int32) int {
	done := 0
	for b := len(m.blocks) - 1; b >= 0; b-- {
		if !m.blocks[b] {
			continue
		}
		for w := (b+1)*blockWords - 1; w >= b*blockWords; w-- {
			for m.words[w] != 0 {
				bit := bits.Len64(m.words[w]) - 1
				m.words[w] &^= 1 << (bit & 63)
				k := w<<wordShift + bit
				v := x[k]
				x[k] = 0
				if from <= k && k < to {
					s := &t.spans[k]
					if v *= s.scale; math.Abs(v) > dropTolerance {
						m.scatter(x, t.entries[s.from:s.to], v)
						done += 2 * int(s.to-s.from)
					}
				}
				if math.Abs(v) > dropTolerance && index[k] != unlabelled {
					out.Value[index[k]] = v
					out.Index = append(out.Index, index[k])
				}
				done += lineWork
			}
		}
		m.blocks[b] = false
	}
	return done
}

func (m *marks) collect(x []float64, into []entry) []entry {
	for b, used := range m.blocks {
		if !used {
			continue
		}
		for w := b * blockWords; w < (b+1)*blockWords; w++ {
			for word := m.words[w]; word != 0; word &= word - 1 {
				k := w<<wordShift + bits.TrailingZeros64(word)
				if math.Abs(x[k]) > dropTolerance {
					into = append(into, entry{int32(k), x[k]})
				}
			}
		}
	}
	return into
}
