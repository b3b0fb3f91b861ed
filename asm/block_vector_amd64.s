//go:build !purego

#include "textflag.h"

// SIZE is the bytes of an element of the matrix. LESS subtracts from a sum the
// elements at an address times a vector, by way of the register T if they are float32.
#define SIZE 8
#define LESS(address, V, SUM, T) VFNMADD231PD address, V, SUM

// Products of strips with a vector. DI is y, of length R12, SI the matrix and
// DX is x, of length R13. Strips are R8 bytes apart and columns R9; R10 is 3·R9.
#define ARGUMENTS \
	MOVQ y_base+0(FP), DI   \
	MOVQ y_len+8(FP), R12   \
	MOVQ a+24(FP), SI       \
	MOVQ x_base+32(FP), DX  \
	MOVQ x_len+40(FP), R13  \
	MOVQ step+56(FP), R8    \
	MOVQ colStep+64(FP), R9 \
	IMULQ $SIZE, R8         \
	IMULQ $SIZE, R9         \
	LEAQ (R9)(R9*2), R10

// FOUR applies a macro to the four columns at AX, each with a sum of its own:
// one Z register, or two Y registers.
#define FOUR(DO) \
	DO(0, (AX), (4*SIZE)(AX), Z0, Y0, Y4)             \
	DO(1, (AX)(R9*1), (4*SIZE)(AX)(R9*1), Z1, Y1, Y5) \
	DO(2, (AX)(R9*2), (4*SIZE)(AX)(R9*2), Z2, Y2, Y6) \
	DO(3, (AX)(R10*1), (4*SIZE)(AX)(R10*1), Z3, Y3, Y7)

#define ONE(DO) DO(0, (AX), (4*SIZE)(AX), Z0, Y0, Y4)

#define CLEAR512(j, low, high, Z, YL, YH) VXORPD YL, YL, YL
#define CLEAR256(j, low, high, Z, YL, YH) VXORPD YL, YL, YL; VXORPD YH, YH, YH

#define SCALE512(j, low, high, Z, YL, YH) \
	VBROADCASTSD (8*j)(BX), Z8 \
	LESS(low, Z8, Z, Z10)

#define SCALE256(j, low, high, Z, YL, YH) \
	VBROADCASTSD (8*j)(BX), Y8 \
	LESS(low, Y8, YL, Y10)     \
	LESS(high, Y8, YH, Y10)

#define ADDTO(off, A, B, C, D) \
	VADDPD  B, A, A       \
	VADDPD  D, C, C       \
	VADDPD  off(DI), A, A \
	VADDPD  C, A, A       \
	VMOVUPD A, off(DI)

#define ADDTO512 ADDTO(0, Z0, Z1, Z2, Z3)
#define ADDTO256 ADDTO(0, Y0, Y1, Y2, Y3); ADDTO(32, Y4, Y5, Y6, Y7)

#define MUL(CLEAR, SCALE, FINISH) \
strip:                  \
	FOUR(CLEAR)         \
	MOVQ SI, AX         \
	MOVQ DX, BX         \
	MOVQ R13, CX        \
	SUBQ $4, CX         \
	JLT  rest           \
fours:                  \
	FOUR(SCALE)         \
	LEAQ (AX)(R9*4), AX \
	ADDQ $32, BX        \
	SUBQ $4, CX         \
	JGE  fours          \
rest:                   \
	ADDQ $4, CX         \
	JEQ  finish         \
ones:                   \
	ONE(SCALE)          \
	ADDQ R9, AX         \
	ADDQ $8, BX         \
	DECQ CX             \
	JNE  ones           \
finish:                 \
	FINISH              \
	ADDQ R8, SI         \
	ADDQ $64, DI        \
	SUBQ $8, R12        \
	JGT  strip          \
	VZEROUPPER

// func stripsMulAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulAVX512(SB), NOSPLIT, $0-72
	ARGUMENTS
	MUL(CLEAR512, SCALE512, ADDTO512)
	RET

// func stripsMulAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulAVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	MUL(CLEAR256, SCALE256, ADDTO256)
	RET

