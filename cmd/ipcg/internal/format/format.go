// Package format reads a model as MPS or as CPLEX LP, whichever its bytes are, and
// writes one in the format that a file's name asks for.
package format

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/mps"
	"github.com/ipcg/ipcg/mps/lp"
)

// ReadFile reads the model at path, which may be a pipe.
func ReadFile(options mps.Reader, path string) (*ipcg.Problem, []mps.Warning, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return Read(options, file, path)
}

// startsLP matches a comment or a keyword that only an LP file starts with.
var startsLP = regexp.MustCompile(`(?i)^[\x00- ]*(\\|(m(in|ax)(imi[sz]e|imum)?|subject|such|s\.?t|prob(lem)?)\b)`)

// Read reads a model from r, which errors call by this name. What is not LP goes
// to the MPS reader, which has names for other formats.
func Read(options mps.Reader, r io.Reader, name string) (*ipcg.Problem, []mps.Warning, error) {
	in, err := text.Unpack(r, "MPS")
	if err != nil {
		return nil, nil, &mps.Error{File: name, Err: err}
	}
	read := options.Read
	if startsLP.MatchReader(bytes.NewReader(in.Start())) {
		read = lp.Reader(options).Read
	}
	p, warnings, err := read(in)
	if place := new(mps.Error); errors.As(err, &place) {
		place.File = name
	}
	return p, warnings, err
}

// IsLP reports whether the name of a file to be written ends in .lp, or else in
// .mps. Either may have .gz after it.
func IsLP(path string) (isLP, known bool) {
	ending := filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))
	return ending == ".lp", ending == ".lp" || ending == ".mps"
}

// Write writes p to w as a file of this name would hold it.
func Write(w io.Writer, path string, p *ipcg.Problem) error {
	write := mps.Write
	if isLP, _ := IsLP(path); isLP {
		write = lp.Write
	}
	if !strings.EqualFold(filepath.Ext(path), ".gz") {
		return write(w, p)
	}
	zipped := gzip.NewWriter(w)
	return errors.Join(write(zipped, p), zipped.Close())
}
