package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/cmd/ipcg/internal/format"
	"github.com/ipcg/ipcg/mps"
)

const readerHelp = `  -relax             read integer columns as continuous instead of refusing them
  -max-rows N, -max-columns N, -max-nonzeros N, -max-line-length N, -max-bytes S
                     refuse a larger input (defaults: 200 million, 200 million,
                     1 billion, 1048576 or in LP files 67108864, and 16G after
                     decompression)
`

func defineReaderFlags(fs *flag.FlagSet, r *mps.Reader) {
	count := integer(1, math.MaxInt32)
	fs.BoolVar(&r.Relax, "relax", false, "")
	bind(fs, "max-rows", count, &r.MaxRows)
	bind(fs, "max-columns", count, &r.MaxColumns)
	bind(fs, "max-nonzeros", count, &r.MaxNonzeros)
	bind(fs, "max-line-length", count, &r.MaxLineLength)
	bind(fs, "max-bytes", byteSize, &r.MaxBytes)
}

// inTermsOfFlags names a flag where the reader's error names the field that it sets.
func inTermsOfFlags(err error) error {
	return errors.New(strings.NewReplacer(
		" (Reader.Relax)", "", "Reader.MaxRows", "-max-rows", "Reader.MaxColumns", "-max-columns",
		"Reader.MaxNonzeros", "-max-nonzeros", "Reader.MaxLineLength", "-max-line-length", "Reader.MaxBytes", "-max-bytes",
	).Replace(err.Error()))
}

// A model is a problem with what the command knows of its file.
type model struct {
	*ipcg.Problem
	title    string
	warnings []string // each starts with file:line
}

func readModel(r mps.Reader, path string) (*model, error) {
	var (
		m        model
		warnings []mps.Warning
		err      error
	)
	if path == "-" {
		path = "stdin"
		m.Problem, warnings, err = format.Read(r, os.Stdin, path)
	} else {
		m.Problem, warnings, err = format.ReadFile(r, path)
	}
	if err != nil {
		return nil, inTermsOfFlags(err)
	}
	m.title = cmp.Or(m.Name, filepath.Base(path))
	for _, w := range warnings {
		m.warnings = append(m.warnings, fmt.Sprintf("%s:%d: %s", path, w.Line, w.Message))
	}
	return &m, nil
}

// readUntil gives up when ctx ends. A read that is blocked on a terminal or a
// pipe cannot be woken, so it is left to end with the process.
func readUntil(ctx context.Context, r mps.Reader, path string) (*model, error) {
	type result struct {
		m   *model
		err error
	}
	done := make(chan result, 1)
	go func() {
		m, err := readModel(r, path)
		done <- result{m, err}
	}()
	select {
	case read := <-done:
		return read.m, read.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}
