package ipcg

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A Basis describes a vertex of a Problem. As many columns and rows together
// are Basic as there are rows; the others are held at a bound, which determines
// the basic ones.
type Basis struct {
	Cols []BasisStatus
	Rows []BasisStatus // of each row's activity
}

// Clone returns a copy of b, or nil if b is. A Solver overwrites the Basis of its last Result.
func (b *Basis) Clone() *Basis {
	if b == nil {
		return nil
	}
	return &Basis{slices.Clone(b.Cols), slices.Clone(b.Rows)}
}

// Remap returns a start for the model to, made from a basis of the model from. Each
// column and row takes the status of the one with its name. A column that has none
// starts at a bound, and such a row is basic; the solver repairs what then does not
// fit. Remap returns nil if b is nil.
func (b *Basis) Remap(from, to *Problem) (*Basis, error) {
	if b == nil {
		return nil, nil
	}
	if err := cmp.Or(from.validateWith(b), to.validateShape()); err != nil {
		return nil, err
	}
	mapped := &Basis{make([]BasisStatus, len(to.Cost)), make([]BasisStatus, len(to.RowLower))}
	for j, lower := range to.ColLower {
		switch upper := to.ColUpper[j]; {
		case lower <= -Infinity && upper >= Infinity:
			mapped.Cols[j] = AtZero
		case upper < -lower:
			mapped.Cols[j] = AtUpper
		default:
			mapped.Cols[j] = AtLower
		}
	}
	copyByName(mapped.Cols, to.ColName, b.Cols, from.ColName)
	copyByName(mapped.Rows, to.RowName, b.Rows, from.RowName)
	return mapped, nil
}

func copyByName(to []BasisStatus, toName func(int) string, from []BasisStatus, fromName func(int) string) {
	statuses := make(map[string]BasisStatus, len(from))
	for k, status := range slices.Backward(from) {
		statuses[fromName(k)] = status
	}
	for k := range to {
		if status, ok := statuses[toName(k)]; ok {
			to[k] = status
		}
	}
}

// validateWith checks the shape of p, and that b is nil or no larger.
func (p *Problem) validateWith(b *Basis) error {
	if err := p.validateShape(); err != nil {
		return err
	}
	if m, n := p.A.Dims(); b != nil && (len(b.Cols) > n || len(b.Rows) > m) {
		return fmt.Errorf("ipcg: the basis has %d columns and %d rows, but the model has only %d and %d", len(b.Cols), len(b.Rows), n, m)
	}
	return nil
}

// A BasisStatus says where a column or a row stands at a vertex.
type BasisStatus uint8

const (
	// Basic is determined by the others. It may happen to be at a bound too.
	Basic BasisStatus = iota
	// AtLower is exactly at its lower bound.
	AtLower
	// AtUpper is exactly at its upper bound.
	AtUpper
	// AtZero is exactly 0, and has no bounds, or only huge ones that do not bind.
	AtZero
)

var basisStatusNames = []string{"basic", "lower", "upper", "zero"}

func (s BasisStatus) String() string {
	if int(s) < len(basisStatusNames) {
		return basisStatusNames[s]
	}
	return fmt.Sprintf("unknown(%d)", uint8(s))
}

// MarshalText returns the name that a JSON solution has.
func (s BasisStatus) MarshalText() ([]byte, error) { return []byte(s.String()), nil }

// UnmarshalText parses a name, in any case.
func (s *BasisStatus) UnmarshalText(text []byte) error {
	k := slices.Index(basisStatusNames, strings.ToLower(string(text)))
	if k < 0 {
		return fmt.Errorf("ipcg: the basis status %q is none of %s", text, strings.Join(basisStatusNames, ", "))
	}
	*s = BasisStatus(k)
	return nil
}
