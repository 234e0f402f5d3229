//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The AVX2 versions of the loops in loops.go.

// func vectorSpread(out, in []float32, weights *taps, base float32)
TEXT ·vectorSpread(SB), NOSPLIT, $0-60
	MOVQ out_base+0(FP), DI
	MOVQ out_len+8(FP), R8
	MOVQ in_base+24(FP), SI
	MOVQ in_len+32(FP), R9
	MOVQ weights+48(FP), R10
	VBROADCASTSS base+56(FP), Y7
	XORQ AX, AX // the first output of the block
	XORQ R11, R11

block:
	// The inputs from CX up to DX reach the block.
	LEAQ    -const_Reach(AX), CX
	CMPQ    CX, R11
	CMOVQLT R11, CX
	LEAQ    (const_Reach+const_block)(AX), DX
	CMPQ    DX, R9
	CMOVQGT R9, DX
	MOVQ    AX, BX
	SUBQ    CX, BX
	LEAQ    (4*const_tapCentre)(R10)(BX*4), BX
	VMOVAPS Y7, Y0
	VMOVAPS Y7, Y1

input:
	VBROADCASTSS (SI)(CX*4), Y2
	VMULPS       (BX), Y2, Y3
	VMULPS       32(BX), Y2, Y4
	VADDPS       Y3, Y0, Y0
	VADDPS       Y4, Y1, Y1
	SUBQ         $4, BX
	INCQ         CX
	CMPQ         CX, DX
	JLT          input

	VMOVUPS Y0, (DI)(AX*4)
	VMOVUPS Y1, 32(DI)(AX*4)
	ADDQ    $const_block, AX
	CMPQ    AX, R8
	JLT     block
	VZEROUPPER
	RET

// func vectorCorrelate(out *Weights, a, b []float32)
TEXT ·vectorCorrelate(SB), NOSPLIT, $0-56
	MOVQ   out+0(FP), DI
	MOVQ   a_base+8(FP), SI
	MOVQ   a_len+16(FP), CX
	MOVQ   b_base+32(FP), BX
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3

input:
	VBROADCASTSS (SI), Y4
	VMULPS       (BX), Y4, Y5
	VMULPS       32(BX), Y4, Y6
	VMULPS       64(BX), Y4, Y7
	VMULPS       96(BX), Y4, Y8
	VADDPS       Y5, Y0, Y0
	VADDPS       Y6, Y1, Y1
	VADDPS       Y7, Y2, Y2
	VADDPS       Y8, Y3, Y3
	ADDQ         $4, SI
	ADDQ         $4, BX
	DECQ         CX
	JNZ          input

	VMOVUPS Y0, (DI)
	VMOVUPS Y1, 32(DI)
	VMOVUPS Y2, 64(DI)
	VMOVUPS Y3, 96(DI)
	VZEROUPPER
	RET

// func vectorMultiply(out, a, b []float32) float32
TEXT ·vectorMultiply(SB), NOSPLIT, $0-76
	MOVQ   out_base+0(FP), DI
	MOVQ   out_len+8(FP), CX
	MOVQ   a_base+24(FP), SI
	MOVQ   b_base+48(FP), BX
	XORQ   AX, AX
	VXORPS Y0, Y0, Y0

vector:
	VMOVUPS (SI)(AX*4), Y1
	VMULPS  (BX)(AX*4), Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	VADDPS  Y1, Y0, Y0
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     vector

	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VHADDPS      X0, X0, X0
	VHADDPS      X0, X0, X0
	VZEROUPPER
	MOVSS        X0, ret+72(FP)
	RET

// func vectorBlend(out, a []float32, x float32, b []float32, y float32)
TEXT ·vectorBlend(SB), NOSPLIT, $0-84
	MOVQ         out_base+0(FP), DI
	MOVQ         out_len+8(FP), CX
	MOVQ         a_base+24(FP), SI
	VBROADCASTSS x+48(FP), Y2
	MOVQ         b_base+56(FP), BX
	VBROADCASTSS y+80(FP), Y3
	MOVL         $0x1c800000, AX // the bits of tiny
	VMOVD        AX, X4
	VBROADCASTSS X4, Y4
	XORQ         AX, AX

vector:
	VMULPS  (SI)(AX*4), Y2, Y0
	VMULPS  (BX)(AX*4), Y3, Y1
	VADDPS  Y1, Y0, Y0
	VCMPPS  $1, Y4, Y0, Y1 // less than
	VANDNPS Y0, Y1, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     vector
	VZEROUPPER
	RET

// func vectorRootOfProduct(a, b []float32)
TEXT ·vectorRootOfProduct(SB), NOSPLIT, $0-48
	MOVQ a_base+0(FP), DI
	MOVQ a_len+8(FP), CX
	MOVQ b_base+24(FP), SI
	XORQ AX, AX

