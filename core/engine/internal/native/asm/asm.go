// Package asm is the assembly language in which native code is written once for every processor.
//
// It is a small part of x86-64, with the names of its registers. An instruction takes its
// destination first, has the width of that operand, and has at most one operand in memory. A back
// end for another processor spends a few instructions on those that it lacks.
//
// Processors disagree on the flags, so less is promised than x86-64 gives. Cmp, Sub, Add, Neg and
// Test set them, each for the conditions that it names. Moves, Lea and If keep them. A label and
// every other instruction lose them. Testing a flag that is not promised panics, on every processor.
package asm

import "fmt"

// An Op is the operation of an instruction. The method of Assembler with its name says what it does.
type Op uint8

// The operations.
const (
	Mov Op = iota
	MovSigned
	MovIf
	Lea
	LeaLabel
	Add
	Sub
	Cmp
	Neg
	Test
	And
	Or
	Xor
	Shl
	Shr
	Sar
	SarByCX
	Mul
	Div
	Push
	Pop
	Place
	If
	IfBitClear
	Jump
	JumpAddress
	JumpAt
	Call
	CallAddress
	CallAt
	CallSite
	Ret
	FromGo
	ToGo
)

// An Instr is one instruction.
type Instr struct {
	Op        Op
	Condition Condition
	Readers   uint16 // the instructions that test the flags that this one sets
	Label     Label
	X, Y      Operand // an address of code, and the value of a CallSite, are the immediate X
}

// A Label is a place in the code.
type Label int32

// An Assembler collects instructions.
type Assembler struct {
	Code   []Instr
	Labels int // how many there are

	promised Condition // the flags answer the conditions before this one
	setter   int       // the instruction that has set them
}

// What an instruction promises of the flags.
const (
	noFlags       Condition = 0
	signFlags               = NotNegative + 1
	overflowFlags           = Overflow + 1
	allFlags                = Conditions
)

// Reset empties a, and keeps its memory.
func (a *Assembler) Reset() { *a = Assembler{Code: a.Code[:0]} }

// keep adds an instruction that leaves the flags alone.
func (a *Assembler) keep(in Instr) { a.Code = append(a.Code, in) }

// change adds one that does not.
func (a *Assembler) change(promised Condition, in Instr) {
	a.promised, a.setter = promised, len(a.Code)
	a.keep(in)
}

// read adds one that tests them.
func (a *Assembler) read(in Instr) {
	if in.Condition >= a.promised {
		panic(fmt.Sprintf("asm: instruction %d tests condition %d, which the flags do not tell", len(a.Code), in.Condition))
	}
	a.Code[a.setter].Readers++
	a.keep(in)
}

// Mov is dst = src.
func (a *Assembler) Mov(dst, src Operand) { a.keep(Instr{Op: Mov, X: dst, Y: src}) }

// MovSigned is dst = src, from 32 bits to 64.
func (a *Assembler) MovSigned(dst Register, src Operand) {
	a.keep(Instr{Op: MovSigned, X: dst.Q(), Y: src})
}

// MovIf is dst = src when c holds. Both are registers.
func (a *Assembler) MovIf(c Condition, dst, src Operand) {
	a.read(Instr{Op: MovIf, Condition: c, X: dst, Y: src})
}

// Lea sets the register dst to an address.
func (a *Assembler) Lea(dst, address Operand) { a.keep(Instr{Op: Lea, X: dst, Y: address}) }

// LeaLabel sets dst to the address of l.
func (a *Assembler) LeaLabel(dst Register, l Label) {
	a.keep(Instr{Op: LeaLabel, X: dst.Q(), Label: l})
}

// Add is dst += src. The flags tell the sign, zero and Overflow.
func (a *Assembler) Add(dst, src Operand) { a.change(overflowFlags, Instr{Op: Add, X: dst, Y: src}) }

// Sub is dst -= src. The flags tell every condition.
func (a *Assembler) Sub(dst, src Operand) { a.change(allFlags, Instr{Op: Sub, X: dst, Y: src}) }

// Cmp sets the flags as Sub does.
func (a *Assembler) Cmp(x, y Operand) { a.change(allFlags, Instr{Op: Cmp, X: x, Y: y}) }

// Neg is dst = -dst, for a register. The flags tell the sign, zero and Overflow.
func (a *Assembler) Neg(dst Operand) { a.change(overflowFlags, Instr{Op: Neg, X: dst}) }

// Test has the flags tell the sign and zero of x & y, where y is not in memory.
func (a *Assembler) Test(x, y Operand) { a.change(signFlags, Instr{Op: Test, X: x, Y: y}) }

// And is dst &= src.
func (a *Assembler) And(dst, src Operand) { a.change(noFlags, Instr{Op: And, X: dst, Y: src}) }

