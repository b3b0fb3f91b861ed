package chol

import (
	"math"

	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
)

const (
	// negligible is an entry of the scaled Cholesky factor that cannot matter
	// even beside the root of the smallest pivot.
	negligible = 1e-11
	// negligibleToShift is the share of a shift that an entry must exceed,
	// since the shift has already changed the matrix by far more.
	negligibleToShift = 1e-3
)

// sparseColumns builds the unit triangle L and the pivots D of an incomplete
// L·D·Lᵀ, column by column from the left.
type sparseColumns struct {
	ptr, rows []int32
	val       []float64
	pivot     []float64 // what the finished columns have left of each diagonal entry
	inverse   []float64
	inner     int32
	least     float64 // the smallest entry worth keeping

	stabilizes  bool
	compensates bool
	relaxation  float64   // if so, the share that is moved
	unit        []float64 // and the vector of ones in the scaled units

	// The finished columns whose next row is i form a list that starts at head[i].
	head    []int32
	cursors []cursor
	terms   []term
	pending []int // the multiplications that column i will take

	sum     []float64 // the column being formed; zero outside touched
	touched []int32
	mark    []int32
	chooser chooser
}

// A cursor is the part of a finished column that later columns have yet to use.
type cursor struct{ at, end, next int32 }

// A term is a multiple of the entries from at up to end.
type term struct {
	at, end  int32
	multiple float64
}

// reset starts a factor from the shifted diagonal.
func (s *sparseColumns) reset(in *input, shift float64) {
	n := in.n
	s.inner, s.least = int32(in.inner), max(negligible, negligibleToShift*shift)
	s.pivot, s.inverse, s.sum = run.Resize(s.pivot, n), run.Resize(s.inverse, n), run.Zeroed(s.sum, n)
	for k, j := range in.perm {
		s.pivot[k] = in.diagonal[j]
		if k < in.inner {
			s.pivot[k] += shift
		}
	}
	if s.compensates {
		s.unit = run.Filled(s.unit, n, 1)
		for k, j := range in.perm {
			if in.scale[j] > 0 {
				s.unit[k] = 1 / in.scale[j]
			}
		}
	}
}

// startColumns readies accumulate and store for n columns, with about so many entries.
func (s *sparseColumns) startColumns(n, entries int) {
	s.ptr, s.rows, s.val = append(run.Empty(s.ptr, n+1), 0), run.Empty(s.rows, entries), run.Empty(s.val, entries)
	s.head, s.cursors, s.pending = run.Filled(s.head, n, -1), run.Resize(s.cursors, n), run.Zeroed(s.pending, n)
	s.terms, s.touched, s.mark = run.Empty(s.terms, n), run.Empty(s.touched, n+1), run.Filled(s.mark, n, -1)
	s.chooser.reset(n)
}

// accumulate forms in sum the part below the diagonal of column j of the
// matrix, less the finished columns. It returns the number of multiplications.
func (s *sparseColumns) accumulate(j int, in *input, a *csc.Matrix, entries []move) int {
	_, idx, val := a.Raw()
	touched, scale := s.touched[:len(entries)], in.scale[in.perm[j]]
	for k, e := range entries {
		s.sum[e.to] = val[e.from] * scale * in.scale[idx[e.from]]
		touched[k], s.mark[e.to] = e.to, int32(j)
	}
	// With this much work, one look at every row is cheaper than marks.
	scan := s.pending[j] > 2*(in.n-j)
	for _, t := range s.advance(j) {
		rows, val := s.rows[t.at:t.end], s.val[t.at:t.end]
		if scan {
			subtractAt(s.sum, rows, t.multiple, val)
		} else {
			touched = s.subtractMarking(touched, int32(j), rows, t.multiple, val)
		}
	}
	s.touched = touched
	if scan {
		s.findTouched(j)
	}
	return s.pending[j] + len(entries)
}

