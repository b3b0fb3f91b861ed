//go:build !purego

package asm

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"
)

// instructions lists those that the assembly may use, by the extension that brought
// them, under its name in GODEBUG. A form for 512 bits or with a mask needs AVX-512 too.
var instructions = map[string]string{
	"":         "ADDQ ANDL ANDQ CMPQ DECL DECQ IMULQ INCQ JCS JEQ JGE JGT JLT JMP JNE LEAQ MOVL MOVQ MOVWLZX PREFETCHT0 RET SHLL SHLQ SHRL SHRQ SUBQ TESTL TESTQ XORQ",
	"popcnt":   "POPCNTL",
	"avx":      "VADDPD VADDPS VADDSD VANDPD VBLENDPD VBLENDVPD VBLENDVPS VCMPPD VCVTPS2PD VEXTRACTF128 VHADDPD VINSERTF128 VMAXPD VMAXSD VMOVDQU VMOVHPD VMOVSD VMOVUPD VMULPD VMULSD VPERM2F128 VSUBPD VSUBPS VUNPCKHPD VXORPD VZEROUPPER",
	"avx2":     "VBROADCASTSD VBROADCASTSS VGATHERDPD VPADDD VPBROADCASTD VPCMPEQD VPERMPS VPMOVZXBD VPMOVZXWD",
	"fma":      "VFMADD213PD VFMADD213PS VFMADD231PD VFMADD231PS VFMADD231SD VFNMADD231PD VFNMADD231PS",
	"avx512":   "",
	"avx512f":  "KMOVW KXNORW VCOMPRESSPD VEXPANDPD VEXTRACTF64X4 VPXORQ VSHUFF64X2",
	"avx512vl": "VPCOMPRESSD",
	"avx512dq": "KMOVB",
}

// An instruction of another extension needs a test in widest, and a line above.
func TestEveryInstructionHasItsExtension(t *testing.T) {
	known := strings.Fields("DATA GLOBL PCALIGN TEXT")
	for _, list := range instructions {
		known = append(known, strings.Fields(list)...)
	}
	macro := regexp.MustCompile(`#define (\w+)(?:\(([^)]*)\))?`)
	opcode := regexp.MustCompile(`(?m)(?:^|;)\s*([A-Z]\w+)|\b(V[A-Z0-9]+)`) // the second may be given to a macro
	files, _ := filepath.Glob("*_amd64.s")
	seen := 0
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		text := regexp.MustCompile(`//.*`).ReplaceAllString(string(source), "")
		allowed := slices.Clone(known)
		for _, m := range macro.FindAllStringSubmatch(text, -1) {
			allowed = append(append(allowed, m[1]), strings.Split(m[2], ", ")...)
		}
		for _, m := range opcode.FindAllStringSubmatch(macro.ReplaceAllString(text, ""), -1) {
			seen++
			if name := m[1] + m[2]; !slices.Contains(allowed, name) {
				t.Errorf("%s: the extension of %s is not known", file, name)
			}
		}
	}
	if seen == 0 {
		t.Error("no instruction was found")
	}
}

func TestGODEBUGTurnsKernelsOff(t *testing.T) {
	const offVariable = "IPCG_TEST_OFF"
	if off := os.Getenv(offVariable); off != "" {
		// The child asks its own CPU, which under an emulator is not the parent's.
		want := levelNames[levelGo]
		if x86 := &cpu.X86; strings.HasPrefix(off, "avx512") && x86.HasAVX && x86.HasAVX2 && x86.HasFMA {
			want = levelNames[levelAVX2]
		}
		if Kernels() != want {
			t.Errorf("got %s, want %s", Kernels(), want)
		}
		return
	}
	for extension := range instructions {
		if extension == "" {
			continue
		}
		child := exec.CommandContext(t.Context(), os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "IPCG_KERNELS=avx512", offVariable+"="+extension, "GODEBUG="+os.Getenv("GODEBUG")+",cpu."+extension+"=off")
		if out, err := child.CombinedOutput(); err != nil {
			t.Errorf("without %s: %v\n%s", extension, err, out)
		}
	}
}
