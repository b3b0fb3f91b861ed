package ipm_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/ipm"
)

// Maximise 3x + 4y on the unit disc. Each round adds the tangent that cuts off the last
// answer, and drops the cuts that no longer bind.
func ExampleSolver_cuttingPlanes() {
	var b ipcg.Builder
	x, y := b.Var("x", -1, 1), b.Var("y", -1, 1)
	b.Maximize(x.Times(3), y.Times(4))
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	var s ipm.Solver
	var basis *ipcg.Basis
	for {
		res, err := s.Solve(context.Background(), p, ipm.Options{Start: basis})
		if err != nil || res.Status != ipm.Optimal {
			log.Fatal(res, err)
		}
		radius := math.Hypot(res.Value(x), res.Value(y))
		if radius < 1+1e-6 {
			fmt.Printf("%.4f at (%.2f, %.2f), with %d cuts left\n", res.Objective, res.Value(x), res.Value(y), len(p.RowLower))
			return
		}
		basis = res.Basis
		var slack []int
		for i, status := range basis.Rows {
			if status == ipcg.Basic {
				slack = append(slack, i)
			}
		}
		if err := p.DeleteRows(basis, slack...); err != nil {
			log.Fatal(err)
		}
		tangent := []ipcg.Entry{{Index: x.Index(), Value: res.Value(x)}, {Index: y.Index(), Value: res.Value(y)}}
		if err := p.AddRows(ipcg.Row{Lower: math.Inf(-1), Upper: radius, Entries: tangent}); err != nil {
			log.Fatal(err)
		}
	}
	// Output: 5.0000 at (0.60, 0.80), with 3 cuts left
}

// energyPlan meets the demand of some hours from coal, gas and a store that starts with a charge.
// Names hold the hour of the clock, so that they mean the same in every plan.
func energyPlan(first, hours int, charge float64) *ipcg.Problem {
	var b ipcg.Builder
	var costs []ipcg.Term
	before := b.Var("charge", charge, charge)
	for hour := first; hour < first+hours; hour++ {
		name := func(kind string) string { return fmt.Sprintf("%s[%d]", kind, hour) }
		coal, gas, store := b.Var(name("coal"), 0, 70), b.Var(name("gas"), 0, 40), b.Var(name("store"), 0, 50)
		demand := float64(40 + 5*min(hour%24, 24-hour%24))
		b.Equal(name("demand"), demand, coal.Times(1), gas.Times(1), before.Times(0.9), store.Times(-1))
		costs, before = append(costs, coal.Times(2), gas.Times(5)), store
	}
	b.Minimize(costs...)
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	return p
}

// Plan a week, keep its first six hours, and plan again from there. Each model is
// built anew, and starts from the basis of the last.
func ExampleSolver_rollingHorizon() {
	var s ipm.Solver
	var last *ipcg.Problem
	var basis *ipcg.Basis
	charge := 0.0
	for first := 0; first < 24; first += 6 {
		p := energyPlan(first, 168, charge)
		start, err := basis.Remap(last, p) // nil at first
		if err != nil {
			log.Fatal(err)
		}
		res, err := s.Solve(context.Background(), p, ipm.Options{Start: start})
		if err != nil || res.Status != ipm.Optimal {
			log.Fatal(res, err)
		}
		charge, _, _ = res.Col(fmt.Sprintf("store[%d]", first+5))
		last, basis = p, res.Basis
		fmt.Printf("from hour %d: cost %.0f, charge %.1f\n", first, res.Objective, charge)
	}
	// Output:
	// from hour 0: cost 26993, charge 42.8
	// from hour 6: cost 26887, charge 0.0
	// from hour 12: cost 26993, charge 0.0
	// from hour 18: cost 26993, charge 0.0
}

// The coal plant is out at noon. Why is there no plan?
func ExampleConflict() {
	p := energyPlan(0, 24, 0)
	p.ColUpper[p.FindCol("coal[12]")] = 0
	c, err := ipm.Conflict(context.Background(), p, ipm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Result.Status)
	fmt.Print(c)
	// Output:
	// infeasible
	// These bounds cannot all hold. Moving any one by its miss ends this conflict:
	//           miss
	//             15  row     demand[12]: 0.9 store[11] + coal[12] + gas[12] - store[12] >= 100
	//        16.6667  column  store[11] <= 50
	//             15  column  coal[12] <= 0
	//             15  column  gas[12] <= 40
	//             15  column  store[12] >= 0
}
