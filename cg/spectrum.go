package cg

import "math"

// CG's coefficients define Lanczos's tridiagonal matrix T = Bᵀ·B, whose extreme
// eigenvalues approach those of the preconditioned matrix. B is upper bidiagonal, with
// 1/√αₖ on its diagonal and √(βₖ₊₁/αₖ) beside that. Each iteration adds a column to B and
// to B⁻¹, so their norms can be estimated incrementally, as by Meurant and Tichý.

// A spectrum follows those eigenvalues. Its zero value has seen no iteration.
type spectrum struct {
	norm, inverseNorm growingNorm
	alpha             float64 // the last
	overlap, length   float64 // as in growingNorm.extend, of the last column of B⁻¹
}

// extend takes the β that made a direction and the α of the step along it. It returns
// the ratio of the eigenvalues.
func (s *spectrum) extend(alpha, beta float64) (condition float64) {
	beside, overlap := 0.0, 0.0 // the square of B's new entry above the diagonal
	if s.alpha > 0 {
		beside, overlap = beta/s.alpha, s.norm.cos*math.Sqrt(beta)/s.alpha
	}
	s.norm.extend(overlap, beside+1/alpha)
	s.overlap = math.Sqrt(beside*alpha) * (s.inverseNorm.sin*s.overlap + s.inverseNorm.cos*s.length)
	s.length = (beside*s.length + 1) * alpha
	s.inverseNorm.extend(s.overlap, s.length)
	s.alpha = alpha
	return s.norm.square * s.inverseNorm.square
}

// A growingNorm is ‖M·v‖² for a matrix M that gains columns, and a unit vector v that
// makes it large. With each column v becomes (sin·v, cos).
type growingNorm struct{ square, sin, cos float64 }

// extend takes a column's inner products with M·v and with itself, and finds the larger
// eigenvalue of [square overlap; overlap length].
func (g *growingNorm) extend(overlap, length float64) {
	gap := g.square - length
	spread := math.Sqrt(gap*gap + 4*overlap*overlap)
	share := 0.5 // cos²
	if spread > 0 {
		share = max(0, (1-gap/spread)/2)
	}
	g.square, g.sin, g.cos = g.square+spread*share, math.Sqrt(max(0, 1-share)), math.Sqrt(share)
}
