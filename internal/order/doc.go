// Package order finds fill-reducing orderings for a sparse Cholesky factor,
// and predicts the size and cost of that factor.
package order
