package kkt

import "github.com/ipcg/ipcg/internal/run"

const (
	// factorShare is the share of the work of a complete factor that a solve under the
	// diagonal may take instead. Below leastIterations it is not tried.
	factorShare, leastIterations = 0.25, 100
	// basisShare is the same for a first basis, whose predicted work is often far too high.
	basisShare = 0.25
	// Unless the factor is dear, it may take leastDiagonal iterations and one more
	// for every rowsPerIteration, up to mostDiagonal; under the controlled factor,
	// half as many. The dearer a first basis is, the longer it is worth putting off.
	leastDiagonal, rowsPerIteration, mostDiagonal = 10, 20, 500
	// A solve with no back end left to change to may take lastResort + 2·m.
	lastResort = 100
	// refinementLimit is the most CG iterations after a complete factor.
	refinementLimit = 12
	// Under a Schedule a solve may take m, but at least leastScheduled.
	leastScheduled = 10
	// affordableEntries is the most entries of A·D·Aᵀ, for each nonzero of A,
	// at which even forming it costs no more than an iteration under splitting.
	affordableEntries = 100
)

// iterationLimit is the most CG iterations for one solve.
func (s *Solver) iterationLimit() int {
	m := s.system.m
	switch {
	case s.factoring():
		return refinementLimit
	case s.config.Schedule != nil && s.method != Diagonal:
		return max(m, leastScheduled)
	case s.method == Splitting || !s.mayChange():
		return lastResort + 2*m
	}
	limit := float64(min(leastDiagonal+m/rowsPerIteration, mostDiagonal))
	_, iteration := s.backEnd.cost()
	switch {
	case s.method == Controlled:
		limit /= 2
	case s.factor != nil:
		factorize, _ := s.factor.cost()
		limit = min(limit, factorShare*factorize/iteration)
	case s.fallbackWork > 0:
		limit = min(basisShare*min(s.fallbackWork, s.split.denseBasisWork())/iteration, float64(m))
	}
	return int(limit)
}

// mostEntries is the most that A·D·Aᵀ may have as a matrix.
func (s *Solver) mostEntries() float64 {
	limit := s.config.Memory / bytesPerFormedEntry
	if s.config.Method == Auto {
		return min(limit, affordableEntries*float64(s.system.a.Nonzeros())+smallProduct)
	}
	return limit
}

// correctorRatios are the ratios of a factor's work to a direction's from which
// each corrector pays. The first always does.
var correctorRatios = [...]float64{0, 2.5, 5, 12, 30}

// Correctors returns how many centrality correctors are worth trying: the more,
// the cheaper a solve is next to the factor.
func (s *Solver) Correctors() (count int) {
	switch s.method {
	case Splitting:
		return 1
	case Complete, LDL:
		factorize, iteration := s.backEnd.cost()
		ratio := factorize / (iteration + s.system.productCost() + run.ColumnCost*float64(s.system.n))
		for count < len(correctorRatios) && ratio > correctorRatios[count] {
			count++
		}
	}
	return count
}
