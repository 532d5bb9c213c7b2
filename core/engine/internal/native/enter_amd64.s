#include "textflag.h"
#include "funcdata.h"
#include "go_asm.h"

// func Enter(state *abi.State, stub uintptr)
TEXT ·Enter(SB), 0, $8-16
	NO_LOCAL_POINTERS
	MOVQ  state+0(FP), BX
	MOVQ  stub+8(FP), AX
	CALL  AX
	CMPQ  const_reasonOffset(BX), $const_reasonDone
	JEQ   done
	MOVQ  BX, (SP)
	CALL  ·callback(SB)
	MOVQ  state+0(FP), BX
	MOVQ  const_backOffset(BX), AX
	TESTQ AX, AX
	JEQ   done
	JMP   AX

done:
	RET
