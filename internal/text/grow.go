package text

// RoomFor returns s with capacity for n more elements. It doubles where append
// would add a quarter and clear the rest: that copies less, and capacity that is
// never touched costs no memory.
func RoomFor[T any](s []T, n int) []T {
	n += len(s)
	if n > cap(s) {
		return append(make([]T, 0, max(n, 2*cap(s), 64)), s...)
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
