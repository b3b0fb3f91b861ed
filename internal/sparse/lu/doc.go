// Package lu factors a basis B of the columns of [A I], solves with it, and
// updates it when one column replaces another.
//
// The columns of I are the artificials. They stand in for columns that turn
// out dependent, so a basis is never singular. Each basic column has a
// position; B⁻¹ maps vectors indexed by row to vectors indexed by position.
//
// Factoring takes out singletons, eliminates the nucleus by Markowitz's rule
// with threshold pivoting, and finishes with a blocked dense LU once the rest has
// filled in. Dense columns wait until the sparse ones are gone. Updates border the
// factors (block LU) with half-solved vectors. A solve with a sparse right-hand side
// costs about as much as the entries it touches; dense ones run on the vector
// kernels after [Basis.Pack].
//
// Work is counted in units of about a nanosecond. A team shares the dense block and
// the packed solves, with the same results. A reused [Basis] allocates nothing.
package lu
