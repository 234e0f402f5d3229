//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// func vectorSift(marks []uint8, blocks []stemBlock, rows []rowPlace, words []stemGroup)
TEXT ·vectorSift(SB), NOSPLIT, $0-96
	MOVQ     marks_base+0(FP), DI
	MOVQ     blocks_base+24(FP), R8
	MOVQ     rows_base+48(FP), R9
	MOVQ     rows_len+56(FP), R10
	MOVQ     words_base+72(FP), SI
	MOVQ     words_len+80(FP), CX
	IMULQ    $stemGroup__size, CX
	VPCMPEQD Y7, Y7, Y7
	VPSRLD   $27, Y7, Y6 // 31

row:
	MOVL         rowPlace_start(R9), BX
	LEAQ         (R8)(BX*stemBlock__size), BX
	VPBROADCASTD rowPlace_mask(R9), Y5
	VPBROADCASTD rowPlace_bit(R9), Y4
	VPANDN       Y6, Y4, Y4 // what shifts that to the sign
	XORQ         AX, AX

group:
	VMOVDQU    stemGroup_stems(SI)(AX*1), Y0
	VPSRLD     $5, Y0, Y1
	VPAND      Y5, Y1, Y1
	VMOVDQU    stemGroup_sources(SI)(AX*1), Y2
	VPSLLVD    Y4, Y2, Y2
	VPXOR      Y3, Y3, Y3
	VPGATHERDD Y2, (BX)(Y1*stemBlock__size), Y3
	VPANDN     Y6, Y0, Y1 // 31 less the stem's bit
	VPSLLVD    Y1, Y3, Y3
	VMOVMSKPS  Y3, DX
	MOVB       DX, (DI)
	INCQ       DI
	ADDQ       $stemGroup__size, AX
	CMPQ       AX, CX
	JLT        group

	ADDQ $rowPlace__size, R9
	DECQ R10
	JNZ  row
	VZEROUPPER
	RET
