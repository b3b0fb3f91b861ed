//go:build !linux

package buf

func preferHugePages[T any]([]T) {}
