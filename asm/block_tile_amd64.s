//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "block_amd64.h"

#define SIZE 8
#define BROADCAST VBROADCASTSD
#define SUB VSUBPD
#define BLEND VBLENDVPD
#define FNMA VFNMADD231PD
#define SCALE_ADD VFMADD213PD

// The scatter kernels walk the segments with R8, R9 of them being left, and
// for each the R11 columns at R10 with CX.

#define SCATTER_ARGUMENTS \
	MOVQ c+0(FP), DI              \
	MOVQ t+8(FP), SI              \
	MOVQ segments_base+16(FP), R8 \
	MOVQ segments_len+24(FP), R9  \
	MOVQ cols_base+40(FP), R10    \
	MOVQ cols_len+48(FP), R11

// SEGMENT points DX at the strip and BX at the tile's row, and puts the lanes in AX.
#define SEGMENT \
	MOVQ segment_strip(R8), DX \
	LEAQ (DI)(DX*SIZE), DX     \
	MOVL segment_first(R8), BX \
	LEAQ (SI)(BX*SIZE), BX     \
	MOVL segment_lanes(R8), AX \
	XORQ CX, CX

#define COLUMN \
	MOVL (R10)(CX*4), AX \
	IMULQ $STRIP, AX

#define CONTINUE \
	ADDQ $TILE, BX          \
	INCQ CX                 \
	CMPQ CX, R11            \
	JLT  column             \
	ADDQ $segment__size, R8 \
	DECQ R9                 \
	JNE  segment            \
	VZEROUPPER

// func scatterAVX512(c, t unsafe.Pointer, segments []segment, cols []int32)
TEXT ·scatterAVX512(SB), NOSPLIT, $0-64
	SCATTER_ARGUMENTS

segment:
	SEGMENT
	KMOVW AX, K1

column:
	COLUMN
	VMOVUPD     (BX), Z0
	VEXPANDPD.Z Z0, K1, Z0
	VMOVUPD     (DX)(AX*1), Z1
	VSUBPD      Z0, Z1, Z1
	VMOVUPD     Z1, (DX)(AX*1)
	CONTINUE
	RET

// EXPAND subtracts the values at from, spread by SPREAD, from 32 bytes of a strip.
#define EXPAND(from, SPREAD, off) \
	VPERMPS   from, SPREAD, Y0   \
	BLEND     SPREAD, Y0, Y4, Y0 \
	VMOVUPD   off(DX)(AX*1), Y1  \
	SUB       Y0, Y1, Y1         \
	VMOVUPD   Y1, off(DX)(AX*1)

// func scatterAVX2(c, t unsafe.Pointer, segments []segment, cols []int32, table *expansion)
TEXT ·scatterAVX2(SB), NOSPLIT, $0-72
	SCATTER_ARGUMENTS
	MOVQ   table+64(FP), R12
	VXORPD Y4, Y4, Y4

segment:
	SEGMENT
	MOVL    AX, R13
	ANDL    $0x0f, R13
	SHLL    $5, R13
	VMOVUPD (R12)(R13*1), Y2
	POPCNTL R13, R13
	ANDL    $0xf0, AX
	VMOVUPD (R12)(AX*2), Y3

column:
	COLUMN
	EXPAND((BX), Y2, 0)
	EXPAND((BX)(R13*8), Y3, 32)
	CONTINUE
	RET

// SUBSTITUTE solves for the columns X0 to X7 of the strip DI in turn, and stops
// after CX of them. SI is the tile and DX the triangle; T is a temporary and F
// the flushing constant.
#define OPEN(j, X) \
	VMOVUPD (STRIP*j)(DI), X \
	SUB     (TILE*j)(SI), X, X

#define LESS(j, k, XK, X, T) \
	BROADCAST (STRIP*k+SIZE*j)(DX), T \
	FNMA      XK, T, X

#define CLOSE(j, X, T, F) \
	BROADCAST (STRIP*j+SIZE*j)(DX), T \
	SCALE_ADD F, T, X                 \
	SUB       F, X, X                 \
	VMOVUPD   X, (STRIP*j)(DI)        \
	DECQ      CX                      \
	JEQ       done

