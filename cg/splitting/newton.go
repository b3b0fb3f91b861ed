package splitting

import "github.com/ipcg/ipcg/asm"

// Reduce sets f, with an entry for each column of G, and g, with one for each
// row, so that the Newton system
//
//	A·dx = rp,  dx = D·(Aᵀ·dy − h)
//
// becomes G·Gᵀ·u = G·f + g.
func (p *Preconditioner) Reduce(f, g, h, rp []float64) {
	y, rest := p.byRow, p.spare
	p.shift(y, h)
	identity, packed, summed := p.cut(f)
	clear(identity)
	for k, j := range p.packed {
		packed[k] = p.root[j] * (h[j] - p.dot(j, y))
	}
	for k, j := range p.summed {
		summed[k] = p.root[j] * (h[j] - p.dot(j, y))
	}
	copy(rest, rp)
	for _, j := range p.dropped {
		p.subtract(rest, j, p.root[j]*p.root[j]*(p.dot(j, y)-h[j]))
	}
	p.mulC(g, rest)
}

// Recover sets dx and dy from u, for the h and rp given to Reduce. However
// inexact u is, A·dx = rp holds to rounding error, dependent rows apart. The
// residual of u becomes the error of D^−½·dx in the basic columns.
func (p *Preconditioner) Recover(dx, dy, u, h, rp []float64) {
	change, rest := p.byRow, p.spare
	p.shift(dy, h)
	p.mulTransC(change, u)
	p.normal.MulTransVec(p.byPacked, change)
	copy(rest, rp)
	for k, j := range p.packed {
		dx[j] = p.root[j] * p.root[j] * ((p.dot(j, dy) - h[j]) + p.byPacked[k])
		p.subtract(rest, j, dx[j])
	}
	for _, j := range p.summed {
		dx[j] = p.root[j] * p.root[j] * ((p.dot(j, dy) - h[j]) + p.dot(j, change))
		p.subtract(rest, j, dx[j])
	}
	for _, j := range p.dropped {
		dx[j] = p.root[j] * p.root[j] * (p.dot(j, dy) - h[j])
		p.subtract(rest, j, dx[j])
	}
	asm.Axpy(dy, 1, change)
	p.basis.Solve(p.bySlot, rest)
	for slot, j := range p.basis.Columns() {
		if j >= 0 {
			dx[j] = p.bySlot[slot]
		}
	}
}

// shift sets y = B⁻ᵀ·h_B. Measuring dy from there keeps the large entries of
// D_B away from h, where they would cancel.
func (p *Preconditioner) shift(y, h []float64) {
	for slot, j := range p.basis.Columns() {
		if p.bySlot[slot] = 0; j >= 0 {
			p.bySlot[slot] = h[j]
		}
	}
	p.basis.SolveTrans(y, p.bySlot)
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
