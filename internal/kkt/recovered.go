package kkt

import (
	"context"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/internal/run"
)

// recoveryTol is the relative accuracy asked of b̃: all that CG can give.
const recoveryTol = 1e-14

// recovery holds the vectors of the paper's form of CGNR.
type recovery struct {
	known              bool
	preimage           []float64 // b̃, with A·b̃ = b
	shift, h, zeroRows []float64
}

func (s *Solver) recovers() bool { return s.config.RecoverRHS && s.config.Variant == CGNR }

// findPreimage sets b̃ = Aᵀ·(A·Aᵀ)⁻¹·b, if that is wanted and not yet known. It needs D = I.
func (s *Solver) findPreimage(ctx context.Context) error {
	r, sys := &s.recovery, &s.system
	if r.known || !s.recovers() {
		return nil
	}
	r.preimage, r.shift, r.h = run.Resize(r.preimage, sys.n), run.Resize(r.shift, sys.n), run.Resize(r.h, sys.n)
	r.zeroRows, r.known = run.Zeroed(r.zeroRows, sys.m), true
	precond, _ := s.backEnd.(cg.Preconditioner) // splitting is none for A·D·Aᵀ itself
	clear(sys.u)
	res, err := sys.solver.PCG(ctx, sys.u, &sys.normal, s.b, cg.Options{Precond: precond, Tol: recoveryTol})
	sys.iterations += res.Iterations
	sys.normal.MulTransVec(r.preimage, sys.u)
	return err
}

// solveRecovered writes rp as A·(b̃ − x), which makes the system a pure least
// squares problem (section 4.5 of the paper). Any error in b̃ stays in every direction.
func (s *Solver) solveRecovered(ctx context.Context, dir *Direction, h []float64, want accuracy) (ok bool, err error) {
	r := &s.recovery
	for j, x := range s.state.X {
		r.shift[j] = r.preimage[j] - x
		r.h[j] = h[j] + r.shift[j]/s.system.d[j]
	}
	ok, err = s.backEnd.solve(ctx, dir, r.h, r.zeroRows, want)
	asm.Axpy(dir.DX, 1, r.shift)
	s.system.findT(dir, h)
	return ok, err
}
