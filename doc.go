// Package ipcg defines a linear program, and checks claims about its solution.
//
// A [Problem] is filled in directly, made with a [Builder], or read by package
// mps. Package ipm solves it. A [Checker] verifies an optimum, a proof of
// infeasibility or an unbounded ray from any solver, in one pass over the
// matrix; when reused it allocates nothing.
package ipcg
