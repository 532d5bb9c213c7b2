package engine

// Arithmetic on machine integers, compiled in line. Whatever does not fit goes to package builtin.

import (
	"math"
	"math/big"
	mathbits "math/bits"
	"slices"
)

type arithOp uint8

const (
	arithNone arithOp = iota
	arithAdd
	arithSubtract
	arithMultiply
	arithQuotient
	arithRemainder
	arithDistance
	arithMin
	arithMax
	arithAnd
	arithOr
	arithXor
	arithShiftRight
	// The rest are tests.
	arithLess
	arithLessOrEqual
	arithGreater
	arithGreaterOrEqual
	arithDivides
)

func arithOf(f *symbol, b *builtinOp) arithOp {
	codes := [...]string{"", "+", "-", "*", "quo", "rem", "sd", "min", "max", "&", "|", "xor", ">>", "<", "<=", ">", ">=", "divides"}
	op := arithOp(max(0, slices.Index(codes[:], f.SpecialCode())))
	switch f.Special() {
	case "NumberOpSymbol", "ACU_NumberOpSymbol", "CUI_NumberOpSymbol":
		if f.Arity() == 2 && !(op.isTest() && slices.Contains(b.outcomes, nil)) {
			return op
		}
	}
	return arithNone
}

func (op arithOp) isTest() bool { return op >= arithLess }

// apply returns x op y, with 1 for true; ok is false if that is undefined or does not fit.
func (op arithOp) apply(x, y int64) (z int64, ok bool) {
	holds := false
	switch op {
	case arithAdd:
		z = x + y
		return z, (x^z)&(y^z) >= 0
	case arithDistance:
		x, y = max(x, y), min(x, y)
		fallthrough
	case arithSubtract:
		z = x - y
		return z, (x^y)&(x^z) >= 0
	case arithMultiply:
		hi, lo := mathbits.Mul64(uint64(x), uint64(y))
		return int64(lo), int64(hi)-(x>>63&y)-(y>>63&x) == int64(lo)>>63
	case arithQuotient:
		if y == 0 || x == math.MinInt64 {
			return 0, false
		}
		return x / y, true
	case arithRemainder:
		if y == 0 {
			return 0, false
		}
		return x % y, true
	case arithMin:
		return min(x, y), true
	case arithMax:
		return max(x, y), true
	case arithAnd:
		return x & y, true
	case arithOr:
		return x | y, true
	case arithXor:
		return x ^ y, true
	case arithShiftRight:
		return x >> uint64(y), y >= 0
	case arithLess:
		holds = x < y
	case arithLessOrEqual:
		holds = x <= y
	case arithGreater:
		holds = x > y
	case arithGreaterOrEqual:
		holds = x >= y
	case arithDivides:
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
func (m *Machine) machineArith(op *builtinOp, a, b ref) (z int64, fits, defined bool) {
	x, okX := m.int64(a)
	y, okY := m.int64(b)
	z, ok := op.arith.apply(x, y)
	fits = okX && okY && ok
	return z, fits, fits && (op.signed || x|y|z >= 0)
}

// arith computes opArith, or returns none.
func (m *Machine) arith(in *instr, a, b ref) ref {
	op := in.symbol.builtin
	switch z, fits, defined := m.machineArith(op, a, b); {
	case !fits:
		return m.bigArith(in, a, b)
	case !defined:
		return none
	case op.arith.isTest():
		return in.aux.(*[2]ref)[z]
	default:
		return m.newInt(z)
	}
}

// arithOnNode is arith for a call that has been built, on the arguments that applyBuiltin takes.
func (m *Machine) arithOnNode(f *symbol, args []ref) ref {
	a, b := args[0], args[len(args)-1]
	if f.shape == shapeBag {
		if !m.isVector(a) || m.bagTotal(a) != m.length(a) {
			return none
		}
		items := m.bagItems(a)
		a, b = items[0], items[len(items)-2]
		for i := 2; i < len(items)-2; i += 2 {
			z, _, defined := m.machineArith(f.builtin, a, items[i])
			if !defined {
				return none
			}
			a = m.newInt(z)
		}
	}
	switch z, _, defined := m.machineArith(f.builtin, a, b); {
	case !defined:
		return none
	case f.builtin.arith.isTest():
		return m.outcome(f.builtin, z != 0)
	default:
		return m.newInt(z)
	}
}

// bigArith is arith for the commonest operations on large numbers. It makes no garbage for Go.
func (m *Machine) bigArith(in *instr, a, b ref) ref {
	op := in.symbol.builtin
	if !m.isNumber(a) || !m.isNumber(b) || !op.signed && (m.sign(a) < 0 || m.sign(b) < 0) {
		return none
	}
	x, y, z := m.operand(0, a), m.operand(1, b), &m.product
	const large = 1 << 24 // beyond this, package builtin checks the size first
	switch {
	case x.BitLen()+y.BitLen() > large:
		return none
	case op.arith == arithAdd:
		z.Add(x, y)
	case op.arith == arithSubtract && op.signed:
		z.Sub(x, y)
	case op.arith == arithMultiply:
		z.Mul(x, y)
	case op.arith >= arithLess && op.arith <= arithGreaterOrEqual:
		holds, _ := op.arith.apply(int64(x.Cmp(y)), 0)
		return in.aux.(*[2]ref)[holds]
	default:
		return none
	}
	m.ticks += len(z.Bits()) / 16
	return m.newBigInt(z)
}

// operand is bigInt in one of two places that the machine keeps for it.
func (m *Machine) operand(i int, t ref) *big.Int {
	if n, ok := m.int64(t); ok {
		return m.operands[i].SetBits(m.limbs[i][:0]).SetInt64(n)
	}
	return m.viewBigInt(&m.operands[i], t)
}
