package refinery

import (
	"context"
	"errors"
)

// ProtoGOptions are the settings of the ProtoG method. A zero is the default.
type ProtoGOptions struct {
	Population    int
	Subpopulation int
	Particle      int      // the length of one, in periods
	Iterations    int      // rounds of attacks
	Vectors       []string // from "plasmid", "virus", "transposon" and "recombined"
	Cold          bool     // solve each fitness LP from a slack basis, with no cutoff
}

func (r *run) solveProtoG(context.Context) error {
	return errors.New("the protog method is not built in")
}
