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
	nameComment   = "Problem name:"
	escapeComment = "In names, % and two hexadecimal digits stand for that byte."
	gurobiComment = "LP format - for model browsing"
	xpressComment = "FICO Xpress"
)

var writersComments = [...]string{
	nameComment, gurobiComment, xpressComment, "Problem:", "Source Pyomo", "SCIP STATISTICS", "ENCODING=", "File written by",
}

// readComment reads the text after a backslash. Some writers put it between \* and *\.
func (l *lexer) readComment(comment []byte) {
	if starred, ok := bytes.CutPrefix(comment, []byte("*")); ok {
		var after []byte
		if comment, after, _ = bytes.Cut(starred, []byte(`*\`)); bytes.ContainsAny(after, "+<>=") {
			l.warnings.Add(l.scanner.Line, `the text after *\ is ignored: a comment ends only with its line`)
		}
	}
	comment = bytes.TrimSpace(comment)
	starts := func(prefix string) bool { return bytes.HasPrefix(comment, []byte(prefix)) }
	if starts("constant term = ") {
		l.warnings.Add(l.scanner.Line, "GLPK left the objective's constant in this comment: it is no part of the model")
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
