package chol

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// ErrInconsistent is in the error of a solve whose matrix is singular, to working
// precision, and whose right-hand side is outside its range.
var ErrInconsistent = errors.New("the system has no solution")

// These hold for the matrix scaled to a unit diagonal.
const (
	// tolerableMiss is the share of ‖b‖ that a consistent system may leave unsolved.
	tolerableMiss = 1e-8
	// solveRounding is the residual that rounding leaves in a row, as a share of ‖x‖.
	solveRounding = 1e-15
	// noiseEigenvalue is what rounding can make of an eigenvalue of 0.
	noiseEigenvalue = 0x1p-52
)

// sides is the storage of the right-hand sides that are solved together.
type sides struct {
	store   []float64
	vectors [mostVectors][]float64 // scaled and permuted
	facts   [mostVectors]sideFacts
	dropped []int32 // positions in the order
}

// sideFacts is what a solve learns of one right-hand side b, which it first
// divides by a power of two so that no sum of squares leaves the range of float64.
type sideFacts struct {
	unit    float64 // that power
	size    float64 // ‖b‖
	energy  float64 // bᵀ·x
	miss    float64 // the largest residual in a dropped row
	missRow int32
}

// Solve sets x to the solution of A·x = b, where A is the matrix of the last Factor;
// x may be b. If A is singular, x is one of the solutions, or else the error holds
// [ErrInconsistent] and x is unchanged. It is also an error if b or x is not finite.
//
// With a Shift, in float32 or with a border the solution is that of a definite
// matrix near A: use the factor in CG instead.
func (f *Complete) Solve(x, b []float64) error {
	return f.SolveMany([][]float64{x}, [][]float64{b})
}

// SolveMany is Solve for each x[k] and b[k], with the same results. It takes 16
// at a time through the factor, and stops at the first that fails.
func (f *Complete) SolveMany(x, b [][]float64) error {
	if err := f.checkDefinite(); err != nil {
		return err
	}
	if len(x) != len(b) {
		return fmt.Errorf("chol: %d solutions for %d right-hand sides", len(x), len(b))
	}
	fail := func(k int, err error) error {
		if len(b) > 1 {
			return fmt.Errorf("chol: right-hand side %d: %w", k, err)
		}
		return fmt.Errorf("chol: %w", err)
	}
	for k := range b {
		if err := f.checkSide(x[k], b[k]); err != nil {
			return fail(k, err)
		}
	}
	for first := 0; first < len(b); first += mostVectors {
		for v := range f.substitute(b[first:min(first+mostVectors, len(b))]) {
			if err := f.deliver(x[first+v], v); err != nil {
				return fail(first+v, err)
			}
		}
	}
	return nil
}

// checkSide finds the faults that need no solve.
func (f *Complete) checkSide(x, b []float64) error {
	if n := f.in.unknowns(); len(x) != n || len(b) != n {
		return fmt.Errorf("x has length %d and b has %d, but the matrix has %d rows", len(x), len(b), n)
	}
	if j := firstNotFinite(b); j >= 0 {
		return fmt.Errorf("b[%d] is %v", j, b[j])
	}
	for j := 0; j < len(b) && f.pivots.Replaced > 0; j++ {
		if f.in.scale[j] == 0 && b[j] != 0 {
			return fmt.Errorf("%w: row %d is zero, and b[%d] is %v", ErrInconsistent, j, j, b[j])
		}
	}
	return nil
}

// firstNotFinite returns the first position of a NaN or an infinity, or −1.
func firstNotFinite(v []float64) int {
	if asm.Dot(v, v) <= math.MaxFloat64 {
		return -1
	}
	return slices.IndexFunc(v, func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) })
}

// substitute returns the scaled and permuted solutions, and notes their facts.
func (f *Complete) substitute(b [][]float64) [][]float64 {
	s, n, length := &f.sides, f.in.n, len(f.in.x)
	s.store = run.Zeroed(s.store, len(b)*length)
	xs := s.vectors[:len(b)]
	for v := range xs {
		scaled := f.in.enter(b[v])[:n]
		_, exponent := math.Frexp(asm.MaxAbs(scaled))
		unit := math.Ldexp(1, min(max(exponent, -1022), 1022))
		xs[v] = s.store[v*length:][:length]
		s.facts[v] = sideFacts{unit: unit, size: math.Sqrt(asm.AxpyDot(xs[v][:n], 1/unit, scaled))}
	}
	if f.inSingle {
		f.single.solveLower(xs)
		f.single.solveUpper(xs)
	} else {
		f.solveLowerNotingMisses(xs)
		f.double.solveUpper(xs)
	}
	return xs
}

// solveLowerNotingMisses lends each dropped unknown a pivot of 1. Its column is zero,
// so it changes no other, and takes the value of the residual in its row.
func (f *Complete) solveLowerNotingMisses(xs [][]float64) {
	s, val, diagonalAt := &f.sides, f.double.val, f.layout.diagonalAt
	s.dropped = run.Empty(s.dropped, f.pivots.Replaced)
	for k := 0; k < f.in.n && len(s.dropped) < f.pivots.Replaced; k++ {
		if val[diagonalAt[k]] == 0 {
			val[diagonalAt[k]], s.dropped = 1, append(s.dropped, int32(k))
		}
	}
	f.double.solveLower(xs)
	for _, k := range s.dropped {
		val[diagonalAt[k]] = 0
		for v, x := range xs {
			if facts := &s.facts[v]; math.Abs(x[k]) > facts.miss {
				facts.miss, facts.missRow = math.Abs(x[k]), f.in.perm[k]
			}
			x[k] = 0
		}
	}
	for v, x := range xs {
		s.facts[v].energy = asm.Dot(x[:f.in.n], x[:f.in.n])
	}
}

// deliver sets x from vector v, unless its system is inconsistent.
func (f *Complete) deliver(x []float64, v int) error {
	in, facts := &f.in, &f.sides.facts[v]
	solution := f.sides.vectors[v][:in.n]
	if in.inner == in.n && !f.inSingle {
		if err := facts.checkConsistent(solution); err != nil {
			return err
		}
	}
	clear(in.x)
	asm.Axpy(in.x[:in.n], facts.unit, solution)
	in.leave(x)
	if j := firstNotFinite(x); j >= 0 {
		return fmt.Errorf("x[%d] is too large for float64", j)
	}
	return nil
}

// checkConsistent looks for a part of b in the null space. A pivot that was dropped
// leaves it in the residual. One that rounding has kept from being dropped magnifies
// it until x is a null vector, which its Rayleigh quotient bᵀ·x / xᵀ·x shows.
func (s *sideFacts) checkConsistent(x []float64) error {
	squares := asm.Dot(x, x)
	tolerance, rounding := tolerableMiss*s.size, solveRounding*math.Sqrt(squares)
	switch {
	case s.miss > tolerance+rounding*math.Sqrt(float64(len(x))):
		return fmt.Errorf("%w: row %d depends on other rows, and b[%d] does not agree with theirs", ErrInconsistent, s.missRow, s.missRow)
	case rounding > tolerance && s.energy < noiseEigenvalue*squares:
		return fmt.Errorf("%w: the matrix is singular to working precision, and b has a part in its null space", ErrInconsistent)
	}
	return nil
}
