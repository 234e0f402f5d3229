//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Trellis.plainAdvance and Trellis.plainRetreat, each in one piece.

// ROW leaves the address of a row in a register. R13 has the row times the stride.
#define ROW(grid, register) \
	MOVQ (grid+Grid_cells)(R15), register; \
	LEAQ (register)(R13*4), register

// START puts the stride in R8, the positions in R9, the step in R10, and tiny in Y8.
#define START \
	MOVQ         t+0(FP), R15; \
	MOVQ         word+8(FP), R14; \
	MOVQ         (Trellis_Emit+Grid_stride)(R15), R8; \
	MOVQ         (Trellis_Emit+Grid_Columns)(R15), R9; \
	IMUL3Q       $step__size, R14, R10; \
	ADDQ         Trellis_steps(R15), R10; \
	MOVQ         R14, R13; \
	IMULQ        R8, R13; \
	VBROADCASTSS constants<>+0(SB), Y8; \
	MOVQ         Trellis_Null(R15), AX; \
	VBROADCASTSS (AX)(R14*4), Y9; \
	XORQ         R11, R11

// SPREAD is one block of vectorSpread, from AX on, into Y0 and Y1. SI has the inputs and Y7 the base.
#define SPREAD(taps, loop) \
	LEAQ         -const_Reach(AX), CX; \
	CMPQ         CX, R11; \
	CMOVQLT      R11, CX; \
	LEAQ         (const_Reach+const_block)(AX), DX; \
	CMPQ         DX, R9; \
	CMOVQGT      R9, DX; \
	MOVQ         AX, BX; \
	SUBQ         CX, BX; \
	LEAQ         (taps+4*const_tapCentre)(R10)(BX*4), BX; \
	VMOVAPS      Y7, Y0; \
	VMOVAPS      Y7, Y1; \
loop: \
	VBROADCASTSS (SI)(CX*4), Y2; \
	VMULPS       (BX), Y2, Y3; \
	VMULPS       32(BX), Y2, Y4; \
	VADDPS       Y3, Y0, Y0; \
	VADDPS       Y4, Y1, Y1; \
	SUBQ         $4, BX; \
	INCQ         CX; \
	CMPQ         CX, DX; \
	JLT          loop

// TOTAL puts the sum of the lanes of Y5 in each of them, in the order of plainMultiply.
#define TOTAL \
	VPERM2F128 $1, Y5, Y5, Y2; \
	VADDPS     Y2, Y5, Y5; \
	VPERMILPS  $0xb1, Y5, Y2; \
	VADDPS     Y2, Y5, Y5; \
	VPERMILPS  $0x4e, Y5, Y2; \
	VADDPS     Y2, Y5, Y5

// FLUSH makes 0 of what is less than Y8.
#define FLUSH(cells) \
	VCMPPS  $1, Y8, cells, Y2; \
	VANDNPS cells, Y2, cells

DATA constants<>+0(SB)/4, $0x1c800000 // tiny
DATA constants<>+4(SB)/4, $0x3f800000 // 1
DATA constants<>+8(SB)/4, $0x2b8cbccc // negligible
GLOBL constants<>(SB), RODATA|NOPTR, $12

// func vectorAdvance(t *Trellis, word int)
TEXT ·vectorAdvance(SB), NOSPLIT, $0-16
	START
	ROW(Trellis_Posterior, DI)
	ROW(Trellis_reached, SI)
	ROW(Trellis_Emit, R12)
	MOVQ         Trellis_atStart(R15), R13
	VBROADCASTSS (R13)(R14*4), Y10
	VBROADCASTSS step_base(R10), Y7
	VXORPS       Y5, Y5, Y5
	XORQ         AX, AX

block:
	SPREAD(step_ahead, input)
	TESTQ  AX, AX
	JNZ    emit
	VMULPS (step_ahead+4*(const_tapCentre+1))(R10), Y10, Y3
	VMULPS (step_ahead+4*(const_tapCentre+9))(R10), Y10, Y4
	VADDPS Y3, Y0, Y0
	VADDPS Y4, Y1, Y1

