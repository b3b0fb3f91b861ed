//go:build linux || darwin

package main

import (
	"bufio"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/mps"
)

// startUntil starts the process and waits for a line of its log.
func (p *process) startUntil(part string) {
	p.t.Helper()
	p.Stderr = nil
	log, err := p.StderrPipe()
	must(p.t, err)
	must(p.t, p.Start())
	await(p.t, bufio.NewScanner(log), part)
	go io.Copy(io.Discard, log)
}

func TestSignalReportsTheBestPoint(t *testing.T) {
	dir := t.TempDir()
	var file strings.Builder
	slow := gen.QAP(13, 1)
	must(t, mps.Write(&file, slow))
	model, solution := create(t, filepath.Join(dir, "m.mps"), file.String()), filepath.Join(dir, "x.json")
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		p := prepare(t, "solve", model, "-json", "-threads", "1", "-precond", "diagonal", "-tol", "1e-15", "-solution", solution)
		p.startUntil("diagonal")
		must(t, p.Process.Signal(signal))
		got := p.expect(exitStopped).object()
		s := readSolution(t, solution)
		if got["status"] != "interrupted" || s.Status != "interrupted" || got["objective"] != *s.Objective || len(s.Columns) != len(slow.Cost) {
			t.Errorf("%v: printed %v, and wrote %s with %d columns", signal, got, s.Status, len(s.Columns))
		}
	}
	onlyFiles(t, dir, "m.mps", "x.json")
}

func fifo(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "fifo")
	must(t, syscall.Mkfifo(path, 0o600))
	return path
}

func TestSignalEndsABlockedRead(t *testing.T) {
	path := fifo(t)
	p := prepare(t, "solve", "-threads", "1", path)
	must(t, p.Start())
	w, err := os.OpenFile(path, os.O_WRONLY, 0) // returns once the command reads
	must(t, err)
	defer w.Close()
	must(t, p.Process.Signal(os.Interrupt))
	p.expect(exitStopped).prints("interrupted", "Stopped while reading")
}

func TestSecondSignalKills(t *testing.T) {
	p := prepare(t, "solve", small, "-solution", fifo(t)) // that nobody reads
	p.startUntil("nonzeros")
	go func() {
		for p.Process.Signal(os.Interrupt) == nil {
			time.Sleep(echoWindow / 4)
		}
	}()
	p.expect(exitOnInterrupt)
}

func TestOutputThroughLinks(t *testing.T) {
	dir := t.TempDir()
	at := func(name string) string { return filepath.Join(dir, name) }
	must(t, os.Chmod(create(t, at("old"), "old"), 0o640))
	must(t, os.Symlink("old", at("link")))
	must(t, os.Symlink("new", at("dangling")))
	must(t, os.Symlink("loop", at("loop")))
	must(t, os.Symlink(create(t, at("m.mps"), contents(t, small)), at("model")))
	defer syscall.Umask(syscall.Umask(0o022))

	invoke(t, exitOK, "solve", at("m.mps"), "-solution", at("link"), "-plot", at("dangling"))
	holds(t, contents(t, at("old")), "X ")
	holds(t, contents(t, at("new")), "<svg")
	for name, want := range map[string]os.FileMode{"old": 0o640, "new": 0o644} {
		if info, err := os.Lstat(at(name)); err != nil || info.Mode() != want {
			t.Errorf("%s: %v, %v; want the mode %v", name, info, err, want)
		}
	}
	invoke(t, exitUsage, "solve", at("m.mps"), "-solution", at("model")).logs("overwrite the input")
	invoke(t, exitUsage, "solve", small, "-solution", at("link"), "-plot", at("old")).logs("the same file")
	invoke(t, exitError, "solve", small, "-solution", at("loop")).logs("cannot write")
	must(t, os.Chmod(at("old"), 0o444))
	invoke(t, exitError, "solve", small, "-solution", at("old")).logs("permission denied")
	onlyFiles(t, dir, "dangling", "link", "loop", "m.mps", "model", "new", "old")
}

func TestOutputToStreams(t *testing.T) {
	path := fifo(t)
	p := prepare(t, "solve", small, "-solution", path, "-plot", os.DevNull, "-trace", os.DevNull)
	must(t, p.Start())
	holds(t, contents(t, path), "X ", "\nY ")
	p.expect(exitOK)

	redirected, err := os.Create(filepath.Join(t.TempDir(), "stdout"))
	must(t, err)
	defer redirected.Close()
	p = prepare(t, "solve", small, "-solution", "/dev/stdout")
	p.Stdout = redirected
	p.expect(exitOK)
	holds(t, contents(t, redirected.Name()), "\nY ", "status      optimal")

	if _, err := os.Stat("/dev/full"); err == nil {
		invoke(t, exitError, "solve", small, "-solution", "/dev/full").prints("optimal").logs("no space left")
	}
}

// mockHighs puts a highs with the given script first on the process's PATH.
func (p *process) mockHighs(script string) *process {
	dir := p.t.TempDir()
	must(p.t, os.Chmod(create(p.t, filepath.Join(dir, "highs"), "#!/bin/sh\n"+script), 0o755))
	p.Env = append(p.Env, "PATH="+dir+":"+os.Getenv("PATH"))
	return p
}

func TestBenchResumesAfterASignal(t *testing.T) {
	journal := filepath.Join(t.TempDir(), "runs.jsonl")
	args := []string{"bench", small, "-peers", "highs-ipx", "-results", journal}
	p := prepare(t, args...).mockHighs("sleep 600")
	p.startUntil("[1/2]")
	must(t, p.Process.Signal(os.Interrupt))
	p.expect(exitStopped).prints("fixed", "1 of 1")

	prepare(t, args...).mockHighs("echo 'Model status : Optimal'; echo 'Objective value : -11'").expect(exitOK).
		logs("optimal (from the journal)\n[2/2]").prints("ratios to highs-ipx")
	if lines := strings.Count(contents(t, journal), "\n"); lines != 3 {
		t.Errorf("the journal has %d lines, want a header and two runs", lines)
	}
}

func TestIgnoredInterruptStaysIgnored(t *testing.T) {
	path := fifo(t)
	p := prepare(t, "solve", path)
	p.Path, p.Args = "/bin/sh", append([]string{"sh", "-c", `trap "" INT; exec "$@"`, "sh"}, p.Args...)
	must(t, p.Start())
	w, err := os.OpenFile(path, os.O_WRONLY, 0) // returns once the command reads
	must(t, err)
	must(t, p.Process.Signal(os.Interrupt))
	time.Sleep(echoWindow)
	_, err = w.WriteString(contents(t, small))
	must(t, errors.Join(err, w.Close()))
	p.expect(exitOK).prints("optimal")
}
