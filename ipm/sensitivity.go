package ipm

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/driver"
	"github.com/ipcg/ipcg/internal/model/derive"
	"github.com/ipcg/ipcg/internal/simplex"
)

// A Range is an interval, either end of which may be infinite.
type Range struct{ Low, High float64 }

// Ranges say how far one number of a model can move, with all others as they are,
// before its basis stops being optimal. At a degenerate vertex the optimum may stay
// the same further out, under another basis.
type Ranges struct {
	// Cost is by column. Within it the optimal X stays the same.
	Cost []Range
	// ColBound and RowBound are of the bound that binds, or else of the nearer one.
	// Within them the duals stay the same, so the objective changes by the reduced
	// cost or the dual for each unit. Equal bounds move together.
	ColBound, RowBound []Range
}

// Sensitivity returns the ranges of an optimal basis of p, such as that of a Result.
// It takes about as long as a pivot for each column and row. It fails if the basis
// is not optimal, and with the context's error if that ends.
func Sensitivity(ctx context.Context, p *ipcg.Problem, basis *ipcg.Basis) (*Ranges, error) {
	if basis == nil {
		return nil, errors.New("ipm: the basis is nil: only an optimal vertex has ranges")
	}
	if err := validate(ctx, p, &Options{Start: basis}); err != nil {
		return nil, err
	}
	var ranging simplex.Ranging
	s, model := &ranging.Solver, new(derive.Minimisation).Of(p)
	x, activity, err := examineOptimum(ctx, &ranging, model, basis)
	if err != nil {
		return nil, err
	}
	m, n := p.A.Dims()
	r := &Ranges{make([]Range, n), make([]Range, n), make([]Range, m)}
	var held ipcg.Basis
	s.Basis(&held)
	boundRange := func(j int, status ipcg.BasisStatus, value, lower, upper float64) Range {
		switch status {
		case ipcg.AtLower:
			value = lower
		case ipcg.AtUpper:
			value = upper
		default:
			return slackRange(min(max(value, lower), upper), lower, upper)
		}
		least, most := ranging.Bound(j)
		return Range{value + least, value + most}
	}
	for j := 0; j < n && s.Err() == nil; j++ {
		least, most := ranging.Cost(j)
		if p.Maximize {
			least, most = -most, -least
		}
		r.Cost[j] = Range{p.Cost[j] + least, p.Cost[j] + most}
		r.ColBound[j] = boundRange(j, held.Cols[j], x[j], model.ColLower[j], model.ColUpper[j])
	}
	for i := 0; i < m && s.Err() == nil; i++ {
		r.RowBound[i] = boundRange(n+i, held.Rows[i], activity[i], model.RowLower[i], model.RowUpper[i])
	}
	if s.Err() != nil {
		return nil, s.Err()
	}
	return r, nil
}

// examineOptimum loads r, and returns the values of the basis.
func examineOptimum(ctx context.Context, r *simplex.Ranging, p *ipcg.Problem, basis *ipcg.Basis) (x, activity []float64, err error) {
	if driver.Crossed(p.RowLower, p.RowUpper) >= 0 || driver.Crossed(p.ColLower, p.ColUpper) >= 0 {
		return nil, nil, errors.New("ipm: the basis is not optimal: bounds of the model cross")
	}
	regular, err := r.Load(ctx, p, basis)
	if err != nil {
		return nil, nil, err
	}
	if !regular {
		return nil, nil, errors.New("ipm: the basis is singular, or has not as many basic columns and rows as the model has rows")
	}
	if j, violation, gain := r.Fault(); j >= 0 {
		return nil, nil, faultError(p, j, violation, gain)
	}
	m, n := p.A.Dims()
	x, activity = make([]float64, n), make([]float64, m)
	y := make([]float64, m)
	r.Solver.Solution(x, y)
	r.Solver.Sums(activity, make([]float64, n))
	if verdict := new(ipcg.Checker).Optimal(p, x, y); !verdict.OK {
		return nil, nil, fmt.Errorf("ipm: the basis is not optimal: %w", verdict.Err())
	}
	return x, activity, nil
}

func faultError(p *ipcg.Problem, j int, violation, gain float64) error {
	var name string
	if n := len(p.Cost); j < n {
		name = "column " + p.ColName(j)
	} else {
		name = "row " + p.RowName(j-n)
	}
	if violation > 0 {
		return fmt.Errorf("ipm: the basis is not optimal: %s is outside its bounds by %.3g", name, violation)
	}
	return fmt.Errorf("ipm: the basis is not optimal: moving %s improves the objective by %.3g a unit", name, gain)
}

// slackRange is the range of the nearer bound of a value that neither holds.
func slackRange(value, lower, upper float64) Range {
	switch {
	case lower == upper, math.IsInf(lower, 0) && math.IsInf(upper, 0):
		return Range{lower, upper}
	case upper-value < value-lower:
		return Range{value, math.Inf(1)}
	}
	return Range{math.Inf(-1), value}
}
