package presolve

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/run"
)

// A status says of a column or a row that it is basic, or else which of its bounds
// it is at: none, one, or both if they are equal.
type status uint8

const (
	atLower status = 1 << iota
	atUpper
	basic
)

// statusAt returns that of a nonbasic value.
func (b interval) statusAt(value float64) (s status) {
	if value == b.lower {
		s |= atLower
	}
	if value == b.upper {
		s |= atUpper
	}
	return s
}

// statusNear is statusAt for the bound that is nearer to the value.
func (b interval) statusNear(value float64) status {
	if b.upper-value < value-b.lower {
		return b.statusAt(b.upper)
	}
	return b.statusAt(b.lower)
}

// statusAtEnd returns s, or both bounds if they are equal.
func (b interval) statusAtEnd(s status) status {
	if b.isPoint() {
		return atLower | atUpper
	}
	return s
}

// times returns the status of a multiple of the variable.
func (s status) times(factor float64) status {
	if factor < 0 && (s == atLower || s == atUpper) {
		return s ^ (atLower | atUpper)
	}
	return s
}

// held returns the bounds whose multipliers have these signs.
func held(signs interval) (s status) {
	if signs.upper > 0 {
		s |= atLower
	}
	if signs.lower < 0 {
		s |= atUpper
	}
	return s
}

// release takes from s the bounds that a rule has tightened, whose multipliers have
// these signs. If the variable needs one of them, because it is at no other bound or
// has a multiplier there, it becomes basic and release returns that bound.
func (s *status) release(signs interval, multiplier float64) (needed status) {
	tightened := *s & held(signs)
	*s &^= tightened
	priced := multiplier > 0 && tightened&atLower != 0 || multiplier < 0 && tightened&atUpper != 0
	if tightened == 0 || *s != 0 && !priced {
		return 0
	}
	*s = basic
	return tightened
}

// A basis is the statuses of a vertex on its way back. Each row that returns brings
// one basic variable: itself, unless its undo says otherwise. The undo of a step sees
// the values after it has been undone, and the duals before.
type basis struct {
	cols, rows []status
	primal     primal
	dual       dual
	forced     int32 // the row that holds the last forcing column
}

// PostsolveBasis is Postsolve for a vertex. It also sets b to a basis of the original
// model, which is optimal if the reduced one is. Only where an equation that was added
// to other rows is basic, or a merged free column is not, is a pivot left to make.
func (s *Presolver) PostsolveBasis(x, y []float64, b *ipcg.Basis, reducedX, reducedY []float64, reduced *ipcg.Basis) {
	w := &s.basis
	w.primal, w.dual = primal{x, s.cols.lines, false}, dual{y, s.z, s.rows.lines, s.cost, false}
	s.spreadPrimal(w.primal, reducedX)
	for j := range x {
		if col := &s.cols.lines[j]; col.removed {
			x[j] = col.vertexValue()
		}
	}
	s.spreadDual(w.dual, reducedY)
	w.cols, w.rows = run.Copy(w.cols, s.fixedAt), run.Filled(w.rows, len(y), basic)
	spreadStatuses(w.cols, s.cols.lines, reduced.Cols)
	spreadStatuses(w.rows, s.rows.lines, reduced.Rows)
	for st, terms := range s.backward {
		w.primal.undo(st, terms)
		w.undo(st, terms)
		w.dual.undo(st, terms)
	}
	b.Cols, b.Rows = exportStatuses(b.Cols, w.cols), exportStatuses(b.Rows, w.rows)
}

func (b *basis) undo(st *step, terms []entry) {
	switch st.kind {
	case tightenedBound:
		b.undoTightenedBound(st, terms)
	case forcingRow:
		b.undoForcingRow(st, terms)
	case forcingColumn:
		b.undoForcingColumn(st, terms)
	case absorbedSlacks:
		b.undoSlacks(st, terms)
	case substitution:
		b.undoSubstitution(st, terms[0])
	case madeEquation:
		b.undoEquation(st)
	case parallelRow:
		b.undoParallelRow(st, terms[0])
	case parallelColumn:
		b.undoParallelColumn(st, terms[0])
	}
}

// spreadStatuses gives the lines that were never removed their status.
func spreadStatuses(all []status, lines []line, reduced []ipcg.BasisStatus) {
	for k := range lines {
		l := &lines[k]
		if l.removed {
			continue
		}
		switch reduced[0] {
		case ipcg.Basic:
			all[k] = basic
		case ipcg.AtLower:
			all[k] = l.statusAt(l.lower)
		case ipcg.AtUpper:
			all[k] = l.statusAt(l.upper)
		default:
			all[k] = 0
		}
		reduced = reduced[1:]
	}
}

var exported = [...]ipcg.BasisStatus{
	0: ipcg.AtZero, atLower: ipcg.AtLower, atUpper: ipcg.AtUpper, atLower | atUpper: ipcg.AtLower, basic: ipcg.Basic,
}

func exportStatuses(to []ipcg.BasisStatus, from []status) []ipcg.BasisStatus {
	to = run.Resize(to, len(from))
	for k, s := range from {
		to[k] = exported[s]
	}
	return to
}
