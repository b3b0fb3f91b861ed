package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps"
	"github.com/ipcg/ipcg/mps/lp"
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

// startsLP matches a comment or a keyword that only an LP file starts with.
var startsLP = regexp.MustCompile(`(?i)^[\x00- ]*(\\|(m(in|ax)(imi[sz]e|imum)?|subject|such|s\.?t|prob(lem)?)\b)`)

// readEither reads MPS or LP, whichever the bytes are. What is not LP goes to the
// MPS reader, which has names for other formats.
func readEither(r mps.Reader, file *os.File) (*ipcg.Problem, []mps.Warning, error) {
	in, err := text.Unpack(file, "MPS")
	switch {
	case err != nil:
		return nil, nil, &mps.Error{Err: err}
	case startsLP.MatchReader(bytes.NewReader(in.Start())):
		return lp.Reader(r).Read(in)
	}
	return r.Read(in)
}

func readModel(r mps.Reader, path string) (m *model, err error) {
	file, name := os.Stdin, "stdin"
	if path != "-" {
		name = path
		file, err = os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
	}
	p, warnings, err := readEither(r, file)
	if place := new(mps.Error); errors.As(err, &place) {
		place.File = name
	}
	if err != nil {
		return nil, inTermsOfFlags(err)
	}
	m = &model{Problem: p, title: cmp.Or(p.Name, filepath.Base(name))}
	for _, w := range warnings {
		m.warnings = append(m.warnings, fmt.Sprintf("%s:%d: %s", name, w.Line, w.Message))
	}
	return m, nil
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
