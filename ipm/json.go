package ipm

import (
	"encoding/json"

	"github.com/ipcg/ipcg/internal/text"
)

type rangeJSON struct{ Low, High text.Bound }

// MarshalJSON writes an object with Low and High. An infinite end is the string
// "Infinity" or "-Infinity", as a bound of a Problem is.
func (r Range) MarshalJSON() ([]byte, error) {
	return json.Marshal(rangeJSON{text.Bound(r.Low), text.Bound(r.High)})
}

// UnmarshalJSON reads what MarshalJSON writes.
func (r *Range) UnmarshalJSON(data []byte) error {
	ends := rangeJSON{text.Bound(r.Low), text.Bound(r.High)}
	err := json.Unmarshal(data, &ends)
	*r = Range{float64(ends.Low), float64(ends.High)}
	return err
}
