package plantfile

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestAllErrorsOfADocumentComeWithTheirLines(t *testing.T) {
	const plant = `{
"horizon": {"periods": 4},
"tanks": [{"name": "T1", "min": 5, "max": 2, "initial": 3},
  {"name": "T2", "min": 0, "max": "a lot", "intial": 3}],
"streams": [{"name": "S", "min_rate": 1, "max_rate": 2, "min_rate": 1}],
"clients": [{"name": "C", "min_rate": 1, "max_rate": [2]}],
"orders": [{"name": "O", "client": "D", "volume": 1, "latest": "2026-03-02"}]
}`
	want := []string{`line 3: tank "T1": min 5 is above max 2`, `line 4…"intial"…did you mean "initial"`, `line 4: max must be a number, not "a lot"`,
		"line 5: min_rate is given twice", "line 6: max_rate must be a single value", "line 7…the horizon has no start", `line 7…no client "D"`}
	_, err := Read(save(t, "plant.json", plant), Options{})
	wantProblems(t, err, want...)
	_, err = Read(save(t, "plant.yaml", strings.Replace(plant, `, "min_rate": 1}`, "}", 1)), Options{})
	wantProblems(t, err, append(want[:3:3], want[4:]...)...)
}

func TestAllErrorsOfAWorkbookComeWithTheirCells(t *testing.T) {
	_, err := Read(edited(t, "testdata/plant.xlsx", func(f *excelize.File) []error {
		return []error{
			f.SetCellStr("Tanks", "D2", "full"), f.SetCellInt("Tanks", "E3", 9001), f.SetCellStr("Orders", "B3", "NO"), f.SetCellFormula("Orders", "H3", "1/0"),
			f.SetCellInt("Closed", "C2", 11), f.SetCellStr("Rates", "A2", "Unit 9"), f.SetSheetName("Outages", "Outgaes"),
		}
	}), Options{})
	wantProblems(t, err, `edited.xlsx: the sheet "Outgaes"…did you mean "Outages"`, "sheet Closed, cell C2…is not after", `sheet Orders, cell B3…no client "NO"; did you mean "no"?`,
		"sheet Orders, cell H3…=1/0", `sheet Rates, cell A2…no stream "Unit 9"`, "sheet Tanks, cell D2: max must be a number", "sheet Tanks, cell E3…initial 9001")
}

func zipped(t *testing.T, name, content string, claimedSize uint64) string {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	var part io.Writer
	if claimedSize > 0 {
		part = must(archive.CreateRaw(&zip.FileHeader{Name: name, UncompressedSize64: claimedSize, CompressedSize64: uint64(len(content))}))
	} else {
		part = must(archive.Create(name))
	}
	must(io.WriteString(part, content))
	check(t, archive.Close())
	return out.String()
}

func TestFilesThatCannotBeReadSayWhy(t *testing.T) {
	laughs := "a: &a [1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1]\n"
	for c := 'b'; c < 'k'; c++ {
		laughs += string(c) + ": &" + string(c) + " [" + strings.Repeat("*"+string(c-1)+", ", 12) + "]\n"
	}
	const part = "xl/worksheets/sheet1.xml"
	for _, c := range []struct{ name, content, want string }{
		{"p.json", "", "p.json: the file is empty"},
		{"p.json", "{\n\"a\": 1,\n}", "line 3: not valid JSON"},
		{"p.json", "{\n\"a\": [1,", "line 2…ends before"},
		{"p.json", "{}\n{}", "line 2…more text after"},
		{"p.json", "[]", "line 1…set of keys"},
		{"p.json", strings.Repeat("[", 100_000), "nested deeper than the limit of 32"},
		{"p.yaml", "a: 1\n b: 2\n", "line …not valid YAML"},
		{"p.yaml", "a: 1\n---\nb: 2\n", "2 YAML documents"},
		{"p.yaml", strings.Repeat("[", 10_000), "nested deeper"},
		{"p.yaml", strings.Repeat("- ", 10_000), "nested deeper"},
		{"p.yaml", "a: &a [*a]", "nested deeper"},
		{"p.yaml", strings.Repeat("a: 1\n", 2000), "limit of 1000 keys"},
		{"p.yaml", strings.Repeat("-\n", 10_001), "limit of 10000 entries"},
		{"p.xlsx", zipped(t, part, strings.Repeat("<mergeCell/>", 20_001), 0), "limit of 20000 merged"},
		{"p.yaml", "{" + strings.Repeat("k, ", 10_002), "limit of 10000 entries"},
		{"p.yaml", laughs, "limit of…values"},
		{"p.yaml", strings.Repeat("#", maxYAMLSize+1), "limit of 1 MiB"},
		{"p.csv", "a,b", "must be a .json, .yaml or .xlsx"},
		{"p.xlsx", "a,b", "not an .xlsx workbook"},
		{"p.xlsx", "\xd0\xcf\x11\xe0", "password"},
		{"p.xlsx", zipped(t, part, "<a/>", 10<<30), "unpacks to more than the limit of 64 MiB"},
		{"p.xlsx", zipped(t, part, strings.Repeat("<a/>", 9000), 10), "damaged"},
		{"p.xlsx", zipped(t, part, strings.Repeat(`<row><c r="XFD1"/></row>`, 1000), 0), "limit of 3000000 cells"},
		{"p.xlsx", zipped(t, part, `<row r="2000000000"/>`, 0), "limit of 3000000 cells"},
	} {
		_, err := Read(save(t, c.name, c.content), Options{})
		wantProblems(t, err, c.want)
	}

	huge := save(t, "p.json", "")
	check(t, os.Truncate(huge, maxFileSize+1))
	_, err := Read(huge, Options{})
	wantProblems(t, err, "limit of 32 MiB")
}
