package lp

import (
	"bytes"
	"errors"
	"io"
	"math"
	"strings"

	"github.com/ipcg/ipcg/internal/text"
)

// A lexer stands before the next token. What that is depends on its place, so the
// parser asks for each kind in turn.
type lexer struct {
	text.Scanner
	rest     []byte // of the line, from the token on; empty at the end of the input
	fresh    bool   // the token is the first of its line
	indented bool   // and blanks come before it
	lastLine int    // that of the token before
	err      error  // what has ended the input early

	header   header
	warnings text.Warnings
	scratch  []byte // the last name, which outlives its line
}

// take consumes n bytes, and moves on to the next token.
func (l *lexer) take(n int) {
	l.rest, l.fresh, l.lastLine = l.rest[n:], false, l.Line
	for {
		l.rest = skipBlanks(l.rest)
		switch {
		case len(l.rest) > 0 && l.rest[0] != '\\':
			return
		case len(l.rest) > 0:
			l.skipComment()
		case !l.nextLine():
			return
		}
	}
}

func skipBlanks(s []byte) []byte {
	for len(s) > 0 && s[0] <= ' ' {
		s = s[1:]
	}
	return s
}

// typeset spells out the signs that a word processor or a paper has.
var typeset = strings.NewReplacer("−", "-", "–", "-", "≤", "<=", "≥", ">=")

func (l *lexer) nextLine() bool {
	if l.err != nil {
		return false
	}
	line, err := l.Next()
	switch {
	case err != nil:
	case l.Plain:
	case bytes.IndexByte(line, 0) >= 0:
		line, err = nil, errors.New("a NUL byte: the file is binary or damaged, not LP text")
	case !text.IsASCII(line) && !l.header.spaced:
		line = []byte(typeset.Replace(string(line)))
	}
	if err != io.EOF {
		l.err = err
	}
	l.rest, l.fresh, l.indented = line, true, len(line) > 0 && line[0] <= ' '
	return err == nil
}

// next returns the first byte of the token, or 0 at the end of the input.
func (l *lexer) next() byte {
	if len(l.rest) == 0 {
		return 0
	}
	return l.rest[0]
}

func (l *lexer) startsWith(prefix string) bool { return bytes.HasPrefix(l.rest, []byte(prefix)) }

// word returns the text up to the next blank, for an error.
func (l *lexer) word() text.Quoted { return l.rest[:wordLength(l.rest)] }

func wordLength(s []byte) (n int) {
	for n < len(s) && s[n] > ' ' {
		n++
	}
	return n
}

// The classes of a byte.
const (
	endsLabel = 1 << iota
	endsName
	startsNoName
	opens
	closes
)

var classes = func() (c [256]uint8) {
	for class, members := range map[uint8]string{
		endsLabel: `:\<>=`, endsName: `:\<>=+-*^`, startsNoName: `:\<>=+-*^0123456789.,;/[]`, opens: "([{", closes: ")]}",
	} {
		for _, member := range []byte(members) {
			c[member] |= class
		}
	}
	for blank := range ' ' + 1 {
		c[blank] = endsLabel | endsName | startsNoName
	}
	return c
}()

// longestIndex bounds the search for a closing bracket.
const longestIndex = 256

// span returns the length of s up to a byte of the class. Between brackets only a
// blank counts, so that an index may be negative, or a time of day.
func span(s []byte, class uint8) int {
	depth, cut := 0, -1
	for n, c := range s {
		kind := classes[c]
		switch {
		case kind&(class|opens|closes) == 0:
		case kind&opens != 0:
			depth++
		case kind&closes != 0:
			depth = max(depth-1, 0)
			if depth == 0 {
				cut = -1
			}
		case cut >= 0 && (c <= ' ' || n > cut+longestIndex):
			return cut
		case depth == 0 || c <= ' ':
			return n
		case cut < 0:
			cut = n
		}
	}
	if cut >= 0 {
		return cut
	}
	return len(s)
}

