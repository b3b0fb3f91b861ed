//go:build !purego

#include "textflag.h"

// Registers: DI dst, R8 scale (0 for none), DX x, SI code, R9 the end of code,
// R10 values, CX steps left, R11 the header, R12 the record's outputs.
// The eight lanes are Z0, or Y0 and Y1.

// PAIR loads base[i], base[j] for the two indices at off(idx).
#define PAIR(off, idx, base, X) \
	MOVQ    off(idx), AX       \
	MOVL    AX, BX             \
	SHRQ    $32, AX            \
	VMOVSD  (base)(BX*8), X    \
	VMOVHPD (base)(AX*8), X, X

// LOAD256 and GATHER256 fill Y2 and Y3 through the eight indices at (idx);
// LOAD512 and GATHER512 fill Z2.
#define LOAD256(idx, base) \
	PAIR(0, idx, base, X2)     \
	PAIR(8, idx, base, X4)     \
	PAIR(16, idx, base, X3)    \
	PAIR(24, idx, base, X5)    \
	VINSERTF128 $1, X4, Y2, Y2 \
	VINSERTF128 $1, X5, Y3, Y3

#define LOAD512(idx, base) \
	LOAD256(idx, base) \
	VINSERTF64X4 $1, Y3, Z2, Z2

// The indices avoid register 4, which QEMU 7 decodes as "no index".
#define GATHER4(off, idx, base, Y) \
	VMOVDQU    off(idx), X8 \
	VPCMPEQD   Y5, Y5, Y5   \
	VXORPD     Y, Y, Y      \
	VGATHERDPD Y5, (base)(X8*8), Y

#define GATHER256(idx, base) \
	GATHER4(0, idx, base, Y2) \
	GATHER4(16, idx, base, Y3)

#define GATHER512(idx, base) \
	VMOVDQU    (idx), Y8  \
	KXNORW     K0, K0, K1 \
	VXORPD     X2, X2, X2 \
	VGATHERDPD (base)(Y8*8), K1, Z2

// These multiply the filled lanes by the next values and add them to the sums.
#define WIDE256 \
	VFMADD231PD (R10), Y2, Y0   \
	VFMADD231PD 32(R10), Y3, Y1 \
	ADDQ        $64, R10

#define NARROW256 \
	VCVTPS2PD   (R10), Y6   \
	VCVTPS2PD   16(R10), Y7 \
	VFMADD231PD Y6, Y2, Y0  \
	VFMADD231PD Y7, Y3, Y1  \
	ADDQ        $32, R10

#define WIDE512 \
	VFMADD231PD (R10), Z2, Z0 \
	ADDQ        $64, R10

#define NARROW512 \
	VCVTPS2PD   (R10), Z6  \
	VFMADD231PD Z6, Z2, Z0 \
	ADDQ        $32, R10

// These scale and store a run at output AX.
#define SCALE256 \
	VMULPD (R8)(AX*8), Y0, Y0 \
	VMULPD 32(R8)(AX*8), Y1, Y1

#define STORE256 \
	VMOVUPD Y0, (DI)(AX*8) \
	VMOVUPD Y1, 32(DI)(AX*8)

#define SCALE512 VMULPD (R8)(AX*8), Z0, Z0
#define STORE512 VMOVUPD Z0, (DI)(AX*8)

// These leave the sums in Y0 and Y1.
#define HALVES256
#define HALVES512 VEXTRACTF64X4 $1, Z0, Y1

#define UNPAIR(off, X) \
	MOVQ    off(R12), AX  \
	MOVL    AX, BX        \
	SHRQ    $32, AX       \
	VMOVSD  X, (DI)(BX*8) \
	VMOVHPD X, (DI)(AX*8)

// RECORDS runs the records from SI on; CX holds the length of the code.
// Bit 0 of a header marks a scatter and bit 1 a single line.
#define RECORDS(FILL, FMA, SCALE, STORE, HALVES) \
	LEAQ   (SI)(CX*4), R9 \
	JMP    next           \
	PCALIGN $32           \
record:                   \
	MOVL   (SI), R11      \
	LEAQ   4(SI), R12     \
	ADDQ   $8, SI         \
	TESTL  $1, R11        \
	JEQ    sum            \
	ADDQ   $28, SI        \
