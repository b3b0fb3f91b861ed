// Package ipm solves linear programs by Mehrotra's predictor-corrector method.
//
//	res, err := ipm.Solve(ctx, p, ipm.Options{})
//
// The model is presolved and scaled, and the normal equations of each iteration
// are solved by preconditioned conjugate gradients, under a complete or
// controlled Cholesky factor or the splitting preconditioner. The statuses
// Optimal, Infeasible and Unbounded are reported only after [ipcg.Checker] has
// confirmed them on the model as given. Results repeat bit for bit, at any
// thread count, with the same kernels.
//
// A [Solver] keeps its workspaces, and allocates nothing when it solves a model
// of the same shape again.
package ipm
