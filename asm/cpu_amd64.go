//go:build !purego

package asm

import (
	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// widest is the widest level that the CPU and the operating system allow.
func widest() level {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA:
		return levelGo
	case x.HasAVX512F && x.HasAVX512VL && x.HasAVX512DQ:
		return levelAVX512
	}
	return levelAVX2
}

// fastest is the level to use by default. Intel chips before Ice Lake (the
// first with VBMI2) lower their clock under 512-bit work, which costs the
// scalar code around the sparse kernels more than the kernels gain.
func fastest() level {
	if cpuid.CPU.VendorID == cpuid.Intel && !cpuid.CPU.Has(cpuid.AVX512VBMI2) {
		return min(widest(), levelAVX2)
	}
	return widest()
}

// useGather says whether sparse kernels fill their lanes with the gather
// instruction. It beats separate loads on Intel chips since Alder Lake (the
// first with AVX-VNNI); on earlier ones microcode updates made it slow, and
// on AMD it has always been.
var useGather = cpuid.CPU.VendorID == cpuid.Intel && cpuid.CPU.Has(cpuid.AVXVNNI)
