package main

import (
	"strings"

	"github.com/ipcg/ipcg"
)

// stowNames takes the names out of p until restore is called. A solve needs
// none, and without a pointer for each they take less room and cost the
// garbage collector no time.
func stowNames(p *ipcg.Problem) (restore func()) {
	rows, columns := stow(p.RowNames), stow(p.ColNames)
	p.RowNames, p.ColNames = nil, nil
	return func() { p.RowNames, p.ColNames = rows.names(), columns.names() }
}

// stowed is names, each ended by a line feed, which none from a file contains.
type stowed string

func stow(names []string) stowed {
	if len(names) == 0 {
		return ""
	}
	return stowed(strings.Join(names, "\n") + "\n")
}

func (s stowed) names() []string {
	names := strings.Split(string(s), "\n")
	return names[:len(names)-1]
}
