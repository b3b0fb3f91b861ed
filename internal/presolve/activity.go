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

// implied returns the bounds that row i, whose activity is up to date, sets to
// a column with the given bounds and entry.
func (s *Presolver) implied(i int32, bounds interval, value float64) interval {
	row, a := &s.rows.lines[i], &s.activities[i]
	if math.Abs(value) < leverTol*a.largest {
		return interval{-inf, inf}
	}
	own := bounds.times(value)
	return interval{-a.negated.ceiling(-own.upper, -row.lower), a.least.ceiling(own.lower, row.upper)}.over(value)
}

// impliedSides reports which bounds of column j are absent or follow from one
// of its rows. A long row that has changed is passed over until its next visit.
func (s *Presolver) impliedSides(j int32) (lower, upper bool) {
	col := s.cols.lines[j].interval
	lower, upper = col.lower == -inf, col.upper == inf
	for _, e := range s.cols.at(j) {
		if lower && upper {
			break
		}
		if row := &s.rows.lines[e.index]; row.stale {
			if row.length >= longLine {
				continue
			}
			s.spend(int(row.length))
			s.measure(e.index)
		}
		b := s.implied(e.index, col, e.value)
		lower, upper = lower || b.lower >= col.lower, upper || b.upper <= col.upper
	}
	return lower, upper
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
