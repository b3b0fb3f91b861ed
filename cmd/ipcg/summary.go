package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"
	"time"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/text"
	"github.com/ipcg/ipcg/ipm"
)

// A number is a float64 that JSON shows as null unless it is finite.
type number float64

func (v number) MarshalJSON() ([]byte, error) { return v.appendJSON(nil), nil }

func (v number) appendJSON(b []byte) []byte {
	if f := float64(v); math.IsNaN(f) || math.IsInf(f, 0) {
		return append(b, "null"...)
	}
	return v.append(b)
}

func (v number) append(b []byte) []byte { return text.AppendNumber(b, float64(v)) }

func (v number) String() string { return string(v.append(nil)) }

func printJSON(v any) error {
	e := json.NewEncoder(os.Stdout)
	e.SetEscapeHTML(false)
	return e.Encode(v)
}

// A summary is the answer of the solve command, as text or as JSON.
type summary struct {
	Status       ipm.Status    `json:"status"`
	Algorithm    ipm.Algorithm `json:"algorithm"`
	Objective    number        `json:"objective"`
	Bound        number        `json:"bound"`
	Iterations   int           `json:"iterations"`
	CGIterations int           `json:"cg_iterations"`
	Pivots       int           `json:"pivots"`
	Vertex       bool          `json:"vertex"`
	Seconds      float64       `json:"seconds"`
	Rows         int           `json:"rows"`
	Columns      int           `json:"columns"`
	Nonzeros     int           `json:"nonzeros"`
	Kernels      string        `json:"kernels"`
	Threads      int           `json:"threads"`

	PrimalResidual number `json:"primal_residual"`
	DualResidual   number `json:"dual_residual"`
	Gap            number `json:"gap"`
	Miss           number `json:"miss"`
	DualMiss       number `json:"dual_miss"`

	PhaseSeconds phaseSeconds `json:"phase_seconds"`
	explanation

	out *outcome
}

type phaseSeconds struct {
	Read      float64 `json:"read"`
	Presolve  float64 `json:"presolve"`
	Order     float64 `json:"order"`
	Factor    float64 `json:"factor"`
	Solve     float64 `json:"solve"`
	Crossover float64 `json:"crossover"`
	Simplex   float64 `json:"simplex"`
	Check     float64 `json:"check"`
	Other     float64 `json:"other"`
}

func seconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1e6 }

func newSummary(out *outcome) *summary {
	none, t, total := number(math.NaN()), &out.Stats, time.Since(started)
	s := &summary{
		out: out, Status: out.Status, Algorithm: out.Algorithm, Iterations: t.Iterations, CGIterations: t.CGIterations,
		Pivots: t.Pivots, Vertex: out.Basis != nil,
		Seconds: seconds(total), Kernels: asm.Kernels(), Threads: runtime.GOMAXPROCS(0),
		Objective: none, Bound: none, PrimalResidual: none, DualResidual: none, Gap: none, Miss: none, DualMiss: none,
		PhaseSeconds: phaseSeconds{
			Read: seconds(out.readTime), Presolve: seconds(t.Presolve), Order: seconds(t.Order),
			Factor: seconds(t.Factor), Solve: seconds(t.Solve), Crossover: seconds(t.Crossover), Simplex: seconds(t.Simplex),
			Check: seconds(t.Check),
			Other: seconds(total - out.readTime - t.Presolve - t.Order - t.Factor - t.Solve - t.Crossover - t.Simplex - t.Check),
		},
	}
	if p, q := out.problem, out.Quality; p != nil {
		s.Rows, s.Columns = p.A.Dims()
		s.Nonzeros = p.A.Nonzeros()
		s.PrimalResidual, s.DualResidual, s.Gap = number(q.Primal), number(q.Dual), number(q.Gap)
		s.Miss, s.DualMiss = number(q.Miss), number(q.DualMiss)
		s.explanation = explain(out)
	}
	if out.hasObjective() {
		s.Objective, s.Bound = number(out.Objective), number(out.Bound)
	}
	return s
}

// plainMiss is the violation of a row that any optimum may have.
const plainMiss = 1e-6

func (s *summary) text() string {
	var b strings.Builder
	fmt.Fprintf(&b, "status      %v\n", s.Status)
	if s.out.hasObjective() {
		fmt.Fprintf(&b, "objective   %v\n", s.Objective)
		fmt.Fprintf(&b, "residuals   primal %.1e, dual %.1e, gap %.1e\n", s.PrimalResidual, s.DualResidual, s.Gap)
	}
	if s.out.Resume != nil && !math.IsInf(s.out.Bound, 0) {
		fmt.Fprintf(&b, "bound       %v\n", s.Bound)
	}
	fmt.Fprintf(&b, "iterations  %d (%d of CG)\n", s.Iterations, s.CGIterations)
	fmt.Fprintf(&b, "pivots      %d\n", s.Pivots)
	fmt.Fprintf(&b, "time        %.3fs\n", s.Seconds)
	switch {
	case s.out.problem == nil:
		b.WriteString("\nStopped while reading the model, so there is no point to report.\n")
	case s.out.conflict != nil:
		writeConflict(&b, *s.out.conflict)
	case !s.out.hasObjective():
		s.explanation.write(&b)
	case s.Status == ipm.Optimal && s.Miss > plainMiss:
		fmt.Fprintf(&b, "\nThe optimum has terms so large that rounding it to 16 digits leaves a row off by %.3g.\n", s.Miss)
	case s.Status == ipm.Optimal:
	case s.out.Quality.OK:
		b.WriteString("\nThis is the best point found. It passes the check for an optimum, but the solve had not ended.\n")
	default:
		fmt.Fprintf(&b, "\nThis is the best point found. It is not optimal: %s.\n",
			printable(strings.TrimPrefix(s.out.Quality.Err().Error(), "ipcg: ")))
	}
	return b.String()
}
