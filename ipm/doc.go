// Package ipm solves linear programs, by Mehrotra's predictor-corrector method or by
// the simplex method.
//
//	res, err := ipm.Solve(ctx, p, ipm.Options{})
//
// The model is presolved and scaled. By default the dual simplex method gets a counted
// amount of work, and the interior point method solves what that does not. The normal
// equations of each of its iterations are solved by preconditioned conjugate gradients,
// under a complete or controlled Cholesky factor or the splitting preconditioner, and
// crossover then goes to a vertex. [Options].Algorithm names one method alone.
//
// The statuses Optimal, Infeasible and Unbounded are reported only after [ipcg.Checker]
// has confirmed them on the model as given. Results repeat bit for bit, at any thread
// count, with the same kernels.
//
// A [Solver] keeps its workspaces, and allocates nothing when it solves a model
// of the same shape again.
package ipm
