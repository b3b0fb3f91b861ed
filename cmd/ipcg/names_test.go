package main

import (
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
)

func TestNamesComeBackAfterASolve(t *testing.T) {
	rows, cols := []string{"a", "", "größe"}, []string{}
	p := &ipcg.Problem{RowNames: slices.Clone(rows), ColNames: cols}
	withoutNames(p, func() {
		if p.RowNames != nil {
			t.Error("the names are in view of the collector")
		}
	})
	if !slices.Equal(p.RowNames, rows) || len(p.ColNames) != 0 {
		t.Errorf("the names are now %q and %q", p.RowNames, p.ColNames)
	}
}
