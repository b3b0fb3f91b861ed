package lp

import (
	"bytes"
	"strings"
)

// A section is a part of the file under one keyword.
type section uint8

const (
	noSection section = iota
	inProblem
	inMinimize
	inMaximize
	inRows
	inLazyRows
	inCuts
	inBounds
	afterEnd
	inGenerals
	inIntegers
	inBinaries
	// What the sections from here on hold is refused.
	inSemiContinuous
	inSOS
	inGeneralConstraints
	inPiecewise
	inScenarios
)

func (s section) isObjective() bool { return s == inMinimize || s == inMaximize }
func (s section) holdsRows() bool   { return inRows <= s && s <= inCuts }
func (s section) isList() bool      { return inGenerals <= s && s <= inSemiContinuous }

var refused = map[section]string{
	inSemiContinuous:     "semi-continuous, semi-integer or partial integer variables",
	inSOS:                "special ordered sets (SOS)",
	inGeneralConstraints: "general constraints",
	inPiecewise:          "piecewise-linear functions",
	inScenarios:          "scenarios",
}

// keywords are in lower case, with one blank between two words. The first of two
// words is always there, if need be with noSection.
var keywords = func() map[string]section {
	all := map[string]section{}
	for s, spellings := range map[section][]string{
		noSection:  {"lazy", "delayed", "user", "model", "partial"},
		inProblem:  {"problem", "prob"},
		inMinimize: {"min", "minimize", "minimise", "minimum"},
		inMaximize: {"max", "maximize", "maximise", "maximum"},
		inRows:     {"subject to", "such that", "subjectto", "suchthat", "subject", "such", "st", "s.t.", "st.", "s.t"},
		inLazyRows: {"lazy constraints", "delayed rows"},
		inCuts:     {"user cuts", "model cuts"},
		inBounds:   {"bounds", "bound"},
		inGenerals: {"generals", "general", "gens", "gen", "general integers", "general integer"},
		inIntegers: {"integers", "integer", "ints", "int"},
		inBinaries: {"binaries", "binary", "bins", "bin"},
		afterEnd:   {"end"},
		inSemiContinuous: {
			"semi-continuous", "semi continuous", "semicontinuous", "semis", "semi", "s.c.",
			"semi-integer", "semi-integers", "semi integer", "semi integers", "s.i.", "partial integer", "partial integers", "p.i.",
		},
		inSOS:                {"sos", "sos1", "sos2"},
		inGeneralConstraints: {"general constraints", "general constraint", "gencons", "g.c."},
		inPiecewise:          {"pwlobj", "pwl"},
		inScenarios:          {"scenario"},
	} {
		for _, spelling := range spellings {
			all[spelling] = s
		}
	}
	return all
}()

// lookUp finds a word, in any case, among the keywords.
func lookUp(word []byte) (s section, found bool) {
	var lower [len("semi-continuous")]byte
	if len(word) > len(lower) {
		return noSection, false
	}
	for k, c := range word {
		lower[k] = toLower(c)
	}
	s, found = keywords[string(lower[:len(word)])]
	return s, found
}

func toLower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

// keywordLength returns that of the next word if a keyword starts with it, or 0.
func (l *lexer) keywordLength() int {
	n := l.nameLength()
	if n < len(l.rest) && l.rest[n] == '-' && is(l.rest[:n], "semi") {
		hyphenated := n + 1 + span(l.rest[n+1:], endsName)
		if _, found := lookUp(l.rest[:hyphenated]); found {
			n = hyphenated
		}
	}
	if _, found := lookUp(l.rest[:n]); !found {
		return 0
	}
	if _, label := l.labelLength(); label > n && l.rest[n] != ':' {
		return 0
	}
	return n
}

// A keyword is one or two words that are spelled like a heading, and how they are laid out.
type keyword struct {
	section section
	word    string // the first
	line    int
	indent  int
	pair    bool // there are two words
	colon   bool // one follows
	first   bool // of its line
	last    bool // of its line
	column  bool // each word is the name of a column so far
}

// keyword consumes what may be one. If it is none, its section is noSection.
func (p *parser) keyword() keyword {
	word := p.rest[:p.keywordLength()]
	k := keyword{word: string(word), line: p.line, indent: p.indent, first: p.fresh, column: p.columns.Names.Has(word)}
	k.section, _ = lookUp(word)
	p.take(len(word))
	second := p.rest[:span(p.rest, endsName)]
	if s := keywords[strings.ToLower(k.word+" "+string(second))]; s != noSection {
		// A column in the next line, or in the list that the first word heads, is no part of the keyword.
		column := p.columns.Names.Has(second)
		if apart := p.fresh && (column || p.atLabel()) || k.section.isList() && column; !apart {
			k.section, k.pair, k.column = s, true, k.column && column
			p.take(len(second))
		}
	}
	if k.colon = !p.fresh && p.next() == ':'; k.colon {
		p.take(1)
	}
	k.last = p.fresh
	return k
}

// under reports whether k is laid out as part of the section that the heading h opens.
func (k keyword) under(h keyword) bool { return !k.first || k.indent > h.indent }

// casedLike reports whether both are in lower case, both capitalised, or both in capitals.
func (k keyword) casedLike(h keyword) bool {
	lower := func(word string) [2]bool {
		return [2]bool{word[0] == toLower(word[0]), word[1:] == strings.ToLower(word[1:])}
	}
	return lower(k.word) == lower(h.word)
}

// styledLike reports whether both have the same case, and both or neither are short forms.
func (k keyword) styledLike(h keyword) bool {
	return k.casedLike(h) && len(k.word) <= len("bins") == (len(h.word) <= len("bins"))
}

// foreignFormat names the format of a file that starts with s, if it is a known one.
func foreignFormat(s []byte) string {
	switch word := s[:wordLength(s)]; {
	case is(word, "NAME") || is(word, "ROWS") || is(word, "OBJSENSE") || word[0] == '*':
		return "MPS (which package mps reads)"
	case bytes.HasPrefix(s, []byte("/*")) || bytes.HasPrefix(s, []byte("//")):
		return "lp_solve's LP format or a MathProg model"
	}
	return ""
}
