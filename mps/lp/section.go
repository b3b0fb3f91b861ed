package lp

import (
	"bytes"
	"fmt"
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
	inGenerals
	inIntegers
	inBinaries
	afterEnd
	// What the sections from here on hold is refused.
	inSemiContinuous
	inSOS
	inGeneralConstraints
	inPiecewise
	inScenarios
)

var refused = map[section]string{
	inSemiContinuous:     "semi-continuous, semi-integer or partial integer variables",
	inSOS:                "special ordered sets (SOS)",
	inGeneralConstraints: "general constraints",
	inPiecewise:          "piecewise-linear functions",
	inScenarios:          "scenarios",
}

// keywords are in lower case, with one blank between two words.
var keywords = func() map[string]section {
	all := map[string]section{}
	for s, spellings := range map[section][]string{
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

const longestKeyword = len("general constraints")

// spelledKeyword returns the section whose keyword s starts with, and the keyword's length.
func spelledKeyword(s []byte) (found section, length int) {
	var buffer [longestKeyword]byte
	lower, n := buffer[:0], 0
	for range 2 {
		for ; n < len(s) && classes[s[n]]&endsLabel == 0 && len(lower) < longestKeyword; n++ {
			// A sign may follow at once, as in min-x, unless it is the hyphen of a keyword.
			if k := keywords[string(lower)]; k != noSection && classes[s[n]]&endsName != 0 {
				found, length = k, n
			}
			lower = append(lower, toLower(s[n]))
		}
		if n < len(s) && classes[s[n]]&endsLabel == 0 {
			break
		}
		if k := keywords[string(lower)]; k != noSection {
			found, length = k, n
		}
		if len(lower) == longestKeyword {
			break
		}
		lower, n = append(lower, ' '), len(s)-len(skipBlanks(s[n:]))
	}
	return found, length
}

func toLower(c byte) byte {
	if 'A' <= c && c <= 'Z' {
		return c + 'a' - 'A'
	}
	return c
}

// endsLine reports whether s has nothing but blanks and a comment.
func endsLine(s []byte) bool {
	s = skipBlanks(s)
	return len(s) == 0 || s[0] == '\\'
}

// keyword returns the section that starts at the next token, where a statement could
// too, and the length of its keyword. A word that is used as a name is none.
func (p *parser) keyword() (s section, length int) {
	if c := toLower(p.next()); c < 'a' || c > 'z' {
		return noSection, 0
	}
	s, length = spelledKeyword(p.rest)
	after := skipBlanks(p.rest[length:])
	colon := len(after) > 0 && after[0] == ':'
	if colon {
		length, after = len(p.rest)-len(after)+1, after[1:]
	}
	inObjective := p.section == inMinimize || p.section == inMaximize
	switch {
	case s == noSection, p.section <= inProblem, inObjective && s == inRows:
	case s == inProblem, s == inRows && p.section != noSection && !endsLine(after):
		return noSection, 0
	case colon && (s == afterEnd || !endsLine(after)):
		return noSection, 0
	case endsLine(after):
		if p.listsNames() && p.indented && p.columns.Has(p.rest[:length]) {
			return noSection, 0
		}
	case classes[after[0]]&endsName != 0, is(after[:wordLength(after)], "free"):
		return noSection, 0
	case p.listsNames() && p.columns.Has(p.rest[:length]):
		return noSection, 0
	}
	return s, length
}

func (p *parser) atKeyword() bool {
	s, _ := p.keyword()
	return s != noSection
}

func (p *parser) listsNames() bool { return inGenerals <= p.section && p.section <= inBinaries }

func unsupported(what string) error {
	return fmt.Errorf("%s: only linear programs are supported", what)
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
