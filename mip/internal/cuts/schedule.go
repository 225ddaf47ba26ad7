package cuts

// source is a way of looking for cuts.
type source uint8

const (
	fromImplications source = iota
	fromCliques
	fromPaths
	fromTableau
	fromParity
	sourceCount
)

const (
	// A share of work is this much, plus some for each nonzero of the model.
	rootShare = 60_000
	nodeShare = 5000
	// maxIdle limits how often a source's work is halved for being of no use.
	maxIdle = 4
)

// schedule divides work among the sources. One whose cuts are not tight after the next solve gets
// half as much, until they are again.
type schedule struct {
	source source // the one at work
	idle   [sourceCount]int
}

func (s *Separator) generate() {
	s.run(fromImplications, ImpliedBound, 1, s.separateImpliedBounds)
	s.run(fromCliques, Clique, 1, s.separateCliques)
	s.run(fromPaths, MIR|Cover|FlowCover, 8, s.separatePaths)
	s.run(fromTableau, Gomory, 4, s.separateTableau)
	if s.effort == Root && s.rounds%(1+s.idle[fromParity]) == 0 {
		s.run(fromParity, ZeroHalf, 1, s.separateZeroHalf)
	}
}

// run gives a source its shares of work, if one of its families is in use.
func (s *Separator) run(from source, f Family, shares int, separate func()) {
	share := rootShare + 10*s.modelNonzeros
	if from >= fromPaths {
		share >>= s.idle[from]
	}
	if s.effort == Node {
		share = nodeShare + s.modelNonzeros
	}
	s.source, s.limit = from, s.meter.Used()+int64(shares*share)
	if s.uses(f) && !s.spent() {
		separate()
	}
}

// review notes which sources the last batch was worth hearing from.
func (s *Separator) review() {
	for from, useful := range s.pool.useful {
		if useful > 0 || s.rounds < 2 {
			s.idle[from] = 0
		} else {
			s.idle[from] = min(s.idle[from]+1, maxIdle)
		}
	}
}

func (s *Separator) uses(f Family) bool { return s.families&f != 0 }

// spent reports whether the current source must stop.
func (s *Separator) spent() bool { return s.meter.Used() > s.limit || s.meter.Expired() }
