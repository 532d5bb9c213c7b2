package native

// Matching modulo axioms, where the subject is a small integer or a vector.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// theory expands an instruction of an equational theory, and reports whether it has a template.
func (e *expander) theory() bool {
	in, f := e.in, e.in.Symbol
	switch in.Op {
	case bytecode.OpPeel:
		return e.numeral()
	case bytecode.OpMake:
		return e.numeral() || e.union()
	case bytecode.OpPair:
		return e.pair()
	case bytecode.OpRest:
		return e.rest()
	case bytecode.OpOpen:
		alien := e.aside(e.openAlien)
		e.loadHead(slot(in.A), e.Numbers.Holds(f.Range), alien)
		e.Cmp(cx.L(), asm.Imm(f.Head))
		e.If(asm.NotEqual, alien)
		e.Mov(slot(in.D), ax.L())
	case bytecode.OpClose:
		e.close()
	case bytecode.OpNextArgument:
		slow := e.slow()
		e.vector(slot(in.A), slow)
		e.Cmp(e.valueWord(f), asm.Imm(layout.Shallow))
		e.If(asm.Equal, e.fail())
		e.Jump(slow)
	case bytecode.OpDeal:
		return e.deal()
	case bytecode.OpRemake:
		return e.remake()
	case bytecode.OpUpdate:
		return e.update()
	case bytecode.OpSlice:
		return e.slice()
	case bytecode.OpTestEmpty:
		e.Mov(ax.L(), slot(in.A))
		e.Cmp(field(ax, 1), asm.Imm(layout.Zero))
		e.If(asm.NotEqual, e.fail())
	case bytecode.OpTestPresent, bytecode.OpPick:
		return e.pick()
	case bytecode.OpTestRepeated:
		slow := e.slow()
		e.vector(slot(in.A), slow)
		e.Mov(cx.L(), field(ax, 1))
		e.Sub(e.state.ticks, cx.Q())
		e.If(asm.Negative, slow)
		next := e.Here()
		e.Sub(cx.L(), asm.Imm(2))
		e.If(asm.Negative, e.fail())
		e.Add(ax.L(), asm.Imm(layout.At(2)))
		e.Cmp(field(ax, 1), asm.Imm(layout.One))
		e.If(asm.Equal, next)
	case bytecode.OpTestRest:
		return e.testRest()
	case bytecode.OpFlatten:
		e.vector(slot(in.A), e.slow())
		e.Mov(slot(in.D), ax.L())
	case bytecode.OpLength:
		e.Mov(ax.L(), slot(in.A))
		e.Mov(ax.L(), field(ax, 1))
		e.Mov(cx.L(), asm.Imm(2))
		e.Sub(cx.L(), ax.L())
		e.MovIf(asm.Greater, ax.L(), cx.L())
		e.Mov(slot(in.D), ax.L())
	case bytecode.OpTestGap:
		e.Mov(ax.L(), slot(in.B))
		e.Sub(ax.L(), slot(in.A))
		e.Cmp(ax.L(), asm.Imm(2*in.K))
		e.If(asm.Less, e.fail())
	case bytecode.OpFirst, bytecode.OpLast:
		e.listEnd()
	case bytecode.OpSpan:
		return e.span()
	case bytecode.OpTestSlice:
		sel, empty := in.Aux.(*bytecode.Selection), e.fail()
		if sel.MayBeEmpty {
			empty = e.next()
		}
		e.Mov(ax.L(), slot(in.Args[1]))
		e.Cmp(ax.L(), slot(in.Args[2]))
		e.If(asm.Equal, empty)
		e.Mov(ax.L(), slot(in.Args[0]))
		e.hasSort(sel.Covers, len(f.Range.Sorts), e.slow())
	default:
		return false
	}
	return true
}

// openAlien wraps the term in AX, which has another top, in an open node.
func (e *expander) openAlien() {
	f, slow := e.in.Symbol, e.slow()
	if f.CompoundIdentity || f.LeftID != f.RightID {
		e.Jump(slow)
		return
	}
	e.Cmp(topRegister.L(), e.state.limit)
	e.If(asm.Above, slow)
	e.Mov(cx.L(), asm.Imm(layout.One))
	e.Mov(dx.L(), asm.Imm(layout.Zero))
	e.Cmp(ax.L(), asm.Imm(f.IdentityNode))
	e.MovIf(asm.Equal, cx.L(), dx.L())
	e.Mov(field(topRegister, 0), asm.Imm(layout.Header(f.Head, 0, 0)))
	e.Mov(field(topRegister, 1), cx.L())
	e.Mov(field(topRegister, 2), ax.L())
	e.Mov(field(topRegister, 3), asm.Imm(layout.One))
	e.Mov(slot(e.in.D), topRegister.L())
	e.Add(topRegister.L(), asm.Imm(layout.At(4)))
	e.Jump(e.next())
}

