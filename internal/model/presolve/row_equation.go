package presolve

import "math"

// makeEquation finds rows that are tight in some optimum. If column j can move
// in the given direction at no cost, and one row alone locks it, then it may as well
// move until it meets that row's bound, unless its own bound can come first.
func (s *Presolver) makeEquation(j int32, l lock, direction float64) bool {
	if l.count != 1 || direction*s.cost[j] > 0 {
		return false
	}
	row := &s.rows.lines[l.index]
	if row.isPoint() || math.Abs(l.value) < leverTol*largest(s.cols.at(j)) || !s.opens(j, direction) {
		return false
	}
	signs := interval{0, inf}
	if direction*l.value > 0 {
		signs = interval{-inf, 0}
	}
	s.record(step{kind: madeEquation, row: l.index, interval: signs})
	bound := row.end(direction * l.value)
	s.setRowBounds(l.index, interval{bound, bound})
	return true
}

// undoEquation only clears an error: the column's reduced cost implies the sign.
func (d dual) undoEquation(st *step) { d.y[st.row] = st.clamp(d.y[st.row]) }

func (b *basis) undoEquation(st *step) {
	if b.rows[st.row] != basic {
		b.rows[st.row] = held(st.interval)
	}
}
