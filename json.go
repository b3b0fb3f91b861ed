package ipcg

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"unicode/utf8"
)

// plainProblem is a Problem without its methods.
type plainProblem Problem

// problemJSON has the fields of a Problem, but for the type of its bounds.
type problemJSON struct {
	*plainProblem
	RowLower, RowUpper, ColLower, ColUpper *bounds
}

func jsonOf(p *Problem) problemJSON {
	return problemJSON{(*plainProblem)(p), (*bounds)(&p.RowLower), (*bounds)(&p.RowUpper), (*bounds)(&p.ColLower), (*bounds)(&p.ColUpper)}
}

// MarshalJSON writes the fields of p so that they read back exactly. An infinite
// bound is the string "Infinity" or "-Infinity". A NaN, and a name that is not
// valid UTF-8, are errors.
func (p Problem) MarshalJSON() ([]byte, error) {
	for _, name := range slices.Concat([]string{p.Name, p.ObjectiveName}, p.RowNames, p.ColNames) {
		if !utf8.ValidString(name) {
			return nil, fmt.Errorf("ipcg: the name %q is not valid UTF-8", name)
		}
	}
	return json.Marshal(jsonOf(&p))
}

// UnmarshalJSON reads what MarshalJSON writes.
func (p *Problem) UnmarshalJSON(data []byte) error {
	fields := jsonOf(p)
	return json.Unmarshal(data, &fields)
}

type bounds []float64

func (b bounds) MarshalJSON() ([]byte, error) {
	if b == nil {
		return []byte("null"), nil
	}
	each := make([]bound, len(b))
	for k, v := range b {
		each[k] = bound(v)
	}
	return json.Marshal(each)
}

func (b *bounds) UnmarshalJSON(data []byte) error {
	var each []bound
	err := json.Unmarshal(data, &each)
	*b = make(bounds, len(each))
	for k, v := range each {
		(*b)[k] = float64(v)
	}
	return err
}

type bound float64

const aboveAll, belowAll = `"Infinity"`, `"-Infinity"`

func (b bound) MarshalJSON() ([]byte, error) {
	switch {
	case math.IsInf(float64(b), 1):
		return []byte(aboveAll), nil
	case math.IsInf(float64(b), -1):
		return []byte(belowAll), nil
	}
	return json.Marshal(float64(b))
}

func (b *bound) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case aboveAll:
		*b = bound(inf)
	case belowAll:
		*b = bound(-inf)
	default:
		// Other writers put null for an infinity, of either sign.
		if string(data) == "null" || json.Unmarshal(data, (*float64)(b)) != nil {
			return fmt.Errorf("ipcg: the bound %.40s is neither a number, nor %s or %s", data, aboveAll, belowAll)
		}
	}
	return nil
}
