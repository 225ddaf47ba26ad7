package workbook

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/cetane-solver/cetane/refinery/internal/sheet"
)

const (
	// MaxUnzipped is the most bytes that a workbook may unpack to.
	MaxUnzipped  = 64 << 20
	maxElements  = 4_000_000
	maxNesting   = 100
	maxCellsRead = 500_000 // the other sheets, such as the levels of a long plan, may be larger
	maxMerges    = 20_000  // excelize compares each with every other
)

// inspect refuses a workbook that would take too much memory to open. Package zip fails on a part
// that is longer than it declares, so the declared sizes can be trusted.
func (c *census) inspect(data []byte) error {
	if bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return errors.New("the workbook has a password or is in the old .xls format; save it as a plain .xlsx")
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return errors.New("the file is not an .xlsx workbook, or it is cut short")
	}
	room := uint64(MaxUnzipped)
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB", MaxUnzipped>>20)
		}
		room -= part.UncompressedSize64
	}
	for _, part := range archive.File {
		if err := c.count(part); err != nil {
			return err
		}
	}
	return nil
}

// A census counts what excelize will allocate: every element, and every row and cell up to the
// last one used, present or not.
type census struct {
	elements, cells, merges int
	lastRow, width          int

	inFormula  bool // the cell has shown a formula, and no value yet
	uncomputed bool // some formula was saved without a result
}

func (c *census) count(part *zip.File) error {
	r, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = r.Close() }()
	c.lastRow, c.width = 0, 0
	decoder := xml.NewDecoder(r)
	for depth := 0; ; {
		token, err := decoder.RawToken()
		if err != nil {
			if errors.Is(err, io.EOF) || path.Ext(part.Name) != ".xml" { // pictures are not XML
				return nil
			}
			return damaged(err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			depth++
			c.add(token)
		case xml.EndElement:
			depth--
			c.uncomputed = c.uncomputed || c.inFormula && token.Name.Local == "c"
		}
		switch {
		case c.cells > sheet.MaxCells, c.elements > maxElements:
			return fmt.Errorf("the workbook spans more than the limit of %d cells", sheet.MaxCells)
		case c.merges > maxMerges:
			return fmt.Errorf("the workbook has more than the limit of %d merged ranges", maxMerges)
		case depth > maxNesting && path.Ext(part.Name) == ".xml":
			return fmt.Errorf("the workbook's XML is nested deeper than the limit of %d", maxNesting)
		}
	}
}

func (c *census) add(element xml.StartElement) {
	c.elements++
	var reference string
	for _, attribute := range element.Attr {
		if attribute.Name.Local == "r" {
			reference = attribute.Value
		}
	}
	reach := func(last *int, next int) {
		next = min(max(next, *last+1), sheet.MaxCells+1)
		c.cells += next - *last
		*last = next
	}
	switch element.Name.Local {
	case "row":
		row, _ := strconv.Atoi(reference) // a row with no number is the next one
		reach(&c.lastRow, row)
		c.width = 0
	case "mergeCell":
		c.merges++
	case "f", "v":
		c.inFormula = element.Name.Local == "f"
	case "c":
		c.inFormula = false
		column, row, _ := excelize.CellNameToCoordinates(reference)
		reach(&c.width, column)
		if row > c.lastRow {
			reach(&c.lastRow, row)
		}
	}
}

func damaged(err error) error { return fmt.Errorf("the workbook is damaged: %w", err) }
