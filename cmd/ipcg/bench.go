package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/ipcg/ipcg/cmd/ipcg/internal/bench"
	"github.com/ipcg/ipcg/cmd/ipcg/internal/plot"
)

func benchCommand(args []string) (int, error) {
	f := newBenchFlags()
	paths, err := parseArgs(f.set, args, benchHelp)
	if err != nil {
		return 0, err
	}
	if err := f.validate(paths); err != nil {
		return 0, err
	}
	reference, err := bench.ReadReference(f.references)
	if err != nil {
		return 0, err
	}
	var models []bench.Model
	if len(paths) > 0 {
		models, err = bench.Collect(paths, f.index, f.sets)
		if err != nil {
			return 0, err
		}
	}
	gather := f.run
	if f.report {
		gather = f.recall
	}
	runs, err := gather(models)
	code := exitOK
	if errors.Is(err, context.Canceled) {
		code, err = exitStopped, nil
	}
	if len(runs) > 0 {
		err = errors.Join(err, f.write(bench.Compare(runs, f.median), reference))
	}
	return code, err
}

// validate also settles the defaults that depend on other flags.
func (f *benchFlags) validate(paths []string) error {
	switch {
	case len(paths) == 0 && len(f.journals) == 0:
		return usagef("no models given: name MPS files or folders, or journals to report with -results")
	case len(paths) == 0 && (len(f.sets) > 0 || f.index != ""):
		return usagef("-set and -index need files or folders to choose from")
	case f.report && len(f.journals) == 0:
		return usagef("-report needs a journal, given with -results")
	case len(f.references) > 0 && f.table == "times":
		return usagef("-reference belongs to -table study")
	}
	f.report = f.report || len(paths) == 0
	if len(f.references) > 0 {
		f.table = "study"
	}
	return useKernels()
}

func (f *benchFlags) checkOutputs(models []bench.Model) error {
	inputs := slices.Concat(f.journals, f.references, []string{f.index})
	for _, m := range models {
		inputs = append(inputs, m.Path)
	}
	return checkOutputs([]*output{&f.output, &f.plot}, inputs)
}

func readJournals(paths []string) (runs []bench.Run, err error) {
	for _, path := range paths {
		more, err := bench.ReadJournal(path)
		if err != nil {
			return nil, err
		}
		runs = append(runs, more...)
	}
	return runs, nil
}

// recall returns the journals' runs, on the models if there are any.
func (f *benchFlags) recall(models []bench.Model) ([]bench.Run, error) {
	if err := f.checkOutputs(models); err != nil {
		return nil, err
	}
	runs, err := readJournals(f.journals)
	if len(models) > 0 {
		runs = bench.Select(runs, models)
	}
	if err == nil && len(runs) == 0 {
		err = errors.New("the journals hold no run to report")
	}
	return runs, err
}

// run makes the runs that the journals lack.
func (f *benchFlags) run(models []bench.Model) (runs []bench.Run, err error) {
	plan := bench.Plan{Models: models, Threads: f.threads, Limit: f.timeLimit, Repeat: f.repeat, Log: os.Stderr}
	plan.Self, _ = os.Executable() // if it is unknown, the methods fail too
	if f.quiet {
		plan.Log = io.Discard
	}
	plan.Methods, err = f.allMethods()
	if err != nil {
		return nil, err
	}
	ctx := interruptible()
	if len(f.journals) > 0 {
		plan.Journal, err = bench.OpenJournal(f.journals[0])
		if err != nil {
			return nil, err
		}
		defer func() { err = errors.Join(err, plan.Journal.Close()) }()
	}
	plan.Earlier, err = readJournals(f.journals)
	if err != nil {
		return nil, err
	}
	if err := f.checkOutputs(models); err != nil {
		return nil, err
	}
	return plan.Run(ctx)
}

// allMethods returns our methods and then the peers that are installed.
func (f *benchFlags) allMethods() ([]bench.Method, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	methods, err := f.ownMethods(self)
	if err != nil {
		return nil, err
	}
	peers, absent := bench.Peers(f.peers)
	if absent != nil {
		fmt.Fprintf(os.Stderr, "ipcg: warning: %v\n", absent)
	}
	methods = append(methods, peers...)
	return methods, f.checkBase(bench.Labels(methods))
}

// checkBase finds before the runs a -base that would fail after them.
func (f *benchFlags) checkBase(labels []string) error {
	switch k := slices.Index(labels, f.base); {
	case f.base == "":
	case k < 0:
		return usagef("-base %q is none of the methods %q", f.base, labels)
	case slices.Contains(labels[k+1:], f.base):
		return usagef("-base %q is the label of more than one method", f.base)
	}
	return nil
}

func (f *benchFlags) write(c *bench.Comparison, reference bench.Reference) error {
	if f.base != "" {
		if err := c.SetBase(f.base); err != nil {
			return usagef("-base %w", err)
		}
	}
	var table *bench.Table
	switch {
	case f.table == "study":
		table = c.Study(reference)
	case f.format == "csv":
		table = c.Records()
	default:
		table = c.Times()
	}
	render := table.WriteText
	switch f.format {
	case "markdown":
		render = table.WriteMarkdown
	case "csv":
		render = table.WriteCSV
	}
	return errors.Join(f.output.write(render), f.plot.write(func(w io.Writer) error {
		return plot.Profile(w, "Performance profile: time of the whole process", c.Profile())
	}))
}
