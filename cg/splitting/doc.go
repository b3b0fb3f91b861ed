// Package splitting is the splitting preconditioner of Oliveira and Sorensen
// for the normal equations A·D·Aᵀ of an interior point method.
//
// Split the columns of A into a basis B and the rest, N. With C = D_B^−½·B⁻¹
// and W = C·N·D_N^½,
//
//	C·A·D·Aᵀ·Cᵀ = I + W·Wᵀ = G·Gᵀ,  G = [I W].
//
// If B has the heavy columns, W stays small however widely D spreads, which is
// when incomplete factors fail. CG runs on this system itself, which is more
// stable than applying the inverse of B·D_B·Bᵀ to A·D·Aᵀ. A dependent row gets
// a zero row of C, so that its component of the solution is inert.
//
// The first basis is built from the heaviest columns. Later ones come from
// swaps on large entries of W, the maximum volume rule that Schork and Gondzio
// use; a random sketch of W tells which columns are worth a solve.
//
// An Update costs the swaps, now and then a sparse LU factorisation, and some
// tens of products. An Apply costs two solves with B and a product with N and
// Nᵀ. Apart from the factors, memory is linear in the entries of A. A reused
// [Preconditioner] allocates nothing, and repeats its results bit for bit.
// Products panic on vectors of the wrong length, or without a successful Update.
package splitting
