// Package simplex takes a point of a linear program to an exact optimal vertex,
// or to a proof that there is none.
//
// [Solver.Cross] makes a basis of the point, by Megiddo's pushes. [Solver.Finish]
// then works in rounds, after the iterative refinement of Gleixner, Steffy and
// Wolter. A round computes the values of the basis in 32 digits, and moves the
// origin to them, so that what is left to mend is in view however large the data
// are. Pivots of the dual or the primal simplex method mend it. Where their
// tolerances get in the way, single pivots are chosen from rows and columns that
// are themselves computed in 32 digits.
//
// An optimal vertex may rest at a huge bound that has no multiplier. [Solver.Retract]
// and another Finish then find the optimum that the model has without that bound.
//
// [Solver.Install] and [Solver.Restart] take the place of Cross where a basis is
// known. A [Tableau] solves the smallest models, without the set-up of a Solver.
//
// Each row i has a logical variable, numbered n + i, with A·x + s = 0. The model
// is scaled by powers of two, and so remains exactly the one that was given.
//
// A pivot costs about as much as the entries that it touches, and a round some
// ten passes over the matrix. Work is counted, results repeat bit for bit, and a
// reused Solver allocates nothing.
package simplex
