package lp

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// A parser builds a model from the tokens of its lexer. An error belongs to the
// lexer's line, which is set back where the cause lies earlier.
type parser struct {
	lexer
	model
	section     section
	sectionLine int
	senseColon  bool // as in lp_solve's max:
}

// mostTypedLines is the most lines of a file that a person is taken to have typed.
const mostTypedLines = 100

var errLPSolve = errors.New("the input looks like lp_solve's LP format, not CPLEX's: a statement ends with a semicolon")

// parse reads past End to the end of the input, so that checksums are verified.
func (p *parser) parse() (*ipcg.Problem, error) {
	p.take(0)
	err := p.begin()
	for err == nil && p.next() != 0 {
		if s, length := p.keyword(); s != noSection && p.section != afterEnd {
			err = p.enter(s, length)
		} else {
			err = p.statement()
		}
	}
	if p.err != nil {
		return nil, p.err
	}
	if err != nil && err != errLPSolve && p.senseColon && p.section < inRows {
		err = fmt.Errorf("%w (the colon after the sense suggests lp_solve's LP format, which is not CPLEX's)", err)
	}
	if err = cmp.Or(err, p.checkEnd()); err != nil {
		return nil, err
	}
	return p.finish()
}

func (p *parser) begin() error {
	p.header.closed = true
	if p.next() == 0 {
		return errors.New("the input is empty")
	}
	if s, _ := p.keyword(); inProblem <= s && s <= inRows {
		return nil
	}
	if format := foreignFormat(p.rest); format != "" {
		return fmt.Errorf("the input looks like %s, not the CPLEX LP format", format)
	}
	return fmt.Errorf("want Minimize or Maximize, found %v: this may not be an LP file", p.word())
}

// checkEnd lets a person leave End out, as CPLEX does.
func (p *parser) checkEnd() error {
	switch {
	case p.section == afterEnd:
	case p.header.written || p.Line > mostTypedLines || p.section < inRows:
		return errors.New("the input ends without End: it may be cut short")
	default:
		p.warnings.Add(p.Line, "the input ends without End: it may be cut short")
	}
	return nil
}

// enter consumes a keyword of so many bytes, and for an objective all of that.
func (p *parser) enter(s section, length int) error {
	isSense := s == inMinimize || s == inMaximize
	if isSense && p.section > inProblem {
		return unsupported("this starts the second of multiple objectives")
	}
	p.section, p.sectionLine = s, p.Line
	p.senseColon = p.senseColon || isSense && p.rest[length-1] == ':'
	p.take(length)
	switch n := p.numberLength(); {
	case isSense:
		return p.objective()
	case s == inProblem && p.next() != 0 && (!p.fresh || !p.atKeyword()):
		p.header.name = string(p.name(wordLength(p.rest)))
	case s == inLazyRows && !p.fresh && n > 0 && endsLine(p.rest[n:]): // Gurobi's level of laziness
		p.take(n)
	}
	return nil
}

func (p *parser) statement() error {
	switch p.section {
	case inRows, inLazyRows, inCuts:
		return p.row()
	case inBounds:
		return p.bound()
	case inGenerals, inIntegers, inBinaries:
		return p.integer()
	case afterEnd:
		p.warnings.Add(p.Line, "the text after End is ignored")
		for p.nextLine() {
		}
		return nil
	case inProblem:
		return p.want("Minimize or Maximize")
	case inMinimize, inMaximize:
		if p.atLabel() {
			return p.want("Subject To before the first row")
		}
		return p.want("+, - or Subject To")
	}
	p.Line = p.sectionLine
	return unsupported("this section holds " + refused[p.section])
}

// want returns the error for a token that is out of place.
func (p *parser) want(what string) error {
	switch c := p.next(); {
	case c == 0:
		return fmt.Errorf("want %s, but the input ends: it may be cut short", what)
	case c == ';':
		return errLPSolve
	case c == '[' || c == '^' || c == '*' && !p.startsWith(`*\`):
		return unsupported("this is a quadratic term")
	case p.startsWith("->") || p.startsWith("<->"):
		return unsupported("this is an indicator constraint")
	case p.startsWith("::"):
		return unsupported("this is a special ordered set (SOS)")
	}
	return fmt.Errorf("want %s, found %v", what, p.word())
}

// label consumes one, if one comes next. The name is valid until the next.
func (p *parser) label() (name []byte, err error) {
	whole, n := p.labelLength()
	if whole == 0 {
		return nil, nil
	}
	if whole < len(p.rest) && p.rest[whole] == ':' {
		return nil, unsupported("this is a special ordered set (SOS)")
	}
	return p.name(whole)[:n], nil
}

func (p *parser) objective() error {
	p.maximize = p.section == inMaximize
	if word := p.word(); is(word, "multi-objectives") || is(word, "multi-objective") {
		return unsupported("the model has multiple objectives")
	}
	// Here a keyword ends an empty objective. With a colon it is the objective's name.
	if s, _ := p.keyword(); s != noSection && p.fresh && (!p.atLabel() || s == inRows && p.rest[1]|0x20 != 't') {
		return nil
	}
	name, err := p.label()
	if err != nil {
		return err
	}
	p.objectiveName = string(name)
	terms, err := p.sum(place{side: 1, objective: true})
	if err == nil && !finite(terms.constant) {
		p.Line, err = p.lastLine, errors.New("the objective's constant is infinite")
	}
	p.constant = terms.constant
	return err
}

// integer reads a name in a section of integer variables.
func (p *parser) integer() error {
	n, line := p.nameLength(), p.Line
	if n == 0 {
		return p.want("the name of a variable")
	}
	if !p.limits.Relax {
		return fmt.Errorf("column %v is integer: only linear programs are supported; -relax (Reader.Relax) reads the continuous relaxation",
			text.Quoted(p.rest[:n]))
	}
	j, err := p.declaredColumn(n)
	if err != nil {
		return err
	}
	if p.flags[j]&integer == 0 {
		p.integers, p.firstIntegerLine = p.integers+1, cmp.Or(p.firstIntegerLine, line)
	}
	p.flags[j] |= integer
	if p.section == inBinaries {
		p.flags[j] |= binary
	} else if p.section == inIntegers && p.header.xpress {
		p.flags[j] |= binaryByDefault
	}
	return nil
}
