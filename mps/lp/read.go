package lp

import (
	"io"
	"os"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps"
)

// A Reader holds the options for reading, which are those of an [mps.Reader]. Only
// the default of MaxLineLength differs: it is 64 MiB, since some tools write a whole
// objective on one line.
type Reader mps.Reader

type (
	// An Error says where and why an input could not be read.
	Error = mps.Error
	// A Warning marks a line that was ignored, or that other programs read differently.
	Warning = mps.Warning
)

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
func (o Reader) Read(r io.Reader) (*ipcg.Problem, []Warning, error) { return o.read(r, "") }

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
	if o.MaxLineLength <= 0 {
		o.MaxLineLength = 64 << 20
	}
	p := parser{model: model{limits: text.Settings(o).WithDefaults()}}
	p.columns.Settings, p.columns.Warnings = p.limits, &p.warnings
	if err := p.scanner.Open(r, text.Options{Settings: p.limits, Format: "an LP file"}); err != nil {
		return nil, nil, &Error{File: file, Err: err}
	}
	defer p.scanner.Close()
	problem, err := p.parse()
	if err != nil {
		return nil, nil, &Error{File: file, Line: p.line, Err: err}
	}
	return problem, text.Sorted[Warning](&p.warnings), nil
}
