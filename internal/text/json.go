package text

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
)

// Numbers are a JSON list without a null, which other writers put for a NaN or an
// infinity, and which encoding/json would pass over.
type Numbers[T int | int32 | float64] []T

func (n *Numbers[T]) UnmarshalJSON(data []byte) error {
	if err := json.Unmarshal(data, (*[]T)(n)); err != nil {
		return err
	}
	if at := bytes.Index(data, []byte("null")); at > 0 {
		return fmt.Errorf("element %d of a list of numbers is null", bytes.Count(data[:at], []byte(",")))
	}
	return nil
}

// A Bound is a number that may be infinite, and is then a string in JSON.
type Bound float64

const aboveAll, belowAll = `"Infinity"`, `"-Infinity"`

func (b Bound) MarshalJSON() ([]byte, error) {
	switch {
	case math.IsInf(float64(b), 1):
		return []byte(aboveAll), nil
	case math.IsInf(float64(b), -1):
		return []byte(belowAll), nil
	}
	return json.Marshal(float64(b))
}

func (b *Bound) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case aboveAll:
		*b = Bound(math.Inf(1))
	case belowAll:
		*b = Bound(math.Inf(-1))
	default:
		// Other writers put null for an infinity, of either sign.
		if string(data) == "null" || json.Unmarshal(data, (*float64)(b)) != nil {
			return fmt.Errorf("the bound %.40s is neither a number, nor %s or %s", data, aboveAll, belowAll)
		}
	}
	return nil
}
