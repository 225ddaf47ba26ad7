// Package shortcut names the ways in which ProtoG makes an evaluation cheaper, and lets this module
// switch them off to measure them. The choice travels in the context, so that protog need not
// promise which shortcuts it takes.
package shortcut

import "context"

// A Set holds shortcuts. None of them changes a fitness.
type Set uint8

// The shortcuts. Without any, an evaluation is a whole solve from the slack basis.
const (
	ParentBasis Set = 1 << iota // start the simplex from the parent's basis
	Cutoff                      // stop it once the child cannot win
	Memory                      // remember chromosomes
	Bounds                      // reject by stored duals and rays, before any pivot

	All = ParentBasis | Cutoff | Memory | Bounds
)

type key struct{}

// Without returns a context under which a search does without these shortcuts.
func Without(ctx context.Context, off Set) context.Context { return context.WithValue(ctx, key{}, off) }

// Off returns the shortcuts that a context switches off.
func Off(ctx context.Context) Set {
	off, _ := ctx.Value(key{}).(Set)
	return off
}
