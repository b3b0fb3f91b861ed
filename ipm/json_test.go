package ipm_test

import (
	"encoding/json"
	"math"
	"reflect"
	"testing"

	"github.com/ipcg/ipcg/ipm"
)

func TestRangesAsJSON(t *testing.T) {
	const want = `{"Cost":[{"Low":0.1,"High":"Infinity"}],"ColBound":[{"Low":"-Infinity","High":3}],"RowBound":null}`
	ranges := ipm.Ranges{Cost: []ipm.Range{{Low: 0.1, High: math.Inf(1)}}, ColBound: []ipm.Range{{Low: math.Inf(-1), High: 3}}}
	if got, err := json.Marshal(ranges); err != nil || string(got) != want {
		t.Errorf("wrote %s, %v", got, err)
	}
	var back ipm.Ranges
	if err := json.Unmarshal([]byte(want), &back); err != nil || !reflect.DeepEqual(back, ranges) {
		t.Errorf("read %v, %v", back, err)
	}
	if json.Unmarshal([]byte(`{"Low":null,"High":1}`), new(ipm.Range)) == nil {
		t.Error("null was read as an end")
	}
}
