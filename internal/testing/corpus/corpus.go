// Package corpus gives tests and benchmarks the models listed in the corpus's
// index.tsv, and the matrices listed in theirs. Both live outside the repository:
// in $IPCG_CORPUS and $IPCG_MATRICES, or in ../shared/corpus and ../shared/matrices.
// The first line of an index names its columns.
package corpus

import (
	"cmp"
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

// An entry is one line of an index, by the names of the columns.
type entry map[string]string

// readIndex returns the folder that the variable names, or else the shared folder
// of that name, and the entries of its index, which must have the given columns.
// It skips the test if the index is absent, unless the variable says where it should be.
func readIndex(tb testing.TB, variable, name string, columns ...string) (dir string, entries []entry) {
	tb.Helper()
	_, source, _, _ := runtime.Caller(0)
	dir = cmp.Or(os.Getenv(variable), filepath.Join(filepath.Dir(source), "..", "..", "..", "..", "shared", name))
	index, err := os.ReadFile(filepath.Join(dir, "index.tsv"))
	if err != nil && os.Getenv(variable) != "" {
		tb.Fatalf("%s: %v", variable, err)
	} else if err != nil {
		tb.Skipf("no %s (set %s): %v", name, variable, err)
	}
	lines := strings.Split(strings.ReplaceAll(string(index), "\r\n", "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	for _, column := range columns {
		if !slices.Contains(header, column) {
			tb.Fatalf("index.tsv has no column %s", column)
		}
	}
	for _, line := range lines[1:] {
		e, fields := entry{}, strings.Split(line, "\t")
		for k := range min(len(header), len(fields)) {
			e[header[k]] = fields[k]
		}
		if e["file"] != "" {
			entries = append(entries, e)
		}
	}
	return dir, entries
}

// Models returns the models whose names start with prefix. It skips the test
// if the corpus is absent, unless IPCG_CORPUS says where it should be.
func Models(tb testing.TB, prefix string) []Model {
	tb.Helper()
	return listModels(tb, "IPCG_CORPUS", "corpus", prefix)
}

// Wide is Models for the relaxations of integer models, which IPCG_WIDE may point to.
func Wide(tb testing.TB) []Model {
	tb.Helper()
	return listModels(tb, "IPCG_WIDE", "wide", "")
}

func listModels(tb testing.TB, variable, folder, prefix string) []Model {
	tb.Helper()
	dir, entries := readIndex(tb, variable, folder, "file", "status", "objective", "rows", "columns", "nonzeros")
	var models []Model
	for _, e := range entries {
		file := e["file"]
		if !strings.HasPrefix(file, prefix) {
			continue
		}
		number := func(name string) float64 {
			v, err := strconv.ParseFloat(e[name], 64)
			if err != nil && e[name] != "" {
				tb.Fatalf("index.tsv: %s: %v", file, err)
			}
			return v
		}
		models = append(models, Model{
			Name: strings.TrimSuffix(file, ".mps.gz"), Path: filepath.Join(dir, file),
			Status: e["status"], Objective: number("objective"),
			Rows: int(number("rows")), Columns: int(number("columns")), Nonzeros: int(number("nonzeros")),
			Paper: e["paper"] == "yes",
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
