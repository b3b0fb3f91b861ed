package cg

import (
	"errors"
	"fmt"
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

var (
	invalid = Result{Status: Invalid, Residual: math.NaN()}
	errNil  = errors.New("cg: the matrix is nil")
)

// noOperator also sees a nil pointer to a matrix of package csc.
func noOperator(a Operator) bool {
	return a == nil || a == (*csc.Matrix)(nil) || a == (*csc.Normal)(nil)
}

// noMatrix is the same for a Matrix.
func noMatrix(g Matrix) bool {
	return g == nil || g == (*csc.Matrix)(nil) || g == (*csc.Normal)(nil) || g == (*csc.Root)(nil)
}

// checkOrder returns an error if a is a matrix of package csc, and not of order n.
func checkOrder(a Operator, n int) error {
	rows, cols := n, n
	switch a := a.(type) {
	case *csc.Matrix:
		rows, cols = a.Dims()
	case *csc.Normal:
		rows, _ = a.Dims()
		cols = rows
	}
	if rows != n || cols != n {
		return fmt.Errorf("cg: x and b have length %d, but A is %d×%d", n, rows, cols)
	}
	return nil
}

// recoverMisfit makes an error of the panic of a product or a preconditioner of
// this module over its size, which neither interface lets CG ask for beforehand.
func recoverMisfit(res *Result, err *error) {
	switch cause := recover().(type) {
	case nil:
	case run.Misfit:
		*res, *err = invalid, fmt.Errorf("cg: %w", cause)
	default:
		panic(cause)
	}
}