vector:
	VMOVUPS (DI)(AX*4), Y0
	VMULPS  (SI)(AX*4), Y0, Y0
	VSQRTPS Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     vector
	VZEROUPPER
	RET

// func vectorAddRows(sums, cells []float32, start float32)
TEXT ·vectorAddRows(SB), NOSPLIT, $0-52
	MOVQ sums_base+0(FP), DI
	MOVQ sums_len+8(FP), R8
	MOVQ cells_base+24(FP), SI
	MOVQ cells_len+32(FP), R9
	XORQ AX, AX

block:
	VBROADCASTSS start+48(FP), Y0
	VMOVAPS      Y0, Y1
	MOVQ         AX, BX

row:
	VADDPS (SI)(BX*4), Y0, Y0
	VADDPS 32(SI)(BX*4), Y1, Y1
	ADDQ   R8, BX
	CMPQ   BX, R9
	JLT    row

	VMOVUPS Y0, (DI)(AX*4)
	VMOVUPS Y1, 32(DI)(AX*4)
	ADDQ    $const_block, AX
	CMPQ    AX, R8
	JLT     block
	VZEROUPPER
	RET

// func vectorReweigh(cells, scores, support, links, taken []float32, floor float32)
TEXT ·vectorReweigh(SB), NOSPLIT, $0-124
	MOVQ         cells_base+0(FP), DI
	MOVQ         cells_len+8(FP), CX
	MOVQ         scores_base+24(FP), SI
	MOVQ         support_base+48(FP), R8
	MOVQ         links_base+72(FP), R9
	MOVQ         taken_base+96(FP), R10
	MOVQ         taken_len+104(FP), R11
	VBROADCASTSS floor+120(FP), Y5
	MOVL         $0x3f800000, AX // the bits of 1
	VMOVD        AX, X6
	VBROADCASTSS X6, Y6
	VXORPS       Y7, Y7, Y7
	XORQ         AX, AX
	XORQ         BX, BX // the column
	XORQ         DX, DX

vector:
	VADDPS  (R9)(AX*4), Y6, Y0
	VSUBPS  (R10)(BX*4), Y0, Y0
	VMAXPS  Y7, Y0, Y0
	VADDPS  Y0, Y5, Y0
	VMOVUPS (SI)(AX*4), Y1
	VMULPS  (R8)(AX*4), Y1, Y1
	VMULPS  Y0, Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $8, BX
	CMPQ    BX, R11
	CMOVQEQ DX, BX
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     vector
	VZEROUPPER
	RET

// func vectorLeaders(first, second []float32, rows []int32, cells []float32)
TEXT ·vectorLeaders(SB), NOSPLIT, $0-96
	MOVQ     first_base+0(FP), DI
	MOVQ     first_len+8(FP), R8
	MOVQ     second_base+24(FP), R10
	MOVQ     rows_base+48(FP), R11
	MOVQ     cells_base+72(FP), SI
	MOVQ     cells_len+80(FP), R9
	VPCMPEQD Y7, Y7, Y7 // -1
	XORQ     AX, AX

vector:
	VXORPS Y0, Y0, Y0 // first
	VXORPS Y1, Y1, Y1 // second
	VXORPS Y2, Y2, Y2 // the row of the first
	VXORPS Y3, Y3, Y3 // this row
	MOVQ   AX, BX

row:
	VMOVUPS   (SI)(BX*4), Y4
	VCMPPS    $1, Y4, Y0, Y5 // first is less
	VBLENDVPS Y5, Y3, Y2, Y2
	VMINPS    Y4, Y0, Y6
	VMAXPS    Y1, Y6, Y1
	VMAXPS    Y0, Y4, Y0
	VPSUBD    Y7, Y3, Y3
	ADDQ      R8, BX
	CMPQ      BX, R9
	JLT       row

	VMOVUPS Y0, (DI)(AX*4)
	VMOVUPS Y1, (R10)(AX*4)
	VMOVUPS Y2, (R11)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, R8
	JLT     vector
	VZEROUPPER
	RET

// func vectorAtLeast(cells []float32, least float32) uint64
TEXT ·vectorAtLeast(SB), NOSPLIT, $0-40
	MOVQ         cells_base+0(FP), SI
	MOVQ         cells_len+8(FP), CX
	VBROADCASTSS least+24(FP), Y1
	XORQ         AX, AX

vector:
	VCMPPS    $2, -32(SI)(CX*4), Y1, Y0 // least is at most the cell
	VMOVMSKPS Y0, BX
	SHLQ      $8, AX
	ORQ       BX, AX
	SUBQ      $8, CX
	JNZ       vector
	VZEROUPPER
	MOVQ      AX, ret+32(FP)
	RET

// func vectorDot(sums *[4]float32, a, b []float32)
TEXT ·vectorDot(SB), NOSPLIT, $0-56
	MOVQ   sums+0(FP), DI
	MOVQ   a_base+8(FP), SI
	MOVQ   a_len+16(FP), CX
	MOVQ   b_base+32(FP), BX
	XORQ   AX, AX
	VXORPS X0, X0, X0

