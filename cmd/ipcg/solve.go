package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/ipcg/ipcg/cmd/ipcg/internal/plot"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

// An outcome is what the solve command has to report.
type outcome struct {
	*ipm.Result
	problem  *model // nil if the run was stopped while reading
	readTime time.Duration
	history  []ipm.Iteration  // only for -plot
	ranges   *ipm.Ranges      // only for -ranging
	conflict *ipm.ConflictSet // only for -conflict on an infeasible model
}

// hasObjective is false where the objective at the returned point means nothing.
func (o *outcome) hasObjective() bool {
	return o.problem != nil && o.Status != ipm.Infeasible && o.Status != ipm.Unbounded
}

func solveCommand(args []string) (int, error) {
	f := newSolveFlags()
	path, err := parseOneFile(f.set, args, solveHelp)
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
	if f.ranging && !isJSON(f.solution.path) {
		return usagef("-ranging adds to a solution in JSON: give -solution FILE.json too")
	}
	if (f.ranging || f.finalBasis.wanted()) && f.options().NoCrossover && f.options().Algorithm != ipm.Simplex {
		return usagef("-ranging and -write-basis need a vertex, so crossover must be on")
	}
	switch algorithm := f.options().Algorithm; {
	case algorithm == ipm.Simplex && f.plot.wanted():
		return usagef("-plot draws the interior point method, which -algorithm simplex leaves out")
	case algorithm == ipm.Interior && f.basis != "":
		return usagef("-basis starts the simplex method, which -algorithm interior leaves out")
	}
	if err := checkOutputs(f.outputs(), []string{path}); err != nil {
		return err
	}
	if f.basis != "" { // only -write-basis may replace it
		if err := checkOutputs(slices.DeleteFunc(f.outputs(), func(o *output) bool { return o == &f.finalBasis }), []string{f.basis}); err != nil {
			return err
		}
	}
	for _, o := range f.outputs() {
		if f.json && o.stream == os.Stdout {
			return usagef("-json and -%s %s would both write to standard output", o.flag, o.path)
		}
	}
	f.reader.Threads = limitThreads(f.threads)
	tuneForReading(path, f.options())
	return nil
}

func (f *solveFlags) readAndSolve(ctx context.Context, path string) (*outcome, error) {
	log := startLog(os.Stderr, f.quiet, heartbeatPeriod)
	defer log.stop()

	limited := ctx
	if f.timeLimit > 0 {
		var cancel context.CancelFunc
		limited, cancel = context.WithDeadline(ctx, started.Add(f.timeLimit))
		defer cancel()
	}
	p, err := readUntil(limited, f.reader, path)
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
	if f.basis != "" {
		opt.Start, err = mps.ReadBasisFile(f.basis, p.Problem)
		if err != nil {
			return nil, err
		}
	}
	opt.Watch = func(it ipm.Iteration) {
		if it.Stage == "simplex" {
			log.pivots(it)
			return
		}
		log.iteration(it)
		if f.plot.wanted() {
			out.history = append(out.history, it)
		}
	}
	if err := f.solve(ctx, out, opt); err != nil {
		return nil, err
	}
	log.vertex(out.Result, opt.Start != nil)
	if out.BasisTooLarge {
		log.warn("the answer is no vertex: the factors of a basis would exceed the memory limit")
	}
	if f.ranging {
		out.ranges, err = ipm.Sensitivity(limited, p.Problem, out.Basis)
		if err != nil {
			log.warn("the solution has no ranges: " + strings.TrimPrefix(err.Error(), "ipm: "))
		}
	}
	return out, nil
}

// solve gives out its Result, and its conflict if one is asked for.
func (f *solveFlags) solve(ctx context.Context, out *outcome, opt ipm.Options) (err error) {
	if f.timeLimit > 0 {
		opt.TimeLimit = max(f.timeLimit-time.Since(started), time.Nanosecond)
	}
	if !f.conflict {
		out.Result, err = ipm.Solve(ctx, out.problem.Problem, opt)
		return err
	}
	c, err := ipm.Conflict(ctx, out.problem.Problem, opt)
	if err != nil {
		return err
	}
	out.Result = c.Result
	if out.Status == ipm.Infeasible {
		out.conflict = c
	}
	return nil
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
		for _, o := range []*output{&f.solution, &f.finalBasis, &f.plot} {
			if o.wanted() {
				fmt.Fprintf(os.Stderr, "ipcg: %s was not written: the model had not been read\n", o.path)
			}
		}
		return nil
	}
	title := fmt.Sprintf("%s: %v at iteration %d (%d of CG)", out.problem.title, out.Status, out.Stats.Iterations, out.Stats.CGIterations)
	return errors.Join(
		f.solution.write(func(w io.Writer) error { return writeSolution(w, f.solution.path, out) }),
		f.writeBasis(out),
		f.plot.write(func(w io.Writer) error { return plot.Solve(w, title, out.history) }),
	)
}

func (f *solveFlags) writeBasis(out *outcome) error {
	basis := cmp.Or(out.Basis, out.Resume)
	if f.finalBasis.wanted() && basis == nil {
		fmt.Fprintf(os.Stderr, "ipcg: %s was not written: the solve found no optimal vertex\n", f.finalBasis.path)
		return nil
	}
	return f.finalBasis.write(func(w io.Writer) error { return mps.WriteBasis(w, out.problem.Problem, basis) })
}

func (f *solveFlags) print(out *outcome) error {
	if f.json {
		return printJSON(newSummary(out))
	}
	_, err := fmt.Print(newSummary(out).text())
	return err
}
