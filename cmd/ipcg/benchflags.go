package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/ipcg/ipcg/cmd/ipcg/internal/bench"
	"github.com/ipcg/ipcg/ipm"
)

const benchHelp = `Usage: ipcg bench [flags] FILE|FOLDER...
       ipcg bench [flags] -results JOURNAL...

Runs methods and other solvers in turn on each model, each run a process of its
own, checks the answers, and prints a table. Without models it only reports.

Examples:
  ipcg bench -peers highs,clp -set medium -time-limit 5m corpus/
  ipcg bench -method '' -method 'hybrid=-precond hybrid' -repeat 3 a.mps b.mps
  ipcg bench -preset paper -cg pcg,cgne -reference table3.tsv -results study.jsonl corpus/qap
  ipcg bench -results study.jsonl -table study -format markdown -plot profile.svg

What to run:
  -method '[LABEL=]FLAGS'
                     flags of 'ipcg solve'; may be repeated; '' is the default method
  -preset paper      add this preset to each method
  -precond P,...     try each method with each of these preconditioners ...
  -cg V,...          ... and each of these variants
  -peers S,...       solvers on PATH: highs (the faster right answer of the next
                     two), highs-ipx, highs-hipo, clp; vertex (the fastest of the
                     next four), highs-ipx-crossover, clp-dual, highs-simplex,
                     highs-hipo-crossover; dual (the faster of the middle two)
  -index F           the right answers (default: index.tsv beside or above each model)
  -set S,...         only the models that the index marks so: medium, large, paper

How:
  -threads N         for every solver (default 1)
  -time-limit D      for each run, such as 90 or 5m; 0 (default) is none
  -repeat N          make each run N times, in turns, and take the best time
  -median            take the median instead
  -results F         add each run to this journal, and skip those that it holds;
                     if repeated, all are read and the first is added to
  -report            run nothing: report what the journals hold on the given models

Output:
  -table T           times (default), or study: CG iterations, outer iterations,
                     time and failures
  -reference F       published figures to put in the study table; may be repeated
  -base LABEL        what ratios divide by (default: highs, a peer, or the first method)
  -format F          text (default), markdown or csv
  -output F          write the table to a file
  -plot F            draw a performance profile as SVG
  -quiet             no line for each run on standard error
`

// benchFlags are the flags of the bench command.
type benchFlags struct {
	set *flag.FlagSet

	methods  []methodSpec
	preset   string
	preconds []ipm.Precond
	variants []ipm.Variant
	peers    []string
	index    string
	sets     []string

	threads, repeat int
	timeLimit       time.Duration
	journals        []string
	median, report  bool

	table, format, base string
	references          []string
	output, plot        output
	quiet               bool
}

func newBenchFlags() *benchFlags {
	fs := newFlagSet("bench")
	f := &benchFlags{set: fs, threads: 1, repeat: 1, output: output{path: "-"}}
	const mostRepeats = 10_000
	define(fs, "method", parseMethod, func(m methodSpec) { f.methods = append(f.methods, m) })
	bind(fs, "preset", parsePreset, &f.preset)
	collect(fs, "precond", listOf(parsePrecond), &f.preconds)
	collect(fs, "cg", listOf(parseVariant), &f.variants)
	collect(fs, "peers", listOf(choice(bench.PeerNames()...)), &f.peers)
	bind(fs, "index", fileName, &f.index)
	collect(fs, "set", listOf(choice("medium", "large", "paper")), &f.sets)

	bind(fs, "threads", integer(1, math.MaxInt32), &f.threads)
	bind(fs, "time-limit", duration, &f.timeLimit)
	bind(fs, "repeat", integer(1, mostRepeats), &f.repeat)
	fs.BoolVar(&f.median, "median", false, "")
	define(fs, "results", fileName, func(path string) { f.journals = append(f.journals, path) })
	fs.BoolVar(&f.report, "report", false, "")

	bind(fs, "table", choice("times", "study"), &f.table)
	define(fs, "reference", fileName, func(path string) { f.references = append(f.references, path) })
	fs.StringVar(&f.base, "base", "", "")
	bind(fs, "format", choice("text", "markdown", "csv"), &f.format)
	f.output.define(fs, "output")
	f.plot.define(fs, "plot")
	fs.BoolVar(&f.quiet, "quiet", false, "")
	return f
}

// collect adds a flag whose lists add up.
func collect[T any](fs *flag.FlagSet, name string, parse parser[[]T], dst *[]T) {
	define(fs, name, parse, func(list []T) { *dst = append(*dst, list...) })
}

// A methodSpec is a method as the command line gives it.
type methodSpec struct {
	label string
	flags []string
}

func parseMethod(text string) (m methodSpec, err error) {
	text = strings.TrimSpace(text)
	if label, rest, ok := strings.Cut(text, "="); ok && !strings.HasPrefix(text, "-") {
		m.label, text = strings.TrimSpace(label), rest
	}
	m.flags = strings.Fields(text)
	if m.label == "" {
		m.label = shortLabel(m.flags)
	}
	_, err = m.options()
	return m, err
}

// shortLabel leaves out the names of the flags whose values speak for themselves.
func shortLabel(flags []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(flags), func(word string) bool {
		return word == "-preset" || word == "-precond" || word == "-cg"
	}), " ")
}

// options checks the method's flags as the solve command will.
func (m methodSpec) options() (ipm.Options, error) {
	f := newSolveFlags()
	if err := f.set.Parse(m.flags); err != nil {
		return ipm.Options{}, errors.New(err.Error()) // not flag.ErrHelp, which would pass for success
	}
	if f.set.NArg() > 0 {
		return ipm.Options{}, fmt.Errorf("%q is not a flag of solve", f.set.Arg(0))
	}
	var err error
	f.set.Visit(func(given *flag.Flag) {
		isOutput := slices.ContainsFunc(f.outputs(), func(o *output) bool { return o.flag == given.Name })
		if isOutput || given.Name == "json" || given.Name == "time-limit" {
			err = fmt.Errorf("-%s cannot be part of a method", given.Name)
		}
	})
	return f.options(), err
}

// vary returns each method with each value of a flag. The method's own flags come last, so they win.
func vary[T any](methods []methodSpec, name string, values []T) (varied []methodSpec) {
	if len(values) == 0 {
		return methods
	}
	for _, m := range methods {
		for _, v := range values {
			value := fmt.Sprint(v)
			varied = append(varied, methodSpec{strings.TrimSpace(m.label + " " + value), append([]string{name, value}, m.flags...)})
		}
	}
	return varied
}

// ownMethods returns the methods that run program.
func (f *benchFlags) ownMethods(program string) (methods []bench.Method, err error) {
	specs := f.methods
	if len(specs) == 0 {
		specs = []methodSpec{{}}
	}
	specs = vary(vary(specs, "-precond", f.preconds), "-cg", f.variants)
	for k, m := range specs {
		if slices.ContainsFunc(specs[:k], func(o methodSpec) bool { return slices.Equal(o.flags, m.flags) }) {
			return nil, usagef("the method %q is given twice; -repeat repeats a method", strings.Join(m.flags, " "))
		}
		if f.preset != "" {
			m.flags = append([]string{"-preset", f.preset}, m.flags...)
		}
		opt, err := m.options()
		if err != nil {
			return nil, usageError{err}
		}
		methods = append(methods, bench.Own(program, cmp.Or(m.label, "ipcg"), m.flags, cmp.Or(opt.CG, ipm.PCG).String()))
	}
	return methods, nil
}
