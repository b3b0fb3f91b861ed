package main

import (
	"slices"
	"testing"

	"github.com/ipcg/ipcg"
)

func TestStowedNamesComeBackWhole(t *testing.T) {
	for _, names := range [][]string{nil, {""}, {"x", "", "two words", "größe\xff"}} {
		p := ipcg.Problem{RowNames: names, ColNames: []string{"c"}}
		restore := stowNames(&p)
		if p.RowNames != nil || p.ColNames != nil {
			t.Errorf("%q and %q were not put away", p.RowNames, p.ColNames)
		}
		if restore(); !slices.Equal(p.RowNames, names) || !slices.Equal(p.ColNames, []string{"c"}) {
			t.Errorf("%q came back as %q, with the columns %q", names, p.RowNames, p.ColNames)
		}
	}
}
