package main

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/ipcg/ipcg/ipm"
)

func parseSolve(line string) (*solveFlags, []string, error) {
	f := newSolveFlags()
	operands, err := parseArgs(f.set, strings.Fields(line), "")
	return f, operands, err
}

func TestFlagsAnywhere(t *testing.T) {
	for line, want := range map[string][]string{
		"-json a -threads 2":           {"a"},
		"a --json --threads=2":         {"a"},
		"-threads 2 -json -":           {"-"},
		"-threads 2 -json -- -quiet b": {"-quiet", "b"},
		"-plot -- a -json -threads 2":  {"a"},
	} {
		f, operands, err := parseSolve(line)
		if err != nil || !slices.Equal(operands, want) || !f.json || f.quiet || f.threads != 2 {
			t.Errorf("%s: operands %q, json %v, quiet %v, threads %d, error %v", line, operands, f.json, f.quiet, f.threads, err)
		}
	}
}

func TestOptions(t *testing.T) {
	paper := ipm.Paper()
	paper.Precond, paper.CG, paper.CGTol, paper.Eta.Max = ipm.CCF, ipm.CGNE, 0, 50
	eta := *ipm.Paper().Eta
	eta.Start = -3
	for line, want := range map[string]ipm.Options{
		"":              {},
		"-preset paper": ipm.Paper(),
		"-preset paper -precond ccf -cg cgne -cg-tol auto -eta-max 50": paper,
		"-precond ccf -cg CGNE -cg-tol auto -eta-max 50 -preset paper": paper,
		"-eta-start -3":   {Eta: &eta},
		"-eta-start auto": {Eta: ipm.Paper().Eta},
		"-tol 1e-6 -max-iter 7 -presolve=false -memory-limit 1.5GiB": {Tol: 1e-6, MaxIter: 7, NoPresolve: true, MemoryLimit: 3 << 29},
	} {
		f, _, err := parseSolve(line)
		if got := f.options(); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", line, got, err, want)
		}
	}
}

func TestBadValues(t *testing.T) {
	for name, values := range map[string]string{
		"-precond": "custom x", "-cg": "default", "-preset": "fast", "-tol": "0 -1 NaN 1 Inf",
		"-max-iter": "0 -1 1.5", "-threads": "-1 two", "-time-limit": "-1s -1 NaN Inf 1e30 soon",
		"-memory-limit": "0 -1G NaN 1e30 G", "-max-rows": "0", "-max-bytes": "0.5", "-eta-step": "0",
		"-eta-threshold": "0 NaN", "-eta-start": "-2147483648", "-cg-tol": "0 1", "-unknown": "1",
	} {
		for value := range strings.FieldsSeq(values) {
			_, _, err := parseSolve(name + " " + value)
			if !errors.As(err, new(usageError)) || !strings.Contains(err.Error(), name) {
				t.Errorf("%s %s: got %v, want a usage error that names the flag", name, value, err)
			}
		}
	}
	invoke(t, exitUsage, "solve", "absent.mps", "-tol", "0").logs("-tol")
	invoke(t, exitUsage, "solve", "absent.mps", "-tol").logs("needs an argument")
	invoke(t, exitUsage, "solve", "-presolve", "false", small).logs("-presolve=false")
	invoke(t, exitUsage, "solve", "-presolve=no", small).logs("-presolve: want true or false")
	invoke(t, exitUsage, "solve").logs("no model")
}

func TestDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"90": 90 * time.Second, "1e-3": time.Millisecond, "2h30m": 150 * time.Minute, "0": 0, "0s": 0, "1e-12": 1,
	} {
		if got, err := duration(text); got != want || err != nil {
			t.Errorf("%s: got %v, %v; want %v", text, got, err, want)
		}
	}
}
