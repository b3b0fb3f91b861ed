package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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

func TestConvertWarnsOfNamesThatPeersLose(t *testing.T) {
	to := filepath.Join(t.TempDir(), "model.lp")
	invoke(t, exitOK, "convert", testdata("write-long-name.mps"), to).logs("260 bytes as written", "over 255 bytes")
	invoke(t, exitOK, "solve", to).prints("objective   18")
	invoke(t, exitOK, "convert", saved(t, "long.lp", "min x["+strings.Repeat("a", 94)+"]\nend"), to).logs("101 bytes as written")
	invoke(t, exitOK, "convert", saved(t, "twice.lp", "min c: x\nst\nc: x >= 1\nend"), to).logs(`both called "c"`)
}

func testdata(name string) string {
	path, _ := filepath.Abs(filepath.Join("testdata", name))
	return path
}

func TestPeersReadWhatConvertWrites(t *testing.T) {
	const awkward = "max 3 x[1] + 2 gen + 5\nst\nend: 1 <= x[1] + gen <= 4\nnone: gen >= -inf\nempty: >= -1\nbounds\nx[1] <= 3\nend"
	models := []struct {
		path, objective string
		names           []string
	}{
		{testdata("write-no-rows.mps"), "-21", []string{"tea"}},
		{testdata("write-bar-name.mps"), "12", []string{"tea%7Cjam", "need"}},
		{saved(t, "awkward.lp", awkward), "16", []string{"x%5B1%5D", "%67en", "%65nd", "none", "empty"}},
	}
	for peer, c := range map[string]struct {
		args    []string
		optimum string
	}{
		"glpsol": {[]string{"--lp", "model.lp", "-o", "answer"}, `OPTIMAL\s+Objective: .* = %s `},
		"clp":    {[]string{"model.lp", "-solve", "-printing", "all", "-solution", "answer"}, `Optimal - objective value +%s\s`},
		"highs":  {[]string{"model.lp", "--solution_file", "answer"}, `(?s)Optimal.*Objective %s\s`},
	} {
		t.Run(peer, func(t *testing.T) {
			if _, err := exec.LookPath(peer); err != nil {
				t.Skip(err)
			}
			for _, m := range models {
				solve := exec.CommandContext(t.Context(), peer, c.args...)
				solve.Dir = t.TempDir()
				invoke(t, exitOK, "convert", m.path, filepath.Join(solve.Dir, "model.lp"))
				if log, err := solve.CombinedOutput(); err != nil {
					t.Fatalf("%s: %v\n%s", m.path, err, log)
				}
				answer := contents(t, filepath.Join(solve.Dir, "answer"))
				holds(t, answer, m.names...)
				if !regexp.MustCompile(fmt.Sprintf(c.optimum, m.objective)).MatchString(answer) {
					t.Errorf("%s: want the optimum %s, got\n%s", m.path, m.objective, answer)
				}
			}
		})
	}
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
