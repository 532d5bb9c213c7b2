#include "textflag.h"
#include "funcdata.h"
#include "go_asm.h"

// func Enter(state *abi.State, stub uintptr)
//
// R3 is the BX of package asm.
TEXT ·Enter(SB), 0, $16-16
	NO_LOCAL_POINTERS
	MOVD state+0(FP), R3
	MOVD stub+8(FP), R0
	CALL (R0)
	MOVD const_reasonOffset(R3), R0
	CMP  $const_reasonDone, R0
	BEQ  done
	MOVD R3, 8(RSP)
	CALL ·callback(SB)
	MOVD state+0(FP), R3
	MOVD const_backOffset(R3), R0
	CBZ  R0, done
	JMP  (R0)

done:
	RET
