package simplex

import (
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/model/proof"
	"github.com/ipcg/ipcg/internal/run"
	"github.com/ipcg/ipcg/internal/sparse/dd"
)

// People write 0.333333333 for a third. A model that is infeasible or unbounded
// only in such a digit has an optimum that passes the check, and that is the
// answer they expect.
const (
	// The violation of a row counts as such up to lastRowDigit of its terms, and
	// the gain of a ray up to lastCostDigit of what it turns over.
	lastRowDigit, lastCostDigit = 1e-9, 1e-11
	// The check must pass afterwards, so either must be within tolerable in the
	// source's units. Where no certificate holds, tolerableShare of its terms is too.
	tolerable, tolerableShare = 2e-7, 2e-14
)

// certificateNoise are the shares of a certificate's largest entry below which
// the others are dropped, until it holds.
var certificateNoise = [...]float64{0, 1e-15, 1e-13}

// A certifier makes a Farkas vector or a ray of a step that has no end.
type certifier struct {
	d      *dictionary
	vertex *vertex

	certificate []float64 // in the source's terms
	checker     ipcg.Checker
	refiner     proof.Refiner
	relaxed     derive.Relaxed
}

func (c *certifier) reserve() {
	model := c.d.model
	c.certificate = run.Resize(c.certificate, int(max(model.m, model.n)))
	c.checker.Feasible(model.source, c.certificate[:model.n])
	c.refiner.Reserve(model.source)
	c.relaxed.Reserve(int(model.m), int(model.n))
}

// refutesPlainly reports whether the row of B⁻¹ for the basic variable p is a Farkas
// vector, with no need for the vertex. The margin by which p cannot reach its bound
// must be beyond any last digit.
func (c *certifier) refutesPlainly(p int32, margin float64, inverseRow []dd.Sum) bool {
	d, position := c.d, c.d.basis.position[p]
	floor, ok := c.vertex.refiner.inverseRow(inverseRow, position)
	dropBelow(inverseRow, floor)
	for i, y := range inverseRow {
		ok = ok && margin > math.Abs(y.Hi)*tolerable*d.model.factors.Row[i]
	}
	c.findFarkas(inverseRow, math.Copysign(1, d.basics.violation(position)), 0)
	return ok && c.checker.Infeasible(d.model.source, c.certificate).OK
}

// refute deals with a violation that no pivot removes, whose row of B⁻¹ is a Farkas vector.
func (c *certifier) refute(inverseRow []dd.Sum, violation float64) (outcome Outcome, ok bool) {
	typical, rowSize := c.vertex.typicalValue(), c.vertex.rowSizes()
	if c.relaxRow(inverseRow, violation, func(i int) float64 {
		return min(tolerable*c.d.model.factors.Row[i], lastRowDigit*max(rowSize[i], typical))
	}) {
		return Undecided, true
	}
	// At huge values, the rounding of the entries can outweigh a contradiction, and turn its sign.
	for _, sign := range [...]float64{violation, -violation} {
		for _, noise := range certificateNoise {
			c.findFarkas(inverseRow, math.Copysign(1, sign), noise)
			if c.isFarkas() {
				return Infeasible, true
			}
		}
	}
	return Undecided, c.relaxRow(inverseRow, violation, func(i int) float64 { return tolerableShare * rowSize[i] })
}

// isFarkas reports whether the certificate holds, if need be once its sums have
// been made to cancel: an entry that was passed over as noise is missing from them.
func (c *certifier) isFarkas() bool {
	ctx, p, y := c.d.meter.Ctx, c.d.model.source, c.certificate
	if c.checker.Infeasible(p, y).OK || c.refiner.Farkas(ctx, p, y) {
		return true
	}
	// Next to a huge bound they must cancel just as well as without one.
	relaxed := c.relaxed.Build(p)
	return relaxed != nil && c.refiner.Farkas(ctx, relaxed, y) && c.checker.Infeasible(p, y).OK
}

// isRay is isFarkas for a ray.
func (c *certifier) isRay() bool {
	p := c.d.model.source
	return c.checker.Ray(p, c.certificate).OK || c.refiner.Ray(c.d.meter.Ctx, p, c.certificate)
}

// findFarkas leaves out the multipliers that need a bound which their row lacks.
func (c *certifier) findFarkas(inverseRow []dd.Sum, sign, noise float64) {
	y, p := run.Resize(c.certificate, len(inverseRow)), c.d.model.source
	for i, v := range inverseRow {
		y[i] = sign * v.Hi
	}
	least := noise * asm.MaxAbs(y)
	for i, v := range y {
		y[i] = v * c.d.model.factors.Row[i]
		if math.Abs(v) <= least || v > 0 && p.RowLower[i] == -inf || v < 0 && p.RowUpper[i] == inf {
			y[i] = 0
		}
	}
	normalise(y)
	c.certificate = y
}

// relaxRow widens the row that can best take up a violation, if it can do so
// within its allowance.
func (c *certifier) relaxRow(inverseRow []dd.Sum, violation float64, allowance func(i int) float64) bool {
	best, most := none, math.Abs(violation)
	for i, v := range inverseRow {
		if relief := math.Abs(v.Hi) * allowance(i); relief > most {
			best, most = i, relief
		}
	}
	if best == none {
		return false
	}
	p, j, change := c.vertex.target.edit(), c.d.model.n+int32(best), violation/inverseRow[best].Hi
	if change > 0 {
		p.upper[j] = math.Nextafter(p.upper[j]+change, inf)
	} else {
		p.lower[j] = math.Nextafter(p.lower[j]+change, -inf)
	}
	if p.kind[j] == isFixed {
		p.kind[j] = isBoxed
	}
	if c.d.basis.state[j] == fixed {
		c.d.basis.state[j] = isBoxed.restingState(change > 0)
	}
	return true
}

// escape deals with an edge that no bound ends, along which q moves by sign.
func (c *certifier) escape(edge []dd.Sum, q int32, sign float64) (outcome Outcome, ok bool) {
	turnover, gain := 0.0, c.d.gain(q)
	for j, v := range edge {
		turnover += math.Abs(c.vertex.target.cost[j] * v.Hi)
	}
	if gain > min(tolerable*c.d.model.unit(q), lastCostDigit*turnover) {
		for _, noise := range certificateNoise {
			c.findRay(edge, sign, noise)
			if c.isRay() {
				return Unbounded, true
			}
		}
		if gain > tolerableShare*turnover {
			return Undecided, false
		}
	}
	c.vertex.target.edit().cost[q] -= c.d.z[q]
	return Undecided, true
}

// findRay leaves out the moves towards a bound.
func (c *certifier) findRay(edge []dd.Sum, sign, noise float64) {
	model := c.d.model
	ray := run.Resize(c.certificate, int(model.n))
	for j := range ray {
		ray[j] = sign * edge[j].Hi
	}
	least := noise * asm.MaxAbs(ray)
	for j, v := range ray {
		ray[j] = v * model.factors.Col[j]
		if math.Abs(v) <= least || v > 0 && model.given.upper[j] < inf || v < 0 && model.given.lower[j] > -inf {
			ray[j] = 0
		}
	}
	normalise(ray)
	c.certificate = ray
}
