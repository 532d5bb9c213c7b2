// Package amd64 is the back end for x86-64, where nearly every instruction of package asm is one
// of the processor.
//
// SP is the processor's own, so native code runs on a stack that Go's runtime does not know. The
// runtime handles signals on a stack of its own, and neither preempts nor unwinds a thread whose
// program counter is in no Go function. Native code causes no exception, so Windows never has
// to unwind it either.
package amd64

import (
	"encoding/binary"
	"math/bits"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// An encoder collects machine code, but for the jumps, whose sizes are known only at the end.
type encoder struct {
	code   []byte
	labels []place
	jumps  []jump
}

// Encode returns the code of a as it must stand at base, and the offset of every label in it.
func Encode(a *asm.Assembler, base uintptr) (code []byte, offsets []int32) {
	e := encoder{code: make([]byte, 0, 4*len(a.Code)), labels: make([]place, a.Labels)}
	for i := range a.Code {
		e.instruction(&a.Code[i])
	}
	return e.link(base)
}

// CallSite returns the value of the asm.CallSite at an address.
func CallSite(address uintptr) uintptr {
	const opcodeBytes = 2 // of the move whose immediate it is
	return uintptr(binary.LittleEndian.Uint64(abi.Pointer[[8]byte](address + opcodeBytes)[:]))
}

// The numbers that select an instruction among those of one opcode.
const (
	extendAdd, extendOr, extendAnd, extendSub, extendXor, extendCmp = 0, 1, 4, 5, 6, 7
	extendShl, extendShr, extendSar                                 = 4, 5, 7
	extendTest, extendNeg, extendDiv                                = 0, 3, 7
	extendCall, extendJump, extendPush                              = 2, 4, 6
)

const opcodeRet = 0xC3

func (e *encoder) instruction(in *asm.Instr) {
	x, y := in.X, in.Y
	switch in.Op {
	case asm.Mov:
		e.move(x, y)
	case asm.MovSigned:
		e.encode(true, x.Base, y, 0x63)
	case asm.MovIf:
		e.encode(x.Wide, x.Base, y, 0x0F, 0x40|conditionCode(in.Condition))
	case asm.Lea:
		e.encode(x.Wide, x.Base, y, 0x8D)
	case asm.LeaLabel:
		e.code = append(e.code, byte(0x48|x.Base>>3<<2), 0x8D, byte(x.Base&7<<3|5))
		e.branch(jump{form: displacement, label: in.Label})
	case asm.Add:
		e.arithmetic(extendAdd, x, y)
	case asm.Sub:
		e.arithmetic(extendSub, x, y)
	case asm.Cmp:
		e.arithmetic(extendCmp, x, y)
	case asm.And:
		e.arithmetic(extendAnd, x, y)
	case asm.Or:
		e.arithmetic(extendOr, x, y)
	case asm.Xor:
		e.arithmetic(extendXor, x, y)
	case asm.Neg:
		e.encode(x.Wide, extendNeg, x, 0xF7)
	case asm.Test:
		e.test(x, y)
	case asm.Shl:
		e.shift(extendShl, x, y)
	case asm.Shr:
		e.shift(extendShr, x, y)
	case asm.Sar:
		e.shift(extendSar, x, y)
	case asm.SarByCX:
		e.encode(x.Wide, extendSar, x, 0xD3)
	case asm.Mul:
		e.encode(true, x.Base, y, 0x0F, 0xAF)
		e.jumpIf(asm.Overflow, in.Label)
	case asm.Div:
		e.code = append(e.code, 0x48, 0x99) // extends the sign of AX into DX
		e.encode(true, extendDiv, asm.CX.Q(), 0xF7)
	case asm.Push:
		e.encode(false, extendPush, x, 0xFF)
	case asm.Pop, asm.FromGo:
		e.encode(false, 0, x, 0x8F)
	case asm.Place:
		e.labels[in.Label] = place{int32(len(e.code)), int32(len(e.jumps))}
	case asm.If:
		e.jumpIf(in.Condition, in.Label)
	case asm.IfBitClear:
		e.encode(true, y.Base, x, 0x0F, 0xA3) // copies the bit to the carry
		e.jumpIf(asm.AboveOrEqual, in.Label)
	case asm.Jump:
		e.branch(jump{form: always, label: in.Label})
	case asm.JumpAddress:
		e.branch(jump{form: always, address: uintptr(x.Value)})
	case asm.JumpAt:
		e.encode(false, extendJump, x, 0xFF)
	case asm.Call:
		e.branch(jump{form: call, label: in.Label})
	case asm.CallAddress:
		e.branch(jump{form: call, address: uintptr(x.Value)})
	case asm.CallAt:
		e.encode(false, extendCall, x, 0xFF)
	case asm.CallSite:
		e.move(asm.DX.Q(), x)
	case asm.Ret:
		e.code = append(e.code, opcodeRet)
	case asm.ToGo:
		e.encode(false, extendPush, x, 0xFF)
		e.code = append(e.code, opcodeRet)
	default:
		panic("amd64: unknown operation")
	}
}

func conditionCode(c asm.Condition) byte {
	return [asm.Conditions]byte{
		asm.Overflow: 0, asm.Below: 2, asm.AboveOrEqual: 3, asm.Equal: 4, asm.NotEqual: 5,
		asm.BelowOrEqual: 6, asm.Above: 7, asm.Negative: 8, asm.NotNegative: 9,
		asm.Less: 12, asm.GreaterOrEqual: 13, asm.LessOrEqual: 14, asm.Greater: 15,
	}[c]
}

// encode emits an instruction whose ModRM byte has reg, a register or an extension of the opcode, and rm.
func (e *encoder) encode(wide bool, reg asm.Register, rm asm.Operand, opcode ...byte) {
	const (
		byteDisplacement, wordDisplacement, direct = 0x40, 0x80, 0xC0
		// As a base, these numbers ask for a byte with an index, and for a displacement.
		indexed, displaced = 4, 5
	)
	rex := byte(reg>>3<<2 | rm.Index>>3<<1 | rm.Base>>3)
	if wide {
		rex |= 8
	}
	if rex != 0 {
		e.code = append(e.code, 0x40|rex)
	}
	e.code = append(e.code, opcode...)
	modrm, base := byte(reg&7<<3), byte(rm.Base&7)
	if rm.Kind == asm.InRegister {
		e.code = append(e.code, direct|modrm|base)
		return
	}
	switch {
	case rm.Value != int64(int8(rm.Value)):
		modrm |= wordDisplacement
	case rm.Value != 0 || base == displaced:
		modrm |= byteDisplacement
	}
	switch {
	case rm.Scale != 0:
		e.code = append(e.code, modrm|indexed, byte(bits.TrailingZeros8(rm.Scale))<<6|byte(rm.Index&7<<3)|base)
	case base == indexed:
		e.code = append(e.code, modrm|indexed, indexed<<3|base) // with no index after all
	default:
		e.code = append(e.code, modrm|base)
	}
	if modrm&wordDisplacement != 0 {
		e.imm32(rm.Value)
	} else if modrm&byteDisplacement != 0 {
		e.code = append(e.code, byte(rm.Value))
	}
}

func (e *encoder) imm32(value int64) {
	e.code = binary.LittleEndian.AppendUint32(e.code, uint32(value))
}

// arithmetic emits one of the eight instructions that share their forms with add.
func (e *encoder) arithmetic(extension asm.Register, dst, src asm.Operand) {
	switch {
	case src.Kind == asm.Immediate && int32(src.Value) == int32(int8(src.Value)):
		e.encode(dst.Wide, extension, dst, 0x83)
		e.code = append(e.code, byte(src.Value))
	case src.Kind == asm.Immediate:
		e.encode(dst.Wide, extension, dst, 0x81)
		e.imm32(src.Value)
	case dst.Kind == asm.InMemory:
		e.encode(dst.Wide, src.Base, dst, byte(extension<<3|1))
	default:
		e.encode(dst.Wide, dst.Base, src, byte(extension<<3|3))
	}
}

func (e *encoder) test(x, y asm.Operand) {
	switch {
	case y.Kind != asm.Immediate:
		e.encode(x.Wide, y.Base, x, 0x85)
	case y.Value>>7 == 0 && (x.Kind == asm.InMemory || x.Base < asm.SP): // the low byte is enough
		e.encode(false, extendTest, x, 0xF6)
		e.code = append(e.code, byte(y.Value))
	default:
		e.encode(x.Wide, extendTest, x, 0xF7)
		e.imm32(y.Value)
	}
}

func (e *encoder) move(dst, src asm.Operand) {
	switch {
	case src.Kind == asm.Immediate && dst.Kind == asm.InRegister && dst.Wide:
		e.code = append(e.code, byte(0x48|dst.Base>>3), byte(0xB8|dst.Base&7))
		e.code = binary.LittleEndian.AppendUint64(e.code, uint64(src.Value))
	case src.Kind == asm.Immediate:
		e.encode(dst.Wide, 0, dst, 0xC7)
		e.imm32(src.Value)
	case dst.Kind == asm.InMemory:
		e.encode(dst.Wide, src.Base, dst, 0x89)
	default:
		e.encode(dst.Wide, dst.Base, src, 0x8B)
	}
}

func (e *encoder) shift(extension asm.Register, dst, by asm.Operand) {
	e.encode(dst.Wide, extension, dst, 0xC1)
	e.code = append(e.code, byte(by.Value))
}
