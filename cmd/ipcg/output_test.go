package main

import (
	"errors"
	"io"
	"path/filepath"
	"strings"
	"testing"
)

func TestBadOutputsFailFirst(t *testing.T) {
	dir := t.TempDir()
	create(t, filepath.Join(dir, "m.mps"), "not a model")
	for _, c := range []struct {
		flags   string
		code    int
		message string
	}{
		{"-solution absent/x.sol", exitError, "cannot write absent/x.sol"},
		{"-plot .", exitError, "it is a directory"},
		{"-trace m.mps/x", exitError, "cannot write"},
		{"-solution ./m.mps", exitUsage, "would overwrite the input"},
		{"-solution x -cpuprofile ./x", exitUsage, "the same file"},
		{"-json -solution -", exitUsage, "standard output"},
		{"-solution x.sol", exitError, "m.mps"},
	} {
		p := prepare(t, append([]string{"solve", "m.mps"}, strings.Fields(c.flags)...)...)
		p.Dir = dir
		p.expect(c.code).logs(c.message)
	}
	onlyFiles(t, dir, "m.mps")
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	dir := t.TempDir()
	o := output{flag: "solution", path: create(t, filepath.Join(dir, "x"), "old")}
	must(t, o.check())
	full := errors.New("the disk is full")
	err := o.write(func(w io.Writer) error {
		w.Write(make([]byte, 1<<20))
		return full
	})
	if got := contents(t, o.path); !errors.Is(err, full) || got != "old" {
		t.Errorf("got %.10q and %v", got, err)
	}
	onlyFiles(t, dir, "x")
}
