package newton

// Work is counted in units of about a nanosecond on a current core. The
// weights only steer choices; being constants, they make every run repeat.
const (
	workPerFlop                       = 0.013     // in a dense block
	workPerProduct                    = 1.0       // a multiply-add through an index, in scalar code
	workPerPacked                     = 0.25      // an entry of a packed product or sweep
	workPerFactorEntry                = 3.0       // laying out and touching an entry of a factor
	workPerSolveEntry                 = 0.7       // an entry of the complete factor, in both solves
	workPerFactorRow, workPerSolveRow = 30.0, 8.0 // a row of it, likewise
	workPerRow                        = 1.5       // CG's passes over its vectors
	singleSpeedup                     = 1.7       // of a large factor in float32
	workToPack                        = 20.0      // an entry of A, by columns and by rows
	workPerColumn                     = 12.0      // the outer loop's passes for one direction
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

// work returns the cost of building the complete factor or the last splitting
// preconditioner, and of a CG iteration with it.
func (s *System) work(method Method) (build, iteration float64) {
	m := float64(s.m)
	if method == Splitting {
		update, apply := s.basis.Work()
		return update, apply + workPerRow*m
	}
	c := s.complete.Cost()
	if s.complete.Single {
		c.Flops /= singleSpeedup
	}
	return s.formWork() + workPerFlop*c.Flops + workPerFactorEntry*c.Nonzeros + workPerFactorRow*m,
		s.productWork() + workPerSolveEntry*c.Nonzeros + workPerSolveRow*m
}

// Correctors returns how many centrality correctors are worth trying: the more,
// the cheaper a solve is next to the preconditioner.
func (s *System) Correctors() int {
	switch s.method {
	case Splitting:
		return 1
	case Complete:
		build, iteration := s.work(Complete)
		ratio := build / (iteration + s.productWork() + workPerColumn*float64(s.n))
		count := 0
		for count < len(correctorRatios) && ratio > correctorRatios[count] {
			count++
		}
		return count
	}
	return 0
}

// correctorRatios are the ratios of a factor's work to a direction's from which
// each further corrector pays.
var correctorRatios = [...]float64{1.5, 2.5, 5, 12, 30}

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
