package lp

import (
	"fmt"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// An interval is a pair of bounds.
type interval struct{ lower, upper float64 }

var unlimited = interval{math.Inf(-1), math.Inf(1)}

// narrow sets the bounds of something that is in the relation r to v.
func (i *interval) narrow(r relation, v float64) {
	if math.Abs(v) >= ipcg.Infinity {
		v = math.Copysign(math.Inf(1), v)
	}
	if r != atMost {
		i.lower = v + 0 // adding 0 turns −0 into 0
	}
	if r != atLeast {
		i.upper = v + 0
	}
}

func (i interval) check() error {
	if i.lower < math.Inf(1) && i.upper > math.Inf(-1) {
		return nil
	}
	return fmt.Errorf("cannot have the bounds [%v, %v]", i.lower, i.upper)
}

// bound reads a variable with a limit before it, after it or both, or with the word free.
func (p *parser) bound() error {
	line := p.line
	before, hasBefore, err := p.limit()
	if err != nil {
		return err
	}
	first := equals
	if hasBefore {
		var ok bool
		if first, ok = p.relation(); !ok {
			return p.want("<=, >= or = (a bound is on one variable, without a coefficient)")
		}
	}
	n := p.nameLength()
	if n == 0 {
		return p.want("the name of a variable")
	}
	j, err := p.declaredColumn(n)
	if err != nil {
		return err
	}
	if hasBefore {
		p.setBound(j, first.reversed(), before, line)
	}
	switch second, hasAfter := p.relation(); {
	case hasAfter && hasBefore && (second != first || first == equals):
		return errRange
	case hasAfter:
		err = p.limitAfter(j, second, line)
	case hasBefore:
	case is(p.rest[:p.nameLength()], "free"):
		p.take(len("free"))
		p.setBound(j, atLeast, math.Inf(-1), line)
		p.setBound(j, atMost, math.Inf(1), line)
	default:
		return p.want("<=, >=, = or free")
	}
	if err != nil {
		return err
	}
	if err := (interval{p.lower[j], p.upper[j]}).check(); err != nil {
		p.line = line
		return fmt.Errorf("column %v %w", text.Quoted(p.columns.Name(j)), err)
	}
	return nil
}

// limit consumes a number with its signs, if one comes next.
func (p *parser) limit() (v float64, ok bool, err error) {
	sign, signed := p.signs()
	v, ok, err = p.number()
	if signed && !ok && err == nil {
		err = p.want("a number")
	}
	return sign * v, ok, err
}

func (p *parser) limitAfter(j int32, r relation, line int) error {
	v, ok, err := p.limit()
	switch {
	case err != nil:
		return err
	case !ok:
		return p.want("a number")
	case !p.fresh && (p.atSign() && !p.atLimitAndName() || p.next() == '*' || p.next() == ';'):
		return p.want("the end of the bound (a limit is one number)")
	}
	p.setBound(j, r, v, line)
	return nil
}

// declaredColumn consumes the name of a variable that should have been used before.
func (p *parser) declaredColumn(n int) (int32, error) {
	j, added, err := p.column(p.rest[:n])
	if err != nil {
		return j, err
	}
	if added {
		p.warnings.Add(p.line, "column %v is in no row and not in the objective: it is added, with no entries", text.Quoted(p.rest[:n]))
	}
	p.take(n)
	return j, nil
}

func (p *parser) setBound(j int32, r relation, v float64, line int) {
	old := interval{p.lower[j], p.upper[j]}
	now := old
	now.narrow(r, v)
	overrides := func(side columnFlags, old, now float64) bool {
		return p.flags[j]&side != 0 && old != now && finite(old)
	}
	if overrides(hasLower, old.lower, now.lower) || overrides(hasUpper, old.upper, now.upper) {
		p.warnings.Add(line, "column %v has this bound already: the later one is used", text.Quoted(p.columns.Name(j)))
	}
	if r != atMost {
		p.flags[j] |= hasLower
	}
	if r != atLeast {
		p.flags[j] |= hasUpper
	}
	p.lower[j], p.upper[j] = now.lower, now.upper
	if now.upper < 0 && p.flags[j]&hasLower == 0 {
		p.negativeUpper = append(p.negativeUpper, boundLine{j, line})
	}
}

type boundLine struct {
	column int32
	line   int
}

// finishBounds applies the conventions for bounds that were never given.
func (p *parser) finishBounds() {
	for _, b := range p.negativeUpper {
		if j := b.column; p.flags[j]&hasLower == 0 && p.upper[j] < 0 {
			p.warnings.Add(b.line, "column %v has a negative upper bound, but its lower bound stays 0: give it -inf if that is meant",
				text.Quoted(p.columns.Name(j)))
		}
	}
	if p.integers > 0 {
		p.warnings.Add(p.firstIntegerLine, "integer columns are read as continuous: %d in all", p.integers)
	}
	for j, flags := range p.flags {
		if flags&binary != 0 {
			if !finite(p.upper[j]) {
				p.upper[j] = 1
			}
			if p.lower[j] < 0 || p.upper[j] > 1 {
				p.warnings.Add(p.firstIntegerLine, "column %v is binary, but keeps the bounds [%v, %v] that it was given",
					text.Quoted(p.columns.Name(int32(j))), p.lower[j], p.upper[j])
			}
		} else if flags&(binaryByDefault|hasUpper) == binaryByDefault {
			p.upper[j] = 1
			p.warnings.Add(p.firstIntegerLine, "column %v gets the upper bound 1, as Xpress gives those under Integers", text.Quoted(p.columns.Name(int32(j))))
		}
	}
}