// nameLength returns that of the name that comes next, or 0.
func (l *lexer) nameLength() int {
	switch {
	case classes[l.next()]&startsNoName != 0:
		return 0
	case l.header.spaced:
		return wordLength(l.rest)
	}
	return span(l.rest, endsName)
}

// name consumes a name of n bytes. The result is valid until the next.
func (l *lexer) name(n int) []byte {
	l.scratch = append(l.scratch[:0], l.rest[:n]...)
	l.take(n)
	return l.scratch
}

// labelLength returns that of the label that comes next, with its colon and without; or zeros.
func (l *lexer) labelLength() (whole, name int) {
	if n := wordLength(l.rest); l.header.spaced && n > 1 && l.rest[n-1] == ':' {
		return n, n - 1
	}
	name = span(l.rest, endsLabel)
	if after := skipBlanks(l.rest[name:]); name > 0 && len(after) > 0 && after[0] == ':' {
		return len(l.rest) - len(after) + 1, name
	}
	return 0, 0
}

func (l *lexer) atLabel() bool {
	whole, _ := l.labelLength()
	return whole > 0
}

// numberLength returns that of the unsigned number that comes next, or 0. An e with no
// digits after it starts a name.
func (l *lexer) numberLength() int {
	digits := func(n int) int {
		for n < len(l.rest) && text.IsDigit(l.rest[n]) {
			n++
		}
		return n
	}
	n := digits(0)
	if n < len(l.rest) && l.rest[n] == '.' && (n > 0 || digits(1) > 1) {
		n = digits(n + 1)
	}
	if n > 0 && n+1 < len(l.rest) && l.rest[n]|0x20 == 'e' {
		first := n + 1
		if l.rest[first] == '+' || l.rest[first] == '-' {
			first++
		}
		if end := digits(first); end > first {
			n = end
		}
	}
	return n
}

// number consumes an unsigned number or an infinity, if one comes next.
func (l *lexer) number() (v float64, ok bool, err error) {
	n := l.numberLength()
	if n == 0 {
		if c := l.next(); c|0x20 == 'i' || c == "∞"[0] {
			if n = l.nameLength(); isInfinity(l.rest[:n]) {
				l.take(n)
				return math.Inf(1), true, nil
			}
		}
		return 0, false, nil
	}
	if n < len(l.rest) && (l.rest[n] == ',' || l.rest[n] == '.' || l.rest[n] == '/') {
		return 0, false, text.NumberError(l.word())
	}
	v, _ = text.ParseNumber(l.rest[:n])
	l.take(n)
	return v, true, nil
}

func isInfinity(word []byte) bool { return is(word, "inf") || is(word, "infinity") || is(word, "∞") }

// is reports whether word is the keyword, in any case.
func is(word []byte, keyword string) bool {
	return len(word) == len(keyword) && strings.EqualFold(string(word), keyword)
}

// signs consumes any run of them, and returns their product.
func (l *lexer) signs() (sign float64, signed bool) {
	sign = 1
	for c := l.next(); c == '+' || c == '-' && !l.startsWith("->"); c = l.next() {
		if c == '-' {
			sign = -sign
		}
		signed = true
		l.take(1)
	}
	return sign, signed
}

// A relation compares a left side with a right one.
type relation int8

const (
	atMost relation = iota - 1
	equals
	atLeast
)

func (r relation) reversed() relation { return -r }

var relations = [...]struct {
	spelling string
	relation relation
}{{"<=", atMost}, {">=", atLeast}, {"=<", atMost}, {"=>", atLeast}, {"==", equals}, {"<", atMost}, {">", atLeast}, {"=", equals}}

// relation consumes one, if one comes next.
func (l *lexer) relation() (r relation, ok bool) {
	for _, each := range relations {
		if l.startsWith(each.spelling) && !l.startsWith("<->") {
			l.take(len(each.spelling))
			return each.relation, true
		}
	}
	return 0, false
}
