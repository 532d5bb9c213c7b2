package arm64

// The bits of the instructions that are used, in their 32-bit forms.

import "github.com/gomaude/gomaude/core/engine/internal/native/asm"

// Addition and subtraction: an operation, perhaps setsFlags, and one of the two forms.
const (
	opAdd, opSub, setsFlags       uint32 = 0, 1 << 30, 1 << 29
	byImmediate, shiftedImmediate uint32 = 0x11000000, 1 << 22
	byRegister, signedRight       uint32 = 0x0B000000, 2 << 22 // the register is otherwise shifted left
)

// Logic: an operation and a form.
const (
	opAnd, opOr, opXor, opTest            uint32 = 0, 1 << 29, 2 << 29, 3 << 29
	logicalByImmediate, logicalByRegister uint32 = 0x12000000, 0x0A000000
)

// Loads and stores: an operation, perhaps wideAccess, and a form of offset.
const (
	opStore, opLoad, opLoadSigned uint32 = 0xB8000000, 0xB8400000, 0xB8800000
	wideAccess                    uint32 = 1 << 30
	scaledOffset, registerOffset  uint32 = 1 << 24, 0x00206800
	offsetAfter, offsetBefore     uint32 = 1 << 10, 3 << 10 // a smallOffset that is added to the base for good
)

func smallOffset(offset int32) uint32 { return uint32(offset) & 0x1FF << 12 }

// The other operations on data.
const (
	opMoveNot, opMoveZero, opMoveKeep uint32 = 0x12800000, 0x52800000, 0x72800000
	opSignedField, opUnsignedField    uint32 = 0x13000000, 0x53000000
	opShiftUnsigned, opShiftSigned    uint32 = 0x1AC02400, 0x1AC02800
	opMultiplyAdd, opMultiplySubtract uint32 = 0x1B000000, 0x1B008000
	opMultiplyHigh, opDivide          uint32 = 0x1B407C00, 0x1AC00C00
	opSelect                          uint32 = 0x1A800000
	opAddress, opPage                 uint32 = 0x10000000, 0x90000000
)

// Branches.
const (
	opBranch, opBranchLink               uint32 = 0x14000000, 0x94000000
	opBranchAt, opBranchLinkAt, opReturn uint32 = 0xD61F0000, 0xD63F0000, 0xD65F0000
	opBranchIf                           uint32 = 0x54000000
	opBranchIfZero, opBranchIfBitClear   uint32 = 0x34000000, 0x36000000
	opposite                             uint32 = 1 << 24 // of one of the last two
)

func sizeInBits(wide bool) uint32 {
	if wide {
		return 64
	}
	return 32
}

// width returns the bit that makes an operation on data wide.
func width(wide bool) uint32 { return sizeInBits(wide) / 64 << 31 }

// wideFields returns the bit that a wide mask or bit field needs besides.
func wideFields(wide bool) uint32 { return sizeInBits(wide) / 64 << 22 }

// conditionCode returns the field for c. Its low bit negates it.
func conditionCode(c asm.Condition) uint32 {
	return [asm.Conditions]uint32{
		asm.Equal: 0, asm.NotEqual: 1, asm.AboveOrEqual: 2, asm.Below: 3, asm.Negative: 4, asm.NotNegative: 5,
		asm.Overflow: 6, asm.Above: 8, asm.BelowOrEqual: 9,
		asm.GreaterOrEqual: 10, asm.Less: 11, asm.Greater: 12, asm.LessOrEqual: 13,
	}[c]
}
