package asm

// A Dense is a matrix stored by columns: entry (i, j) is Val[i + j·Stride].
type Dense struct {
	Rows, Cols, Stride int
	Val                []float64
}

func (a Dense) mustBeWhole() {
	mustMatch(a.Rows >= 0 && a.Cols >= 0 && a.Stride >= a.Rows)
	if a.Rows > 0 && a.Cols > 0 {
		mustMatch(len(a.Val) >= a.Rows && (len(a.Val)-a.Rows)/a.Stride >= a.Cols-1)
	}
}

// streams is how many distant runs of memory a kernel reads side by side:
// few enough for the hardware to prefetch them all.
const streams = 8

// MulVecSub sets y −= A·x.
func (a Dense) MulVecSub(y, x []float64) {
	a.mustBeWhole()
	mustMatch(len(y) == a.Rows && len(x) == a.Cols)
	whole := a.Rows &^ (StripRows - 1)
	for i := 0; i < whole; i += chunk {
		for j := 0; j < a.Cols; j += streams {
			stripsMul(y[i:min(i+chunk, whole)], a.Val[i+j*a.Stride:], x[j:min(j+streams, a.Cols)], StripRows, a.Stride)
		}
	}
	for i := whole; i < a.Rows; i++ {
		sum := 0.0
		for j, v := range x {
			sum += a.Val[i+j*a.Stride] * v
		}
		y[i] -= sum
	}
}

// MulSub copies its operands into strips on the stack, packDepth columns of A
// and packCols columns of B at a time.
const (
	packDepth = 64
	packCols  = 128
	packStep  = packDepth * StripRows
)

// MulSub sets C −= A·B. C must share no entry with A or B.
func (c Dense) MulSub(a, b Dense) {
	a.mustBeWhole()
	b.mustBeWhole()
	c.mustBeWhole()
	mustMatch(a.Rows == c.Rows && b.Cols == c.Cols && a.Cols == b.Rows)
	var left [tileStrips * packStep]float64
	var right [packCols / StripRows * packStep]float64
	var t tile[float64]
	for k := 0; k < a.Cols; k += packDepth {
		depth := min(packDepth, a.Cols-k)
		for first := 0; first < c.Cols; first += packCols {
			cols := min(packCols, c.Cols-first)
			b.packColumns(right[:], k, depth, first, cols)
			for i := 0; i < c.Rows; i += tileRows {
				rows := min(tileRows, c.Rows-i)
				a.packRows(left[:], i, rows, k, depth)
				for j := 0; j < cols; j += StripRows {
					product(&t, left[:], packStep, stripsOf(rows), right[j*packDepth:], StripRows, depth)
					c.subtract(&t, i, rows, first+j, min(StripRows, cols-j))
				}
			}
		}
	}
}

func stripsOf(rows int) int { return (rows + StripRows - 1) / StripRows }

// packRows copies the rows×depth block at (i, k) into strips.
func (a Dense) packRows(to []float64, i, rows, k, depth int) {
	for d := range depth {
		col, at := a.Val[i+(k+d)*a.Stride:][:rows], d*StripRows
		for ; len(col) >= StripRows; col, at = col[StripRows:], at+packStep {
			strip := [StripRows]float64(col)
			*(*[StripRows]float64)(to[at:]) = strip
		}
		if len(col) > 0 {
			copy(to[at:], col)
		}
	}
}

// packColumns copies the transpose of the depth×cols block at (k, first) into strips.
func (a Dense) packColumns(to []float64, k, depth, first, cols int) {
	for j := range cols {
		row := to[j/StripRows*packStep+j%StripRows:]
		for d, v := range a.Val[k+(first+j)*a.Stride:][:depth] {
			row[d*StripRows] = v
		}
	}
}

// subtract takes t from the rows×cols block at (i, first).
func (c Dense) subtract(t *tile[float64], i, rows, first, cols int) {
	for j := range cols {
		axpy(c.Val[i+(first+j)*c.Stride:][:rows], -1, t[j*tileRows:][:rows])
	}
}
