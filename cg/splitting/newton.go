package splitting

import "github.com/ipcg/ipcg/asm"

// Reduce sets f, with an entry for each column of G, and g, with one for each
// row, so that the Newton system
//
//	A·dx = rp,  dx = D·(Aᵀ·dy − h)
//
// becomes G·Gᵀ·u = G·f + g.
func (p *Preconditioner) Reduce(f, g, h, rp []float64) {
	p.mustFit(g, p.m)
	p.mustFit(h, p.n)
	p.mustFit(rp, p.m)
	identity, packed, summed := p.cut(f)
	clear(identity)
	y := p.byRow
	p.shift(y, h)
	p.threads.Multiply(&p.packed.byCol, packed, nil, y)
	for k, j := range p.packed.columns {
		packed[k] = p.packed.root[k] * (h[j] - packed[k])
	}
	for k, j := range p.summed.columns {
		summed[k] = p.root[j] * (h[j] - p.dot(j, y))
	}
	p.mulC(g, rp)
}

// Recover sets dx and dy from u, for the h and rp given to Reduce. However
// inexact u is, A·dx = rp holds to rounding error, dependent rows apart. The
// residual of u becomes the error of D^−½·dx in the basic columns.
func (p *Preconditioner) Recover(dx, dy, u, h, rp []float64) {
	p.mustFit(dx, p.n)
	p.mustFit(h, p.n)
	for _, byRow := range [...][]float64{dy, u, rp} {
		p.mustFit(byRow, p.m)
	}
	s, change, rest := &p.packed, p.byRow, p.spare
	p.shift(dy, h)
	p.mulTransC(change, u)
	// The shift and the change go through Nᵀ apart, as they did in Reduce and
	// Apply, so that dx_N has the rounding errors that u was solved for.
	p.threads.Multiply(&s.byCol, s.spare, nil, dy)
	for k, j := range s.columns {
		dx[j] = s.spare[k] - h[j]
	}
	p.threads.Multiply(&s.byCol, s.spare, nil, change)
	for k, j := range s.columns {
		dx[j] = s.d[k] * (dx[j] + s.spare[k])
		s.spare[k] = dx[j]
	}
	p.threads.Multiply(&s.byRow, rest, nil, s.spare)
	asm.Xpay(rest, -1, rp)
	for _, j := range p.summed.columns {
		dx[j] = p.summed.d[j] * ((p.dot(j, dy) - h[j]) + p.dot(j, change))
		p.subtract(rest, j, dx[j])
	}
	asm.Axpy(dy, 1, change)
	p.basis.Solve(p.byPosition, rest)
	for position, j := range p.basis.Columns() {
		if j >= 0 {
			dx[j] = p.byPosition[position]
		}
	}
}

// shift sets y = B⁻ᵀ·h_B. Measuring dy from there keeps the large entries of
// D_B away from h, where they would cancel.
func (p *Preconditioner) shift(y, h []float64) {
	for position, j := range p.basis.Columns() {
		p.byPosition[position] = 0
		if j >= 0 {
			p.byPosition[position] = h[j]
		}
	}
	p.basis.SolveTrans(y, p.byPosition)
}

// dot returns a_jᵀ·y.
func (p *Preconditioner) dot(j int32, y []float64) (sum float64) {
	idx, val := p.a.Col(int(j))
	for k, i := range idx {
		sum += val[k] * y[i]
	}
	return sum
}

// subtract sets r −= times·a_j.
func (p *Preconditioner) subtract(r []float64, j int32, times float64) {
	idx, val := p.a.Col(int(j))
	for k, i := range idx {
		r[i] -= times * val[k]
	}
}
