package search

import (
	"container/heap"
	"math"

	"github.com/cetane-solver/cetane/mip/internal/domain"
)

// node is a part of the search space: its parent's, narrowed by its decisions. It is plain data
// that any worker can take up. Once it has children, it no longer changes.
type node struct {
	parent    *node
	decisions []domain.Change
	deduced   []domain.Change // found while it was solved, and not by propagation
	basis     *savedBasis     // its parent's; nil once it is taken up
	depth     int32
	orbital   bool // its decisions zero a whole orbit

	bound    float64 // no solution in it is better
	estimate float64 // a guess at its best solution

	// What the pseudocosts learn from its first relaxation.
	parentObjective float64
	distance        float64 // by which the first decision moves its column; zero to learn nothing

	places [2]int32 // in the queue's two heaps
}

// bytes estimates the memory that an open node holds, with its share of its ancestors.
func (n *node) bytes() int64 {
	const nodeBytes, changeBytes = 160, 16
	size := 2*nodeBytes + changeBytes*len(n.decisions)
	if n.parent != nil {
		size += changeBytes * len(n.parent.deduced)
	}
	if n.basis != nil {
		size += len(n.basis.places) + 8*len(n.basis.tight)
	}
	return int64(size)
}

// share returns the part of the whole tree that n stands for.
func (n *node) share() float64 { return math.Ldexp(1, -int(n.depth)) }

// order is a way to rank open nodes.
type order int

const (
	byBound order = iota
	byEstimate
)

func (o order) before(a, b *node) bool {
	switch {
	case o == byBound && a.bound != b.bound:
		return a.bound < b.bound
	case a.estimate != b.estimate:
		return a.estimate < b.estimate
	}
	return a.depth > b.depth
}

// nodeHeap implements heap.Interface.
type nodeHeap struct {
	order order
	nodes []*node
}

func (h *nodeHeap) Len() int           { return len(h.nodes) }
func (h *nodeHeap) Less(i, k int) bool { return h.order.before(h.nodes[i], h.nodes[k]) }

func (h *nodeHeap) Swap(i, k int) {
	h.nodes[i], h.nodes[k] = h.nodes[k], h.nodes[i]
	h.nodes[i].places[h.order], h.nodes[k].places[h.order] = int32(i), int32(k)
}

func (h *nodeHeap) Push(x any) {
	n := x.(*node)
	n.places[h.order] = int32(len(h.nodes))
	h.nodes = append(h.nodes, n)
}

func (h *nodeHeap) Pop() any {
	last := len(h.nodes) - 1
	n := h.nodes[last]
	h.nodes[last], h.nodes = nil, h.nodes[:last]
	return n
}

// queue holds open nodes in both orders.
type queue struct {
	heaps [2]nodeHeap
	bytes int64
}

func newQueue() queue { return queue{heaps: [2]nodeHeap{{order: byBound}, {order: byEstimate}}} }

func (q *queue) len() int { return q.heaps[byBound].Len() }

func (q *queue) push(n *node) {
	heap.Push(&q.heaps[byBound], n)
	heap.Push(&q.heaps[byEstimate], n)
	q.bytes += n.bytes()
}

// pop takes the first node in the given order.
func (q *queue) pop(o order) *node {
	n := q.heaps[o].nodes[0]
	heap.Remove(&q.heaps[byBound], int(n.places[byBound]))
	heap.Remove(&q.heaps[byEstimate], int(n.places[byEstimate]))
	q.bytes -= n.bytes()
	return n
}

// bound returns the least bound of the nodes, or +Inf.
func (q *queue) bound() float64 {
	if q.len() == 0 {
		return math.Inf(1)
	}
	return q.heaps[byBound].nodes[0].bound
}
