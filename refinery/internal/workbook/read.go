// Package workbook reads and writes .xlsx files as grids of cells. It alone imports excelize.
package workbook

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/cetane-solver/cetane/refinery/internal/notation"
	"github.com/cetane-solver/cetane/refinery/internal/sheet"
)

// calculationLimit bounds the wait for formulas that were saved without their results.
const calculationLimit = 5 * time.Second

// A Book is an open workbook, held in memory.
type Book struct {
	file        *excelize.File
	epoch       time.Time // day 0 of its dates
	stale       bool      // it was written by a program that does not work out formulas
	formats     map[int]numberFormat
	calculating time.Duration
	cellsRead   int
}

// Open checks a workbook against the limits and opens it.
func Open(data []byte) (b *Book, err error) {
	var c census
	if err := c.inspect(data); err != nil {
		return nil, err
	}
	defer contain(&err)
	// With both limits alike, excelize keeps every part in memory and leaves no file to close.
	file, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: MaxUnzipped, UnzipXMLSizeLimit: MaxUnzipped})
	if err != nil {
		return nil, damaged(err)
	}
	b = &Book{file: file, epoch: time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC), stale: c.uncomputed, formats: map[int]numberFormat{}}
	if props, err := file.GetWorkbookProps(); err == nil && props.Date1904 != nil && *props.Date1904 {
		b.epoch = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	if props, err := file.GetCalcProps(); err == nil && props.FullCalcOnLoad != nil && *props.FullCalcOnLoad {
		b.stale = true
	}
	return b, nil
}

// contain turns a panic of excelize, which trusts the indices in a file, into an error.
func contain(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged(fmt.Errorf("%v", cause))
	}
}

// Names returns the names of the sheets, in order.
func (b *Book) Names() []string { return b.file.GetSheetList() }

// Hidden reports whether the user cannot see a sheet.
func (b *Book) Hidden(name string) bool {
	visible, err := b.file.GetSheetVisible(name)
	return err == nil && !visible
}

// Sheet reads one sheet.
func (b *Book) Sheet(name string) (s *sheet.Sheet, err error) {
	defer contain(&err)
	if b.calculating >= calculationLimit {
		return nil, errSlowFormulas()
	}
	stored, err := b.storedRows(name)
	if err != nil {
		return nil, err
	}
	merged, err := b.unmerge(name)
	if err != nil {
		return nil, damaged(err)
	}
	s = &sheet.Sheet{Name: name}
	for _, row := range stored {
		for j, raw := range row.Cells {
			if row.Cells[j], err = b.cell(name, sheet.ColumnName(j)+strconv.Itoa(row.Number), raw.Text); err != nil {
				return nil, fmt.Errorf("%s: %w", s.Place(row.Number, j), err)
			}
		}
		if slices.ContainsFunc(row.Cells, func(c sheet.Cell) bool { return c.Text != "" }) {
			s.Rows = append(s.Rows, row)
		}
	}
	return s, repeatMerged(s, merged)
}

// storedRows returns the cells as the text that the file stores.
func (b *Book) storedRows(name string) (stored []sheet.Row, err error) {
	rows, err := b.file.Rows(name)
	if err != nil {
		return nil, damaged(err)
	}
	for number := 1; rows.Next(); number++ {
		texts, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return nil, damaged(err)
		}
		if b.cellsRead += len(texts); b.cellsRead > maxCellsRead || len(texts) > sheet.MaxColumns {
			return nil, fmt.Errorf("sheet %s goes beyond the limit of %d columns, or of %d cells in the sheets that are read", name, sheet.MaxColumns, maxCellsRead)
		}
		row := sheet.Row{Number: number}
		for _, text := range texts {
			row.Cells = append(row.Cells, sheet.TextCell(text))
		}
		if row.Cells != nil {
			stored = append(stored, row)
		}
	}
	return stored, cmp.Or(rows.Error(), rows.Close())
}

// unmerge returns the merged ranges and undoes them, or excelize would search them for every cell.
func (b *Book) unmerge(name string) ([]excelize.MergeCell, error) {
	merged, err := b.file.GetMergeCells(name, true)
	if err != nil {
		return nil, err
	}
	return merged, b.file.UnmergeCell(name, "A1", "XFD1048576")
}