// Or is dst |= src.
func (a *Assembler) Or(dst, src Operand) { a.change(noFlags, Instr{Op: Or, X: dst, Y: src}) }

// Xor is dst ^= src.
func (a *Assembler) Xor(dst, src Operand) { a.change(noFlags, Instr{Op: Xor, X: dst, Y: src}) }

// Shl is dst <<= by, for a register.
func (a *Assembler) Shl(dst Operand, by int) { a.change(noFlags, Instr{Op: Shl, X: dst, Y: Imm(by)}) }

// Shr is dst >>= by, unsigned, for a register.
func (a *Assembler) Shr(dst Operand, by int) { a.change(noFlags, Instr{Op: Shr, X: dst, Y: Imm(by)}) }

// Sar is dst >>= by, signed, for a register.
func (a *Assembler) Sar(dst Operand, by int) { a.change(noFlags, Instr{Op: Sar, X: dst, Y: Imm(by)}) }

// SarByCX is Sar by CX, modulo the width.
func (a *Assembler) SarByCX(dst Operand) { a.change(noFlags, Instr{Op: SarByCX, X: dst}) }

// Mul is dst *= src, in 64 bits and signed. It jumps to overflow if the product does not fit.
func (a *Assembler) Mul(dst, src Register, overflow Label) {
	a.change(noFlags, Instr{Op: Mul, X: dst.Q(), Y: src.Q(), Label: overflow})
}

// Div divides AX by CX, which must be positive, in 64 bits and signed. The quotient goes to AX and
// the remainder to DX.
func (a *Assembler) Div() { a.change(noFlags, Instr{Op: Div}) }

// Push pushes 64 bits, from a register or from memory that is not the stack.
func (a *Assembler) Push(src Operand) { a.keep(Instr{Op: Push, X: src.Q()}) }

// Pop pops 64 bits likewise.
func (a *Assembler) Pop(dst Operand) { a.keep(Instr{Op: Pop, X: dst.Q()}) }

// NewLabel returns a label that Place has yet to put somewhere.
func (a *Assembler) NewLabel() Label {
	a.Labels++
	return Label(a.Labels - 1)
}

// Place puts l at the next instruction.
func (a *Assembler) Place(l Label) { a.change(noFlags, Instr{Op: Place, Label: l}) }

// Here returns a label at the next instruction.
func (a *Assembler) Here() Label {
	l := a.NewLabel()
	a.Place(l)
	return l
}

// If jumps to l when c holds.
func (a *Assembler) If(c Condition, l Label) { a.read(Instr{Op: If, Condition: c, Label: l}) }

// IfBitClear jumps to l if the bit of set that index names, modulo 64, is clear.
func (a *Assembler) IfBitClear(set, index Register, l Label) {
	a.change(noFlags, Instr{Op: IfBitClear, X: set.Q(), Y: index.Q(), Label: l})
}

// Jump jumps to l.
func (a *Assembler) Jump(l Label) { a.change(noFlags, Instr{Op: Jump, Label: l}) }

// Reach is how far JumpAddress and CallAddress can go.
const Reach = 128 << 20

// JumpAddress jumps to code that is less than Reach away.
func (a *Assembler) JumpAddress(address uintptr) {
	a.change(noFlags, Instr{Op: JumpAddress, X: Imm(address)})
}

// JumpAt jumps to the address that is in memory at target.
func (a *Assembler) JumpAt(target Operand) { a.change(noFlags, Instr{Op: JumpAt, X: target.Q()}) }

// Call pushes the address of the next instruction, and jumps to l. Afterwards the flags tell the
// sign and zero, if the routine has ended with a Cmp and a Ret.
func (a *Assembler) Call(l Label) { a.change(signFlags, Instr{Op: Call, Label: l}) }

// CallAddress is Call for code that is less than Reach away.
func (a *Assembler) CallAddress(address uintptr) {
	a.change(signFlags, Instr{Op: CallAddress, X: Imm(address)})
}

// CallAt is Call for the address that is in memory at target.
func (a *Assembler) CallAt(target Operand) { a.change(signFlags, Instr{Op: CallAt, X: target.Q()}) }

// CallSite stands at a return address, and holds an address of data that a back end can read back
// from there. It loses DX.
func (a *Assembler) CallSite(value uintptr) { a.change(noFlags, Instr{Op: CallSite, X: Imm(value)}) }

// Ret pops an address and jumps to it.
func (a *Assembler) Ret() { a.change(noFlags, Instr{Op: Ret}) }

// FromGo starts a routine that Go's assembly calls. It moves the return address to memory.
func (a *Assembler) FromGo(to Operand) { a.change(noFlags, Instr{Op: FromGo, X: to.Q()}) }

// ToGo returns to the address that FromGo has saved. SP must be as FromGo has left it.
func (a *Assembler) ToGo(from Operand) { a.change(noFlags, Instr{Op: ToGo, X: from.Q()}) }
