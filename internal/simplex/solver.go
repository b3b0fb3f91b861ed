package simplex

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

// A state says which ways a nonbasic variable can move.
type state uint8

const (
	fixed   state = 0
	atLower state = 1 // can rise
	atUpper state = 2 // can fall
	between state = atLower | atUpper
	basic   state = 4
)

// moves reports whether a variable is nonbasic and can move against the sign of z.
func (s state) moves(z float64) bool { return z < 0 && s&atLower != 0 || z > 0 && s&atUpper != 0 }

// A Solver holds a model and a basis of it. The zero Solver is ready for Load,
// and serves one goroutine at a time.
type Solver struct {
	// Team, if not nil, shares the work on the factors. Load reads it.
	Team *run.Team
	// Pivots counts the changes of basis since Load.
	Pivots int
	// HugeBound is the least bound that stands for "no limit". Load sets it.
	HugeBound float64

	model
	basis    lu.Basis
	factored bool // basis is that of the states
	state    []state
	position []int32 // of each basic variable
	head     []int32 // the variable in each position

	// What the pivots work on: the model with its origin moved, and with its
	// bounds and costs shifted or perturbed. z is the reduced costs.
	program
	x, z               []float64
	primalTol, dualTol float64
	huge               float64 // see hugeFactor

	pivoting
	pricing
	vertex
	exact
	certificate []float64

	meter   run.Meter
	random  rand.PCG
	checker ipcg.Checker
	refiner proof.Refiner
	relaxed derive.Relaxed
}

// Load takes a valid minimisation whose absent bounds are infinities and whose
// bounds do not cross. It must not change while s is in use. If its matrix is the
// last one's, only the bounds and the costs are loaded.
func (s *Solver) Load(ctx context.Context, p *ipcg.Problem) error {
	s.Pivots, s.costsShifted, s.meter = 0, false, run.NewMeter(ctx)
	s.random.Seed(1, 1)
	s.HugeBound = HugeBound(p)
	same, err := s.load(ctx, p)
	if same && s.factored {
		s.basis.Dependence = lu.DependentTol
		s.pricing.resize(len(s.state))
		return err
	}
	s.factored = false
	if err != nil {
		return err
	}
	m, all := int(s.m), int(s.m+s.n)
	s.basis.Reset(&s.a, s.Team)
	s.state, s.position, s.head = run.Resize(s.state, all), run.Resize(s.position, all), run.Resize(s.head, m)
	s.program.resize(all)
	s.x, s.z = run.Resize(s.x, all), run.Resize(s.z, all)
	s.pivoting.resize(m, all)
	s.pricing.resize(all)
	s.vertex.resize(m, all)
	return nil
}

// Reserve makes room for all that Cross and Finish may come to need on the loaded model.
func (s *Solver) Reserve() {
	s.exact.resize(int(s.m), int(s.m+s.n))
	s.certificate = run.Resize(s.certificate, int(max(s.m, s.n)))
	s.checker.Feasible(s.source, s.certificate[:s.n])
	s.refiner.Reserve(s.source)
	s.columns = append(s.columns[:0], s.numbers[:s.n]...)
	s.factor()
	if !s.meter.Stopped() && s.m > 0 {
		s.basis.Pack()
		s.basis.SolveRow(0)
		s.basis.SolveColumn(lu.Artificial(0))
		s.basis.SolveVector(&s.flips)
	}
	s.factored = false
}

// Work returns a running count of work, in units of about a nanosecond.
func (s *Solver) Work() float64 { return s.meter.Work + s.basis.Work() }

// FactorWork returns the work of the last factorisation.
func (s *Solver) FactorWork() float64 { return s.basis.FactorWork() }

// uniform returns a random number from 0 to 1.
func (s *Solver) uniform() float64 { return float64(s.random.Uint64()>>11) / (1 << 53) }

// rest makes variable j nonbasic at its upper bound, or else at its lower. It
// takes the other if that one is absent.
func (s *Solver) rest(j int32, upper bool) {
	s.state[j] = restingState(s.given.lower[j], s.given.upper[j], upper)
}

func restingState(lower, upper float64, preferUpper bool) state {
	switch {
	case lower == upper:
		return fixed
	case upper < inf && (preferUpper || lower == -inf):
		return atUpper
	case lower > -inf:
		return atLower
	}
	return between
}

// nearerUpper reports whether x[j] is nearer to its upper bound than to its lower.
func (s *Solver) nearerUpper(j int32) bool { return s.upper[j]-s.x[j] < s.x[j]-s.lower[j] }

// restingValue returns the value of nonbasic variable j in the program p. One
// that is between its bounds rests at 0.
func (s *Solver) restingValue(p *program, j int32) float64 {
	switch s.state[j] {
	case atUpper:
		return p.upper[j]
	case between:
		return 0
	}
	return p.lower[j]
}

// violation returns how far x[j] is above its bounds, or minus how far below.
func (s *Solver) violation(j int32) float64 {
	if excess := s.x[j] - s.upper[j]; excess > 0 {
		return excess
	}
	if shortfall := s.x[j] - s.lower[j]; shortfall < 0 {
		return shortfall
	}
	return 0
}

// gain returns the rate at which the objective falls if variable j enters.
func (s *Solver) gain(j int32) float64 {
	if s.state[j].moves(s.z[j]) {
		return math.Abs(s.z[j])
	}
	return 0
}
