package lp

import (
	"fmt"
	"net/url"
	"strings"

	"github.com/ipcg/ipcg"
)

const (
	// helperPrefix starts the names of the variables that Write adds.
	helperPrefix = "~ipcg_"
	// portable are the signs that every common reader allows in a name.
	portable = "!\"#$&(),.;?@_`'{}~"
)

// Name returns a name as [Write] spells it. A byte that not every common reader
// allows in its place becomes % and two hexadecimal digits, as does the first letter
// of a name that could be taken for a keyword or a number.
func Name(name string) string {
	lower := strings.ToLower(name)
	// Brackets stay only if all of them can, since the reader pairs them.
	keepsBrackets := balanced(name) && !strings.ContainsAny(name, "[]") && !strings.HasPrefix(name, "(")
	reserved := keywords[lower] != noSection || lower == "free" || strings.HasPrefix(name, helperPrefix) ||
		strings.HasPrefix(lower, "inf") || strings.HasPrefix(lower, "nan")
	return escape(name, func(k int, c byte) bool {
		switch {
		case k == 0 && (reserved || classes[c]&(startsNoName|mayStartName) != 0), k == len(name)-1 && c == ';':
			return false
		case classes[c]&(opens|closes) != 0 && !keepsBrackets:
			return false
		}
		return 'a' <= toLower(c) && toLower(c) <= 'z' || '0' <= c && c <= '9' || strings.IndexByte(portable, c) >= 0
	})
}

// title returns a model's name as it is written in a comment.
func title(name string) string {
	return escape(name, func(k int, c byte) bool {
		return ' ' < c && c <= '~' && c != '%' || c == ' ' && 0 < k && k < len(name)-1
	})
}

func escape(name string, stays func(k int, c byte) bool) string {
	var escaped []byte
	for k := range len(name) {
		switch c := name[k]; {
		case !stays(k, c):
			if escaped == nil {
				escaped = []byte(name[:k])
			}
			escaped = fmt.Appendf(escaped, "%%%02X", c)
		case escaped != nil:
			escaped = append(escaped, c)
		}
	}
	if escaped == nil {
		return name
	}
	return string(escaped)
}

// unescapeNames leaves a name as it is if its escapes are not valid.
func unescapeNames(p *ipcg.Problem) {
	unescape := func(name *string) {
		if plain, err := url.PathUnescape(*name); err == nil {
			*name = plain
		}
	}
	unescape(&p.Name)
	unescape(&p.ObjectiveName)
	for _, names := range [...][]string{p.RowNames, p.ColNames} {
		for k := range names {
			unescape(&names[k])
		}
	}
}
