package cg

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// CG's inner products square the scale of the data, and so can underflow or overflow
// where the data do not. Such a system is solved in other units. They differ by powers
// of two, which change no digit.

const (
	// safeRange bounds the first inner products and their inverses. It leaves room for
	// their quotients, and for their fall in a solve.
	safeRange = 1e100
	// outOfRange ends, before its first step, a solve that needs other units.
	outOfRange = Invalid + 1
)

// exponents are the powers of two that multiply each part of a system.
type exponents struct {
	chosen                    bool
	matrix, precond, residual int
}

// units are those of a solve, with the storage for changing them.
type units struct {
	exponents
	b, c, operand []float64
}

func inRange(v float64) bool { return 1/safeRange <= math.Abs(v) && math.Abs(v) <= safeRange }

// holds reports whether a solve can go on from an inner product.
func (u *units) holds(product float64) bool { return u.chosen || inRange(product) }

// norm returns ‖r‖₂ in the caller's units.
func (u *units) norm(rr float64) float64 { return math.Ldexp(math.Sqrt(rr), -u.residual) }

// apply sets y = 2ᵏ·f(x) for a linear f. Half of the scaling comes first, which
// keeps f's own numbers in range.
func (u *units) apply(f func(y, x []float64), k int, y, x []float64) {
	if k == 0 {
		f(y, x)
		return
	}
	u.operand = shifted(u.operand, x, k/2)
	f(y, u.operand)
	shifted(y, y, k-k/2)
}

// shifted returns 2ᵏ·x, in the storage of dst if it is large enough.
func shifted(dst, x []float64, k int) []float64 {
	dst = run.Resize(dst, len(x))
	for i, v := range x {
		dst[i] = math.Ldexp(v, k)
	}
	return dst
}

// exponent returns that of the largest element of x.
func exponent(x []float64) int {
	_, k := math.Frexp(asm.MaxAbs(x))
	return k
}

// calibrate returns the k for which 2ᵏ·f about keeps the size of a vector. It tries f
// on one of the size 2ᵗʳⁱᵃˡ, and overwrites y and x.
func calibrate(f func(y, x []float64), trial int, y, x []float64) int {
	for i := range x {
		x[i] = math.Ldexp(math.Sin(float64(i+1)), trial)
	}
	f(y, x)
	return trial - exponent(y)
}

// solveScaled solves in units that bring every part of the system near 1.
func (s *Solver) solveScaled(ctx context.Context, x []float64, opt *Options) Result {
	u := &s.units
	u.chosen = true
	k := s.scaleMatrix()
	if opt.Precond != nil {
		u.precond = calibrate(opt.Precond.Precondition, -k/2, s.z, s.p)
	}
	s.scaleRightHandSide()
	opt.AbsTol = math.Ldexp(opt.AbsTol, u.residual)
	solution := u.residual - k
	res := s.restart(ctx, shifted(x, x, solution), opt)
	shifted(x, x, -solution)
	if res.Status != Converged {
		return res
	}
	// The solution itself may be beyond the range of float64.
	goal := opt.Tol * opt.Tol * s.start()
	rr := s.recompute(shifted(s.p, x, solution))
	res.Residual = u.norm(rr)
	if !finite(rr) {
		res.Status = NotFinite
	} else if !s.small(opt, rr, goal) {
		res.Status = Stagnated
	}
	return res
}

// scaleMatrix chooses the units of A or G, and returns the exponent that this gives K.
func (s *system) scaleMatrix() int {
	switch s.variant {
	case pcg:
		s.units.matrix = calibrate(s.given.a.Apply, 0, s.r, s.q)
		return s.units.matrix
	case cgne:
		s.units.matrix = calibrate(s.given.g.MulTransVec, 0, s.w, s.q)
	case cgnr:
		s.units.matrix = calibrate(s.given.g.MulVec, 0, s.w, s.q)
	}
	return 2 * s.units.matrix
}

// scaleRightHandSide chooses the units of the residual, and puts copies of b and c in them.
func (s *system) scaleRightHandSide() {
	u, b, c := &s.units, s.b, s.c
	throughG := 0 // what the product with Gᵀ adds to the exponent of b
	if s.variant == cgnr {
		throughG = u.matrix
	}
	use := func(k int) {
		u.residual, u.b, u.c = k, shifted(u.b, b, k-throughG), shifted(u.c, c, k)
		s.b = u.b
		if c != nil {
			s.c = u.c
		}
	}
	switch ofB, ofC := throughG-exponent(b), -exponent(c); {
	case allZero(c):
		use(ofB)
	case allZero(b):
		use(ofC)
	default:
		use(min(ofB, ofC))
	}
	s.start() // Gᵀ·b + c may be far smaller than its terms
	use(u.residual - exponent(s.r))
}
