package lp

import (
	"bytes"
	"cmp"
)

// A header is what the comments before the first keyword say.
type header struct {
	closed  bool // the first keyword has come
	name    string
	written bool // by a program, which would have ended the file with End
	spaced  bool // by Gurobi, in whose files only a blank ends a name
	xpress  bool
	escaped bool // by Write, with escapes in its names
}

// The comments by which files are known.
const (
	nameComment    = "Problem name:"
	escapeComment  = "In names, % and two hexadecimal digits stand for that byte."
	gurobiComment  = "LP format - for model browsing"
	xpressComment  = "FICO Xpress"
	longestComment = 64 << 10 // of those over several lines
)

var (
	blockStart, blockEnd = []byte(`\*`), []byte(`*\`)
	writersComments      = [...]string{
		nameComment, gurobiComment, xpressComment, "Problem:", "Source Pyomo", "SCIP STATISTICS", "ENCODING=", "File written by",
	}
)

// skipComment passes over the comment that comes next. To most programs \* starts one
// that ends with its line, like any other; so it goes further only if a *\ comes
// before the next \*.
func (l *lexer) skipComment() {
	body, isBlock := bytes.CutPrefix(l.rest, blockStart)
	if !isBlock {
		l.readComment(l.rest[1:])
		l.rest = nil
		return
	}
	body, after, closed := bytes.Cut(body, blockEnd)
	l.readComment(body)
	l.rest = after
	if closed {
		return
	}
	inside, closed := blockComment(l.Ahead(longestComment))
	if !closed {
		return
	}
	first := l.Line
	for range bytes.Count(inside, []byte{'\n'}) + 1 {
		l.nextLine()
	}
	_, l.rest, _ = bytes.Cut(l.rest, blockEnd)
	l.warnings.Add(first, `this comment runs to the *\ in line %d; some programs end it with its first line`, l.Line)
}

// blockComment returns the text up to the end of a block comment, if that comes
// before the start of another.
func blockComment(ahead []byte) (inside []byte, closed bool) {
	ahead = ahead[:min(len(ahead), longestComment)]
	if start := bytes.Index(ahead, blockStart); start >= 0 {
		ahead = ahead[:start+1]
	}
	inside, _, closed = bytes.Cut(ahead, blockEnd)
	return inside, closed
}

func (l *lexer) readComment(comment []byte) {
	comment = bytes.TrimSpace(comment)
	starts := func(prefix string) bool { return bytes.HasPrefix(comment, []byte(prefix)) }
	if starts("constant term = ") {
		l.warnings.Add(l.Line, "GLPK left the objective's constant in this comment: it is no part of the model")
	}
	h := &l.header
	if h.closed {
		return
	}
	for _, prefix := range [...]string{nameComment, "Problem:", "Model "} {
		if starts(prefix) {
			h.name = cmp.Or(h.name, string(bytes.TrimSpace(comment[len(prefix):])))
		}
	}
	for _, prefix := range writersComments {
		h.written = h.written || starts(prefix)
	}
	h.spaced, h.xpress = h.spaced || starts(gurobiComment), h.xpress || starts(xpressComment)
	h.escaped = h.escaped || starts(escapeComment)
}
