//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The NEON versions of the loops in loops.go. The assembler has no names for
// arithmetic on four floats, so these spell it. The result comes last, as usual.
#define THREE(code, n, m, d) WORD $(code | (m)<<16 | (n)<<5 | (d))
#define ADD4(n, m, d)      THREE(0x4e20d400, n, m, d)
#define SUB4(n, m, d)      THREE(0x4ea0d400, n, m, d) // n less m
#define MUL4(n, m, d)      THREE(0x6e20dc00, n, m, d)
#define MAX4(n, m, d)      THREE(0x4e20f400, n, m, d)
#define MIN4(n, m, d)      THREE(0x4ea0f400, n, m, d)
#define PAIRS4(n, m, d)    THREE(0x6e20d400, n, m, d) // adds neighbours
#define GREATER4(n, m, d)  THREE(0x6ea0e400, n, m, d)
#define AT_LEAST4(n, m, d) THREE(0x6e20e400, n, m, d)
#define ROOT4(n, d)        THREE(0x6ea1f800, n, 0, d)

// ACCUMULATE adds the product of two vectors to a third, and spoils the second.
#define ACCUMULATE(x, y, sum) MUL4(x, y, y); ADD4(sum, y, sum)

// func vectorSpread(out, in []float32, weights *taps, base float32)
TEXT ·vectorSpread(SB), NOSPLIT, $0-60
	MOVD  out_base+0(FP), R0
	MOVD  out_len+8(FP), R1
	MOVD  in_base+24(FP), R2
	MOVD  in_len+32(FP), R3
	MOVD  weights+48(FP), R4
	MOVWU base+56(FP), R5
	MOVD  ZR, R6 // the first output of the block

block:
	// The inputs from R7 up to R8 reach the block.
	SUBS $const_Reach, R6, R7
	CSEL LT, ZR, R7, R7
	ADD  $(const_Reach+const_block), R6, R8
	CMP  R3, R8
	CSEL GT, R3, R8, R8
	SUB  R7, R6, R9
	ADD  $const_tapCentre, R9
	ADD  R9<<2, R4, R9
	ADD  R7<<2, R2, R10
	VDUP R5, V0.S4
	VDUP R5, V1.S4
	VDUP R5, V2.S4
	VDUP R5, V3.S4

input:
	VLD1R.P 4(R10), [V8.S4]
	VLD1    (R9), [V4.S4, V5.S4, V6.S4, V7.S4]
	ACCUMULATE(8, 4, 0)
	ACCUMULATE(8, 5, 1)
	ACCUMULATE(8, 6, 2)
	ACCUMULATE(8, 7, 3)
	SUB     $4, R9
	ADD     $1, R7
	CMP     R8, R7
	BLT     input

	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	ADD    $const_block, R6
	CMP    R1, R6
	BLT    block
	RET

// func vectorCorrelate(out *Weights, a, b []float32)
TEXT ·vectorCorrelate(SB), NOSPLIT, $0-56
	MOVD out+0(FP), R0
	MOVD a_base+8(FP), R1
	MOVD a_len+16(FP), R2
	MOVD b_base+32(FP), R3
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	VEOR V2.B16, V2.B16, V2.B16
	VEOR V3.B16, V3.B16, V3.B16
	VEOR V4.B16, V4.B16, V4.B16
	VEOR V5.B16, V5.B16, V5.B16
	VEOR V6.B16, V6.B16, V6.B16
	VEOR V7.B16, V7.B16, V7.B16

input:
	VLD1R.P 4(R1), [V16.S4]
	VLD1.P  64(R3), [V8.S4, V9.S4, V10.S4, V11.S4]
	VLD1    (R3), [V12.S4, V13.S4, V14.S4, V15.S4]
	ACCUMULATE(16, 8, 0)
	ACCUMULATE(16, 9, 1)
	ACCUMULATE(16, 10, 2)
	ACCUMULATE(16, 11, 3)
	ACCUMULATE(16, 12, 4)
	ACCUMULATE(16, 13, 5)
	ACCUMULATE(16, 14, 6)
	ACCUMULATE(16, 15, 7)
	SUB     $60, R3
	SUBS    $1, R2
	BNE     input

	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	VST1   [V4.S4, V5.S4, V6.S4, V7.S4], (R0)
	RET

