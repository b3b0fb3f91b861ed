package csc

import (
	"context"
	"math"
	"slices"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/run"
)

// A Normal is a matrix A packed for fast products, and a diagonal D ≥ 0.
// It is the operator A·D·Aᵀ. It is not safe for concurrent use, and a copy of it
// is good only until the original is Reset.
//
// Columns are packed in the order of [asm.SortByLength]. If A has them in that
// order already, products with A or Aᵀ alone save a permutation.
type Normal struct {
	// Workers, if not nil, share the products. Reset reads it.
	Workers *Workers

	rows         int
	byCol, byRow asm.Sliced
	order        []int32 // the column at each packed position
	inOrder      bool
	d, root, w   []float64 // in packed order; root is √d, or empty until needed

	threads run.Multiplier

	transposer asm.Transposer // scratch of Reset
}

// Reset packs a copy of a, and sets D to the identity. After an error n is empty.
func (n *Normal) Reset(ctx context.Context, a *Matrix) error {
	if a == nil {
		return errNil
	}
	ptr, idx, val := a.Raw()
	n.rows, n.threads.Team = a.rows, (*run.Team)(n.Workers)
	n.d, n.w, n.root = run.Filled(n.d, a.cols, 1), run.Resize(n.w, a.cols), n.root[:0]
	n.order = run.Iota(n.order, a.cols)
	columns := asm.Lines{Width: a.rows, Ptr: ptr, Idx: idx, Val: val}
	n.byCol.PackCompact(columns, n.order)
	n.inOrder = slices.IsSorted(n.order)
	if err := ctx.Err(); err != nil {
		*n = Normal{Workers: n.Workers}
		return err
	}
	n.transposer.Pack(&n.byRow, columns, n.order)
	return nil
}

// SetDiagonal sets D to a copy of d.
func (n *Normal) SetDiagonal(d []float64) {
	copy(n.d, n.packed(d))
	n.root = n.root[:0]
}

// Dims returns the numbers of rows and columns of A.
func (n *Normal) Dims() (rows, cols int) { return n.rows, len(n.order) }

// Apply sets y = A·D·Aᵀ·p.
func (n *Normal) Apply(y, p []float64) {
	n.mustFitRows(y)
	n.mustFitRows(p)
	n.threads.Multiply(&n.byCol, n.w, n.d, p)
	n.threads.Multiply(&n.byRow, y, nil, n.w)
}

// MulVec sets y = A·x.
func (n *Normal) MulVec(y, x []float64) {
	n.mustFitRows(y)
	n.threads.Multiply(&n.byRow, y, nil, n.packed(x))
}

// MulTransVec sets x = Aᵀ·y.
func (n *Normal) MulTransVec(x, y []float64) { n.scaledTrans(x, nil, y) }

// Root returns the matrix G = A·√D, for which G·Gᵀ = A·D·Aᵀ. It follows later
// changes to n.
func (n *Normal) Root() *Root { return (*Root)(n) }

// A Root is the matrix A·√D of a [Normal].
type Root Normal

// Dims returns the numbers of rows and columns.
func (g *Root) Dims() (rows, cols int) { return (*Normal)(g).Dims() }

// MulVec sets y = A·√D·x.
func (g *Root) MulVec(y, x []float64) {
	n := (*Normal)(g)
	n.mustFitRows(y)
	n.threads.Map(asm.Mul, n.w, n.sqrtD(), n.packed(x))
	n.threads.Multiply(&n.byRow, y, nil, n.w)
}

// MulTransVec sets x = √D·Aᵀ·y.
func (g *Root) MulTransVec(x, y []float64) {
	n := (*Normal)(g)
	n.scaledTrans(x, n.sqrtD(), y)
}

func (n *Normal) mustFitRows(y []float64) { run.MustFit("csc: A", y, n.rows) }

func (n *Normal) sqrtD() []float64 {
	if len(n.root) < len(n.d) {
		n.root = run.Resize(n.root, len(n.d))
		for k, d := range n.d {
			n.root[k] = math.Sqrt(d)
		}
	}
	return n.root
}

// packed returns x in packed order, in w if that differs from its own.
func (n *Normal) packed(x []float64) []float64 {
	run.MustFit("csc: A", x, len(n.order))
	if n.inOrder {
		return x
	}
	for k, j := range n.order {
		n.w[k] = x[j]
	}
	return n.w
}

func (n *Normal) scaledTrans(x, scale, y []float64) {
	run.MustFit("csc: A", x, len(n.order))
	n.mustFitRows(y)
	if n.inOrder {
		n.threads.Multiply(&n.byCol, x, scale, y)
		return
	}
	n.threads.Multiply(&n.byCol, n.w, scale, y)
	for k, j := range n.order {
		x[j] = n.w[k]
	}
}
