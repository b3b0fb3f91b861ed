package splitting

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/cg"
	"github.com/ipcg/ipcg/csc"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/testing/gen"
)

// matrices are a dense kind and a hypersparse kind, both with dependent rows.
func matrices() map[string]*csc.Matrix {
	return map[string]*csc.Matrix{"qap": gen.QAP(6, 1).A, "flow": gen.Multicommodity(40, 5, 1).A}
}

func normals(rng *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = rng.NormFloat64()
	}
	return x
}

// weights spreads d evenly over some decades either side of 1.
func weights(rng *rand.Rand, n int, decades float64) []float64 {
	d := make([]float64, n)
	for j := range d {
		d[j] = math.Pow(10, decades*(2*rng.Float64()-1))
	}
	return d
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// newtonErrors solves a system scaled as an interior point method's are. It
// returns the errors in A·dx = rp and in D^−½·dx = D^½·(Aᵀ·dy − h).
func newtonErrors(t *testing.T, rng *rand.Rand, p *Preconditioner, d []float64, opt cg.Options) (primal, scaled float64, iterations int) {
	m, n := p.a.Dims()
	h, x, rp := normals(rng, n), normals(rng, n), make([]float64, m)
	for j := range d {
		h[j], x[j] = h[j]/math.Sqrt(d[j]), x[j]*math.Sqrt(d[j])
	}
	p.a.MulVec(rp, x)
	_, cols := p.Dims()
	f, g, b, u := make([]float64, cols), make([]float64, m), make([]float64, m), make([]float64, m)
	p.Reduce(f, g, h, rp)
	p.MulVec(b, f)
	asm.Axpy(b, 1, g)
	res, err := new(cg.Solver).PCG(t.Context(), u, p, b, opt)
	must(t, err)
	dx, dy, r, aty := make([]float64, n), make([]float64, m), make([]float64, m), make([]float64, n)
	p.Recover(dx, dy, u, h, rp)
	p.a.MulVec(r, dx)
	p.a.MulTransVec(aty, dy)
	for j := range d {
		scaled = max(scaled, math.Abs(dx[j]/math.Sqrt(d[j])-math.Sqrt(d[j])*(aty[j]-h[j])))
	}
	return math.Sqrt(asm.AxpyDot(r, -1, rp)) / asm.MaxAbs(rp), scaled, res.Iterations
}

func TestSolvesNewtonSystems(t *testing.T) {
	for name, a := range matrices() {
		for _, fresh := range []bool{false, true} {
			rng := rand.New(rand.NewPCG(1, 1))
			m, n := a.Dims()
			p := Preconditioner{Fresh: fresh}
			must(t, p.Reset(t.Context(), a))
			for _, decades := range []float64{0, 3, 8, 8} {
				d := weights(rng, n, decades)
				must(t, p.Update(t.Context(), d))
				primal, scaled, iterations := newtonErrors(t, rng, &p, d, cg.Options{AbsTol: 1e-6})
				if !(primal < 1e-10 && scaled < 1e-4) || decades == 8 && iterations > m/2 {
					t.Errorf("%s, fresh %v, %v decades: errors %g and %g after %d iterations", name, fresh, decades, primal, scaled, iterations)
				}
				if primal, _, _ := newtonErrors(t, rng, &p, d, cg.Options{MaxIter: 1}); !(primal < 1e-10) {
					t.Errorf("%s, fresh %v: an inexact u misses A·dx = rp by %g", name, fresh, primal)
				}
			}
		}
	}
}

// wideNetwork has so many parallel arcs that the sum of its columns pays.
func wideNetwork(t *testing.T, rng *rand.Rand, nodes, arcs int32) *csc.Matrix {
	ptr, idx, val := []int32{0}, []int32{}, []float64{}
	for range arcs {
		from := rng.Int32N(nodes - 1)
		idx, val = append(idx, from, from+1+rng.Int32N(min(20, nodes-1-from))), append(val, 1, -1)
		ptr = append(ptr, int32(len(idx)))
	}
	a := new(csc.Matrix)
	must(t, a.Reset(int(nodes), int(arcs), ptr, idx, val))
	return a
}

func TestSummedColumnsSolveAlikeOnAnyTeam(t *testing.T) {
	const nodes, arcs = 2000, 60000
	a := wideNetwork(t, rand.New(rand.NewPCG(1, 2)), nodes, arcs)
	var errs [2]float64
	for k, size := range []int{1, 3} {
		var workers run.Team
		workers.Start(size)
		ctx, rng := t.Context(), rand.New(rand.NewPCG(1, 6))
		p := Preconditioner{Workers: (*csc.Workers)(&workers)}
		must(t, p.Reset(ctx, a))
		d := weights(rng, arcs, 2)
		for j := range d {
			if idx, _ := a.Col(j); idx[1] < 10 {
				d[j] = 1e12 // more heavy columns than B can take, and too heavy to sum
			}
		}
		must(t, p.Update(ctx, d))
		primal, scaled, _ := newtonErrors(t, rng, &p, d, cg.Options{AbsTol: 1e-6})
		workers.Stop()
		if errs[k] = scaled; len(p.summed.columns) == 0 || len(p.packed.columns) == 0 || !(primal < 1e-10 && scaled < 1e-4) {
			t.Errorf("%d summed, %d packed, errors %g and %g", len(p.summed.columns), len(p.packed.columns), primal, scaled)
		}
	}
	if errs[0] != errs[1] {
		t.Errorf("the error depends on the team: %v", errs)
	}
}

func TestApplyIsGTimesItsTranspose(t *testing.T) {
	for name, a := range matrices() {
		rng := rand.New(rand.NewPCG(1, 3))
		m, n := a.Dims()
		var p Preconditioner
		must(t, p.Reset(t.Context(), a))
		must(t, p.Update(t.Context(), weights(rng, n, 2)))
		_, cols := p.Dims()
		u, w, got, want := normals(rng, m), make([]float64, cols), make([]float64, m), make([]float64, m)
		p.Apply(got, u)
		p.MulTransVec(w, u)
		p.MulVec(want, w)
		if ratio := asm.Dot(u, got) / asm.Dot(w, w); !(math.Abs(ratio-1) < 1e-10 && asm.AxpyDot(got, -1, want) < 1e-20*asm.Dot(want, want)) {
			t.Errorf("%s: uᵀ·Apply(u)/‖Gᵀu‖² = %v, difference %g", name, ratio, asm.MaxAbs(got))
		}
	}
}

// In a network the first independent columns are the heaviest spanning tree.
func TestFreshBasisIsKruskalsTree(t *testing.T) {
	const nodes, arcs = 300, 900
	rng := rand.New(rand.NewPCG(1, 4))
	a := wideNetwork(t, rng, nodes, arcs)
	_, idx, _ := a.Raw()
	p := Preconditioner{Fresh: true}
	must(t, p.Reset(t.Context(), a))
	for range 2 {
		order, d := rng.Perm(arcs), make([]float64, arcs)
		component, want := rng.Perm(nodes), make([]bool, arcs)
		for k, j := range order {
			d[j] = math.Pow(0.9, float64(k-arcs/2))
			from, to := component[idx[2*j]], component[idx[2*j+1]]
			want[j] = from != to
			for i, c := range component {
				if c == from {
					component[i] = to
				}
			}
		}
		must(t, p.Update(t.Context(), d))
		if !slices.Equal(p.basic, want) {
			t.Error("the basis is not the heaviest tree")
		}
	}
}

func TestEmptyMatrices(t *testing.T) {
	for _, dims := range [][2]int{{0, 0}, {0, 3}, {3, 0}, {2, 2}} {
		m, n := dims[0], dims[1]
		var a csc.Matrix
		must(t, a.Reset(m, n, make([]int32, n+1), nil, nil))
		var p Preconditioner
		must(t, p.Reset(t.Context(), &a))
		must(t, p.Update(t.Context(), slices.Repeat([]float64{4}, n)))
		dx, dy, ones := make([]float64, n), make([]float64, m), slices.Repeat([]float64{1}, 3)
		p.Recover(dx, dy, ones[:m], ones[:n], ones[:m])
		if !slices.Equal(dx, slices.Repeat([]float64{-4}, n)) || asm.MaxAbs(dy) != 0 {
			t.Errorf("%d×%d: dx = %v, dy = %v", m, n, dx, dy)
		}
	}
}

func TestUpdateErrors(t *testing.T) {
	a := matrices()["qap"]
	_, n := a.Dims()
	var p Preconditioner
	must(t, p.Reset(t.Context(), a))
	d := slices.Repeat([]float64{1}, n)
	if err := p.Update(t.Context(), d[1:]); err == nil {
		t.Error("a short d is accepted")
	}
	for _, d[7] = range []float64{0, -1, math.NaN(), math.Inf(1)} {
		if err := p.Update(t.Context(), d); err == nil || !strings.Contains(err.Error(), "d[7]") {
			t.Errorf("d[7] = %v: %v", d[7], err)
		}
	}
	d[7] = 1
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := p.Update(ctx, d); !errors.Is(err, context.Canceled) {
		t.Errorf("when cancelled: %v", err)
	}
	p.MaxWork = 1
	if err := p.Update(t.Context(), d); err != ErrWork {
		t.Errorf("past MaxWork: %v", err)
	}
	p.MaxWork = 0
	must(t, p.Update(t.Context(), d))
}

func TestReuseRepeatsAndAllocatesNothing(t *testing.T) {
	for name, a := range matrices() {
		rng := rand.New(rand.NewPCG(1, 5))
		m, n := a.Dims()
		ds := [][]float64{weights(rng, n, 2), weights(rng, n, 6)}
		h, rp, f, g, u := normals(rng, n), normals(rng, m), make([]float64, m+n), make([]float64, m), make([]float64, m)
		dx, dy := make([]float64, n), make([]float64, m)
		var p Preconditioner
		run := func() {
			must(t, p.Reset(t.Context(), a))
			for _, d := range ds {
				must(t, p.Update(t.Context(), d))
				_, cols := p.Dims()
				p.Reduce(f[:cols], g, h, rp)
				p.Apply(u, g)
				p.MulTransVec(f[:cols], u)
				p.MulVec(u, f[:cols])
				p.Recover(dx, dy, u, h, rp)
			}
		}
		run()
		first := slices.Clone(dx)
		if allocs := testing.AllocsPerRun(3, run); allocs > 0 || !slices.Equal(dx, first) {
			t.Errorf("%s: %v allocations, same result: %v", name, allocs, slices.Equal(dx, first))
		}
	}
}
