package asm

// An Operand is a register, a place in memory, or an immediate.
type Operand struct {
	Kind        Kind
	Wide        bool // 64 bits, and not 32
	Base, Index Register
	Scale       uint8 // 0 without an index
	Value       int64 // the immediate or the displacement
}

// A Kind says where an operand's value is.
type Kind uint8

// The kinds.
const (
	InRegister Kind = iota
	InMemory
	Immediate
)

// A Register is one of sixteen of 64 bits. Writing its low half clears the high one.
type Register uint8

// The registers. SP points to the top of a stack that grows downward, in steps of eight bytes.
const (
	AX Register = iota
	CX
	DX
	BX
	SP
	_ // Go's frame pointer
	SI
	DI
	R8
	R9
	R10
	R11
	R12
	R13
	R14
	R15
)

// L returns the low 32 bits of r.
func (r Register) L() Operand { return Operand{Base: r} }

// Q returns all 64 bits of r.
func (r Register) Q() Operand { return r.L().Q() }

// At returns the 32 bits at r + displacement.
func (r Register) At(displacement int) Operand {
	return Operand{Kind: InMemory, Base: r, Value: int64(displacement)}
}

// Plus adds all 64 bits of index, times 1, 2, 4 or 8, to an address. The index is not SP.
func (o Operand) Plus(index Register, scale uint8) Operand {
	o.Index, o.Scale = index, scale
	return o
}

// Q widens o to 64 bits.
func (o Operand) Q() Operand {
	o.Wide = true
	return o
}

// Imm returns an immediate. Only Mov to a wide register takes more than its low 32 bits, which
// other wide instructions extend with their sign.
func Imm[T ~int | ~int32 | ~int64 | ~uint32 | ~uint64 | ~uintptr](value T) Operand {
	return Operand{Kind: Immediate, Value: int64(value)}
}

// A Condition is a test of the flags.
type Condition uint8

// The conditions. Below and Above are unsigned, and Less and Greater are signed.
const (
	Equal Condition = iota
	NotEqual
	Negative
	NotNegative
	Overflow
	Below
	AboveOrEqual
	BelowOrEqual
	Above
	Less
	GreaterOrEqual
	LessOrEqual
	Greater
	// Conditions is their number.
	Conditions
)
