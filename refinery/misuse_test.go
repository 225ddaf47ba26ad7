package refinery_test

import (
	"context"
	"errors"
	"io"
	"math"
	"slices"
	"testing"

	"github.com/cetane-solver/cetane/mip"
	"github.com/cetane-solver/cetane/protog"
	"github.com/cetane-solver/cetane/refinery"
	"github.com/cetane-solver/cetane/refinery/plantfile"
	"github.com/cetane-solver/cetane/refinery/report"
)

const samplePlant, samplePlan = "plantfile/testdata/plant.json", "plantfile/testdata/plan.json"

func failure[T any](_ T, err error) error { return err }

func sample(t *testing.T) (*refinery.Plant, *refinery.Schedule) {
	t.Helper()
	p, err := plantfile.Read(samplePlant, plantfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	s, err := plantfile.ReadSchedule(samplePlan, p, plantfile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return p, s
}

func wantErrors(t *testing.T, what string, errs ...error) {
	t.Helper()
	for i, err := range errs {
		if err == nil {
			t.Errorf("%s: call %d gave no error", what, i)
		}
	}
}

func TestEveryFunctionRefusesABadPlant(t *testing.T) {
	withNaN, s := sample(t)
	withNaN.Horizon.PeriodHours = new(math.NaN())
	var o plantfile.Options
	for what, p := range map[string]*refinery.Plant{"nil": nil, "zero": {}, "NaN": withNaN} {
		wantErrors(t, what, p.Validate(),
			failure(refinery.Solve(t.Context(), p, refinery.Options{})), failure(refinery.Check(p, s)),
			failure(refinery.Export(p, "")), failure(refinery.ProtoGProblem(p, "")),
			failure(plantfile.New(p)), failure(plantfile.ParseTime("1", p, o)),
			failure(plantfile.ReadSchedule(samplePlan, p, o)), failure(plantfile.ReadEarlierSchedule(samplePlan, p, o)),
			failure(report.New(p, s)), failure(report.New(p, new(refinery.Schedule))), failure(report.Check(p, s)))
	}
}

func TestOtherBadArgumentsAreErrors(t *testing.T) {
	p, _ := sample(t)
	var noContext context.Context
	nilVector := refinery.Options{Method: refinery.ProtoG, ProtoG: refinery.ProtoGOptions{Vectors: []protog.Vector{nil}}}
	wantErrors(t, "a valid plant",
		failure(refinery.Solve(noContext, p, refinery.Options{})), failure(protog.Solve(noContext, protog.Problem{}, protog.Options{})),
		failure(refinery.Solve(t.Context(), p, nilVector)), failure(refinery.Solve(t.Context(), p, refinery.Options{Gap: -1})),
		failure(refinery.Check(p, nil)), failure(report.Check(p, nil)), failure(report.New(p, nil)),
		failure(refinery.Export(p, "loose")), failure(refinery.ProtoGProblem(p, "loose")),
		failure(plantfile.ParseTime("", p, plantfile.Options{})), failure(plantfile.ParseTime("NaN", p, plantfile.Options{})),
		failure(plantfile.Read("", plantfile.Options{})), failure(plantfile.Open(samplePlant, plantfile.Options{Decimal: "dot"})),
		failure(plantfile.Starter("")), plantfile.WriteSchema(nil))

	problem, err := refinery.ProtoGProblem(p, "")
	if err != nil {
		t.Fatal(err)
	}
	tooLarge := slices.Repeat(protog.Chromosome{99}, len(problem.Groups))
	for _, c := range []protog.Chromosome{nil, {0}, tooLarge} {
		wantErrors(t, "a foreign chromosome", failure(problem.Complete(t.Context(), c, mip.Options{})))
	}
}

func writeAll(r *report.Report, w io.Writer) []error {
	return []error{r.WriteText(w, report.TextOptions{Width: math.MaxInt}), r.WriteText(w, report.TextOptions{Width: math.MinInt}),
		r.WriteHTML(w), r.WriteCSV(w, report.CSVOptions{}), r.WriteWorkbook(w), r.WriteJSON(w)}
}

func TestNilAndZeroValuesDoNotPanic(t *testing.T) {
	invalid := new(refinery.Plant).Validate()
	for _, f := range []*plantfile.File{nil, {}} {
		wantErrors(t, "no file", f.Write(io.Discard, plantfile.JSON, ""), f.Locate(invalid))
	}
	for _, r := range []*report.Report{nil, {}} {
		wantErrors(t, "no report", writeAll(r, io.Discard)...)
	}
	f, fileErr := plantfile.Starter("paper")
	r, reportErr := report.Check(sample(t))
	if err := errors.Join(fileErr, reportErr); err != nil {
		t.Fatal(err)
	}
	wantErrors(t, "no writer", append(writeAll(r, nil), f.Write(nil, plantfile.JSON, ""))...)

	var s *refinery.Schedule
	if _, known := s.Gap(); known || s.HasPlan() || (*refinery.Audit)(nil).Valid() || (*report.Report)(nil).Status() != "" {
		t.Error("a nil value claims to know something")
	}
}

func TestRowsOfNonsenseAreBreachesAndCanBeShown(t *testing.T) {
	for _, volume := range []float64{math.NaN(), math.Inf(1), -1e300, -5} {
		for _, period := range []int{math.MinInt, 1, math.MaxInt} {
			p, s := sample(t)
			s.Receipts[0].Volume, s.Deliveries[0].Volume, s.Deliveries[1].Period = volume, volume, period
			s.Deliveries = append(s.Deliveries, refinery.Delivery{Period: 1}, refinery.Delivery{Period: 2, Order: "none", Tank: "none", Volume: 1})
			r, err := report.Check(p, s)
			if err != nil || r.Status() != refinery.Infeasible {
				t.Fatalf("volume %g in period %d: %s, %v", volume, period, r.Status(), err)
			}
			errs := writeAll(r, io.Discard)
			others, asJSON := errors.Join(errs[:len(errs)-1]...), errs[len(errs)-1]
			if finite := math.Abs(volume) <= math.MaxFloat64; others != nil || (asJSON == nil) != finite {
				t.Errorf("volume %g in period %d: %v; as JSON, %v", volume, period, others, asJSON)
			}
		}
	}
}
