package plantfile

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/cetane-solver/cetane/refinery"
)

// fuzzFile gives read the path of a file that holds each input.
func fuzzFile(f *testing.F, name string, seed []byte, read func(t *testing.T, path string)) {
	f.Add(seed)
	path := filepath.Join(f.TempDir(), name)
	f.Fuzz(func(t *testing.T, data []byte) {
		check(t, os.WriteFile(path, data, 0o600))
		read(t, path)
	})
}

// fuzzPlant wants whatever is accepted to read the same once it is written again.
func fuzzPlant(f *testing.F, name string, format Format) {
	fuzzFile(f, name, must(os.ReadFile("testdata/"+name)), func(t *testing.T, path string) {
		first, err := Open(path, Options{})
		if err != nil {
			return
		}
		again, err := Read(save(t, "again."+string(format), written(t, first, format, English)), Options{})
		if diff := cmp.Diff(first.Plant(), again, cmpopts.EquateEmpty()); diff != "" {
			t.Error(err, diff)
		}
	})
}

func FuzzJSON(f *testing.F)     { fuzzPlant(f, "plant.json", YAML) }
func FuzzYAML(f *testing.F)     { fuzzPlant(f, "plant.yaml", JSON) }
func FuzzWorkbook(f *testing.F) { fuzzPlant(f, "plant.xlsx", JSON) }

func FuzzOrders(f *testing.F) {
	plant := save(f, "plant.yaml", standingPlant)
	fuzzFile(f, "orders.csv", []byte("title\nPedido;Cliente;Volume (m3);Prazo\n\"A\";Total;1.234,5;25/03/2026 6h\nTotal;;1\n"), func(t *testing.T, path string) {
		if p, err := Read(plant, Options{Orders: path}); err == nil {
			check(t, p.Validate())
		}
	})
}

func fuzzSchedule(f *testing.F, name string) {
	plant := must(Read("testdata/plant.json", Options{}))
	fuzzFile(f, name, must(os.ReadFile("testdata/"+name)), func(t *testing.T, path string) {
		if s, err := ReadSchedule(path, plant, Options{}); err == nil {
			_, err = refinery.Check(plant, s)
			check(t, err)
		}
	})
}

func FuzzScheduleCSV(f *testing.F)  { fuzzSchedule(f, "plan.csv") }
func FuzzScheduleJSON(f *testing.F) { fuzzSchedule(f, "plan.json") }
