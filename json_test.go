package ipcg_test

import (
	"encoding/json"
	"os"
	"strings"
	"testing"

	"github.com/ipcg/ipcg/internal/testing/listing"
)

func TestNullIsNoNumber(t *testing.T) {
	file, err := os.ReadFile("testdata/exchange/null-number.json")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		string(file):                           "Cost: element 0 of a list of numbers is null",
		`{"Cost":[7,8],"Constant":null}`:       "Constant is null",
		`{"Cost":[7,8],"ColLower":[1, null ]}`: "ColLower: the bound null",
		`{"A":{"Rows":2,"Cols":1,"Ptr":[0,2],"Idx":[0,1],"Val":[2, null]}}`: "A: element 1",
		`{"A":{"Rows":1,"Cols":1,"Ptr":[0,1],"Idx":[null],"Val":[2]}}`:      "A: element 0",
		`{"A":{"Rows":1,"Cols":1,"Ptr":[null,1],"Idx":[0],"Val":[2]}}`:      "A: element 0",
	} {
		p := shop(t)
		if err := json.Unmarshal([]byte(text), p); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
		if got := listing.Describe(p); got != shopListing {
			t.Errorf("%s left %s", text, got)
		}
	}
}

func TestJSONLeavesNoOldValue(t *testing.T) {
	p := shop(t)
	before := *p
	const text = `{"Maximize":null,"Cost":[7,8],"A":{},"RowUpper":null,"ColNames":[null,"z"]}`
	if err := json.Unmarshal([]byte(text), p); err != nil {
		t.Fatal(err)
	}
	if p.Maximize || p.Cost[0] != 7 || p.A.Nonzeros() != 0 || len(p.RowUpper) != 0 || p.ColNames[0] != "" || p.RowNames[0] != "a" {
		t.Errorf("got %+v", p)
	}
	if got := listing.Describe(&before); got != shopListing {
		t.Errorf("an earlier copy became %s", got)
	}
}
