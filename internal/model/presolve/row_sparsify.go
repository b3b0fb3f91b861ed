package presolve

import (
	"math"

	"github.com/ipcg/ipcg/internal/run"
)

// maxFactor limits the multiple of an equation, and so of its residual, that goes into another row.
const maxFactor = 1e6

// sparsify subtracts equations from the rows that hold all of their columns, or
// all but one, where that cancels more entries than it adds.
func (s *Presolver) sparsify() {
	limit := s.searchLimit()
	for i := int32(0); i < s.rows.count() && s.running() && s.Work < limit; i++ {
		if row := &s.rows.lines[i]; row.length < 3 || !row.isPoint() {
			continue
		}
		candidates := s.overlapping(i)
		if len(candidates) == 0 {
			continue
		}
		s.mark(s.rows.at(i))
		for _, r := range candidates {
			if s.Work < limit && s.running() {
				s.subtractEquation(r, i)
			}
		}
		s.unmark(s.rows.at(i))
	}
}

// overlapping returns the other rows that hold two of the three shortest columns
// of row i, and are long enough to hold all but one.
func (s *Presolver) overlapping(i int32) []int32 {
	equation := s.rows.at(i)
	s.spend(len(equation))
	var shortest [3][]entry
	for _, e := range equation {
		column := s.cols.at(e.index)
		for k, other := range shortest {
			if other == nil {
				shortest[k] = column
				break
			}
			if len(column) < len(other) {
				shortest[k], column = column, other
			}
		}
	}
	found := s.members[:0]
	if len(shortest[2]) > longLine*len(equation) {
		return found
	}
	for _, column := range shortest {
		s.spend(len(column))
		for _, e := range column {
			s.slot[e.index]++
			if s.slot[e.index] == 2 && e.index != i && int(s.rows.lines[e.index].length) >= len(equation)-1 {
				found = append(found, e.index)
			}
		}
	}
	for _, column := range shortest {
		s.unmark(column)
	}
	return found
}

// subtractEquation takes a multiple of row i, which is marked, from row r if that shortens it.
func (s *Presolver) subtractEquation(r, i int32) {
	factor, ok := s.cancellingFactor(s.rows.at(r), s.rows.at(i))
	if !ok {
		return
	}
	s.record(step{kind: addedEquation, row: r}, entry{index: i, value: factor})
	places := s.placesIn(s.rows.at(r), len(s.rows.at(i)))
	for t, place := range places {
		e := s.rows.at(i)[t] // a new entry may move the row
		if s.subtract(r, e.index, place, factor*e.value) {
			s.drop(e.index, place)
		}
		s.cols.touch(e.index)
	}
	s.inheritTerms(r, i, factor)
	s.shiftRow(r, factor*s.rows.lines[i].lower)
	s.rowChanged(r)
	s.changes++
}

// placesIn returns, for each of so many marked columns, the place in it of the
// given row's entry, or −1.
func (s *Presolver) placesIn(row []entry, marked int) []int32 {
	places := run.Filled(s.places, marked, -1)
	for _, e := range row {
		if t := s.slot[e.index]; t > 0 {
			places[t-1] = e.twin
		}
	}
	return places
}

// cancellingFactor returns the multiple of the marked equation that most of row
// holds, by majority vote, and whether taking it away is safe and shortens row.
func (s *Presolver) cancellingFactor(row, equation []entry) (factor float64, ok bool) {
	s.spend(len(row))
	missing, votes := len(equation), 0
	for _, e := range row {
		t := s.slot[e.index]
		if t == 0 {
			continue
		}
		missing--
		switch value := equation[t-1].value; {
		case votes == 0:
			factor, votes = e.value/value, 1
		case difference(e.value, factor*value) == 0:
			votes++
		default:
			votes--
		}
	}
	size := max(math.Abs(factor), 1/math.Abs(factor))
	return factor, missing <= 1 && votes > missing && size <= maxFactor
}

func (d dual) undoAddedEquation(st *step, equation entry) {
	d.y[equation.index] = d.minus(d.y[equation.index], equation.value*d.y[st.row])
}
