package run

// mostReserved is the most elements that Reserve sets aside on a guess.
const mostReserved = 1 << 14

// Room is the one rule for the capacity of a new slice of n elements. New costs
// or bounds change what presolve leaves and how a basis fills, and by a greater
// share on a small model.
func Room(n int) int { return n + min(2*n, 1<<12+n/32) + 16 }

// Resize returns a slice of length n with unspecified contents, reusing the
// storage of s if it is large enough.
func Resize[T any](s []T, n int) []T {
	if cap(s) >= n {
		return s[:n]
	}
	return make([]T, n, Room(n))
}

// Zeroed is Resize with every element zero.
func Zeroed[T any](s []T, n int) []T {
	if cap(s) < n {
		return Resize(s, n)
	}
	s = s[:n]
	clear(s)
	return s
}

// Filled is Resize with every element v.
func Filled[T any](s []T, n int, v T) []T {
	s = Resize(s, n)
	for i := range s {
		s[i] = v
	}
	return s
}

// Copy returns a copy of src, in the storage of dst if it is large enough.
func Copy[T any](dst, src []T) []T {
	dst = Resize(dst, len(src))
	copy(dst, src)
	return dst
}

// Iota returns 0, 1, …, n−1.
func Iota(s []int32, n int) []int32 {
	s = Resize(s, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Empty returns a slice of length 0 to which n elements can be appended
// without allocation.
func Empty[T any](s []T, n int) []T { return Resize(s, n)[:0] }

// Reserve is Empty for an n that is only a guess, and is not trusted when large.
func Reserve[T any](s []T, n int) []T { return Empty(s, min(n, mostReserved)) }

// Extend returns s with n more elements of unspecified value. Its storage grows
// by a quarter at least.
func Extend[T any](s []T, n int) []T {
	n += len(s)
	if n > cap(s) {
		return append(make([]T, 0, Room(max(n, cap(s)+cap(s)/4))), s...)[:n]
	}
	return s[:n]
}
