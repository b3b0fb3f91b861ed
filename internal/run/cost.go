package run

// The table of costs. Work is counted, never timed, in units of about a
// nanosecond on a current core. The weights only steer choices; being constants,
// they make every run repeat.
const (
	// Vectors, for each element.
	MoveCost     = 0.5 // a copy, or a sum of two
	CGRowCost    = 1.5 // all the passes of a CG iteration
	ColumnCost   = 12  // all the passes of the outer loop for one direction
	SortCost     = 25
	EstimateCost = 20 // estimating the norm of a column from a sketch

	// Matrices, for each entry.
	DenseEntryCost  = 0.12 // in a product with a vector
	PackedEntryCost = 0.3  // in a product or a sweep on the vector kernels
	FormingCost     = 0.6  // a multiplication in forming A·D·Aᵀ
	ScalarEntryCost = 1    // a multiply-add through an index
	ExactEntryCost  = 3    // the same in double-double
	PackCost        = 12   // laying it out for the vector kernels, one way

	// The Cholesky factor.
	CholeskyEntryCost = 3   // laying out and touching an entry
	CholeskyRowCost   = 30  // likewise
	SolveEntryCost    = 0.7 // an entry, in both triangular solves
	SolveRowCost      = 8   // likewise
	SingleSpeedup     = 1.7 // of a large factor in float32

	// The LU factors of a basis.
	LUFlopCost    = 0.03 // in the dense block
	LUEntryCost   = 8    // assembling an entry
	LURowCost     = 40   // likewise
	LUPivotCost   = 100  // a step of Markowitz's rule
	LULineCost    = 20   // each line that the step changes
	LUListCost    = 2    // each entry that it visits
	LUUnknownCost = 6    // visiting a line in a sparse solve
	LUSolveCost   = 200  // around a solve, however sparse
	LULinkCost    = 3    // following a link to an entry of an update

	// ShareCost is the least work that repays handing it to another thread.
	ShareCost = 4000
)

// CholeskyFlopCost returns the cost of an operation of the Cholesky factor on the
// named kernels. The factor gains more from wide vectors than the sparse loops that
// it is weighed against, which wait for memory.
func CholeskyFlopCost(kernels string) float64 {
	const widest = 0.013
	switch kernels {
	case "avx512":
		return widest
	case "avx2":
		return 2 * widest
	}
	return 4 * widest
}
