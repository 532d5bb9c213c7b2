package native

// Matching a binary operator with comm, idem or an identity.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// pair tries the ways in turn, from the one after that in the state. The subject stays in SI.
func (e *expander) pair() bool {
	in, f := e.in, e.in.Symbol
	if f.CompoundIdentity {
		return false
	}
	collapses, identity := in.Is(bytecode.Collapsing), asm.Imm(f.IdentityNode)
	left := collapses && f.IdentityNode != none && (f.LeftID || f.Comm)
	right := collapses && f.IdentityNode != none && (f.RightID || f.Comm)
	var after [bytecode.PairDoubled]asm.Label
	for way := range after {
		after[way] = e.NewLabel()
	}
	give := func(way int, x, y asm.Operand) {
		e.Mov(ax.L(), x)
		e.Mov(dx.L(), y)
		e.Mov(slot(in.D), ax.L())
		e.Mov(slot(in.E), dx.L())
		e.Mov(slot(in.S), asm.Imm(layout.Small(way)))
		e.Jump(e.next())
	}
	e.Mov(si.L(), slot(in.A))
	e.Cmp(slot(in.S), asm.Imm(none))
	e.If(asm.NotEqual, e.aside(func() {
		for way, label := range after {
			e.Cmp(slot(in.S), asm.Imm(layout.Small(way)))
			e.If(asm.Equal, label)
		}
		e.Jump(e.fail())
	}))
	e.loadHead(si.L(), e.Numbers.Holds(f.Range), after[bytecode.PairSwapped])
	e.Cmp(cx.L(), asm.Imm(f.Head))
	e.If(asm.NotEqual, after[bytecode.PairSwapped])
	give(bytecode.PairAsWritten, field(si, 1), field(si, 2))

	e.Place(after[bytecode.PairAsWritten])
	if f.Comm {
		e.Mov(ax.L(), field(si, 1))
		e.Mov(dx.L(), field(si, 2))
		e.sameTerm(after[bytecode.PairSwapped], e.aside(func() { give(bytecode.PairSwapped, field(si, 2), field(si, 1)) }), e.slow())
	}
	e.Place(after[bytecode.PairSwapped])
	if left {
		give(bytecode.PairIdentityFirst, identity, si.L())
	}
	e.Place(after[bytecode.PairIdentityFirst])
	if right && left {
		e.Cmp(si.L(), identity)
		e.If(asm.Equal, after[bytecode.PairIdentityLast])
	}
	if right {
		give(bytecode.PairIdentityLast, si.L(), identity)
	}
	e.Place(after[bytecode.PairIdentityLast])
	if collapses && f.Idem {
		e.Cmp(si.L(), identity)
		e.If(asm.Equal, e.fail())
		give(bytecode.PairDoubled, si.L(), si.L())
	}
	e.Jump(e.fail())
	return true
}
