package ipcg

import (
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
