package verify_test

import (
	"math"
	"strings"
	"testing"

	"github.com/cetane-solver/cetane/mip"
	"github.com/cetane-solver/cetane/mip/lpfile"
	"github.com/cetane-solver/cetane/mip/verify"
)

type numbers = []float64

func parse(t *testing.T, text string) *mip.Model {
	t.Helper()
	m, err := lpfile.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n")+"\nend"), lpfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

const (
	product    = "max 3 x + 2 y + 1 st a: 2 x + y <= 10; b: x + 3 y <= 15"
	impossible = "min x + y st a: x + y >= 5; b: x - y >= 0; bounds x <= 2"
	endless    = "min - x - 0 y st a: x - y <= 1"
	logical    = "min x + y + z + f st a: f = 1 -> x >= 3; bounds 2 <= z <= 5; binary f; semi z; sos s: S2:: x:1 y:2 z:3"
)

func TestClaims(t *testing.T) {
	for _, c := range []struct {
		name, model string
		claim       verify.Claim
		failure     string // the worst test and its place, or "" if all pass
	}{
		{"optimum", product, verify.Claim{Values: numbers{3, 4}, Objective: new(18.0), Duals: numbers{1.4, 0.2}}, ""},
		{"wrong objective", product, verify.Claim{Values: numbers{3, 4}, Objective: new(17.0)}, "objective "},
		{"broken row", product, verify.Claim{Values: numbers{2, 4.34}}, `rows row "b"`},
		{"broken bound", product, verify.Claim{Values: numbers{-1e-5, 0}}, `bounds variable "x"`},
		{"not optimal", product, verify.Claim{Values: numbers{5, 0}, Duals: numbers{1.4, 0.2}}, "gap "},
		{"infeasible duals", product, verify.Claim{Values: numbers{5, 0}, Duals: numbers{1.5, 0}}, `duals variable "y"`},
		{"dual of the wrong sign", product, verify.Claim{Values: numbers{5, 0}, Duals: numbers{2, -1}}, `duals row "b"`},
		{"far bounds", "min x st a: 3 x >= 1; bounds -1e18 <= x <= 1e18", verify.Claim{Values: numbers{1.0 / 3}, Duals: numbers{1.0 / 3}}, ""},
		{"farkas", impossible, verify.Claim{Farkas: numbers{1, 1}}, ""},
		{"farkas that leaves a variable", impossible, verify.Claim{Farkas: numbers{1, 0.9}}, `farkas variable "y"`},
		{"farkas of zeros", impossible, verify.Claim{Farkas: numbers{0, 0}}, "farkas the summed row can be met"},
		{"farkas of a far solution", "min x st a: 1e-9 x >= 1", verify.Claim{Farkas: numbers{1}}, `farkas variable "x"`},
		{"crossed bounds", "min x st a: x >= 0; bounds 2 <= x <= 1", verify.Claim{Farkas: numbers{0}}, ""},
		{"semi-continuous, only zero", "min x st a: x >= 1; bounds 3 <= x <= 2; semi x", verify.Claim{Farkas: numbers{1}}, ""},
		{"ray", endless, verify.Claim{Values: numbers{0, 0}, Ray: numbers{1, 1}}, ""},
		{"blocked ray", endless, verify.Claim{Ray: numbers{1, 0.5}}, `ray row "a"`},
		{"flat ray", endless, verify.Claim{Ray: numbers{0, 1}}, "ray the objective does not improve"},
		{"logic", logical, verify.Claim{Values: numbers{1, 1, 0, 0}}, ""},
		{"fraction", logical, verify.Claim{Values: numbers{0, 0, 0, 0.1}}, `integrality variable "f"`},
		{"indicator", logical, verify.Claim{Values: numbers{1, 0, 0, 1}}, `rows row "a"`},
		{"semi-continuous", logical, verify.Claim{Values: numbers{0, 0, 1, 0}}, `bounds variable "z"`},
		{"set", logical, verify.Claim{Values: numbers{1, 0, 2, 0}}, `sets set "s"`},
		{"trickle", "min x + f st a: x - 1e9 f <= 0; binary f", verify.Claim{Values: numbers{5, 5e-9}}, `rows row "a"`},
	} {
		report, err := verify.Check(parse(t, c.model), c.claim, verify.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if w := report.Worst(); report.Passed() != (c.failure == "") || !w.Passed && w.Test+" "+w.Where != c.failure {
			t.Errorf("%s: got %+v, want the failure %q", c.name, report.Findings, c.failure)
		}
	}
}

func TestArithmeticIsExact(t *testing.T) {
	// In floating point the middle term is lost, and the row holds.
	report, err := verify.Check(parse(t, "min x st a: x + y - z <= 0"), verify.Claim{Values: numbers{1e18, 1, 1e18}}, verify.Options{Tolerance: 1e-30})
	if err != nil || report.Passed() || report.Worst().Amount != 1 {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestRelax(t *testing.T) {
	report, err := verify.Check(parse(t, logical), verify.Claim{Values: numbers{1, 0, 1, 0.9}}, verify.Options{Relax: true})
	if err != nil || !report.Passed() || report.Objective != 2.9 {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestClaimsThatDoNotFit(t *testing.T) {
	for _, claim := range []verify.Claim{
		{}, {Values: numbers{1}}, {Values: numbers{1, math.NaN()}}, {Ray: numbers{1, 1}, Duals: numbers{1, 1}},
		{Values: numbers{1, 1}, Objective: new(math.Inf(1))}, {Farkas: numbers{1, 1, 1}},
	} {
		if _, err := verify.Check(parse(t, product), claim, verify.Options{}); err == nil {
			t.Errorf("%+v gave no error", claim)
		}
	}
	for _, tolerance := range []float64{-1, 1, math.NaN()} {
		if _, err := verify.Check(parse(t, product), verify.Claim{Values: numbers{1, 1}}, verify.Options{Tolerance: tolerance}); err == nil {
			t.Errorf("the tolerance %v gave no error", tolerance)
		}
	}
	if _, err := verify.Check(nil, verify.Claim{Values: numbers{}}, verify.Options{}); err == nil {
		t.Error("a nil model gave no error")
	}
}