#define LOAD512 VMOVUPD (DX)(CX*8), Z8
#define LOAD256 VMOVUPD (DX)(CX*8), Y8; VMOVUPD 32(DX)(CX*8), Y9

#define DOT512(j, low, high, Z, YL, YH) LESS(low, Z8, Z, Z10)
#define DOT256(j, low, high, Z, YL, YH) LESS(low, Y8, YL, Y10); LESS(high, Y9, YH, Y10)

#define FOLD256(j, low, high, Z, YL, YH) VADDPD YH, YL, YL
#define FOLD512(j, low, high, Z, YL, YH) VEXTRACTF64X4 $1, Z, YH; VADDPD YH, YL, YL

// DOWN sums SOME columns over all strips, into four lanes each.
#define DOWN(label, SOME, CLEAR, LOAD, DOT, FOLD) \
	SOME(CLEAR)  \
	MOVQ SI, AX  \
	XORQ CX, CX  \
label:           \
	LOAD         \
	SOME(DOT)    \
	ADDQ R8, AX  \
	ADDQ $8, CX  \
	CMPQ CX, R13 \
	JLT  label   \
	SOME(FOLD)

#define MULTRANS(CLEAR, LOAD, DOT, FOLD) \
	SUBQ         $4, R12                      \
	JLT          rest                         \
fours:                                        \
	DOWN(down4, FOUR, CLEAR, LOAD, DOT, FOLD) \
	VHADDPD      Y1, Y0, Y0                   \
	VHADDPD      Y3, Y2, Y2                   \
	VPERM2F128   $0x21, Y2, Y0, Y1            \
	VBLENDPD     $0x0c, Y2, Y0, Y0            \
	VADDPD       Y1, Y0, Y0                   \
	VADDPD       (DI), Y0, Y0                 \
	VMOVUPD      Y0, (DI)                     \
	LEAQ         (SI)(R9*4), SI               \
	ADDQ         $32, DI                      \
	SUBQ         $4, R12                      \
	JGE          fours                        \
rest:                                         \
	ADDQ         $4, R12                      \
	JEQ          done                         \
ones:                                         \
	DOWN(down1, ONE, CLEAR, LOAD, DOT, FOLD)  \
	VEXTRACTF128 $1, Y0, X1                   \
	VADDPD       X1, X0, X0                   \
	VHADDPD      X0, X0, X0                   \
	VADDSD       (DI), X0, X0                 \
	VMOVSD       X0, (DI)                     \
	ADDQ         R9, SI                       \
	ADDQ         $8, DI                       \
	DECQ         R12                          \
	JNE          ones                         \
done:                                         \
	VZEROUPPER

// func stripsMulTransAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulTransAVX512(SB), NOSPLIT, $0-72
	ARGUMENTS
	MULTRANS(CLEAR512, LOAD512, DOT512, FOLD512)
	RET

// func stripsMulTransAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulTransAVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	MULTRANS(CLEAR256, LOAD256, DOT256, FOLD256)
	RET

#undef SIZE
#undef LESS
#define SIZE 4
#define LESS(address, V, SUM, T) VCVTPS2PD address, T; VFNMADD231PD T, V, SUM

// func stripsMulSingleAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulSingleAVX512(SB), NOSPLIT, $0-72
	ARGUMENTS
	MUL(CLEAR512, SCALE512, ADDTO512)
	RET

// func stripsMulSingleAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulSingleAVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	MUL(CLEAR256, SCALE256, ADDTO256)
	RET

// func stripsMulTransSingleAVX512(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulTransSingleAVX512(SB), NOSPLIT, $0-72
	ARGUMENTS
	MULTRANS(CLEAR512, LOAD512, DOT512, FOLD512)
	RET

// func stripsMulTransSingleAVX2(y []float64, a unsafe.Pointer, x []float64, step, colStep int)
TEXT ·stripsMulTransSingleAVX2(SB), NOSPLIT, $0-72
	ARGUMENTS
	MULTRANS(CLEAR256, LOAD256, DOT256, FOLD256)
	RET
