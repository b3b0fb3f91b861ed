package cg

import "github.com/ipcg/ipcg/internal/run"

type variant uint8

const (
	pcg variant = iota
	cgne
	cgnr
)

// A system is a symmetric system K·x = k and its residual r. It holds all that
// sets the three variants apart: how pᵀKp is found, and how r is kept.
type system struct {
	variant variant
	a       Operator
	g       Matrix
	b, c    []float64

	r, q []float64 // q = K·p
	w    []float64 // Gᵀ·p for CGNE, G·p for CGNR
	e    []float64 // b − G·x, for CGNR

	vectors     vectors
	symmetric   symmetric
	isPacked    bool // a is, in symmetric
	rectangular rectangular
}

// reset takes a new system with n unknowns; other is G's other dimension.
func (s *system) reset(v variant, a Operator, g Matrix, b, c []float64, n, other int) {
	s.variant, s.a, s.g, s.b, s.c = v, a, g, b, c
	s.r, s.q, s.w = run.Resize(s.r, n), run.Resize(s.q, n), run.Resize(s.w, other)
	if v == cgnr {
		s.e = run.Resize(s.e, other)
	}
}

// pack takes the team, and lays out a plain matrix.
func (s *system) pack(team *run.Team) {
	s.vectors.team = team
	s.isPacked = s.symmetric.pack(s.a, len(s.r), team)
	s.g = s.rectangular.pack(s.g, team)
}

// start sets r for x = 0, and returns rᵀr.
func (s *system) start() float64 {
	if s.variant == cgnr {
		copy(s.e, s.b)
		return s.project()
	}
	copy(s.r, s.b)
	return s.vectors.dot(s.r, s.r)
}

// recompute sets r for x, free of the drift that steps gather, and returns rᵀr.
func (s *system) recompute(x []float64) float64 {
	if s.variant == cgnr {
		copy(s.e, s.b)
	} else {
		copy(s.r, s.b)
	}
	if s.variant == pcg {
		s.a.Apply(s.q, x) // never the packed matrix, which takes symmetry on trust
	} else {
		s.curvature(x)
	}
	return s.step(1)
}

// curvature returns pᵀKp, and readies a step along p.
func (s *system) curvature(p []float64) float64 {
	switch {
	case s.variant == cgne:
		s.g.MulTransVec(s.w, p)
	case s.variant == cgnr:
		s.g.MulVec(s.w, p)
	case s.isPacked:
		return s.vectors.multiplyDot(s.q, &s.symmetric, p)
	default:
		s.a.Apply(s.q, p)
		return s.vectors.dot(p, s.q)
	}
	return s.vectors.dot(s.w, s.w)
}

// step updates r for x += alpha·p, and returns rᵀr.
func (s *system) step(alpha float64) float64 {
	switch s.variant {
	case cgne:
		s.g.MulVec(s.q, s.w)
	case cgnr:
		s.vectors.axpyDot(s.e, -alpha, s.w)
		return s.project()
	}
	return s.vectors.axpyDot(s.r, -alpha, s.q)
}

// project sets r = Gᵀ·e + c, and returns rᵀr.
func (s *system) project() float64 {
	s.g.MulTransVec(s.r, s.e)
	if s.c == nil {
		return s.vectors.dot(s.r, s.r)
	}
	return s.vectors.axpyDot(s.r, 1, s.c)
}
