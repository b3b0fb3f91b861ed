package simplex

import (
	"context"
	"math"
	"math/bits"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/lu"
)

var inf = math.Inf(1)

// none stands for no variable.
const none = -1

// A model is a Problem, scaled and with its logical variables.
type model struct {
	source    *ipcg.Problem
	m, n      int32
	a, byRow  csc.Matrix
	given     program
	factors   scale.Factors
	hugeBound float64     // in the source's units
	hash      fingerprint // of the source's matrix, once it is loaded

	keepScaling bool // for a matrix that has only gained columns
	kept        int  // the columns that the last load has left as they were
	scaled      int  // the nonzeros of the matrix for which the factors were found

	val     []float64 // of a, which shares the rest with the source
	numbers []int32   // 0, 1, 2, …
}

var one = []float64{1}

// mostGrowth is how many times its nonzeros a matrix may grow to under the old row factors.
const mostGrowth = 1.125

// KeepScaling says whether Load may keep the scale factors, if the matrix has
// only gained a few columns. They then depend on earlier models, as a warm start does.
func (s *Solver) KeepScaling(keep bool) { s.model.keepScaling = keep }

// load reports whether the matrix is the one that d holds already.
func (d *model) load(ctx context.Context, p *ipcg.Problem) (same bool, err error) {
	m, n := p.A.Dims()
	known := min(int(d.n), n)
	hash := fingerprint{loaded: true}.with(p.A, 0, known)
	keep := hash == d.hash && d.m == int32(m) && d.n == int32(known)
	if d.keepScaling {
		keep = keep && float64(p.A.Nonzeros()) <= mostGrowth*float64(d.scaled)
	} else {
		keep = keep && known == n && p.A.Nonzeros() == d.scaled
	}
	same, hash = keep && known == n, hash.with(p.A, known, n)
	d.source, d.m, d.n, d.hash = p, int32(m), int32(n), fingerprint{}
	if !keep {
		known = 0
	}
	d.kept = known
	if !same {
		err = d.scaleMatrix(ctx, p, known)
	}
	// Even the same matrix may be in other storage.
	if ptr, idx, _ := p.A.Raw(); err == nil && !(same && d.sharesPattern(ptr, idx)) {
		err = d.a.Reset(m, n, ptr, idx, d.val)
	}
	if err != nil {
		return false, err
	}
	if !same {
		d.byRow.Transpose(&d.a)
	}
	d.hash = hash
	d.loadProgram()
	return same, ctx.Err()
}

func (d *model) sharesPattern(ptr, idx []int32) bool {
	ownPtr, ownIdx, _ := d.a.Raw()
	return &ptr[0] == &ownPtr[0] && (len(idx) == 0 || &idx[0] == &ownIdx[0])
}

// A fingerprint hashes the first columns of a matrix. Were two matrices to share one,
// the answer would fail its check.
type fingerprint struct {
	ends, rows, values uint64
	loaded             bool
}

// with returns f after the columns of a in [from, to).
func (f fingerprint) with(a *csc.Matrix, from, to int) fingerprint {
	mix := func(hash, word uint64) uint64 {
		hi, lo := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
		return hi ^ lo + 1
	}
	ptr, idx, val := a.Raw()
	for _, end := range ptr[from+1 : to+1] {
		f.ends = mix(f.ends, uint64(end))
	}
	for k := ptr[from]; k < ptr[to]; k++ {
		f.rows, f.values = mix(f.rows, uint64(idx[k])), mix(f.values, math.Float64bits(val[k]))
	}
	return f
}

// scaleMatrix leaves the known columns, if there are any, and the row factors as they are.
func (d *model) scaleMatrix(ctx context.Context, p *ipcg.Problem, known int) error {
	ptr, idx, val := p.A.Raw()
	d.numbers = run.Iota(d.numbers, int(max(d.m, d.n)))
	if known > 0 {
		d.factors.Extend(p.A)
		d.val = run.Extend(d.val, len(val)-len(d.val))
	} else {
		if err := d.factors.Find(ctx, p.A, d.numbers[:d.n]); err != nil {
			return err
		}
		d.val, d.scaled = run.Resize(d.val, len(val)), len(val)
	}
	for j := known; j < int(d.n); j++ {
		for k := ptr[j]; k < ptr[j+1]; k++ {
			d.val[k] = val[k] * d.factors.Row[idx[k]] * d.factors.Col[j]
		}
	}
	return nil
}

func (d *model) loadProgram() {
	p, g := d.source, &d.given
	g.resize(d.variables())
	d.hugeBound = HugeBound(p)
	for j, factor := range d.factors.Col {
		lower, upper, inverse := p.ColLower[j], p.ColUpper[j], 1/factor
		g.lower[j], g.upper[j], g.cost[j] = lower*inverse, upper*inverse, p.Cost[j]*factor
		g.kind[j] = kindOf(lower, upper, d.hugeBound)
	}
	for i, factor := range d.factors.Row {
		j, lower, upper := int(d.n)+i, -p.RowUpper[i], -p.RowLower[i]
		g.lower[j], g.upper[j], g.cost[j] = lower*factor, upper*factor, 0
		g.kind[j] = kindOf(lower, upper, d.hugeBound)
	}
}

// unit returns the change in the source's terms for a change of 1 in variable j.
func (d *model) unit(j int32) float64 {
	if j < d.n {
		return d.factors.Col[j]
	}
	return 1 / d.factors.Row[j-d.n]
}

// entries returns the column of variable j.
func (d *model) entries(j int32) (idx []int32, val []float64) {
	if j < d.n {
		return d.a.Col(int(j))
	}
	return d.numbers[j-d.n:][:1], one
}

// length counts its entries.
func (d *model) length(j int32) int {
	idx, _ := d.entries(j)
	return len(idx)
}

// luColumn returns the number by which package lu knows variable j.
func (d *model) luColumn(j int32) int32 {
	if j < d.n {
		return j
	}
	return lu.Artificial(j - d.n)
}

// variable is the inverse of luColumn.
func (d *model) variable(column int32) int32 {
	if column >= 0 {
		return column
	}
	return d.n + lu.Artificial(column)
}

func (d *model) variables() int { return int(d.m + d.n) }

// size is the work of a pass over the model.
func (d *model) size() int { return d.a.Nonzeros() + int(d.m+d.n) }
