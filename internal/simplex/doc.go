// Package simplex takes a linear program to an exact optimal vertex, or to a proof
// that there is none.
//
// A [Solver] starts from a crash, from a given basis, or from a point by crossover.
// [Solver.Optimise] pivots in float64: by the dual method, with steepest-edge pricing,
// bound flipping and a phase 1, after Koberstein's thesis; or by the primal method,
// where the basis is feasible. [Solver.Finish] then makes the answer exact. A [Ranging]
// tells how far a basis holds. A [Tableau] solves the smallest models, without the
// set-up of a Solver.
//
// Each part owns its data:
//
//	model                the Problem, scaled by powers of two; nothing changes it
//	basis                the state of each variable, and the factors
//	dictionary           working bounds and costs, values, reduced costs, the pivot row
//	pricing              the merits of the candidates
//	dual-, primalRatioTest   the breakpoints of a step
//	dual-, primalMethod  the weights, and the steps of a pivot
//	loop, optimiser      when to refactor, perturb, and change the method
//	crash, crossover     a first basis
//	finisher             the vertex in 32 digits, exact pivots, and certificates
//
// Each row i has a logical variable, numbered n + i, with A·x + s = 0.
//
// A pivot costs about as much as the entries that it touches, and Finish a few
// passes over the matrix. Work is counted, results repeat bit for bit, and a
// reused Solver allocates nothing.
package simplex
