package lp

import "fmt"

// The format reserves no word, so a keyword may be a name too. The functions here tell
// which it is from the section, from the tokens that follow, and only then from the
// layout. Each is called with the lexer after the keyword. Where a wrong choice would end
// in a syntax error they just choose; where it would give another model they refuse.

// A reading is what a keyword is taken for.
type reading uint8

const (
	asName reading = iota
	asHeading
	asEither
)

func headingIf(condition bool) reading {
	if condition {
		return asHeading
	}
	return asName
}

// atHeading reports whether a section starts at the next token. The rule is that
// for the token's place in the grammar.
func (p *parser) atHeading(rule func(*parser, keyword) reading) (bool, error) {
	if p.keywordLength() == 0 {
		return false, nil
	}
	defer p.rewind(p.mark())
	k := p.keyword()
	if k.section == noSection {
		return false, nil
	}
	r := rule(p, k)
	if r == asEither {
		return false, fmt.Errorf("%q may be a variable or start a section: rename the variable, or spell the keyword another way", k.word)
	}
	return r == asHeading, nil
}

// beforeStatement is the rule for the place where a row, a bound or a member of a list may start.
func (p *parser) beforeStatement(k keyword) reading {
	switch {
	case p.section() <= inProblem:
		return headingIf(k.section <= inRows)
	case k.section == inProblem:
		return asName
	case k.colon:
		return p.beforeColon(k)
	case p.section().isList():
		return p.inList(k)
	case k.pair:
		return asHeading
	case p.section().holdsRows() && p.atSign():
		return p.beforeSign(k)
	case p.section() == inBounds && is(p.rest[:p.nameLength()], "free"):
		return p.beforeFree(k)
	}
	return headingIf(!startsRelation(p.next()))
}

// beforeColon tells a heading with a colon from a label.
func (p *parser) beforeColon(k keyword) reading {
	switch {
	case k.pair, p.section().isObjective() && k.section == inRows:
		return asHeading
	case !k.last, k.section == afterEnd && p.next() != 0:
		return asName
	case !p.section().holdsRows(), !p.atRowBody():
		return asHeading
	case k.section != inBounds || k.under(p.heading):
		return asName
	case p.heading.colon && k.casedLike(p.heading):
		return asHeading
	}
	p.warnings.Add(k.line, "%q is read as the label of a row: to start the bounds, leave out its colon", k.word)
	return asName
}

// beforeSign tells a row that starts with a variable from bounds that start with a signed number.
func (p *parser) beforeSign(k keyword) reading {
	inside := k.under(p.heading) || !k.last
	switch {
	case k.section == inBounds && p.atLimitAndName():
		return headingIf(!k.column || !inside)
	case k.column || inside:
		return asName
	case k.section == inBounds:
		return asHeading // of a faulty bound, whose error says more
	}
	return asEither
}

// beforeFree tells a free column from a list that starts with a column called free.
func (p *parser) beforeFree(k keyword) reading {
	switch {
	case !k.section.isList() || !p.columns.Names.Has(p.rest[:len("free")]):
		return asName
	case !k.column:
		return asHeading
	case !k.last || k.first && k.under(p.heading):
		return asName
	}
	return asEither
}

// inList is the rule for a list of names, where the grammar always allows both readings.
func (p *parser) inList(k keyword) reading {
	h := p.heading
	switch {
	case k.section == afterEnd && p.next() == 0:
		return asHeading
	case !k.column && k.under(h) && h.last && !k.pair && (p.header.written || !k.casedLike(h)):
		return asEither
	case !k.column:
		if k.section.isList() && !k.casedLike(h) {
			p.warnings.Add(k.line, "%q is read as a keyword, since no column so far has that name", k.word)
		}
		return asHeading
	case k.under(h) && h.last, k.section <= afterEnd && k.section != inBounds, p.seen[k.section]:
		return asName
	case k.styledLike(h) && (k.section.isList() || k.section == inBounds):
		return asEither
	}
	p.warnings.Add(k.line, "%q is read as the column of that name; some programs take it for a keyword", k.word)
	return asName
}

// inObjective is the rule for a place where the objective may have a variable, or end.
func (p *parser) inObjective(k keyword) reading {
	switch {
	case k.pair:
		return asHeading
	case k.colon:
		return p.beforeStatement(k)
	case k.section == inProblem, p.atSign() && k.column, p.next() == 0 && k.section != afterEnd:
		return asName
	case p.atSign():
		return p.beforeSum(k.section)
	case p.keywordLength() == 0:
		return asHeading
	}
	// As a variable, k needs a heading after it.
	next := p.keyword()
	signed := p.atSign() && !next.pair
	switch {
	case next.section <= inMaximize, !next.pair && startsRelation(p.next()), signed && p.beforeSum(next.section) == asName:
		return asHeading
	case next.colon && !next.pair && k.section == inRows && !p.heading.colon:
		return asHeading
	case next.section == inRows && !(signed && k.section == inRows):
		return asName
	case k.under(p.heading) && !next.under(p.heading):
		return asName
	case k.section == inRows && next.section != inRows && p.header.written:
		return asHeading
	}
	return asEither
}

// beforeSum tells the rest of the objective from a first row or bound that starts
// with a sign: only these come to a relation.
func (p *parser) beforeSum(s section) reading {
	if !s.holdsRows() && s != inBounds {
		return asName
	}
	_, found, passedHeading := p.relationAhead()
	if found && passedHeading {
		return asEither
	}
	return headingIf(found)
}

// onRightSide is the rule for the place after the number on the right of a row, in its line.
func (p *parser) onRightSide(k keyword) reading {
	switch {
	case k.pair, k.section == afterEnd && p.next() == 0:
		return asHeading
	case p.atLabel(), startsRelation(p.next()), p.atSign() && (k.section != inBounds || !p.atLimitAndName()):
		return asName
	case !k.last, !k.column && !p.heading.first:
		return asHeading
	}
	return asEither
}

// relationAhead returns the relation that follows the next sum, if one does, and whether
// the rows may also have started inside that sum, after a constant.
func (p *parser) relationAhead() (r relation, found, passedHeading bool) {
	defer p.rewind(p.mark())
	for more := true; more; more = p.atSign() {
		p.signs()
		if n := p.numberLength(); n > 0 {
			p.take(n)
			p.times()
			s, _ := lookUp(p.rest[:p.nameLength()])
			passedHeading = passedHeading || s == inRows
		}
		if n := p.nameLength(); n > 0 {
			p.take(n)
		}
	}
	r, found = p.relation()
	return r, found, passedHeading
}

// atRowBody reports whether what comes next can follow the label of a row.
func (p *parser) atRowBody() bool {
	_, found, _ := p.relationAhead()
	return found
}

// atLimitAndName reports whether a bound such as -3 <= x comes next.
func (p *parser) atLimitAndName() bool {
	defer p.rewind(p.mark())
	_, hasLimit, _ := p.limit()
	_, related := p.relation()
	return hasLimit && related && p.nameLength() > 0
}
