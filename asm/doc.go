// Package asm holds the solver's vector, sparse and dense-block kernels.
//
// Each kernel exists as plain Go and as amd64 assembly: for AVX2+FMA, and for AVX-512
// where that is faster. The instruction set is chosen once, at start-up; the environment
// variable IPCG_KERNELS=go|avx2|avx512 overrides the choice as far as the CPU
// allows, and the build tag purego leaves the assembly out. Sums are ordered
// differently at each level, so results agree between levels only to rounding.
//
// The vector kernels are of general use. [Sliced], [Panel] and [Dense] are the
// layouts on which packages csc, chol and splitting are built.
//
// Kernels allocate nothing. They panic on mismatched lengths before any
// assembly runs, and enter assembly for bounded chunks, since it cannot be
// preempted.
package asm
