//go:build !purego

#include "textflag.h"

// Every kernel walks its vectors with LOOP: four registers at a time, then
// one, then single elements. CX is the length and AX the position. A step
// macro takes a byte offset, an accumulator, a temporary and the scalar
// argument, so the same macro serves Y and Z registers.
#define LOOP(WIDTH, STEP, A0, A1, A2, A3, T, S) \
	XORQ AX, AX                 \
	MOVQ CX, BX                 \
	ANDQ $-(4*WIDTH), BX        \
	JEQ  ones                   \
	PCALIGN $32                 \
fours:                          \
	STEP(0, A0, T, S)           \
	STEP((8*WIDTH), A1, T, S)   \
	STEP((16*WIDTH), A2, T, S)  \
	STEP((24*WIDTH), A3, T, S)  \
	ADDQ $(4*WIDTH), AX         \
	CMPQ AX, BX                 \
	JLT  fours                  \
ones:                           \
	LEAQ WIDTH(AX), BX          \
	CMPQ BX, CX                 \
	JGT  rest                   \
	STEP(0, A0, T, S)           \
	MOVQ BX, AX                 \
	JMP  ones                   \
rest:

#define LOOP256(STEP) LOOP(4, STEP, Y0, Y1, Y2, Y3, Y4, Y5)
#define LOOP512(STEP) LOOP(8, STEP, Z0, Z1, Z2, Z3, Z4, Z5)

// TAIL does the last elements, accumulating in X0.
#define TAIL(STEP) \
	VZEROUPPER  \
	JMP  test   \
tail:           \
	STEP        \
	INCQ AX     \
test:           \
	CMPQ AX, CX \
	JLT  tail

#define CLEAR \
	VXORPD X0, X0, X0 \
	VXORPD X1, X1, X1 \
	VXORPD X2, X2, X2 \
	VXORPD X3, X3, X3

// REDUCE256 and REDUCE512 fold the four accumulators into the low lane of X0.
#define FOLD256(OP) \
	VEXTRACTF128 $1, Y0, X1 \
	OP           X1, X0, X0 \
	VUNPCKHPD    X0, X0, X1 \
	OP           X1, X0, X0

#define REDUCE256(OP) \
	OP Y1, Y0, Y0 \
	OP Y3, Y2, Y2 \
	OP Y2, Y0, Y0 \
	FOLD256(OP)

#define REDUCE512(OP) \
	OP Z1, Z0, Z0            \
	OP Z3, Z2, Z2            \
	OP Z2, Z0, Z0            \
	VEXTRACTF64X4 $1, Z0, Y1 \
	OP Y1, Y0, Y0            \
	FOLD256(OP)

#define DOT(off, ACC, T, S) \
	VMOVUPD off(DI)(AX*8), T \
	VFMADD231PD off(SI)(AX*8), T, ACC

// A scalar FMA takes no operand from memory, here or below: qemu reads 16 bytes
// for it, which can cross into an unmapped page.
#define DOT1 \
	VMOVSD (DI)(AX*8), X4 \
	VMOVSD (SI)(AX*8), X6 \
	VFMADD231SD X6, X4, X0

