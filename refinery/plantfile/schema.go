package plantfile

import (
	"embed"
	"encoding/json"
	"fmt"
	"io"

	"github.com/cetane-solver/cetane/refinery/internal/layout"
)

// A schema is the part of JSON Schema that a plant needs.
type schema struct {
	Dialect     string             `json:"$schema,omitempty"`
	Title       string             `json:"title,omitempty"`
	Description string             `json:"description,omitempty"`
	Type        string             `json:"type,omitempty"`
	AnyOf       []*schema          `json:"anyOf,omitempty"`
	Minimum     *float64           `json:"minimum,omitempty"`
	Items       *schema            `json:"items,omitempty"`
	Required    []string           `json:"required,omitempty"`
	Open        *bool              `json:"additionalProperties,omitempty"`
	Properties  map[string]*schema `json:"properties,omitempty"`
}

// WriteSchema writes the JSON Schema of a plant, with which an editor can complete and check one.
func WriteSchema(w io.Writer) error {
	top := tableSchema(layout.Plant())
	top.Dialect, top.Title = "http://json-schema.org/draft-07/schema#", "Cetane plant"
	top.Properties["$schema"] = &schema{Type: "string", Description: "Where an editor finds this schema."}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(top)
}

func tableSchema(t *layout.Table) *schema {
	s := &schema{Type: "object", Open: new(false), Properties: map[string]*schema{}}
	for _, column := range t.Columns {
		s.Properties[column.Key] = valueSchema(column)
		s.Properties[column.Key].Description = column.Note.English
		if column.Required {
			s.Required = append(s.Required, column.Key)
		}
	}
	return s
}

func valueSchema(column layout.Column) *schema {
	switch column.Form {
	case layout.Record:
		return tableSchema(column.Table)
	case layout.Rows:
		return &schema{Type: "array", Items: tableSchema(column.Table)}
	case layout.Names:
		return &schema{Type: "array", Items: &schema{Type: "string"}}
	case layout.Text, layout.Date:
		return &schema{Type: "string"}
	case layout.Moment:
		return &schema{AnyOf: []*schema{{Type: "number"}, {Type: "string"}}}
	case layout.Count:
		return &schema{Type: "integer", Minimum: new(1.0)}
	}
	return &schema{Type: "number", Minimum: new(0.0)}
}

//go:embed starters
var starters embed.FS

// Starter returns a plant to start from: "paper" is the published one, of four tanks over a day,
// and "week" a synthetic week in cubic metres and clock times.
func Starter(name string) (*File, error) {
	from := &source{file: "starters/" + name + ".json"}
	content, err := starters.ReadFile(from.file)
	if err != nil {
		return nil, fmt.Errorf("there is no starter %q: choose paper or week", name)
	}
	r := reader{most: plantCapacity()}
	return r.plant(r.parseJSON(from, string(content)))
}
