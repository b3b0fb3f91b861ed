package chol_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/chol"
	"github.com/ipcg/ipcg/csc"
)

// Solve Poisson's equation on a grid, and leave the method to the Solver.
func ExampleSolver() {
	const side = 41
	ctx := context.Background()
	var s chol.Solver
	if err := s.Reset(ctx, laplacian(side)); err != nil {
		log.Fatal(err)
	}
	x, b := make([]float64, side*side), make([]float64, side*side)
	centre := len(b) / 2
	b[centre] = 1
	res, err := s.Solve(ctx, x, b, cg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.3f at the centre\n", res.Status, x[centre])
	// Output: converged: 0.754 at the centre
}

// Fit the line a + b·t to (0, 1), (1, 2) and (2, 4).
func ExampleLeastSquares() {
	g, err := csc.FromRows([][]float64{{1, 0}, {1, 1}, {1, 2}})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	var s chol.LeastSquares
	if err := s.Reset(ctx, g); err != nil {
		log.Fatal(err)
	}
	line := make([]float64, 2)
	res, err := s.Solve(ctx, line, []float64{1, 2, 4}, cg.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v under the %v: %.3f\n", res.Status, s.Used(), line)
	// Output: converged under the diagonal: [0.833 1.500]
}

// Solve a symmetric positive definite system directly.
func ExampleComplete() {
	//  4 −1  0
	// −1  4 −1
	//  0 −1  4
	a, err := csc.New(3, 3, []int{0, 2, 5, 7}, []int{0, 1, 0, 1, 2, 1, 2}, []float64{4, -1, -1, 4, -1, -1, 4})
	if err != nil {
		log.Fatal(err)
	}
	ctx := context.Background()
	var f chol.Complete
	if err := f.Analyze(ctx, a); err != nil {
		log.Fatal(err)
	}
	if err := f.Factor(ctx, a); err != nil {
		log.Fatal(err)
	}
	x := make([]float64, 3)
	if err := f.Solve(x, []float64{2, 4, 10}); err != nil {
		log.Fatal(err)
	}
	logDet, err := f.LogDet()
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("x = %.3f, and the determinant is %.3f\n", x, math.Exp(logDet))
	// Output: x = [1.000 2.000 3.000], and the determinant is 56.000
}

// Solve Poisson's equation on a grid by conjugate gradients, preconditioned by
// an incomplete factor.
func ExampleControlled() {
	const side = 41
	a := laplacian(side)
	ctx := context.Background()
	var f chol.Controlled
	if err := f.Compute(ctx, a); err != nil {
		log.Fatal(err)
	}
	x, b := make([]float64, side*side), make([]float64, side*side)
	centre := len(b) / 2
	b[centre] = 1
	var solver cg.Solver
	res, err := solver.PCG(ctx, x, a, b, cg.Options{Precond: &f})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.3f at the centre\n", res.Status, x[centre])
	// Output: converged: 0.754 at the centre
}

// laplacian returns the five-point difference matrix of a square grid.
func laplacian(side int) *csc.Matrix {
	var rows, cols []int
	var values []float64
	for i := range side * side {
		rows, cols, values = append(rows, i), append(cols, i), append(values, 4)
		for _, j := range []int{i - 1, i - side} {
			if j >= 0 && (j/side == i/side || j%side == i%side) {
				rows, cols, values = append(rows, i, j), append(cols, j, i), append(values, -1, -1)
			}
		}
	}
	a, err := csc.FromTriplets(side*side, side*side, rows, cols, values)
	if err != nil {
		log.Fatal(err)
	}
	return a
}

// Workers let a factor use several threads, with the same result.
func ExampleComplete_workers() {
	a, err := csc.FromTriplets(2, 2, []int{0, 0, 1, 1}, []int{0, 1, 0, 1}, []float64{4, 2, 2, 5})
	if err != nil {
		log.Fatal(err)
	}
	workers := csc.StartWorkers(0)
	defer workers.Stop()
	f, ctx := chol.Complete{Workers: workers}, context.Background()
	if err := errors.Join(f.Analyze(ctx, a), f.Factor(ctx, a)); err != nil {
		log.Fatal(err)
	}
	x := []float64{8, 12}
	f.Precondition(x, x)
	fmt.Printf("%.3f\n", x)
	// Output: [1.000 2.000]
}
