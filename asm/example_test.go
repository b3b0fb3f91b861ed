package asm_test

import (
	"fmt"

	"github.com/ipcg/ipcg/asm"
)

// Update a residual and find its squared norm, in one pass.
func ExampleAxpyDot() {
	r := []float64{5, 8}
	squared := asm.AxpyDot(r, -2, []float64{1, 2})
	fmt.Println(r, squared)
	// Output: [3 4] 25
}

// Pack the rows of a sparse matrix once, and multiply many times.
func ExampleSliced() {
	// 2 0 1
	// 0 3 0
	rows := asm.Lines{Width: 3, Ptr: []int32{0, 2, 3}, Idx: []int32{0, 2, 1}, Val: []float64{2, 1, 3}}
	var a asm.Sliced
	a.Pack(rows, []int32{0, 1}, nil)
	y := make([]float64, 2)
	a.MulVec(y, nil, []float64{1, 10, 100})
	fmt.Println(y)
	// Output: [102 30]
}
