package chol

import (
	"context"
	"errors"
	"fmt"
	"hash/maphash"
	"math"
	"slices"
	"unsafe"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/order"
)

var errNil = errors.New("chol: the matrix is nil")

// asymmetry is how far, relative to their diagonals, rounding may have set
// two mirrored entries apart.
const asymmetry = 1e-8

// An input is what both factors keep of the matrix: a hash of its pattern, its
// ordering and its scaling.
type input struct {
	n, inner           int  // rows with and without the border
	mixed              bool // the border is ordered among the other rows, and is part of a solve
	analyzed, factored bool

	entries            int
	seed               maphash.Seed
	hash               [2]uint64
	innerPattern       order.Graph
	diagonalAt, cursor []int32 // diagonalAt is −1 for a missing entry
	orderer            order.Orderer
	tree               order.Tree
	perm, inverse      []int32   // row perm[k] is eliminated k-th
	signs              []float64 // of the pivots in that order; empty if all are positive

	scale    []float64 // by row of the matrix; 0 for a zero row
	diagonal []float64 // after scaling
	x        []float64 // the scaled and permuted vector of a solve
	outer    []float64 // the caller's vector, while the team has it
	team     *run.Team
	call     run.Call[input]
}

func patternOf(a *csc.Matrix) order.Graph {
	ptr, idx, _ := a.Raw()
	return order.Graph{Ptr: ptr, Adj: idx}
}

// hashOf tells patterns apart as well as a copy would, and takes no memory.
func (in *input) hashOf(a *csc.Matrix) (hash [2]uint64) {
	ptr, idx, _ := a.Raw()
	for k, s := range [...][]int32{ptr, idx} {
		hash[k] = maphash.Bytes(in.seed, unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), 4*len(s)))
	}
	return hash
}

// accept checks that a is symmetric and records its pattern.
func (in *input) accept(ctx context.Context, a *csc.Matrix, border int) error {
	in.analyzed, in.factored = false, false
	if a == nil {
		return errNil
	}
	n, cols := a.Dims()
	if n != cols {
		return fmt.Errorf("chol: the matrix is %d×%d, not square", n, cols)
	}
	if border < 0 || border > n {
		return fmt.Errorf("chol: a border of %d in a matrix of %d rows", border, n)
	}
	in.n, in.inner, in.entries = n, n-border, a.Nonzeros()
	in.seed = maphash.MakeSeed()
	in.hash = in.hashOf(a)
	in.perm = run.Iota(in.perm, n)
	return in.checkSymmetry(ctx, a)
}

// checkSymmetry pairs each entry below the diagonal with the next one above
// the diagonal in the column of its row. It also finds the diagonal.
func (in *input) checkSymmetry(ctx context.Context, a *csc.Matrix) error {
	ptr, idx, val := a.Raw()
	in.cursor, in.diagonalAt = run.Copy(in.cursor, ptr), run.Filled(in.diagonalAt, in.n, -1)
	cursor, m := in.cursor, run.NewMeter(ctx)
	for j := int32(0); int(j) < in.n && !m.Spend(int(ptr[j+1]-ptr[j])); j++ {
		k := cursor[j]
		if k < ptr[j+1] && idx[k] == j {
			in.diagonalAt[j] = k
			k++
		}
		for end := ptr[j+1]; k < end; k++ {
			i := idx[k]
			twin := cursor[i]
			if i < j || twin == ptr[i+1] || idx[twin] > j {
				return errUnpaired(i, j)
			}
			if idx[twin] < j {
				return errUnpaired(idx[twin], i)
			}
			cursor[i]++
			if val[k] != val[twin] && !mirrored(a, i, j, val[k], val[twin]) {
				return fmt.Errorf("chol: the matrix is not symmetric: row %d, column %d is %v and its mirror image %v", i, j, val[k], val[twin])
			}
		}
	}
	return m.Err
}

// mirrored reports whether rounding can explain the values at (i, j) and (j, i).
// One that is not finite is left for Factor to report.
func mirrored(a *csc.Matrix, i, j int32, lower, upper float64) bool {
	root := func(j int32) float64 {
		rows, val := a.Col(int(j))
		if k, found := slices.BinarySearch(rows, j); found {
			return math.Sqrt(math.Abs(val[k]))
		}
		return 0
	}
	gap := math.Abs(lower - upper)
	return !(gap > asymmetry*min(math.Abs(lower), math.Abs(upper)) && gap > asymmetry*root(i)*root(j))
}

func errUnpaired(i, j int32) error {
	return fmt.Errorf("chol: row %d, column %d has no mirror image: both triangles must be stored", i, j)
}

func (in *input) diagonalOf(val []float64, j int) float64 {
	if at := in.diagonalAt[j]; at >= 0 {
		return val[at]
	}
	return 0
}

// unknowns is the number of rows that are ordered, and that a solve has.
func (in *input) unknowns() int {
	if in.mixed {
		return in.n
	}
	return in.inner
}

// innerGraph returns the pattern of those rows.
func (in *input) innerGraph(a *csc.Matrix) order.Graph {
	if in.unknowns() == in.n {
		return patternOf(a)
	}
	g := &in.innerPattern
	g.Ptr, g.Adj = run.Zeroed(g.Ptr, in.inner+1), run.Empty(g.Adj, in.entries)
	for j := range in.inner {
		rows, _ := a.Col(j)
		g.Adj = append(g.Adj, rows[:search(rows, int32(in.inner))]...)
		g.Ptr[j+1] = int32(len(g.Adj))
	}
	return *g
}

// fixOrder ends the analysis, with perm as it stands.
func (in *input) fixOrder() {
	in.inverse = run.Resize(in.inverse, in.n)
	for k, j := range in.perm {
		in.inverse[j] = int32(k)
	}
	in.signs = in.signs[:0]
	if in.inner < in.n {
		in.signs = run.Resize(in.signs, in.n)
		for k, j := range in.perm {
			in.signs[k] = in.signOf(j)
		}
	}
	in.analyzed = true
}

// prepare checks that a has the analysed pattern, and scales it.
// It returns the number of zero rows.
func (in *input) prepare(a *csc.Matrix, workers *csc.Workers) (zeros int, err error) {
	in.factored, in.team = false, (*run.Team)(workers)
	if !in.analyzed {
		return 0, errors.New("chol: Factor without a successful Analyze")
	}
	if a == nil {
		return 0, errNil
	}
	if rows, _ := a.Dims(); rows != in.n || in.hashOf(a) != in.hash {
		return 0, errors.New("chol: the matrix does not have the pattern that Analyze was given")
	}
	in.scale, in.x = run.Zeroed(in.scale, in.n), run.Resize(in.x, in.n)
	if in.mixed { // it is scaled as it is loaded
		return 0, nil
	}
	in.diagonal = run.Resize(in.diagonal, in.n)
	return in.scaleBordered(a)
}
