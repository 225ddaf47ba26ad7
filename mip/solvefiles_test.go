package mip_test

import (
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/cetane-solver/cetane/internal/testenv"
	"github.com/cetane-solver/cetane/mip"
	"github.com/cetane-solver/cetane/mip/lpfile"
	"github.com/cetane-solver/cetane/mip/mps"
)

// knownAnswer is a line of an expected.tsv.
type knownAnswer struct {
	path, status string
	objective    float64
}

func knownAnswers(t *testing.T, folder string) []knownAnswer {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(folder, "expected.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var answers []knownAnswer
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		fields := strings.Split(strings.TrimSuffix(line, "\r"), "\t")
		answer := knownAnswer{path: filepath.Join(folder, fields[0]), status: fields[1]}
		if answer.status == "optimal" {
			if answer.objective, err = strconv.ParseFloat(fields[2], 64); err != nil {
				t.Fatal(err)
			}
		}
		answers = append(answers, answer)
	}
	return answers
}

func (a knownAnswer) check(t *testing.T, options mip.Options) {
	t.Helper()
	m, err := mps.ReadFile(a.path, mps.Options{})
	if strings.HasSuffix(a.path, ".lp") {
		m, err = lpfile.ReadFile(a.path, lpfile.Options{})
	}
	if err != nil {
		t.Fatal(err)
	}
	r := solved(t, m, options)
	if r.Status.String() != a.status {
		t.Fatalf("with %+v: %v, want %s", options, r.Status, a.status)
	}
	// The listed optima are rounded to about six digits.
	rounding := 2e-6 * (1 + math.Abs(a.objective))
	between := min(r.Bound, r.Objective)-rounding <= a.objective && a.objective <= max(r.Bound, r.Objective)+rounding
	if r.Status == mip.Optimal && (!between || math.Abs(r.Bound-r.Objective) > mip.DefaultGap*math.Abs(r.Objective)+rounding) {
		t.Errorf("with %+v: objective %v and bound %v, want %v", options, r.Objective, r.Bound, a.objective)
	}
}

func TestSolveTrapModels(t *testing.T) {
	for _, answer := range knownAnswers(t, testenv.Root(t, "testdata", "models")) {
		if answer.status == "error" {
			continue
		}
		t.Run(filepath.Base(answer.path), func(t *testing.T) {
			for _, options := range []mip.Options{{}, {NoPresolve: true}, {Plain: true, DepthFirst: true}, {Threads: 2}} {
				options.NodeLimit = 1000
				answer.check(t, options)
			}
		})
	}
}
