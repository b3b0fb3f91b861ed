package presolve

// dropImpliedRows removes the bounds of inequalities that are redundant once each
// column is held to what the other rows imply for it. There is nothing to undo.
func (s *Presolver) dropImpliedRows() {
	if !s.rows.has(isInequality) {
		return
	}
	for j := range s.cols.lines {
		s.inferred[j] = inferred{s.cols.lines[j].interval, noSource, noSource}
	}
	for i := int32(0); i < s.rows.count() && s.running(); i++ {
		if s.activities[i].narrows {
			s.inferColumnBounds(i)
		}
	}
	for j := range s.cols.count() {
		if b := &s.inferred[j]; b.lowerSource != noSource || b.upperSource != noSource {
			s.mark(s.cols.at(j))
		}
	}
	for i := range s.rows.count() {
		if s.slot[i] != 0 && isInequality(s.rows.lines[i].interval) && s.running() {
			a := s.inferredActivity(i)
			s.dropSides(i, &a)
		}
		s.slot[i] = 0
	}
}

func isInequality(row interval) bool { return !row.isPoint() }

// inferColumnBounds narrows the columns of row i by what it implies.
func (s *Presolver) inferColumnBounds(i int32) {
	slack := &s.slacks[i]
	s.spend(len(s.rows.at(i)))
	for _, e := range s.rows.at(i) {
		bounds := s.cols.lines[e.index].interval
		change := (1 - narrowTol) * (bounds.upper - bounds.lower) * e.value
		if slack.mayHold(change) {
			s.inferred[e.index].narrow(interval{-inf, s.impliedEnd(i, bounds, e.value, 1)}, i)
		}
		if slack.mayHold(-change) {
			s.inferred[e.index].narrow(interval{-s.impliedEnd(i, bounds, e.value, -1), inf}, i)
		}
	}
}

// inferredActivity returns the range of row i over the inferred bounds, or the
// whole line as soon as that is sure to pass the row's bounds.
func (s *Presolver) inferredActivity(i int32) (a span) {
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
