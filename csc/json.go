package csc

import (
	"encoding/json"

	"github.com/ipcg/ipcg/internal/text"
)

// matrixJSON is the arguments of Reset.
type matrixJSON struct {
	Rows, Cols int
	Ptr, Idx   text.Numbers[int32]
	Val        text.Numbers[float64]
}

// MarshalJSON writes an object with Rows, Cols, Ptr, Idx and Val, as [Matrix.Reset] takes them.
func (a Matrix) MarshalJSON() ([]byte, error) {
	ptr, idx, val := a.Raw()
	return json.Marshal(matrixJSON{a.rows, a.cols, ptr, idx, val})
}

// UnmarshalJSON reads and validates such an object. An empty one is the zero Matrix.
// A null within a list is an error.
func (a *Matrix) UnmarshalJSON(data []byte) error {
	m := matrixJSON{Ptr: []int32{0}}
	if err := json.Unmarshal(data, &m); err != nil || string(data) == "null" {
		return err
	}
	return a.Reset(m.Rows, m.Cols, m.Ptr, m.Idx, m.Val)
}
