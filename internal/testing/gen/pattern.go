package gen

// A dense is a small matrix, by rows.
type dense struct {
	at   [][]float64
	cols int
}

func newDense(rows, cols int) dense {
	a := dense{make([][]float64, rows), cols}
	for i := range a.at {
		a.at[i] = make([]float64, cols)
	}
	return a
}

func (a dense) transposed() dense {
	t := newDense(a.cols, len(a.at))
	for i, row := range a.at {
		for j, v := range row {
			t.at[j][i] = v
		}
	}
	return t
}

func (a dense) times(x []float64) []float64 {
	y := make([]float64, len(a.at))
	for i, row := range a.at {
		y[i] = dot(row, x)
	}
	return y
}

func dot(x, y []float64) (sum float64) {
	for k, v := range x {
		sum += v * y[k]
	}
	return sum
}

// entry returns a small dyadic number other than 0.
func (r source) entry() float64 {
	sizes := [...]float64{1, 1, 1, 1, 2, 2, 3, 4, 5, 0.5, 0.25, 1.5}
	return r.sign() * sizes[r.IntN(len(sizes))]
}

// matrix returns a sparse matrix with irregular rows and columns.
func (r source) matrix(rows, cols int) dense {
	a := newDense(rows, cols)
	if rows == 0 || cols == 0 {
		return a
	}
	density := r.between(2, 6) / float64(max(rows, cols))
	for _, row := range a.at {
		for j := range row {
			if r.chance(density) {
				row[j] = r.entry()
			}
		}
	}
	share := r.between(0, 3) / 8
	for range 2 {
		for i := range a.at {
			if r.chance(share) {
				r.distort(a, i)
			}
		}
		a = a.transposed()
	}
	return a
}

// distort makes row i empty, a singleton, a doubleton, or a copy, multiple or
// combination of other rows.
func (r source) distort(a dense, i int) {
	row := make([]float64, a.cols)
	add := func(factor float64) {
		for j, v := range a.at[r.IntN(len(a.at))] {
			row[j] += factor * v
		}
	}
	switch kind := r.IntN(6); kind {
	case 0, 1, 2:
		for range kind {
			row[r.IntN(a.cols)] = r.entry()
		}
	case 3:
		add(1)
	case 4:
		add(r.entry())
	default:
		add(r.sign())
		add(r.entry())
	}
	a.at[i] = row
}

// witness returns a vector w with one entry of ±1 at least, and changes a so
// that many entries of a·w vanish. a must have a column.
func (r source) witness(a dense) []float64 {
	w := make([]float64, a.cols)
	share := r.Float64()
	for k := range w {
		if r.chance(share) {
			w[k] = r.between(-3, 3)
		}
	}
	pivot := r.IntN(a.cols)
	w[pivot] = r.sign()
	share = r.between(0, 4) / 4
	for _, row := range a.at {
		if r.chance(share) {
			row[pivot] -= dot(row, w) / w[pivot]
		}
	}
	return w
}
