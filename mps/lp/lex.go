package lp

import (
	"bytes"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/ipcg/ipcg/internal/text"
)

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
	mayStartName // but is punctuation more often
	opens
	closes
)

var classes = func() (c [256]uint8) {
	for class, members := range map[uint8]string{
		endsLabel: ":", endsName: ":<>=+-*^", startsNoName: ":<>=+-*^0123456789.", mayStartName: ",;/[]", opens: "([{", closes: ")]}",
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
func (l *lexer) nameLength() (n int) {
	class := classes[l.next()]
	switch {
	case class&startsNoName != 0:
		return 0
	case l.header.spaced:
		n = wordLength(l.rest)
	default:
		n = span(l.rest, endsName)
	}
	if class&mayStartName != 0 && isPunctuation(l.rest[:n]) {
		return 0
	}
	return n
}

// isPunctuation reports whether a word is a lone sign, a division or the start of quadratic terms.
func isPunctuation(word []byte) bool {
	switch {
	case len(word) == 1:
		return true
	case word[0] == '/':
		return word[1] == '/' || word[1] == '.' || text.IsDigit(word[1])
	}
	return word[0] == '[' && (!balanced(word) || bytes.ContainsAny(word, "*^"))
}

// labelLength returns that of the label that comes next, with its colon and without; or zeros.
func (l *lexer) labelLength() (whole, name int) {
	name = span(l.rest, endsLabel)
	after := skipBlanks(l.rest[name:])
	colon := name > 0 && len(after) > 0 && after[0] == ':'
	if colon || l.header.spaced {
		// A word that ends in a colon is a label, whatever it holds.
		if word := l.word(); len(word) > 1 && word[len(word)-1] == ':' && word[len(word)-2] != ':' {
			return len(word), len(word) - 1
		}
	}
	if colon {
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

func (l *lexer) atSign() bool { return l.next() == '+' || l.next() == '-' && !l.startsWith("->") }

// signs consumes any run of them, and returns their product.
func (l *lexer) signs() (sign float64, signed bool) {
	for sign = 1; l.atSign(); l.take(1) {
		if l.next() == '-' {
			sign = -sign
		}
		signed = true
	}
	return sign, signed
}

// times consumes a multiplication sign, if one comes next.
func (l *lexer) times() bool {
	if c := l.next(); c != '*' && c < utf8.RuneSelf {
		return false
	}
	sign, n := utf8.DecodeRune(l.rest)
	found := strings.ContainsRune("*×·⋅∗", sign)
	if found {
		l.take(n)
	}
	return found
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
