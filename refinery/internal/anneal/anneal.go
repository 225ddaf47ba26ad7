package anneal

import (
	"math"
	"slices"

	"github.com/cetane-solver/cetane/internal/work"
	"github.com/cetane-solver/cetane/refinery/internal/farm"
	"github.com/cetane-solver/cetane/refinery/internal/flow"
)

type tuning struct {
Lavish, Open, Cap, Out, Sweep, Patience float64
	clash, least                                          float64
	Hot, Cold, Floor, Rise, Valid0, Valid1, Chain, Repair float64
	Mix                                                   [11]int
}

var Tune = tuning{Lavish: 1, Open: 1, Cap: 5, Out: 5, Sweep: 0.5, Patience: 30, clash: 1, least: 0.2, Hot: 0.8, Cold: 0.1, Floor: 0.7, Rise: 0.03, Valid0: 0.65, Valid1: 0.9, Chain: 0.7, Repair: 0.1, Mix: [11]int{12, 12, 12, 2, 4, 8, 2, 16, 8, 2, 3}}

func (t *tuning) Set(k string, v float64) {
	switch k {
case "lav":
t.Lavish = v
case "open":
t.Open = v
	case "cap":
t.Cap = v
case "out":
t.Out = v
case "sweep":
t.Sweep = v
case "pat":
t.Patience = v
	case "clash":
		t.clash = v
	case "least":
		t.least = v
	case "hot":
		t.Hot = v
	case "cold":
		t.Cold = v
	case "floor":
		t.Floor = v
	case "rise":
		t.Rise = v
	case "v0":
		t.Valid0 = v
	case "v1":
		t.Valid1 = v
	case "chain":
		t.Chain = v
	case "repair":
		t.Repair = v
	}
}

var Tried, Taken, Big [16]int

// Task is one cooling of a part of the state.
type Task struct {
	Group   int // or Everything
	Periods farm.Span
	Moves   int
	Hasty   bool    // stop at the first valid plan
	Lavish float64 // the share of the costs that is ignored
	Careless bool // breaches after the periods cost little
	Heat    float64 // the opening temperature, as a share of the usual
}

// Everything is the Group of a task on the whole farm.
const Everything = -1

// scope is what a task picks its moves from.
type scope struct {
	Task
	farm.Group
	groups     []int
	bystanders []int // orders of other groups that share a line with these
}

// weight is the price of a breach in one group and bucket of time.
type weight struct {
	price    float64
	breached bool
}

const (
	// MoveWork is the work of one move, in the units of a work.Meter.
	MoveWork = 400
	// stage is the number of moves between changes of temperature and weights.
	stage = 200
	// longestChain is the most repairs that follow a move before it is judged.
	longestChain = 3
)

// Anneal cools the state. It returns the cheapest valid plan that it passed, with its best
// volumes, if that looked cheaper than limit; otherwise nil.
func (s *Search) Anneal(task Task, limit float64, meter *work.Meter) *farm.Plan {
	s.focus(task)
	hot, cold := s.tune.Hot*s.step*task.Heat, s.tune.Cold*s.step
	cold = min(cold, hot)
	s.resetWeights(2 * hot)
	s.bestCost, s.hasBest = limit, false
	stages := max(1, task.Moves/stage)
	s.note()
	for n := 0; n < stages && !meter.Expired() && !(task.Hasty && s.hasBest); n++ {
		progress := float64(n) / float64(stages)
		temperature := hot * math.Pow(cold/hot, progress/0.9)
		if progress > 0.9 {
			temperature = cold * math.Pow(s.grain/10/cold, (progress-0.9)/0.1)
		}
		if n == stages/2 && !s.hasBest {
			// The flow may still improve the volumes of a state that looks a little worse.
			s.bestCost += s.step / 10
		}
		for range stage {
			s.try(temperature)
		}
		s.reweigh(s.tune.Valid0+(s.tune.Valid1-s.tune.Valid0)*progress+max(0, progress-0.9)*4, min(0.3, s.tune.Rise*max(1, 1000/float64(stages))))
		meter.Add(stage * MoveWork)
	}
	if !s.hasBest {
		return nil
	}
	if p := s.best.plan(s.Farm); flow.Settle(s.Farm, p) {
		return p
	}
	return nil
}

// try makes one move, with the repairs it calls for, and keeps it by the Metropolis rule.
func (s *Search) try(temperature float64) {
	kind, ok := s.move()
	if !ok {
		s.undo()
		return
	}
	if kind == 13 {
		temperature = min(temperature, s.grain)
	}
	allowed := -temperature * math.Log(1-s.share())
	rise := s.price()
	n := 0
	for ; rise > allowed && n < longestChain && s.share() < s.tune.Chain; n++ {
		k := s.mostHarmed()
		if k == farm.None || !s.repair(k) {
			break
		}
		rise = s.price()
	}
	Tried[kind]++
	if rise > allowed {
		s.undo()
		return
	}
	if math.Abs(rise) > 1e-9 {
		Taken[kind]++
		if n > 0 {
			Big[kind]++
		}
	}
	s.commit()
	s.note()
}

// note remembers the state if it is the best valid one.
func (s *Search) note() {
	if s.valid() && s.cost < s.bestCost-levelNoise*s.step {
		s.bestCost, s.hasBest = s.cost, true
		s.best.copyFrom(s)
	}
}

