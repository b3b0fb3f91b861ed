package mps

import (
	"io"
	"os"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
)

// A Reader holds the options for reading. The zero Reader has the defaults.
// It keeps no state, so it may be used by several goroutines at once.
type Reader struct {
	// Relax reads integer columns as continuous ones instead of refusing them,
	// and lists them in Problem.Integer.
	Relax bool

	// Threads is the number of threads that may be used; 0 means GOMAXPROCS.
	// With more than one, a compressed input is decompressed by a second
	// goroutine, which ends before the call returns.
	Threads int

	// Limits, past which the input is refused. Zero or less means the default.
	MaxLineLength int   // bytes in a line; 1 MiB
	MaxRows       int   // 200 million
	MaxColumns    int   // 200 million
	MaxNonzeros   int   // 1 billion
	MaxBytes      int64 // size after decompression; 16 GiB
}

// Read reads a model with the default options, and discards the warnings.
func Read(r io.Reader) (*ipcg.Problem, error) {
	p, _, err := Reader{}.Read(r)
	return p, err
}

// ReadFile is [Read] for the file at path.
func ReadFile(path string) (*ipcg.Problem, error) {
	p, _, err := Reader{}.ReadFile(path)
	return p, err
}

// Read reads a model from r, up to the end of r. It returns a valid Problem
// and the warnings in order of line, or an [*Error].
func (o Reader) Read(r io.Reader) (*ipcg.Problem, []Warning, error) {
	return o.read(r, "")
}

// ReadFile is [Reader.Read] for the file at path. If the file cannot be opened
// the error is that of [os.Open].
func (o Reader) ReadFile(path string) (*ipcg.Problem, []Warning, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return o.read(file, path)
}

func (o Reader) read(r io.Reader, file string) (*ipcg.Problem, []Warning, error) {
	settings := text.Settings(o).WithDefaults()
	p := newParser(settings)
	err := p.Open(r, text.Options{Settings: settings, Format: "MPS"})
	if err != nil {
		return nil, nil, &Error{File: file, Err: err}
	}
	defer p.Close()
	problem, err := p.parse()
	if err != nil {
		return nil, nil, &Error{File: file, Line: p.Line, Err: err}
	}
	return problem, text.Sorted[Warning](&p.warnings), nil
}
