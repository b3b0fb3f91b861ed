package mps

import (
	"testing"

	"github.com/ipcg/ipcg/internal/corpus"
)

func TestCorpus(t *testing.T) {
	for _, m := range corpus.Models(t, "") {
		p, err := ReadFile(m.Path)
		if err != nil {
			t.Error(err)
			continue
		}
		if rows, cols := p.A.Dims(); rows != m.Rows || cols != m.Columns || p.A.Nonzeros() != m.Nonzeros {
			t.Errorf("%s: %d×%d with %d nonzeros, want %d×%d with %d", m.Name, rows, cols, p.A.Nonzeros(), m.Rows, m.Columns, m.Nonzeros)
		}
	}
}
