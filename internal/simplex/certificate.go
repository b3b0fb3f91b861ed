package simplex

import (
	"math"

	"github.com/ipcg/ipcg/asm"
	"github.com/ipcg/ipcg/internal/model/scale"
	"github.com/ipcg/ipcg/internal/run"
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

// Certificate returns the Farkas vector or the ray, in the source's terms.
func (s *Solver) Certificate() []float64 { return s.certificate }

// refute deals with a violation that no pivot mends, whose row of B⁻¹ is a Farkas vector.
func (s *Solver) refute(violation float64) (outcome Outcome, ok bool) {
	for j, v := range s.value {
		s.sums[j] = v.Hi
	}
	typical := scale.Typical(s.sums)
	if asm.MaxAbs(s.sums) == 0 {
		typical = 0
	}
	clear(s.sums)
	if s.relaxRow(violation, func(i int) float64 {
		return min(tolerable*s.factors.Row[i], lastRowDigit*max(s.rowSize[i], typical))
	}) {
		return Undecided, true
	}
	// At huge values, the rounding of the entries can outweigh a contradiction, and turn its sign.
	for _, sign := range [...]float64{violation, -violation} {
		for _, noise := range certificateNoise {
			s.findFarkas(math.Copysign(1, sign), noise)
			if s.isFarkas() {
				return Infeasible, true
			}
		}
	}
	return Undecided, s.relaxRow(violation, func(i int) float64 { return tolerableShare * s.rowSize[i] })
}

// isFarkas reports whether the certificate holds, if need be once its sums have
// been made to cancel: an entry that was passed over as noise is missing from them.
func (s *Solver) isFarkas() bool {
	y := s.certificate
	if s.checker.Infeasible(s.source, y).OK || s.refiner.Farkas(s.meter.Ctx, s.source, y) {
		return true
	}
	// Next to a huge bound they must cancel just as well as without one.
	relaxed := s.relaxed.Build(s.source)
	return relaxed != nil && s.refiner.Farkas(s.meter.Ctx, relaxed, y) && s.checker.Infeasible(s.source, y).OK
}

// isRay is isFarkas for a ray.
func (s *Solver) isRay() bool {
	return s.checker.Ray(s.source, s.certificate).OK || s.refiner.Ray(s.meter.Ctx, s.source, s.certificate)
}

// findFarkas leaves out the multipliers that need a bound which their row lacks.
func (s *Solver) findFarkas(sign, noise float64) {
	y, p := run.Resize(s.certificate, int(s.m)), s.source
	for i, v := range s.inverseRow {
		y[i] = sign * v.Hi
	}
	least := noise * asm.MaxAbs(y)
	for i, v := range y {
		y[i] = v * s.factors.Row[i]
		if math.Abs(v) <= least || v > 0 && p.RowLower[i] == -inf || v < 0 && p.RowUpper[i] == inf {
			y[i] = 0
		}
	}
	normalise(y)
	s.certificate = y
}

// relaxRow widens the row that can best take up a violation, if it can do so
// within its allowance.
func (s *Solver) relaxRow(violation float64, allowance func(i int) float64) bool {
	best, most := none, math.Abs(violation)
	for i, v := range s.inverseRow {
		if relief := math.Abs(v.Hi) * allowance(i); relief > most {
			best, most = i, relief
		}
	}
	if best == none {
		return false
	}
	j, change := s.n+int32(best), violation/s.inverseRow[best].Hi
	wasFixed := s.state[j] == fixed
	if change > 0 {
		s.given.upper[j] = math.Nextafter(s.given.upper[j]+change, inf)
	} else {
		s.given.lower[j] = math.Nextafter(s.given.lower[j]+change, -inf)
	}
	if wasFixed {
		s.rest(j, change > 0)
	}
	return true
}

// escape deals with an edge that no bound ends, along which q moves by sign.
func (s *Solver) escape(q int32, sign float64) (outcome Outcome, ok bool) {
	turnover, gain := 0.0, s.gain(q)
	for j, v := range s.edge {
		turnover += math.Abs(s.given.cost[j] * v.Hi)
	}
	if gain > min(tolerable*s.unit(q), lastCostDigit*turnover) {
		for _, noise := range certificateNoise {
			s.findRay(sign, noise)
			if s.isRay() {
				return Unbounded, true
			}
		}
		if gain > tolerableShare*turnover {
			return Undecided, false
		}
	}
	s.given.cost[q] -= s.z[q]
	return Undecided, true
}

// findRay leaves out the moves towards a bound.
func (s *Solver) findRay(sign, noise float64) {
	ray := run.Resize(s.certificate, int(s.n))
	for j, v := range s.edge[:s.n] {
		ray[j] = sign * v.Hi
	}
	least := noise * asm.MaxAbs(ray)
	for j, v := range ray {
		ray[j] = v * s.factors.Col[j]
		if math.Abs(v) <= least || v > 0 && s.given.upper[j] < inf || v < 0 && s.given.lower[j] > -inf {
			ray[j] = 0
		}
	}
	normalise(ray)
	s.certificate = ray
}