emit:
	VMULPS  (R12)(AX*4), Y0, Y0
	VMULPS  32(R12)(AX*4), Y1, Y1
	VMOVUPS Y0, (DI)(AX*4)
	VMOVUPS Y1, 32(DI)(AX*4)
	VADDPS  Y0, Y5, Y5
	VADDPS  Y1, Y5, Y5
	ADDQ    $const_block, AX
	CMPQ    AX, R8
	JLT     block

	TOTAL
	VADDPS       Y9, Y5, Y5
	VBROADCASTSS constants<>+4(SB), Y6
	VDIVPS       Y5, Y6, Y6 // the scale
	VMULPS       Y6, Y9, Y9 // what stays
	MOVQ         Trellis_scale(R15), AX
	VMOVSS       X6, (AX)(R14*4)
	VMULSS       X9, X10, X10
	VCMPSS       $1, constants<>+8(SB), X10, X2
	VANDNPS      X10, X2, X10
	VMOVSS       X10, 4(R13)(R14*4)
	LEAQ         (SI)(R8*4), BX
	XORQ         AX, AX

reach:
	VMULPS  (DI)(AX*4), Y6, Y0
	VMULPS  (SI)(AX*4), Y9, Y3
	VMULPS  32(DI)(AX*4), Y6, Y1
	VMULPS  32(SI)(AX*4), Y9, Y4
	VADDPS  Y3, Y0, Y0
	VADDPS  Y4, Y1, Y1
	FLUSH(Y0)
	FLUSH(Y1)
	VMOVUPS Y0, (BX)(AX*4)
	VMOVUPS Y1, 32(BX)(AX*4)
	ADDQ    $const_block, AX
	CMPQ    AX, R8
	JLT     reach
	VZEROUPPER
	RET

// ARRIVE scales eight cells of beta, and multiplies the posterior and the scores by them.
#define ARRIVE(offset) \
	VMULPS  offset(R13)(AX*4), Y6, Y0; \
	FLUSH(Y0); \
	VMOVUPS Y0, offset(R13)(AX*4); \
	VMULPS  offset(DI)(AX*4), Y0, Y1; \
	VMOVUPS Y1, offset(DI)(AX*4); \
	VMULPS  offset(R12)(AX*4), Y0, Y0; \
	VMOVUPS Y0, offset(SI)(AX*4); \
	VADDPS  Y0, Y5, Y5

// func vectorRetreat(t *Trellis, word int)
TEXT ·vectorRetreat(SB), NOSPLIT, $0-16
	START
	ROW(Trellis_Posterior, DI)
	ROW(Trellis_Emit, R12)
	MOVQ         Trellis_onto(R15), SI
	MOVQ         Trellis_beta(R15), R13
	MOVQ         Trellis_scale(R15), AX
	VBROADCASTSS (AX)(R14*4), Y6
	VXORPS       Y5, Y5, Y5
	XORQ         AX, AX

arrive:
	ARRIVE(0)
	ARRIVE(32)
	ADDQ $const_block, AX
	CMPQ AX, R8
	JLT  arrive

	TOTAL
	VBROADCASTSS step_base(R10), Y7
	VMULPS       Y5, Y7, Y7
	XORQ         AX, AX

block:
	SPREAD(step_behind, input)
	VMULPS  (R13)(AX*4), Y9, Y3
	VMULPS  32(R13)(AX*4), Y9, Y4
	VADDPS  Y3, Y0, Y0
	VADDPS  Y4, Y1, Y1
	FLUSH(Y0)
	FLUSH(Y1)
	VMOVUPS Y0, (R13)(AX*4)
	VMOVUPS Y1, 32(R13)(AX*4)
	ADDQ    $const_block, AX
	CMPQ    AX, R8
	JLT     block
	VZEROUPPER
	RET
