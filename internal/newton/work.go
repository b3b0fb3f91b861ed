package newton

// Work is counted in units of about a nanosecond on a current core. The
// weights only steer choices; being constants, they make every run repeat.
const (
	workPerFlop        = 0.013 // in a dense block
	workPerProduct     = 1.0   // a multiply-add through an index, in scalar code
	workPerPacked      = 0.25  // an entry of a packed product or sweep
	workPerFactorEntry = 3.0   // laying out and touching an entry of a factor
	workPerSolveEntry  = 0.7   // an entry of the complete factor, in both solves
	workPerRow         = 1.5   // CG's passes over its vectors
	singleSpeedup      = 1.7   // of a large factor in float32
	workPerColumn      = 12.0  // the outer loop's passes for one direction
)

// A tally counts the CG iterations since the preconditioner was built.
type tally struct {
	total  int
	solves int
	slow   int // the solves that took longer than the Schedule allows
}

func (s *System) productWork() float64 {
	return 2*workPerPacked*float64(s.a.Nonzeros()) + workPerRow*float64(s.m)
}

func (s *System) formWork() float64 {
	return 4*workPerProduct*float64(s.a.Nonzeros()) + 2*workPerProduct*float64(s.formed.Matrix().Nonzeros())
}

// work returns the cost of building the preconditioner, and of a CG iteration with it.
func (s *System) work(method Method) (build, iteration float64) {
	switch method {
	case Complete:
		c := s.complete.Cost()
		flops := c.Flops
		if s.complete.Single {
			flops /= singleSpeedup
		}
		return s.formWork() + workPerFlop*flops + workPerFactorEntry*c.Nonzeros + 30*float64(s.m),
			s.productWork() + workPerSolveEntry*c.Nonzeros + 8*float64(s.m)
	case Splitting:
		update, apply := s.basis.Work()
		return update, apply + workPerRow*float64(s.m)
	}
	return workPerProduct * float64(s.a.Nonzeros()), s.productWork()
}

// spent returns the work since the preconditioner was built, that included.
func (s *System) spent() float64 {
	build, iteration := s.work(s.method)
	return build + float64(s.tally.total)*iteration
}

var knobCorr = knob("CORR", -1)

// Correctors returns how many centrality correctors are worth trying: the more,
// the cheaper a solve is next to the preconditioner.
func (s *System) Correctors() int {
	if knobCorr >= 0 {
		return int(knobCorr)
	}
	if s.method == Splitting {
		return int(knobSC)
	}
	if s.method != Complete {
		return 0
	}
	build, iteration := s.work(Complete)
	switch ratio := build / (iteration + s.productWork() + workPerColumn*float64(s.n)); {
	case ratio > 30:
		return int(knob("C5", 5))
	case ratio > 12:
		return int(knob("C3", 3))
	case ratio > 5:
		return int(knob("C2", 2))
	case ratio > 1.5:
		return int(knob("C1", 1))
	}
	return 0
}

// usualSolves is the number of solves with one complete factor, refinement included.
const usualSolves = 6

// products bounds the nonzeros of A·D·Aᵀ before it is formed.
func (s *System) products() float64 {
	entries := float64(s.m)
	for j := range s.n {
		idx, _ := s.a.Col(j)
		entries += float64(len(idx)) * float64(len(idx)-1)
	}
	return min(entries, float64(s.m)*float64(s.m))
}