// advance moves the finished columns past row j, and returns what they subtract
// from column j. As a loop of its own, it lets their cache misses overlap.
func (s *sparseColumns) advance(j int) []term {
	terms := s.terms[:0]
	for k := s.head[j]; k >= 0; {
		c := &s.cursors[k]
		terms = append(terms, term{c.at + 1, c.end, s.val[c.at] * s.pivot[k]})
		next := c.next
		c.at++
		s.enlist(k)
		k = next
	}
	return terms
}

func subtractAt(sum []float64, rows []int32, multiple float64, val []float64) {
	val = val[:len(rows)]
	for k, i := range rows {
		sum[i] -= multiple * val[k]
	}
}

// subtractMarking is subtractAt that appends the rows new to column j to touched.
func (s *sparseColumns) subtractMarking(touched []int32, j int32, rows []int32, multiple float64, val []float64) []int32 {
	n, sum := len(touched), s.sum
	mark, touched, val := s.mark[:len(sum)], touched[:cap(touched)], val[:len(rows)]
	for k, i := range rows {
		sum[i] -= multiple * val[k]
		touched[n] = i
		n += oneIf(mark[i] != j)
		mark[i] = j
	}
	return touched[:n]
}

func (s *sparseColumns) findTouched(j int) {
	n, touched, sum := 0, s.touched[:cap(s.touched)], s.sum
	for i := j + 1; i < len(sum); i++ {
		touched[n] = int32(i)
		n += oneIf(math.Float64bits(sum[i]) != 0)
	}
	s.touched = touched[:n]
}

// enlist puts a finished column on the list of its next row.
func (s *sparseColumns) enlist(k int32) {
	if c := &s.cursors[k]; c.at < c.end {
		i := s.rows[c.at]
		c.next, s.head[i] = s.head[i], k
	}
}

// store finishes column j with the border rows of sum and the quota largest others.
func (s *sparseColumns) store(j, quota int) error {
	kept := s.chooser.choose(s.sum, s.touched, s.inner, quota, s.least*math.Sqrt(max(s.pivot[j], 0)))
	if s.compensates {
		s.compensate(j, kept)
	} else if s.stabilizes {
		s.stabilize(j, kept)
	}
	if s.dependsOnEarlier(j) {
		kept = kept[search(kept, s.inner):]
	}
	at := len(s.rows)
	if len(kept) > maxValues-at {
		return errTooLarge(float64(at) + float64(len(kept)))
	}
	s.rows, s.val = append(s.rows, kept...), run.Extend(s.val, len(kept))
	inverse := 1 / s.pivot[j]
	for k, i := range kept {
		v := s.sum[i] * inverse
		s.val[at+k] = v
		s.pending[i] += len(kept) - k
		if !(math.Abs(s.sum[i]) <= math.MaxFloat64) {
			return errNotFinite
		}
		// A pivot only falls, so its failure is known long before its turn.
		s.pivot[i] -= v * s.sum[i]
		if s.pivot[i] < negativePivot && i < s.inner {
			return errPivot
		}
	}
	for _, i := range s.touched {
		s.sum[i] = 0
	}
	s.inverse[j], s.ptr = inverse, append(s.ptr, int32(len(s.rows)))
	s.cursors[j] = cursor{at: int32(at), end: int32(len(s.rows))}
	s.enlist(int32(j))
	return nil
}

// dependsOnEarlier reports whether row j does, and if so replaces its pivot. The rest
// of its column is then the error of dropped entries, which so small a pivot would magnify.
func (s *sparseColumns) dependsOnEarlier(j int) bool {
	switch {
	case s.pivot[j] > liftedPivot:
		return false
	case s.pivot[j] > noisePivot || s.inner < int32(len(s.pivot)):
		s.pivot[j] = liftedPivot
	default:
		s.pivot[j] = 1
	}
	return true
}

// oneIf compiles to no branch.
func oneIf(b bool) int {
	if b {
		return 1
	}
	return 0
}
