// Package bridge lets this module's packages pass between the public mip.Model and the plain
// model.Model, without mip exporting either direction.
package bridge

import (
	"errors"

	"github.com/cetane-solver/cetane/internal/draft"
	"github.com/cetane-solver/cetane/internal/model"
	"github.com/cetane-solver/cetane/mip"
)

// Data returns the contents of m, to be read until m is next edited, or m's first misuse.
func Data(m *mip.Model) (*model.Model, error) {
	if m == nil {
		return nil, errors.New("mip: the model is nil")
	}
	return (*draft.Draft)(m).Model()
}

// Wrap returns a mip.Model that takes over the memory of data, which must be valid. Missing
// kinds are continuous, and missing names are empty.
func Wrap(data *model.Model) *mip.Model {
	whole := *data
	rows, cols := data.Dims()
	if whole.Kinds == nil {
		whole.Kinds = make([]model.Kind, cols)
	}
	if whole.ColNames == nil {
		whole.ColNames = make([]string, cols)
	}
	if whole.RowNames == nil {
		whole.RowNames = make([]string, rows)
	}
	return (*mip.Model)(draft.Wrap(&whole))
}
