package main

import (
	"errors"
	"flag"
	"math"
	"strconv"
	"time"

	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

const solveHelp = `Usage: ipcg solve [flags] FILE

Solves the linear program in FILE, which is MPS or CPLEX LP, plain or
compressed; - is standard input. Flags may also follow the file.

Examples:
  ipcg solve model.mps
  ipcg solve model.mps.gz -time-limit 30s -solution answer.json
  ipcg solve -relax -quiet -json - < integer-model.mps
  ipcg solve -preset paper -cg cgne -plot run.svg model.mps

Method:
  -algorithm A       auto (default: whichever ends first, by counted work), interior,
                     simplex. Under auto, a flag for just one of them chooses it
  -precond P         auto (default: whatever is cheapest), hybrid (controlled
                     Cholesky, then splitting), ccf, splitting, cholesky, ldl,
                     diagonal
  -cg V              the form of conjugate gradients: pcg (default), cgne, cgnr
  -presolve=false    iterate on the model as given
  -crossover=false   return the interior point if it passes the check, not a vertex
  -basis F           start the simplex method from the basis in F (MPS basis format)
  -tol T             the relative residuals and gap to aim at (default 1e-8)

Limits:
  -threads N         0 (default) is every core
  -time-limit D      such as 90, 1.5s or 2h30m, reading included; 0 (default) is none
  -max-iter N        of the interior point method (default 1000)
  -max-pivots N      of the simplex method; 0 (default) is no limit
  -memory-limit S    the most for A·D·Aᵀ and its factor, and for the factors of a
                     basis, such as 500M or 8G (default: half of the machine's memory)

Input:
` + readerHelp + `
Output:
  -json              print one JSON object in place of the summary
  -quiet             no log; warnings and errors still go to standard error
  -solution F        write names and values; if F ends in .json, also duals,
                     reduced costs, the basis, and the proof of infeasibility or the ray
  -ranging           add to a .json solution how far each cost and bound can move
                     before the basis changes
  -conflict          if the model is infeasible, find rows and bounds that cannot all
                     hold, but can without any one of them
  -write-basis F     write the optimal basis, for -basis or another solver; or the one
                     at which a limit stopped the simplex method
  -plot F            draw the course of the interior point method as SVG
  -cpuprofile F, -memprofile F, -trace F
                     for 'go tool pprof' and 'go tool trace'

Studies of the method:
  -preset paper      the rules of Coelho, Oliveira and Velazco; other flags override it
  -eta-start N|auto  the first η, the extra entries per column of the controlled factor
  -eta-step N        η grows by N (default 10) ...
  -eta-threshold T   ... when a solve takes over T·rows CG iterations (default 0.2)
  -eta-max N         from this η, change to splitting instead (default 10)
  -cg-tol T|auto     CG's relative tolerance; auto ties it to μ
  -cg-final-tol T|auto
                     the same for correctors once the gap is 1e-4

Exit codes: 0 optimal, 1 unreadable input or failed output, 2 usage, 3 infeasible,
4 unbounded, 5 stopped by a limit or Ctrl-C, 6 numerical failure.
`

// maxEta keeps sums of η and a column's length within an int32.
const maxEta = math.MaxInt32 / 2

var (
	parseAlgorithm = choice(ipm.Algorithm(0), ipm.Interior, ipm.Simplex)
	parsePrecond   = choice(ipm.Auto, ipm.Hybrid, ipm.CCF, ipm.Splitting, ipm.Cholesky, ipm.LDL, ipm.Diagonal)
	parseVariant   = choice(ipm.PCG, ipm.CGNE, ipm.CGNR)
	parsePreset    = choice("paper")
	parseThreads   = integer(0, math.MaxInt32)
)

// solveFlags are the flags of the solve command.
type solveFlags struct {
	set    *flag.FlagSet
	reader mps.Reader

	preset    string
	overrides []func(*ipm.Options) // applied after the preset, wherever that stood
	basis     string               // the file to start from
	threads   int
	timeLimit time.Duration

	json, quiet, ranging, conflict bool
	solution, plot, finalBasis     output
	cpuProfile, memProfile, trace  output
}

func newSolveFlags() *solveFlags {
	fs := newFlagSet("solve")
	f := &solveFlags{set: fs}
	defineReaderFlags(fs, &f.reader)
	f.defineMethodFlags()
	bind(fs, "threads", parseThreads, &f.threads)
	bind(fs, "time-limit", duration, &f.timeLimit)
	fs.BoolVar(&f.json, "json", false, "")
	fs.BoolVar(&f.quiet, "quiet", false, "")
	f.solution.define(fs, "solution")
	bind(fs, "basis", fileName, &f.basis)
	fs.BoolVar(&f.ranging, "ranging", false, "")
	fs.BoolVar(&f.conflict, "conflict", false, "")
	f.finalBasis.define(fs, "write-basis")
	f.plot.define(fs, "plot")
	f.cpuProfile.define(fs, "cpuprofile")
	f.memProfile.define(fs, "memprofile")
	f.trace.define(fs, "trace")
	return f
}

func (f *solveFlags) defineMethodFlags() {
	bind(f.set, "preset", parsePreset, &f.preset)
	override(f, "algorithm", parseAlgorithm, func(o *ipm.Options, v ipm.Algorithm) { o.Algorithm = v })
	override(f, "max-pivots", integer(0, math.MaxInt32), func(o *ipm.Options, v int) { o.MaxPivots = v })
	override(f, "precond", parsePrecond, func(o *ipm.Options, v ipm.Precond) { o.Precond = v })
	override(f, "cg", parseVariant, func(o *ipm.Options, v ipm.Variant) { o.CG = v })
	override(f, "tol", tolerance, func(o *ipm.Options, v float64) { o.Tol = v })
	override(f, "max-iter", integer(1, math.MaxInt32), func(o *ipm.Options, v int) { o.MaxIter = v })
	override(f, "memory-limit", byteSize, func(o *ipm.Options, v int64) { o.MemoryLimit = v })
	override(f, "cg-tol", orAuto(tolerance, 0), func(o *ipm.Options, v float64) { o.CGTol = v })
	override(f, "cg-final-tol", orAuto(tolerance, 0), func(o *ipm.Options, v float64) { o.FinalCGTol = v })
	override(f, "eta-start", orAuto(integer(-maxEta, maxEta), ipm.AutoEta), func(o *ipm.Options, v int) { schedule(o).Start = v })
	override(f, "eta-step", integer(1, maxEta), func(o *ipm.Options, v int) { schedule(o).Step = v })
	override(f, "eta-max", integer(-maxEta, maxEta), func(o *ipm.Options, v int) { schedule(o).Max = v })
	override(f, "eta-threshold", positive, func(o *ipm.Options, v float64) { schedule(o).Threshold = v })
	f.toggle("presolve", func(o *ipm.Options, on bool) { o.NoPresolve = !on })
	f.toggle("crossover", func(o *ipm.Options, on bool) { o.NoCrossover = !on })
}

// toggle is override for a flag that is true or false.
func (f *solveFlags) toggle(name string, set func(*ipm.Options, bool)) {
	f.set.BoolFunc(name, "", func(text string) error {
		on, err := strconv.ParseBool(text)
		if err != nil {
			return errors.New("want true or false")
		}
		f.overrides = append(f.overrides, func(o *ipm.Options) { set(o, on) })
		return nil
	})
}

// override adds a flag that changes the options of the preset.
func override[T any](f *solveFlags, name string, parse parser[T], set func(*ipm.Options, T)) {
	define(f.set, name, parse, func(v T) {
		f.overrides = append(f.overrides, func(o *ipm.Options) { set(o, v) })
	})
}

// schedule returns the rule for η in o, which starts as the paper's.
func schedule(o *ipm.Options) *ipm.EtaSchedule {
	if o.Eta == nil {
		o.Eta = ipm.Paper().Eta
	}
	return o.Eta
}

// options returns what the flags ask of the solver, but for the time limit.
func (f *solveFlags) options() ipm.Options {
	var o ipm.Options
	if f.preset == "paper" {
		o = ipm.Paper()
	}
	for _, apply := range f.overrides {
		apply(&o)
	}
	o.Threads = f.threads
	if f.plot.wanted() {
		o.Callback = func(ipm.Iteration) bool { return true } // which chooses the method that has a course to draw
	}
	return o
}

func (f *solveFlags) outputs() []*output {
	return []*output{&f.solution, &f.finalBasis, &f.plot, &f.cpuProfile, &f.memProfile, &f.trace}
}