func (e *expander) close() {
	in, slow, done := e.in, e.slow(), e.NewLabel()
	e.Mov(ax.L(), slot(in.A))
	e.Cmp(field(ax, 1), asm.Imm(layout.One))
	if in.Is(bytecode.BeingRewritten) {
		e.If(asm.Above, e.aside(func() { e.markShallow(slow, done) }))
	} else {
		e.If(asm.Above, done)
	}
	e.If(asm.Below, e.aside(func() {
		if in.Symbol.IdentityNode == none {
			e.Jump(e.fail())
			return
		}
		e.Mov(ax.L(), asm.Imm(in.Symbol.IdentityNode))
		e.Jump(done)
	}))
	if in.Symbol.Comm {
		e.Cmp(field(ax, 3), asm.Imm(layout.One))
		e.If(asm.NotEqual, slow)
	}
	e.Mov(ax.L(), field(ax, 2))
	e.Place(done)
	e.Mov(slot(in.D), ax.L())
}

// numeral takes a constant number of successors off a small integer, or puts them on.
func (e *expander) numeral() bool {
	in := e.in
	count, ok := e.constants[in.B]
	if in.Symbol != e.Numbers.Succ || !ok || !count.IsSmall() {
		return false
	}
	slow := e.slow()
	if in.Op == bytecode.OpPeel {
		e.Mov(ax.L(), slot(in.A))
	} else {
		e.Mov(ax.L(), slot(in.Args[0]))
	}
	e.Test(ax.L(), asm.Imm(1))
	e.If(asm.Equal, slow)
	if in.Op == bytecode.OpPeel {
		e.Sub(ax.L(), asm.Imm(count-1))
		e.If(asm.LessOrEqual, e.fail())
		e.Mov(slot(in.D), ax.L())
		return true
	}
	e.Test(ax.L(), ax.L())
	e.If(asm.Negative, slow)
	e.Add(ax.L(), asm.Imm(count-1))
	e.If(asm.Overflow, slow)
	e.Mov(slot(in.D), ax.L())
	e.Jump(e.fail()) // a number is no new node
	return true
}

// vector puts a bag or a list in AX, and goes to otherwise if it is a tree or a deque.
func (e *expander) vector(t asm.Operand, otherwise asm.Label) {
	e.Mov(ax.L(), t)
	e.Cmp(field(ax, 1), asm.Imm(0))
	e.If(asm.Less, otherwise)
}

func (e *expander) listEnd() {
	in := e.in
	e.Mov(cx.L(), slot(in.Args[1]))
	e.Mov(dx.L(), slot(in.Args[2]))
	e.Cmp(cx.L(), dx.L())
	e.If(asm.GreaterOrEqual, e.fail())
	e.vector(slot(in.Args[0]), e.slow())
	if in.Op == bytecode.OpFirst {
		e.Lea(dx.L(), cx.At(2))
	} else {
		e.Sub(dx.L(), asm.Imm(2))
		e.Mov(cx.L(), dx.L())
	}
	e.Mov(slot(in.E), dx.L())
	// A position is twice the index plus one, and a ref twice the node's index.
	e.Lea(ax.L(), ax.At(-1).Plus(cx, 1))
	e.Mov(ax.L(), field(ax, 2))
	e.Mov(slot(in.D), ax.L())
}

func (e *expander) span() bool {
	in, p := e.in, e.in.Aux.(*bytecode.Portion)
	if p.Order != bytecode.SmallestFirst {
		return false
	}
	// The state is none, then the small integers from 0 on.
	e.Mov(ax.L(), slot(in.S))
	e.Add(ax.L(), asm.Imm(1))
	e.Or(ax.L(), asm.Imm(1))
	e.Mov(slot(in.S), ax.L())
	if p.Most >= 0 {
		e.Cmp(ax.L(), asm.Imm(layout.Small(p.Most-p.Least)))
		e.If(asm.Greater, e.fail())
	}
	e.Add(ax.L(), slot(in.Args[1]))
	e.Add(ax.L(), asm.Imm(2*p.Least-1))
	e.Lea(cx.L(), ax.At(2*p.Reserve))
	e.Cmp(cx.L(), slot(in.Args[2]))
	e.If(asm.Above, e.fail())
	e.Mov(slot(in.D), ax.L())
	return true
}

func (e *expander) testRest() bool {
	sel, slow := e.in.Aux.(*bytecode.Selection), e.slow()
	e.Mov(ax.L(), slot(e.in.A))
	if sel.Sorts == nil {
		e.Cmp(field(ax, 1), asm.Imm(layout.Small(len(sel.Counts))))
		e.If(asm.Greater, e.fail())
		e.Jump(slow)
		return true
	}
	if !sel.MayBeEmpty {
		e.Cmp(field(ax, 1), asm.Imm(layout.Small(len(sel.Counts))))
		e.If(asm.BelowOrEqual, slow)
	}
	e.hasSort(sel.Covers, len(e.in.Symbol.Range.Sorts), slow)
	return true
}
