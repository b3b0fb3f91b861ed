package mps

// roomFor returns s with capacity for n more elements. It doubles where append
// would add a quarter and clear the rest: that copies less, and capacity that is
// never touched costs no memory.
func roomFor[T any](s []T, n int) []T {
	n += len(s)
	if n > cap(s) {
		return append(make([]T, 0, max(n, 2*cap(s), 64)), s...)
	}
	return s
}

func push[T any](s []T, v T) []T {
	if len(s) == cap(s) {
		s = roomFor(s, 1)
	}
	return append(s, v)
}

// sampleEntries is the number of entries from which the rest is extrapolated.
const sampleEntries = 1 << 13

// reserveColumns sizes the arrays of COLUMNS as if the section went on to the
// end of the input the way it began. Growing them step by step would touch twice
// the memory, and page faults are much of the time of reading.
func (p *parser) reserveColumns() {
	t, offset := &p.columns, p.Offset()
	factor := float64(p.expectedSize-offset) / float64(max(offset-t.startOffset, sampleEntries))
	more := func(length, limit int) int { return int(max(0, min(float64(length)*factor, float64(limit)))) }
	// Past this, doubling has few steps left, and a wrong guess would be costly.
	const most = 1 << 25
	entries, columns := more(len(t.idx), most), more(len(t.cost), most/4)
	t.idx, t.val = roomFor(t.idx, entries), roomFor(t.val, entries)
	t.cost, t.flags, t.ptr = roomFor(t.cost, columns), roomFor(t.flags, columns), roomFor(t.ptr, columns)
	t.names.ends, t.names.text = roomFor(t.names.ends, columns), roomFor(t.names.text, more(len(t.names.text), most))
}
