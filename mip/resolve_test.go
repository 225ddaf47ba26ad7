package mip_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/cetane-solver/cetane/mip"
	"github.com/cetane-solver/cetane/mip/verify"
)

// An editor makes random changes, in small whole numbers, to a model.
type editor struct {
	*mip.Model
	random *rand.Rand
}

func newEditor(t *rapid.T) editor {
	return editor{mip.NewModel(), rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))}
}

func (e editor) whole(least, most int) float64 { return float64(least + e.random.IntN(most-least+1)) }

func (e editor) bounds() (lower, upper float64) {
	lower, upper = e.whole(-6, 1), e.whole(1, 8)
	return []float64{lower, lower, lower, math.Inf(-1)}[e.random.IntN(4)], []float64{upper, upper, upper, math.Inf(1)}[e.random.IntN(4)]
}

func (e editor) sum() mip.Expr {
	sum := mip.Sum(mip.Constant(e.whole(-1, 1)))
	for _, v := range e.Vars() {
		sum.Add(v.Times(e.whole(-3, 3)))
	}
	return sum
}

func (e editor) edit() {
	for e.NumVars() < 2 {
		e.Continuous("", 0, 5)
	}
	for e.NumRows() < 2 {
		e.Add("", e.sum().Between(e.bounds()))
	}
	v, row := e.Vars()[e.random.IntN(e.NumVars())], e.Rows()[e.random.IntN(e.NumRows())]
	switch lower, upper := e.bounds(); e.random.IntN(12) {
	case 0, 1:
		v = e.Continuous("", lower, upper)
		e.SetCoefficient(row, v, e.whole(-3, 3))
	case 2, 3:
		e.Add("", e.sum().Between(lower, upper))
	case 4:
		e.RemoveVars(v)
	case 5:
		e.RemoveRows(row)
	case 6:
		e.SetBounds(v, lower, upper)
	case 7:
		e.SetRowBounds(row, lower, upper)
	case 8:
		e.SetCoefficient(row, v, e.whole(-3, 3))
	case 9:
		e.SetCost(v, e.whole(-3, 3))
	case 10:
		e.Minimize(e.sum())
	default:
		e.Maximize(e.sum())
	}
}

func (e editor) solve(t *rapid.T, o mip.Options) *mip.Result {
	r, err := e.Solve(t.Context(), o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestWarmSolvesAfterEditsAreProven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e, last := newEditor(t), new(mip.Result)
		for range 12 {
			vars, values := e.Vars(), slices.Clone(last.Values())
			e.edit()
			e.edit()
			for j, x := range values {
				if got := last.Value(vars[j]); got != x {
					t.Fatalf("an edit changed value %d of the last result from %v to %v", j, x, got)
				}
			}
			last = e.solve(t, mip.Options{Basis: last.Basis()})
			claim := verify.Claim{Values: last.Values()}
			switch last.Status {
			case mip.Optimal:
				claim.Objective, claim.Duals = &last.Objective, last.Duals()
				checkAgainstTerms(t, e.Model, last)
			case mip.Infeasible:
				claim.Farkas = last.Ray()
			default:
				claim.Ray = last.Ray()
			}
			if report, err := verify.Check(e.Model, claim, verify.Options{}); err != nil || !report.Passed() {
				t.Fatalf("%v is not proven: %+v, %v", last.Status, report, err)
			}
		}
	})
}

// checkAgainstTerms recomputes an optimum's figures from what the model says of itself.
func checkAgainstTerms(t *rapid.T, m *mip.Model, r *mip.Result) {
	same := func(what string, got, want float64) {
		if got != want && !(math.Abs(got-want) < 1e-6) {
			t.Fatalf("%s is %v, want %v", what, got, want)
		}
	}
	priced, objective := map[mip.Var]float64{}, m.ObjectiveConstant()
	for _, row := range m.Rows() {
		activity := 0.0
		for _, term := range row.Terms() {
			activity += term.Coefficient * r.Value(term.Var)
			priced[term.Var] += term.Coefficient * r.Dual(row)
		}
		lower, upper := row.Bounds()
		same("an activity", r.Activity(row), activity)
		same("a slack", r.Slack(row), min(activity-lower, upper-activity))
	}
	for _, v := range m.Vars() {
		same("a reduced cost", r.ReducedCost(v), v.Cost()-priced[v])
		objective += v.Cost() * r.Value(v)
	}
	same("the objective", r.Objective, objective)
}

func TestLazyConstraintsEqualRows(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		e := newEditor(t)
		for range 6 {
			e.SetKind(e.Continuous("", e.whole(-4, 1), e.whole(1, 5)), mip.Kind(e.random.IntN(4)))
		}
		e.AddIndicator("", e.Binary(""), true, e.sum().AtMost(0))
		e.AddSOS2("", e.Vars()[:3], nil)
		e.Maximize(e.sum())
		start := e.solve(t, mip.Options{}).Values()
		lazy := []mip.Constraint{e.sum().AtMost(e.whole(-2, 5)), e.sum().AtLeast(e.whole(-5, 2)), e.sum().Between(e.bounds())}
		o := mip.Options{Gap: 1e-9, Lazy: func(mip.Solution) []mip.Constraint { return lazy }}
		results := []*mip.Result{e.solve(t, o)}
		o.Threads, o.Start = 2, start
		results = append(results, e.solve(t, o))
		o.Effort = mip.Plain
		results = append(results, e.solve(t, o))
		for _, c := range lazy {
			e.Add("", c)
		}
		want := e.solve(t, mip.Options{Gap: 1e-9})
		for k, got := range results {
			if got.Status != want.Status || math.Abs(got.Objective-want.Objective) > 1e-4 {
				t.Fatalf("solve %d is %v at %v, want %v at %v", k, got.Status, got.Objective, want.Status, want.Objective)
			}
		}
	})
}

func TestARowThatIsSwitchedOffHasEndlessSlack(t *testing.T) {
	m := mip.NewModel()
	x, flag := m.Continuous("x", 0, 5), m.Binary("flag")
	off, on := m.AddIndicator("off", flag, true, mip.Sum(x).AtMost(1)), m.AddIndicator("on", flag, false, mip.Sum(x).AtMost(7))
	m.Maximize(x)
	if r := solved(t, m, mip.Options{}); !math.IsInf(r.Slack(off), 1) || r.Slack(on) != 2 || r.Activity(off) != 5 {
		t.Errorf("the slacks are %v and %v, and the activity %v", r.Slack(off), r.Slack(on), r.Activity(off))
	}
	if r := solved(t, m, mip.Options{Relax: true}); !math.IsInf(r.Slack(on), 1) || r.Activity(on) != 5 {
		t.Errorf("relaxed, the slack is %v and the activity %v", r.Slack(on), r.Activity(on))
	}
}
