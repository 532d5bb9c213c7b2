package arm64

// Branches. One on a bit reaches 32 kB, and one on a condition 1 MB. If link finds that too little,
// the next pass has the opposite branch skip over one that reaches 128 MB.

import (
	"math/bits"

	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// A branch is a word that waits for the offset of a label.
type branch struct {
	word, instruction int
	label             asm.Label
	field             field
}

// A field is where a branch holds its distance in words.
type field struct{ shift, bits uint32 }

func longField() field { return field{0, 26} }

// pageField stands for the two words that load the address of a label.
func pageField() field { return field{} }

func (f field) reaches(words int32) bool { return words>>(f.bits-1) == words>>31 }

func (f field) of(words int32) uint32 { return uint32(words) & (1<<f.bits - 1) << f.shift }

func (e *encoder) control(in *asm.Instr) {
	x := in.X
	switch in.Op {
	case asm.Place:
		e.offsets[in.Label] = int32(4 * len(e.words))
	case asm.If:
		e.branchIf(opBranchIf|conditionCode(in.Condition), in.Label)
		return
	case asm.IfBitClear:
		e.three(opShiftUnsigned, true, first, register(x.Base), register(in.Y.Base))
		e.branchIf(opBranchIfBitClear|first, in.Label)
		return
	case asm.LeaLabel:
		d := register(x.Base)
		e.branch(opPage|d, pageField(), in.Label)
		e.emit(opAdd | byImmediate | width(true) | d<<5 | d)
	case asm.Jump:
		e.branch(opBranch, longField(), in.Label)
	case asm.JumpAddress:
		e.emit(opBranch | e.distanceTo(x))
	case asm.JumpAt:
		e.emit(opBranchAt | e.value(x, true, first)<<5)
	case asm.Call:
		e.pushReturnAddress()
		e.branch(opBranchLink, longField(), in.Label)
	case asm.CallAddress:
		e.pushReturnAddress()
		e.emit(opBranchLink | e.distanceTo(x))
	case asm.CallAt:
		target := e.value(x, true, first)
		e.pushReturnAddress()
		e.emit(opBranchLinkAt | target<<5)
	case asm.Ret:
		e.pop(link)
		e.emit(opReturn | link<<5)
	case asm.FromGo:
		e.access(opStore, true, link, x)
	case asm.ToGo:
		e.access(opLoad, true, link, x)
		e.emit(opReturn | link<<5)
	default:
		panic("arm64: unknown operation")
	}
	e.sum = asm.Operand{}
}

// pushReturnAddress comes just before the branch of a call.
func (e *encoder) pushReturnAddress() {
	const words = 3
	e.emit(opAddress | words<<5 | link)
	e.push(link)
}

// distanceTo returns the field with which the next word branches to an address.
func (e *encoder) distanceTo(address asm.Operand) uint32 {
	return longField().of(int32((address.Value-int64(e.base))/4) - int32(len(e.words)))
}

// testAndBranch emits the instruction at hand and the next as one branch, if they test a register
// for zero or for one bit, and reports whether they do.
func (e *encoder) testAndBranch(code []asm.Instr) bool {
	test := &code[e.index]
	if test.Op != asm.Test || test.Readers != 1 || code[e.index+1].Op != asm.If {
		return false
	}
	x, y, jump := test.X, test.Y, &code[e.index+1]
	bit := func(n uint32) uint32 { return opBranchIfBitClear | n/32<<31 | n%32<<19 }
	var word uint32
	switch onZero := jump.Condition == asm.Equal || jump.Condition == asm.NotEqual; {
	case x == y && onZero:
		word = opBranchIfZero | width(x.Wide)
	case x == y:
		word = bit(sizeInBits(x.Wide) - 1)
	case onZero && y.Kind == asm.Immediate && bits.OnesCount64(uint64(int32(y.Value))) == 1:
		word = bit(uint32(bits.TrailingZeros32(uint32(y.Value))))
	default:
		return false
	}
	if jump.Condition == asm.NotEqual || jump.Condition == asm.Negative {
		word |= opposite
	}
	e.branchIf(word|e.value(x, x.Wide, first), jump.Label)
	e.index++
	return true
}

// branchIf emits a branch on a condition, on zero or on a bit.
func (e *encoder) branchIf(word uint32, l asm.Label) {
	const kind = 0x7E000000
	f, negation := field{5, 19}, opposite
	switch word & kind {
	case opBranchIf:
		negation = 1
	case opBranchIfBitClear:
		f.bits = 14
	}
	if e.far[e.index] {
		e.emit(word ^ negation | f.of(2))
		word, f = opBranch, longField()
	}
	e.branch(word, f, l)
}

func (e *encoder) branch(word uint32, f field, l asm.Label) {
	e.branches = append(e.branches, branch{len(e.words), e.index, l, f})
	e.emit(word)
}

// link fills in the distances of the labels, and reports whether every branch reaches its own.
func (e *encoder) link() bool {
	known := len(e.far)
	for _, b := range e.branches {
		switch distance := e.offsets[b.label]/4 - int32(b.word); {
		case b.field == pageField():
			const pageBits = 12
			from, to := e.base+uintptr(4*b.word), e.base+uintptr(e.offsets[b.label])
			pages := uint32(to>>pageBits - from>>pageBits)
			e.words[b.word] |= pages&3<<29 | pages>>2&(1<<19-1)<<5
			e.words[b.word+1] |= uint32(to) % (1 << pageBits) << 10
		case b.field.reaches(distance):
			e.words[b.word] |= b.field.of(distance)
		default:
			e.far[b.instruction] = true
		}
	}
	// Code in which a long branch does not reach is larger than asm.Reach, and so is never run.
	return len(e.far) == known
}
