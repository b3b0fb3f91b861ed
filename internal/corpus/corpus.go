// Package corpus gives tests and benchmarks the models listed in the corpus's
// index.tsv. The corpus lives outside the repository, in $IPCG_CORPUS or in
// ../shared/corpus.
package corpus

import (
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// A Model is one line of the index.
type Model struct {
	Name      string // folder and name, such as "netlib/afiro"
	Path      string
	Status    string
	Objective float64

	Rows, Columns, Nonzeros int

	Paper bool // one of the paper's models
}

func dir() string {
	if d := os.Getenv("IPCG_CORPUS"); d != "" {
		return d
	}
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..", "..", "shared", "corpus")
}

// Models returns the models whose names start with prefix. It skips the test
// if the corpus is absent.
func Models(tb testing.TB, prefix string) []Model {
	tb.Helper()
	index, err := os.ReadFile(filepath.Join(dir(), "index.tsv"))
	if err != nil {
		tb.Skipf("no corpus (set IPCG_CORPUS): %v", err)
	}
	var models []Model
	for _, line := range strings.Split(string(index), "\n")[1:] {
		f := strings.Split(line, "\t")
		if len(f) < 7 || !strings.HasPrefix(f[0], prefix) {
			continue
		}
		number := func(k int) float64 {
			v, err := strconv.ParseFloat(f[k], 64)
			if err != nil && f[k] != "" {
				tb.Fatalf("index.tsv: %s: %v", f[0], err)
			}
			return v
		}
		models = append(models, Model{
			Name: strings.TrimSuffix(f[0], ".mps.gz"), Path: filepath.Join(dir(), f[0]),
			Status: f[1], Objective: number(2),
			Rows: int(number(3)), Columns: int(number(4)), Nonzeros: int(number(5)),
			Paper: f[6] == "yes",
		})
	}
	return models
}

// Find returns the model with the given name. It skips the test if the corpus
// is absent.
func Find(tb testing.TB, name string) Model {
	tb.Helper()
	for _, m := range Models(tb, name) {
		if m.Name == name {
			return m
		}
	}
	tb.Fatalf("the corpus has no model %s", name)
	return Model{}
}
