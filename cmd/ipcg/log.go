package main

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cmd/ipcg/internal/plot"
	"github.com/ipcg/ipcg/ipm"
)

// heartbeatPeriod is the longest that the log stays silent.
const heartbeatPeriod = 3 * time.Second

const logHeader = "iter  primal objective    dual objective  primal res  dual res       gap      CG     time  preconditioner"

// A progressLog prints the course of a solve, and a sign of life when there is no news.
type progressLog struct {
	w      io.Writer
	period time.Duration
	header sync.Once

	mu        sync.Mutex
	heartbeat *time.Timer // nil if the log is quiet or stopped
	activity  string
}

func startLog(w io.Writer, quiet bool, period time.Duration) *progressLog {
	l := &progressLog{w: w, period: period, activity: "reading"}
	if !quiet {
		l.mu.Lock()
		defer l.mu.Unlock()
		l.heartbeat = time.AfterFunc(period, l.beat)
	}
	return l
}

func (l *progressLog) stop() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.heartbeat != nil {
		l.heartbeat.Stop()
		l.heartbeat = nil
	}
}

// say prints a line, and notes what is worked on from now on, unless that is empty.
func (l *progressLog) say(activity, format string, args ...any) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.activity = cmp.Or(activity, l.activity)
	l.printf(format, args...)
}

// printf needs the lock.
func (l *progressLog) printf(format string, args ...any) {
	if l.heartbeat != nil {
		fmt.Fprintf(l.w, format, args...)
		l.heartbeat.Reset(l.period)
	}
}

func (l *progressLog) beat() {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.printf(" ...  %s (%.0fs)\n", l.activity, time.Since(started).Seconds())
}

// warn prints even when the log is quiet: a warning says that the model solved
// may not be the one meant.
func (l *progressLog) warn(text string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	fmt.Fprintf(l.w, "ipcg: warning: %s\n", text)
}

func (l *progressLog) model(p *model) {
	m, n := p.A.Dims()
	l.say("presolving and finding a start", "%s: %d rows, %d columns, %d nonzeros; read in %.2fs; %s kernels\n",
		printable(p.title), m, n, p.A.Nonzeros(), time.Since(started).Seconds(), asm.Kernels())
}

func (l *progressLog) iteration(it ipm.Iteration) {
	l.header.Do(func() { l.say("", "%s\n", logHeader) })
	method := it.Precond.String()
	if it.Precond == ipm.CCF {
		method += " η=" + strconv.Itoa(it.Eta)
	}
	l.say("working on from iteration "+strconv.Itoa(it.Number), "%4d %17.8e %17.8e %11.2e %9.2e %9.2e %7d %7.2fs  %s\n",
		it.Number, it.PrimalObjective, it.DualObjective, it.PrimalResidual, it.DualResidual, it.Gap,
		it.CGIterations, time.Since(started).Seconds(), method+plot.StageSuffix(it))
}

func (l *progressLog) pivots(it ipm.Iteration) {
	state := fmt.Sprintf("objective %.8e, largest violation %.2e", it.PrimalObjective, it.PrimalResidual)
	if math.IsNaN(it.PrimalObjective) {
		state = "in phase 1"
	}
	l.say("working on from pivot "+strconv.Itoa(it.Pivots), "simplex: %d pivots, %s, at %.2fs\n", it.Pivots, state, time.Since(started).Seconds())
}

// vertex tells what the pivots have come to, if there was any call for them.
func (l *progressLog) vertex(r *ipm.Result, warm bool) {
	end := "no optimal vertex"
	if r.Basis != nil {
		end = "an optimal vertex"
	}
	method, took := "crossover", r.Stats.Crossover
	if r.Algorithm == ipm.Simplex {
		method, took = "simplex", r.Stats.Simplex
		if warm {
			method = "warm start"
		}
	}
	if took > 0 {
		l.say("", "%s: %s after %d pivots in %.2fs\n", method, end, r.Stats.Pivots, took.Seconds())
	}
}

// printable quotes a name from a file if it holds characters that a terminal would act on.
func printable(name string) string {
	if strings.ContainsFunc(name, func(r rune) bool { return !strconv.IsGraphic(r) }) {
		return strconv.QuoteToGraphic(name)
	}
	return name
}
