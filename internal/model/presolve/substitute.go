package presolve

import (
	"slices"

	"github.com/ipcg/ipcg/internal/run"
)

// substitute removes row i by a change of variable. The column j at the given
// place of the row, whose bounds must be absent or implied, comes to stand for
// the whole row over its entry aᵢⱼ, and so takes the row's bounds. For an
// equation that fixes it.
func (s *Presolver) substitute(i, place int32) {
	j := s.rows.at(i)[place].index
	terms := s.recordPivot(step{kind: substitution, row: i, col: j, interval: s.cols.lines[j].interval}, s.rows.at(i), place)
	pivot := terms[0].value
	s.removeRow(i)

	reach := s.markColumn(j)
	for _, e := range terms[1:] {
		s.subtractColumn(e.index, j, e.value/pivot, reach)
	}
	s.unmark(s.cols.at(j))

	s.cols.lines[j].priced = true
	if bounds := s.rows.lines[i].over(pivot); bounds.isPoint() {
		for _, e := range s.cols.at(j) {
			s.inheritTerms(e.index, i, e.value/pivot)
		}
		s.cols.lines[j].interval = bounds
		s.fixColumn(j, bounds.lower)
	} else {
		s.setColumnBounds(j, bounds)
	}
}

func (p primal) undoSubstitution(st *step, terms []entry) {
	pivot := terms[0].value
	p.x[st.col] = p.within(st.interval).clamp(-p.sum(-pivot*p.x[st.col], terms[1:]) / pivot)
}

// undoSubstitution gives the row the reduced cost of the column that stood for
// it. No other reduced cost changes.
func (d dual) undoSubstitution(st *step, pivot entry) {
	d.y[st.row] = d.rows[st.row].multipliers().clamp(d.z[st.col] / pivot.value)
	d.z[st.col] = 0
}

// undoSubstitution gives the row the status of that column, which becomes basic.
func (b *basis) undoSubstitution(st *step, pivot entry) {
	b.rows[st.row], b.cols[st.col] = b.cols[st.col].times(pivot.value), basic
}

// subtractColumn takes factor times column j, which is marked, from column k.
func (s *Presolver) subtractColumn(k, j int32, factor float64, reach int) {
	if s.cost[j] != 0 {
		s.shiftCost(k, factor*s.cost[j])
	}
	cancelled := s.members[:0]
	for t, place := range s.locate(k, s.cols.at(j), reach) {
		e := s.cols.at(j)[t] // a new entry may move the column
		if s.subtract(e.index, k, place, factor*e.value) {
			cancelled = append(cancelled, place)
		} else if place >= 0 && s.cols.lines[k].length >= longLine {
			// Where a long row meets a long column, locate may have to look again and again.
			s.rows.moveToFront(e.index, s.cols.at(k)[place].twin)
		}
	}
	// A drop moves the last entry of the column, so work from the end.
	slices.Sort(cancelled)
	for _, place := range slices.Backward(cancelled) {
		s.drop(k, place)
	}
}

// mark numbers in slot, from 1, the lines that the entries cross.
func (s *Presolver) mark(entries []entry) {
	for t, e := range entries {
		s.slot[e.index] = int32(t + 1)
	}
}

// markColumn marks the rows of column j, and returns their total length.
func (s *Presolver) markColumn(j int32) (reach int) {
	s.mark(s.cols.at(j))
	for _, e := range s.cols.at(j) {
		reach += int(s.rows.lines[e.index].length)
	}
	return reach
}

func (s *Presolver) unmark(entries []entry) {
	for _, e := range entries {
		s.slot[e.index] = 0
	}
}

// locate returns, for each row of the marked column, its place in column k or
// −1. It searches column k or those rows, whichever is shorter; a row that has
// k first needs no search.
func (s *Presolver) locate(k int32, marked []entry, reach int) []int32 {
	places := run.Filled(s.places, len(marked), -1)
	column := s.cols.at(k)
	if len(column) >= longLine {
		for _, m := range marked {
			if row := s.rows.at(m.index); row[0].index == k {
				reach -= len(row) - 1
			}
		}
	}
	s.spend(len(marked) + min(len(column), max(reach, 0)))
	if len(column) <= reach {
		for place, e := range column {
			if t := s.slot[e.index]; t > 0 {
				places[t-1] = int32(place)
			}
		}
		return places
	}
	for t, m := range marked {
		row := s.rows.at(m.index)
		if at := slices.IndexFunc(row, func(e entry) bool { return e.index == k }); at >= 0 {
			places[t] = row[at].twin
		}
	}
	return places
}