#define LESS2(j, X, T, A, B) LESS(j, 0, A, X, T); LESS(j, 1, B, X, T)
#define LESS4(j, X, T, A, B, C, D) LESS2(j, X, T, A, B); LESS(j, 2, C, X, T); LESS(j, 3, D, X, T)
#define LESS6(j, X, T, A, B, C, D, E, G) LESS4(j, X, T, A, B, C, D); LESS(j, 4, E, X, T); LESS(j, 5, G, X, T)

#define SUBSTITUTE(V0, V1, V2, V3, V4, V5, V6, V7, T, F) \
	OPEN(0, V0); CLOSE(0, V0, T, F)                                                                 \
	OPEN(1, V1); LESS(1, 0, V0, V1, T); CLOSE(1, V1, T, F)                                          \
	OPEN(2, V2); LESS2(2, V2, T, V0, V1); CLOSE(2, V2, T, F)                                        \
	OPEN(3, V3); LESS2(3, V3, T, V0, V1); LESS(3, 2, V2, V3, T); CLOSE(3, V3, T, F)                 \
	OPEN(4, V4); LESS4(4, V4, T, V0, V1, V2, V3); CLOSE(4, V4, T, F)                                \
	OPEN(5, V5); LESS4(5, V5, T, V0, V1, V2, V3); LESS(5, 4, V4, V5, T); CLOSE(5, V5, T, F)         \
	OPEN(6, V6); LESS6(6, V6, T, V0, V1, V2, V3, V4, V5); CLOSE(6, V6, T, F)                        \
	OPEN(7, V7); LESS6(7, V7, T, V0, V1, V2, V3, V4, V5); LESS(7, 6, V6, V7, T); CLOSE(7, V7, T, F) \
done:                                                                                               \
	VZEROUPPER

// func substituteAVX512(c, t, l unsafe.Pointer, cols int, flush float64)
TEXT ·substituteAVX512(SB), NOSPLIT, $0-40
	MOVQ         c+0(FP), DI
	MOVQ         t+8(FP), SI
	MOVQ         l+16(FP), DX
	MOVQ         cols+24(FP), CX
	VBROADCASTSD flush+32(FP), Z9
	SUBSTITUTE(Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9)
	RET

// func substituteAVX2(c, t, l unsafe.Pointer, cols int, flush float64)
TEXT ·substituteAVX2(SB), NOSPLIT, $0-40
	MOVQ         c+0(FP), DI
	MOVQ         t+8(FP), SI
	MOVQ         l+16(FP), DX
	MOVQ         cols+24(FP), CX
	VBROADCASTSD flush+32(FP), Y9
	SUBSTITUTE(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)
	RET

#undef SIZE
#undef BROADCAST
#undef SUB
#undef BLEND
#undef FNMA
#undef SCALE_ADD
#define SIZE 4
#define BROADCAST VBROADCASTSS
#define SUB VSUBPS
#define BLEND VBLENDVPS
#define FNMA VFNMADD231PS
#define SCALE_ADD VFMADD213PS

// func scatterSingleAVX2(c, t unsafe.Pointer, segments []segment, cols []int32, table *expansion)
TEXT ·scatterSingleAVX2(SB), NOSPLIT, $0-72
	SCATTER_ARGUMENTS
	MOVQ   table+64(FP), R12
	VXORPD Y4, Y4, Y4

segment:
	SEGMENT
	SHLL    $5, AX
	VMOVUPD (R12)(AX*1), Y2

column:
	COLUMN
	EXPAND((BX), Y2, 0)
	CONTINUE
	RET

// func substituteSingleAVX2(c, t, l unsafe.Pointer, cols int, flush float32)
TEXT ·substituteSingleAVX2(SB), NOSPLIT, $0-36
	MOVQ         c+0(FP), DI
	MOVQ         t+8(FP), SI
	MOVQ         l+16(FP), DX
	MOVQ         cols+24(FP), CX
	VBROADCASTSS flush+32(FP), Y9
	SUBSTITUTE(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)
	RET
