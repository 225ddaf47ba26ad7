package report

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// TextOptions say how to write for a terminal. The zero value is plain text, 100 characters wide.
type TextOptions struct {
	Width int
	Color bool
}

// WriteText writes a Gantt chart, the movements, the costs and the verdict. After [Check] it leaves
// out the movements, which the reader has.
func (r *Report) WriteText(w io.Writer, o TextOptions) error {
	if err := r.unwritable(w); err != nil {
		return err
	}
	o.Width = cmp.Or(o.Width, 100)
	t := textWriter{r, bufio.NewWriter(w), o}
	if r.plant.Name != "" {
		t.heading(r.plant.Name)
	}
	t.line(r.horizonWords())
	if r.audit != nil {
		t.gantt()
		if !r.checked {
			t.section("Movements", r.movementList())
		}
		t.section("Costs", r.costList())
	}
	for _, f := range r.findings() {
		t.line("")
		t.heading(f.Title)
		for i, line := range f.Lines {
			t.line(fmt.Sprintf("%3d. %s", i+1, line))
		}
	}
	headline, detail := r.verdict()
	t.line("")
	t.heading(fmt.Sprintf("%s (%s)", headline, r.schedule.Status))
	t.line(detail)
	return t.out.Flush()
}

type textWriter struct {
	*Report
	out *bufio.Writer
	TextOptions
}

func (t textWriter) line(text string) { fmt.Fprintln(t.out, strings.TrimRight(printable(text), " ")) }

func (t textWriter) heading(text string) { fmt.Fprintln(t.out, t.paint("1", printable(text))) }

func (t textWriter) paint(style, text string) string {
	if !t.Color {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

// printable keeps a name from steering the terminal.
func printable(text string) string {
	return strings.Map(func(c rune) rune {
		if unicode.IsControl(c) {
			return unicode.ReplacementChar
		}
		return c
	}, text)
}

func (t textWriter) section(title string, l listing) {
	t.line("")
	t.heading(title)
	rows := l.Rows
	if l.Headings != nil {
		rows = append([][]string{l.Headings}, rows...)
	}
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for j, cell := range row {
			widths[j] = max(widths[j], utf8.RuneCountInString(cell))
		}
	}
	for _, row := range rows {
		var line strings.Builder
		for j, cell := range row {
			if j < l.FirstNumber {
				fmt.Fprintf(&line, "  %-*s", widths[j], cell)
			} else {
				fmt.Fprintf(&line, "  %*s", widths[j], cell)
			}
		}
		t.line(line.String())
	}
}

// A symbol is how an activity looks in a terminal: the character tells it without the colour.
type symbol struct {
	activity       activity
	character      string
	style, meaning string
}

// bar returns n of the symbol, with a label among them if it leaves one on each side.
func (s symbol) bar(n int, label string) string {
	rest := n - 1 - utf8.RuneCountInString(label)
	if rest < 1 {
		return strings.Repeat(s.character, n)
	}
	return s.character + printable(label) + strings.Repeat(s.character, rest)
}

// A cell is one character of a chart.
type cell struct {
	symbol int // an index of symbols
	order  string
}

func symbols() []symbol {
	return []symbol{
		{"", ".", "2", "at rest"},
		{receiving, "+", "97;44", "receiving"},
		{settling, "~", "36", "settling"},
		{sending, ">", "30;43", "sending"},
		{outage, "x", "30;47", "out or closed"},
		{breached, "!", "1;97;41", "broken rule"},
	}
}

func (t textWriter) gantt() {
	const longestName = 20
	groups := [][]lane{t.tankLanes(), t.clientLanes()}
	nameWidth := 0
	for _, l := range slices.Concat(groups...) {
		nameWidth = min(max(nameWidth, utf8.RuneCountInString(l.name)), longestName)
	}
	columns, hoursEach := t.scale(max(t.Width, nameWidth+15) - nameWidth - 3)
	t.line("")
	for _, line := range t.axis(columns, hoursEach) {
		t.line(strings.Repeat(" ", nameWidth+2) + line)
	}
	all := symbols()
	used := make([]bool, len(all))
	for _, lanes := range groups {
		for _, l := range lanes {
			fmt.Fprintf(t.out, "%-*.*s  ", nameWidth, nameWidth, printable(l.name))
			for cells := l.cells(columns, hoursEach); len(cells) > 0; {
				first, n := cells[0], 1
				for n < len(cells) && cells[n] == first {
					n++
				}
				fmt.Fprint(t.out, t.paint(all[first.symbol].style, all[first.symbol].bar(n, first.order)))
				used[first.symbol], cells = true, cells[n:]
			}
			t.line("")
		}
		t.line("")
	}
	for i, s := range all {
		if used[i] && i > 0 {
			fmt.Fprintf(t.out, "%s %s  ", t.paint(s.style, s.character), s.meaning)
		}
	}
	t.line("(a column is " + shortDuration(hoursEach) + ")")
}

func shortDuration(hours float64) string {
	if hours < 1 {
		return amount(60*hours) + " min"
	}
	return amount(hours) + " h"
}

// scale fits the horizon into the room, with whole columns to a period or whole periods to a column.
func (t textWriter) scale(room int) (columns int, hoursEach float64) {
	h := t.plant.Horizon
	if h.Periods <= room {
		each := min(3, room/h.Periods)
		return h.Periods * each, h.Step() / float64(each)
	}
	each := (h.Periods + room - 1) / room
	return (h.Periods + each - 1) / each, h.Step() * float64(each)
}

// cells returns what each column shows: a breach, or else the movement that fills
// most of the column, or else the pause that does. A short movement thus never vanishes.
func (l lane) cells(columns int, hoursEach float64) []cell {
	const slack = 1e-6
	all := symbols()
	rank := map[activity]float64{outage: 1, receiving: 2, sending: 2, breached: 3}
	cells, claims := make([]cell, columns), make([]float64, columns)
	for _, s := range l.stretches {
		i := slices.IndexFunc(all, func(y symbol) bool { return y.activity == s.activity })
		from, to := max(0, min(s.from/hoursEach, float64(columns))), min(s.to/hoursEach, float64(columns))
		for c := int(from); i >= 0 && float64(c) < to; c++ {
			share := min(to, float64(c+1)) - max(from, float64(c))
			if claim := rank[s.activity] + share; share > slack && claim > claims[c] {
				cells[c], claims[c] = cell{i, s.order}, claim
			}
		}
	}
	return cells
}

// axis returns a line of days and a line of hours, without those that have no room for a label.
func (t textWriter) axis(columns int, hoursEach float64) (lines []string) {
	for _, ticks := range [][]tick{t.dayTicks("Mon 2"), t.hourTicks()} {
		var line []rune
		for _, k := range ticks {
			column, label := int(math.Floor(k.hour/hoursEach+1e-6)), []rune("|"+k.label)
			if k.room/hoursEach > float64(len(label)) && column >= len(line) && column+len(label) <= columns {
				line = slices.Concat(line, slices.Repeat([]rune{' '}, column-len(line)), label)
			}
		}
		if line != nil {
			lines = append(lines, string(line))
		}
	}
	return lines
}
