package ipcg

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"unicode/utf8"

	"github.com/ipcg/ipcg/internal/text"
)

// plainProblem is a Problem without its methods.
type plainProblem Problem

// problemJSON has the fields of a Problem, but for the type of its bounds.
type problemJSON struct {
	plainProblem
	RowLower, RowUpper, ColLower, ColUpper bounds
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
	return json.Marshal(problemJSON{plainProblem(p), p.RowLower, p.RowUpper, p.ColLower, p.ColUpper})
}

// UnmarshalJSON reads what MarshalJSON writes. Each key replaces its field whole, and
// after an error p is unchanged. A null is an error in place of a number, and elsewhere
// the zero value.
func (p *Problem) UnmarshalJSON(data []byte) error {
	var given struct {
		Name, Maximize, Cost, Constant, A      json.RawMessage
		RowLower, RowUpper, ColLower, ColUpper json.RawMessage
		ObjectiveName, RowNames, ColNames      json.RawMessage
		Integer                                json.RawMessage
	}
	if err := json.Unmarshal(data, &given); err != nil {
		return err
	}
	if string(given.Constant) == "null" {
		return errors.New("ipcg: Constant is null, not a number")
	}
	q := *p
	if given.A != nil {
		q.Integer, q.vars = nil, nil // these were of the old columns
	}
	err := cmp.Or(
		replace(&q.Name, "Name", given.Name),
		replace(&q.Maximize, "Maximize", given.Maximize),
		replace((*text.Numbers[float64])(&q.Cost), "Cost", given.Cost),
		replace(&q.Constant, "Constant", given.Constant),
		replace(&q.A, "A", given.A),
		replace((*bounds)(&q.RowLower), "RowLower", given.RowLower),
		replace((*bounds)(&q.RowUpper), "RowUpper", given.RowUpper),
		replace((*bounds)(&q.ColLower), "ColLower", given.ColLower),
		replace((*bounds)(&q.ColUpper), "ColUpper", given.ColUpper),
		replace(&q.ObjectiveName, "ObjectiveName", given.ObjectiveName),
		replace(&q.RowNames, "RowNames", given.RowNames),
		replace(&q.ColNames, "ColNames", given.ColNames),
		replace((*text.Numbers[int])(&q.Integer), "Integer", given.Integer),
	)
	if err == nil {
		*p = q
	}
	return err
}

// replace decodes into a new value, since encoding/json keeps the old one where it finds a null.
func replace[T any](field *T, key string, data json.RawMessage) error {
	if data == nil {
		return nil
	}
	var value T
	if err := json.Unmarshal(data, &value); err != nil {
		return fmt.Errorf("ipcg: %s: %w", key, err)
	}
	*field = value
	return nil
}

type bounds []float64

func (b bounds) MarshalJSON() ([]byte, error) {
	if b == nil {
		return []byte("null"), nil
	}
	each := make([]text.Bound, len(b))
	for k, v := range b {
		each[k] = text.Bound(v)
	}
	return json.Marshal(each)
}

func (b *bounds) UnmarshalJSON(data []byte) error {
	var each []text.Bound
	err := json.Unmarshal(data, &each)
	*b = make(bounds, len(each))
	for k, v := range each {
		(*b)[k] = float64(v)
	}
	return err
}
