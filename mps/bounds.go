package mps

import (
	"fmt"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// A boundType says what a record of BOUNDS does.
type boundType struct {
	sets         draft.Flags // among hasLower, hasUpper and integer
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
		return kind, draft.Unsupported(fmt.Sprintf("the bound type %s makes a column semi-continuous", field))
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
	names, unnamedSet := &p.columns.Names, p.boundSet.started && p.boundSet.first == ""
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
	return r.fields() == 4 || p.columns.Names.Has(r.field(at))
}

func (p *parser) readBound(r *record) error {
	kind, err := boundTypeOf(r.field(0))
	if err != nil {
		return err
	}
	at := p.columnField(r, kind)
	// A set's name in the place of the column means that a field is missing.
	if at == 0 || at == 1 && string(r.field(1)) == p.boundSet.current && !p.columns.Names.Has(r.field(1)) {
		return shapeError(r, "a type, a set name, a column name and a value")
	}
	if at+1 < r.fields() {
		v, ok := text.ParseNumber(r.field(at + 1))
		if !ok {
			return text.NumberError(r.field(at + 1))
		}
		if kind.takesValue {
			kind.lower, kind.upper = v, v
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
		err = p.columns.MarkInteger(j, p.Line)
	}
	if err != nil {
		return err
	}
	p.columns.SetBounds(j, kind.sets, kind.lower, kind.upper, p.Line)
	return p.columns.CheckBounds(j)
}

// boundedColumn finds or declares the column of a bound.
func (p *parser) boundedColumn(name []byte) (j int32, err error) {
	t := &p.columns
	j = t.Names.FindNext(&t.bounded, name)
	if j == missing {
		j, _, err = t.declare(name)
		p.warn("column %v is not in COLUMNS: it is added, with no entries", text.Quoted(name))
	}
	return j, err
}

// finishBounds applies the conventions for bounds that were never given.
func (p *parser) finishBounds(problem *ipcg.Problem) {
	t := &p.columns
	t.Finish(problem, func(j int32, line int) {
		problem.ColLower[j] = math.Inf(-1)
		p.warnings.Add(line, "column %v has a negative upper bound and no lower bound: the lower bound becomes -inf", t.Quoted(j))
	})
	binary := 0
	for _, j := range problem.Integer {
		if t.Flags[j]&(hasLower|hasUpper) == 0 {
			problem.ColUpper[j] = 1
			binary++
		}
	}
	if binary > 0 {
		p.warnings.Add(t.FirstInteger, "marked columns without a bound get the bounds [0, 1]: %d in all", binary)
	}
}