vector:
	VMOVUPS (SI)(AX*4), X1
	VMULPS  (BX)(AX*4), X1, X1
	VADDPS  X1, X0, X0
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     vector
	VMOVUPS X0, (DI)
	RET

// MIRROR stores eight jumps ahead as they are, and behind in reverse.
#define MIRROR(jumps, n) \
	VMOVUPS    jumps, (step_ahead+4*(const_block+n))(DI); \
	VPERMILPS  $0x1b, jumps, jumps; \
	VPERM2F128 $1, jumps, jumps, jumps; \
	VMOVUPS    jumps, (step_behind+4*(const_tapCentre+const_Reach-7-n))(DI)

// func vectorLayOut(s *step, jumps *Jumps)
TEXT ·vectorLayOut(SB), NOSPLIT, $0-16
	MOVQ     s+0(FP), DI
	MOVQ     jumps+8(FP), SI
	VMOVUPS  (SI), Y0
	VMOVUPS  32(SI), Y1
	VMOVUPS  64(SI), Y2
	VXORPS   Y3, Y3, Y3
	VBLENDPS $0x7f, 96(SI), Y3, Y3 // all but the far jump
	MIRROR(Y0, 0)
	MIRROR(Y1, 8)
	MIRROR(Y2, 16)
	MIRROR(Y3, 24)
	VZEROUPPER
	RET

// NEXT goes on to the next row, or to the end if there is none.
#define NEXT(end) \
	ADDQ BX, SI; \
	DECQ CX; \
	JZ   end

// func vectorTranspose(out *float32, outStride, outRows int, in *float32, inStride, inRows int)
TEXT ·vectorTranspose(SB), NOSPLIT, $0-48
	MOVQ in+24(FP), SI
	MOVQ inStride+32(FP), BX
	MOVQ inRows+40(FP), CX
	SHLQ $2, BX
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	VXORPS Y4, Y4, Y4
	VXORPS Y5, Y5, Y5
	VXORPS Y6, Y6, Y6
	VXORPS Y7, Y7, Y7
	VMOVUPS (SI), Y0
	NEXT(loaded)
	VMOVUPS (SI), Y1
	NEXT(loaded)
	VMOVUPS (SI), Y2
	NEXT(loaded)
	VMOVUPS (SI), Y3
	NEXT(loaded)
	VMOVUPS (SI), Y4
	NEXT(loaded)
	VMOVUPS (SI), Y5
	NEXT(loaded)
	VMOVUPS (SI), Y6
	NEXT(loaded)
	VMOVUPS (SI), Y7

loaded:
	VUNPCKLPS Y1, Y0, Y8
	VUNPCKHPS Y1, Y0, Y9
	VUNPCKLPS Y3, Y2, Y10
	VUNPCKHPS Y3, Y2, Y11
	VUNPCKLPS Y5, Y4, Y12
	VUNPCKHPS Y5, Y4, Y13
	VUNPCKLPS Y7, Y6, Y14
	VUNPCKHPS Y7, Y6, Y15
	VUNPCKLPD Y10, Y8, Y0
	VUNPCKHPD Y10, Y8, Y1
	VUNPCKLPD Y11, Y9, Y2
	VUNPCKHPD Y11, Y9, Y3
	VUNPCKLPD Y14, Y12, Y4
	VUNPCKHPD Y14, Y12, Y5
	VUNPCKLPD Y15, Y13, Y6
	VUNPCKHPD Y15, Y13, Y7
	MOVQ out+0(FP), SI
	MOVQ outStride+8(FP), BX
	MOVQ outRows+16(FP), CX
	SHLQ $2, BX
	VPERM2F128 $0x20, Y4, Y0, Y8
	VMOVUPS Y8, (SI)
	NEXT(stored)
	VPERM2F128 $0x20, Y5, Y1, Y8
	VMOVUPS Y8, (SI)
	NEXT(stored)
	VPERM2F128 $0x20, Y6, Y2, Y8
	VMOVUPS Y8, (SI)
	NEXT(stored)
	VPERM2F128 $0x20, Y7, Y3, Y8
	VMOVUPS Y8, (SI)
	NEXT(stored)
	VPERM2F128 $0x31, Y4, Y0, Y8
	VMOVUPS Y8, (SI)
	NEXT(stored)
	VPERM2F128 $0x31, Y5, Y1, Y8
	VMOVUPS Y8, (SI)
	NEXT(stored)
	VPERM2F128 $0x31, Y6, Y2, Y8
	VMOVUPS Y8, (SI)
	NEXT(stored)
	VPERM2F128 $0x31, Y7, Y3, Y8
	VMOVUPS Y8, (SI)

stored:
	VZEROUPPER
	RET
