package mps

import (
	"bytes"
	"errors"
	"io"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
)

// FuzzRead checks that any input gives an Error, or a valid model that survives
// writing and reading.
func FuzzRead(f *testing.F) {
	files, err := os.ReadDir(inputsDir)
	if err != nil {
		f.Fatal(err)
	}
	for _, file := range files {
		f.Add([]byte(inputText(f, file.Name())))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, _, err := Reader{Relax: true, MaxBytes: 1 << 20}.Read(bytes.NewReader(data))
		if err != nil {
			if located := new(*Error); !errors.As(err, located) {
				t.Fatalf("%v is no *Error", err)
			}
			return
		}
		if err := p.Validate(); err != nil {
			t.Fatal(err)
		}
		// A file can mix the fixed and free formats, which Write does not.
		if err := Write(io.Discard, p); err != nil && (strings.Contains(err.Error(), "needs fixed format") || hasHugeRange(p)) {
			return
		}
		checkRoundTrip(t, p)
	})
}

// hasHugeRange reports whether rounding has widened a range to an infinite one.
func hasHugeRange(p *ipcg.Problem) bool {
	for i, lower := range p.RowLower {
		if width := p.RowUpper[i] - lower; width >= ipcg.Infinity && !math.IsInf(width, 0) {
			return true
		}
	}
	return false
}
