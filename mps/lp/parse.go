package lp

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// A parser builds a model from the tokens of its lexer. An error belongs to the
// lexer's line, which is set back where the cause lies earlier.
type parser struct {
	lexer
	model
	heading    keyword // of the section being read
	seen       [inScenarios + 1]bool
	senseColon bool   // as in lp_solve's max:
	unclosed   string // a name in this statement that starts with a bracket and does not close it
}

func (p *parser) section() section { return p.heading.section }

// mostTypedLines is the most lines of a file that a person is taken to have typed.
const mostTypedLines = 100

var errLPSolve = errors.New("the input looks like lp_solve's LP format, not CPLEX's: a statement ends with a semicolon")

// parse reads past End to the end of the input, so that checksums are verified.
func (p *parser) parse() (*ipcg.Problem, error) {
	p.take(0)
	err := p.begin()
	for err == nil && p.next() != 0 {
		err = p.statement()
	}
	if p.err != nil {
		p.line = p.scanner.Line
		return nil, p.err
	}
	if err != nil && err != errLPSolve && p.senseColon && p.section() < inRows {
		err = fmt.Errorf("%w (the colon after the sense suggests lp_solve's LP format, which is not CPLEX's)", err)
	}
	if err = cmp.Or(err, p.checkEnd()); err != nil {
		return nil, err
	}
	return p.finish()
}

func (p *parser) begin() error {
	if p.next() == 0 {
		return errors.New("the input is empty")
	}
	if heading, err := p.atHeading((*parser).beforeStatement); heading || err != nil {
		return err
	}
	if format := foreignFormat(p.rest); format != "" {
		return fmt.Errorf("the input looks like %s, not the CPLEX LP format", format)
	}
	return fmt.Errorf("want Minimize or Maximize, found %v: this may not be an LP file", p.word())
}

// checkEnd lets a person leave End out, as CPLEX does.
func (p *parser) checkEnd() error {
	switch {
	case p.section() == afterEnd:
	case p.header.written || p.line > mostTypedLines || p.section() < inRows:
		return errors.New("the input ends without End: it may be cut short")
	default:
		p.warnings.Add(p.line, "the input ends without End: it may be cut short")
	}
	return nil
}

// enter consumes a heading, and for an objective all of that.
func (p *parser) enter() error {
	k := p.keyword()
	if k.section.isObjective() && p.section() > inProblem {
		p.line = k.line
		return draft.Unsupported("this starts the second of multiple objectives")
	}
	p.heading, p.seen[k.section] = k, true
	switch n := p.numberLength(); {
	case k.section.isObjective():
		p.senseColon = k.colon
		return p.objective()
	case k.section == inProblem:
		return p.problemName()
	case k.section == inLazyRows && !p.fresh && n > 0 && len(skipBlanks(p.rest[n:])) == 0: // Gurobi's level of laziness
		p.take(n)
	case k.section == afterEnd && p.next() != 0:
		p.warnings.Add(p.line, "the text after End is ignored")
		for p.next() != 0 {
			p.nextLine()
		}
	}
	return nil
}

func (p *parser) problemName() error {
	heading, err := p.atHeading((*parser).beforeStatement)
	if !heading || !p.fresh {
		p.header.name = string(p.word())
		p.take(len(p.word()))
	}
	return err
}

// statement reads a heading, or one of what the section holds.
func (p *parser) statement() error {
	p.unclosed = ""
	switch heading, err := p.atHeading((*parser).beforeStatement); {
	case err != nil:
		return err
	case heading:
		return p.enter()
	}
	switch p.section() {
	case inRows, inLazyRows, inCuts:
		return p.row()
	case inBounds:
		return p.bound()
	case inGenerals, inIntegers, inBinaries:
		return p.integer()
	case inProblem:
		return p.want("Minimize or Maximize")
	case inMinimize, inMaximize:
		if p.atLabel() {
			return p.want("Subject To before the first row")
		}
		return p.want("+, - or Subject To")
	}
	p.line = p.heading.line
	return draft.Unsupported("this section holds " + refused[p.section()])
}

// want returns the error for a token that is out of place.
func (p *parser) want(what string) error {
	switch c := p.next(); {
	case c == 0:
		return fmt.Errorf("want %s, but the input ends: it may be cut short", what)
	case c == ';':
		return errLPSolve
	case c == '*' && len(bytes.Trim(p.rest, "* \t\r")) == 0:
		return fmt.Errorf(`want %s, found "*": each line of a comment must start with a backslash`, what)
	case c == '[' || c == '^' || c == '*':
		return draft.Unsupported("this is a quadratic term")
	case p.startsWith("->") || p.startsWith("<->"):
		return draft.Unsupported("this is an indicator constraint")
	case p.startsWith("::"):
		return draft.Unsupported("this is a special ordered set (SOS)")
	}
	return fmt.Errorf("want %s, found %v", what, p.word())
}

// label consumes one, if one comes next, and keeps it in rowLabel.
func (p *parser) label() error {
	whole, n := p.labelLength()
	if whole > 0 && whole < len(p.rest) && p.rest[whole] == ':' {
		return draft.Unsupported("this is a special ordered set (SOS)")
	}
	if p.rowLabel = append(p.rowLabel[:0], p.rest[:n]...); whole > 0 {
		p.take(whole)
	}
	return nil
}

func (p *parser) objective() error {
	p.maximize = p.section() == inMaximize
	if word := p.word(); is(word, "multi-objectives") || is(word, "multi-objective") {
		return draft.Unsupported("the model has multiple objectives")
	}
	if err := p.label(); err != nil {
		return err
	}
	p.objectiveName = string(p.rowLabel)
	terms, err := p.sum(place{side: 1, objective: true})
	if err == nil && !finite(terms.constant) {
		p.line, err = p.lastLine, errors.New("the objective's constant is infinite")
	}
	p.constant = terms.constant
	return err
}

// integer reads a name in a section of integer variables.
func (p *parser) integer() error {
	n, line := p.nameLength(), p.line
	if n == 0 {
		return p.want("the name of a variable")
	}
	j, err := p.declaredColumn(n)
	if err == nil {
		err = p.columns.MarkInteger(j, line)
	}
	if err != nil {
		p.line = line
		return err
	}
	if p.section() == inBinaries {
		p.columns.Flags[j] |= binary
	} else if p.section() == inIntegers && p.header.xpress {
		p.columns.Flags[j] |= binaryByDefault
	}
	return nil
}
