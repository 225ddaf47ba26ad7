package plantfile

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestOversizedPlantsNameTheLimit(t *testing.T) {
	repeat := strings.Repeat
	laughs := "a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for c := 'b'; c < 'k'; c++ {
		laughs += fmt.Sprintf("%c: &%[1]c [%s]\n", c, repeat(fmt.Sprintf("*%c, ", c-1), 12))
	}
	const rest = `"horizon": {"periods": 1}, "streams": [], "clients": []`
	for _, c := range []struct{ name, content, want string }{
		{"p.json", repeat("[", 100_000), "nested deeper than the limit of 32"},
		{"p.json", "[" + repeat("[],", maxValues), "limit of 500000 values"},
		{"p.json", `{"tanks": [` + repeat("{},", 20_000) + "{}], " + rest + "}", "20001 tanks…limit of 20000"},
		{"p.json", `{"` + repeat("k", 65) + `": 1}`, "limit of 64 characters"},
		{"p.json", `{"name": "` + repeat("é", 70_000) + `"}`, "limit of 128 KiB"},
		{"p.json", `{"tanks": [{"name": "T", "min": 0, "max": 1, "initial": "` + repeat("1", 81) + `"}], ` + rest + "}", "limit of 80 characters"},
		{"p.yaml", repeat("[", 10_000), "nested deeper"},
		{"p.yaml", repeat("- ", 10_000), "nested deeper"},
		{"p.yaml", "a: &a [*a]", "nested deeper"},
		{"p.yaml", repeat("a: 1\n", 2000), "limit of 1000 keys"},
		{"p.yaml", repeat("k", 65) + ": 1", "limit of 64 characters"},
		{"p.yaml", repeat("-\n", 5001), "limit of 5000 entries"},
		{"p.yaml", "{" + repeat("k, ", 5002), "limit of 5000 entries"},
		{"p.yaml", "a:" + repeat(" ", 501), "limit of 500 spaces"},
		{"p.yaml", repeat("---\n", 100), "the limit is one"},
		{"p.yaml", laughs, "limit of 500000 values"},
		{"p.yaml", "a: &a " + repeat("x", 100_000) + "\nb: [" + repeat("*a,", 200) + "]", "limit of 500000 values"},
		{"p.yaml", repeat("#", maxYAMLSize+1), "limit of 1 MiB"},
	} {
		_, err := Read(save(t, c.name, c.content), Options{})
		wantProblems(t, err, c.want)
	}

	huge := save(t, "p.json", "")
	check(t, os.Truncate(huge, maxFileSize+1))
	_, err := Read(huge, Options{})
	wantProblems(t, err, "limit of 32 MiB")
}

func TestOversizedTablesNameTheLimit(t *testing.T) {
	for rows, want := range map[string]string{
		strings.Repeat("A,Total,1\n", 20_001): "20001 orders…limit of 20000",
		strings.Repeat(",", 2000):             "line 2…limit of 2000 columns",
		strings.Repeat("\n", 1_000_000):       "limit of 1000000 cells",
		strings.Repeat("x", 140_000):          "line 2…limit of 128 KiB",
	} {
		_, err := readOrders(t, "o.csv", "name,client,volume\n"+rows, Options{})
		wantProblems(t, err, want)
	}

	plant := must(Read(save(t, "plant.yaml", standingPlant), Options{}))
	_, err := ReadSchedule(save(t, "plan.csv", "from,to,start,end,rate\n"+strings.Repeat("S,T1,0,720,1\n", 700)), plant, Options{})
	wantProblems(t, err, "line 696…limit of 500000 periods")
}
