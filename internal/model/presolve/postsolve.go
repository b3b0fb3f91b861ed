package presolve

import "math"

// Postsolve sets x and y to a solution of the original model, given one of the
// reduced model. Reduced costs are c − Aᵀy, and yᵢ ≥ 0 at a lower bound.
func (s *Presolver) Postsolve(x, y, reducedX, reducedY []float64) {
	s.undoPrimal(primal{x, s.cols.lines, false}, reducedX)
	s.undoDual(y, reducedY, false)
}

// Farkas sets y to a Farkas vector of the original model, given one of the
// reduced model, or nil after the Outcome Infeasible.
func (s *Presolver) Farkas(y, reducedY []float64) { s.undoDual(y, reducedY, true) }

// Ray sets ray to an improving ray of the original model, given one of the
// reduced model, or nil after the Outcome DualInfeasible.
func (s *Presolver) Ray(ray, reducedRay []float64) {
	s.undoPrimal(primal{ray, s.cols.lines, true}, reducedRay)
}

// A proof is true for a ray or a Farkas vector, and false for a solution.
type proof bool

// settle returns a sum whose terms add up to size. In a proof, one that is
// meant to vanish becomes 0: carried on, it could be all there is of a later sum.
func (p proof) settle(sum, size float64) float64 {
	if bool(p) && math.Abs(sum) <= residueTol*size {
		return 0
	}
	return sum
}

// minus returns a − b, settled.
func (p proof) minus(a, b float64) float64 { return p.settle(a-b, math.Abs(a)+math.Abs(b)) }

// A primal is a point or a ray on its way back.
type primal struct {
	x    []float64
	cols []line
	proof
}

// within returns what the bounds b ask of p: a ray reads the finite ones as 0.
func (p primal) within(b interval) interval {
	if bool(p.proof) && finite(b.lower) {
		b.lower = 0
	}
	if bool(p.proof) && finite(b.upper) {
		b.upper = 0
	}
	return b
}

// move changes the column of term e, as far as its bounds allow, so that a sum
// which holds that term comes within target. It returns the new sum.
func (p primal) move(e entry, sum float64, target interval) float64 {
	old := p.x[e.index]
	want := old + (p.within(target).clamp(sum)-sum)/e.value
	p.x[e.index] = p.within(p.cols[e.index].interval).clamp(want)
	return p.minus(sum, e.value*(old-p.x[e.index]))
}

// sum returns start + Σ value·x over the terms.
func (p primal) sum(start float64, terms []entry) float64 {
	sum, size := dot(terms, p.x)
	return p.settle(start+sum, math.Abs(start)+size)
}

func (s *Presolver) undoPrimal(p primal, reduced []float64) {
	s.spreadPrimal(p, reduced)
	for st, terms := range s.backward {
		p.undo(st, terms)
	}
}

// spreadPrimal gives the columns that were never removed their values. A removed one
// starts as near 0 as it may, which for a fixed one is its value.
func (s *Presolver) spreadPrimal(p primal, reduced []float64) {
	for j := range p.cols {
		if col := &p.cols[j]; col.removed || s.outcome != Reduced {
			p.x[j] = p.within(col.interval).clamp(0)
		} else {
			p.x[j], reduced = reduced[0], reduced[1:]
		}
	}
}

func (p primal) undo(st *step, terms []entry) {
	switch st.kind {
	case forcingColumn:
		p.undoForcingColumn(st, terms)
	case absorbedSlacks:
		p.undoSlacks(st, terms)
	case substitution:
		p.undoSubstitution(st, terms)
	case parallelColumn:
		p.undoParallelColumn(st, terms[0])
	case rayColumn:
		p.x[st.col] += terms[0].value
	}
}

// A dual is a dual solution or a Farkas vector on its way back. The reduced
// costs z are right for the priced columns of the model as it was at each step.
type dual struct {
	y, z []float64
	rows []line
	cost []float64
	proof
}

// reducedCost returns that of column j, given Σaᵢⱼyᵢ. A Farkas vector reads the costs as 0.
func (d dual) reducedCost(j int32, sum, size float64) float64 {
	if d.proof {
		return d.settle(-sum, size)
	}
	return d.cost[j] - sum
}

// addRow adds amount to the dual of row i, which has the given terms.
func (d dual) addRow(i int32, terms []entry, amount float64) {
	d.y[i] = d.minus(d.y[i], -amount)
	for _, e := range terms {
		d.z[e.index] = d.minus(d.z[e.index], amount*e.value)
	}
}

func (s *Presolver) undoDual(y, reduced []float64, farkas proof) {
	d := dual{y, s.z, s.rows.lines, s.cost, farkas}
	s.spreadDual(d, reduced)
	for st, terms := range s.backward {
		d.undo(st, terms)
	}
}

func (d dual) undo(st *step, terms []entry) {
	switch st.kind {
	case fixedColumn:
		d.undoFixedColumn(st, terms)
	case tightenedBound:
		d.undoTightenedBound(st, terms)
	case forcingRow:
		d.undoForcingRow(st, terms)
	case absorbedSlacks:
		d.undoSlacks(st, terms)
	case substitution:
		d.undoSubstitution(st, terms[0])
	case madeEquation:
		d.undoEquation(st)
	case parallelRow:
		d.undoParallelRow(st, terms[0])
	case parallelColumn:
		d.undoParallelColumn(st, terms[0])
	case addedEquation:
		d.undoAddedEquation(st, terms[0])
	case farkasRow:
		d.addRow(st.row, terms[1:], terms[0].value)
	}
}

// spreadDual gives the rows and columns that were never removed their values.
func (s *Presolver) spreadDual(d dual, reduced []float64) {
	clear(d.y)
	clear(d.z)
	if s.outcome != Reduced {
		return
	}
	k := 0
	for i := range d.rows {
		if !d.rows[i].removed {
			d.y[i] = reduced[k]
			k++
		}
	}
	k = 0
	for j := range s.cols.lines {
		col := &s.cols.lines[j]
		if col.removed {
			continue
		}
		if col.priced {
			var sum, size float64
			idx, val := s.reduced.matrix.Col(k)
			for t, i := range idx {
				sum += val[t] * reduced[i]
				size += math.Abs(val[t] * reduced[i])
			}
			d.z[j] = d.reducedCost(int32(j), sum, size)
		}
		k++
	}
}

// dot returns Σ value·v over the terms, and the sum of the magnitudes.
func dot(terms []entry, v []float64) (sum, size float64) {
	for _, e := range terms {
		t := e.value * v[e.index]
		sum += t
		size += math.Abs(t)
	}
	return sum, size
}
