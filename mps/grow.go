package mps

import "github.com/ipcg/ipcg/internal/text"

// sampleEntries is the number of entries from which the rest is extrapolated.
const sampleEntries = 1 << 13

// reserveColumns sizes the arrays of COLUMNS as if the section went on to the
// end of the input the way it began. Growing them step by step would touch twice
// the memory, and page faults are much of the time of reading.
func (p *parser) reserveColumns() {
	t, remaining := &p.columns, p.Remaining()
	factor := float64(remaining) / float64(max(t.remaining-remaining, sampleEntries))
	more := func(length, limit int) int { return int(max(0, min(float64(length)*factor, float64(limit)))) }
	// Past this, doubling has few steps left, and a wrong guess would be costly.
	const most = 1 << 25
	entries, columns := more(len(t.idx), most), more(len(t.Cost), most/4)
	t.idx, t.val = text.RoomFor(t.idx, entries), text.RoomFor(t.val, entries)
	t.Cost, t.Flags, t.ptr = text.RoomFor(t.Cost, columns), text.RoomFor(t.Flags, columns), text.RoomFor(t.ptr, columns)
	t.Names.Reserve(columns)
}
