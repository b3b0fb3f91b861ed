package presolve

import "slices"

// dropImpliedRows removes the bounds of inequalities that are redundant once each
// column is held to what the other rows imply for it. There is nothing to undo.
func (s *Presolver) dropImpliedRows() {
	if !s.hasInequality() {
		return
	}
	s.scan(&s.rows, (*Presolver).inferColumnBounds)
	for i := int32(0); i < s.rows.count() && s.running(); i++ {
		if row := &s.rows.lines[i]; !row.removed && !row.isPoint() {
			a := s.inferredActivity(i)
			s.dropSides(i, &a)
		}
	}
}

func (m *model) hasInequality() bool {
	return slices.ContainsFunc(m.rows.lines, func(row line) bool { return !row.removed && !row.isPoint() })
}

// inferColumnBounds narrows a stretch of the columns by the whole batch of rows.
func (s *Presolver) inferColumnBounds(sh *share) {
	lo, hi := sh.stretch(0, s.cols.count())
	for j := lo; j < hi && sh.first == 0; j++ {
		s.inferred[j] = inferred{s.cols.lines[j].interval, noSource, noSource}
	}
	for i := sh.first; i < sh.end; i++ {
		row, a := &s.rows.lines[i], &s.activities[i]
		if (a.least.open > 1 || row.upper == inf) && (a.negated.open > 1 || row.lower == -inf) {
			continue
		}
		if sh.number == 0 {
			sh.spend(int(row.length))
		}
		for _, e := range s.rows.at(i) {
			if lo <= e.index && e.index < hi {
				bounds := s.cols.lines[e.index].interval
				s.inferred[e.index].narrow(interval{-s.impliedEnd(i, bounds, e.value, -1), s.impliedEnd(i, bounds, e.value, 1)}, i)
			}
		}
	}
}

// inferredActivity returns the range of row i over the inferred bounds, or the
// whole line as soon as that is sure to pass the row's bounds.
func (s *Presolver) inferredActivity(i int32) (a activity) {
	row := &s.rows.lines[i]
	for _, e := range s.rows.at(i) {
		s.Work++
		a.add(s.inferred[e.index].usable(&s.rows, i, s.cols.lines[e.index].interval).times(e.value))
		if (a.least.open > 0 || row.lower == -inf) && (a.negated.open > 0 || row.upper == inf) {
			a.add(interval{-inf, inf})
			break
		}
	}
	return a
}