// func vectorMultiply(out, a, b []float32) float32
TEXT ·vectorMultiply(SB), NOSPLIT, $0-76
	MOVD out_base+0(FP), R0
	MOVD out_len+8(FP), R1
	MOVD a_base+24(FP), R2
	MOVD b_base+48(FP), R3
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16

vector:
	VLD1.P 32(R2), [V2.S4, V3.S4]
	VLD1.P 32(R3), [V4.S4, V5.S4]
	ACCUMULATE(2, 4, 0)
	ACCUMULATE(3, 5, 1)
	VST1.P [V4.S4, V5.S4], 32(R0)
	SUBS   $8, R1
	BNE    vector

	ADD4(0, 1, 0)
	PAIRS4(0, 0, 0)
	PAIRS4(0, 0, 0)
	FMOVS F0, ret+72(FP)
	RET

// func vectorBlend(out, a []float32, x float32, b []float32, y float32)
TEXT ·vectorBlend(SB), NOSPLIT, $0-84
	MOVD  out_base+0(FP), R0
	MOVD  out_len+8(FP), R1
	MOVD  a_base+24(FP), R2
	MOVWU x+48(FP), R4
	VDUP  R4, V4.S4
	MOVD  b_base+56(FP), R3
	MOVWU y+80(FP), R4
	VDUP  R4, V5.S4
	MOVW  $0x1c800000, R4 // the bits of tiny
	VDUP  R4, V6.S4

vector:
	VLD1.P 16(R2), [V0.S4]
	VLD1.P 16(R3), [V1.S4]
	MUL4(0, 4, 0)
	ACCUMULATE(5, 1, 0)
	AT_LEAST4(0, 6, 1)
	VAND   V1.B16, V0.B16, V0.B16
	VST1.P [V0.S4], 16(R0)
	SUBS   $4, R1
	BNE    vector
	RET

// func vectorRootOfProduct(a, b []float32)
TEXT ·vectorRootOfProduct(SB), NOSPLIT, $0-48
	MOVD a_base+0(FP), R0
	MOVD a_len+8(FP), R1
	MOVD b_base+24(FP), R2

vector:
	VLD1   (R0), [V0.S4]
	VLD1.P 16(R2), [V1.S4]
	MUL4(0, 1, 0)
	ROOT4(0, 0)
	VST1.P [V0.S4], 16(R0)
	SUBS   $4, R1
	BNE    vector
	RET

// func vectorAddRows(sums, cells []float32, start float32)
TEXT ·vectorAddRows(SB), NOSPLIT, $0-52
	MOVD  sums_base+0(FP), R0
	MOVD  sums_len+8(FP), R1
	MOVD  cells_base+24(FP), R2
	MOVD  cells_len+32(FP), R3
	MOVWU start+48(FP), R4
	MOVD  ZR, R5

vector:
	VDUP R4, V0.S4
	MOVD R5, R6

row:
	ADD  R6<<2, R2, R7
	VLD1 (R7), [V1.S4]
	ADD4(0, 1, 0)
	ADD  R1, R6
	CMP  R3, R6
	BLT  row

	VST1.P [V0.S4], 16(R0)
	ADD    $4, R5
	CMP    R1, R5
	BLT    vector
	RET

// func vectorReweigh(cells, scores, support, links, taken []float32, floor float32)
TEXT ·vectorReweigh(SB), NOSPLIT, $0-124
	MOVD  cells_base+0(FP), R0
	MOVD  cells_len+8(FP), R1
	MOVD  scores_base+24(FP), R2
	MOVD  support_base+48(FP), R3
	MOVD  links_base+72(FP), R4
	MOVWU floor+120(FP), R5
	VDUP  R5, V5.S4
	MOVW  $0x3f800000, R5 // the bits of 1
	VDUP  R5, V6.S4
	VEOR  V7.B16, V7.B16, V7.B16

row:
	MOVD taken_base+96(FP), R5
	MOVD taken_len+104(FP), R6
	SUB  R6, R1

vector:
	VLD1.P 16(R4), [V0.S4]
	VLD1.P 16(R5), [V1.S4]
	VLD1.P 16(R2), [V2.S4]
	VLD1.P 16(R3), [V3.S4]
	ADD4(6, 0, 0)
	SUB4(0, 1, 0)
	MAX4(0, 7, 0)
	ADD4(5, 0, 0)
	MUL4(2, 3, 2)
	MUL4(2, 0, 2)
	VST1.P [V2.S4], 16(R0)
	SUBS   $4, R6
	BNE    vector
	CBNZ   R1, row
	RET

