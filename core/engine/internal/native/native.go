// Package native expands bytecode to machine code, with one template an instruction.
//
// The templates are written once, in the portable instructions of package asm. A back end, one
// folder for each processor, encodes those. With it goes a few lines of Go's assembly here, which
// enter the code and serve its callbacks.
//
// SP is the machine's stack, with register r of the frame at SP+4r. Arguments are passed in
// argumentRegisters and then in the state, and the result in AX. No other register holds a ref
// across an instruction of the bytecode. Every call is followed by the address of its instruction,
// which is how the collector finds the live registers.
//
// Every loop costs fuel or ticks: a jump back within a function costs ticks, as does each word that
// is compared, and a function calls itself again only after a rewrite.
package native

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// Short names for what nearly every line uses.
type (
	ref   = layout.Ref
	instr = bytecode.Instr
	reg   = bytecode.Reg
)

const none = layout.None

const (
	ax, cx, dx, si, di, sp = asm.AX, asm.CX, asm.DX, asm.SI, asm.DI, asm.SP

	stateRegister = asm.BX  // the *abi.State
	fuelRegister  = asm.R12 // its Fuel
	topRegister   = asm.R13 // the ref of the next node
	heapRegister  = asm.R15
)

func argumentRegisters() []asm.Register {
	return []asm.Register{di, si, asm.R8, asm.R9, asm.R10, asm.R11}
}

// CodeSpace is the size of the memory in which all the code of one Generator must lie.
const CodeSpace = asm.Reach

// A Generator makes the machine code of one module. Its calls may not overlap, and the code that
// one returns must be put at base.
type Generator struct {
	*layout.Signature
	// The routines that have Go step an instruction, poll before one, stop at one, force a thunk, or
	// make a function ready, and the one that compares terms.
	stepStub, pollStub, stopStub, forceStub, prepareStub, equalStub uintptr

	unionStub, withoutStub uintptr // see bag.go

	// The code has the addresses of these.
	comparisons, orderings []int32 // by head
	bags                   map[*layout.Symbol]*bagFacts
	sorts                  []bitset.Set

	assembler asm.Assembler
}

// New returns the generator for a module, or nil if this processor has no back end.
func New(sig *layout.Signature) *Generator {
	if !Supported {
		return nil
	}
	return &Generator{Signature: sig, bags: map[*layout.Symbol]*bagFacts{}}
}

// CallSite returns the instruction that waits for a return to an address in native code.
func CallSite(returnAddress uintptr) *instr { return abi.Pointer[instr](callSite(returnAddress)) }