// repeatMerged gives the value of a cell that is merged downwards to each row that has other values.
func repeatMerged(s *sheet.Sheet, merged []excelize.MergeCell) error {
	for _, m := range merged {
		column, top, err := excelize.CellNameToCoordinates(m.GetStartAxis())
		_, bottom, endErr := excelize.CellNameToCoordinates(m.GetEndAxis())
		if err := cmp.Or(err, endErr); err != nil {
			return damaged(err)
		}
		first, found := slices.BinarySearchFunc(s.Rows, top, func(row sheet.Row, number int) int { return row.Number - number })
		if !found || column > len(s.Rows[first].Cells) {
			continue
		}
		for i := first + 1; i < len(s.Rows) && s.Rows[i].Number <= bottom; i++ {
			row := &s.Rows[i]
			row.Cells = append(row.Cells, make([]sheet.Cell, max(0, column-len(row.Cells)))...)
			row.Cells[column-1] = s.Rows[first].Cells[column-1]
		}
	}
	return nil
}

func (b *Book) cell(name, reference, raw string) (sheet.Cell, error) {
	kind, err := b.file.GetCellType(name, reference)
	if err != nil {
		return sheet.Cell{}, damaged(err)
	}
	formula := ""
	if raw == "" || b.stale {
		if formula, err = b.file.GetCellFormula(name, reference); err != nil {
			return sheet.Cell{}, damaged(err)
		}
	}
	// A formula of the string kind with no value has been worked out, to empty text.
	if formula != "" && (b.stale || kind != excelize.CellTypeFormula) {
		result := b.calculate(name, reference)
		switch {
		case b.calculating >= calculationLimit:
			return sheet.Cell{}, errSlowFormulas()
		case result.err == nil:
			raw, kind = result.value, excelize.CellTypeUnset
		case raw == "" || raw == "0":
			return sheet.Cell{Kind: sheet.Broken, Text: fmt.Sprintf("the formula =%s gives no value (%v); open and save the workbook in a spreadsheet", formula, result.err)}, nil
		}
	}
	switch kind {
	case excelize.CellTypeError:
		return sheet.Cell{Kind: sheet.Broken, Text: "the cell holds the error " + raw}, nil
	case excelize.CellTypeBool:
		return sheet.TextCell(strings.ToUpper(strconv.FormatBool(raw == "1"))), nil
	case excelize.CellTypeUnset, excelize.CellTypeNumber:
		if number, err := strconv.ParseFloat(raw, 64); err == nil && !math.IsNaN(number) && !math.IsInf(number, 0) {
			return b.numberCell(name, reference, number), nil
		}
	}
	return sheet.TextCell(sheet.Unguard(notation.Tidy(raw))), nil
}

type calculation struct {
	value string
	err   error
}

// calculate works out a formula. Excelize cannot be interrupted, so once the time is up it is left
// running and the Book refuses all further use.
func (b *Book) calculate(name, reference string) calculation {
	done := make(chan calculation, 1)
	go func() {
		var c calculation
		defer func() { done <- c }()
		defer contain(&c.err)
		c.value, c.err = b.file.CalcCellValue(name, reference, excelize.Options{RawCellValue: true})
	}()
	began := time.Now()
	defer func() { b.calculating += time.Since(began) }()
	select {
	case c := <-done:
		return c
	case <-time.After(calculationLimit - b.calculating):
		return calculation{err: errSlowFormulas()}
	}
}

func errSlowFormulas() error {
	return fmt.Errorf("the formulas have no saved results and take more than the limit of %v to work out; open and save the workbook in a spreadsheet", calculationLimit)
}

func (b *Book) numberCell(name, reference string, number float64) sheet.Cell {
	const secondsADay, lastDay = 24 * 60 * 60, 100_000
	format := b.format(name, reference)
	seconds := int64(math.Round(number * secondsADay))
	switch {
	case number < 0 || number > lastDay:
	case format.elapsed && number < 1000, format.clock && !format.date && number < 2:
		return sheet.TextCell(fmt.Sprintf("%d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60))
	case format.date || format.clock:
		date := b.epoch.Add(time.Duration(seconds) * time.Second)
		return sheet.Cell{Kind: sheet.Date, Date: date, Number: number, Text: notation.Stamp{Wall: date}.String()}
	}
	text := strconv.FormatFloat(number, 'f', -1, 64)
	return sheet.Cell{Kind: sheet.Number, Number: number, Text: strings.Repeat("0", max(0, format.digits-len(text))) + text}
}
