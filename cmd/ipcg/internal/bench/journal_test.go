package bench

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) string {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o755))
	must(t, os.WriteFile(path, []byte(text), 0o755))
	return path
}

// testdata/version1.jsonl must never change: users hold files like it.
func TestJournalVersion1(t *testing.T) {
	got, err := ReadJournal("testdata/version1.jsonl")
	must(t, err)
	answer := Answer{optimal, -2.5}
	want := []Run{{
		Model: "a", Digest: "608-b60e3d35", File: "/models/a.mps.gz", Method: "ipcg -cg cgne", Label: "cgne", Variant: "cgne",
		Threads: 1, Limit: 5, Answer: answer, Want: answer, Seconds: 0.25, PeakBytes: 5 << 20, Iterations: 5, CGIterations: 15,
	}, {
		Model: "a", Digest: "608-b60e3d35", File: "/models/a.mps.gz", Method: "clp", Label: "clp",
		Threads: 1, Limit: 5, Answer: Answer{Status: crashed}, Seconds: 0.5, Message: "out of memory",
	}}
	if !slices.Equal(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

func TestJournalTornAnywhere(t *testing.T) {
	data, err := os.ReadFile("testdata/version1.jsonl")
	must(t, err)
	path, added := filepath.Join(t.TempDir(), "runs"), run("b", "clp", 1, 7)
	for n := range len(data) + 1 {
		if n%37 != 0 && !strings.Contains(string(data[max(n-2, 0):min(n+2, len(data))]), "\n") {
			continue
		}
		j, err := OpenJournal(write(t, path, string(data[:n])))
		must(t, err)
		must(t, j.add(&added))
		must(t, j.Close())
		runs, err := ReadJournal(path)
		whole := max(strings.Count(string(data[:min(n+1, len(data))]), "\n")-1, 0)
		if err != nil || len(runs) != whole+1 || runs[whole] != added {
			t.Fatalf("cut at byte %d: got %+v, %v", n, runs, err)
		}
	}
}

func TestForeignFileIsLeftAlone(t *testing.T) {
	for text, want := range map[string]string{
		"NAME model": "not a journal",
		`{"format":"ipcg-bench","version":2}` + "\n": "later release",
		string(headerLine()) + "junk\n{}\n":          "runs:2:",
	} {
		path := write(t, filepath.Join(t.TempDir(), "runs"), text)
		_, err := OpenJournal(path)
		if after, _ := os.ReadFile(path); err == nil || !strings.Contains(err.Error(), want) || string(after) != text {
			t.Errorf("%q: got %v and left %q", text, err, after)
		}
	}
}
