package mps

import (
	"bytes"

	"github.com/ipcg/ipcg/internal/text"
)

// chooseFields returns the current line without its comment: in fixed format if
// that gives a valid record with spaces in a name, and otherwise in free format,
// where a name may have spaces inside single quotes.
func (p *parser) chooseFields() *record {
	if !p.Plain && !text.IsASCII(p.words.text) && p.fitsJoined(characterInk(p.words.text)) {
		return &p.joined
	}
	if laterWords(p.words.ink) != 0 && p.fitsJoined(p.words.ink) {
		return &p.joined
	}
	if !p.Plain && bytes.IndexByte(p.words.text, '\'') >= 0 && p.joined.joinQuoted(&p.words) {
		p.dropComment(&p.words)
		p.dropComment(&p.joined)
		if !p.fits(&p.words) && (p.fits(&p.joined) || p.joined.fields() > 2) {
			return &p.joined
		}
	}
	if !p.Plain {
		p.dropComment(&p.words)
	}
	return &p.words
}

func (p *parser) fitsJoined(ink uint64) bool {
	if !p.joined.join(&p.words, ink) {
		return false
	}
	p.dropComment(&p.joined)
	return p.fits(&p.joined)
}

// dropComment ends r at the first field that starts with $ and is no declared
// name, if a whole record comes before it.
func (p *parser) dropComment(r *record) {
	for k := 2; k < r.fields(); k++ {
		field := r.field(k)
		if field[0] != '$' || p.isDeclared(field) {
			continue
		}
		if p.fits(&record{text: r.text, edges: r.edges[:2*k]}) {
			r.edges = r.edges[:2*k]
		}
		return
	}
}

// isDeclared reports whether a record of this section could refer to name.
func (p *parser) isDeclared(name []byte) bool {
	if p.section == inBounds {
		return p.columns.Names.Has(name)
	}
	return p.section >= inColumns && p.rows.names.Has(name)
}

// fits reports whether r has the form of a record of the current section, and
// refers to declared names.
func (p *parser) fits(r *record) bool {
	switch p.section {
	case inColumns:
		return isMarker(r) || (r.fields()%2 == 1 || continuesColumn(r)) && p.fitsPairs(r)
	case inRHS, inRanges:
		// "ROW 1" in the place of a set's name is a pair, in free format.
		if word, _, spaced := bytes.Cut(r.field(0), []byte{' '}); spaced && r.fields()%2 == 1 && p.rows.names.Has(word) {
			return false
		}
		return p.fitsPairs(r)
	case inBounds:
		return p.fitsBound(r)
	}
	_, ok := rowKindOf(r.field(0))
	return ok && r.fields() == 2
}

// fitsPairs reports whether r, after a name if its fields are odd, is pairs of a
// row and a number.
func (p *parser) fitsPairs(r *record) bool {
	for k := r.fields() % 2; k < r.fields(); k += 2 {
		if !p.rows.names.Has(r.field(k)) || !text.IsNumber(r.field(k+1)) {
			return false
		}
	}
	return r.fields() >= 2
}
