//go:build !purego

package asm

import "testing"

// TestSlicedOtherFill covers the way of filling lanes that this CPU does not prefer.
func TestSlicedOtherFill(t *testing.T) {
	useGather = !useGather
	defer func() { useGather = !useGather }()
	eachLevel(t, testSliced)
	eachLevel(t, testShrunk)
}
