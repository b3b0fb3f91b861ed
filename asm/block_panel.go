package asm

// MaxPanelCols is the most columns that a Panel may have. It bounds the time
// of an assembly call, and keeps a kernel's operands in the nearest caches.
const MaxPanelCols = 256

// A Panel is a block column of a Cholesky factor, stored the way the kernels
// read it: in strips of StripRows rows, each strip by columns. Val holds whole
// strips, and is best aligned to 64 bytes. Products with vectors are summed in
// float64, whatever T is.
type Panel[T Float] struct {
	Cols int
	Val  []T
}

// Index returns the position of entry (i, j) in Val.
func (p Panel[T]) Index(i, j int) int { return i&^(StripRows-1)*p.Cols + j*StripRows + i&(StripRows-1) }

func (p Panel[T]) step() int { return p.Cols * StripRows }

// mustHold panics unless p has the rows from lo up to hi.
func (p Panel[T]) mustHold(lo, hi int) {
	mustMatch(0 < p.Cols && p.Cols <= MaxPanelCols && 0 <= lo && lo <= hi && hi <= len(p.Val) &&
		int64(stripsOf(hi))*int64(p.step()) <= int64(len(p.Val)))
}

// A PanelWork is the scratch space of one goroutine's work on panels.
type PanelWork[T Float] struct {
	tile, zeros tile[T]
	segments    [tileRows]segment
}

// Update sets C[rows[i], cols[j]] −= Σ A[row+i, k]·A[col+j, k] wherever
// row+i ≥ col+j. It may do the same for other pairs that are less than 32
// apart. rows must strictly increase.
func (w *PanelWork[T]) Update(c Panel[T], rows, cols []int32, a Panel[T], row, col int) {
	rowEnd, colEnd, step := row+len(rows), col+len(cols), a.step()
	a.mustHold(row, rowEnd)
	a.mustHold(col, colEnd)
	for _, j := range cols {
		mustMatch(uint(j) < uint(c.Cols))
	}
	for top := row &^ (StripRows - 1); max(top, row) < rowEnd; top += tileRows {
		lo, hi := max(top, row), min(top+tileRows, rowEnd)
		segments := w.route(c, rows[lo-row:hi-row], lo-top)
		left, strips := a.Val[top*a.Cols:], stripsOf(hi-top)
		// The two widths may sum in different orders, so the choice must not depend on the rows.
		for j := col; j < min(colEnd, hi); {
			strip := j &^ (StripRows - 1)
			next := min(strip+StripRows, colEnd)
			from, width := 0, StripRows
			if next-j <= halfStrip {
				from, width = min(j-strip, halfStrip), halfStrip
			}
			product(&w.tile, left, step, strips, a.Val[strip*a.Cols+from:], width, a.Cols)
			scatter(c.Val, w.tile[(j-strip-from)*tileRows:], segments, cols[j-col:next-col])
			j = next
		}
	}
}

// route returns the segments that send the tile's rows, from first on, to the
// given rows of c.
func (w *PanelWork[T]) route(c Panel[T], rows []int32, first int) []segment {
	n, last := -1, int32(-1)
	var start, lanes uint32
	for i, r := range rows {
		mustMatch(r > last)
		if uint32(r^last) >= StripRows {
			n, start, lanes = n+1, uint32(first+i), 0
		}
		lanes |= 1 << (r & (StripRows - 1))
		w.segments[n] = segment{int(r&^(StripRows-1)) * c.Cols, start, lanes}
		last = r
	}
	c.mustHold(0, int(last)+1)
	return w.segments[:n+1]
}

// Reduce subtracts from the diagonal block of the strip that starts at row
// the product of the columns to its left with their transpose.
func (w *PanelWork[T]) Reduce(p Panel[T], row int) {
	p.mustHold(row, row+1)
	mustMatch(row%StripRows == 0 && row < p.Cols)
	if row == 0 {
		return
	}
	strip := p.Val[row*p.Cols:]
	product(&w.tile, strip, 0, 1, strip, StripRows, row)
	w.segments[0] = segment{lanes: 1<<StripRows - 1}
	scatter(strip[row*StripRows:], w.tile[:], w.segments[:1], firstColumns[:min(StripRows, p.Cols-row)])
}

var firstColumns = [StripRows]int32{0, 1, 2, 3, 4, 5, 6, 7}

