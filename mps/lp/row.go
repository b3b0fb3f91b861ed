package lp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// A place says where a sum stands.
type place struct {
	side      float64 // 1, or −1 if its terms move to the other side
	objective bool
	// last says that the next row may follow. The sum then ends with its line, unless
	// it starts with a variable and is the middle of a range or of a row read backwards.
	last, middle bool
}

// terms describe a sum, whose variables have gone to the model.
type terms struct {
	count, variables int
	constant         float64
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func (p *parser) sum(at place) (t terms, err error) {
	for {
		at.last = at.last && !(at.middle && t.variables > 0)
		if at.last && t.count > 0 && p.fresh {
			return t, nil
		}
		sign, signed := p.signs()
		if !signed && t.count > 0 {
			return t, nil
		}
		if !signed && (p.numberLength() == 0 || p.fresh && p.atLabel()) {
			if found, err := p.atVariable(at); !found {
				return t, err
			}
		}
		if err := p.term(&t, sign, at); err != nil {
			return t, err
		}
		t.count++
	}
}

// atVariable reports whether one comes next, in a place where the sum could do without.
func (p *parser) atVariable(at place) (bool, error) {
	if p.nameLength() == 0 || (p.fresh || at.last) && p.atLabel() {
		return false, nil
	}
	rule := (*parser).inObjective
	switch {
	case at.last && p.fresh:
		rule = (*parser).beforeStatement
	case at.last && !at.middle:
		rule = (*parser).onRightSide
	case !at.objective:
		return true, nil // no section starts before the row has its relation
	}
	heading, err := p.atHeading(rule)
	return !heading && err == nil, err
}

// term reads a number, a variable, or their product.
func (p *parser) term(t *terms, sign float64, at place) error {
	v, hasNumber, err := p.number()
	if err != nil {
		return err
	}
	switch {
	case !hasNumber:
		v = 1
	case at.last && p.fresh:
		t.constant += sign * v
		return nil
	case !p.times():
		if found, err := p.atVariable(at); !found {
			t.constant += sign * v
			return err
		}
	}
	n := p.nameLength()
	if n == 0 {
		return p.want("a number or a variable")
	}
	if !finite(v) {
		return fmt.Errorf("the coefficient of %v is infinite", text.Quoted(p.rest[:n]))
	}
	if at.last && !at.middle {
		if err := p.checkRightSide(p.rest[:n]); err != nil {
			return err
		}
	}
	j, _, err := p.column(p.rest[:n])
	if err == nil {
		err = p.addTerm(j, at.side*sign*v, at.objective)
	}
	if err == nil {
		t.variables++
		p.take(n)
	}
	return err
}

// checkRightSide looks at a variable where most programs allow only a number.
func (p *parser) checkRightSide(name []byte) error {
	switch {
	case p.columns.Names.Has(name):
	case is(name, "S1") || is(name, "S2"):
		return draft.Unsupported("this is a special ordered set (SOS)")
	case is(name, "nan"):
		return text.NumberError(name)
	}
	p.warnings.Add(p.line, "the variable %v on the right is moved to the left; most programs refuse it there", text.Quoted(name))
	return nil
}

// column returns the number of a variable, and whether it is new.
func (p *parser) column(name []byte) (j int32, added bool, err error) {
	j, added, err = p.columns.Declare(name)
	if !added {
		return j, false, err
	}
	p.entryAt = text.Push(p.entryAt, -1)
	return j, true, p.checkName(name)
}

// checkName looks for signs that a new name is not meant as one.
func (p *parser) checkName(name []byte) error {
	grouped := bytes.ContainsAny(name, "+-*^<>=")
	switch {
	case p.senseColon && p.section() < inRows && bytes.IndexByte(name, ';') >= 0:
		return errLPSolve
	case (name[0] == '(' || name[0] == '[') && grouped:
		return bracketsError(name)
	case p.unclosed != "" && name[len(name)-1] == ')' && !balanced(name):
		return bracketsError([]byte(p.unclosed))
	case !balanced(name):
		if name[0] == '(' {
			p.unclosed = string(name)
		}
		p.warnings.Add(p.line, "the brackets in the name %v do not match: they are read as part of it", text.Quoted(name))
	case name[len(name)-1] == ';':
		p.warnings.Add(p.line, "the semicolon in %v is read as part of the name", text.Quoted(name))
	case grouped && span(name, endsName) < len(name):
		p.warnings.Add(p.line, "%v is one name, since only a blank ends a name in a file of Gurobi's", text.Quoted(name))
	}
	return nil
}

func bracketsError(name []byte) error {
	return fmt.Errorf("%v: the format has no brackets around sums, so multiply them out", text.Quoted(name))
}

func balanced[T string | []byte](name T) bool {
	depth := 0
	for k := 0; k < len(name) && depth >= 0; k++ {
		if class := classes[name[k]]; class&opens != 0 {
			depth++
		} else if class&closes != 0 {
			depth--
		}
	}
	return depth == 0
}

// row reads a constraint: two sums with a relation, or a sum between two numbers.
func (p *parser) row() error {
	line := p.line
	if err := p.label(); err != nil {
		return err
	}
	left, err := p.sum(place{side: 1})
	if err != nil {
		return err
	}
	if left.count == 0 && len(p.rowLabel) == 0 {
		return p.want("a label, a number or a variable to start a row")
	}
	r, ok := p.relation()
	if !ok {
		return p.want("+, -, <=, >= or =")
	}
	limits := unlimited
	if left.count > 0 && left.variables == 0 {
		err = p.rowFromNumber(&limits, left.constant, r)
	} else {
		err = p.rightSide(&limits, r, left.constant)
	}
	if err != nil {
		return err
	}
	if !p.fresh && !p.atLabel() {
		if heading, err := p.atHeading((*parser).beforeStatement); !heading {
			return cmp.Or(err, p.want("the end of the line, or the label of the next row"))
		}
	}
	if math.IsInf(limits.lower, 1) || math.IsInf(limits.upper, -1) {
		p.line = p.lastLine
		return fmt.Errorf("the row cannot have the bounds [%v, %v]", limits.lower, limits.upper)
	}
	if p.section() == inCuts {
		p.warnings.Add(line, "this user cut is dropped: it is no part of the linear program")
		p.dropRow()
		return nil
	}
	return p.endRow(limits, line)
}

// rightSide reads what the variables so far, plus a constant, are in the relation r to.
func (p *parser) rightSide(limits *interval, r relation, constant float64) error {
	right, err := p.sum(place{side: -1, last: true})
	switch {
	case err != nil:
		return err
	case right.count == 0:
		return p.want("a number")
	case right.variables > 0 && p.fresh && p.atSign():
		return errors.New("this line may continue the right side above it, or start a row: move the variables to the left")
	case !finite(constant):
		p.line = p.lastLine
		return errors.New("a constant beside the variables is infinite")
	}
	limits.narrow(r, right.constant-constant)
	return nil
}

// rowFromNumber reads the rest of a row that starts with a number and the relation r.
func (p *parser) rowFromNumber(limits *interval, number float64, r relation) error {
	middle, err := p.sum(place{side: 1, last: true, middle: true})
	switch {
	case err != nil:
		return err
	case middle.count == 0:
		return p.want("a number or a variable")
	}
	if middle.variables == 0 && !startsRelation(p.next()) {
		limits.narrow(r, middle.constant-number)
		return p.checkEmptyRow(number, r)
	}
	limits.narrow(r.reversed(), number-middle.constant)
	second, ranged := p.relation()
	if !ranged {
		return nil
	}
	if second != r || r == equals {
		return errRange
	}
	entries := p.termsRead
	if err := p.rightSide(limits, second, middle.constant); err != nil || p.termsRead == entries {
		return err
	}
	p.line = p.lastLine
	return errors.New("a range must end with a number")
}

// checkEmptyRow looks at a row that compares two numbers, of which this is the first.
func (p *parser) checkEmptyRow(number float64, r relation) error {
	if !finite(number) {
		p.line = p.lastLine
		return errors.New("the row has no variable, since inf is a number: rename a variable of that name")
	}
	if r == equals || p.atLabel() || p.numberLength() > 0 {
		return nil
	}
	if next, found, _ := p.relationAhead(); found && next == r {
		if heading, _ := p.atHeading((*parser).beforeStatement); !heading {
			return errors.New("this line may continue the range above it, or start a row: join the lines, or label the row")
		}
	}
	return nil
}

var errRange = errors.New("the two relations of a range must both be <= or both be >=")

func startsRelation(c byte) bool { return c == '<' || c == '>' || c == '=' }
