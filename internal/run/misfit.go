package run

import "fmt"

// A Misfit is the value of a panic over a vector that does not fit its matrix.
// Products cannot return an error; package cg, which can, recovers this one.
type Misfit string

func (m Misfit) Error() string { return string(m) }

// MustFit panics with a Misfit unless x has the length n that what needs.
func MustFit(what string, x []float64, n int) {
	if len(x) != n {
		misfit(what, len(x), n)
	}
}

func misfit(what string, got, want int) {
	panic(Misfit(fmt.Sprintf("%s needs a vector of length %d, not %d", what, want, got)))
}
