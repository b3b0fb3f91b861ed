//go:build !purego

#include "textflag.h"
#include "block_amd64.h"

#define SIZE 8
#define BROADCAST VBROADCASTSD
#define FMA VFMADD231PD

// The product kernels keep a piece of a tile in registers. DI is the tile; SI,
// R8 and R9 are rows of A, and DX is B. AX runs over the depth, in bytes, up to CX.

#define START(depth) \
	MOVQ depth, CX   \
	IMULQ $STRIP, CX \
	XORQ AX, AX

#define ARGUMENTS3 \
	MOVQ t+0(FP), DI   \
	MOVQ a0+8(FP), SI  \
	MOVQ a1+16(FP), R8 \
	MOVQ a2+24(FP), R9 \
	MOVQ b+32(FP), DX  \
	START(depth+40(FP))

#define NEXT \
	ADDQ $STRIP, AX \
	CMPQ AX, CX     \
	JLT  loop

// FETCH asks early for operands that are not yet in the nearest cache.
#define FETCH \
	PREFETCHT0 1024(SI)(AX*1) \
	PREFETCHT0 1024(R8)(AX*1) \
	PREFETCHT0 1024(R9)(AX*1) \
	PREFETCHT0 1024(DX)(AX*1)

#define ZERO3(XOR, C0, C1, C2) \
	XOR C0, C0, C0 \
	XOR C1, C1, C1 \
	XOR C2, C2, C2

#define LOAD3(A0, A1, A2) \
	VMOVUPD (SI)(AX*1), A0 \
	VMOVUPD (R8)(AX*1), A1 \
	VMOVUPD (R9)(AX*1), A2

#define COLUMN3(j, B, A0, A1, A2, C0, C1, C2) \
	BROADCAST (SIZE*j)(DX)(AX*1), B \
	FMA       A0, B, C0             \
	FMA       A1, B, C1             \
	FMA       A2, B, C2

#define STORE3(j, size, C0, C1, C2) \
	VMOVUPD C0, (TILE*j)(DI)      \
	VMOVUPD C1, (TILE*j+size)(DI) \
	VMOVUPD C2, (TILE*j+2*size)(DI)

// LEFT and RIGHT apply a macro to each of four columns of 24 rows.
#define LEFT(DO) \
	DO(0, Z0, Z1, Z2) \
	DO(1, Z3, Z4, Z5) \
	DO(2, Z6, Z7, Z8) \
	DO(3, Z9, Z10, Z11)

#define RIGHT(DO) \
	DO(4, Z12, Z13, Z14) \
	DO(5, Z16, Z17, Z18) \
	DO(6, Z19, Z20, Z21) \
	DO(7, Z22, Z23, Z24)

#define ZERO24(j, C0, C1, C2) ZERO3(VPXORQ, C0, C1, C2)
#define COLUMN24(j, C0, C1, C2) COLUMN3(j, Z28, Z25, Z26, Z27, C0, C1, C2)
#define STORE24(j, C0, C1, C2) STORE3(j, 64, C0, C1, C2)

// func product24x8AVX512(t, a0, a1, a2, b unsafe.Pointer, depth int)
TEXT ·product24x8AVX512(SB), NOSPLIT, $0-48
	ARGUMENTS3
	LEFT(ZERO24)
	RIGHT(ZERO24)
	PCALIGN $32

loop:
	LOAD3(Z25, Z26, Z27)
	FETCH
	LEFT(COLUMN24)
	RIGHT(COLUMN24)
	NEXT
	LEFT(STORE24)
	RIGHT(STORE24)
	VZEROUPPER
	RET

// func product24x4AVX512(t, a0, a1, a2, b unsafe.Pointer, depth int)
TEXT ·product24x4AVX512(SB), NOSPLIT, $0-48
	ARGUMENTS3
	LEFT(ZERO24)

loop:
	LOAD3(Z25, Z26, Z27)
	FETCH
	LEFT(COLUMN24)
	NEXT
	LEFT(STORE24)
	VZEROUPPER
	RET

#define EIGHT(DO) \
	DO(0, Z0) \
	DO(1, Z1) \
	DO(2, Z2) \
	DO(3, Z3) \
	DO(4, Z4) \
	DO(5, Z5) \
	DO(6, Z6) \
	DO(7, Z7)

#define ZERO1(j, C) VPXORQ C, C, C
#define COLUMN1(j, C) VFMADD231PD.BCST (SIZE*j)(DX)(AX*1), Z8, C
#define STORE1(j, C) VMOVUPD C, (TILE*j)(DI)

