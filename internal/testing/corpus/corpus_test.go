package corpus

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestColumnsAreFoundByName(t *testing.T) {
	dir := t.TempDir()
	t.Setenv("IPCG_CORPUS", dir)
	index := "status\tfile\tnonzeros\tcolumns\trows\tobjective\tpaper\r\n" +
		"optimal\ta/one.mps.gz\t5\t3\t2\t-1.5\tyes\r\n" +
		"infeasible\ta/two.mps.gz\t6\t4\t3\r\n" +
		"optimal\tb/three.mps.gz\t1\t1\t1\t0\t\r\n"
	if err := os.WriteFile(filepath.Join(dir, "index.tsv"), []byte(index), 0o600); err != nil {
		t.Fatal(err)
	}
	want := []Model{
		{"a/one", filepath.Join(dir, "a", "one.mps.gz"), "optimal", -1.5, 2, 3, 5, true},
		{"a/two", filepath.Join(dir, "a", "two.mps.gz"), "infeasible", 0, 3, 4, 6, false},
	}
	if got := Models(t, "a/"); !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := Find(t, "a/two"); got != want[1] {
		t.Errorf("found %v, want %v", got, want[1])
	}
}