func (s *Search) move() (int, bool) {
	sc := &s.scope
	if s.breachedTanks > 0 && s.share() < s.tune.Repair {
		if k := s.pick(sc.Tanks); s.state[k].worst.kind != sound {
			return 12, s.repair(k)
		}
	}
	if len(sc.bystanders) > 0 && s.below(30) == 0 {
		return 13, s.shiftOrder(s.pick(sc.bystanders))
	}
	choice, kind := s.below(86), 0
	for ; kind < 11 && choice >= s.tune.Mix[kind]; kind++ {
		choice -= s.tune.Mix[kind]
	}
	t := s.between(sc.Periods.First, sc.Periods.Last)
	if kind < 7 {
		if len(sc.Orders) == 0 {
			return kind, false
		}
		i := s.pick(sc.Orders)
		ok := orderMoves[kind](s, i)
		if ok && s.sharedPeriods > s.before.sharedPeriods && s.coin() {
			s.clearLine(i)
		}
		return kind, ok
	}
	if kind == 11 {
		return kind, s.exchangeTanks(s.pick(sc.Tanks), t)
	}
	return kind, len(sc.Streams) > 0 && runMoves[kind-7](s, s.pick(sc.Streams), t)
}

var orderMoves = [...]func(*Search, int) bool{(*Search).shiftOrder, (*Search).redrawOrder, (*Search).repaintOrder, (*Search).reorderSources, (*Search).moveVolume, (*Search).tradeSources, (*Search).swapOnLine}
var runMoves = [...]func(*Search, int, int) bool{(*Search).shiftSwitches, (*Search).repaintRun, (*Search).dropRun, (*Search).reorderRuns}

// focus lists what the task may move.
func (s *Search) focus(task Task) {
	sc := scope{Task: task}
	for g, group := range s.Groups {
		if task.Group != Everything && task.Group != g {
			continue
		}
		sc.groups = append(sc.groups, g)
		sc.Tanks, sc.Streams = append(sc.Tanks, group.Tanks...), append(sc.Streams, group.Streams...)
		for _, i := range group.Orders {
			if o := &s.Orders[i]; o.First <= task.Periods.Last && task.Periods.First <= o.Last {
				sc.Orders = append(sc.Orders, i)
			}
		}
	}
	for _, i := range sc.Orders {
		for _, j := range s.orders[i].rivals {
			if task.Group != Everything && s.orders[j].group != task.Group {
				sc.bystanders = append(sc.bystanders, j)
			}
		}
	}
	slices.Sort(sc.bystanders)
	sc.bystanders = slices.Compact(sc.bystanders)
	s.scope = sc
}

// resetWeights makes breaches cheap within the scope, and dear outside it.
func (s *Search) resetWeights(price float64) {
	first, last := s.scope.Periods.First>>s.bucket, s.scope.Periods.Last>>s.bucket
	for g, weights := range s.weights {
		for b := range weights {
			weights[b].price = s.tune.Out * s.step
			if (g == len(s.Groups) || slices.Contains(s.scope.groups, g)) && first <= b && b <= last {
				weights[b].price = max(price, s.tune.Floor*s.step)
			} else if s.scope.Careless && b > last {
				weights[b].price = s.step / 20
			}
		}
	}
	s.repriceAll()
}

// reweigh raises the weights where there is a breach and lowers the others, so that each bucket
// is free of breaches for about the given share of the time.
func (s *Search) reweigh(validShare, pace float64) {
	for _, weights := range s.weights {
		for b := range weights {
			weights[b].breached = false
		}
	}
	for k := range s.state {
		if s.state[k].worst.kind != sound {
			s.replay(k, s.state[k].events)
		}
	}
	lines := s.weights[len(s.Groups)]
	s.eachSharedPeriod(func(t, _ int) { lines[t>>s.bucket].breached = true })
	first, last := s.scope.Periods.First>>s.bucket, s.scope.Periods.Last>>s.bucket
	for g, weights := range s.weights {
		for b := range weights {
			if s.scope.Careless && b > last {
break
}
			if w := &weights[b]; w.breached {
				w.price = min(w.price*(1+pace*validShare), s.tune.Cap*s.step)
			} else if (g == len(s.Groups) || s.scope.Task.Group == Everything || s.scope.Task.Group == g) && first-1 <= b && b <= last+1 {
				w.price = max(w.price*(1-pace*(1-validShare)), s.tune.Floor*s.step)
			}
		}
	}
	s.repriceAll()
}

func (s *Search) eachSharedPeriod(visit func(t, extra int)) {
	if s.sharedPeriods == 0 {
		return
	}
	for _, busy := range s.busy {
		for t, orders := range busy {
			if orders > 1 {
				visit(t, int(orders-1))
			}
		}
	}
}

// repriceAll follows a change of weights.
func (s *Search) repriceAll() {
	penalty := 0.0
	for k := range s.state {
		if s.state[k].worst.kind != sound {
			s.reprice(k)
			penalty += s.state[k].penalty
		}
	}
	s.eachSharedPeriod(func(t, extra int) { penalty += float64(extra) * s.weights[len(s.Groups)][t>>s.bucket].price })
	s.penalty = penalty
	s.commit()
}

func (s *Search) Debug() (float64, float64, int, int, float64, int) {
	return s.cost, s.penalty, s.breachedTanks, s.sharedPeriods, s.step, s.cycle
}
