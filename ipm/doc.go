// Package ipm solves linear programs, by Mehrotra's predictor-corrector method or by
// the simplex method.
//
//	res, err := ipm.Solve(ctx, p, ipm.Options{})
//
// The model is presolved and scaled. By default counted work then decides between the
// two methods, unless an option concerns just one, or [Options].Algorithm names it.
// A tiny model goes to a dense tableau, and [Options].Start takes the simplex method
// on from an earlier basis.
//
// Each iteration of the interior point method solves its Newton system with a complete
// factor where that is cheap. Otherwise it runs conjugate gradients on the normal
// equations, under their diagonal, a controlled Cholesky factor or the splitting
// preconditioner; see [Precond], and [Paper] for the rules of Coelho, Oliveira and
// Velazco. Crossover then goes to a vertex, whose values are made exact.
//
// The statuses Optimal, Infeasible and Unbounded are reported only after [ipcg.Checker]
// has confirmed them on the model as given. Results repeat bit for bit, at any thread
// count, with the same kernels.
//
// A [Solver] keeps its workspaces, and allocates nothing when it solves a model
// of the same shape again.
package ipm
