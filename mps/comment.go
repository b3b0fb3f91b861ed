package mps

import (
	"bytes"

	"github.com/ipcg/ipcg"
)

// hints are the lines of the comments before ROWS that change what a file means, or 0.
type hints struct {
	pulpMaximize             int
	lpSolve, lpSolveMaximize int
}

// readComment notes PuLP's *SENSE:Maximize, its only record of the sense, and lp_solve's header.
func (p *parser) readComment(text []byte) {
	key, value, found := bytes.Cut(text[1:], []byte{':'})
	switch maximize, _ := senseOf(bytes.TrimSpace(value)); {
	case p.sawRows:
	case found && maximize && bytes.EqualFold(bytes.TrimSpace(key), []byte("SENSE")):
		p.hints.pulpMaximize = p.Line
	case bytes.HasPrefix(text, []byte("*<meta creator='lp_solve")):
		p.hints.lpSolve = p.Line
	case bytes.HasPrefix(text, []byte("*<meta origsense='MAX'")):
		p.hints.lpSolveMaximize = p.Line
	}
}

// followHints lets the comments decide the sense where no OBJSENSE did.
func (p *parser) followHints(problem *ipcg.Problem) {
	switch line := p.hints.pulpMaximize; {
	case p.hints.lpSolve > 0:
		p.followLPSolve(problem)
	case line == 0 || p.maximize:
	case p.sawSense:
		p.warnings.Add(line, "the comment *SENSE:Maximize is overruled by OBJSENSE: minimising")
	default:
		problem.Maximize = true
		p.warnings.Add(line, "the comment *SENSE:Maximize was honoured: maximising")
	}
}

// followLPSolve undoes two habits of lp_solve. Its objective's right-hand side is the
// constant of the minimisation, not minus that. And in fixed format it writes a
// maximisation with its costs negated.
func (p *parser) followLPSolve(problem *ipcg.Problem) {
	if line := p.hints.lpSolveMaximize; line > 0 && !p.sawSense {
		problem.Maximize = true
		for j, cost := range problem.Cost {
			problem.Cost[j] = 0 - cost
		}
		p.warnings.Add(line, "lp_solve wrote this maximisation with its costs negated: they are negated back")
	}
	if !problem.Maximize && problem.Constant != 0 {
		problem.Constant = -problem.Constant
		p.warnings.Add(p.hints.lpSolve, "lp_solve wrote this file, so the objective's right-hand side is its constant, not minus that")
	}
}
