package plantfile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/goccy/go-yaml/token"
)

// The YAML library takes some hundred times the size of a file in memory, and quadratic time over
// each of the other things that are limited here.
const (
	maxYAMLSize    = 1 << 20
	maxYAMLTokens  = 400_000
	maxBlanks      = 500  // in a row
	maxKeys        = 1000 // in one map
	maxOpenEntries = 5000 // with no value on their line
)

func (p *yamlParser) checkBlanks(content string) error {
	line, blanks := 1, 0
	for _, c := range content {
		if c == '\n' {
			line++
		}
		if blanks++; c != ' ' && c != '\t' {
			blanks = 0
		} else if blanks > maxBlanks {
			p.at.row = line
			return fmt.Errorf("there are more than the limit of %d spaces in a row", maxBlanks)
		}
	}
	return nil
}

// A yamlShape follows the nesting of a file through its tokens.
type yamlShape struct {
	blocks      []yamlBlock
	flows       []token.Type // the brackets that are open
	openEntries int
	documents   int
}

// A yamlBlock is a map or a list that is set off by its indent.
type yamlBlock struct{ column, keys int }

func (p *yamlParser) checkShape(tokens token.Tokens) error {
	var shape yamlShape
	for i, t := range tokens {
		p.reach(t)
		shape.follow(t)
		switch {
		case len(shape.flows)+len(shape.blocks) > maxNesting:
			return errTooDeep()
		case i == maxYAMLTokens:
			return fmt.Errorf("the file has more than the limit of %d keys, values and signs for YAML; JSON may have more", maxYAMLTokens)
		case shape.openEntries > maxOpenEntries:
			return fmt.Errorf("more than the limit of %d entries have no value on their line", maxOpenEntries)
		case len(shape.blocks) > 0 && shape.blocks[len(shape.blocks)-1].keys > maxKeys:
			return fmt.Errorf("a map has more than the limit of %d keys", maxKeys)
		case len(t.Value) > maxKeyLength && (t.NextType() == token.MappingValueType || t.PreviousType() == token.MappingKeyType):
			return errLongKey(t.Value)
		case shape.documents > maxNesting:
			return errors.New("the file has many YAML documents, and the limit is one")
		}
	}
	p.at.row = 0
	return nil
}

func (s *yamlShape) follow(t *token.Token) {
	if s.isOpenEntry(t) {
		s.openEntries++
	}
	switch isKey := t.NextType() == token.MappingValueType; {
	case t.Type == token.DocumentHeaderType, t.Type == token.DocumentEndType:
		s.documents++
	case t.Type == token.SequenceStartType, t.Type == token.MappingStartType:
		s.flows = append(s.flows, t.Type)
	case t.Type == token.SequenceEndType, t.Type == token.MappingEndType:
		s.flows = s.flows[:max(0, len(s.flows)-1)]
	case len(s.flows) == 0 && (isKey || t.Type == token.SequenceEntryType || t.Type == token.MappingKeyType):
		s.blocks = slices.DeleteFunc(s.blocks, func(b yamlBlock) bool { return b.column > t.Position.Column })
		if len(s.blocks) == 0 || s.blocks[len(s.blocks)-1].column < t.Position.Column {
			s.blocks = append(s.blocks, yamlBlock{column: t.Position.Column})
		}
		if t.Type != token.SequenceEntryType {
			s.blocks[len(s.blocks)-1].keys++
		}
	}
}

func (s *yamlShape) isOpenEntry(t *token.Token) bool {
	switch t.Type {
	case token.MappingKeyType:
		return true
	case token.CollectEntryType:
		inMap := len(s.flows) > 0 && s.flows[len(s.flows)-1] == token.MappingStartType
		return inMap && t.Next != nil && t.Next.NextType() != token.MappingValueType
	case token.SequenceEntryType, token.MappingValueType:
		ends := []token.Type{token.CollectEntryType, token.MappingEndType, token.CommentType}
		return t.Next == nil || t.Next.Position.Line > t.Position.Line || slices.Contains(ends, t.Next.Type)
	}
	return false
}
