package main

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

const outage = `Minimize
 coal + gas + oil
Subject To
 fuel: gas + oil <= 500
 demand: coal + 2 gas >= 100
Bounds
 coal <= 0
 gas <= 40
End
`

func TestSummaryNamesColumnBounds(t *testing.T) {
	model := create(t, filepath.Join(t.TempDir(), "outage.lp"), outage)
	invoke(t, exitInfeasible, "solve", model).prints("  demand\n", "  coal <= 0\n", "  gas <= 40\n")
}

func TestConflictFlag(t *testing.T) {
	dir := t.TempDir()
	model, path := create(t, filepath.Join(dir, "outage.lp"), outage), filepath.Join(dir, "x.json")
	invoke(t, exitInfeasible, "solve", "-conflict", "-solution", path, model).
		prints("20  row     demand: coal + 2 gas >= 100\n", "20  column  coal <= 0\n", "10  column  gas <= 40\n")
	var solution struct {
		Conflict struct {
			Irreducible   bool
			Rows, Columns []struct{ Name, Side string }
		}
	}
	must(t, json.Unmarshal([]byte(contents(t, path)), &solution))
	holds(t, fmt.Sprint(solution.Conflict), "{true [{demand lower}] [{coal upper} {gas upper}]}")
	invoke(t, exitInfeasible, "solve", "-conflict", "-json", model).
		prints(`"conflict":{"count":1,"largest":[{"name":"demand"`, `"conflict_columns":{"count":2`, `"irreducible":true`)

	invoke(t, exitOK, "solve", "-conflict", "-solution", path, small).prints("objective   -11")
	if strings.Contains(contents(t, path), "conflict") {
		t.Error("a feasible model has a conflict")
	}
}
