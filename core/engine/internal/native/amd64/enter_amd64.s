#include "textflag.h"
#include "funcdata.h"
#include "go_asm.h"

// func enterNative(state *abi.State, stub uintptr)
//
// The stubs switch stacks, and come back to just after the call with this frame as it was. So
// Go's runtime only ever sees an ordinary assembly function that calls nativeCallback.
TEXT ·enterNative(SB), 0, $8-16
	NO_LOCAL_POINTERS
	MOVQ state+0(FP), BX
	MOVQ stub+8(FP), AX
	CALL AX
	CMPQ const_reasonOffset(BX), $const_reasonDone
	JEQ  done
	MOVQ BX, (SP)
	CALL ·nativeCallback(SB)
	MOVQ state+0(FP), BX
	MOVQ const_backOffset(BX), AX
	JMP  AX

done:
	RET