// Eliminate finishes the columns from col up to colEnd in the rows from row up
// to rowEnd, given the finished columns to their left and the finished top
// colEnd rows L, whose diagonal is stored inverted:
//
//	P[i, j] = (P[i, j] − Σ P[i, k]·L[j, k] over k < j)·L[j, j]
//
// Results below about 1e-96 (1e-17 in float32) become zero. row and col must
// start strips, with row ≥ colEnd, and the last strip is done whole.
func (w *PanelWork[T]) Eliminate(p Panel[T], row, rowEnd, col, colEnd int) {
	p.mustHold(row, rowEnd)
	mustMatch((row|col)%StripRows == 0 && 0 <= col && colEnd <= min(row, p.Cols))
	step := p.step()
	for top := row; top < rowEnd; top += tileRows {
		left, strips := p.Val[top*p.Cols:], min(tileStrips, stripsOf(rowEnd-top))
		for j := col; j < colEnd; j += StripRows {
			l, t := p.Val[j*p.Cols:], &w.zeros
			if j > 0 {
				t = &w.tile
				product(t, left, step, strips, l, StripRows, j)
			}
			for s := range strips {
				substitute(left[s*step+j*StripRows:], t[s*StripRows:], l[j*StripRows:], min(StripRows, colEnd-j))
			}
		}
	}
}

// MulVecSub sets y −= A·x, where A is the first len(x) columns of the len(y)
// rows from row on. The rows must be whole strips.
func (p Panel[T]) MulVecSub(y []float64, row int, x []float64) {
	p.mustHoldStrips(row, len(y), len(x))
	p.mulVecSub(y, row, x)
}

func (p Panel[T]) mulVecSub(y []float64, row int, x []float64) {
	const rows = chunk / StripRows
	for i := 0; i < len(y); i += rows {
		stripsMul(y[i:min(i+rows, len(y))], p.Val[(row+i)*p.Cols:], x, p.step(), StripRows)
	}
}

// MulTransVecSub sets y −= Aᵀ·x, where A is the first len(y) columns of the
// len(x) rows from row on. The rows must be whole strips.
func (p Panel[T]) MulTransVecSub(y []float64, row int, x []float64) {
	p.mustHoldStrips(row, len(x), len(y))
	p.mulTransVecSub(y, row, x)
}

func (p Panel[T]) mulTransVecSub(y []float64, row int, x []float64) {
	const rows = streams * StripRows
	for i := 0; i < len(x); i += rows {
		stripsMulTrans(y, p.Val[(row+i)*p.Cols:], x[i:min(i+rows, len(x))], p.step(), StripRows)
	}
}

func (p Panel[T]) mustHoldStrips(row, rows, cols int) {
	p.mustHold(row, row+rows)
	mustMatch((row|rows)%StripRows == 0 && cols <= p.Cols)
}

// Solve takes the first len(x) rows of a finished panel, whole strips, as
// [L; B], where L is lower triangular with its diagonal stored inverted. For
// x = [u; v] it sets u = L⁻¹·u and then v −= B·u.
func (p Panel[T]) Solve(x []float64) {
	p.mustHoldStrips(0, len(x), 0)
	mustMatch(len(x) >= p.Cols)
	j := 0
	for ; j < p.Cols; j += StripRows {
		strip := p.Val[j*p.Cols:]
		if j > 0 {
			stripsMul(x[j:j+StripRows], strip, x[:j], 0, StripRows)
		}
		cornerSolve(x[j:], strip[j*StripRows:], min(StripRows, p.Cols-j))
	}
	p.mulVecSub(x[j:], j, x[:p.Cols])
}

// SolveTrans is the transpose of Solve: it sets u = L⁻ᵀ·(u − Bᵀ·v).
func (p Panel[T]) SolveTrans(x []float64) {
	p.mustHoldStrips(0, len(x), 0)
	mustMatch(len(x) >= p.Cols)
	j := stripsOf(p.Cols) * StripRows
	p.mulTransVecSub(x[:p.Cols], j, x[j:])
	for j -= StripRows; j >= 0; j -= StripRows {
		strip := p.Val[j*p.Cols:]
		cornerSolveTrans(x[j:], strip[j*StripRows:], min(StripRows, p.Cols-j))
		if j > 0 {
			stripsMulTrans(x[:j], strip, x[j:j+StripRows], 0, StripRows)
		}
	}
}
