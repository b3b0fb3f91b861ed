package text

// RoomFor returns s with capacity for n more elements. It grows faster than append,
// and does not clear the rest: that copies less, and capacity that is never touched
// costs no memory.
func RoomFor[T any](s []T, n int) []T {
	const least, quadrupledUpTo = 64, 1 << 18
	n += len(s)
	if n > cap(s) {
		return append(make([]T, 0, max(n, least, 2*cap(s), 4*min(cap(s), quadrupledUpTo))), s...)
	}
	return s
}

// Push is append with the growth of RoomFor.
func Push[T any](s []T, v T) []T {
	if len(s) == cap(s) {
		s = RoomFor(s, 1)
	}
	return append(s, v)
}

// Extended returns s lengthened to n elements, with v in the new ones.
func Extended[T any](s []T, n int, v T) []T {
	for s = RoomFor(s, n-len(s)); len(s) < n; {
		s = append(s, v)
	}
	return s
}
