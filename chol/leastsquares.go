package chol

import (
	"context"
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/border"
)

const (
	// The work of forming Gᵀ·G, for an entry of G and for a pair of entries in a row.
	transposeCost, pairCost = 10, 4
	// The memory of Gᵀ with its index, for an entry and for a row of G, and of an entry of Gᵀ·G.
	transposeEntryBytes, transposeRowBytes, formedBytes = 32, 24, 18
)

// A LeastSquares finds an x that minimises ‖b − G·x‖₂, as a [Solver] would solve
// Gᵀ·G·x = Gᵀ·b. It starts with the columns of G scaled to length 1. A factor of Gᵀ·G,
// with the dense rows of G as its border, only ever preconditions CGNR on G itself.
//
// G may have any shape and rank. Where x is not unique, it need not be the shortest.
// The zero LeastSquares is ready for Reset, and must not be copied after that.
type LeastSquares struct {
	// MemoryLimit and Workers are those of a Solver.
	MemoryLimit int64
	Workers     *csc.Workers

	g      *csc.Matrix
	ladder ladder
}

// Reset makes g the matrix, which must not change until the next Reset.
func (s *LeastSquares) Reset(ctx context.Context, g *csc.Matrix) error {
	l := &s.ladder
	l.problem = nil
	if g == nil {
		return errNil
	}
	rows, cols := g.Dims()
	entries := float64(g.Nonzeros())
	if err := l.reset(s.MemoryLimit, s.Workers, size{float64(cols), entries}, 2*entries, float64(rows)); err != nil {
		return err
	}
	if err := l.diagonal.ResetColumns(g); err != nil {
		return err
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	s.g, l.problem = g, (*normalEquations)(s)
	return nil
}

// Solve improves x, which may be all zeros, until Gᵀ·(b − G·x) meets the tolerances of
// opt. It is [cg.Solver.CGNR], and otherwise like [Solver.Solve].
func (s *LeastSquares) Solve(ctx context.Context, x, b []float64, opt cg.Options) (cg.Result, error) {
	return s.ladder.solve(ctx, x, b, opt)
}

// Used returns the preconditioner that the LeastSquares has come to.
func (s *LeastSquares) Used() Choice { return s.ladder.choice() }

// normalEquations is a LeastSquares as the problem of its ladder.
type normalEquations LeastSquares

func (e *normalEquations) iterate(ctx context.Context, solver *cg.Solver, x, b []float64, opt cg.Options) (cg.Result, error) {
	return solver.CGNR(ctx, x, e.g, b, nil, opt)
}

// formCost bounds the product by the pairs of entries in each row of G. A row counts
// for no more than it would as a border.
func (e *normalEquations) formCost() (outline, float64) {
	rows, cols := e.g.Dims()
	_, idx, _ := e.g.Raw()
	lengths, n, pairs := make([]int32, rows), float64(cols), 0.0
	for _, i := range idx {
		lengths[i]++
	}
	for _, length := range lengths {
		pairs += min(float64(length)*float64(length-1)/2, n)
	}
	return outline{size: size{n, min(n+2*pairs, n*n)}, nodes: 1}, transposeCost*float64(len(idx)) + pairCost*pairs
}

func (e *normalEquations) form(ctx context.Context) (*csc.Matrix, int) {
	l := &e.ladder
	rows, _ := e.g.Dims()
	scratch := transposeEntryBytes*float64(e.g.Nonzeros()) + transposeRowBytes*float64(rows) + bytesPerRow*l.matrix.rows
	if !l.fits(scratch) {
		return nil, 0
	}
	var t csc.Matrix
	t.Transpose(e.g)
	// Any multiple of Gᵀ·G will do, and this one cannot overflow.
	_, _, val := t.Raw()
	_, exponent := math.Frexp(asm.MaxAbs(val))
	for k, v := range val {
		val[k] = math.Ldexp(v, -exponent)
	}
	formed := csc.Formed{Border: new(border.Finder).Dense(nil, &t), Workers: l.workers}
	if !l.fits(scratch + formedBytes*border.SquaredLengths(&t)) {
		formed.MaxNonzeros = int(min(max((l.limit-l.held-scratch)/formedBytes, 1), math.MaxInt32))
	}
	if formed.Reset(ctx, &t) != nil || formed.Fill(ctx, run.Filled(nil, rows, 1.0)) != nil {
		return nil, 0
	}
	product := *formed.Matrix()
	l.held += formedBytes * float64(product.Nonzeros())
	return &product, len(formed.Border)
}
