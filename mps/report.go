package mps

import "fmt"

// An Error says where and why an input could not be read.
type Error struct {
	File string // empty unless the input was given by its path
	Line int    // from 1; 0 if the cause lies in no line
	Err  error  // the cause
}

// Error returns "file:line: cause", without the parts that are unknown.
func (e *Error) Error() string {
	switch {
	case e.File != "" && e.Line > 0:
		return fmt.Sprintf("%s:%d: %v", e.File, e.Line, e.Err)
	case e.File != "":
		return fmt.Sprintf("%s: %v", e.File, e.Err)
	case e.Line > 0:
		return fmt.Sprintf("line %d: %v", e.Line, e.Err)
	}
	return e.Err.Error()
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// A Warning marks a line that was ignored, or that other programs read
// differently, and says how it was read. Of each kind the first five are
// reported, and the fifth counts the rest.
type Warning struct {
	Line    int
	Message string
}

// String returns "line N: message".
func (w Warning) String() string { return fmt.Sprintf("line %d: %s", w.Line, w.Message) }
