// Package corpus gives tests and benchmarks the models listed in the corpus's
// index.tsv. The corpus lives outside the repository, in $IPCG_CORPUS or in
// ../shared/corpus. The first line of the index names its columns.
package corpus

import (
	"os"
	"path/filepath"
	"runtime"
	"slices"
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
	return filepath.Join(filepath.Dir(file), "..", "..", "..", "..", "shared", "corpus")
}

// Models returns the models whose names start with prefix. It skips the test
// if the corpus is absent, unless IPCG_CORPUS says where it should be.
func Models(tb testing.TB, prefix string) []Model {
	tb.Helper()
	index, err := os.ReadFile(filepath.Join(dir(), "index.tsv"))
	if err != nil && os.Getenv("IPCG_CORPUS") != "" {
		tb.Fatalf("IPCG_CORPUS: %v", err)
	} else if err != nil {
		tb.Skipf("no corpus (set IPCG_CORPUS): %v", err)
	}
	lines := strings.Split(strings.ReplaceAll(string(index), "\r\n", "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	for _, name := range [...]string{"file", "status", "objective", "rows", "columns", "nonzeros"} {
		if !slices.Contains(header, name) {
			tb.Fatalf("index.tsv has no column %s", name)
		}
	}
	var models []Model
	for _, line := range lines[1:] {
		fields := strings.Split(line, "\t")
		text := func(name string) string {
			if k := slices.Index(header, name); 0 <= k && k < len(fields) {
				return fields[k]
			}
			return ""
		}
		file := text("file")
		if file == "" || !strings.HasPrefix(file, prefix) {
			continue
		}
		number := func(name string) float64 {
			v, err := strconv.ParseFloat(text(name), 64)
			if err != nil && text(name) != "" {
				tb.Fatalf("index.tsv: %s: %v", file, err)
			}
			return v
		}
		models = append(models, Model{
			Name: strings.TrimSuffix(file, ".mps.gz"), Path: filepath.Join(dir(), file),
			Status: text("status"), Objective: number("objective"),
			Rows: int(number("rows")), Columns: int(number("columns")), Nonzeros: int(number("nonzeros")),
			Paper: text("paper") == "yes",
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
