//go:build amd64

package amd64

// OpArith: the operands are widened to 64 bits, and a result that is not small is boxed.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/amd64/x86"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
)

// loadInt puts the number in register r into to, and goes to slow unless it fits 64 bits. It uses DX.
func (e *expander) loadInt(to x86.Register, r reg, slow x86.Label) {
	if k, ok := e.constants[r]; ok && k.IsSmall() {
		e.Mov(to.Q(), x86.Imm(k.Int()))
		return
	}
	done := e.NewLabel()
	e.MovSigned(to, slot(r))
	e.Sar(to.Q(), 1)
	e.If(x86.AboveOrEqual, e.aside(func() {
		e.Mov(to.L(), slot(r))
		e.Mov(dx.L(), field(to, 0))
		e.Shr(dx.L(), layout.HeadShift)
		e.Cmp(dx.L(), x86.Imm(layout.HeadInt64))
		e.If(x86.NotEqual, slow)
		e.Mov(to.Q(), field(to, 1))
		e.Jump(done)
	}))
	e.Place(done)
}

func (e *expander) arithmetic() {
	op, x, y := e.in.Aux.(*primitive.ArithCall).Op, ax.Q(), cx.Q()
	slow := e.slow()
	// Without a minus operator no number is negative, and none may become so.
	checksSigns := !op.Signed && e.Numbers.Minus != nil
	e.loadInt(ax, e.in.A, slow)
	e.loadInt(cx, e.in.B, slow)
	if checksSigns {
		e.Mov(dx.Q(), x)
		e.Or(dx.Q(), y)
		e.If(x86.Negative, e.fail())
	}
	switch op.Arith {
	case primitive.ArithAdd:
		e.Add(x, y)
		e.If(x86.Overflow, slow)
	case primitive.ArithSubtract, primitive.ArithDistance:
		e.Sub(x, y)
		e.If(x86.Overflow, slow)
		if op.Arith == primitive.ArithDistance {
			e.Mov(y, x)
			e.Neg(y)
			e.If(x86.Overflow, slow)
			e.MovIf(x86.NotNegative, x, y)
		} else if !op.Signed {
			e.If(x86.Negative, e.fail())
		}
	case primitive.ArithMultiply:
		e.Mul(x, y)
		e.If(x86.Overflow, slow)
	case primitive.ArithQuotient:
		e.divide(slow)
	case primitive.ArithRemainder:
		e.divide(slow)
		e.Mov(x, dx.Q())
	case primitive.ArithMin:
		e.Cmp(x, y)
		e.MovIf(x86.Greater, x, y)
	case primitive.ArithMax:
		e.Cmp(x, y)
		e.MovIf(x86.Less, x, y)
	case primitive.ArithAnd:
		e.And(x, y)
	case primitive.ArithOr:
		e.Or(x, y)
	case primitive.ArithXor:
		e.Xor(x, y)
	case primitive.ArithShiftRight:
		e.Cmp(y, x86.Imm(63))
		e.If(x86.Above, slow)
		e.SarByCX(x)
	case primitive.ArithDivides:
		e.Mov(dx.Q(), x)
		e.Mov(x, y)
		e.Mov(y, dx.Q())
		e.divide(slow)
		e.Test(dx.Q(), dx.Q())
		e.storeOutcome(x86.Equal)
		return
	default:
		e.Cmp(x, y)
		e.storeOutcome([]x86.Condition{x86.Less, x86.LessOrEqual, x86.Greater, x86.GreaterOrEqual}[op.Arith-primitive.ArithLess])
		return
	}
	e.storeInt(slow)
}

// divide leaves AX / CX in AX and the remainder in DX. The divisors that can trap are left to Go.
func (e *expander) divide(slow x86.Label) {
	if k, ok := e.constants[e.in.B]; ok && k == layout.Small(2) && e.in.Aux.(*primitive.ArithCall).Op.Arith != primitive.ArithDivides {
		e.Mov(dx.Q(), ax.Q())
		e.Test(ax.Q(), ax.Q())
		e.If(x86.Negative, slow)
		e.Sar(ax.Q(), 1)
		e.And(dx.L(), x86.Imm(1))
		return
	}
	e.Test(cx.Q(), cx.Q())
	e.If(x86.LessOrEqual, slow)
	e.Div(cx)
}

func (e *expander) storeOutcome(holds x86.Condition) {
	outcomes := e.in.Aux.(*primitive.ArithCall).Outcomes
	e.Mov(ax.L(), x86.Imm(outcomes[0]))
	e.Mov(cx.L(), x86.Imm(outcomes[1]))
	e.MovIf(holds, ax.L(), cx.L())
	e.Mov(slot(e.in.D), ax.L())
}

func (e *expander) storeInt(slow x86.Label) {
	e.Lea(cx.Q(), ax.At(layout.MaxSmall+1))
	e.Shr(cx.Q(), 31)
	e.If(x86.NotEqual, e.aside(func() {
		e.Cmp(topRegister.L(), e.state.limit)
		e.If(x86.Above, slow)
		e.Mov(cx.L(), x86.Imm(layout.Header(layout.HeadInt64, e.Numbers.Sort(1), 0)))
		e.Mov(dx.L(), x86.Imm(layout.Header(layout.HeadInt64, e.Numbers.Sort(-1), 0)))
		e.Test(ax.Q(), ax.Q())
		e.MovIf(x86.Negative, cx.L(), dx.L())
		e.Mov(field(topRegister, 0), cx.L())
		e.Mov(field(topRegister, 1).Q(), ax.Q())
		e.Mov(slot(e.in.D), topRegister.L())
		e.Add(topRegister.L(), x86.Imm(layout.At(3)))
		e.Jump(e.next())
	}))
	e.Lea(ax.L(), ax.At(1).Plus(ax, 1))
	e.Mov(slot(e.in.D), ax.L())
}

func (e *expander) truthTable() {
	table := e.in.Aux.(*bytecode.TruthTable)
	e.Mov(cx.L(), x86.Imm(0))
	for _, r := range e.in.Args {
		known := e.NewLabel()
		e.Add(cx.L(), cx.L())
		e.Cmp(slot(r), x86.Imm(table.Values[0]))
		e.If(x86.Equal, known)
		e.Cmp(slot(r), x86.Imm(table.Values[1]))
		e.If(x86.NotEqual, e.fail())
		e.Add(cx.L(), x86.Imm(1))
		e.Place(known)
	}
	e.Mov(ax.Q(), x86.Imm(abi.Address(&table.Rows[0])))
	e.Mov(ax.Q(), ax.At(0).Plus(cx, 8).Q())
	e.Test(ax.L(), ax.L())
	e.If(x86.Equal, e.slow())
	e.Mov(slot(e.in.D), ax.L())
	e.Shr(ax.Q(), 32)
	e.Sub(fuelRegister.Q(), ax.Q())
}
