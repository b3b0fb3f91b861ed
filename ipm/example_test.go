package ipm_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/ipm"
	"github.com/ipcg/ipcg/mps"
)

func ExampleSolve() {
	var b ipcg.Builder
	chairs, tables := b.Var("chairs", 0, 3), b.Var("tables", 0, math.Inf(1))
	wood := b.AtMost("wood", 4, chairs.Times(1), tables.Times(1))
	b.AtMost("labour", 9, chairs.Times(1), tables.Times(3))
	b.Maximize(chairs.Times(3), tables.Times(2))
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	res, err := ipm.Solve(context.Background(), p, ipm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %v at %v; more wood is worth %v\n", res.Status, res.Objective, res.X, res.Dual[wood])
	// Output: optimal: 11 at [3 1]; more wood is worth 2
}

// A Solver takes new costs or bounds without allocating.
func ExampleSolver() {
	p, err := mps.ReadFile("../testdata/diet.mps")
	if err != nil {
		log.Fatal(err)
	}
	var s ipm.Solver
	for range 2 {
		res, err := s.Solve(context.Background(), p, ipm.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %.1f\n", res.Status, res.Objective)
		for j := range p.Cost {
			p.Cost[j] *= 1.1
		}
	}
	// Output:
	// optimal: 240.0
	// optimal: 264.0
}

// rowNorms is a preconditioner of the user's own: the diagonal of A·D·Aᵀ.
type rowNorms struct{ squares []float64 }

func (m *rowNorms) Prepare(_ context.Context, a *csc.Matrix, d []float64) error {
	rows, _ := a.Dims()
	m.squares = append(m.squares[:0], make([]float64, rows)...)
	for j, dj := range d {
		idx, val := a.Col(j)
		for k, i := range idx {
			m.squares[i] += dj * val[k] * val[k]
		}
	}
	return nil
}

func (m *rowNorms) Precondition(z, r []float64) {
	for i, square := range m.squares {
		if z[i] = 0; square > 0 {
			z[i] = r[i] / square
		}
	}
}

func ExamplePreconditioner() {
	p, err := mps.ReadFile("../testdata/diet.mps")
	if err != nil {
		log.Fatal(err)
	}
	res, err := ipm.Solve(context.Background(), p, ipm.Options{Custom: &rowNorms{}, CG: ipm.CGNE})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.1f\n", res.Status, res.Objective)
	// Output: optimal: 240.0
}

// The paper's rules, with one of them changed.
func ExamplePaper() {
	p, err := mps.ReadFile("../testdata/diet.mps")
	if err != nil {
		log.Fatal(err)
	}
	opt := ipm.Paper()
	opt.Eta.Step = 25
	res, err := ipm.Solve(context.Background(), p, opt)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.1f\n", res.Status, res.Objective)
	// Output: optimal: 240.0
}
