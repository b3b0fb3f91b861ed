package chol

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

// Before a factor exists its work is estimated, in the units of the table of costs in
// package run. These weights are for an entry of the matrix or of the factor, or for a row.
const (
	leastFactorCost, leastIterationCost = 20000, 150 // whatever the size

	bandCost                     = 7        // the analysis of a matrix that keeps its order
	orderEntryCost, orderRowCost = 18, 700  // and beyond that of any other, in its compressed graph
	factorEntryCost, loadCost    = 4, 5     // an entry of a complete factor, and of its matrix
	bandRowCost, nodeCost        = 100, 300 // a row of that factor, and beyond that a node of its tree
	// usualFill is the entries of a complete factor for each row, beside the matrix's.
	usualFill = 25
	// separatorFlops is the operations of a dissected mesh's factor, over the cube of its width.
	separatorFlops = 6
	// cachedRows is the order from which a factor costs more for each row, as its logarithm.
	cachedRows = 1 << 13

	choosingCost                 = 90     // an entry of a controlled factor
	sweepEntryCost, sweepRowCost = 1.2, 2 // in both of its triangular solves

	// The memory of an analysis, and of a matrix that is laid out.
	analysisEntryBytes, analysisRowBytes, layoutBytes = 60, 580, 20
	// That of a controlled factor of a mesh, which needs no other analysis.
	sweptEntryBytes, sweptRowBytes = 36, 160
)

// A size is all that most estimates need of a symmetric matrix.
type size struct{ rows, entries float64 }

func sizeOf(a *csc.Matrix) size {
	n, _ := a.Dims()
	return size{float64(n), float64(a.Nonzeros())}
}

// An outline is what the ends of its columns show of a symmetric matrix.
type outline struct {
	size
	width float64 // the mean of its rows within their envelope, or 0 if that is not known
	nodes float64 // the share of its columns that differ from the one before
}

// outlineOf takes a dense column to be ordered last, where it widens each row by 1.
func outlineOf(a *csc.Matrix) outline {
	o := outline{size: sizeOf(a)}
	ptr, idx, _ := a.Raw()
	dense, before := int32(10*math.Sqrt(o.rows)), [3]int32{}
	for j, end := range ptr[1:] {
		first := ptr[j]
		for first < end && ptr[idx[first]+1]-ptr[idx[first]] > dense {
			first++
		}
		o.width += float64(1 + first - ptr[j])
		if first < end {
			ends := [3]int32{idx[first], idx[end-1], end - first}
			o.width += float64(max(0, int32(j)-ends[0]))
			o.nodes += float64(oneIf(ends != before))
			before = ends
		}
	}
	o.width, o.nodes = o.width/max(o.rows, 1), o.nodes/max(o.rows, 1)
	return o
}

// dominantShare returns that of a sample of columns in which the diagonal dominates.
func dominantShare(a *csc.Matrix) float64 {
	const (
		// The rest of the column is less than this share of it. Were that so in all,
		// the condition number under the diagonal would be below 19.
		dominance = 0.9
		samples   = 32
	)
	n, _ := a.Dims()
	dominant, seen := 0, 0
	for j := 0; j < n; j += n/samples | 1 {
		idx, val := a.Col(j)
		excess := 0.0
		for k, i := range idx {
			if int(i) == j {
				excess += dominance * val[k]
			} else {
				excess -= math.Abs(val[k])
			}
		}
		dominant, seen = dominant+oneIf(excess > 0), seen+1
	}
	return float64(dominant) / float64(max(seen, 1))
}

// widthIn returns the mean width of the rows of a in an order.
func widthIn(a *csc.Matrix, perm []int32) (width float64) {
	position := make([]int32, len(perm))
	for k, j := range perm {
		position[j] = int32(k)
		first := int32(k)
		idx, _ := a.Col(int(j))
		for _, i := range idx {
			if position[i] > 0 {
				first = min(first, position[i])
			}
		}
		width += float64(int32(k)-first+1) / float64(len(perm))
	}
	return width
}

func flopCost() float64 { return run.CholeskyFlopCost(asm.Kernels()) }

// mostFlops returns the operations of a full factor of so many entries, which no other exceeds.
func mostFlops(entries float64) float64 { return math.Pow(2*entries, 1.5) / 3 }

// band returns the cost of the factor within the envelope, and its work, analysis included.
func (o outline) band() (c Cost, work float64) {
	c = Cost{Nonzeros: o.rows * o.width, Flops: o.rows * o.width * o.width}
	return c, bandCost*o.entries + o.bandFactorWork(c)
}

// usualCost guesses the cost of a factor in an order that reduces fill. A mesh is so wide; 0 is not known.
func (s size) usualCost(width float64) Cost {
	return Cost{Nonzeros: s.entries + usualFill*s.rows, Flops: min(separatorFlops*width, s.rows) * width * width}
}

// growth is how much more a row costs in a large matrix.
func (s size) growth() float64 { return max(1, math.Log(s.rows)/math.Log(cachedRows)) }

// orderWork is that of an analysis that reduces fill.
func (o outline) orderWork() float64 {
	return bandCost*o.entries + o.growth()*o.nodes*(orderEntryCost*o.nodes*o.entries+orderRowCost*o.rows)
}

// factorWork is that of a complete factorisation after such an analysis.
func (o outline) factorWork(c Cost) float64 {
	return o.bandFactorWork(c) + o.growth()*nodeCost*o.nodes*o.rows
}

func (s size) bandFactorWork(c Cost) float64 {
	return leastFactorCost + flopCost()*c.Flops + factorEntryCost*c.Nonzeros + loadCost*s.entries + bandRowCost*s.rows
}

// solveWork is that of both triangular solves with a complete factor.
func (s size) solveWork(c Cost) float64 {
	return run.SolveEntryCost*c.Nonzeros + run.SolveRowCost*s.rows
}

func (s size) analysisBytes() float64 {
	return analysisEntryBytes*s.entries + analysisRowBytes*roomy(s.rows)
}

// roomy returns the capacity that a slice of so many elements gets.
func roomy(n float64) float64 { return float64(run.Room(int(min(n, maxValues/2)))) }

// controlledEntries is the most entries of a controlled factor.
func (s size) controlledEntries(eta int) float64 { return s.entries/2 + float64(eta)*s.rows }

// controlledWork returns that of computing an ordered controlled factor, and of applying it.
func (s size) controlledWork(eta int) (factor, apply float64) {
	entries := s.controlledEntries(eta)
	return leastFactorCost + entries*(choosingCost+run.ScalarEntryCost*entries/s.rows), sweepEntryCost*entries + sweepRowCost*s.rows
}
