package main

import (
	"fmt"
	"io"

	"github.com/ipcg/ipcg/cmd/ipcg/internal/plot"
	"github.com/ipcg/ipcg/ipm"
)

func drawSolve(w io.Writer, out *outcome) error {
	steps := make([]plot.Step, len(out.history))
	for k, it := range out.history {
		steps[k] = plot.Step{
			Number: it.Number, Primal: it.PrimalResidual, Dual: it.DualResidual, Gap: it.Gap,
			CGIterations: it.CGIterations, Phase: it.Precond.String() + stageSuffix(it),
			Eta: it.Eta, HasEta: it.Precond == ipm.CCF,
		}
	}
	title := fmt.Sprintf("%s: %v at iteration %d (%d of CG)", out.problem.title, out.Status, out.Stats.Iterations, out.Stats.CGIterations)
	return plot.Solve(w, title, steps)
}
