//go:build !amd64 || purego

package asm

func product(t *tile, a []float64, step, strips int, b []float64, cols, depth int) {
	productGo(t, a, step, strips, b, cols, depth)
}

func scatter(c, t []float64, segments []segment, cols []int32) { scatterGo(c, t, segments, cols) }
func substitute(c, t, l []float64, cols int)                   { substituteGo(c, t, l, cols) }
func stripsMul(y, a, x []float64, step, colStep int)           { stripsMulGo(y, a, x, step, colStep) }
func stripsMulTrans(y, a, x []float64, step, colStep int)      { stripsMulTransGo(y, a, x, step, colStep) }