sum:                      \
	VXORPD X0, X0, X0     \
	VXORPD X1, X1, X1     \
	MOVL   R11, CX        \
	SHRL   $2, CX         \
	JEQ    summed         \
step:                     \
	FILL(SI, DX)          \
	FMA                   \
	ADDQ   $32, SI        \
	DECL   CX             \
	JNE    step           \
summed:                   \
	TESTL  $3, R11        \
	JNE    notRun         \
	MOVL   (R12), AX      \
	TESTQ  R8, R8         \
	JEQ    storeRun       \
	SCALE                 \
storeRun:                 \
	STORE                 \
next:                     \
	CMPQ   SI, R9         \
	JCS    record         \
	JMP    done           \
notRun:                   \
	HALVES                \
	TESTL  $1, R11        \
	JEQ    single         \
	TESTQ  R8, R8         \
	JEQ    scatter        \
	LOAD256(R12, R8)      \
	VMULPD Y2, Y0, Y0     \
	VMULPD Y3, Y1, Y1     \
scatter:                  \
	VEXTRACTF128 $1, Y0, X2 \
	VEXTRACTF128 $1, Y1, X3 \
	UNPAIR(0, X0)         \
	UNPAIR(8, X2)         \
	UNPAIR(16, X1)        \
	UNPAIR(24, X3)        \
	JMP    next           \
single:                   \
	VADDPD Y1, Y0, Y0     \
	VEXTRACTF128 $1, Y0, X1 \
	VADDPD X1, X0, X0     \
	VUNPCKHPD X0, X0, X1  \
	VADDSD X1, X0, X0     \
	MOVL   (R12), AX      \
	TESTQ  R8, R8         \
	JEQ    storeSingle    \
	VMULSD (R8)(AX*8), X0, X0 \
storeSingle:              \
	VMOVSD X0, (DI)(AX*8) \
	JMP    next           \
done:                     \
	VZEROUPPER

// func slicedWideAVX2(dst, scale, x []float64, code []int32, val []float64)
TEXT ·slicedWideAVX2(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(LOAD256, WIDE256, SCALE256, STORE256, HALVES256)
	RET

// func slicedWideAVX512(dst, scale, x []float64, code []int32, val []float64)
TEXT ·slicedWideAVX512(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(LOAD512, WIDE512, SCALE512, STORE512, HALVES512)
	RET

// func slicedWideGatherAVX2(dst, scale, x []float64, code []int32, val []float64)
TEXT ·slicedWideGatherAVX2(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(GATHER256, WIDE256, SCALE256, STORE256, HALVES256)
	RET

// func slicedWideGatherAVX512(dst, scale, x []float64, code []int32, val []float64)
TEXT ·slicedWideGatherAVX512(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(GATHER512, WIDE512, SCALE512, STORE512, HALVES512)
	RET

// func slicedNarrowAVX2(dst, scale, x []float64, code []int32, val []float32)
TEXT ·slicedNarrowAVX2(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(LOAD256, NARROW256, SCALE256, STORE256, HALVES256)
	RET

// func slicedNarrowAVX512(dst, scale, x []float64, code []int32, val []float32)
TEXT ·slicedNarrowAVX512(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(LOAD512, NARROW512, SCALE512, STORE512, HALVES512)
	RET

// func slicedNarrowGatherAVX2(dst, scale, x []float64, code []int32, val []float32)
TEXT ·slicedNarrowGatherAVX2(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(GATHER256, NARROW256, SCALE256, STORE256, HALVES256)
	RET

// func slicedNarrowGatherAVX512(dst, scale, x []float64, code []int32, val []float32)
TEXT ·slicedNarrowGatherAVX512(SB), NOSPLIT, $0-120
	MOVQ dst_base+0(FP), DI
	MOVQ scale_base+24(FP), R8
	MOVQ x_base+48(FP), DX
	MOVQ code_base+72(FP), SI
	MOVQ code_len+80(FP), CX
	MOVQ val_base+96(FP), R10
	RECORDS(GATHER512, NARROW512, SCALE512, STORE512, HALVES512)
	RET
