// Package chol computes sparse Cholesky factors of symmetric positive definite
// and semidefinite matrices, to solve with or to precondition conjugate
// gradients.
//
// [Solver] solves A·x = b and [LeastSquares] minimises ‖b − G·x‖₂. They choose among
// the diagonal and the two factors by counted work, and are all that most programs need.
//
// [Complete] is the whole factor. [Controlled] is an incomplete one whose fill
// a single number sets, or which [Controlled.Compute] chooses. Both take a matrix
// with both triangles stored; a missing diagonal entry is 0. Analyze takes a
// pattern once, and Factor then any number of matrices with that pattern.
// Both scale the matrix to a unit diagonal, so the scale of a row never makes its
// pivot look small.
//
// # Borders
//
// A dense column u of A would fill A·D·Aᵀ. With Border = k, the matrix is
//
//	[ S   U ]
//	[ Uᵀ −E ]
//
// where U holds k such columns and E is positive and diagonal, and Precondition
// applies the inverse of S + U·E⁻¹·Uᵀ to vectors of the size of S. S alone may
// be singular. [csc.Formed] builds such matrices. A border comes last, and so
// suits a few columns; [Signed] orders any number of them for sparsity.
//
// # Cost
//
// Analyze takes memory in proportion to the matrix. Complete.Factor takes
// little more than the factor, whose size and operation count Cost predicts.
// A solve reads the factor twice. All storage is kept, so that further calls
// on matrices of a similar size allocate nothing. Analyze and Factor stop with
// the context's error when it ends. A value serves one goroutine at a time, and
// uses more threads if it is given [csc.Workers]. After a Factor that failed,
// Precondition gives NaN, which CG reports as NotFinite.
package chol
