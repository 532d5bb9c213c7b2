package primitive

// Arithmetic on machine integers, compiled in line. Whatever does not fit goes to package builtin.

import (
	"math"
	"math/big"
	mathbits "math/bits"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// An ArithOp is an operation on machine integers.
type ArithOp uint8

// The operations, in the order of their names in arithOf.
const (
	ArithNone ArithOp = iota
	ArithAdd
	ArithSubtract
	ArithMultiply
	ArithQuotient
	ArithRemainder
	ArithDistance
	ArithMin
	ArithMax
	ArithAnd
	ArithOr
	ArithXor
	ArithShiftRight
	// The rest are tests.
	ArithLess
	arithLessOrEqual
	arithGreater
	arithGreaterOrEqual
	ArithDivides
)

func arithOf(f *symbol, b *Op) ArithOp {
	codes := [...]string{"", "+", "-", "*", "quo", "rem", "sd", "min", "max", "&", "|", "xor", ">>", "<", "<=", ">", ">=", "divides"}
	op := ArithOp(max(0, slices.Index(codes[:], f.SpecialCode())))
	switch f.Special() {
	case "NumberOpSymbol", "ACU_NumberOpSymbol", "CUI_NumberOpSymbol":
		if f.Arity() == 2 && !(op.IsTest() && slices.Contains(b.Outcomes, nil)) {
			return op
		}
	}
	return ArithNone
}

// IsTest reports whether op gives a truth value.
func (op ArithOp) IsTest() bool { return op >= ArithLess }

// apply returns x op y, with 1 for true; ok is false if that is undefined or does not fit.
func (op ArithOp) apply(x, y int64) (z int64, ok bool) {
	holds := false
	switch op {
	case ArithAdd:
		z = x + y
		return z, (x^z)&(y^z) >= 0
	case ArithDistance:
		x, y = max(x, y), min(x, y)
		fallthrough
	case ArithSubtract:
		z = x - y
		return z, (x^y)&(x^z) >= 0
	case ArithMultiply:
		hi, lo := mathbits.Mul64(uint64(x), uint64(y))
		return int64(lo), int64(hi)-(x>>63&y)-(y>>63&x) == int64(lo)>>63
	case ArithQuotient:
		if y == 0 || x == math.MinInt64 {
			return 0, false
		}
		return x / y, true
	case ArithRemainder:
		if y == 0 {
			return 0, false
		}
		return x % y, true
	case ArithMin:
		return min(x, y), true
	case ArithMax:
		return max(x, y), true
	case ArithAnd:
		return x & y, true
	case ArithOr:
		return x | y, true
	case ArithXor:
		return x ^ y, true
	case ArithShiftRight:
		return x >> uint64(y), y >= 0
	case ArithLess:
		holds = x < y
	case arithLessOrEqual:
		holds = x <= y
	case arithGreater:
		holds = x > y
	case arithGreaterOrEqual:
		holds = x >= y
	case ArithDivides:
		if x == 0 {
			return 0, false
		}
		holds = y%x == 0
	}
	if holds {
		return 1, true
	}
	return 0, true
}

// machineArith applies op to two terms. fits is false if they or the result are no machine
// integers; defined is false also if op lacks the minus operator for one of them.
func (c *Calculator) machineArith(op *Op, a, b ref) (z int64, fits, defined bool) {
	x, okX := c.Int64(a)
	y, okY := c.Int64(b)
	z, ok := op.Arith.apply(x, y)
	fits = okX && okY && ok
	return z, fits, fits && (op.Signed || x|y|z >= 0)
}

// Arithmetic applies call to two numbers, or returns none.
func (c *Calculator) Arithmetic(call *ArithCall, a, b ref) ref {
	op := call.Op
	switch z, fits, defined := c.machineArith(op, a, b); {
	case !fits:
		return c.bigArith(call, a, b)
	case !defined:
		return none
	case op.Arith.IsTest():
		return call.Outcomes[z]
	default:
		return c.NewInt(z)
	}
}

// arithOnNode is Arithmetic for a call that has been built, on the arguments that Apply takes.
func (c *Calculator) arithOnNode(op *Op, args []ref) ref {
	a, b := args[0], args[len(args)-1]
	if op.Symbol.Shape == layout.ShapeBag {
		if !c.IsVector(a) || c.BagTotal(a) != c.Length(a) {
			return none
		}
		bag, last := a, c.Length(a)-1
		a, _ = c.BagAt(bag, 0)
		b, _ = c.BagAt(bag, last)
		for rank := 1; rank < last; rank++ {
			element, _ := c.BagAt(bag, rank)
			z, _, defined := c.machineArith(op, a, element)
			if !defined {
				return none
			}
			a = c.NewInt(z)
		}
	}
	switch z, _, defined := c.machineArith(op, a, b); {
	case !defined:
		return none
	case op.Arith.IsTest():
		return c.outcome(op, z != 0)
	default:
		return c.NewInt(z)
	}
}

// bigArith is Arithmetic for the commonest operations on large numbers. It makes no garbage for Go.
func (c *Calculator) bigArith(call *ArithCall, a, b ref) ref {
	op := call.Op
	if !c.IsNumber(a) || !c.IsNumber(b) || !op.Signed && (c.Sign(a) < 0 || c.Sign(b) < 0) {
		return none
	}
	x, y, z := c.operand(0, a), c.operand(1, b), &c.product
	const large = 1 << 24 // beyond this, package builtin checks the size first
	switch {
	case x.BitLen()+y.BitLen() > large:
		return none
	case op.Arith == ArithAdd:
		z.Add(x, y)
	case op.Arith == ArithSubtract && op.Signed:
		z.Sub(x, y)
	case op.Arith == ArithMultiply:
		z.Mul(x, y)
	case op.Arith >= ArithLess && op.Arith <= arithGreaterOrEqual:
		holds, _ := op.Arith.apply(int64(x.Cmp(y)), 0)
		return call.Outcomes[holds]
	default:
		return none
	}
	c.Charge(len(z.Bits()) / 16)
	return c.NewBigInt(z)
}

// operand is BorrowInt in one of two places that the calculator keeps for it.
func (c *Calculator) operand(i int, t ref) *big.Int {
	if n, ok := c.Int64(t); ok {
		return c.operands[i].SetBits(c.limbs[i][:0]).SetInt64(n)
	}
	return c.BorrowIntAs(&c.operands[i], t)
}

// An ArithCall is an operation that the compiler has put in line.
type ArithCall struct {
	Op       *Op
	Outcomes [2]ref // of a test: the static nodes of false and true
}
