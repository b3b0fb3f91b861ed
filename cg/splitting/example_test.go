package splitting_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/cg/splitting"
	"github.com/ipcg/ipcg/csc"
)

// Solve A·dx = rp, dx = D·(Aᵀ·dy − h) for a D that spans sixteen decades.
func Example() {
	ctx := context.Background()
	// A = [1 1 0 1; 0 1 1 −1]
	var a csc.Matrix
	if err := a.Reset(2, 4, []int32{0, 1, 3, 4, 6}, []int32{0, 0, 1, 1, 0, 1}, []float64{1, 1, 1, 1, 1, -1}); err != nil {
		log.Fatal(err)
	}
	d, h, rp := []float64{1, 1e8, 1e-8, 3}, []float64{1, 2, 0, 1}, []float64{4, 2}

	var p splitting.Preconditioner
	if err := p.Reset(ctx, &a); err != nil {
		log.Fatal(err)
	}
	if err := p.Update(ctx, d); err != nil {
		log.Fatal(err)
	}
	rows, cols := p.Dims()
	f, g, b, u := make([]float64, cols), make([]float64, rows), make([]float64, rows), make([]float64, rows)
	p.Reduce(f, g, h, rp)
	p.MulVec(b, f)
	for i := range b {
		b[i] += g[i]
	}
	var solver cg.Solver
	if _, err := solver.PCG(ctx, u, &p, b, cg.Options{}); err != nil {
		log.Fatal(err)
	}
	dx, dy := make([]float64, 4), make([]float64, 2)
	p.Recover(dx, dy, u, h, rp)
	fmt.Printf("dx = %.3f\ndy = %.3f\n", dx, dy)
	// Output:
	// dx = [0.615 2.692 0.000 0.692]
	// dy = [1.615 0.385]
}
