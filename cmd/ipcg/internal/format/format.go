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

// A reader is an mps.Reader or an lp.Reader.
type reader interface {
	Read(io.Reader) (*ipcg.Problem, []mps.Warning, error)
	ReadFile(path string) (*ipcg.Problem, []mps.Warning, error)
}

// ReadFile reads the model at path, which may be a pipe.
func ReadFile(options mps.Reader, path string) (*ipcg.Problem, []mps.Warning, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	if info, err := file.Stat(); err != nil || !info.Mode().IsRegular() || strings.HasPrefix(path, "/dev/") {
		return Read(options, file, path)
	}
	return readerFor(options, file).ReadFile(path)
}

// Read reads a model from r, which errors call by this name.
func Read(options mps.Reader, r io.Reader, name string) (*ipcg.Problem, []mps.Warning, error) {
	var seen bytes.Buffer
	p, warnings, err := readerFor(options, io.TeeReader(r, &seen)).Read(io.MultiReader(&seen, r))
	if place := new(mps.Error); errors.As(err, &place) {
		place.File = name
	}
	return p, warnings, err
}

// sniffLength is how much blank text may come before the first word.
const sniffLength = 1 << 12

// startsLP matches a comment or a keyword that only an LP file starts with.
var startsLP = regexp.MustCompile(`(?i)^(\\|(m(in|ax)(imi[sz]e|imum)?|subject|such|s\.?t|prob(lem)?)\b)`)

// readerFor consumes the start of r. What is not LP goes to the MPS reader, which
// has names for other formats.
func readerFor(options mps.Reader, r io.Reader) reader {
	var s text.Scanner
	if s.Open(r, text.Fixed("a model")) != nil {
		return options
	}
	defer s.Close()
	if start := bytes.TrimLeftFunc(s.Ahead(sniffLength), func(r rune) bool { return r <= ' ' }); startsLP.Match(start) {
		return lp.Reader(options)
	}
	return options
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
