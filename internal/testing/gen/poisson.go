package gen

import (
	"math"

	"github.com/ipcg/ipcg/csc"
)

// A Medium gives the conductivity along an axis, at a point of the unit cube.
type Medium func(axis int, at [3]float64) float64

// Uniform is the medium of Poisson's equation.
func Uniform(int, [3]float64) float64 { return 1 }

// Anisotropic conducts a hundred times better along the second axis.
func Anisotropic(axis int, _ [3]float64) float64 {
	if axis == 1 {
		return 100
	}
	return 1
}

// Jumping is a chessboard of five cells a side, whose conductivities are 1 and 10,000.
func Jumping(_ int, at [3]float64) float64 {
	if (int(math.Floor(5*at[0]))+int(math.Floor(5*at[1]))+int(math.Floor(5*at[2])))%2 == 0 {
		return 1e4
	}
	return 1
}

// Poisson returns the finite difference matrix of diffusion in a medium, on a grid of
// 2 or 3 dimensions with so many points a side. The boundary is held at 0.
func Poisson(dimensions, side int, medium Medium) *csc.Matrix {
	strides := [...]int{1, side, side * side, side * side * side}
	n := strides[dimensions]
	var rows, cols []int
	var values []float64
	add := func(i, j int, v float64) { rows, cols, values = append(rows, i), append(cols, j), append(values, v) }
	for i := range n {
		diagonal := 0.0
		for axis, stride := range strides[:dimensions] {
			for _, step := range [...]int{-1, 1} {
				var midpoint [3]float64
				for a := range dimensions {
					midpoint[a] = float64(i/strides[a]%side + 1)
				}
				neighbour := int(midpoint[axis]) + step
				midpoint[axis] += float64(step) / 2
				for a := range dimensions {
					midpoint[a] /= float64(side + 1)
				}
				conductivity := medium(axis, midpoint)
				diagonal += conductivity
				if 1 <= neighbour && neighbour <= side {
					add(i, i+step*stride, -conductivity)
				}
			}
		}
		add(i, i, diagonal)
	}
	a, err := csc.FromTriplets(n, n, rows, cols, values)
	if err != nil {
		panic(err)
	}
	return a
}
