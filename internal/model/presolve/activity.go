package presolve

import "math"

// A minimum is the least value of a sum of bounded terms.
type minimum struct {
	sum, size float64 // of the finite terms, and of their magnitudes
	open      int32   // terms that are −∞
}

func (m *minimum) add(term float64) {
	if term == -inf {
		m.open++
		return
	}
	m.sum += term
	m.size += math.Abs(term)
}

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

// An activity is the range of a row over the bounds of its columns.
type activity struct {
	least, negated minimum // of the row, and of minus the row
	largest        float64 // magnitude of an entry
}

func (a *activity) add(term interval) {
	a.least.add(term.lower)
	a.negated.add(-term.upper)
}

// measure brings the activity of row i up to date.
func (s *Presolver) measure(i int32) {
	var a activity
	for _, e := range s.rows.at(i) {
		a.add(s.cols.lines[e.index].times(e.value))
		if size := math.Abs(e.value); size > a.largest {
			a.largest = size
		}
	}
	s.activities[i], s.rows.lines[i].stale = a, false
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
func (s *Presolver) isImplied(j int32, direction float64, m *meter) bool {
	bounds := s.cols.lines[j].interval
	end := direction * bounds.end(direction)
	if end == inf {
		return true
	}
	for _, e := range s.cols.at(j) {
		m.Work++
		if row := &s.rows.lines[e.index]; row.stale {
			if row.length >= longLine {
				continue
			}
			m.spend(int(row.length))
			s.measure(e.index)
		}
		if s.impliedEnd(e.index, bounds, e.value, direction) <= end {
			return true
		}
	}
	return false
}

// An inferred is a range for a column or for a row's dual, with the lines that
// its ends follow from. An end holds only while its source is unchanged, and
// says nothing about that source.
type inferred struct {
	interval
	lowerSource, upperSource int32
}

const noSource = -1

func (b *inferred) narrow(to interval, source int32) {
	if to.lower > b.lower {
		b.lower, b.lowerSource = to.lower, source
	}
	if to.upper < b.upper {
		b.upper, b.upperSource = to.upper, source
	}
}

// source returns that of the end in the given direction.
func (b *inferred) source(direction float64) int32 {
	if direction > 0 {
		return b.upperSource
	}
	return b.lowerSource
}

// usable returns the ends of b that hold for judging line k of the sources, and
// those of fallback for the others. A source that has changed is queued.
func (b *inferred) usable(sources *file, k int32, fallback interval) interval {
	holds := func(source int32) bool {
		return source != noSource && source != k && !sources.lines[source].queued && !sources.lines[source].removed
	}
	if holds(b.lowerSource) {
		fallback.lower = b.lower
	}
	if holds(b.upperSource) {
		fallback.upper = b.upper
	}
	return fallback
}
