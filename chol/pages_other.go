//go:build !linux

package chol

func preferHugePages([]float64) {}
