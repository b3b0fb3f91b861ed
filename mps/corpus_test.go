package mps

import (
	"os"
	"testing"

	"github.com/ipcg/ipcg/internal/testing/corpus"
)

// TestCorpus reads the models and writes them back. It leaves out the large
// ones unless IPCG_LARGE is set.
func TestCorpus(t *testing.T) {
	mostNonzeros := 100_000
	if testing.Short() {
		mostNonzeros = 5000
	}
	for _, m := range corpus.Models(t, "") {
		if m.Nonzeros > mostNonzeros && os.Getenv("IPCG_LARGE") == "" {
			continue
		}
		t.Run(m.Name, func(t *testing.T) {
			p, err := ReadFile(m.Path)
			if err != nil {
				t.Fatal(err)
			}
			if rows, cols := p.A.Dims(); rows != m.Rows || cols != m.Columns || p.A.Nonzeros() != m.Nonzeros {
				t.Errorf("%d×%d with %d nonzeros, want %d×%d with %d", rows, cols, p.A.Nonzeros(), m.Rows, m.Columns, m.Nonzeros)
			}
			checkRoundTrip(t, p)
		})
	}
}
