package lp

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps/internal/draft"
)

// An interval is a pair of bounds.
type interval struct{ lower, upper float64 }

var unlimited = interval{math.Inf(-1), math.Inf(1)}

// narrow sets the bounds of something that is in the relation r to v.
func (i *interval) narrow(r relation, v float64) {
	v = draft.AsBound(v) + 0 // adding 0 turns −0 into 0
	if r != atMost {
		i.lower = v
	}
	if r != atLeast {
		i.upper = v
	}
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
	if err = p.columns.CheckBounds(j); err != nil {
		p.line = line
	}
	return err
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

// sides are the bounds that each relation sets.
var sides = map[relation]draft.Flags{atLeast: draft.HasLower, atMost: draft.HasUpper, equals: draft.HasLower | draft.HasUpper}

func (p *parser) setBound(j int32, r relation, v float64, line int) {
	p.columns.SetBounds(j, sides[r], v+0, v+0, line) // adding 0 turns −0 into 0
}

// finishBounds applies the conventions for bounds that were never given.
func (p *parser) finishBounds(problem *ipcg.Problem) {
	c := &p.columns
	c.Finish(problem, func(j int32, line int) {
		p.warnings.Add(line, "column %v has a negative upper bound, but its lower bound stays 0: give it -inf if that is meant", c.Quoted(j))
	})
	lower, upper := problem.ColLower, problem.ColUpper
	for j, flags := range c.Flags {
		if flags&binary != 0 {
			if !finite(upper[j]) {
				upper[j] = 1
			}
			if lower[j] < 0 || upper[j] > 1 {
				p.warnings.Add(c.FirstInteger, "column %v is binary, but keeps the bounds [%v, %v] that it was given", c.Quoted(int32(j)), lower[j], upper[j])
			}
		} else if flags&(binaryByDefault|draft.HasUpper) == binaryByDefault {
			upper[j] = 1
			p.warnings.Add(c.FirstInteger, "column %v gets the upper bound 1, as Xpress gives those under Integers", c.Quoted(int32(j)))
		}
	}
}
