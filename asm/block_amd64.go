//go:build !purego

package asm

// product needs a positive depth.
func product(t *tile, a []float64, step, strips int, b []float64, cols, depth int) {
	switch {
	case active == levelGo:
		productGo(t, a, step, strips, b, cols, depth)
	case active == levelAVX2:
		productAVX2(t, a, step, strips, b, cols, depth)
	case strips == tileStrips && cols == StripRows:
		product24x8AVX512(&t[0], &a[0], step, &b[0], depth)
	case strips == tileStrips:
		product24x4AVX512(&t[0], &a[0], step, &b[0], depth)
	default:
		for s := range strips {
			if cols == StripRows {
				product8x8AVX512(&t[s*StripRows], &a[s*step], &b[0], depth)
			} else {
				product8x4AVX2(&t[s*StripRows], &a[s*step], &b[0], depth)
			}
		}
	}
}

// productAVX2 builds a tile from pieces that fit sixteen registers.
func productAVX2(t *tile, a []float64, step, strips int, b []float64, cols, depth int) {
	for j := 0; j < cols; j += halfStrip {
		to := t[j*tileRows:]
		if strips == tileStrips {
			product12x4AVX2(&to[0], &a[0], &a[halfStrip], &a[step], &b[j], depth)
			product12x4AVX2(&to[tileRows/2], &a[step+halfStrip], &a[2*step], &a[2*step+halfStrip], &b[j], depth)
			continue
		}
		for s := range strips {
			product8x4AVX2(&to[s*StripRows], &a[s*step], &b[j], depth)
		}
	}
}

//go:noescape
func product24x8AVX512(t, a *float64, step int, b *float64, depth int)

//go:noescape
func product24x4AVX512(t, a *float64, step int, b *float64, depth int)

//go:noescape
func product8x8AVX512(t, a, b *float64, depth int)

//go:noescape
func product12x4AVX2(t, a0, a1, a2, b *float64, depth int)

//go:noescape
func product8x4AVX2(t, a, b *float64, depth int)

// scatter needs at least one segment and one column.
func scatter(c, t []float64, segments []segment, cols []int32) {
	switch active {
	case levelAVX512:
		scatterAVX512(&c[0], &t[0], segments, cols)
	case levelAVX2:
		scatterAVX2(&c[0], &t[0], segments, cols, &expansions)
	default:
		scatterGo(c, t, segments, cols)
	}
}

// expansions stands in for the expand instruction that AVX2 lacks. For each
// set of four lanes it holds the VPERMPS indices that spread consecutive
// values over them, with the sign bit set in the lanes that receive one.
var expansions = func() (table [1 << halfStrip][halfStrip]uint64) {
	for lanes := range table {
		from := uint64(0)
		for lane := range halfStrip {
			if lanes>>lane&1 != 0 {
				table[lanes][lane] = 1<<63 | (from+1)<<32 | from
				from += 2
			}
		}
	}
	return table
}()

//go:noescape
func scatterAVX512(c, t *float64, segments []segment, cols []int32)

//go:noescape
func scatterAVX2(c, t *float64, segments []segment, cols []int32, table *[1 << halfStrip][halfStrip]uint64)

// substitute needs at least one column.
func substitute(c, t, l []float64, cols int) {
	switch active {
	case levelAVX512:
		substituteAVX512(&c[0], &t[0], &l[0], cols, flush)
	case levelAVX2:
		substituteAVX2(&c[0], &t[0], &l[0], cols, flush)
		substituteAVX2(&c[halfStrip], &t[halfStrip], &l[0], cols, flush)
	default:
		substituteGo(c, t, l, cols)
	}
}

//go:noescape
func substituteAVX512(c, t, l *float64, cols int, flush float64)

//go:noescape
func substituteAVX2(c, t, l *float64, cols int, flush float64)

// stripsMul needs at least one strip.
func stripsMul(y, a, x []float64, step, colStep int) {
	switch active {
	case levelAVX512:
		stripsMulAVX512(y, a, x, step, colStep)
	case levelAVX2:
		stripsMulAVX2(y, a, x, step, colStep)
	default:
		stripsMulGo(y, a, x, step, colStep)
	}
}

//go:noescape
func stripsMulAVX512(y, a, x []float64, step, colStep int)

//go:noescape
func stripsMulAVX2(y, a, x []float64, step, colStep int)

// stripsMulTrans needs at least one strip.
func stripsMulTrans(y, a, x []float64, step, colStep int) {
	switch active {
	case levelAVX512:
		stripsMulTransAVX512(y, a, x, step, colStep)
	case levelAVX2:
		stripsMulTransAVX2(y, a, x, step, colStep)
	default:
		stripsMulTransGo(y, a, x, step, colStep)
	}
}

//go:noescape
func stripsMulTransAVX512(y, a, x []float64, step, colStep int)

//go:noescape
func stripsMulTransAVX2(y, a, x []float64, step, colStep int)
