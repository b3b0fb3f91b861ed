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
	variant       variant
	given, packed matrices // the same until isPacked
	isPacked      bool
	b, c          []float64
	units         units

	r, q []float64 // q = K·p
	w    []float64 // Gᵀ·p for CGNE, G·p for CGNR
	e    []float64 // b − G·x, for CGNR

	vectors     vectors
	symmetric   symmetric
	rectangular rectangular
}

// matrices holds A for PCG, and G for the other variants.
type matrices struct {
	a Operator
	g Matrix
}

// reset takes a new system with n unknowns; other is G's other dimension.
func (s *system) reset(v variant, a Operator, g Matrix, b, c []float64, n, other int) {
	s.variant, s.given, s.b, s.c = v, matrices{a, g}, b, c
	s.packed, s.isPacked = s.given, false
	s.units.exponents = exponents{}
	s.r, s.q, s.w = run.Resize(s.r, n), run.Resize(s.q, n), run.Resize(s.w, other)
	if v == cgnr {
		s.e = run.Resize(s.e, other)
	}
}

// pack lays out a plain matrix unless it may keep its layout.
func (s *system) pack(keep bool) {
	s.isPacked = true
	s.packed = matrices{s.symmetric.pack(s.given.a, &s.vectors, keep), s.rectangular.pack(s.given.g, s.vectors.team, keep)}
}

// start sets r for x = 0, and returns rᵀr.
func (s *system) start() float64 {
	if s.variant == cgnr {
		copy(s.e, s.b)
		return s.project(s.given)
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
	s.curvature(s.given, x)
	return s.step(s.given, 1)
}

// curvature returns pᵀKp, and readies a step along p.
func (s *system) curvature(m matrices, p []float64) float64 {
	switch _, packed := m.a.(*symmetric); {
	case s.variant == cgne:
		s.multiply(m.g.MulTransVec, s.w, p)
	case s.variant == cgnr:
		s.multiply(m.g.MulVec, s.w, p)
	case packed && s.units.matrix == 0:
		return s.vectors.multiplyDot(s.q, &s.symmetric, p)
	default:
		s.multiply(m.a.Apply, s.q, p)
		return s.vectors.dot(p, s.q)
	}
	return s.vectors.dot(s.w, s.w)
}

// step updates r for x += alpha·p, and returns rᵀr.
func (s *system) step(m matrices, alpha float64) float64 {
	switch s.variant {
	case cgne:
		s.multiply(m.g.MulVec, s.q, s.w)
	case cgnr:
		s.vectors.axpyDot(s.e, -alpha, s.w)
		return s.project(m)
	}
	return s.vectors.axpyDot(s.r, -alpha, s.q)
}

// project sets r = Gᵀ·e + c, and returns rᵀr.
func (s *system) project(m matrices) float64 {
	s.multiply(m.g.MulTransVec, s.r, s.e)
	if s.c == nil {
		return s.vectors.dot(s.r, s.r)
	}
	return s.vectors.axpyDot(s.r, 1, s.c)
}

// multiply makes a product with the matrix, in the units of the solve.
func (s *system) multiply(product func(y, x []float64), y, x []float64) {
	s.units.apply(product, s.units.matrix, y, x)
}
