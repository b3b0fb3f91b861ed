//go:build !purego

package asm

import (
	"github.com/klauspost/cpuid/v2"
	"golang.org/x/sys/cpu"
)

// widest is the widest level that the CPU, the operating system and GODEBUG allow.
// No extension is taken to imply another: a virtual machine or GODEBUG may hide any one.
func widest() level {
	switch x := &cpu.X86; {
	case !x.HasAVX || !x.HasAVX2 || !x.HasFMA || !x.HasPOPCNT:
		return levelGo
	case x.HasAVX512 && x.HasAVX512F && x.HasAVX512VL && x.HasAVX512DQ:
		return levelAVX512
	}
	return levelAVX2
}

// useGather says whether sparse kernels fill their lanes with the gather
// instruction. It beats separate loads on Intel chips since Alder Lake (the
// first with AVX-VNNI); on earlier ones microcode updates made it slow, and
// on AMD it has always been.
var useGather = cpuid.CPU.VendorID == cpuid.Intel && cpuid.CPU.Has(cpuid.AVXVNNI)
