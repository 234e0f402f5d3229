//go:build !purego

#include "textflag.h"

// func prefetch(address unsafe.Pointer)
TEXT ·prefetch(SB), NOSPLIT, $0-8
	MOVQ       address+0(FP), AX
	PREFETCHT0 (AX)
	RET


// func prefetchEach(items unsafe.Pointer, count int, size uintptr)
TEXT ·prefetchEach(SB), NOSPLIT, $0-24
	MOVQ items+0(FP), SI
	MOVQ count+8(FP), CX
	MOVQ size+16(FP), DX

item:
	MOVQ       (SI), AX
	PREFETCHT0 (AX)
	ADDQ       DX, SI
	DECQ       CX
	JNZ        item
	RET
