package main

import (
	"strings"

	"github.com/ipcg/ipcg"
)

// withoutNames runs solve while the names of p are packed away. The collector
// would follow a pointer for each name in every cycle, which takes a twentieth of
// the time of a large sparse model.
func withoutNames(p *ipcg.Problem, solve func()) {
	rows, cols := pack(p.RowNames), pack(p.ColNames)
	p.RowNames, p.ColNames = nil, nil
	solve()
	p.RowNames, p.ColNames = rows.unpack(), cols.unpack()
}

// packedNames lie end to end. The readers allow 4 GiB of them.
type packedNames struct {
	text string
	ends []uint32
}

func pack(names []string) packedNames {
	ends, end := make([]uint32, len(names)), uint32(0)
	for k, name := range names {
		end += uint32(len(name))
		ends[k] = end
	}
	return packedNames{strings.Join(names, ""), ends}
}

func (p packedNames) unpack() []string {
	names, start := make([]string, len(p.ends)), uint32(0)
	for k, end := range p.ends {
		names[k], start = p.text[start:end], end
	}
	return names
}
