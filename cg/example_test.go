package cg_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
)

// A symmetric positive definite system. A csc.Matrix is an Operator.
func ExampleSolver_PCG() {
	a, err := csc.FromTriplets(2, 2, []int{0, 0, 1, 1}, []int{0, 1, 0, 1}, []float64{4, 1, 1, 3})
	if err != nil {
		log.Fatal(err)
	}
	var s cg.Solver
	x := make([]float64, 2)
	res, err := s.PCG(context.Background(), x, a, []float64{6, 7}, cg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.3f\n", res.Status, x)
	// Output: converged: [1.000 2.000]
}

// Least squares: the line a + b·t nearest to (0, 1), (1, 2) and (2, 4).
func ExampleSolver_CGNR() {
	g, err := csc.FromTriplets(3, 2, []int{0, 1, 2, 1, 2}, []int{0, 0, 0, 1, 1}, []float64{1, 1, 1, 1, 2})
	if err != nil {
		log.Fatal(err)
	}
	var s cg.Solver
	line := make([]float64, 2)
	res, err := s.CGNR(context.Background(), line, g, []float64{1, 2, 4}, nil, cg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.3f\n", res.Status, line)
	// Output: converged: [0.833 1.500]
}

// The shortest x with x₀ + 2·x₁ + 2·x₂ = 9.
func ExampleSolver_CGNE() {
	g, err := csc.FromTriplets(1, 3, []int{0, 0, 0}, []int{0, 1, 2}, []float64{1, 2, 2})
	if err != nil {
		log.Fatal(err)
	}
	var s cg.Solver
	u, x := make([]float64, 1), make([]float64, 3)
	res, err := s.CGNE(context.Background(), u, g, []float64{9}, cg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	g.MulTransVec(x, u)
	fmt.Printf("%v: %.3f\n", res.Status, x)
	// Output: converged: [1.000 2.000 2.000]
}

// Precondition by the diagonal, and watch the residual fall.
func ExampleMonitorFunc() {
	a, err := csc.FromRows([][]float64{{400, 10, 0}, {10, 3, 1}, {0, 1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	var diagonal cg.Diagonal
	if err := diagonal.Reset(a); err != nil {
		log.Fatal(err)
	}
	watch := cg.MonitorFunc(func(res cg.Result) bool {
		fmt.Printf("%d: %.3f\n", res.Iterations, res.Residual)
		return true
	})
	var s cg.Solver
	res, err := s.PCG(context.Background(), make([]float64, 3), a, []float64{1, 1, 1}, cg.Options{Precond: &diagonal, Monitor: watch})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v, with a condition number of about %.0f\n", res.Status, res.Condition)
	// Output:
	// 1: 2.057
	// 2: 0.069
	// 3: 0.000
	// converged, with a condition number of about 3
}
