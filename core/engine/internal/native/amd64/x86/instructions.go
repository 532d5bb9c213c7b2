package x86

import (
	"encoding/binary"
	"math/bits"
)

// encode emits an instruction whose ModRM byte has reg, a register or an opcode extension, and rm.
func (a *Assembler) encode(wide bool, reg uint8, rm Operand, opcode ...byte) {
	rex := reg>>3<<2 | rm.index>>3<<1 | rm.base>>3
	if wide {
		rex |= 8
	}
	if rex != 0 {
		a.code = append(a.code, 0x40|rex)
	}
	a.code = append(a.code, opcode...)
	modrm, base := reg&7<<3, rm.base&7
	if rm.kind == register {
		a.code = append(a.code, 0xC0|modrm|base)
		return
	}
	switch {
	case rm.value != int64(int8(rm.value)):
		modrm |= 0x80
	case rm.value != 0 || base == uint8(BP):
		modrm |= 0x40
	}
	switch {
	case rm.scale != 0:
		a.code = append(a.code, modrm|4, byte(bits.TrailingZeros8(rm.scale))<<6|rm.index&7<<3|base)
	case base == uint8(SP):
		a.code = append(a.code, modrm|4, 0x24)
	default:
		a.code = append(a.code, modrm|base)
	}
	if modrm&0x80 != 0 {
		a.imm32(rm.value)
	} else if modrm&0x40 != 0 {
		a.code = append(a.code, byte(rm.value))
	}
}

func (a *Assembler) imm32(value int64) {
	a.code = binary.LittleEndian.AppendUint32(a.code, uint32(value))
}

// arithmetic emits one of the eight instructions that share their forms with add.
func (a *Assembler) arithmetic(n uint8, dst, src Operand) {
	switch {
	case src.kind == immediate && int32(src.value) == int32(int8(src.value)):
		a.encode(dst.wide, n, dst, 0x83)
		a.code = append(a.code, byte(src.value))
	case src.kind == immediate:
		a.encode(dst.wide, n, dst, 0x81)
		a.imm32(src.value)
	case dst.kind == memory:
		a.encode(dst.wide, src.base, dst, n<<3|1)
	default:
		a.encode(dst.wide, dst.base, src, n<<3|3)
	}
}

// Add is dst += src.
func (a *Assembler) Add(dst, src Operand) { a.arithmetic(0, dst, src) }

// Or is dst |= src.
func (a *Assembler) Or(dst, src Operand) { a.arithmetic(1, dst, src) }

// And is dst &= src.
func (a *Assembler) And(dst, src Operand) { a.arithmetic(4, dst, src) }

// Sub is dst -= src.
func (a *Assembler) Sub(dst, src Operand) { a.arithmetic(5, dst, src) }

// Xor is dst ^= src.
func (a *Assembler) Xor(dst, src Operand) { a.arithmetic(6, dst, src) }

// Cmp sets the flags for x - y.
func (a *Assembler) Cmp(x, y Operand) { a.arithmetic(7, x, y) }

// Test sets the flags for x & y, where y is not in memory.
func (a *Assembler) Test(x, y Operand) {
	switch {
	case y.kind != immediate:
		a.encode(x.wide, y.base, x, 0x85)
	case y.value>>7 == 0 && (x.kind == memory || x.base < uint8(SP)):
		a.encode(false, 0, x, 0xF6)
		a.code = append(a.code, byte(y.value))
	default:
		a.encode(x.wide, 0, x, 0xF7)
		a.imm32(y.value)
	}
}

// Mov is dst = src. It leaves the flags alone.
func (a *Assembler) Mov(dst, src Operand) {
	switch {
	case src.kind == immediate && dst.kind == register && dst.wide:
		a.code = append(a.code, 0x48|dst.base>>3, 0xB8|dst.base&7)
		a.code = binary.LittleEndian.AppendUint64(a.code, uint64(src.value))
	case src.kind == immediate:
		a.encode(dst.wide, 0, dst, 0xC7)
		a.imm32(src.value)
	case dst.kind == memory:
		a.encode(dst.wide, src.base, dst, 0x89)
	default:
		a.encode(dst.wide, dst.base, src, 0x8B)
	}
}

// WideImmediateOffset is where the immediate stands in a Mov to a wide register.
const WideImmediateOffset = 2

// MovSigned is dst = src, from 32 bits to 64.
func (a *Assembler) MovSigned(dst Register, src Operand) { a.encode(true, uint8(dst), src, 0x63) }

// MovIf is dst = src when c holds.
func (a *Assembler) MovIf(c Condition, dst, src Operand) {
	a.encode(dst.wide, dst.base, src, 0x0F, 0x40|byte(c))
}

// Lea sets dst to an address.
func (a *Assembler) Lea(dst, address Operand) { a.encode(dst.wide, dst.base, address, 0x8D) }

func (a *Assembler) shift(n uint8, dst Operand, by uint8) {
	a.encode(dst.wide, n, dst, 0xC1)
	a.code = append(a.code, by)
}

// Shl is dst <<= by.
func (a *Assembler) Shl(dst Operand, by uint8) { a.shift(4, dst, by) }

// Shr is dst >>= by, unsigned.
func (a *Assembler) Shr(dst Operand, by uint8) { a.shift(5, dst, by) }

// Sar is dst >>= by, signed.
func (a *Assembler) Sar(dst Operand, by uint8) { a.shift(7, dst, by) }

// SarByCX is dst >>= CX, signed.
func (a *Assembler) SarByCX(dst Operand) { a.encode(dst.wide, 7, dst, 0xD3) }

// Neg is dst = -dst.
func (a *Assembler) Neg(dst Operand) { a.encode(dst.wide, 3, dst, 0xF7) }

// Mul is dst *= src, signed.
func (a *Assembler) Mul(dst, src Operand) { a.encode(dst.wide, dst.base, src, 0x0F, 0xAF) }

// Div divides the 64 bits of AX by divisor, signed. The quotient goes to AX and the remainder to DX.
func (a *Assembler) Div(divisor Register) {
	a.code = append(a.code, 0x48, 0x99)
	a.encode(true, 7, divisor.Q(), 0xF7)
}

// BitTest sets the carry to the bit of set that index names, modulo the width of a register.
func (a *Assembler) BitTest(set Operand, index Register) {
	a.encode(set.wide, uint8(index), set, 0x0F, 0xA3)
}

// CallAt calls the address in target.
func (a *Assembler) CallAt(target Operand) { a.encode(false, 2, target, 0xFF) }

// JumpAt jumps to the address in target.
func (a *Assembler) JumpAt(target Operand) { a.encode(false, 4, target, 0xFF) }

// Push pushes 64 bits.
func (a *Assembler) Push(src Operand) { a.encode(false, 6, src, 0xFF) }

// Pop pops 64 bits.
func (a *Assembler) Pop(dst Operand) { a.encode(false, 0, dst, 0x8F) }

// Ret returns.
func (a *Assembler) Ret() { a.code = append(a.code, 0xC3) }
