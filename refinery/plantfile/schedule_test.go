package plantfile

import (
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/cetane-solver/cetane/refinery"
)

// wantSamplePlan wants a file to hold the stored plan, whose cost is worked out here by hand.
func wantSamplePlan(t *testing.T, path string) {
	t.Helper()
	plant := must(Read("testdata/plant.json", Options{}))
	schedule, err := ReadSchedule(path, plant, noWarnings(t))
	check(t, err)
	audit := must(refinery.Check(plant, schedule))
	want := refinery.Costs{Pumping: 0.125 * 1400, Storage: 0.002 * (4000 + 3300 + 5*2600 + 5*1600), Lateness: 1.5 * 2}
	if diff := cmp.Diff(want, audit.Costs, cmp.Comparer(func(a, b float64) bool { return max(a-b, b-a) < 1e-9 })); diff != "" || !audit.Valid() {
		t.Errorf("%s: %s%v", path, diff, audit.Breaches)
	}
}

func TestStoredSchedulesStillRead(t *testing.T) {
	for _, name := range []string{"plan.json", "plan.xlsx", "plan.csv"} {
		wantSamplePlan(t, "testdata/"+name)
	}
}

func editedPlan(t *testing.T, oldAndNew ...string) string {
	return save(t, "plan.csv", strings.NewReplacer(oldAndNew...).Replace(string(must(os.ReadFile("testdata/plan.csv")))))
}

func TestRateOrVolumeAloneWillDo(t *testing.T) {
	wantSamplePlan(t, editedPlan(t, "350,1400", "350,", "500,1000", ",1000", "'007,no,'1-2", "007,1-2,"))
}

func TestSlipsInAnEditedPlanAreNamed(t *testing.T) {
	path := editedPlan(t, "100,800", "100,900", "08:00", "09:00", "'007,no", "'007,<script>", "03 06:00", "03 08:00", `São João,"a, ""b""; _x0041_",,'1e3,2026-03-02`, "São João,T9,,,2026-03-02")
	_, err := ReadSchedule(path, must(Read("testdata/plant.json", Options{})), Options{})
	wantProblems(t, err, "line 2…makes 800, but volume is 900", "line 3…not on a boundary", `line 4…no tank "T9"`, `line 5…goes to "no"`, "line 6…outside the horizon")
}

func TestAnEarlierScheduleFollowsTheClock(t *testing.T) {
	plant := must(Read("testdata/plant.json", Options{Start: "2026-03-02 10:00"}))
	plant.Orders, plant.Pins = plant.Orders[:1], nil
	for _, name := range []string{"plan.json", "plan.xlsx", "plan.csv"} {
		got, err := ReadEarlierSchedule("testdata/"+name, plant, Options{})
		check(t, err)
		want := []refinery.Delivery{{Period: 1, Order: "@SUM(A1)", Tank: "007", Volume: 700}, {Period: 6, Order: "1-2", Tank: "007", Volume: 1000}}
		if diff := cmp.Diff(want, got.Deliveries); diff != "" {
			t.Error(name, diff)
		}
	}
	_, err := ReadSchedule("testdata/plan.json", plant, Options{})
	wantProblems(t, err, "the schedule starts at 2026-03-02 06:00, and the plant at 2026-03-02 10:00")
}