// func vectorLeaders(first, second []float32, rows []int32, cells []float32)
TEXT ·vectorLeaders(SB), NOSPLIT, $0-96
	MOVD first_base+0(FP), R0
	MOVD first_len+8(FP), R1
	MOVD second_base+24(FP), R8
	MOVD rows_base+48(FP), R9
	MOVD cells_base+72(FP), R2
	MOVD cells_len+80(FP), R3
	MOVD ZR, R5

vector:
	VEOR V0.B16, V0.B16, V0.B16 // first
	VEOR V1.B16, V1.B16, V1.B16 // second
	VEOR V2.B16, V2.B16, V2.B16 // the row of the first
	MOVD ZR, R10                // this row
	MOVD R5, R6

row:
	ADD  R6<<2, R2, R7
	VLD1 (R7), [V4.S4]
	VDUP R10, V3.S4
	GREATER4(4, 0, 5)
	VBIT V5.B16, V3.B16, V2.B16
	MIN4(4, 0, 6)
	MAX4(1, 6, 1)
	MAX4(0, 4, 0)
	ADD  $1, R10
	ADD  R1, R6
	CMP  R3, R6
	BLT  row

	VST1.P [V0.S4], 16(R0)
	VST1.P [V1.S4], 16(R8)
	VST1.P [V2.S4], 16(R9)
	ADD    $4, R5
	CMP    R1, R5
	BLT    vector
	RET

// func vectorAtLeast(cells []float32, least float32) uint64
TEXT ·vectorAtLeast(SB), NOSPLIT, $0-40
	MOVD  cells_base+0(FP), R0
	MOVD  cells_len+8(FP), R1
	MOVWU least+24(FP), R2
	VDUP  R2, V1.S4
	VMOVQ $0x0000000200000001, $0x0000000800000004, V2 // the bit of each lane
	ADD   R1<<2, R0
	MOVD  ZR, R3

vector:
	SUB   $16, R0
	VLD1  (R0), [V0.S4]
	AT_LEAST4(0, 1, 0)
	VAND  V2.B16, V0.B16, V0.B16
	VADDV V0.S4, V0
	VMOV  V0.S[0], R2
	ORR   R3<<4, R2, R3
	SUBS  $4, R1
	BNE   vector
	MOVD  R3, ret+32(FP)
	RET

// func vectorDot(sums *[4]float32, a, b []float32)
TEXT ·vectorDot(SB), NOSPLIT, $0-56
	MOVD sums+0(FP), R0
	MOVD a_base+8(FP), R1
	MOVD a_len+16(FP), R2
	MOVD b_base+32(FP), R3
	VEOR V0.B16, V0.B16, V0.B16

vector:
	VLD1.P 16(R1), [V1.S4]
	VLD1.P 16(R3), [V2.S4]
	ACCUMULATE(1, 2, 0)
	SUBS   $4, R2
	BNE    vector
	VST1   [V0.S4], (R0)
	RET

// MIRROR stores four jumps ahead as they are, and behind in reverse.
#define MIRROR(jumps) \
	VST1.P [jumps.S4], 16(R2); \
	VREV64 jumps.S4, jumps.S4; \
	VEXT   $8, jumps.B16, jumps.B16, jumps.B16; \
	VST1   [jumps.S4], (R3); \
	SUB    $16, R3

// func vectorLayOut(s *step, jumps *Jumps)
TEXT ·vectorLayOut(SB), NOSPLIT, $0-16
	MOVD   s+0(FP), R0
	MOVD   jumps+8(FP), R1
	ADD    $(step_ahead+4*const_block), R0, R2
	ADD    $(step_behind+4*(const_tapCentre+const_Reach-3)), R0, R3
	VLD1.P 64(R1), [V0.S4, V1.S4, V2.S4, V3.S4]
	VLD1   (R1), [V4.S4, V5.S4, V6.S4, V7.S4]
	VMOV   ZR, V7.S[3] // the far jump
	MIRROR(V0)
	MIRROR(V1)
	MIRROR(V2)
	MIRROR(V3)
	MIRROR(V4)
	MIRROR(V5)
	MIRROR(V6)
	MIRROR(V7)
	RET
