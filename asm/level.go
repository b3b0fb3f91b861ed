package asm

import (
	"fmt"
	"os"
	"slices"
)

// A level is an instruction set that the kernels are written for.
type level uint8

const (
	levelGo level = iota
	levelAVX2
	levelAVX512
)

var levelNames = [...]string{"go", "avx2", "avx512"}

// active is the level that every kernel dispatches on.
var active = initialLevel(os.Getenv("IPCG_KERNELS"))

// initialLevel honours the override as far as the CPU allows.
func initialLevel(override string) level {
	if l := slices.Index(levelNames[:], override); l >= 0 {
		return min(level(l), widest())
	}
	return widest()
}

// Kernels returns the instruction set in use: "go", "avx2" or "avx512".
func Kernels() string { return levelNames[active] }

// Available returns the instruction sets that this CPU and this build allow,
// narrowest first.
func Available() []string { return slices.Clone(levelNames[:widest()+1]) }

// Use selects one of the Available instruction sets for the whole process.
// It must not be called while a kernel runs.
func Use(name string) error {
	l := slices.Index(Available(), name)
	if l < 0 {
		return fmt.Errorf("asm: no %q kernels on this CPU and build; available: %v", name, Available())
	}
	active = level(l)
	return nil
}
