package main

import (
	"bytes"
	"encoding/json"
	"flag"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"strings"
	"testing"
)

// asCommand in the environment makes the test binary act as the command.
const asCommand = "IPCG_TEST_AS_COMMAND"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	if signal.Ignored(os.Interrupt) { // a child would inherit that, but no handler
		signal.Notify(make(chan os.Signal, 1), os.Interrupt)
	}
	os.Exit(m.Run())
}

func input(name string) string {
	path, _ := filepath.Abs(filepath.Join("..", "..", "testdata", "inputs", name))
	return path
}

// small is a model whose optimum is −11, at X = 3 and Y = 1.
var small = input("fixed.mps")

// A process is one run of the command.
type process struct {
	*exec.Cmd
	t              *testing.T
	stdout, stderr bytes.Buffer
}

func prepare(t *testing.T, args ...string) *process {
	t.Helper()
	self, err := os.Executable()
	must(t, err)
	p := &process{Cmd: exec.CommandContext(t.Context(), self, args...), t: t}
	p.Env = append(os.Environ(), asCommand+"=1", "GORACE=atexit_sleep_ms=0")
	p.Stdout, p.Stderr = &p.stdout, &p.stderr
	return p
}

// expect runs the process, or waits for it, and checks its exit code.
func (p *process) expect(code int) *process {
	p.t.Helper()
	if p.Process == nil {
		must(p.t, p.Start())
	}
	if err := p.Wait(); p.ProcessState.ExitCode() != code {
		p.t.Fatalf("%q: %v, want exit code %d\n%s%s", p.Args[1:], err, code, &p.stdout, &p.stderr)
	}
	return p
}

func invoke(t *testing.T, code int, args ...string) *process {
	t.Helper()
	return prepare(t, args...).expect(code)
}

func (p *process) prints(parts ...string) *process {
	p.t.Helper()
	holds(p.t, p.stdout.String(), parts...)
	return p
}

func (p *process) logs(parts ...string) *process {
	p.t.Helper()
	holds(p.t, p.stderr.String(), parts...)
	return p
}

// object fails unless standard output is exactly one JSON object.
func (p *process) object() (object map[string]any) {
	p.t.Helper()
	must(p.t, json.Unmarshal(p.stdout.Bytes(), &object))
	return object
}

func holds(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func create(t *testing.T, path, text string) string {
	t.Helper()
	must(t, os.WriteFile(path, []byte(text), 0o644))
	return path
}

// onlyFiles checks that dir holds exactly the names, which are sorted.
func onlyFiles(t *testing.T, dir string, names ...string) {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	var got []string
	for _, e := range entries {
		got = append(got, e.Name())
	}
	if strings.Join(got, " ") != strings.Join(names, " ") {
		t.Errorf("the folder holds %q, want %q", got, names)
	}
}

func TestHelp(t *testing.T) {
	for _, args := range []string{"-h", "help", "solve -h", "solve x --help", "help solve", "info -h", "help bench", "version -h"} {
		invoke(t, exitOK, strings.Fields(args)...).prints("Usage:", "Example")
	}
	invoke(t, exitUsage).logs("Usage:")
	invoke(t, exitUsage, "slove").logs(`unknown command "slove"`)
}

func TestEveryFlagIsDocumented(t *testing.T) {
	page := contents(t, filepath.Join("..", "..", "docs", "command.md"))
	for help, fs := range map[string]*flag.FlagSet{solveHelp: newSolveFlags().set, benchHelp: newBenchFlags().set} {
		fs.VisitAll(func(f *flag.Flag) {
			holds(t, help, " -"+f.Name)
			holds(t, page, "`-"+f.Name)
		})
	}
}

func TestKernels(t *testing.T) {
	p := prepare(t, "version")
	p.Env = append(p.Env, "IPCG_KERNELS=go")
	p.expect(exitOK).prints("kernels  go (available: go", "cpu ")

	p = prepare(t, "solve", small)
	p.Env = append(p.Env, "IPCG_KERNELS=sse9")
	p.expect(exitUsage).logs("IPCG_KERNELS", "sse9", "available")
}
