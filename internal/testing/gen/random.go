package gen

import "github.com/ipcg/ipcg"

// A Kind is the status that a Case must get.
type Kind uint8

// An Infeasible model may have an improving ray too; an Unbounded one is feasible.
const (
	Optimal Kind = iota
	Infeasible
	Unbounded
)

func (k Kind) String() string { return [...]string{"optimal", "infeasible", "unbounded"}[k] }

// A Case is a model with its answer.
type Case struct {
	Problem   *ipcg.Problem
	Kind      Kind
	Objective float64 // if Optimal
	Rounded   bool    // the data are, so the answer holds only to rounding

	// The proof: X is feasible unless the model is Infeasible, and with it
	// comes the Dual, the Farkas vector or the Ray, according to Kind.
	X, Dual, Farkas, Ray []float64
}

// Random returns a small model built around its answer, with every kind of
// bound, degeneracy on both sides, and irregular rows and columns. In seven of
// eight the data are dyadic, so that the answer is exact; in the rest they are
// rounded.
func Random(seed uint64) Case {
	r := newSource(seed)
	kind := [...]Kind{Optimal, Optimal, Optimal, Infeasible, Unbounded}[r.IntN(5)]
	limit := [...]int{3, 6, 6, 12, 12, 12, 20, 20, 20, 40, 40, 40, 40, 40, 40, 150}[r.IntN(16)]
	rows, cols := r.IntN(limit+1), r.IntN(limit+limit/2+1)
	d := draft{source: r, tightness: r.between(0, 3) / 6, slackCost: r.between(1, 4) / 4}
	switch kind {
	case Optimal:
		d.optimal(r.matrix(rows, cols))
	case Infeasible:
		d.infeasible(r.matrix(max(rows, 1), cols))
	case Unbounded:
		d.unbounded(r.matrix(rows, max(cols, 1)))
	}
	return d.finish(kind)
}

// A draft is a minimisation under construction.
type draft struct {
	source
	builder
	Case
	tightness float64 // the chance that a bound which need not be active is
	slackCost float64 // the chance that an active bound has a multiplier
}

// bounds returns random bounds that hold v.
func (d *draft) bounds(v float64) (lower, upper float64) {
	gap := func() float64 {
		switch {
		case d.chance(d.tightness):
			return 0
		case d.chance(0.45):
			return inf
		}
		return d.between(1, 12) / 2
	}
	return v - gap(), v + gap()
}

// surround gives the model the matrix a and bounds around a random point X.
// It returns a·X.
func (d *draft) surround(a dense) []float64 {
	d.X = make([]float64, a.cols)
	standard := d.between(0, 2) / 2
	for j := range d.X {
		d.X[j] = d.between(-8, 8) / 2
		lower, upper := d.bounds(d.X[j])
		if d.chance(standard) {
			d.X[j], lower, upper = max(d.X[j], 0), 0, inf
		}
		d.addColumn(0, lower, upper)
	}
	activity := a.times(d.X)
	equations := d.between(0, 4) / 5
	for i, s := range activity {
		lower, upper := d.bounds(s)
		switch {
		case d.chance(equations):
			lower, upper = s, s
		case d.chance(0.2):
			lower = s
		case d.chance(0.25):
			upper = s
		}
		d.addRow(lower, upper)
		for j, v := range a.at[i] {
			d.set(i, j, v)
		}
	}
	return activity
}

// multipliers returns values that are complementary to at within its bounds.
func (d *draft) multipliers(at, lower, upper []float64) []float64 {
	z := make([]float64, len(at))
	for k, v := range at {
		if v == lower[k] && d.chance(d.slackCost) {
			z[k] += d.between(1, 8) / 2
		}
		if v == upper[k] && d.chance(d.slackCost) {
			z[k] -= d.between(1, 8) / 2
		}
	}
	return z
}

// price sets costs that make X optimal, and returns the duals.
func (d *draft) price(a dense, activity []float64) []float64 {
	y := d.multipliers(activity, d.RowLower, d.RowUpper)
	d.Cost = a.transposed().times(y)
	for j, z := range d.multipliers(d.X, d.ColLower, d.ColUpper) {
		d.Cost[j] += z
	}
	return y
}

func (d *draft) optimal(a dense) { d.Dual = d.price(a, d.surround(a)) }

// infeasible makes every bound in a Farkas combination active at X, and then
// moves the rows of the combination further.
func (d *draft) infeasible(a dense) {
	t := a.transposed()
	d.Farkas = d.witness(t)
	a = t.transposed()
	activity := d.surround(a)
	for j, w := range t.times(d.Farkas) {
		if w > 0 {
			d.ColUpper[j] = d.X[j]
		} else if w < 0 {
			d.ColLower[j] = d.X[j]
		}
	}
	d.price(a, activity)
	push := d.between(1, 4) / 2
	for i, y := range d.Farkas {
		if y > 0 {
			d.RowLower[i] = activity[i] + push
			d.RowUpper[i] += push
		} else if y < 0 {
			d.RowUpper[i] = activity[i] - push
			d.RowLower[i] -= push
		}
		if y != 0 && d.chance(0.8) {
			push = 0
		}
	}
	if d.chance(0.3) {
		d.addRay()
	}
	d.X = nil
}

// addRay adds two columns that can grow together for ever, at a gain, in rows
// outside the Farkas combination.
func (d *draft) addRay() {
	up, down := d.addColumn(-2, 0, inf), d.addColumn(1, 0, inf)
	for i, y := range d.Farkas {
		if y == 0 && d.chance(0.3) {
			v := d.entry()
			d.set(i, up, v)
			d.set(i, down, -v)
		}
	}
}

// unbounded takes away the bounds that a ray would meet.
func (d *draft) unbounded(a dense) {
	d.Ray = d.witness(a)
	activity := d.surround(a)
	open := func(direction, lower, upper []float64) {
		for k, v := range direction {
			if v > 0 {
				upper[k] = inf
			} else if v < 0 {
				lower[k] = -inf
			}
		}
	}
	open(d.Ray, d.ColLower, d.ColUpper)
	open(a.times(d.Ray), d.RowLower, d.RowUpper)
	d.price(a, activity)
	for j, v := range d.Ray {
		if v == 1 || v == -1 {
			d.Cost[j] -= v * (dot(d.Cost, d.Ray) + d.between(1, 4))
			return
		}
	}
}

func (d *draft) finish(kind Kind) Case {
	c := d.Case
	p := d.builder.finish()
	if d.chance(0.5) {
		p.Constant = d.between(-20, 20)
	}
	p.Maximize = d.chance(0.3)
	if p.Maximize {
		for _, v := range [...][]float64{p.Cost, c.Dual} {
			for k := range v {
				v[k] = -v[k]
			}
		}
	}
	c.Kind = kind
	if kind == Optimal {
		c.Objective = p.Objective(c.X)
	}
	c.Problem = p
	if d.chance(1.0 / 8) {
		c.scale(func() float64 { return d.between(3, 30) / 10 })
		c.Rounded = true
	}
	return c
}
