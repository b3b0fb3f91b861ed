package main

import (
	"io"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
	"github.com/ipcg/ipcg/mps/lp"
)

func exchanged(name string) string { return input(filepath.Join("..", "exchange", name)) }

// startsAtOptimum checks that a model whose optimum is −16 takes no step from the basis.
func startsAtOptimum(t *testing.T, model, basis string) {
	t.Helper()
	got := invoke(t, exitOK, "solve", "-json", "-basis", basis, model).object()
	if got["iterations"] != 0.0 || got["pivots"] != 0.0 || got["objective"] != -16.0 {
		t.Errorf("%s: %v from\n%s", model, got, contents(t, basis))
	}
}

func TestBasisFilesFromClp(t *testing.T) {
	for _, model := range []string{"basis-unlabelled.lp", "basis-no-names.mps", "basis-free-column.lp"} {
		startsAtOptimum(t, exchanged(model), exchanged(strings.TrimSuffix(model, filepath.Ext(model))+".bas"))
	}
}

func TestClpsFreeColumnIsNotBasic(t *testing.T) {
	p, err := lp.ReadFile(exchanged("basis-free-column.lp"))
	must(t, err)
	basis, err := mps.ReadBasisFile(exchanged("basis-free-column.bas"), p)
	must(t, err)
	if basis.Cols[2] != ipcg.AtZero {
		t.Errorf("got %v", basis)
	}
	must(t, mps.WriteBasis(io.Discard, p, basis))
	_, err = ipm.Sensitivity(t.Context(), p, basis)
	must(t, err)
}

func TestBasisFileHasNoSpacesInNames(t *testing.T) {
	invoke(t, exitOK, "solve", "-write-basis", "-", exchanged("basis-spaces.mps")).prints(" UL TEAA      _dummy_\n XU TEAB      POT1\n")
}

func TestBasisGoesToClpAndBack(t *testing.T) {
	if _, err := exec.LookPath("clp"); err != nil {
		t.Skip("clp is not installed")
	}
	clp := func(args ...string) string {
		out, err := exec.CommandContext(t.Context(), "clp", args...).Output()
		must(t, err)
		return string(out)
	}
	dir := t.TempDir()
	basis, converted := filepath.Join(dir, "model.bas"), filepath.Join(dir, "model.mps")
	unlabelled := exchanged("basis-unlabelled.lp")
	invoke(t, exitOK, "convert", unlabelled, converted)
	known := []string{exchanged("basis-spaces.mps"), exchanged("basis-no-names.mps"), exchanged("basis-free-column.lp"), converted}
	for _, model := range known {
		invoke(t, exitOK, "solve", "-write-basis", basis, model)
		holds(t, clp(model, "-presolve", "off", "-basisIn", basis, "-dualsimplex"), "Optimal objective -16 - 0 iterations")
	}
	bracketed := saved(t, "model.lp", strings.ReplaceAll(contents(t, unlabelled), "tea", "tea[1]"))
	respelled := filepath.Join(dir, "respelled.lp")
	invoke(t, exitOK, "convert", bracketed, respelled)
	for _, model := range append(known, unlabelled, bracketed, respelled) {
		for _, names := range []string{"on", "off"} {
			clp("-keepnames", names, "-import", model, "-dualsimplex", "-basisOut", basis)
			startsAtOptimum(t, model, basis)
		}
	}
}

func TestNoNameInASolFilePassesForAnotherLine(t *testing.T) {
	sol := filepath.Join(t.TempDir(), "x.sol")
	invoke(t, exitOK, "solve", "-solution", sol, exchanged("hash-name.lp"))
	if got := contents(t, sol); got != "\"#a\" 2\n" {
		t.Errorf("got %q", got)
	}
	for name, want := range map[string]string{
		"a 1\nb": `"a 1\nb"`, "a\rb": `"a\rb"`, "a\u2028b": `"a\u2028b"`, " #a": `" #a"`, `"#a"`: `"\"#a\""`,
		"a#": "a#", "TEA A": "TEA A", `größe["a\b"]%`: `größe["a\b"]%`,
	} {
		if got := string(appendSolName(nil, name)); got != want {
			t.Errorf("%q is written as %s, want %s", name, got, want)
		}
	}
}
