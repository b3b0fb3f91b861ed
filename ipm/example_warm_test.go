package ipm_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"sync"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/ipm"
)

// workshop makes chairs and tables from wood and labour.
func workshop() *ipcg.Problem {
	var b ipcg.Builder
	chairs, tables := b.Var("chairs", 0, 3), b.Var("tables", 0, math.Inf(1))
	b.AtMost("wood", 4, chairs.Times(1), tables.Times(1))
	b.AtMost("labour", 9, chairs.Times(1), tables.Times(3))
	b.Maximize(chairs.Times(3), tables.Times(2))
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	return p
}

// What if there were more wood? Each solve starts from the basis of the last.
func ExampleSolver_whatIf() {
	p := workshop()
	var s ipm.Solver
	var basis *ipcg.Basis
	for _, wood := range []float64{2, 4, 6} {
		p.RowUpper[p.FindRow("wood")] = wood
		res, err := s.Solve(context.Background(), p, ipm.Options{Start: basis})
		if err != nil {
			log.Fatal(err)
		}
		basis = res.Basis
		tables, _, _ := res.Col("tables")
		_, price, _ := res.Row("wood")
		fmt.Printf("%v wood: profit %v with %v tables; more wood is worth %v\n", wood, res.Objective, tables, price)
	}
	// Output:
	// 2 wood: profit 6 with 0 tables; more wood is worth 3
	// 4 wood: profit 11 with 1 tables; more wood is worth 2
	// 6 wood: profit 13 with 2 tables; more wood is worth 0
}

func ExampleSensitivity() {
	ctx, p := context.Background(), workshop()
	res, err := ipm.Solve(ctx, p, ipm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	ranges, err := ipm.Sensitivity(ctx, p, res.Basis)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("the plan holds for a table's profit in", ranges.Cost[p.FindCol("tables")])
	fmt.Println("the price of wood holds for a stock in", ranges.RowBound[p.FindRow("wood")])
	// Output:
	// the plan holds for a table's profit in {0 3}
	// the price of wood holds for a stock in {3 5}
}

// Cut rolls of width 100 into ordered pieces, with the fewest rolls. A column is a way
// to cut one roll, and the duals say which way to add next.
func ExampleSolver_columnGeneration() {
	const roll = 100
	widths, orders := []int{45, 36, 31, 14}, []float64{97, 610, 395, 211}
	var b ipcg.Builder
	var rolls []ipcg.Term
	for i, width := range widths {
		alone := b.Var("", 0, math.Inf(1))
		b.AtLeast("", orders[i], alone.Times(float64(roll/width)))
		rolls = append(rolls, alone.Times(1))
	}
	b.Minimize(rolls...)
	p, err := b.Problem()
	var s ipm.Solver
	for res := new(ipm.Result); err == nil; {
		res, err = s.Solve(context.Background(), p, ipm.Options{Start: res.Basis})
		if err != nil {
			break
		}
		worth, pieces := bestCut(roll, widths, res.Dual)
		if worth <= 1+1e-9 {
			fmt.Printf("%v rolls\n", res.Objective)
			return
		}
		cut := ipcg.Column{Cost: 1, Upper: math.Inf(1)}
		for i, count := range pieces {
			cut.Entries = append(cut.Entries, ipcg.Entry{Index: i, Value: count})
		}
		err = p.AddColumns(cut)
	}
	log.Fatal(err)
	// Output: 452.25 rolls
}

// bestCut solves the knapsack problem: how many of each piece are worth most at these prices.
func bestCut(roll int, widths []int, prices []float64) (worth float64, pieces []float64) {
	best, cuts := make([]float64, roll+1), make([][]float64, roll+1)
	for room := range cuts {
		cuts[room] = make([]float64, len(widths))
		for i, width := range widths {
			if width <= room && best[room-width]+prices[i] > best[room] {
				best[room], cuts[room] = best[room-width]+prices[i], slices.Clone(cuts[room-width])
				cuts[room][i]++
			}
		}
	}
	return best[roll], cuts[roll]
}

// A server answers each request on a Solver from a pool. All share the model's matrix
// and one basis to start from.
func ExampleSolver_pool() {
	model := workshop()
	usual, err := ipm.Solve(context.Background(), model, ipm.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solvers := sync.Pool{New: func() any { return new(ipm.Solver) }}
	handler := func(w http.ResponseWriter, r *http.Request) {
		wood, err := strconv.ParseFloat(r.FormValue("wood"), 64)
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		p := *model
		p.RowUpper = slices.Clone(p.RowUpper)
		p.RowUpper[p.FindRow("wood")] = wood

		s := solvers.Get().(*ipm.Solver)
		defer solvers.Put(s) // only after the last use of its Result
		res, err := s.Solve(r.Context(), &p, ipm.Options{Start: usual.Basis, Threads: 1})
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		fmt.Fprintln(w, res.Status, res.Objective)
	}

	response := httptest.NewRecorder()
	handler(response, httptest.NewRequest("GET", "/plan?wood=5", nil))
	fmt.Print(response.Body)
	// Output: optimal 13
}
