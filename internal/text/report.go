package text

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// Quoted is text from the input, which a message shows escaped and cut short.
type Quoted []byte

func (q Quoted) String() string {
	const longest = 100
	if len(q) > longest {
		return fmt.Sprintf("%q...", []byte(q[:longest]))
	}
	return fmt.Sprintf("%q", []byte(q))
}

// Graphic replaces the characters that would break a line or steer a terminal.
func Graphic(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, s)
}

// LimitError says that the input has more of what than a field of a Reader allows,
// or for no field, than a fixed limit.
func LimitError[T int | int64](limit T, what, field string) error {
	if field != "" {
		what += " (Reader." + field + ")"
	}
	return fmt.Errorf("more than the limit of %d %s", limit, what)
}

const warningsPerKind = 5

// Warnings collects a bounded number of warnings. The format is the kind.
type Warnings struct {
	list  []warning
	kinds map[string]tally
}

type warning = struct {
	Line    int
	Message string
}

type tally struct {
	count int
	last  int // where in the list the last one reported is
}

// Add notes a warning about a line.
func (w *Warnings) Add(line int, format string, args ...any) {
	if w.kinds == nil {
		w.kinds = map[string]tally{}
	}
	kind := w.kinds[format]
	kind.count++
	if kind.count <= warningsPerKind {
		kind.last = len(w.list)
		w.list = append(w.list, warning{line, fmt.Sprintf(format, args...)})
	}
	w.kinds[format] = kind
}

// Sorted ends the collection and returns it in order of line.
func Sorted[W ~warning](w *Warnings) (list []W) {
	for _, kind := range w.kinds {
		if more := kind.count - warningsPerKind; more > 0 {
			w.list[kind.last].Message += fmt.Sprintf(" (and %d more like this)", more)
		}
	}
	slices.SortStableFunc(w.list, func(a, b warning) int { return cmp.Compare(a.Line, b.Line) })
	for _, each := range w.list {
		list = append(list, W(each))
	}
	return list
}
