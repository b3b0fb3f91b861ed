package simplex

import "github.com/ipcg/ipcg/asm"

const (
	// workingTol is the violation that float64 pivots may leave, in typical bounds or costs.
	workingTol = 1e-8
	// freeBox is the bound of a free variable in phase 1. It is wide, so that free
	// variables become basic first.
	freeBox = 1000
	// mostLaps bounds how often one method may hand over to the other.
	mostLaps = 6
)

// A stage is the step that an optimiser is at.
type stage uint8

const (
	choosing stage = iota
	dualPhase1
	dualPhase2
	primalPhase2
)

// An optimiser takes a dictionary to an optimum in float64, by the methods that
// its infeasibilities call for.
type optimiser struct {
	d      *dictionary
	dual   dualMethod
	primal primalMethod
	loop   loop

	stage stage
	laps  int
	// A cold start perturbs the costs at once, and has a phase 1. A warm one stays near
	// its basis, by shifting the costs that are not dual feasible.
	cold bool
}

func (o *optimiser) reset(d *dictionary) {
	o.d, o.stage = d, choosing
	o.dual.reset(d)
	o.primal.reset(d)
}

// reserve makes room for what the methods set up when they start.
func (o *optimiser) reserve() {
	o.primal.forgetWeights()
	o.primal.pricing.reset(o.d.model.variables())
	o.dual.pricing.reset(int(o.d.model.m))
}

// runOne runs the dual or else the primal method on the dictionary as it stands.
// It also returns the variable whose pivot was endless or has failed, or none.
func (o *optimiser) runOne(dual bool, limit Limit) (end ending, stuck int32) {
	if dual {
		o.loop.start(o.d, &o.dual)
	} else {
		o.startPrimal()
	}
	return o.loop.run(limit), o.loop.stuck
}

func (o *optimiser) startPrimal() {
	o.primal.forgetWeights()
	o.loop.start(o.d, &o.primal)
}

// leavePhase1 gives the variables states that the model's bounds allow.
func (o *optimiser) leavePhase1() {
	if o.stage == dualPhase1 {
		o.startPhase2()
	}
}

// start takes up the basis of the dictionary.
func (o *optimiser) start(cold bool) {
	o.stage, o.laps, o.cold = choosing, 0, cold
	o.d.setTolerances(workingTol)
}

// run goes on until the basis is optimal, or it cannot.
func (o *optimiser) run(limit Limit) ending {
	for {
		if o.stage == choosing {
			if o.laps++; o.laps > mostLaps {
				return failed
			}
			if !o.chooseMethod() {
				return finished
			}
		}
		end := o.loop.run(limit)
		switch {
		case end == limited:
			return limited
		case o.stage == dualPhase1:
			o.startPhase2()
		case end != finished:
			return end
		case o.dual.shifted || o.primal.shifted:
			o.stage = choosing
		default:
			return finished
		}
	}
}

// chooseMethod goes back to the model's bounds and costs, and starts a method on
// them. It reports false if none is needed.
func (o *optimiser) chooseMethod() bool {
	d := o.d
	o.dual.shifted, o.primal.shifted = false, false
	d.setBounds(&d.model.given)
	copy(d.cost, d.model.given.cost)
	for j, s := range d.basis.state {
		d.x[j] = d.restingValue(int32(j), s)
	}
	d.computeValues()
	d.computeDuals()
	feasible := d.isFeasible()
	if feasible && d.isDualFeasible() {
		return false
	}
	cold := o.cold && o.laps == 1
	if feasible && !cold {
		o.stage = primalPhase2
		o.startPrimal()
		return true
	}
	if o.flip() {
		d.computeValues()
	}
	// Without costs any feasible basis will do. A perturbation would ask for a certain one.
	costless := asm.MaxAbs(d.cost) == 0
	if cold && !costless {
		o.dual.perturb()
	}
	if cold && !d.isDualFeasible() {
		o.startPhase1()
	} else {
		o.stage = dualPhase2
		o.loop.start(d, &o.dual)
	}
	if costless {
		o.loop.patience += d.model.variables()
	}
	return true
}

// flip moves the boxed variables that gain by it to their other bound, and reports whether there are any.
func (o *optimiser) flip() (flipped bool) {
	d := o.d
	for j, k := range d.kind {
		if k == isBoxed && d.gain(int32(j)) > d.dualTol {
			d.stop(int32(j), d.z[j] < 0)
			flipped = true
		}
	}
	return flipped
}

// startPhase1 puts each variable in a box around 0 that reaches out only where it
// lacks a bound. Every basis is then dual feasible after flips, and the optimal one has
// the least sum of dual infeasibilities under the true bounds.
func (o *optimiser) startPhase1() {
	d := o.d
	for j, k := range d.kind {
		d.lower[j], d.upper[j], d.kind[j] = 0, 0, isBoxed
		switch k {
		case isFree:
			d.lower[j], d.upper[j] = -freeBox, freeBox
		case hasLower:
			d.upper[j] = 1
		case hasUpper:
			d.lower[j] = -1
		default:
			d.kind[j] = isFixed
		}
	}
	d.primalTol = workingTol
	o.startDual(dualPhase1)
}

// startPhase2 goes back to the true bounds. Costs are shifted for what phase 1 has left.
func (o *optimiser) startPhase2() {
	d := o.d
	d.setBounds(&d.model.given)
	d.setTolerances(workingTol)
	d.computeDuals()
	o.startDual(dualPhase2)
}

// startDual rests each nonbasic variable at the bound that its reduced cost favours.
func (o *optimiser) startDual(s stage) {
	d := o.d
	for j, state := range d.basis.state {
		if state != basic {
			d.makeNonbasic(int32(j), d.z[j] < 0)
		}
	}
	d.computeValues()
	o.stage = s
	o.loop.start(d, &o.dual)
}
