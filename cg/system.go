package cg

import (
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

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
}

// reset takes a new system with n unknowns; other is G's other dimension.
func (s *system) reset(v variant, a Operator, g Matrix, b, c []float64, n, other int) {
	s.variant, s.a, s.g, s.b, s.c = v, a, g, b, c
	s.r, s.q, s.w = run.Resize(s.r, n), run.Resize(s.q, n), run.Resize(s.w, other)
	if v == cgnr {
		s.e = run.Resize(s.e, other)
	}
}

// start sets r for x = 0, and returns rᵀr.
func (s *system) start() float64 {
	if s.variant == cgnr {
		copy(s.e, s.b)
		return s.project()
	}
	copy(s.r, s.b)
	return asm.Dot(s.r, s.r)
}

// recompute sets r for x, free of the drift that steps gather, and returns rᵀr.
func (s *system) recompute(x []float64) float64 {
	if s.variant == cgnr {
		copy(s.e, s.b)
	} else {
		copy(s.r, s.b)
	}
	s.curvature(x)
	return s.step(1)
}

// curvature returns pᵀKp, and readies a step along p.
func (s *system) curvature(p []float64) float64 {
	switch s.variant {
	case cgne:
		s.g.MulTransVec(s.w, p)
	case cgnr:
		s.g.MulVec(s.w, p)
	default:
		s.a.Apply(s.q, p)
		return asm.Dot(p, s.q)
	}
	return asm.Dot(s.w, s.w)
}

// step updates r for x += alpha·p, and returns rᵀr.
func (s *system) step(alpha float64) float64 {
	switch s.variant {
	case cgne:
		s.g.MulVec(s.q, s.w)
	case cgnr:
		asm.Axpy(s.e, -alpha, s.w)
		return s.project()
	}
	return asm.AxpyDot(s.r, -alpha, s.q)
}

// project sets r = Gᵀ·e + c, and returns rᵀr.
func (s *system) project() float64 {
	s.g.MulTransVec(s.r, s.e)
	if s.c == nil {
		return asm.Dot(s.r, s.r)
	}
	return asm.AxpyDot(s.r, 1, s.c)
}
