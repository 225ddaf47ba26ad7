package anneal

import (
	"math"
	"slices"

	"github.com/cetane-solver/cetane/internal/work"
	"github.com/cetane-solver/cetane/refinery/internal/farm"
	"github.com/cetane-solver/cetane/refinery/internal/flow"
)

// Builder looks for a first valid plan. It cools the whole farm once, and then reheats the periods
// around one breach after another, with more patience each time that it fails to mend one.
type Builder struct {
	search   *Search
	kept     *farm.Plan // the state with the least breach
	breach   float64
	failures int // since the breach last fell
}

const (
	// openingEffort and mendingEffort are moves for each decision in a task.
	openingEffort = 300
	mendingEffort = 400
	// mostPatience caps the factor by which failures lengthen a task.
	mostPatience = 30
)

// NewBuilder starts from a plan that may be nil, incomplete or invalid.
func (p *Problem) NewBuilder(from *farm.Plan, seed, stream uint64) *Builder {
	b := &Builder{search: p.NewSearch()}
	b.search.Seed(seed, stream)
	if from == nil {
		from = p.NewPlan()
	}
	b.search.Load(from)
	return b
}

// Step makes one more attempt, and returns a valid plan or nil.
func (b *Builder) Step(meter *work.Meter) *farm.Plan {
	s := b.search
	task := Task{Group: Everything, Periods: farm.Span{First: 1, Last: s.Periods}, Heat: 1, Hasty: b.kept != nil || s.valid()}
	task.Moves, task.Lavish = openingEffort * s.Decisions(task), s.tune.Open
	if g, t, found := s.someBreach(); found && b.kept != nil {
task.Lavish = s.tune.Lavish
		patience := min(int(s.tune.Patience), 1+b.failures/2)
		reach := s.cycle + s.below(s.cycle*min(1+patience, 6))
		task.Group, task.Periods = g, farm.Span{First: max(1, t-reach*3/2), Last: min(s.Periods, t+reach/2)}
		task.Moves, task.Heat = patience*mendingEffort*s.Decisions(task), 0.5+1.5*s.share()
	}
	if b.failures > 4 && s.share() < s.tune.Sweep {
		// Mend the present whatever that does to the future, and then the future.
		careless := task
		careless.Careless = true
		if p := s.Anneal(careless, math.Inf(1), meter); p != nil {
			return p
		}
		if s.soundUpTo(task.Group, task.Periods) {
			task.Periods = farm.Span{First: task.Periods.Last, Last: min(s.Periods, task.Periods.Last+5*s.cycle)}
			task.Moves = mendingEffort * s.Decisions(task)
			b.kept, b.failures = nil, 0
		} else {
			task.Moves = 0
		}
	}
	if p := s.Anneal(task, math.Inf(1), meter); p != nil {
		return p
	}
	breach := s.plainPenalty()
if Trace != nil { Trace(task, breach, s.Describe()) }
	if b.failures++; breach < 0.99*b.breach {
		b.failures /= 2
	}
	if b.kept == nil || breach <= b.breach || breach < 2*b.breach && s.below(4) == 0 {
		s.best.copyFrom(s)
		b.kept, b.breach = s.best.plan(s.Farm), breach
	} else {
		s.Load(b.kept)
	}
	return nil
}

// Trouble returns a group and a period in which the state breaks a rule, if it does.
func (b *Builder) Trouble() (group, period int, found bool) { return b.search.someBreach() }

// Decisions returns about how many runs and orders a task can move.
func (p *Problem) Decisions(task Task) int {
	count := 1
	for g, group := range p.Groups {
		if task.Group != Everything && task.Group != g {
			continue
		}
		count += len(group.Streams) * (1 + task.Periods.Len()/p.cycle)
		for _, i := range group.Orders {
			if o := &p.Orders[i]; o.First <= task.Periods.Last && task.Periods.First <= o.Last {
				count++
			}
		}
	}
	return count
}

// Cycle returns the periods that a typical run lasts.
func (p *Problem) Cycle() int { return p.cycle }

// Step returns the cost of a typical decision.
func (p *Problem) Step() float64 { return p.step }

// plainPenalty measures the state's breaches with equal weights.
func (s *Search) plainPenalty() float64 {
	for _, weights := range s.weights {
		for b := range weights {
			weights[b].price = 1
		}
	}
	s.repriceAll()
	return s.penalty
}

// soundUpTo reports whether a group's tanks break no rule in the periods or shortly before.
func (s *Search) soundUpTo(group int, periods farm.Span) bool {
	if group == Everything {
		return false
	}
	s.reweigh(0, 0)
	weights := s.weights[group][max(0, periods.First-2*s.cycle)>>s.bucket : periods.Last>>s.bucket+1]
	return !slices.ContainsFunc(weights, func(w weight) bool { return w.breached })
}

// someBreach draws one of the state's breaches. For one on a line the group is Everything.
func (s *Search) someBreach() (group, period int, found bool) {
	seen := 0
	draw := func(g, t int) {
		if seen++; s.below(seen) == 0 {
			group, period = g, max(1, t)
		}
	}
	for k := range s.state {
		if b, events := s.state[k].worst, s.state[k].events; b.kind != sound && b.event >= 0 {
			draw(s.tanks[k].group, int(events[b.event].last))
		} else if b.kind != sound {
			draw(s.tanks[k].group, s.Periods)
		}
	}
	s.eachSharedPeriod(func(t, _ int) { draw(Everything, t) })
	return group, period, seen > 0
}

// Construct returns a valid plan, or nil if it finds none within about the given work or before
// the meter expires. Streams that are pinned, as by [farm.Farm.Receiving], leave it only the orders to place.
func Construct(f *farm.Farm, seed uint64, budget int64, meter *work.Meter) *farm.Plan {
	p := NewProblem(f)
	if p == nil {
		return nil
	}
	b := p.NewBuilder(nil, seed, 0)
	for began := meter.Used(); meter.Used()-began < budget && !meter.Expired(); {
		if plan := b.Step(meter); plan != nil {
			return plan
		}
	}
	return nil
}

// Merge returns plan a with the changes that b made to base, if together they are valid.
func (s *Search) Merge(base, a, b *farm.Plan) *farm.Plan {
	merged := a.Clone()
	for i, into := range b.Into {
		for t, k := range into {
			if k != base.Into[i][t] {
				merged.Into[i][t] = k
			}
		}
	}
	for i, batch := range b.Batches {
		if was := base.Batches[i]; batch.First != was.First || !slices.Equal(batch.From, was.From) {
			merged.Batches[i] = batch
		}
	}
	if !flow.Settle(s.Farm, merged) {
		return nil
	}
	if s.Load(merged); !s.valid() {
		return nil
	}
	return merged
}

var Trace func(...any)
func (s *Search) Describe() (out []any) {
	for k := range s.state { if b := s.state[k].worst; b.kind != sound && b.event >= 0 { e := s.state[k].events[b.event]; out = append(out, []any{k, b.kind, e.first, e.owner, float32(b.amount)}) } }
	s.eachSharedPeriod(func(t, _ int) { out = append(out, t) })
	return
}
