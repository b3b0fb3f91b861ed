package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/ipcg/ipcg/ipm"
)

// An outcome is what the solve command has to report.
type outcome struct {
	*ipm.Result
	problem  *model // nil if the run was stopped while reading
	readTime time.Duration
	history  []ipm.Iteration // only for -plot
}

// hasObjective is false where the objective at the returned point means nothing.
func (o *outcome) hasObjective() bool {
	return o.problem != nil && o.Status != ipm.Infeasible && o.Status != ipm.Unbounded
}

func solveCommand(args []string) (int, error) {
	f := newSolveFlags()
	operands, err := parseArgs(f.set, args, solveHelp)
	if err != nil {
		return 0, err
	}
	path, err := oneFile(operands)
	if err != nil {
		return 0, err
	}
	ctx := interruptible()
	if err := f.prepare(path); err != nil {
		return 0, err
	}
	profiles, err := startProfiles(f)
	if err != nil {
		return 0, err
	}
	out, err := f.readAndSolve(ctx, path)
	if err != nil {
		return 0, errors.Join(err, profiles.write())
	}
	// The answer is printed even if a file cannot be written.
	return exitCode(out.Status), errors.Join(f.writeFiles(out), profiles.write(), f.print(out))
}

// prepare finds the faults that need no model, and sets up the process.
func (f *solveFlags) prepare(path string) error {
	if err := useKernels(); err != nil {
		return err
	}
	if err := checkOutputs(f.outputs(), []string{path}); err != nil {
		return err
	}
	for _, o := range f.outputs() {
		if f.json && o.stream == os.Stdout {
			return usagef("-json and -%s %s would both write to standard output", o.flag, o.path)
		}
	}
	f.reader.Threads = limitThreads(f.threads)
	tuneForReading(path)
	return nil
}

func (f *solveFlags) readAndSolve(ctx context.Context, path string) (*outcome, error) {
	log := startLog(os.Stderr, f.quiet, heartbeatPeriod)
	defer log.stop()

	readCtx := ctx
	if f.timeLimit > 0 {
		var cancel context.CancelFunc
		readCtx, cancel = context.WithDeadline(ctx, started.Add(f.timeLimit))
		defer cancel()
	}
	p, err := readUntil(readCtx, f.reader, path)
	out := &outcome{problem: p, readTime: time.Since(started)}
	if status := stoppedBy(err); status != 0 {
		out.Result = &ipm.Result{Status: status}
		return out, nil
	} else if err != nil {
		return nil, err
	}
	for _, w := range p.warnings {
		log.warn(w)
	}
	log.model(p)
	tuneForSolving(p.Problem)
	opt := f.options()
	opt.Callback = func(it ipm.Iteration) bool {
		log.iteration(it)
		if f.plot.wanted() {
			out.history = append(out.history, it)
		}
		return true
	}
	withoutNames(p.Problem, func() {
		if f.timeLimit > 0 {
			opt.TimeLimit = max(f.timeLimit-time.Since(started), time.Nanosecond)
		}
		out.Result, err = ipm.Solve(ctx, p.Problem, opt)
	})
	if err == nil && out.Stats.Crossover > 0 {
		log.crossover(out.Result)
	}
	return out, err
}

// stoppedBy returns the status for an error from a context, and 0 for any other.
func stoppedBy(err error) ipm.Status {
	switch {
	case errors.Is(err, context.DeadlineExceeded):
		return ipm.TimeLimit
	case errors.Is(err, context.Canceled):
		return ipm.Interrupted
	}
	return 0
}

func (f *solveFlags) writeFiles(out *outcome) error {
	if out.problem == nil {
		for _, o := range []*output{&f.solution, &f.plot} {
			if o.wanted() {
				fmt.Fprintf(os.Stderr, "ipcg: %s was not written: the model had not been read\n", o.path)
			}
		}
		return nil
	}
	return errors.Join(
		f.solution.write(func(w io.Writer) error { return writeSolution(w, f.solution.path, out) }),
		f.plot.write(func(w io.Writer) error { return drawSolve(w, out) }),
	)
}

func (f *solveFlags) print(out *outcome) error {
	if f.json {
		return printJSON(newSummary(out))
	}
	_, err := fmt.Print(newSummary(out).text())
	return err
}
