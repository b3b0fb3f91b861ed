package driver

// A method is a way to solve the model. It notes what it proves in the findings.
type method interface {
	// run goes on until the method has done so much work in all. It returns only an
	// error that ends the solve.
	run(work float64) (turn, error)
}

// A turn says what has come of running a method.
type turn uint8

const (
	paused  turn = iota // the work is done, and it can go on
	gaveUp              // it has ended without a status
	settled             // the findings prove one
)

const (
	// The simplex method first gets headStart work for each row, column and nonzero.
	// That is about the least in which the interior point method reaches a vertex.
	headStart = 1000
	// It then gets forecastShare of what expectedIterations of the other method are
	// forecast to take, and turnShare of what that method does take.
	forecastShare, turnShare = 0.5, 0.25
	expectedIterations       = 20
)

// decide runs methods until the findings are settled, and returns the last one.
func (e *engine) decide() (Algorithm, error) {
	opt, allowed := &e.job.opt, headStart*float64(sizeOf(e.findings.model))
	if opt.Algorithm == Interior && opt.Start == nil {
		return e.runInterior()
	}
	if opt.Algorithm == Simplex {
		allowed = inf
	}
	for interiorWork := 0.0; ; {
		switch turn, err := e.simplex.run(allowed); {
		case turn == settled || err != nil:
			return Simplex, err
		case turn == gaveUp:
			return e.runInterior()
		}
		if turn, err := e.interior.run(interiorWork); turn != paused || err != nil {
			return Interior, err
		}
		done, step := e.interior.work()
		allowed = max(allowed, forecastShare*expectedIterations*step, turnShare*done)
		interiorWork = done + step
	}
}

func (e *engine) runInterior() (Algorithm, error) {
	_, err := e.interior.run(inf)
	return Interior, err
}
