package pipeline

import (
	"github.com/cetane-solver/cetane/internal/model"
	"github.com/cetane-solver/cetane/internal/simplex"
)

func (j *job) solveCold(p *model.LP) Result {
	return j.run(simplex.New(p), false)
}
