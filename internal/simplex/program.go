package simplex

import (
	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/run"
)

// A program is bounds and costs, by variable.
type program struct {
	lower, upper, cost []float64
	kind               []kind
}

func (p *program) resize(variables int) {
	p.lower, p.upper = run.Resize(p.lower, variables), run.Resize(p.upper, variables)
	p.cost, p.kind = run.Resize(p.cost, variables), run.Resize(p.kind, variables)
}

func (p *program) setBounds(from *program) {
	copy(p.lower, from.lower)
	copy(p.upper, from.upper)
	copy(p.kind, from.kind)
}

// restingValue returns that of variable j in a state. One that is between its bounds rests at 0.
func (p *program) restingValue(j int32, s state) float64 {
	switch s {
	case atUpper:
		return p.upper[j]
	case between, basic:
		return 0
	}
	return p.lower[j]
}

// People type 2147483647 or 1e18 for "no bound". A variable that rests at such a
// bound takes the basic ones with it, and float64 then cannot hold the rows. So a
// variable comes to rest there only when a step meets the bound. If it then has no
// reduced cost it is idle, and belongs where it would be without that bound.

// hugeOverForced is how many times any bound that zero violates a huge bound is.
const hugeOverForced = 10

// HugeBound returns the least bound of p that stands for "no limit".
func HugeBound(p *ipcg.Problem) float64 {
	forced, _ := derive.Extent(p)
	return max(derive.HugeBound, hugeOverForced*forced)
}

// A kind says which bounds a variable has, apart from the huge ones.
type kind uint8

const (
	isFree   kind = 0
	hasLower kind = 1
	hasUpper kind = 2
	isBoxed       = hasLower | hasUpper
	isFixed       = isBoxed | 4
)

func kindOf(lower, upper, huge float64) (k kind) {
	if lower == upper {
		return isFixed
	}
	if lower >= 0 || lower > -huge {
		k |= hasLower
	}
	if upper <= 0 || upper < huge {
		k |= hasUpper
	}
	return k
}

// restingState returns the state of a variable of this kind at its upper bound, or
// else at its lower. It takes the other if it lacks that one.
func (k kind) restingState(upper bool) state {
	switch {
	case k == isFixed:
		return fixed
	case k == isFree:
		return between
	case k == hasUpper || k == isBoxed && upper:
		return atUpper
	}
	return atLower
}

// isHuge reports whether a variable of this kind is at a huge bound in a state.
func (k kind) isHuge(s state) bool {
	return s == atLower && k&hasLower == 0 || s == atUpper && k&hasUpper == 0
}

// A target is the program whose exact vertex is sought. It is the model's own until
// it is edited: a row may be widened or a cost moved in its last digits.
type target struct {
	*program
	edited program
}

// edit returns the program, as a copy that may be changed.
func (t *target) edit() *program {
	if t.program != &t.edited {
		t.edited.resize(len(t.cost))
		t.edited.setBounds(t.program)
		copy(t.edited.cost, t.cost)
		t.program = &t.edited
	}
	return t.program
}
