package bench

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

func TestCollect(t *testing.T) {
	dir := t.TempDir()
	at := func(name string) string { return filepath.Join(dir, name) }
	for _, name := range []string{"set/x/a.b.mps.gz", "set/x/c.MPS", "set/y/c.mps", "set/notes.txt", "elsewhere/a.b.mps"} {
		write(t, at(name), name)
	}
	write(t, at("set/x/index.tsv"), "someone\telse's\n")
	index := write(t, at("set/index.tsv"), "status\tfile\tobjective\tspeed\noptimal\tx/a.b.mps.gz\t2.5\tlarge\ninfeasible\ty/c.mps\n")
	for _, c := range []struct {
		paths []string
		index string
		sets  []string
		want  string
	}{
		{[]string{at("set"), at("set/y")}, "", nil, "a.b {optimal 2.5}; c { 0}; c {infeasible 0}; "},
		{[]string{at("set/x")}, "", []string{"large"}, "a.b {optimal 2.5}; "},
		{[]string{at("elsewhere")}, index, nil, "a.b {optimal 2.5}; "},
	} {
		models, err := Collect(c.paths, c.index, c.sets)
		must(t, err)
		got := ""
		for _, m := range models {
			got += fmt.Sprintf("%s %v; ", m.name, m.want)
		}
		expect(t, got, c.want)
	}
	if _, err := Collect([]string{dir}, "", []string{"paper"}); err == nil {
		t.Error("an empty set gave no error")
	}
	write(t, index, "file\tstatus\tobjective\nx\toptimal\tNaN\n")
	if _, err := Collect([]string{dir}, "", nil); err == nil || !strings.Contains(err.Error(), "index.tsv:2") {
		t.Errorf("a bad objective gave %v", err)
	}
}
