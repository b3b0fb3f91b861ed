package mps

import (
	"fmt"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// bounds holds the column bounds, from the first record that needs them.
type bounds struct {
	lower, upper  []float64
	bounded       text.Cursor
	negativeUpper []boundLine
}

type boundLine struct {
	column int32
	line   int
}

// A boundType says what a record of BOUNDS does.
type boundType struct {
	sets         columnFlags // among hasLower, hasUpper and integer
	takesValue   bool
	lower, upper float64 // for a type that takes no value
}

func boundTypeOf(field []byte) (kind boundType, err error) {
	var code [2]byte
	if len(field) == len(code) {
		code = [2]byte{field[0] &^ 0x20, field[1] &^ 0x20}
	}
	switch inf := math.Inf(1); string(code[:]) {
	case "UP":
		return boundType{sets: hasUpper, takesValue: true}, nil
	case "LO":
		return boundType{sets: hasLower, takesValue: true}, nil
	case "FX":
		return boundType{sets: hasLower | hasUpper, takesValue: true}, nil
	case "FR":
		return boundType{sets: hasLower | hasUpper, lower: -inf, upper: inf}, nil
	case "MI":
		return boundType{sets: hasLower, lower: -inf}, nil
	case "PL":
		return boundType{sets: hasUpper, upper: inf}, nil
	case "BV":
		return boundType{sets: hasLower | hasUpper | integer, upper: 1}, nil
	case "LI":
		return boundType{sets: hasLower | integer, takesValue: true}, nil
	case "UI":
		return boundType{sets: hasUpper | integer, takesValue: true}, nil
	case "SC", "SI":
		return kind, unsupported(fmt.Sprintf("the bound type %s makes a column semi-continuous", field))
	}
	return kind, fmt.Errorf("unknown bound type %v, want UP, LO, FX, FR, MI, PL, BV, LI or UI", text.Quoted(field))
}

// columnField returns which field of r names the column: 2, or 1 if the set's
// name is left out. It is 0 if r has too few fields or too many.
func (p *parser) columnField(r *record, kind boundType) int {
	switch n := r.fields(); {
	case n == 4:
		return 2
	case n == 3 && kind.takesValue, n == 2 && !kind.takesValue:
		return 1
	case n != 3:
		return 0
	}
	// A set and a column, or a column and a surplus value.
	names, unnamedSet := &p.columns.names, p.boundSet.started && p.boundSet.first == ""
	if text.IsNumber(r.field(2)) && names.Has(r.field(1)) && (unnamedSet || !names.Has(r.field(2))) {
		return 1
	}
	return 2
}

func (p *parser) fitsBound(r *record) bool {
	kind, err := boundTypeOf(r.field(0))
	if err != nil {
		return false
	}
	at := p.columnField(r, kind)
	if at == 0 || at+1 < r.fields() && !text.IsNumber(r.field(at+1)) {
		return false
	}
	return r.fields() == 4 || p.columns.names.Has(r.field(at))
}

func (p *parser) readBound(r *record) error {
	kind, err := boundTypeOf(r.field(0))
	if err != nil {
		return err
	}
	at := p.columnField(r, kind)
	// A set's name in the place of the column means that a field is missing.
	if at == 0 || at == 1 && string(r.field(1)) == p.boundSet.current && !p.columns.names.Has(r.field(1)) {
		return shapeError(r, "a type, a set name, a column name and a value")
	}
	if at+1 < r.fields() {
		v, ok := text.ParseNumber(r.field(at + 1))
		if !ok {
			return text.NumberError(r.field(at + 1))
		}
		if kind.takesValue {
			kind.lower, kind.upper = asBound(v), asBound(v)
		}
	}
	var set []byte
	if at == 2 {
		set = r.field(1)
	}
	if !p.inFirstSet(&p.boundSet, "BOUNDS", set) {
		return nil
	}
	j, err := p.boundedColumn(r.field(at))
	if err == nil && kind.sets&integer != 0 {
		err = p.markInteger(j)
	}
	if err != nil {
		return err
	}
	return p.setBounds(j, kind)
}

// boundedColumn finds or declares the column of a bound.
func (p *parser) boundedColumn(name []byte) (int32, error) {
	t := &p.columns
	j := t.names.FindNext(&t.bounded, name)
	if j == missing {
		var err error
		j, _, err = p.declareColumn(name)
		if err != nil {
			return missing, err
		}
		p.warn("column %v is not in COLUMNS: it is added, with no entries", text.Quoted(name))
	}
	t.extend(len(t.cost))
	return j, nil
}

// extend gives the default bounds to the first n columns that have none yet.
func (b *bounds) extend(n int) {
	old := len(b.lower)
	if old == n {
		return
	}
	b.lower, b.upper = text.RoomFor(b.lower, n-old)[:n], text.RoomFor(b.upper, n-old)[:n]
	for j := old; j < n; j++ {
		b.upper[j] = math.Inf(1)
	}
}

func (p *parser) setBounds(j int32, kind boundType) error {
	t := &p.columns
	overrides := func(side columnFlags, old, v float64) bool {
		return kind.sets&t.flags[j]&side != 0 && old != v && !math.IsInf(old, 0)
	}
	if overrides(hasLower, t.lower[j], kind.lower) || overrides(hasUpper, t.upper[j], kind.upper) {
		p.warn("column %v has this bound already: the later one is used", text.Quoted(t.names.Name(j)))
	}
	if kind.sets&hasLower != 0 {
		t.lower[j] = kind.lower
	}
	if kind.sets&hasUpper != 0 {
		t.upper[j] = kind.upper
	}
	if math.IsInf(t.lower[j], 1) || math.IsInf(t.upper[j], -1) {
		return fmt.Errorf("column %v cannot have the bounds [%v, %v]", text.Quoted(t.names.Name(j)), t.lower[j], t.upper[j])
	}
	t.flags[j] |= kind.sets
	if t.upper[j] < 0 && t.flags[j]&hasLower == 0 {
		t.negativeUpper = append(t.negativeUpper, boundLine{j, p.Line})
	}
	return nil
}

// finishBounds applies the conventions for bounds that were never given.
func (p *parser) finishBounds(problem *ipcg.Problem) {
	t := &p.columns
	t.extend(len(t.cost))
	for _, b := range t.negativeUpper {
		if j := b.column; t.flags[j]&hasLower == 0 && t.upper[j] < 0 && t.lower[j] == 0 {
			t.lower[j] = math.Inf(-1)
			p.warnings.Add(b.line, "column %v has a negative upper bound and no lower bound: the lower bound becomes -inf",
				text.Quoted(t.names.Name(j)))
		}
	}
	if t.integers > 0 {
		p.warnings.Add(t.firstIntegerLine, "integer columns are read as continuous: %d in all", t.integers)
		binary := 0
		for j, flags := range t.flags {
			if flags&integer != 0 {
				problem.Integer = append(problem.Integer, j)
			}
			if flags&(integer|hasLower|hasUpper) == integer {
				t.upper[j] = 1
				binary++
			}
		}
		if binary > 0 {
			p.warnings.Add(t.firstIntegerLine, "marked columns without a bound get the bounds [0, 1]: %d in all", binary)
		}
	}
	problem.ColLower, problem.ColUpper = t.lower, t.upper
}

// asBound makes v infinite if it is large enough to stand for no bound.
func asBound(v float64) float64 {
	if math.Abs(v) >= ipcg.Infinity {
		return math.Copysign(math.Inf(1), v)
	}
	return v
}
