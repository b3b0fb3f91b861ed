package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const smallLP = "\\ The same as small, maximised.\nmax 3 X + 2 Y[1]\nst\nC1: X + Y[1] <= 4\nC2: X + 3 Y[1] <= 9\nbounds\nX <= 3\nend\n"

func saved(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestTheBytesTellTheFormat(t *testing.T) {
	invoke(t, exitOK, "solve", saved(t, "model.mps", smallLP)).prints("objective   11")
	piped := prepare(t, "info", "-")
	piped.Stdin = strings.NewReader(smallLP)
	piped.expect(exitOK).prints("maximize")
	invoke(t, exitError, "solve", saved(t, "model.lp", "max: 3x;\n")).logs("model.lp:1:", "lp_solve")
}

func TestConvert(t *testing.T) {
	from, dir := saved(t, "model.lp", smallLP), t.TempDir()
	for _, name := range []string{"a.mps.gz", "b.LP", "c.lp.gz", "d.mps"} {
		to := filepath.Join(dir, name)
		if p := invoke(t, exitOK, "convert", from, to); strings.Contains(strings.ToLower(name), ".lp") {
			p.logs(`"Y[1]" is written as Y%5B1%5D`)
		}
		invoke(t, exitOK, "solve", "-solution", "-", to).prints("Y[1] 1\n", "objective   11")
		from = to
	}
	invoke(t, exitUsage, "convert", from, from).logs("would overwrite the input")
	invoke(t, exitUsage, "convert", from, filepath.Join(dir, "e.txt")).logs("must end in")
}

func TestBasisFilesAndRanges(t *testing.T) {
	model, dir := saved(t, "model.lp", smallLP), t.TempDir()
	basis, answer := filepath.Join(dir, "model.bas"), filepath.Join(dir, "answer.json")
	invoke(t, exitOK, "solve", "-write-basis", basis, model)
	warm := invoke(t, exitOK, "solve", "-json", "-basis", basis, "-write-basis", basis, "-ranging", "-solution", answer, model).logs("warm start").object()
	if warm["iterations"] != 0.0 || warm["pivots"] != 0.0 || warm["objective"] != 11.0 {
		t.Errorf("from its own basis: %v", warm)
	}
	text, err := os.ReadFile(answer)
	must(t, err)
	holds(t, string(text), `"cost_range": [2, null]`, `"cost_range": [0, 3]`, `"dual": 2, "bound_range": [3, 5]`)
	invoke(t, exitError, "solve", "-basis", basis, small).logs("model.bas:3:", `no column "Y[1]"`)
	invoke(t, exitUsage, "solve", "-ranging", model).logs("-solution FILE.json")
	invoke(t, exitUsage, "solve", "-basis", basis, "-solution", basis, model).logs("would overwrite the input")
	invoke(t, exitInfeasible, "solve", "-write-basis", basis, input("crossed-bounds.mps")).logs("was not written")
}

// The script stands for Clp: it reads nothing but plain MPS, and must be told to maximise.
func TestPeersGetAFileThatTheyRead(t *testing.T) {
	script := saved(t, "clp", "#!/bin/sh\ngrep -q ENDATA \"$1\" && [ \"$2\" = -maximize ] && echo 'Optimal objective 11 - 1 iterations time 0'\n")
	if must(t, os.Chmod(script, 0o700)); filepath.Separator != '/' {
		t.Skip("there is no shell")
	}
	t.Setenv("PATH", filepath.Dir(script)+":"+os.Getenv("PATH"))
	invoke(t, exitOK, "bench", "-peers", "clp", "-format", "csv", filepath.Dir(saved(t, "model.lp", smallLP))).prints("model,clp,right")
}
