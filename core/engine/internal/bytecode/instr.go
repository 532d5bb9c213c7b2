// Package bytecode is the form in which statements run: functions of register instructions.
//
// Matching backtracks. An instruction that can fail then jumps to its target. One that can succeed
// in several ways is a generator, with its state in a register: that is set to None, and the
// generator gives its next result each time that a later failure jumps back to it.
//
// One table describes every opcode (opcode.go). Liveness, the printer and the verifier come from it.
package bytecode

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
)

const none = layout.None

// A Reg is the index of a register in a frame. The zero reg is none.
type Reg int32

// An Instr is one instruction. The table of opcodes says which fields each one uses.
type Instr struct {
	Op   Opcode
	Mode Mode
	D, E Reg // written
	S    Reg // the state of a generator, read and written
	A, B Reg // read
	K    ref
	// Frame is the words of the function's frame, so that a walk of the stack needs only the calls.
	Frame int32
	// Target is in instructions from this one, and 1 where there is none. Until Link, it is a label.
	Target int32
	Args   []Reg // read
	Symbol *symbol
	Callee *Function
	Aux    any // one of the types in operands.go, or as the table says
	// Live are the registers that the collector must see: before this instruction or, for a
	// call, while it waits.
	Live bitset.Set
}

// A Mode is a set of facts that select a variant of an instruction.
type Mode uint8

// The modes.
const (
	// BeingRewritten says that the subject is at the top of a reduction, so its parts are not reduced.
	BeingRewritten Mode = 1 << iota
	// MayBeNumber says that the subject's kind has numerals, which have no header.
	MayBeNumber
	// MayBeUnsorted says that the subject may be a thunk on which memberships have not been tried.
	MayBeUnsorted
	// WholeNode says that the operand is a node whose arguments are what the instruction is about.
	WholeNode
	// Collapsing says that the pattern can match a term with another top.
	Collapsing
	// InnermostOnly says that only the lowest levels of a tower can match.
	InnermostOnly
	// Vanishing says that a one-sided identity in the term leaves no element.
	Vanishing
	// Backward says that a portion of a list ends at hi, and that the result is where it starts. A span
	// in this mode never has the order SmallestFirst.
	Backward
)

// When returns m if a condition holds, and else no mode.
func (m Mode) When(condition bool) Mode {
	if condition {
		return m
	}
	return 0
}

// Is reports whether in has a mode.
func (in *Instr) Is(m Mode) bool { return in.Mode&m != 0 }

// At returns the instruction n places after in, which the compiler has made sure exists.
func (in *Instr) At(n int32) *Instr {
	return (*Instr)(unsafe.Add(unsafe.Pointer(in), uintptr(n)*unsafe.Sizeof(*in)))
}

// retarget maps the targets of an instruction. One without a target has a negative one.
func (in *Instr) retarget(f func(int32) int32) {
	if in.Target >= 0 {
		in.Target = f(in.Target)
	}
	if table, ok := in.Aux.(*Cases); ok {
		for i, to := range table.Targets {
			table.Targets[i] = f(to)
		}
	}
}
