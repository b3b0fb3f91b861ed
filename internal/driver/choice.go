package driver

import "github.com/ipcg/ipcg/internal/run"

// A method is a way to solve the model. It notes what it proves in the findings.
type method interface {
	// run goes on until the method has done so much work on the model that it is at.
	// It returns only an error that ends the solve.
	run(work float64) (turn, error)
}

var _ = []method{(*tableauMethod)(nil), (*simplexMethod)(nil), (*interiorMethod)(nil)}

// A turn says what has come of running a method.
type turn uint8

const (
	paused  turn = iota // the work is done, and it can go on
	gaveUp              // it has ended without a status
	settled             // the findings prove one
)

// The simplex method goes first. Its work is measured for each row, column and nonzero
// of the model that it pivots on, and the interior point method takes some thousands.
const (
	// It always gets leastEffort. It may go on to mostEffort, in steps of effortGrowth,
	// while a pivot for each infeasibility that is left would take at most hopefulEffort.
	leastEffort, mostEffort, effortGrowth, hopefulEffort = 300, 3000, 1.25, 600
	// A model counts as leastSize larger than it is, since a small one costs little either way.
	leastSize = 2000
	// A warm start is not given up then. It gets the work that expectedIterations of the
	// other method are forecast to take, and at least turnShare of what they do take.
	expectedIterations, turnShare = 20, 0.5
)

// decide runs methods until the findings are settled, and returns the last one.
func (e *engine) decide() (Algorithm, error) {
	opt, first := &e.job.opt, gaveUp
	var err error
	switch {
	case opt.Algorithm == Simplex:
		first, err = e.simplex.run(inf)
	case opt.Algorithm == Auto || opt.Start != nil:
		first, err = e.trySimplex()
	}
	switch {
	case first == settled || err != nil && !e.interior.begun:
		return Simplex, err
	case first == paused && opt.Start != nil:
		return e.takeTurns()
	}
	e.simplex.giveWay()
	if err == nil {
		_, err = e.interior.run(inf)
	}
	return Interior, err
}

// trySimplex runs the simplex method for as long as it looks the cheaper one.
func (e *engine) trySimplex() (turn, error) {
	defer e.job.clock.Enter(e.job.clock.Enter(run.Simplex))
	s := &e.simplex
	turn, err := s.run(0)
	for turn == paused {
		if e.canRunBeside() {
			err = e.runBeside()
		} else {
			s.trial()
		}
		if !s.hasEnded() {
			break
		}
		turn, err = s.run(0)
	}
	return turn, err
}

// trial pivots until the end looks far: a pivot for each infeasibility that is left would take too long.
func (s *simplexMethod) trial() {
	size := float64(sizeOf(s.model) + leastSize)
	for effort := float64(leastEffort); effort <= mostEffort; effort *= effortGrowth {
		s.pivot(effort * size)
		if s.hasEnded() || s.pivotWork*float64(s.vertex.solver.Infeasibilities()) > hopefulEffort*size {
			return
		}
	}
}

// takeTurns lets the interior point method iterate beside a warm start.
func (e *engine) takeTurns() (Algorithm, error) {
	for work := 0.0; ; {
		if turn, err := e.interior.run(work); turn != paused || err != nil {
			return Interior, err
		}
		done, iteration := e.interior.work()
		work = done + iteration
		turn, err := e.simplex.run(max(expectedIterations*iteration, turnShare*done))
		if turn == settled || err != nil {
			return Simplex, err
		}
		if turn == gaveUp {
			work = inf
		}
	}
}
