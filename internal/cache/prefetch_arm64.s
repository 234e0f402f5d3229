//go:build !purego

#include "textflag.h"

// func prefetch(address unsafe.Pointer)
TEXT ·prefetch(SB), NOSPLIT, $0-8
	MOVD address+0(FP), R0
	PRFM (R0), PLDL1KEEP
	RET


// func prefetchEach(items unsafe.Pointer, count int, size uintptr)
TEXT ·prefetchEach(SB), NOSPLIT, $0-24
	MOVD items+0(FP), R0
	MOVD count+8(FP), R1
	MOVD size+16(FP), R2

item:
	MOVD (R0), R3
	PRFM (R3), PLDL1KEEP
	ADD  R2, R0
	SUBS $1, R1
	BNE  item
	RET
