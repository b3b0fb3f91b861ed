// Package cg solves linear systems by preconditioned conjugate gradients.
//
//   - [Solver.PCG] solves A·x = b for a symmetric positive definite A.
//   - [Solver.CGNR] finds the x that minimises ‖b − G·x‖₂.
//   - [Solver.CGNE] solves G·Gᵀ·u = b, so that Gᵀ·u is the shortest x with G·x = b.
//
// They are Algorithms 3.1 to 3.3 of Coelho, Oliveira and Velazco. An iteration
// costs one product with A, or one each with G and Gᵀ, one application of the
// preconditioner, and two or three passes over vectors. A plain *csc.Matrix is laid
// out for the vector kernels at the start of each solve, unless [Options] keep its
// layout. A Solver keeps its storage, and allocates nothing from its second solve of a size.
//
// [Diagonal] is a preconditioner for each of the three, and package chol has stronger
// ones. Results do not depend on the scale of the matrix, of the right-hand side or of
// the preconditioner.
package cg
