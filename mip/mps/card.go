package mps

import (
	"bytes"
	"encoding/binary"
	"math/bits"
)

// No file says whether it is in fixed or free format, so each line decides for itself. A line that
// fits the fixed columns is read by them, which allows blanks in names and blank fields. If it
// does not fit, or makes no sense that way, it is read as words.

// card is the six fields of a data line.
type card struct {
	code, name []byte
	pairs      [2]pair
}

type pair struct{ name, value []byte }

// Where the fields of a fixed-format line start, counting from 0.
const (
	codeAt      = 1
	nameAt      = 4
	firstAt     = 14
	firstValue  = 24
	secondAt    = 39
	secondValue = 49
	cardEnd     = 61
	nameWidth   = 8
	valueWidth  = 12
	// A punched card ended in a sequence number, which is no part of the data.
	sequenceAt  = 72
	sequenceEnd = 80
)

// fixed fills c from the fixed columns of line, and reports whether line fits them.
func (c *card) fixed(line []byte) bool {
	if len(line) > cardEnd {
		if len(line) > sequenceEnd || len(line) <= sequenceAt || len(trim(line[cardEnd:sequenceAt])) > 0 {
			return false
		}
		line = bytes.TrimRight(line[:cardEnd], " ")
	}
	for _, gap := range &[...]int{0, 3, 12, 13, 22, 23, 36, 37, 38, 47, 48} {
		if gap >= len(line) {
			break
		}
		if line[gap] != ' ' {
			return false
		}
	}
	c.code, c.name = field(line, codeAt, 2), nameField(line, nameAt)
	c.pairs[0] = pair{nameField(line, firstAt), field(line, firstValue, valueWidth)}
	c.pairs[1] = pair{}
	if len(line) > secondAt {
		c.pairs[1] = pair{nameField(line, secondAt), field(line, secondValue, valueWidth)}
	}
	return true
}

func field(line []byte, from, width int) []byte {
	return trim(line[min(from, len(line)):min(from+width, len(line))])
}

// nameField is field for a name, which it trims in one step.
func nameField(line []byte, from int) []byte {
	const blanks = 0x2020202020202020
	if from+nameWidth > len(line) || line[from] <= ' ' {
		return field(line, from, nameWidth)
	}
	padding := bits.LeadingZeros64(binary.LittleEndian.Uint64(line[from:])^blanks) / 8
	return trim(line[from : from+nameWidth-padding])
}

func trim(text []byte) []byte {
	from, to := 0, len(text)
	for from < to && text[from] <= ' ' {
		from++
	}
	for from < to && text[to-1] <= ' ' {
		to--
	}
	return text[from:to]
}

// setPairs fills the pairs of c from two or four words, and reports whether there were that many.
func (c *card) setPairs(words [][]byte) bool {
	switch len(words) {
	case 2:
		c.pairs = [2]pair{{words[0], words[1]}}
	case 4:
		c.pairs = [2]pair{{words[0], words[1]}, {words[2], words[3]}}
	default:
		return false
	}
	return true
}

// fault is why one reading of a line makes no sense. It costs nothing to make, since another
// reading may follow. The zero value is no fault.
type fault struct {
	format string // with one %s for the text, if there is any
	text   []byte
}

// misshapen is the fault of a line with too few or too many fields.
const misshapen = "misshapen"

func (f fault) none() bool { return f.format == "" }

// entry is a pair, understood.
type entry struct {
	row   int
	value float64
	text  []byte
}

func (r *reader) number(text []byte) (float64, fault) {
	x, ok := r.lines.Float(text)
	switch {
	case ok:
		return x, fault{}
	case len(text) == 0:
		return 0, fault{format: misshapen}
	case bytes.IndexByte(text, ',') >= 0:
		return 0, fault{"%s is not a number: write it with a decimal point and no commas", text}
	}
	return 0, fault{"%s is not a number", text}
}

// withoutComment cuts line at a word, after the first, that starts with "$".
func withoutComment(line []byte) ([]byte, bool) {
	for k := len(line) - len(trim(line)) + 1; k < len(line); k++ {
		if line[k] == '$' && line[k-1] <= ' ' {
			return bytes.TrimRight(line[:k], " \t"), true
		}
	}
	return line, false
}
