// Package buf sizes the slices that workspaces keep from one call to the next.
package buf

// Lean, set before any solve by a process that solves only once, leaves out the
// margin that lets a workspace take a somewhat larger model.
var Lean bool

// roomFor is the capacity given to a new slice of n elements. New costs or
// bounds change what presolve leaves, and by more on a small model.
func roomFor(n int) int {
	if Lean {
		return n + n/64
	}
	return n + n/4 + min(n, 4096) + 64
}

// Resize returns a slice of length n with unspecified contents, reusing the
// storage of s if it is large enough.
func Resize[T any](s []T, n int) []T {
	if cap(s) >= n {
		return s[:n]
	}
	replace(s, n)
	return Exact[T](roomFor(n))[:n]
}

// Exact is make([]T, n), on huge pages where the system has them.
func Exact[T any](n int) []T {
	s := make([]T, n)
	preferHugePages(s)
	return s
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

// Empty returns a slice of length 0 to which n elements can be appended
// without allocation.
func Empty[T any](s []T, n int) []T { return Resize(s, n)[:0] }

// Iota returns 0, 1, …, n−1.
func Iota(s []int32, n int) []int32 {
	s = Resize(s, n)
	for i := range s {
		s[i] = int32(i)
	}
	return s
}

// Extend returns s with n more elements of unspecified value. It leaves little
// room to spare, and suits a slice that seldom outgrows its first size.
func Extend[T any](s []T, n int) []T {
	if n += len(s); n > cap(s) {
		return append(Empty(s, n+n/8), s...)[:n]
	}
	return s[:n]
}

// Grow is Extend for a slice that starts small: its storage grows by half.
func Grow[T any](s []T, n int) []T {
	if n += len(s); n > cap(s) {
		replace(s, n)
		return append(make([]T, 0, n+n/2+64), s...)[:n]
	}
	return s[:n]
}

// Roomy is Empty for a slice whose need varies widely from one model to the
// next of the same shape, such as the factors of a basis.
func Roomy[T any](s []T, n int) []T {
	switch {
	case cap(s) >= n:
	case !Lean:
		n = 2*n + 4096
	case cap(s) > 0: // it has grown once, and will again
		n += n / 8
	}
	return Empty(s, n)
}

// Reserve returns s emptied. Unless Lean, it has room for a guess of n elements
// that will be appended.
func Reserve[T any](s []T, n int) []T {
	if Lean {
		return s[:0]
	}
	return Empty(s, n)
}
