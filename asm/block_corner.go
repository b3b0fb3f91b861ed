package asm

// The corner of a panel is the cols columns of a strip that hold the diagonal.
// Each step of a solve with it waits for the one before, so vectors would gain
// nothing; these keep the strip of x in scalar registers instead.

// cornerSolve is Panel.Solve for a panel of one strip.
func cornerSolve[T Float](x []float64, l []T, cols int) {
	v := (*[StripRows]float64)(x)
	x0, x1, x2, x3, x4, x5, x6, x7 := v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]
	c := (*[StripRows]T)(l)
	x0 *= float64(c[0])
	x1 -= float64(c[1]) * x0
	x2 -= float64(c[2]) * x0
	x3 -= float64(c[3]) * x0
	x4 -= float64(c[4]) * x0
	x5 -= float64(c[5]) * x0
	x6 -= float64(c[6]) * x0
	x7 -= float64(c[7]) * x0
	if cols > 1 {
		c = (*[StripRows]T)(l[StripRows:])
		x1 *= float64(c[1])
		x2 -= float64(c[2]) * x1
		x3 -= float64(c[3]) * x1
		x4 -= float64(c[4]) * x1
		x5 -= float64(c[5]) * x1
		x6 -= float64(c[6]) * x1
		x7 -= float64(c[7]) * x1
	}
	if cols > 2 {
		c = (*[StripRows]T)(l[2*StripRows:])
		x2 *= float64(c[2])
		x3 -= float64(c[3]) * x2
		x4 -= float64(c[4]) * x2
		x5 -= float64(c[5]) * x2
		x6 -= float64(c[6]) * x2
		x7 -= float64(c[7]) * x2
	}
	if cols > 3 {
		c = (*[StripRows]T)(l[3*StripRows:])
		x3 *= float64(c[3])
		x4 -= float64(c[4]) * x3
		x5 -= float64(c[5]) * x3
		x6 -= float64(c[6]) * x3
		x7 -= float64(c[7]) * x3
	}
	if cols > 4 {
		c = (*[StripRows]T)(l[4*StripRows:])
		x4 *= float64(c[4])
		x5 -= float64(c[5]) * x4
		x6 -= float64(c[6]) * x4
		x7 -= float64(c[7]) * x4
	}
	if cols > 5 {
		c = (*[StripRows]T)(l[5*StripRows:])
		x5 *= float64(c[5])
		x6 -= float64(c[6]) * x5
		x7 -= float64(c[7]) * x5
	}
	if cols > 6 {
		c = (*[StripRows]T)(l[6*StripRows:])
		x6 *= float64(c[6])
		x7 -= float64(c[7]) * x6
	}
	if cols > 7 {
		c = (*[StripRows]T)(l[7*StripRows:])
		x7 *= float64(c[7])
	}
	v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7] = x0, x1, x2, x3, x4, x5, x6, x7
}

// cornerSolveTrans is Panel.SolveTrans for a panel of one strip.
func cornerSolveTrans[T Float](x []float64, l []T, cols int) {
	v := (*[StripRows]float64)(x)
	x1, x2, x3, x4, x5, x6, x7 := v[1], v[2], v[3], v[4], v[5], v[6], v[7]
	switch cols {
	case 8:
		x7 *= float64(l[7*StripRows+7])
		fallthrough
	case 7:
		c := (*[StripRows]T)(l[6*StripRows:])
		x6 = (x6 - float64(c[7])*x7) * float64(c[6])
		fallthrough
	case 6:
		c := (*[StripRows]T)(l[5*StripRows:])
		x5 = (x5 - float64(c[7])*x7 - float64(c[6])*x6) * float64(c[5])
		fallthrough
	case 5:
		c := (*[StripRows]T)(l[4*StripRows:])
		x4 = (x4 - float64(c[7])*x7 - float64(c[6])*x6 - float64(c[5])*x5) * float64(c[4])
		fallthrough
	case 4:
		c := (*[StripRows]T)(l[3*StripRows:])
		x3 = (x3 - float64(c[7])*x7 - float64(c[6])*x6 - float64(c[5])*x5 - float64(c[4])*x4) * float64(c[3])
		fallthrough
	case 3:
		c := (*[StripRows]T)(l[2*StripRows:])
		x2 = (x2 - float64(c[7])*x7 - float64(c[6])*x6 - float64(c[5])*x5 - float64(c[4])*x4 - float64(c[3])*x3) * float64(c[2])
		fallthrough
	case 2:
		c := (*[StripRows]T)(l[1*StripRows:])
		x1 = (x1 - float64(c[7])*x7 - float64(c[6])*x6 - float64(c[5])*x5 - float64(c[4])*x4 - float64(c[3])*x3 - float64(c[2])*x2) * float64(c[1])
	}
	c := (*[StripRows]T)(l)
	v[0] = (v[0] - float64(c[7])*x7 - float64(c[6])*x6 - float64(c[5])*x5 - float64(c[4])*x4 - float64(c[3])*x3 - float64(c[2])*x2 - float64(c[1])*x1) * float64(c[0])
	v[1], v[2], v[3], v[4], v[5], v[6], v[7] = x1, x2, x3, x4, x5, x6, x7
}
