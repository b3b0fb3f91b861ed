package mps

import (
	"fmt"
	"maps"
	"net/url"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/ipcg/ipcg"
)

// A nameIndex finds rows, or columns, by their own names or by those that Clp has for them.
type nameIndex struct {
	names    []string
	own      map[string]int
	patterns []string       // of the names that Clp makes from a place
	aliases  map[string]int // made when first needed
}

func newNameIndex(n int, name func(int) string, patterns ...string) *nameIndex {
	x := &nameIndex{names: make([]string, n), own: make(map[string]int, n), patterns: patterns}
	for k := n - 1; k >= 0; k-- {
		x.names[k] = name(k)
		x.own[x.names[k]] = k
	}
	return x
}

func rowIndex(p *ipcg.Problem) *nameIndex {
	return newNameIndex(len(p.RowLower), p.RowName, "R%07d", "cons%d")
}

func columnIndex(p *ipcg.Problem) *nameIndex {
	x := newNameIndex(len(p.Cost), p.ColName, "C%07d")
	// Names such as x1 are common, so otherwise they more likely belong to another model.
	if slices.ContainsFunc(x.names, clpRenames) {
		x.patterns = append(x.patterns, "x%d")
	}
	return x
}

// clpRenames reports whether a name in an LP file makes Clp rename all columns.
func clpRenames(name string) bool {
	const longest = 100
	return len(name) > longest || utf8.RuneCountInString(name) < len(name) || strings.ContainsAny(name, `[]|/*^+-:`)
}

func (x *nameIndex) find(name []byte) (k int, ok bool) {
	if k, ok = x.own[string(name)]; ok {
		return k, true
	}
	if plain, err := url.PathUnescape(string(name)); err == nil {
		if k, ok = x.own[plain]; ok {
			return k, true
		}
	}
	if x.aliases == nil {
		x.makeAliases()
	}
	k, ok = x.aliases[string(name)]
	return k, ok
}

// makeAliases leaves out each that would be in doubt.
func (x *nameIndex) makeAliases() {
	x.aliases = map[string]int{}
	for _, pattern := range x.patterns {
		made, clash := make([]string, len(x.names)), false
		for k := range made {
			made[k] = fmt.Sprintf(pattern, k)
			owner, taken := x.own[made[k]]
			clash = clash || taken && owner != k
		}
		if clash {
			continue
		}
		for k, name := range made {
			x.aliases[name] = k
		}
	}
	for k, name := range squeezed(x.names) {
		x.aliases[name] = k
	}
}

// squeezed returns the names without their spaces, by place, for those that have
// spaces and stay unlike all others.
func squeezed(names []string) map[int]string {
	short, uses := map[int]string{}, map[string]int{}
	for k, name := range names {
		if strings.Contains(name, " ") {
			short[k] = strings.ReplaceAll(name, " ", "")
			uses[short[k]]++
		}
	}
	for _, name := range names {
		if uses[name] > 0 {
			uses[name]++
		}
	}
	maps.DeleteFunc(short, func(_ int, name string) bool { return uses[name] > 1 })
	return short
}

// squeezeAll takes the spaces from the names of fixed format. Clp reads no longer name with a space.
func squeezeAll(names []string) {
	for k, name := range squeezed(names) {
		if utf8.RuneCountInString(names[k]) <= nameWidth {
			names[k] = name
		}
	}
}
