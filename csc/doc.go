// Package csc provides a sparse matrix in compressed sparse column form, and
// the operator A·D·Aᵀ of the normal equations.
//
// A [Matrix] is validated when it is built, or read from a Matrix Market file.
// A [Normal] packs it for the vector
// kernels and multiplies by A, Aᵀ and A·D·Aᵀ in time proportional to the
// nonzeros of A, without forming the product. A [Formed] holds A·D·Aᵀ itself,
// for factorisation, and refills its pattern for each new D. Neither allocates
// once it has seen a matrix of the size.
//
// Products panic on vectors of the wrong length.
package csc
