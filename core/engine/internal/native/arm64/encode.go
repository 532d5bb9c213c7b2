// Package arm64 is the back end for 64-bit Arm. It spells each instruction of package asm in a few
// of its own: an operand in memory, or a constant that fits no field, passes through a scratch register.
//
// The registers of asm are X0 to X15. Its SP is X4, so the processor's own stack pointer stays
// aligned and in Go's stack. A call pushes its return address there, and also branches with link,
// so that the return is predicted. The platform's X18, Go's g in X28 and the frame pointer are never
// touched.
package arm64

import (
	"encoding/binary"
	"math/bits"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// A register is the number of one in an instruction.
type register = uint32

const (
	stack register = register(asm.SP)

	first, second register = 16, 17 // hold an instruction's operands that are in no register
	indexed       register = 19     // holds a base plus an index
	distant       register = 20     // holds a displacement that fits no field
	link          register = 30
	zero          register = 31
)

// An encoder makes one pass over the instructions.
type encoder struct {
	base     uintptr
	words    []uint32
	offsets  []int32 // by label, in bytes
	branches []branch
	far      map[int]bool // the instructions whose short branch has been found not to reach
	index    int          // of the instruction at hand
	// sum is the address that the register indexed holds, but for a displacement. Its Scale is 0 for none.
	sum asm.Operand
}

// Encode returns the code of a as it must stand at base, and the offset of every label in it.
func Encode(a *asm.Assembler, base uintptr) (code []byte, offsets []int32) {
	e := encoder{base: base, words: make([]uint32, 0, 2*len(a.Code)), offsets: make([]int32, a.Labels), far: map[int]bool{}}
	for linked := false; !linked; linked = e.link() {
		e.words, e.branches, e.sum = e.words[:0], e.branches[:0], asm.Operand{}
		for e.index = 0; e.index < len(a.Code); e.index++ {
			if !e.testAndBranch(a.Code) {
				e.instruction(&a.Code[e.index])
			}
		}
	}
	code = make([]byte, 0, 4*len(e.words))
	for _, w := range e.words {
		code = binary.LittleEndian.AppendUint32(code, w)
	}
	return code, e.offsets
}

// siteHalves is the number of 16-bit moves in a call site. Go's addresses have at most 48 bits.
const siteHalves = 3

// CallSite returns the value of the asm.CallSite at an address.
func CallSite(address uintptr) uintptr {
	var value uint64
	for i, w := range abi.Pointer[[siteHalves]uint32](address) {
		value |= uint64(uint16(w>>5)) << (16 * i)
	}
	return uintptr(value)
}

func (e *encoder) emit(word uint32) { e.words = append(e.words, word) }

// write emits an instruction that changes the register in its lowest field.
func (e *encoder) write(word uint32, r register) {
	if r == register(e.sum.Base) || r == register(e.sum.Index) {
		e.sum = asm.Operand{}
	}
	e.emit(word | r)
}

// three emits an instruction of the form d = n op m.
func (e *encoder) three(opcode uint32, wide bool, d, n, m register) {
	e.write(opcode|width(wide)|m<<16|n<<5, d)
}

func (e *encoder) instruction(in *asm.Instr) {
	x, y := in.X, in.Y
	d, s := register(x.Base), register(y.Base)
	switch in.Op {
	case asm.Mov:
		e.move(x, y)
	case asm.MovSigned:
		if y.Kind == asm.InMemory {
			e.access(opLoadSigned, false, d, y)
		} else {
			e.bitField(opSignedField, true, d, s, 0, 31)
		}
	case asm.MovIf:
		e.three(opSelect|conditionCode(in.Condition)<<12, x.Wide, d, s, d)
	case asm.Lea:
		if y.Scale != 0 {
			e.addIndex(x.Wide, d, y)
			s = d
		}
		if y.Scale == 0 || y.Value != 0 {
			e.arithmetic(opAdd, x.Wide, d, s, asm.Imm(y.Value))
		}
	case asm.Add, asm.Sub, asm.And, asm.Or, asm.Xor:
		e.update(in)
	case asm.Cmp:
		e.arithmetic(opSub|setsFlags, x.Wide, zero, e.value(x, x.Wide, first), y)
	case asm.Test:
		e.logical(opTest, x.Wide, zero, e.value(x, x.Wide, first), y)
	case asm.Neg:
		e.three(opSub|setsFlags|byRegister, x.Wide, d, zero, d)
	case asm.Shl:
		size, by := sizeInBits(x.Wide), uint32(y.Value)
		e.bitField(opUnsignedField, x.Wide, d, d, (size-by)%size, size-1-by)
	case asm.Shr:
		e.bitField(opUnsignedField, x.Wide, d, d, uint32(y.Value), sizeInBits(x.Wide)-1)
	case asm.Sar:
		e.bitField(opSignedField, x.Wide, d, d, uint32(y.Value), sizeInBits(x.Wide)-1)
	case asm.SarByCX:
		e.three(opShiftSigned, x.Wide, d, d, register(asm.CX))
	case asm.Mul:
		// The product fits if its high half is only the sign of the low one.
		e.three(opMultiplyHigh, true, first, d, s)
		e.three(opMultiplyAdd|zero<<10, true, d, d, s)
		e.three(opSub|setsFlags|byRegister|signedRight|63<<10, true, zero, first, d)
		e.branchIf(opBranchIf|conditionCode(asm.NotEqual), in.Label)
	case asm.Div:
		const ax, cx, dx = register(asm.AX), register(asm.CX), register(asm.DX)
		e.three(opDivide, true, first, ax, cx)
		e.three(opMultiplySubtract|ax<<10, true, dx, first, cx)
		e.move(asm.AX.Q(), asm.Register(first).Q())
	case asm.Push:
		e.push(e.value(x, true, first))
	case asm.Pop:
		if x.Kind == asm.InRegister {
			e.pop(d)
		} else {
			e.pop(first)
			e.access(opStore, true, first, x)
		}
	case asm.CallSite:
		e.emit(opMoveZero | width(true) | uint32(uint16(x.Value))<<5 | first)
		for half := uint32(1); half < siteHalves; half++ {
			e.emit(opMoveKeep | width(true) | half<<21 | uint32(uint16(x.Value>>(16*half)))<<5 | first)
		}
	default:
		e.control(in)
	}
}

// update emits an instruction that combines its operands into the first.
func (e *encoder) update(in *asm.Instr) {
	x, y := in.X, in.Y
	r, flags := e.value(x, x.Wide, first), uint32(0)
	if in.Readers > 0 {
		flags = setsFlags
	}
	switch in.Op {
	case asm.Add:
		e.arithmetic(opAdd|flags, x.Wide, r, r, y)
	case asm.Sub:
		e.arithmetic(opSub|flags, x.Wide, r, r, y)
	case asm.And:
		e.logical(opAnd, x.Wide, r, r, y)
	case asm.Or:
		e.logical(opOr, x.Wide, r, r, y)
	case asm.Xor:
		e.logical(opXor, x.Wide, r, r, y)
	}
	if x.Kind == asm.InMemory {
		e.access(opStore, x.Wide, r, x)
	}
}

func (e *encoder) move(dst, src asm.Operand) {
	d := register(dst.Base)
	switch {
	case dst.Kind == asm.InMemory:
		e.access(opStore, dst.Wide, e.value(src, dst.Wide, first), dst)
	case src.Kind == asm.InMemory:
		e.access(opLoad, dst.Wide, d, src)
	case src.Kind == asm.Immediate:
		e.constant(dst.Wide, d, src.Value)
	default:
		e.three(opOr|logicalByRegister, dst.Wide, d, zero, register(src.Base))
	}
}

// value returns a register with the value of o, which is scratch unless it is in one.
func (e *encoder) value(o asm.Operand, wide bool, scratch register) register {
	switch {
	case o.Kind == asm.InRegister:
		return register(o.Base)
	case o.Kind == asm.InMemory:
		e.access(opLoad, wide, scratch, o)
	case int32(o.Value) == 0:
		return zero
	default:
		e.constant(wide, scratch, int64(int32(o.Value)))
	}
	return scratch
}

// constant sets d to a value, sixteen bits at a time. It starts from zeros or from ones, whichever
// leaves fewer to set.
func (e *encoder) constant(wide bool, d register, value int64) {
	halves := sizeInBits(wide) / 16
	half := func(i uint32) uint32 { return uint32(uint16(value >> (16 * i))) }
	surplusOfOnes := 0
	for i := range halves {
		switch half(i) {
		case 0xFFFF:
			surplusOfOnes++
		case 0:
			surplusOfOnes--
		}
	}
	opcode, background := opMoveZero, uint32(0)
	if surplusOfOnes > 0 {
		opcode, background = opMoveNot, 0xFFFF
	}
	start := uint32(0)
	for start < halves-1 && half(start) == background {
		start++
	}
	e.write(opcode|width(wide)|start<<21|(half(start)^background)<<5, d)
	for i := start + 1; i < halves; i++ {
		if half(i) != background {
			e.write(opMoveKeep|width(wide)|i<<21|half(i)<<5, d)
		}
	}
}

// arithmetic emits d = n + y or d = n - y.
func (e *encoder) arithmetic(opcode uint32, wide bool, d, n register, y asm.Operand) {
	if y.Kind == asm.Immediate {
		// The opposite operation on the opposite number sets the same flags.
		op, k := opcode, int64(int32(y.Value))
		if k < 0 {
			op, k = op^opSub, -k
		}
		if k < 1<<12 {
			e.write(op|byImmediate|width(wide)|uint32(k)<<10|n<<5, d)
			return
		}
		if k < 1<<24 && k%(1<<12) == 0 {
			e.write(op|byImmediate|shiftedImmediate|width(wide)|uint32(k>>12)<<10|n<<5, d)
			return
		}
	}
	e.three(opcode|byRegister, wide, d, n, e.value(y, wide, second))
}

// logical emits d = n op y, bit by bit.
func (e *encoder) logical(opcode uint32, wide bool, d, n register, y asm.Operand) {
	if y.Kind == asm.Immediate {
		if fields, ok := bitMask(wide, int32(y.Value)); ok {
			e.write(opcode|logicalByImmediate|width(wide)|fields|n<<5, d)
			return
		}
	}
	e.three(opcode|logicalByRegister, wide, d, n, e.value(y, wide, second))
}

// bitMask returns the fields that spell a value, if that is one run of ones, which may wrap around.
func bitMask(wide bool, value int32) (fields uint32, ok bool) {
	size, v := sizeInBits(wide), uint64(int64(value))
	if !wide {
		v = v<<32 | uint64(uint32(value))
	}
	starts := v &^ bits.RotateLeft64(v, 1)
	if bits.OnesCount64(starts) != int(64/size) {
		return 0, false
	}
	rotation, ones := (size-uint32(bits.TrailingZeros64(starts)))%size, uint32(bits.OnesCount64(v))*size/64
	return wideFields(wide) | rotation<<16 | (ones-1)<<10, true
}

// bitField rotates n right, and keeps what was its bits up to the highest.
func (e *encoder) bitField(opcode uint32, wide bool, d, n register, rotation, highest uint32) {
	e.write(opcode|width(wide)|wideFields(wide)|rotation<<16|highest<<10|n<<5, d)
}

// addIndex sets d to the base of an address plus its index.
func (e *encoder) addIndex(wide bool, d register, address asm.Operand) {
	shift := uint32(bits.TrailingZeros8(address.Scale))
	e.three(opAdd|byRegister|shift<<10, wide, d, register(address.Base), register(address.Index))
}

// access loads or stores r. The fields of one node share the sum of their base and index.
func (e *encoder) access(opcode uint32, wide bool, r register, address asm.Operand) {
	base, offset, size := register(address.Base), address.Value, int64(sizeInBits(wide)/8)
	if address.Scale != 0 {
		if sum := address.Base.At(0).Plus(address.Index, address.Scale); sum != e.sum {
			e.addIndex(true, indexed, address)
			e.sum = sum
		}
		base = indexed
	}
	word := opcode | base<<5
	if wide {
		word |= wideAccess
	}
	switch {
	case offset >= 0 && offset%size == 0 && offset/size < 1<<12:
		word |= scaledOffset | uint32(offset/size)<<10
	case offset >= -256 && offset < 256:
		word |= smallOffset(int32(offset))
	default:
		e.constant(true, distant, offset)
		word |= registerOffset | distant<<16
	}
	if opcode == opStore {
		e.emit(word | r)
	} else {
		e.write(word, r)
	}
}

func (e *encoder) push(r register) {
	e.emit(opStore | wideAccess | offsetBefore | smallOffset(-8) | stack<<5 | r)
	e.sum = asm.Operand{}
}

func (e *encoder) pop(r register) {
	e.emit(opLoad | wideAccess | offsetAfter | smallOffset(8) | stack<<5 | r)
	e.sum = asm.Operand{}
}
