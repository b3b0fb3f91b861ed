package asm

import (
	"math/bits"
	"unsafe"
)

// The block kernels read matrices in strips of StripRows rows. Like the
// assembly, the twins here trust their callers with the lengths.

const (
	// StripRows is the number of rows that the block kernels take as one vector.
	StripRows = 8

	tileStrips = 3
	tileRows   = tileStrips * StripRows
	halfStrip  = StripRows / 2
)

// Float is the element type of a Panel.
type Float interface{ float32 | float64 }

func isSingle[T Float]() bool { return unsafe.Sizeof(T(0)) == 4 }

// flush returns a number that, added and taken away again, rounds to zero the
// entries of a factor whose products could be denormal. Those would slow some
// CPUs a hundredfold.
func flush[T Float]() T {
	if isSingle[T]() {
		return 1e-10
	}
	return 1e-80
}

// A tile is a product of tileRows rows and StripRows columns, stored by
// columns. The spare elements let a vector load start in its last row.
type tile[T Float] [tileRows*StripRows + StripRows]T

// productGo sets t[i, j] = Σ A[i, k]·b[k·StripRows + j] over k < depth, for
// the given number of strips of A, which start step apart in a, and for
// j < cols. cols is halfStrip or StripRows. The rest of t becomes unspecified.
func productGo[T Float](t *tile[T], a []T, step, strips int, b []T, cols, depth int) {
	for i := 0; i < strips*StripRows; i += 2 {
		rows := a[i/StripRows*step+i%StripRows:]
		for j := 0; j < cols; j += halfStrip {
			var s00, s01, s02, s03, s10, s11, s12, s13 T
			for k := 0; k < depth*StripRows; k += StripRows {
				u, v := rows[k:k+2:k+2], b[k+j:k+j+halfStrip:k+j+halfStrip]
				s00, s10 = s00+u[0]*v[0], s10+u[1]*v[0]
				s01, s11 = s01+u[0]*v[1], s11+u[1]*v[1]
				s02, s12 = s02+u[0]*v[2], s12+u[1]*v[2]
				s03, s13 = s03+u[0]*v[3], s13+u[1]*v[3]
			}
			c := t[j*tileRows+i:]
			c[0], c[tileRows], c[2*tileRows], c[3*tileRows] = s00, s01, s02, s03
			c[1], c[tileRows+1], c[2*tileRows+1], c[3*tileRows+1] = s10, s11, s12, s13
		}
	}
}

// A segment sends consecutive rows of a tile to some rows of one strip.
type segment struct {
	strip int    // where the strip starts
	first uint32 // the first row of the tile
	lanes uint32 // a bit for each row of the strip that receives one
}

// scatterGo subtracts from c the rows that segments name of the tile columns
// that start at t. Column j goes to column cols[j] of the strips.
func scatterGo[T Float](c, t []T, segments []segment, cols []int32) {
	for _, s := range segments {
		row := int(s.first)
		for lanes := s.lanes; lanes != 0; lanes &= lanes - 1 {
			to := c[s.strip+bits.TrailingZeros32(lanes):]
			for j, col := range cols {
				to[int(col)*StripRows] -= t[j*tileRows+row]
			}
			row++
		}
	}
}

// substituteGo sets C = (C − T)·L⁻ᵀ for cols columns of one strip. T starts
// at t within a tile, and L is lower triangular with its diagonal inverted.
func substituteGo[T Float](c, t, l []T, cols int) {
	tiny := flush[T]()
	for j := range cols {
		for i := range StripRows {
			v := c[j*StripRows+i] - t[j*tileRows+i]
			for k := range j {
				v -= c[k*StripRows+i] * l[k*StripRows+j]
			}
			c[j*StripRows+i] = T(v*l[j*StripRows+j]+tiny) - tiny
		}
	}
}

// stripsMulGo sets y −= A·x, where y is whole strips long and A[i, j] is
// a[i/StripRows·step + i%StripRows + j·colStep].
func stripsMulGo[T Float](y []float64, a []T, x []float64, step, colStep int) {
	for at := 0; len(y) > 0; y, at = y[StripRows:], at+step {
		s := (*[StripRows]float64)(y)
		s0, s1, s2, s3, s4, s5, s6, s7 := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
		for j, v := range x {
			c := (*[StripRows]T)(a[at+j*colStep:])
			s0, s1, s2, s3 = s0-float64(c[0])*v, s1-float64(c[1])*v, s2-float64(c[2])*v, s3-float64(c[3])*v
			s4, s5, s6, s7 = s4-float64(c[4])*v, s5-float64(c[5])*v, s6-float64(c[6])*v, s7-float64(c[7])*v
		}
		*s = [StripRows]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

// stripsMulTransGo sets y −= Aᵀ·x, where x is whole strips long and A is as
// in stripsMulGo.
func stripsMulTransGo[T Float](y []float64, a []T, x []float64, step, colStep int) {
	for at := 0; len(x) > 0; x, at = x[StripRows:], at+step {
		v := [StripRows]float64(x)
		for j := range y {
			c := (*[StripRows]T)(a[at+j*colStep:])
			y[j] -= (float64(c[0])*v[0] + float64(c[1])*v[1] + float64(c[2])*v[2] + float64(c[3])*v[3]) +
				(float64(c[4])*v[4] + float64(c[5])*v[5] + float64(c[6])*v[6] + float64(c[7])*v[7])
		}
	}
}
