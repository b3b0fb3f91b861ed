//go:build !purego

#include "textflag.h"

// Registers: DI dst, R8 scale (0 for none), DX x, SI code, R9 the end of code,
// R10 values, R14 patterns, CX steps left, R11 the header, R12 the record's
// outputs. The eight lanes are Z0, or Y0 and Y1.

// PAIR loads base[i], base[j] for the two indices at off(idx).
#define PAIR(off, idx, base, X) \
	MOVQ    off(idx), AX       \
	MOVL    AX, BX             \
	SHRQ    $32, AX            \
	VMOVSD  (base)(BX*8), X    \
	VMOVHPD (base)(AX*8), X, X

// LOAD256 and GATHER256 fill Y2 and Y3 through the eight indices at (idx);
// GATHER512 fills Z2.
#define LOAD256(idx, base) \
	PAIR(0, idx, base, X2)     \
	PAIR(8, idx, base, X4)     \
	PAIR(16, idx, base, X3)    \
	PAIR(24, idx, base, X5)    \
	VINSERTF128 $1, X4, Y2, Y2 \
	VINSERTF128 $1, X5, Y3, Y3

// These fill the lanes from index AX on.
#define RUN256 \
	VMOVUPD (DX)(AX*8), Y2 \
	VMOVUPD 32(DX)(AX*8), Y3

#define RUN512 VMOVUPD (DX)(AX*8), Z2

// The indices avoid register 4, which QEMU 7 decodes as "no index".
#define GATHER4(from, base, Y) \
	VMOVDQU    from, X8     \
	VPCMPEQD   Y5, Y5, Y5   \
	VXORPD     Y, Y, Y      \
	VGATHERDPD Y5, (base)(X8*8), Y

#define GATHER256(idx, base) \
	GATHER4((idx), base, Y2) \
	GATHER4(16(idx), base, Y3)

#define GATHER512(idx, base) \
	VMOVDQU    (idx), Y8  \
	KXNORW     K0, K0, K1 \
	VXORPD     X2, X2, X2 \
	VGATHERDPD (base)(Y8*8), K1, Z2

// These multiply the filled lanes by the next values and add them to the sums.
#define PLAIN256 \
	VFMADD231PD (R10), Y2, Y0   \
	VFMADD231PD 32(R10), Y3, Y1 \
	ADDQ        $64, R10

#define PLAIN512 \
	VFMADD231PD (R10), Z2, Z0 \
	ADDQ        $64, R10

#define NEXTPATTERN \
	MOVWLZX (R10), AX \
	ADDQ    $2, R10

#define CODED256 \
	NEXTPATTERN                     \
	VFMADD231PD (R14)(AX*8), Y2, Y0 \
	VFMADD231PD 32(R14)(AX*8), Y3, Y1

#define CODED512 \
	NEXTPATTERN \
	VFMADD231PD (R14)(AX*8), Z2, Z0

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
// Bits 0 to 2 of a header mark a scatter, a single line and consecutive indices.
#define RECORDS(FILL, FILLRUN, FMA, SCALE, STORE, HALVES) \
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
	SHRL   $3, CX         \
	JEQ    summed         \
	TESTL  $4, R11        \
	JNE    run            \
long:                     \
	FILL(SI, DX)          \
	FMA                   \
	ADDQ   $32, SI        \
	DECL   CX             \
	JNE    long           \
	JMP    summed         \
run:                      \
	MOVL   (SI), AX       \
	FILLRUN               \
	FMA                   \
	ADDQ   $4, SI         \
	DECL   CX             \
	JNE    run            \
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

#define LOADING256(FMA) RECORDS(LOAD256, RUN256, FMA, SCALE256, STORE256, HALVES256)
#define GATHERING256(FMA) RECORDS(GATHER256, RUN256, FMA, SCALE256, STORE256, HALVES256)
#define GATHERING512(FMA) RECORDS(GATHER512, RUN512, FMA, SCALE512, STORE512, HALVES512)

#define ARGUMENTS \
	MOVQ dst_base+0(FP), DI    \
	MOVQ scale_base+24(FP), R8 \
	MOVQ x_base+48(FP), DX     \
	MOVQ code_base+72(FP), SI  \
	MOVQ code_len+80(FP), CX   \
	MOVQ val_base+96(FP), R10

// func slicedPlainAVX2(dst, scale, x []float64, code []int32, val []float64)
TEXT ·slicedPlainAVX2(SB), NOSPLIT, $0-120
	ARGUMENTS
	LOADING256(PLAIN256)
	RET

// func slicedPlainGatherAVX2(dst, scale, x []float64, code []int32, val []float64)
TEXT ·slicedPlainGatherAVX2(SB), NOSPLIT, $0-120
	ARGUMENTS
	GATHERING256(PLAIN256)
	RET

// func slicedPlainGatherAVX512(dst, scale, x []float64, code []int32, val []float64)
TEXT ·slicedPlainGatherAVX512(SB), NOSPLIT, $0-120
	ARGUMENTS
	GATHERING512(PLAIN512)
	RET

// func slicedCodedAVX2(dst, scale, x []float64, code []int32, val []uint16, patterns []float64)
TEXT ·slicedCodedAVX2(SB), NOSPLIT, $0-144
	ARGUMENTS
	MOVQ patterns_base+120(FP), R14
	LOADING256(CODED256)
	RET

// func slicedCodedGatherAVX2(dst, scale, x []float64, code []int32, val []uint16, patterns []float64)
TEXT ·slicedCodedGatherAVX2(SB), NOSPLIT, $0-144
	ARGUMENTS
	MOVQ patterns_base+120(FP), R14
	GATHERING256(CODED256)
	RET

// func slicedCodedGatherAVX512(dst, scale, x []float64, code []int32, val []uint16, patterns []float64)
TEXT ·slicedCodedGatherAVX512(SB), NOSPLIT, $0-144
	ARGUMENTS
	MOVQ patterns_base+120(FP), R14
	GATHERING512(CODED512)
	RET