// func product8x8AVX512(t, a, b unsafe.Pointer, depth int)
TEXT ·product8x8AVX512(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	START(depth+24(FP))
	EIGHT(ZERO1)

loop:
	VMOVUPD (SI)(AX*1), Z8
	EIGHT(COLUMN1)
	NEXT
	EIGHT(STORE1)
	VZEROUPPER
	RET

#define TRIPLES(DO) \
	DO(0, Y0, Y1, Y2) \
	DO(1, Y3, Y4, Y5) \
	DO(2, Y6, Y7, Y8) \
	DO(3, Y9, Y10, Y11)

#define ZERO12(j, C0, C1, C2) ZERO3(VXORPD, C0, C1, C2)
#define COLUMN12(j, C0, C1, C2) COLUMN3(j, Y15, Y12, Y13, Y14, C0, C1, C2)
#define STORE12(j, C0, C1, C2) STORE3(j, 32, C0, C1, C2)

#define TRIPLES_BY_FOUR \
	TRIPLES(ZERO12)      \
	PCALIGN $32          \
loop:                    \
	LOAD3(Y12, Y13, Y14) \
	TRIPLES(COLUMN12)    \
	NEXT                 \
	TRIPLES(STORE12)     \
	VZEROUPPER

// func product12x4AVX2(t, a0, a1, a2, b unsafe.Pointer, depth int)
TEXT ·product12x4AVX2(SB), NOSPLIT, $0-48
	ARGUMENTS3
	TRIPLES_BY_FOUR
	RET

#define PAIRS(DO) \
	DO(0, Y0, Y1) \
	DO(1, Y2, Y3) \
	DO(2, Y4, Y5) \
	DO(3, Y6, Y7)

#define ZERO2(j, C0, C1) \
	VXORPD C0, C0, C0 \
	VXORPD C1, C1, C1

#define COLUMN2(j, C0, C1) \
	BROADCAST (SIZE*j)(DX)(AX*1), Y10 \
	FMA       Y8, Y10, C0             \
	FMA       Y9, Y10, C1

#define STORE2(j, C0, C1) \
	VMOVUPD C0, (TILE*j)(DI) \
	VMOVUPD C1, (TILE*j+32)(DI)

// func product8x4AVX2(t, a, b unsafe.Pointer, depth int)
TEXT ·product8x4AVX2(SB), NOSPLIT, $0-32
	MOVQ t+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	START(depth+24(FP))
	PAIRS(ZERO2)

loop:
	VMOVUPD (SI)(AX*1), Y8
	VMOVUPD 32(SI)(AX*1), Y9
	PAIRS(COLUMN2)
	NEXT
	PAIRS(STORE2)
	VZEROUPPER
	RET

#undef SIZE
#undef BROADCAST
#undef FMA
#define SIZE 4
#define BROADCAST VBROADCASTSS
#define FMA VFMADD231PS

// func product24x4SingleAVX2(t, a0, a1, a2, b unsafe.Pointer, depth int)
TEXT ·product24x4SingleAVX2(SB), NOSPLIT, $0-48
	ARGUMENTS3
	TRIPLES_BY_FOUR
	RET

// A Z register holds two steps of a float32 strip, the second in the lanes K1.
#define TWO_STEPS(j, C0, C1, C2) \
	BROADCAST (SIZE*j)(DX)(AX*1), Z28           \
	BROADCAST (SIZE*j+STRIP)(DX)(AX*1), K1, Z28 \
	FMA       Z25, Z28, C0                      \
	FMA       Z26, Z28, C1                      \
	FMA       Z27, Z28, C2

#define FOLD(C, to) \
	VSHUFF64X2    $0xee, C, C, Z28 \
	VADDPS        Z28, C, C        \
	VEXTRACTF64X4 $0, C, to

#define FOLD24(j, C0, C1, C2) \
	FOLD(C0, (TILE*j)(DI))       \
	FOLD(C1, (TILE*j+STRIP)(DI)) \
	FOLD(C2, (TILE*j+2*STRIP)(DI))

// func product24x8SingleAVX512(t, a0, a1, a2, b unsafe.Pointer, depth int)
TEXT ·product24x8SingleAVX512(SB), NOSPLIT, $0-48
	ARGUMENTS3
	MOVL  $0xff00, BX
	KMOVW BX, K1
	LEFT(ZERO24)
	RIGHT(ZERO24)
	SUBQ  $STRIP, CX
	JEQ   odd
	PCALIGN $32

loop:
	LOAD3(Z25, Z26, Z27)
	PREFETCHT0 1024(DX)(AX*1)
	LEFT(TWO_STEPS)
	RIGHT(TWO_STEPS)
	ADDQ $(2*STRIP), AX
	CMPQ AX, CX
	JLT  loop
	JGT  done

odd:
	LOAD3(Y25, Y26, Y27)
	LEFT(COLUMN24)
	RIGHT(COLUMN24)

done:
	LEFT(FOLD24)
	RIGHT(FOLD24)
	VZEROUPPER
	RET
