package presolve

import "math"

// A minimum is the least value of a sum of bounded terms.
type minimum struct {
	sum, size float64 // of the finite terms, and of their magnitudes
	open      int32   // terms that are −∞
}

func (m minimum) plus(term float64) minimum {
	if term < -math.MaxFloat64 {
		return minimum{m.sum, m.size, m.open + 1}
	}
	return minimum{m.sum + term, m.size + math.Abs(term), m.open}
}

func (m *minimum) add(term float64) { *m = m.plus(term) }

func (m *minimum) value() float64 {
	if m.open > 0 {
		return -inf
	}
	return m.sum
}

// reaches reports whether the sum is never less than bound, but for rounding.
func (m *minimum) reaches(bound float64) bool { return m.value() >= bound-allowance(m.size) }

// ceiling returns the most that one term, whose least is own, can be while the
// sum is at most bound. It errs low by the rounding of the data, so that a
// bound which is implied exactly is seen to be.
func (m *minimum) ceiling(own, bound float64) float64 {
	open := m.open
	if own == -inf {
		open, own = open-1, 0
	}
	if open > 0 || bound == inf {
		return inf
	}
	size := m.size + math.Abs(bound)
	return bound - (m.sum - own) - allowance(size) + epsilon*size
}

// slack returns how far the sum lies below bound, erring low: only a term with a
// wider range can be held by it. With one open term that is the term itself.
func (m minimum) slack(bound float64) float64 {
	switch {
	case m.open > 1 || bound == inf:
		return inf
	case m.open == 1:
		return math.MaxFloat64
	}
	if slack := bound - m.sum - 2*roundTol*(m.size+math.Abs(bound)); finite(slack) {
		return slack
	}
	return inf
}

// An activity is the range of a row over the bounds of its columns, with what spares
// the rules another pass over the row.
type activity struct {
	least, negated minimum // of the row, and of minus the row
	largest        float64 // magnitude of an entry
	hasSingleton   bool    // among its columns
}

// measure brings the activity of row i up to date.
func (s *Presolver) measure(i int32) {
	var least, negated minimum
	var largest float64
	shortest, cols := int32(math.MaxInt32), s.cols.lines
	for _, e := range s.rows.at(i) {
		col := &cols[e.index]
		term := col.times(e.value)
		least, negated = least.plus(term.lower), negated.plus(-term.upper)
		if size := math.Abs(e.value); size > largest {
			largest = size
		}
		shortest = min(shortest, col.length)
	}
	row, a := &s.rows.lines[i], &s.activities[i]
	a.least, a.negated, a.largest, a.hasSingleton = least, negated, largest, shortest == 1
	s.slacks[i] = slack{least.slack(row.upper), negated.slack(-row.lower)}
}

// A slack is how far a row can rise from its least value, and fall from its greatest,
// before it meets a bound. It is kept apart from the activity, to stay in cache.
type slack [2]float64

// outOfDate is the slack of a row that has changed since it was measured.
var outOfDate = slack{-inf, -inf}

func (k *slack) isStale() bool { return k[0] == -inf }

// mayHold reports whether the row may stop a term that would change by so much.
func (k *slack) mayHold(change float64) bool {
	return math.Abs(change) > k[math.Float64bits(change)>>63]
}

// impliedEnd returns how far row i, whose activity is up to date, lets a column
// with the given bounds and entry go in a direction. The result is that bound
// times the direction, so that less is tighter.
func (s *Presolver) impliedEnd(i int32, bounds interval, value, direction float64) float64 {
	row, a := &s.rows.lines[i], &s.activities[i]
	side, bound, size := &a.least, row.upper, direction*value
	if size < 0 {
		side, bound, size = &a.negated, -row.lower, -size
	}
	if side.open > 1 || bound == inf || size < leverTol*a.largest {
		return inf
	}
	return side.ceiling(size*direction*bounds.end(-direction), bound) / size
}

// implies reports whether a column with these bounds and this entry in row i can
// do without its bound in the given direction.
func (s *Presolver) implies(i int32, bounds interval, value, direction float64) bool {
	end := direction * bounds.end(direction)
	return end == inf || s.impliedEnd(i, bounds, value, direction) <= end
}

// isImplied reports whether the bound of column j in the given direction is absent
// or follows from a row. A long row that has changed is passed over until its next visit.
func (s *Presolver) isImplied(j int32, direction float64) bool {
	bounds := s.cols.lines[j].interval
	end := direction * bounds.end(direction)
	if end == inf {
		return true
	}
	move := direction * (bounds.upper - bounds.lower)
	s.spend(len(s.cols.at(j)))
	for _, e := range s.cols.at(j) {
		if !s.slacks[e.index].mayHold(move * e.value) {
			continue
		}
		if s.slacks[e.index].isStale() {
			length := s.rows.lines[e.index].length
			if length >= longLine {
				continue
			}
			s.spend(int(length))
			s.measure(e.index)
		}
		if s.impliedEnd(e.index, bounds, e.value, direction) <= end {
			return true
		}
	}
	return false
}
