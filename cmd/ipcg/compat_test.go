package main

import (
	"encoding/json"
	"path/filepath"
	"testing"

	"github.com/ipcg/ipcg"
	"github.com/ipcg/ipcg/internal/testing/listing"
	"github.com/ipcg/ipcg/mps"
	"github.com/ipcg/ipcg/mps/lp"
)

func released(name string) string { return input(filepath.Join("..", "compat", name)) }

func TestModelsOfAnEarlierRelease(t *testing.T) {
	want, err := mps.ReadFile(released("bakery.mps"))
	must(t, err)
	fromLP, warnings, err := lp.Reader{}.ReadFile(released("bakery-144b72e.lp"))
	if err != nil || len(warnings) > 0 {
		t.Fatal(err, warnings)
	}
	fromJSON := new(ipcg.Problem)
	must(t, json.Unmarshal([]byte(contents(t, released("bakery-144b72e.json"))), fromJSON))
	for format, got := range map[string]*ipcg.Problem{"LP": fromLP, "JSON": fromJSON} {
		if part := listing.Difference(want, got); part != "" {
			t.Errorf("%s: the %s differ: %s", format, part, listing.Describe(got))
		}
	}
}

func TestBasisOfAnEarlierRelease(t *testing.T) {
	for _, model := range []string{"bakery.mps", "bakery-144b72e.lp"} {
		got := invoke(t, exitOK, "solve", "-json", "-basis", released("bakery-144b72e.bas"), released(model)).object()
		if got["iterations"] != 0.0 || got["pivots"] != 0.0 || got["objective"] != 80.5 {
			t.Errorf("%s: got %v, want the optimum 80.5 without a step", model, got)
		}
	}
}
