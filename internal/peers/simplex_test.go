package peers

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/internal/testing/gen"
	"github.com/ipcg/ipcg/ipm"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(b)) }

// BenchmarkSmall solves eight dense models of each size in turn.
func BenchmarkSmall(b *testing.B) {
	for _, size := range [][2]int{{3, 5}, {10, 20}, {25, 50}} {
		var models []*ipcg.Problem
		var matrices []*mat.Dense
		var optima []float64
		for seed := range uint64(8) {
			p, a := gen.Dense(size[0], size[1], seed), mat.NewDense(size[0], size[1], nil)
			for j := range p.Cost {
				_, val := p.A.Col(j)
				a.SetCol(j, val)
			}
			res, err := ipm.Solve(b.Context(), p, ipm.Options{NoCrossover: true})
			must(b, err)
			models, matrices, optima = append(models, p), append(matrices, a), append(optima, res.Objective)
		}
		run := func(name string, solve func(k int) (float64, error)) {
			b.Run(fmt.Sprintf("%dx%d/%s", size[0], size[1], name), func(b *testing.B) {
				b.ReportAllocs()
				for k := 0; b.Loop(); k = (k + 1) % len(models) {
					if objective, err := solve(k); err != nil || !near(objective, optima[k]) {
						b.Fatal(objective, err)
					}
				}
			})
		}
		objectiveOf := func(res *ipm.Result, err error) (float64, error) {
			if err != nil {
				return 0, err
			}
			return res.Objective, nil
		}
		var s ipm.Solver
		ctx := b.Context()
		run("gonum", func(k int) (float64, error) {
			objective, _, err := lp.Simplex(models[k].Cost, matrices[k], models[k].RowLower, 0, nil)
			return objective, err
		})
		run("solve", func(k int) (float64, error) { return objectiveOf(ipm.Solve(ctx, models[k], ipm.Options{})) })
		run("reused", func(k int) (float64, error) { return objectiveOf(s.Solve(ctx, models[k], ipm.Options{})) })
		run("sparse", func(k int) (float64, error) {
			return objectiveOf(ipm.Solve(ctx, models[k], ipm.Options{Algorithm: ipm.Simplex}))
		})
	}
}

// A change edits p, which shares its slices, at column j of an optimum x, where x[j] > 0 is basic.
type change struct {
	name  string
	dual  bool // the old basis stays dual feasible
	apply func(p *ipcg.Problem, j int, x []float64, rng *rand.Rand) error
}

var changes = []change{
	{"bound", true, func(p *ipcg.Problem, j int, x []float64, _ *rand.Rand) error {
		p.ColUpper = slices.Clone(p.ColUpper)
		p.ColUpper[j] = max(x[j]/2, p.ColLower[j])
		return nil
	}},
	{"cost", false, func(p *ipcg.Problem, j int, _ []float64, _ *rand.Rand) error {
		p.Cost = slices.Clone(p.Cost)
		p.Cost[j] += 1 + math.Abs(p.Cost[j])
		return nil
	}},
	{"row", true, func(p *ipcg.Problem, j int, x []float64, rng *rand.Rand) error {
		other := (j + 1 + rng.IntN(len(x)-1)) % len(x)
		return p.AddRows(ipcg.Row{Lower: math.Inf(-1), Upper: x[j]/2 + x[other], Entries: []ipcg.Entry{{Index: j, Value: 1}, {Index: other, Value: 1}}})
	}},
	{"column", false, func(p *ipcg.Problem, j int, x []float64, _ *rand.Rand) error {
		c := ipcg.Column{Cost: p.Cost[j] - 1 - math.Abs(p.Cost[j])/10, Upper: 2 * x[j]}
		idx, val := p.A.Col(j)
		for k, i := range idx {
			c.Entries = append(c.Entries, ipcg.Entry{Index: int(i), Value: val[k] * (1 + float64(k%3)/10)})
		}
		return p.AddColumns(c)
	}},
}

// changed returns p after a change that leads to another optimal basis and objective, or nil.
func changed(b *testing.B, p *ipcg.Problem, best *ipm.Result, c change) (*ipcg.Problem, *ipm.Result) {
	const mostTries = 30
	rng, tries := rand.New(rand.NewPCG(1, 1)), 0
	for _, j := range rng.Perm(len(p.Cost)) {
		if best.Basis.Cols[j] != ipcg.Basic || best.X[j] <= 0 || tries == mostTries {
			continue
		}
		tries++
		q := *p
		must(b, c.apply(&q, j, best.X, rng))
		res, err := ipm.Solve(b.Context(), &q, ipm.Options{Start: best.Basis})
		must(b, err)
		if res.Status == ipm.Optimal && res.Stats.Pivots > 0 && math.Abs(res.Objective-best.Objective) > 1e-9*math.Abs(best.Objective) {
			return &q, res
		}
	}
	return nil, nil
}

func seconds(f func()) float64 {
	began := time.Now()
	f()
	return time.Since(began).Seconds()
}

// BenchmarkWarm solves each Netlib model again after one change. Each side has just
// solved the model as it was, and the best of three turns counts. It reports geometric means.
func BenchmarkWarm(b *testing.B) {
	overCold, overClp, counts := make([]float64, len(changes)), make([]float64, len(changes)), make([]float64, len(changes))
	for _, m := range corpus.Models(b, "netlib/") {
		p := model(b, m.Name)
		best, err := ipm.Solve(b.Context(), p, ipm.Options{})
		must(b, err)
		for k, c := range changes {
			q, want := changed(b, p, best, c)
			if q == nil {
				continue
			}
			var s ipm.Solver
			ours := func(p *ipcg.Problem, start *ipcg.Basis, objective float64) {
				if res, err := s.Solve(b.Context(), p, ipm.Options{Start: start, Threads: 1}); err != nil || !near(res.Objective, objective) {
					b.Fatal(m.Name, c.name, res.Status, res.Objective, err)
				}
			}
			ours(q, want.Basis, want.Objective)
			warm, peer := math.Inf(1), math.Inf(1)
			for range 3 {
				ours(p, best.Basis, best.Objective)
				warm = min(warm, seconds(func() { ours(q, best.Basis, want.Objective) }))
				clp := NewClp(p, best.Basis)
				clp.Solve(true)
				clp.Become(q)
				peer = min(peer, seconds(func() {
					if objective, optimal := clp.Solve(c.dual); !optimal || !near(objective+q.Constant, want.Objective) {
						b.Logf("%s, %s: Clp has %v for %v", m.Name, c.name, objective+q.Constant, want.Objective)
					}
				}))
				clp.Free()
			}
			res, err := ipm.Solve(b.Context(), q, ipm.Options{Threads: 1})
			if err != nil || !near(res.Objective, want.Objective) {
				b.Fatal(m.Name, c.name, res.Status, res.Objective, err)
			}
			if testing.Verbose() {
				b.Logf("%s, %s: %d pivots in %.2f ms; Clp %.2f ms; cold %v", m.Name, c.name, want.Stats.Pivots, 1e3*warm, 1e3*peer, res.Stats.Time)
			}
			overCold[k] += math.Log(warm / res.Stats.Time.Seconds())
			overClp[k] += math.Log(warm / peer)
			counts[k]++
		}
	}
	for k, c := range changes {
		b.ReportMetric(math.Exp(overCold[k]/counts[k]), c.name+"/cold")
		b.ReportMetric(math.Exp(overClp[k]/counts[k]), c.name+"/clp")
		b.ReportMetric(counts[k], c.name+"-models")
	}
	b.ReportMetric(0, "ns/op")
}
