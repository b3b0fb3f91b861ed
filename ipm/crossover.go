package ipm

import (
	"context"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/buf"
	"github.com/ipcg/ipcg/internal/phase"
	"github.com/ipcg/ipcg/internal/simplex"
)

// crossover is the workspace for going from a point to a vertex.
type crossover struct {
	simplex                simplex.Solver
	innerBasic, outerBasic []bool
	vertex                 solution
	basis                  ipcg.Basis
}

// A solution is a point with its duals, and the sums of both.
type solution struct{ x, y, activity, reducedCost []float64 }

func (v *solution) resize(m, n int) {
	v.x, v.reducedCost = buf.Resize(v.x, n), buf.Resize(v.reducedCost, n)
	v.y, v.activity = buf.Resize(v.y, m), buf.Resize(v.activity, m)
}

func (c *crossover) reserve(ctx context.Context, p *ipcg.Problem) {
	m, n := p.A.Dims()
	c.vertex.resize(m, n)
	c.innerBasic, c.outerBasic = buf.Resize(c.innerBasic, m+n), buf.Resize(c.outerBasic, m+n)
	if c.simplex.Load(ctx, p) == nil {
		c.simplex.Reserve()
		c.simplex.Basis(&c.basis)
	}
}

// crossOver goes from the iterate to a vertex: first of the presolved model,
// where pivots are cheap, and from that to one of the model itself.
func (s *Solver) crossOver(budget float64) error {
	defer phase.Leave(&s.ctx, phase.Enter(&s.ctx, phase.Crossover))
	x, y := s.point()
	buf.Discard(&s.ctx, &s.iterate)
	if !s.presolved {
		return s.pivotFrom(x, y, nil, budget)
	}
	outcome, err := s.runSimplex(s.inner, s.innerX, s.innerY, nil, budget)
	if err != nil {
		return err
	}
	if outcome == simplex.Undecided {
		return s.pivotFrom(x, y, nil, budget)
	}
	s.simplex.Solution(s.innerX, s.innerY)
	s.innerBasic, s.outerBasic = buf.Resize(s.innerBasic, len(s.innerX)+len(s.innerY)), buf.Resize(s.outerBasic, len(x)+len(y))
	s.simplex.MarkBasic(s.innerBasic)
	s.presolver.PostsolveVertex(x, y, s.outerBasic, s.innerX, s.innerY, s.innerBasic)
	return s.pivotFrom(x, y, s.outerBasic, budget)
}

// runSimplex returns only an error that ends the solve.
func (s *Solver) runSimplex(p *ipcg.Problem, x, y []float64, hint []bool, budget float64) (outcome simplex.Outcome, err error) {
	err = s.simplex.Load(&s.ctx, p)
	if err == nil {
		err = s.simplex.Cross(x, y, hint)
	}
	if err == nil {
		outcome, err = s.simplex.Finish(budget)
	}
	s.result.Stats.Pivots += s.simplex.Pivots
	if !endsSolve(err) {
		err = nil
	}
	return outcome, err
}

// pivotFrom runs the simplex method on the model from a point, and records what it proves.
func (s *Solver) pivotFrom(x, y []float64, hint []bool, budget float64) error {
	defer phase.Leave(&s.ctx, phase.Enter(&s.ctx, phase.Crossover))
	p, v := &s.model, &s.vertex
	outcome, err := s.runSimplex(p, x, y, hint, budget)
	if err != nil || outcome == simplex.Undecided {
		return err
	}
	v.resize(p.A.Dims())
	s.simplex.Solution(v.x, v.y)
	switch outcome {
	case simplex.Infeasible:
		s.farkasVector = buf.Copy(s.farkasVector, s.simplex.Certificate())
		s.hasOptimum, s.hasFarkas = false, true
	case simplex.Unbounded:
		s.rayVector, s.feasiblePoint = buf.Copy(s.rayVector, s.simplex.Certificate()), buf.Copy(s.feasiblePoint, v.x)
		s.hasOptimum, s.hasRay, s.hasFeasible = false, true, s.checker.Feasible(p, v.x).OK
	case simplex.Optimal:
		return s.acceptVertex(x, y, budget)
	}
	return nil
}

// acceptVertex makes the vertex that was found from x and y the answer, if it
// passes the check.
//
// The check allows for rounding, and a vertex at bounds of 1e15 can lose whole
// units of its objective to that. An optimum away from such bounds is then the
// better answer, although it is no vertex.
func (s *Solver) acceptVertex(x, y []float64, budget float64) error {
	p, v := &s.model, &s.vertex
	verdict := s.checker.Optimal(p, v.x, v.y)
	if !verdict.OK || verdict.Gap > interiorGap && s.hasOptimum {
		return nil
	}
	s.simplex.Sums(v.activity, v.reducedCost)
	s.simplex.Basis(&s.basis)
	s.takePoint(v.x, v.y)
	s.hasOptimum, s.hasVertex = true, true
	if verdict.Gap <= interiorGap || s.subject == p {
		return nil
	}
	outcome, err := s.runSimplex(s.subject, x, y, nil, budget)
	if outcome == simplex.Optimal {
		s.simplex.Solution(v.x, v.y)
		if relaxed := s.checker.Optimal(p, v.x, v.y); relaxed.OK && relaxed.Gap < verdict.Gap {
			s.takePoint(v.x, v.y)
			s.hasVertex = false
		}
	}
	return err
}
