package lp

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ipcg/ipcg/internal/text"
)

// A lexer stands before the next token. What that is depends on its place, so the
// parser asks for each kind in turn.
type lexer struct {
	cursor
	scanner text.Scanner
	marks   int   // how many are still to be rewound to
	err     error // what has ended the input early

	header   header
	warnings text.Warnings
}

// A cursor is a place in the input.
type cursor struct {
	rest           []byte // of the line, from the token on; empty at the end of the input
	line, lastLine int    // of the token, and of the one before
	indent         int    // of the line
	fresh          bool   // the token is the first of its line
	held           *heldLine
}

// A heldLine is a copy of a line that may be read again.
type heldLine struct {
	text   []byte
	number int
	next   *heldLine
}

// mark starts to look ahead, which rewind must end.
func (l *lexer) mark() cursor {
	if l.held == nil {
		l.rest, l.held = bytes.Clone(l.rest), new(heldLine)
	}
	l.marks++
	return l.cursor
}

func (l *lexer) rewind(mark cursor) {
	l.cursor = mark
	l.marks--
}

// take consumes n bytes, and moves on to the next token.
func (l *lexer) take(n int) {
	l.rest, l.fresh, l.lastLine = skipBlanks(l.rest[n:]), false, l.line
	if len(l.rest) == 0 {
		l.nextLine()
	}
}

func skipBlanks(s []byte) []byte {
	for len(s) > 0 && s[0] <= ' ' {
		s = s[1:]
	}
	return s
}

// nextLine moves to the next line that has a token, or to the end of the input.
func (l *lexer) nextLine() {
	if l.marks > 0 && l.held.next == nil {
		l.held.next = &heldLine{text: bytes.Clone(l.scanLine()), number: l.scanner.Line}
	}
	if l.held != nil {
		l.held = l.held.next
	}
	var line []byte
	if l.held != nil {
		line, l.line = l.held.text, l.held.number
	} else {
		line = l.scanLine()
		l.line = l.scanner.Line
	}
	l.rest, l.fresh = skipBlanks(line), true
	l.indent = len(line) - len(l.rest)
}

// scanLine returns the next line that has a token, without its comment; or nil.
func (l *lexer) scanLine() []byte {
	for l.err == nil {
		line, err := l.scanner.Next()
		if err == io.EOF {
			break
		}
		if !l.scanner.Plain && bytes.IndexByte(line, 0) >= 0 {
			line, err = nil, errors.New("a NUL byte: the file is binary or damaged, not LP text")
		}
		l.err = err
		line, comment, commented := bytes.Cut(line, []byte{'\\'})
		if !l.scanner.Plain && !l.header.spaced && !text.IsASCII(line) {
			line = l.spellOut(line)
		}
		blank := len(skipBlanks(line)) == 0
		l.header.closed = l.header.closed || !blank
		if commented {
			l.readComment(comment)
		}
		if !blank {
			return line
		}
	}
	return nil
}

// typeset has the signs and blanks of a word processor or a paper.
var typeset = strings.NewReplacer("−", "-", "–", "-", "≤", "<=", "≥", ">=", "\u00a0", " ", "\u2009", " ", "\u202f", " ")

// spellOut returns a line with its typeset signs in ASCII.
func (l *lexer) spellOut(line []byte) []byte {
	for word := range bytes.FieldsSeq(line) {
		before, _, dashed := bytes.Cut(word, []byte("–"))
		if first, _ := utf8.DecodeRune(before); dashed && unicode.IsLetter(first) && !bytes.ContainsAny(word, "<>=≤≥") {
			l.warnings.Add(l.scanner.Line, "the dash in %v is read as a minus sign", text.Quoted(word))
		}
	}
	return []byte(typeset.Replace(string(line)))
}