// func dotAVX2(x, y []float64) float64
TEXT ·dotAVX2(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	MOVQ y_base+24(FP), SI
	CLEAR
	LOOP256(DOT)
	REDUCE256(VADDPD)
	TAIL(DOT1)
	VMOVSD X0, ret+48(FP)
	RET

// func dotAVX512(x, y []float64) float64
TEXT ·dotAVX512(SB), NOSPLIT, $0-56
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	MOVQ y_base+24(FP), SI
	CLEAR
	LOOP512(DOT)
	REDUCE512(VADDPD)
	TAIL(DOT1)
	VMOVSD X0, ret+48(FP)
	RET

#define AXPY(off, ACC, T, S) \
	VMOVUPD off(SI)(AX*8), T \
	VFMADD213PD off(DI)(AX*8), S, T \
	VMOVUPD T, off(DI)(AX*8)

#define AXPY1 \
	VMOVSD (DI)(AX*8), X4 \
	VMOVSD (SI)(AX*8), X6 \
	VFMADD231SD X6, X5, X4 \
	VMOVSD X4, (DI)(AX*8)

// func axpyAVX2(y []float64, a float64, x []float64)
TEXT ·axpyAVX2(SB), NOSPLIT, $0-56
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ x_base+32(FP), SI
	VBROADCASTSD a+24(FP), Y5
	LOOP256(AXPY)
	TAIL(AXPY1)
	RET

// func axpyAVX512(y []float64, a float64, x []float64)
TEXT ·axpyAVX512(SB), NOSPLIT, $0-56
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ x_base+32(FP), SI
	VBROADCASTSD a+24(FP), Z5
	LOOP512(AXPY)
	TAIL(AXPY1)
	RET

#define AXPYDOT(off, ACC, T, S) \
	VMOVUPD off(SI)(AX*8), T \
	VFMADD213PD off(DI)(AX*8), S, T \
	VMOVUPD T, off(DI)(AX*8) \
	VFMADD231PD T, T, ACC

#define AXPYDOT1 \
	VMOVSD (DI)(AX*8), X4 \
	VMOVSD (SI)(AX*8), X6 \
	VFMADD231SD X6, X5, X4 \
	VMOVSD X4, (DI)(AX*8) \
	VFMADD231SD X4, X4, X0

// func axpyDotAVX2(y []float64, a float64, x []float64) float64
TEXT ·axpyDotAVX2(SB), NOSPLIT, $0-64
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ x_base+32(FP), SI
	VBROADCASTSD a+24(FP), Y5
	CLEAR
	LOOP256(AXPYDOT)
	REDUCE256(VADDPD)
	TAIL(AXPYDOT1)
	VMOVSD X0, ret+56(FP)
	RET

#define XPAY(off, ACC, T, S) \
	VMOVUPD off(SI)(AX*8), T \
	VFMADD231PD off(DI)(AX*8), S, T \
	VMOVUPD T, off(DI)(AX*8)

#define XPAY1 \
	VMOVSD (SI)(AX*8), X4 \
	VMOVSD (DI)(AX*8), X6 \
	VFMADD231SD X6, X5, X4 \
	VMOVSD X4, (DI)(AX*8)

// func xpayAVX2(y []float64, a float64, x []float64)
TEXT ·xpayAVX2(SB), NOSPLIT, $0-56
	MOVQ y_base+0(FP), DI
	MOVQ y_len+8(FP), CX
	MOVQ x_base+32(FP), SI
	VBROADCASTSD a+24(FP), Y5
	LOOP256(XPAY)
	TAIL(XPAY1)
	RET

#define MUL(off, ACC, T, S) \
	VMOVUPD off(SI)(AX*8), T \
	VMULPD off(DX)(AX*8), T, T \
	VMOVUPD T, off(DI)(AX*8)

#define MUL1 \
	VMOVSD (SI)(AX*8), X4 \
	VMULSD (DX)(AX*8), X4, X4 \
	VMOVSD X4, (DI)(AX*8)

// func mulAVX2(dst, x, y []float64)
TEXT ·mulAVX2(SB), NOSPLIT, $0-72
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ x_base+24(FP), SI
	MOVQ y_base+48(FP), DX
	LOOP256(MUL)
	TAIL(MUL1)
	RET

DATA absMask<>(SB)/8, $0x7fffffffffffffff
GLOBL absMask<>(SB), RODATA|NOPTR, $8

#define MAXABS(off, ACC, T, S) \
	VMOVUPD off(DI)(AX*8), T \
	VANDPD S, T, T \
	VMAXPD ACC, T, ACC

#define MAXABS1 \
	VMOVSD (DI)(AX*8), X4 \
	VANDPD X5, X4, X4 \
	VMAXSD X0, X4, X0

// func maxAbsAVX2(x []float64) float64
TEXT ·maxAbsAVX2(SB), NOSPLIT, $0-32
	MOVQ x_base+0(FP), DI
	MOVQ x_len+8(FP), CX
	VBROADCASTSD absMask<>(SB), Y5
	CLEAR
	LOOP256(MAXABS)
	REDUCE256(VMAXPD)
	TAIL(MAXABS1)
	VMOVSD X0, ret+24(FP)
	RET

DATA laneNumbers<>+0(SB)/8, $0x0706050403020100
GLOBL laneNumbers<>(SB), RODATA|NOPTR, $8

// func compressAVX512(x []float64, idx []int32, val []float64, floor float64, first int32) int
// x is whole registers long.
TEXT ·compressAVX512(SB), NOSPLIT, $0-96
	MOVQ x_base+0(FP), SI
	MOVQ x_len+8(FP), CX
	MOVQ idx_base+24(FP), DI
	MOVQ val_base+48(FP), DX
	VBROADCASTSD floor+72(FP), Z4
	VBROADCASTSD absMask<>(SB), Z5
	MOVL first+80(FP), AX
	VPBROADCASTD AX, Y6
	VPMOVZXBD laneNumbers<>(SB), Y7
	VPADDD Y7, Y6, Y6
	MOVL $8, AX
	VPBROADCASTD AX, Y7
	XORQ AX, AX

eights:
	VMOVUPD (SI), Z0
	VANDPD Z5, Z0, Z1
	VCMPPD $0x16, Z4, Z1, K1 // not at most
	VCOMPRESSPD Z0, K1, Z0
	VMOVDQU Y6, Y1
	VPCOMPRESSD Y1, K1, Y1
	VMOVUPD Z0, (DX)(AX*8)
	VMOVDQU Y1, (DI)(AX*4)
	KMOVB K1, BX
	POPCNTL BX, BX
	ADDQ BX, AX
	VPADDD Y7, Y6, Y6
	ADDQ $64, SI
	SUBQ $8, CX
	JGT  eights
	VZEROUPPER
	MOVQ AX, ret+88(FP)
	RET
