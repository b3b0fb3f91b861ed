package peers

import (
	"fmt"
	"math"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/testing/corpus"
)

// leastTimes runs the functions in turn, so that noise falls on all alike, and
// returns the least time of each. It forces no collection, after which Go would
// give back its pages and fault them in again, while a peer's malloc keeps its own.
func leastTimes(turns int, field ...func()) []float64 {
	least := make([]float64, len(field))
	for turn := range turns {
		for k, f := range field {
			if t := seconds(f); turn == 0 || t < least[k] {
				least[k] = t
			}
		}
	}
	return least
}

// mustSolve fails unless ‖rhs − A·x‖ ≤ cgTol·‖rhs‖.
func mustSolve(tb testing.TB, a *csc.Matrix, x, rhs []float64) {
	tb.Helper()
	r := make([]float64, len(rhs))
	a.MulVec(r, x)
	asm.Axpy(r, -1, rhs)
	if miss := math.Sqrt(asm.Dot(r, r) / asm.Dot(rhs, rhs)); !(miss <= cgTol) {
		tb.Fatalf("the relative residual is %g", miss)
	}
}

// A summary gathers one ratio from each matrix of a set.
type summary struct{ count, logs, worst float64 }

func (s *summary) add(ratio float64) {
	s.count++
	s.logs += math.Log(ratio)
	s.worst = max(s.worst, ratio)
}

func (s summary) String() string {
	return fmt.Sprintf("geometric mean of %v: %.3f, worst %.2f", s.count, math.Exp(s.logs/s.count), s.worst)
}

// BenchmarkComplete times analysis, factorisation and one solve, from a new value,
// as a share of the time of Eigen's SimplicialLDLT and of CHOLMOD with its defaults.
func BenchmarkComplete(b *testing.B) {
	const turns = 9
	var toEigen, toCholmod summary
	for _, m := range corpus.Matrices(b, corpus.Definite) {
		b.Run(m.Name, func(b *testing.B) {
			a, rhs := m.System(b)
			ours, eigens, cholmods := make([]float64, len(rhs)), make([]float64, len(rhs)), make([]float64, len(rhs))
			eigen, cholmod := NewEigen(a, rhs), NewCholmod(a)
			defer eigen.Free()
			defer cholmod.Free()
			times := leastTimes(turns, func() {
				var f chol.Complete
				must(b, f.Analyze(b.Context(), a), f.Factor(b.Context(), a), f.Solve(ours, rhs))
			}, func() {
				eigen.Solve(SimplicialLDLT, eigens, rhs, 0, 0)
			}, func() {
				cholmod.Analyze(false)
				must(b, cholmod.Factor())
				cholmod.Solve(cholmods, rhs)
			})
			for _, x := range [][]float64{ours, eigens, cholmods} {
				mustSolve(b, a, x, rhs)
			}
			toEigen.add(times[0] / times[1])
			toCholmod.add(times[0] / times[2])
			b.ReportMetric(1e9*times[0], "ns/op")
			b.ReportMetric(times[0]/times[1], "ours/eigen")
			b.ReportMetric(times[0]/times[2], "ours/cholmod")
		})
	}
	fmt.Printf("ours/eigen: %v\nours/cholmod: %v\n", toEigen, toCholmod)
}
