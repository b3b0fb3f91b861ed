package asm

import "math/bits"

// The block kernels read matrices in strips of StripRows rows. Like the
// assembly, the twins here trust their callers with the lengths.

const (
	// StripRows is the number of rows that the block kernels take as one vector.
	StripRows = 8

	tileStrips = 3
	tileRows   = tileStrips * StripRows
	halfStrip  = StripRows / 2

	// flush, added and taken away again, rounds to zero what is below 1e-96
	// and changes nothing above 1e-63. Products of a factor's entries then
	// never become denormal, which would slow some CPUs a hundredfold.
	flush = 1e-80
)

// A tile is a product of tileRows rows and StripRows columns, stored by
// columns. The spare elements let a vector load start in its last row.
type tile [tileRows*StripRows + StripRows]float64

// productGo sets t[i, j] = Σ A[i, k]·b[k·StripRows + j] over k < depth, for
// the given number of strips of A, which start step apart in a, and for
// j < cols. cols is halfStrip or StripRows. The rest of t becomes unspecified.
func productGo(t *tile, a []float64, step, strips int, b []float64, cols, depth int) {
	for i := 0; i < strips*StripRows; i += 2 {
		rows := a[i/StripRows*step+i%StripRows:]
		for j := 0; j < cols; j += halfStrip {
			var s00, s01, s02, s03, s10, s11, s12, s13 float64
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
func scatterGo(c, t []float64, segments []segment, cols []int32) {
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
func substituteGo(c, t, l []float64, cols int) {
	for j := range cols {
		for i := range StripRows {
			v := c[j*StripRows+i] - t[j*tileRows+i]
			for k := range j {
				v -= c[k*StripRows+i] * l[k*StripRows+j]
			}
			c[j*StripRows+i] = float64(v*l[j*StripRows+j]+flush) - flush
		}
	}
}

// stripsMulGo sets y −= A·x, where y is whole strips long and A[i, j] is
// a[i/StripRows·step + i%StripRows + j·colStep].
func stripsMulGo(y, a, x []float64, step, colStep int) {
	for at := 0; len(y) > 0; y, at = y[StripRows:], at+step {
		s := (*[StripRows]float64)(y)
		s0, s1, s2, s3, s4, s5, s6, s7 := s[0], s[1], s[2], s[3], s[4], s[5], s[6], s[7]
		for j, v := range x {
			c := (*[StripRows]float64)(a[at+j*colStep:])
			s0, s1, s2, s3 = s0-c[0]*v, s1-c[1]*v, s2-c[2]*v, s3-c[3]*v
			s4, s5, s6, s7 = s4-c[4]*v, s5-c[5]*v, s6-c[6]*v, s7-c[7]*v
		}
		*s = [StripRows]float64{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

// stripsMulTransGo sets y −= Aᵀ·x, where x is whole strips long and A is as
// in stripsMulGo.
func stripsMulTransGo(y, a, x []float64, step, colStep int) {
	for at := 0; len(x) > 0; x, at = x[StripRows:], at+step {
		v := [StripRows]float64(x)
		for j := range y {
			c := (*[StripRows]float64)(a[at+j*colStep:])
			y[j] -= (c[0]*v[0] + c[1]*v[1] + c[2]*v[2] + c[3]*v[3]) + (c[4]*v[4] + c[5]*v[5] + c[6]*v[6] + c[7]*v[7])
		}
	}
}

// The corner of a panel is the cols columns of a strip that hold the diagonal.
// Each step of a solve with it waits for the one before, so vectors would gain
// nothing; these keep the strip of x in scalar registers instead.

// cornerSolve is Panel.Solve for a panel of one strip.
func cornerSolve(x, l []float64, cols int) {
	v := (*[StripRows]float64)(x)
	x0, x1, x2, x3, x4, x5, x6, x7 := v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
	c := (*[StripRows]float64)(l)
	x0 *= c[0]
	x1, x2, x3, x4, x5, x6, x7 = x1-c[1]*x0, x2-c[2]*x0, x3-c[3]*x0, x4-c[4]*x0, x5-c[5]*x0, x6-c[6]*x0, x7-c[7]*x0
	if cols > 1 {
		c = (*[StripRows]float64)(l[1*StripRows:])
		x1 *= c[1]
		x2, x3, x4, x5, x6, x7 = x2-c[2]*x1, x3-c[3]*x1, x4-c[4]*x1, x5-c[5]*x1, x6-c[6]*x1, x7-c[7]*x1
	}
	if cols > 2 {
		c = (*[StripRows]float64)(l[2*StripRows:])
		x2 *= c[2]
		x3, x4, x5, x6, x7 = x3-c[3]*x2, x4-c[4]*x2, x5-c[5]*x2, x6-c[6]*x2, x7-c[7]*x2
	}
	if cols > 3 {
		c = (*[StripRows]float64)(l[3*StripRows:])
		x3 *= c[3]
		x4, x5, x6, x7 = x4-c[4]*x3, x5-c[5]*x3, x6-c[6]*x3, x7-c[7]*x3
	}
	if cols > 4 {
		c = (*[StripRows]float64)(l[4*StripRows:])
		x4 *= c[4]
		x5, x6, x7 = x5-c[5]*x4, x6-c[6]*x4, x7-c[7]*x4
	}
	if cols > 5 {
		c = (*[StripRows]float64)(l[5*StripRows:])
		x5 *= c[5]
		x6, x7 = x6-c[6]*x5, x7-c[7]*x5
	}
	if cols > 6 {
		c = (*[StripRows]float64)(l[6*StripRows:])
		x6 *= c[6]
		x7 -= c[7] * x6
	}
	if cols > 7 {
		x7 *= l[7*StripRows+7]
	}
	v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7] = x0, x1, x2, x3, x4, x5, x6, x7
}

// cornerSolveTrans is Panel.SolveTrans for a panel of one strip.
func cornerSolveTrans(x, l []float64, cols int) {
	v := (*[StripRows]float64)(x)
	x1, x2, x3, x4, x5, x6, x7 := v[1], v[2], v[3], v[4], v[5], v[6], v[7]
	switch cols {
	case 8:
		x7 *= l[7*StripRows+7]
		fallthrough
	case 7:
		c := (*[StripRows]float64)(l[6*StripRows:])
		x6 = (x6 - c[7]*x7) * c[6]
		fallthrough
	case 6:
		c := (*[StripRows]float64)(l[5*StripRows:])
		x5 = (x5 - c[7]*x7 - c[6]*x6) * c[5]
		fallthrough
	case 5:
		c := (*[StripRows]float64)(l[4*StripRows:])
		x4 = (x4 - c[7]*x7 - c[6]*x6 - c[5]*x5) * c[4]
		fallthrough
	case 4:
		c := (*[StripRows]float64)(l[3*StripRows:])
		x3 = (x3 - c[7]*x7 - c[6]*x6 - c[5]*x5 - c[4]*x4) * c[3]
		fallthrough
	case 3:
		c := (*[StripRows]float64)(l[2*StripRows:])
		x2 = (x2 - c[7]*x7 - c[6]*x6 - c[5]*x5 - c[4]*x4 - c[3]*x3) * c[2]
		fallthrough
	case 2:
		c := (*[StripRows]float64)(l[1*StripRows:])
		x1 = (x1 - c[7]*x7 - c[6]*x6 - c[5]*x5 - c[4]*x4 - c[3]*x3 - c[2]*x2) * c[1]
	}
	c := (*[StripRows]float64)(l)
	v[0] = (v[0] - c[7]*x7 - c[6]*x6 - c[5]*x5 - c[4]*x4 - c[3]*x3 - c[2]*x2 - c[1]*x1) * c[0]
	v[1], v[2], v[3], v[4], v[5], v[6], v[7] = x1, x2, x3, x4, x5, x6, x7
}
