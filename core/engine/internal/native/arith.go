package native

// OpArith: the operands are widened to 64 bits, and a result that is not small is boxed.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
)

// loadInt puts the number in register r into to, and goes to slow unless it fits 64 bits. It uses DX.
func (e *expander) loadInt(to asm.Register, r reg, slow asm.Label) {
	if k, ok := e.constants[r]; ok && k.IsSmall() {
		e.Mov(to.Q(), asm.Imm(k.Int()))
		return
	}
	done := e.NewLabel()
	e.MovSigned(to, slot(r))
	e.Test(to.L(), asm.Imm(1))
	e.If(asm.Equal, e.aside(func() {
		e.Mov(to.L(), slot(r))
		e.Mov(dx.L(), field(to, 0))
		e.Shr(dx.L(), layout.HeadShift)
		e.Cmp(dx.L(), asm.Imm(layout.HeadInt64))
		e.If(asm.NotEqual, slow)
		e.Mov(to.Q(), field(to, 1))
		e.Jump(done)
	}))
	e.Sar(to.Q(), 1)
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
		e.Test(dx.Q(), dx.Q())
		e.If(asm.Negative, e.fail())
	}
	switch op.Arith {
	case primitive.ArithAdd:
		e.Add(x, y)
		e.If(asm.Overflow, slow)
	case primitive.ArithSubtract, primitive.ArithDistance:
		e.Sub(x, y)
		e.If(asm.Overflow, slow)
		if op.Arith == primitive.ArithDistance {
			e.Mov(y, x)
			e.Neg(y)
			e.If(asm.Overflow, slow)
			e.MovIf(asm.NotNegative, x, y)
		} else if !op.Signed {
			e.If(asm.Negative, e.fail())
		}
	case primitive.ArithMultiply:
		e.Mul(ax, cx, slow)
	case primitive.ArithQuotient:
		e.divide(slow)
	case primitive.ArithRemainder:
		e.divide(slow)
		e.Mov(x, dx.Q())
	case primitive.ArithMin:
		e.Cmp(x, y)
		e.MovIf(asm.Greater, x, y)
	case primitive.ArithMax:
		e.Cmp(x, y)
		e.MovIf(asm.Less, x, y)
	case primitive.ArithAnd:
		e.And(x, y)
	case primitive.ArithOr:
		e.Or(x, y)
	case primitive.ArithXor:
		e.Xor(x, y)
	case primitive.ArithShiftRight:
		e.Cmp(y, asm.Imm(63))
		e.If(asm.Above, slow)
		e.SarByCX(x)
	case primitive.ArithDivides:
		e.Mov(dx.Q(), x)
		e.Mov(x, y)
		e.Mov(y, dx.Q())
		e.divide(slow)
		e.Test(dx.Q(), dx.Q())
		e.storeOutcome(asm.Equal)
		return
	default:
		e.Cmp(x, y)
		e.storeOutcome([]asm.Condition{asm.Less, asm.LessOrEqual, asm.Greater, asm.GreaterOrEqual}[op.Arith-primitive.ArithLess])
		return
	}
	e.storeInt(slow)
}

// divide leaves AX / CX in AX and the remainder in DX. The divisors that can trap are left to Go.
func (e *expander) divide(slow asm.Label) {
	if k, ok := e.constants[e.in.B]; ok && k == layout.Small(2) && e.in.Aux.(*primitive.ArithCall).Op.Arith != primitive.ArithDivides {
		e.Mov(dx.Q(), ax.Q())
		e.Test(ax.Q(), ax.Q())
		e.If(asm.Negative, slow)
		e.Sar(ax.Q(), 1)
		e.And(dx.L(), asm.Imm(1))
		return
	}
	e.Cmp(cx.Q(), asm.Imm(0))
	e.If(asm.LessOrEqual, slow)
	e.Div()
}

func (e *expander) storeOutcome(holds asm.Condition) {
	outcomes := e.in.Aux.(*primitive.ArithCall).Outcomes
	e.Mov(ax.L(), asm.Imm(outcomes[0]))
	e.Mov(cx.L(), asm.Imm(outcomes[1]))
	e.MovIf(holds, ax.L(), cx.L())
	e.Mov(slot(e.in.D), ax.L())
}

func (e *expander) storeInt(slow asm.Label) {
	e.Lea(cx.Q(), ax.At(layout.MaxSmall+1))
	e.Test(cx.Q(), asm.Imm(-2*(layout.MaxSmall+1)))
	e.If(asm.NotEqual, e.aside(func() {
		e.Cmp(topRegister.L(), e.state.limit)
		e.If(asm.Above, slow)
		e.Mov(cx.L(), asm.Imm(layout.Header(layout.HeadInt64, e.Numbers.Sort(1), 0)))
		e.Mov(dx.L(), asm.Imm(layout.Header(layout.HeadInt64, e.Numbers.Sort(-1), 0)))
		e.Test(ax.Q(), ax.Q())
		e.MovIf(asm.Negative, cx.L(), dx.L())
		e.Mov(field(topRegister, 0), cx.L())
		e.Mov(field(topRegister, 1).Q(), ax.Q())
		e.Mov(slot(e.in.D), topRegister.L())
		e.Add(topRegister.L(), asm.Imm(layout.At(3)))
		e.Jump(e.next())
	}))
	e.Lea(ax.L(), ax.At(1).Plus(ax, 1))
	e.Mov(slot(e.in.D), ax.L())
}

func (e *expander) truthTable() {
	table := e.in.Aux.(*bytecode.TruthTable)
	e.Mov(cx.L(), asm.Imm(0))
	for _, r := range e.in.Args {
		known := e.NewLabel()
		e.Add(cx.L(), cx.L())
		e.Cmp(slot(r), asm.Imm(table.Values[0]))
		e.If(asm.Equal, known)
		e.Cmp(slot(r), asm.Imm(table.Values[1]))
		e.If(asm.NotEqual, e.fail())
		e.Add(cx.L(), asm.Imm(1))
		e.Place(known)
	}
	e.Mov(ax.Q(), asm.Imm(abi.Address(&table.Rows[0])))
	e.Mov(ax.Q(), ax.At(0).Plus(cx, 8).Q())
	e.Test(ax.L(), ax.L())
	e.If(asm.Equal, e.slow())
	e.Mov(slot(e.in.D), ax.L())
	e.Shr(ax.Q(), 32)
	e.Sub(fuelRegister.Q(), ax.Q())
}
