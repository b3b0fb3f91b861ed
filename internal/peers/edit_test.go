package peers

import (
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

// pattern returns a column that covers a few rows, at about its worth at these prices times a share.
func pattern(rng *rand.Rand, name int, prices []float64, share float64) ipcg.Column {
	c := ipcg.Column{Name: "p" + strconv.Itoa(name), Upper: math.Inf(1)}
	for len(c.Entries) < 5 {
		e := ipcg.Entry{Index: rng.IntN(len(prices)), Value: float64(1 + rng.IntN(40))}
		if !slices.ContainsFunc(c.Entries, func(other ipcg.Entry) bool { return other.Index == e.Index }) {
			c.Entries, c.Cost = append(c.Entries, e), c.Cost+share*prices[e.Index]*e.Value
		}
	}
	return c
}

// BenchmarkColumnGeneration covers demands with 30,000 named columns. Each of 1,000 rounds
// adds one column with a negative reduced cost, and solves again. The two sides take turns.
func BenchmarkColumnGeneration(b *testing.B) {
	const columns, rounds = 30000, 1000
	for _, rows := range []int{50, 200} {
		b.Run(strconv.Itoa(rows)+"rows", func(b *testing.B) {
			rng, prices := rand.New(rand.NewPCG(1, 1)), make([]float64, rows)
			var builder ipcg.Builder
			for i := range prices {
				prices[i] = 1 + rng.Float64()
				builder.AtLeast("", float64(10+rng.IntN(90)))
			}
			p, err := builder.Problem()
			must(b, err)
			for j := range columns {
				must(b, p.AddColumns(pattern(rng, j, prices, 1+rng.Float64())))
			}
			var s ipm.Solver
			res, err := s.Solve(b.Context(), p, ipm.Options{Threads: 1})
			must(b, err)
			clp := NewClp(p, res.Basis)
			defer clp.Free()
			clp.Solve(false)
			ours, peer, pivots := 0.0, 0.0, 0
			for round := range rounds {
				c := pattern(rng, columns+round, res.Dual, 0.9999)
				ours += seconds(func() {
					must(b, p.AddColumns(c))
					res, err = s.Solve(b.Context(), p, ipm.Options{Start: res.Basis, Threads: 1})
					must(b, err)
				})
				pivots += res.Stats.Pivots
				peer += seconds(func() {
					clp.AddLastColumn(p)
					if objective, optimal := clp.Solve(false); !optimal || res.Status != ipm.Optimal || !near(objective, res.Objective) {
						b.Fatal(round, res.Status, res.Objective, objective)
					}
				})
			}
			b.ReportMetric(1e9*ours/rounds, "ns/op")
			b.ReportMetric(float64(pivots)/rounds, "pivots/op")
			b.ReportMetric(ours/peer, "ours/clp")
		})
	}
}

// highsConflict returns the number of bounds in the IIS that the highs command finds, or 0
// if it proves none irreducible within its limit, and the processor time of that command.
func highsConflict(b *testing.B, p *ipcg.Problem) (bounds int, seconds float64) {
	const options = "threads=1\niis_strategy=6\ntime_limit=20\niis_time_limit=20\nwrite_iis_model_file=iis.mps\n"
	dir := b.TempDir()
	var text strings.Builder
	must(b, mps.Write(&text, p))
	must(b, os.WriteFile(filepath.Join(dir, "model.mps"), []byte(text.String()), 0o600))
	must(b, os.WriteFile(filepath.Join(dir, "options"), []byte(options), 0o600))
	highs := exec.CommandContext(b.Context(), "highs", "--options_file", "options", "model.mps")
	highs.Dir = dir
	log, _ := highs.Output() // it also fails on a warning
	if highs.ProcessState == nil {
		b.Skip("the highs command is absent")
	}
	seconds = (highs.ProcessState.UserTime() + highs.ProcessState.SystemTime()).Seconds()
	iis, err := mps.ReadFile(filepath.Join(dir, "iis.mps"))
	if err != nil || !strings.Contains(string(log), ": Irreducible") {
		return 0, seconds
	}
	for _, bound := range slices.Concat(iis.RowLower, iis.RowUpper, iis.ColLower, iis.ColUpper) {
		if math.Abs(bound) < ipcg.Infinity {
			bounds++
		}
	}
	return bounds, seconds
}

// BenchmarkConflict reports geometric means over the infeasible models: the time of Conflict
// over that of Solve, best of three, and its time and size over HiGHS's where that finds an IIS.
func BenchmarkConflict(b *testing.B) {
	var overSolve, timeOverHighs, sizeOverHighs, models, found float64
	for _, m := range corpus.Models(b, "infeasible/") {
		if m.Name == "infeasible/cplex2" {
			continue
		}
		p, opt := model(b, m.Name), ipm.Options{Threads: 1}
		solve, ours, size := math.Inf(1), math.Inf(1), 0
		for range 3 {
			solve = min(solve, seconds(func() {
				_, err := ipm.Solve(b.Context(), p, opt)
				must(b, err)
			}))
			ours = min(ours, seconds(func() {
				c, err := ipm.Conflict(b.Context(), p, opt)
				if err != nil || !c.Irreducible {
					b.Fatal(m.Name, c, err)
				}
				size = len(c.Rows) + len(c.Cols)
			}))
		}
		overSolve, models = overSolve+math.Log(ours/solve), models+1
		peerSize, peer := highsConflict(b, p)
		if peerSize > 0 {
			timeOverHighs, sizeOverHighs, found = timeOverHighs+math.Log(ours/peer), sizeOverHighs+math.Log(float64(size)/float64(peerSize)), found+1
		}
		if testing.Verbose() {
			b.Logf("%s: %d bounds in %.2f ms; a solve %.2f ms; HiGHS %d in %.0f ms", m.Name, size, 1e3*ours, 1e3*solve, peerSize, 1e3*peer)
		}
	}
	b.ReportMetric(math.Exp(overSolve/models), "time/solve")
	b.ReportMetric(math.Exp(timeOverHighs/found), "time/highs")
	b.ReportMetric(math.Exp(sizeOverHighs/found), "size/highs")
	b.ReportMetric(found, "highs-found")
	b.ReportMetric(0, "ns/op")
}
