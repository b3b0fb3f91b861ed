package presolve

import "math"

// forceRow fixes all the columns of row i if it can only just reach a bound.
func (s *Presolver) forceRow(i int32) bool {
	row, a := &s.rows.lines[i], &s.activities[i]
	// Each term goes to its end in this direction.
	var direction float64
	var signs interval
	switch {
	case a.least.reaches(row.upper):
		direction, signs = -1, interval{-inf, 0}
	case a.negated.reaches(-row.lower):
		direction, signs = 1, interval{0, inf}
	default:
		return false
	}
	terms := s.record(step{kind: forcingRow, row: i, interval: signs}, s.rows.at(i)...)
	s.removeRow(i)
	for _, e := range terms {
		col := &s.cols.lines[e.index]
		col.priced = true
		s.fixColumn(e.index, col.end(direction*e.value))
	}
	return true
}

// undoForcingRow takes the least dual, of the step's sign, that gives each
// column a reduced cost fit for the bound at which it was fixed.
func (d dual) undoForcingRow(st *step, terms []entry) {
	y, binding := 0.0, entry{}
	for _, e := range terms {
		if ratio := st.clamp(d.z[e.index] / e.value); math.Abs(ratio) > math.Abs(y) {
			y, binding = ratio, e
		}
	}
	if y != 0 {
		d.addRow(st.row, terms, y)
		d.basis.bind(st.row, binding)
	}
}
