package presolve

import "github.com/ipcg/ipcg/internal/run"

// A kind says which undo a step takes.
type kind uint8

const (
	fixedColumn kind = iota
	tightenedBound
	forcingRow
	forcingColumn
	absorbedSlacks
	substitution
	madeEquation
	parallelRow
	parallelColumn
	addedEquation
	farkasRow
	rayColumn
)

// A step is the record of one reduction. Its kind gives its fields a meaning.
type step struct {
	kind     kind
	row, col int32
	first    int32 // its terms run from here to those of the next step
	interval
}

// A tape is the list of the reductions made.
type tape struct {
	steps   []step
	terms   []entry
	fixedAt []status // by column: the bounds at which it was removed
}

func (t *tape) reserve(lines, nonzeros int) {
	t.steps = run.Empty(t.steps, lines+min(2*lines, 1<<14))
	t.terms = run.Empty(t.terms, lines+nonzeros+min(4*nonzeros, 1<<17))
}

// record adds a step, and returns its copy of the terms.
func (t *tape) record(st step, terms ...entry) []entry {
	st.first = int32(len(t.terms))
	t.steps = append(grown(t.steps, 1), st)
	t.terms = append(grown(t.terms, len(terms)), terms...)
	return t.terms[st.first:]
}

// grown returns s with room for n more. It doubles, where append would leave four
// times the final size as garbage.
func grown[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(make([]T, 0, 2*len(s)+n), s...)
}

// recordPivot records a step with the entries of a line, the one at place first.
func (t *tape) recordPivot(st step, entries []entry, place int32) []entry {
	terms := t.record(st, entries...)
	terms[0], terms[place] = terms[place], terms[0]
	return terms
}

// backward yields the steps with their terms, last first.
func (t *tape) backward(yield func(*step, []entry) bool) {
	end := int32(len(t.terms))
	for k := len(t.steps) - 1; k >= 0; k-- {
		st := &t.steps[k]
		if !yield(st, t.terms[st.first:end]) {
			return
		}
		end = st.first
	}
}
