package main

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/cmd/ipcg/internal/bench"
)

func TestBenchMethods(t *testing.T) {
	for _, c := range []struct{ args, labels []string }{
		{nil, []string{"ipcg"}},
		{[]string{"-method", "", "-method", "-precond hybrid", "-method", "raw=-presolve=false"}, []string{"ipcg", "hybrid", "raw"}},
		{[]string{"-preset", "paper", "-cg", "pcg,cgne"}, []string{"pcg", "cgne"}},
		{[]string{"-precond", "ccf,hybrid", "-cg", "cgnr", "-method", "-tol=1e-6"}, []string{"-tol=1e-6 ccf cgnr", "-tol=1e-6 hybrid cgnr"}},
	} {
		f := newBenchFlags()
		_, err := parseArgs(f.set, c.args, "")
		must(t, err)
		methods, err := f.ownMethods("ipcg")
		if got := bench.Labels(methods); err != nil || !slices.Equal(got, c.labels) {
			t.Errorf("%q: got %q, %v; want %q", c.args, got, err, c.labels)
		}
	}
	for _, method := range []string{"-h", "hybrid", "-tol 0", "-solution x", "-time-limit 1"} {
		invoke(t, exitUsage, "bench", small, "-method", method).logs("-method")
	}
	for _, flags := range []string{"-peers gurobi", "-cg pcg,pcg", "-base clp", "-report", "-repeat 0", "-threads 0"} {
		invoke(t, exitUsage, append([]string{"bench", small}, strings.Fields(flags)...)...)
	}
}

func TestAmbiguousBaseFailsFirst(t *testing.T) {
	dir := t.TempDir()
	invoke(t, exitUsage, "bench", small, "-method", "x=", "-method", "x=-cg cgne", "-base", "x", "-results", filepath.Join(dir, "runs")).
		logs("more than one method")
	onlyFiles(t, dir)
}

func TestBenchStudyAndReport(t *testing.T) {
	dir := t.TempDir()
	at := func(name string) string { return filepath.Join(dir, name) }
	create(t, at("=a.mps"), contents(t, small))
	create(t, at("b.mps"), contents(t, input("constant.mps")))
	create(t, at("c.mps"), "not in the set")
	create(t, at("index.tsv"), "file\tstatus\tobjective\tpaper\n=a.mps\toptimal\t-11\tyes\nb.mps\toptimal\t-16.1\tyes\n")
	create(t, at("paper.tsv"), "model\tcgne_cg\tcgne_ipm\tcgne_seconds\n=a\t4321\t19\t0.04\n")

	invoke(t, exitOK, "bench", dir, "-set", "paper", "-method", "-presolve=false", "-preset", "paper", "-cg", "pcg,cgne",
		"-reference", at("paper.tsv"), "-results", at("runs"), "-format", "markdown").
		prints("| paper cgne CG |", "| 4321 | 19 | 0.04 |", "ratio to the paper", "but the index has optimal -16.1")
	invoke(t, exitOK, "bench", "-results", at("runs"), "-format", "csv", "-output", at("out.csv"), "-plot", at("out.svg"))
	records, err := csv.NewReader(strings.NewReader(contents(t, at("out.csv")))).ReadAll()
	must(t, err)
	if len(records) != 5 || !slices.Equal(records[1][:3], []string{"'=a", "'-presolve=false pcg", "right"}) || records[4][2] != "wrong" {
		t.Errorf("got %q", records)
	}
	holds(t, contents(t, at("out.svg")), "cgne (1 of 2 solved)")
	invoke(t, exitOK, "bench", "-report", "-results", at("runs"), at("b.mps")).prints("0 of 1")
	invoke(t, exitUsage, "bench", at("b.mps"), "-results", at("runs"), "-output", at("runs")).logs("overwrite")
	invoke(t, exitError, "bench", at("b.mps"), "-results", at("c.mps")).logs("not a journal")
	invoke(t, exitOK, "bench", at("c.mps")).prints("failed: ipcg: ")
}

func TestHighsWithoutHiPOOrZlib(t *testing.T) {
	script := saved(t, "highs", `#!/bin/sh
[ "$2" = hipo ] && echo 'ERROR:   The HiPO solver was requested' && exit 255
for model; do :; done
case $model in *.gz) echo 'ERROR:   HiGHS build without zlib support.'; exit 255;; esac
grep -q ENDATA "$model" && printf 'Model status : Optimal\nObjective value : -11\n'
`)
	if must(t, os.Chmod(script, 0o700)); filepath.Separator != '/' {
		t.Skip("there is no shell")
	}
	t.Setenv("PATH", filepath.Dir(script)+":"+os.Getenv("PATH"))
	dir := t.TempDir()
	model, journal := filepath.Join(dir, "model.mps.gz"), filepath.Join(dir, "runs")
	invoke(t, exitOK, "convert", small, model)
	p := invoke(t, exitOK, "bench", "-peers", "highs", "-base", "highs", "-results", journal, "-format", "csv", model)
	p.logs("warning: highs-hipo is left out", "without HiPO").prints("model,highs-ipx,right", "model,highs,right")
	if strings.Contains(p.stdout.String(), "highs-hipo") {
		t.Errorf("HiPO was run:\n%s", &p.stdout)
	}
	invoke(t, exitOK, "bench", "-results", journal, "-base", "highs").prints("HiGHS was built without HiPO")
}
