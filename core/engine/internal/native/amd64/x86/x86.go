// Package x86 assembles the few x86-64 instructions that the engine's native tier needs.
//
// An instruction takes its destination first, and has the width of that operand. Jumps to labels
// start in their long form, and Link shortens those that it can.
package x86

import "encoding/binary"

// An Operand is a register, a place in memory, or an immediate.
type Operand struct {
	kind        kind
	wide        bool
	base, index uint8
	scale       uint8 // 0 without an index
	value       int64 // the immediate or the displacement
}

type kind uint8

const (
	register kind = iota
	memory
	immediate
)

// A Register is one of the sixteen general registers, by its number in the encoding.
type Register uint8

// The registers.
const (
	AX Register = iota
	CX
	DX
	BX
	SP
	BP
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
func (r Register) L() Operand { return Operand{base: uint8(r)} }

// Q returns all 64 bits of r.
func (r Register) Q() Operand { return r.L().Q() }

// At returns the 32 bits at r + displacement.
func (r Register) At(displacement int) Operand {
	return Operand{kind: memory, base: uint8(r), value: int64(displacement)}
}

// Plus adds index times scale, which is 1, 2, 4 or 8, to an address.
func (o Operand) Plus(index Register, scale uint8) Operand {
	o.index, o.scale = uint8(index), scale
	return o
}

// Q widens o to 64 bits.
func (o Operand) Q() Operand {
	o.wide = true
	return o
}

// Imm returns an immediate. Only Mov to a wide register takes more than 32 bits.
func Imm[T ~int | ~int32 | ~int64 | ~uint32 | ~uint64 | ~uintptr](value T) Operand {
	return Operand{kind: immediate, value: int64(value)}
}

// A Condition is the test of a jump or a conditional move.
type Condition uint8

// The conditions. Below and Above are unsigned; Below is also the carry that BitTest sets.
const (
	Overflow Condition = iota
	_
	Below
	AboveOrEqual
	Equal
	NotEqual
	BelowOrEqual
	Above
	Negative
	NotNegative
	_
	_
	Less
	GreaterOrEqual
	LessOrEqual
	Greater
	always
	call
	relative // not a jump, but as relative as one: see LeaLabel
)

// A Label is a place in the code.
type Label int32

// An Assembler collects instructions.
type Assembler struct {
	code   []byte
	labels []place
	jumps  []jump
}

// A place is an offset in code, which lacks the jumps, and the number of jumps before it.
type place struct{ offset, jumps int32 }

type jump struct {
	offset    int32
	condition Condition
	label     Label
	address   uintptr // of a target outside this code, instead of the label
	short     bool
}

// NewLabel returns a label that Place has yet to put somewhere.
func (a *Assembler) NewLabel() Label {
	a.labels = append(a.labels, place{})
	return Label(len(a.labels) - 1)
}

// Place puts l at the next instruction.
func (a *Assembler) Place(l Label) { a.labels[l] = place{int32(len(a.code)), int32(len(a.jumps))} }

// Here returns a label at the next instruction.
func (a *Assembler) Here() Label {
	l := a.NewLabel()
	a.Place(l)
	return l
}

func (a *Assembler) branch(c Condition, l Label, address uintptr) {
	a.jumps = append(a.jumps, jump{offset: int32(len(a.code)), condition: c, label: l, address: address})
}

// If jumps to l when c holds.
func (a *Assembler) If(c Condition, l Label) { a.branch(c, l, 0) }

// Jump jumps to l.
func (a *Assembler) Jump(l Label) { a.branch(always, l, 0) }

// Call calls l.
func (a *Assembler) Call(l Label) { a.branch(call, l, 0) }

// JumpAddress jumps to code within 2 GB.
func (a *Assembler) JumpAddress(address uintptr) { a.branch(always, 0, address) }

// CallAddress calls code within 2 GB.
func (a *Assembler) CallAddress(address uintptr) { a.branch(call, 0, address) }

// LeaLabel sets dst, one of the first eight registers, to the address of l.
func (a *Assembler) LeaLabel(dst Register, l Label) {
	a.code = append(a.code, 0x48, 0x8D, byte(dst)<<3|5)
	a.branch(relative, l, 0)
}

func (j *jump) size() int32 {
	switch {
	case j.short:
		return 2
	case j.condition == relative:
		return 4
	case j.condition >= always:
		return 5
	}
	return 6
}

// Link returns the code as it must stand at address, and the offset of every label in it.
func (a *Assembler) Link(address uintptr) (code []byte, offsets []int32) {
	before := make([]int32, len(a.jumps)+1) // the bytes of the jumps before each
	offsets = make([]int32, len(a.labels))
	measure := func() {
		for i := range a.jumps {
			before[i+1] = before[i] + a.jumps[i].size()
		}
		for l, p := range a.labels {
			offsets[l] = p.offset + before[p.jumps]
		}
	}
	// Shortening one jump never lengthens another.
	for range 2 {
		measure()
		for i := range a.jumps {
			if j := &a.jumps[i]; j.address == 0 && j.condition < call {
				distance := offsets[j.label] - (j.offset + before[i+1])
				j.short = j.short || distance == int32(int8(distance))
			}
		}
	}
	measure()
	code = make([]byte, 0, len(a.code)+int(before[len(a.jumps)]))
	copied := int32(0)
	for i, j := range a.jumps {
		code, copied = append(code, a.code[copied:j.offset]...), j.offset
		end := j.offset + before[i+1]
		if j.address != 0 {
			code = j.encode(code, int32(j.address-address)-end)
		} else {
			code = j.encode(code, offsets[j.label]-end)
		}
	}
	return append(code, a.code[copied:]...), offsets
}

func (j *jump) encode(code []byte, distance int32) []byte {
	switch {
	case j.short && j.condition == always:
		return append(code, 0xEB, byte(distance))
	case j.short:
		return append(code, 0x70+byte(j.condition), byte(distance))
	case j.condition == always:
		code = append(code, 0xE9)
	case j.condition == relative:
	case j.condition == call:
		code = append(code, 0xE8)
	default:
		code = append(code, 0x0F, 0x80+byte(j.condition))
	}
	return binary.LittleEndian.AppendUint32(code, uint32(distance))
}
