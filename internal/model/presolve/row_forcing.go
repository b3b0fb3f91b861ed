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

// bindingTerm returns the least dual, of the step's sign, that gives each column a
// reduced cost fit for the bound at which it was fixed, and the column that calls for it.
func (d dual) bindingTerm(st *step, terms []entry) (y float64, j int32) {
	for _, e := range terms {
		if ratio := st.clamp(d.z[e.index] / e.value); math.Abs(ratio) > math.Abs(y) {
			y, j = ratio, e.index
		}
	}
	return y, j
}

func (d dual) undoForcingRow(st *step, terms []entry) {
	if y, _ := d.bindingTerm(st, terms); y != 0 {
		d.addRow(st.row, terms, y)
	}
}

func (b *basis) undoForcingRow(st *step, terms []entry) {
	if y, j := b.dual.bindingTerm(st, terms); y != 0 {
		b.cols[j], b.rows[st.row] = basic, b.dual.rows[st.row].statusAtEnd(held(st.interval))
	}
}
