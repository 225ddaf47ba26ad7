package auto

import (
	"context"
	"math"
	"slices"

	"github.com/cetane-solver/cetane/internal/work"
	"github.com/cetane-solver/cetane/refinery/internal/anneal"
	"github.com/cetane-solver/cetane/refinery/internal/farm"
)

// builder looks for a first plan, with one independent attempt for each thread.
type builder struct {
	*session
	idle    []*anneal.Builder
	started int
	size    int64
}

func newBuilder(s *session) *builder {
	whole := anneal.Task{Group: anneal.Everything, Periods: farm.Span{First: 1, Last: s.farm.Periods}}
	return &builder{session: s, size: int64(s.problem.Decisions(whole)) * 100 * anneal.MoveWork}
}

func (b *builder) share() float64 {
	if b.planned() || len(b.idle) == 0 && b.started >= max(1, b.Threads) {
		return 0
	}
	return 1
}

func (b *builder) next() *job {
	var attempt *anneal.Builder
	if len(b.idle) > 0 {
		attempt, b.idle = b.idle[0], b.idle[1:]
	} else {
		b.started++
	}
	var plan *farm.Plan
	stream := uint64(b.started)
	return &job{
		size: b.size,
		run: func(_ context.Context, meter *work.Meter) {
			if attempt == nil {
				attempt = b.problem.NewBuilder(b.Start, b.Seed, stream)
			}
			for plan == nil && meter.Used() < b.size && !meter.Expired() {
				plan = attempt.Step(meter)
			}
		},
		publish: func() {
			if attempt == nil || plan != nil && b.board.Offer(plan) {
				return
			}
			b.idle = append(b.idle, attempt)
			if g, t, found := attempt.Trouble(); found {
				b.troubles = append(b.troubles[max(0, len(b.troubles)-8):], Suspect{Group: g, Periods: farm.Span{First: t, Last: t}})
			} else {
				b.troubles = append(b.troubles[:0], Suspect{Group: anneal.Everything})
			}
		},
	}
}

// improver reheats one part of the best plan after another, for longer as time goes on.
type improver struct {
	*session
	idle    []*anneal.Search
	running []anneal.Task
	moves   float64 // made so far
	serial  uint64
}

var Knobs = map[string]float64{"effort": 6, "least": 300, "most": 30000, "whole": 0.05, "wmin": 2.5, "wmax": 8, "hmin": 0.4, "hmax": 1.5, "windows": 0.1, "dual": 0.35, "prove": 0.5, "model": 0.15}
var Log func(string, ...any)

func newImprover(s *session) *improver { return &improver{session: s} }

func (im *improver) share() float64 {
	if !im.planned() {
		return 0
	}
	return 1
}

func (im *improver) next() *job {
	task := im.draw()
	for tries := 0; tries < 8 && slices.ContainsFunc(im.running, func(other anneal.Task) bool { return im.meet(task, other) }); tries++ {
		task = im.draw()
	}
	var search *anneal.Search
	if n := len(im.idle) - 1; n >= 0 {
		search, im.idle = im.idle[n], im.idle[:n]
	} else {
		search = im.problem.NewSearch()
	}
	im.running, im.moves, im.serial = append(im.running, task), im.moves+float64(task.Moves), im.serial+1
	search.Seed(im.Seed, ^im.serial)
	base, cost := im.board.Best()
	var plan *farm.Plan
	return &job{
		size: int64(task.Moves) * anneal.MoveWork,
		run: func(_ context.Context, meter *work.Meter) {
			search.Load(base)
			plan = search.Anneal(task, cost, meter)
		},
		publish: func() {
			n := slices.Index(im.running, task)
			im.idle, im.running = append(im.idle, search), slices.Delete(im.running, n, n+1)
			if Log != nil {
				g := 0.0
				if plan != nil {
					g = cost - im.farm.Cost(plan)
				}
				Log("anneal %d %d %d %.2f %.4f\n", task.Group, task.Periods.Len(), task.Moves, task.Heat, g)
			}
			im.offer(base, plan)
		},
	}
}

// offer publishes a plan that was made from base, together with what has been gained since.
func (s *session) offer(base, plan *farm.Plan) {
	if plan == nil {
		return
	}
	if best, _ := s.board.Best(); best != base && best != nil {
		if s.merger == nil {
			s.merger = s.problem.NewSearch()
		}
		if merged := s.merger.Merge(base, best, plan); merged != nil {
			s.board.Offer(merged)
		}
	}
	s.board.Offer(plan)
}

// meet reports whether the results of two tasks are likely to contradict each other.
func (im *improver) meet(a, b anneal.Task) bool {
	margin := 2 * im.problem.Cycle()
	return (a.Group == b.Group || a.Group == anneal.Everything || b.Group == anneal.Everything) &&
		a.Periods.First <= b.Periods.Last+margin && b.Periods.First <= a.Periods.Last+margin
}

// draw chooses a group, a window of a few runs' length, and how hot and how long to anneal it.
func (im *improver) draw() anneal.Task {
	f, cycle := im.farm, float64(im.problem.Cycle())
	task := anneal.Task{Group: im.drawGroup(), Heat: im.logUniform(Knobs["hmin"], Knobs["hmax"])}
	length := int(cycle * im.logUniform(Knobs["wmin"], Knobs["wmax"]))
	if im.random.Float64() < Knobs["whole"] {
		task.Group = anneal.Everything
	}
	task.Periods = im.drawWindow(length)
	// Each decision has been worked on for about this many moves; a task adds a share of that.
	depth := im.moves / float64(im.problem.Decisions(anneal.Task{Group: anneal.Everything, Periods: farm.Span{First: 1, Last: f.Periods}}))
	task.Moves = im.problem.Decisions(task) * int(min(Knobs["least"]+depth/Knobs["effort"], Knobs["most"]))
	return task
}

// drawGroup chooses a group by its size, and seldom one that is proven best on its own.
func (s *session) drawGroup() int {
	groups := s.problem.Groups
	chosen, total := 0, 0.0
	for g, group := range groups {
		weight := float64(len(group.Orders) + 2*len(group.Streams))
		if s.provers != nil && s.provers[g].attained() {
			weight /= 20
		}
		if total += weight; len(group.Tanks) > 0 && s.random.Float64()*total < weight {
			chosen = g
		}
	}
	return chosen
}

// drawWindow covers the ends of the horizon about as often as its middle.
func (s *session) drawWindow(length int) farm.Span {
	length = min(length, s.farm.Periods)
	first := 1 - length/2 + s.random.IntN(s.farm.Periods)
	first = max(1, min(first, s.farm.Periods-length+1))
	return farm.Span{First: first, Last: first + length - 1}
}

func (s *session) logUniform(low, high float64) float64 {
	return low * math.Pow(high/low, s.random.Float64())
}
