package protog

import (
	"time"

	"github.com/cetane-solver/cetane/mip"
)

// Stats measure the effort of a search. All but Time are the same on every run that no time limit cuts.
type Stats struct {
	Iterations  int   // rounds of attacks; zero while the first population is built
	Evaluations int64 // every fitness asked for, however it was answered
	Solves      int64 // the evaluations that took the simplex
	Pivots      int64 // of those solves

	Completions     int   // mixed-integer programs solved
	CompletionNodes int64 // of their trees
	Time            time.Duration
}

// Discovery is a chromosome as it first entered the population.
type Discovery struct {
	Chromosome Chromosome
	// Fitness is the objective of the relaxation with these genes. No completion is better.
	Fitness float64
	// Stats are the effort until then.
	Stats Stats
}

// Solution is a chromosome, completed.
type Solution struct {
	Chromosome Chromosome
	// Objective is the solution's own. With no solution, it is +Inf when minimising and -Inf
	// when maximising.
	Objective float64
	// Values are by Var.Index of the model that was completed.
	Values []float64
}

// Result is the answer of a search.
type Result struct {
	// Status is Feasible with a solution, Infeasible when it is proven that no chromosome has one,
	// and otherwise Stopped.
	Status mip.Status
	// Solution is the best that completing a chromosome gave.
	Solution
	// Fittest is the first chromosome to reach the best fitness. It need not complete best, or at
	// all. Its Chromosome is nil if none was feasible.
	Fittest Discovery
	Stats   Stats
}
