package ipm_test

import (
	"flag"
	"testing"

	"github.com/ipcg/ipcg/internal/testing/corpus"
	"github.com/ipcg/ipcg/ipm"
)

var wholeCorpus = flag.Bool("corpus", false, "solve every model of the corpus, which takes many minutes")

// quickModels returns netlib/ and infeasible/, or only their smallest under -short.
func quickModels(t *testing.T) []corpus.Model {
	if *wholeCorpus {
		return corpus.Models(t, "")
	}
	var models []corpus.Model
	for _, m := range append(corpus.Models(t, "netlib/"), corpus.Models(t, "infeasible/")...) {
		if !testing.Short() || m.Nonzeros < 2500 {
			models = append(models, m)
		}
	}
	return models
}

func testModel(t *testing.T, m corpus.Model, opt ipm.Options) {
	t.Run(m.Name, func(t *testing.T) {
		t.Parallel()
		p := read(t, m)
		opt.Threads = 1
		res := solve(t, p, opt)
		if m.Name == "infeasible/cplex2" && res.Status != ipm.Infeasible {
			// It is infeasible by less than the tolerance of an optimum.
			if res.Status == ipm.Unbounded || res.Status == ipm.Optimal && !res.Quality.OK {
				t.Errorf("status %v", res.Status)
			}
		} else if err := verify(p, res, m.Status, m.Objective); err != nil {
			t.Error(err)
		} else if res.Status == ipm.Optimal && !opt.NoCrossover {
			if err := verifyVertex(p, res); err != nil {
				t.Error(err)
			}
		}
	})
}

func TestCorpus(t *testing.T) {
	for _, m := range quickModels(t) {
		for _, algorithm := range algorithms {
			testModel(t, m, ipm.Options{Algorithm: algorithm})
		}
	}
}

func TestCorpusWithoutCrossover(t *testing.T) {
	for _, m := range quickModels(t) {
		testModel(t, m, ipm.Options{NoCrossover: true})
	}
}

func TestHybridSolvesThePapersModels(t *testing.T) {
	models := quickModels(t)
	if !testing.Short() && !*wholeCorpus {
		models = append(models, corpus.Find(t, "qap/scr15"), corpus.Find(t, "pds/pds-10"))
	}
	for _, variant := range []ipm.Variant{ipm.PCG, ipm.CGNE, ipm.CGNR} {
		t.Run(variant.String(), func(t *testing.T) {
			for _, m := range models {
				if m.Paper {
					testModel(t, m, ipm.Options{Precond: ipm.Hybrid, CG: variant})
				}
			}
		})
	}
}

// The optimum of this model lies far beyond the starting point. Without an
// enlargement the run takes over 60 iterations.
func TestAJammedRunRecovers(t *testing.T) {
	if testing.Short() {
		t.Skip("reads a large file")
	}
	res, err := ipm.Solve(t.Context(), read(t, corpus.Find(t, "kennington/osa-14")), ipm.Options{Precond: ipm.Hybrid, NoCrossover: true})
	if err != nil {
		t.Fatal(err)
	}
	if res.Status != ipm.Optimal || res.Stats.Iterations > 50 {
		t.Errorf("%v after %d iterations", res.Status, res.Stats.Iterations)
	}
}
