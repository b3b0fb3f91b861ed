package csc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ipcg/ipcg/csc"
)

// Entries may come in any order, and those at the same place are added.
func ExampleFromTriplets() {
	a, err := csc.FromTriplets(2, 3, []int{0, 1, 1, 1}, []int{0, 2, 1, 2}, []float64{1, 3, 2, 1})
	if err != nil {
		log.Fatal(err)
	}
	y := make([]float64, 2)
	a.MulVec(y, []float64{1, 1, 1})
	fmt.Println(a.Nonzeros(), y)
	// Output: 3 [1 6]
}

func ExampleFromRows() {
	a, err := csc.FromRows([][]float64{{1, 0, 0}, {0, 2, 4}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(a.Col(2))
	// Output: [1] [4]
}

// Multiply by A·D·Aᵀ without forming it.
func ExampleNormal() {
	a, err := csc.FromRows([][]float64{{1, 1, 0}, {0, 1, 1}})
	if err != nil {
		log.Fatal(err)
	}
	var normal csc.Normal
	if err := normal.Reset(context.Background(), a); err != nil {
		log.Fatal(err)
	}
	normal.SetDiagonal([]float64{1, 10, 100})
	y := make([]float64, 2)
	normal.Apply(y, []float64{1, 2})
	fmt.Println(y)
	// Output: [31 230]
}
