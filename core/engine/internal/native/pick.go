package native

// Picking an element of a bag.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// pick scans a short vector, which beats Go's binary search. DI points to the pair at hand, whose
// rank is in SI, and R8 is the length.
func (e *expander) pick() bool {
	const longest = layout.MaxVector
	in, slow := e.in, e.slow()
	sel, top, kind := &bytecode.Selection{}, e.pickedTop(), in.Symbol.Range
	if in.Op == bytecode.OpPick {
		sel = in.Aux.(*bytecode.Selection)
	}
	if top != nil && (top == e.Numbers.Succ || top == e.Numbers.Minus || top == e.Numbers.Zero) {
		e.Jump(slow)
		return true
	}
	key := in.Args[len(sel.Counts):]
	e.Mov(ax.L(), slot(in.A))
	e.Mov(asm.R8.L(), field(ax, 1))
	large := slow
	if in.Op == bytecode.OpPick && len(key) == 0 && sel.Count == 1 {
		large = e.aside(func() { e.pickAgainInTree(sel, slow) })
	}
	if top != nil || len(key) > 0 {
		e.Cmp(asm.R8.L(), asm.Imm(layout.Small(longest)))
		e.If(asm.Above, large)
	} else {
		e.vector(ax.L(), large)
	}
	e.Lea(di.Q(), field(ax, 2))
	e.Mov(si.L(), asm.Imm(layout.Zero))
	look, advance := e.NewLabel(), e.NewLabel()
	if in.Op == bytecode.OpPick {
		first := e.NewLabel()
		e.Mov(ax.L(), slot(in.S))
		e.Test(ax.L(), ax.L())
		e.If(asm.Equal, first)
		e.Mov(si.L(), ax.L())
		e.Lea(di.Q(), di.At(-4).Plus(si, 4))
		e.Jump(advance)
		e.Place(first)
	}
	if top != nil {
		// Seek the run of elements with this top; after that, the first other one ends the scan.
		seek, test := e.NewLabel(), e.NewLabel()
		if sel.Follows {
			e.Mov(si.L(), slot(in.Args[len(sel.Counts)-1]))
			e.Lea(di.Q(), di.At(-4).Plus(si, 4))
		} else {
			e.Jump(test)
		}
		e.Place(seek)
		e.Add(si.L(), asm.Imm(2))
		e.Add(di.Q(), asm.Imm(8))
		e.Place(test)
		e.Cmp(si.L(), asm.R8.L())
		e.If(asm.AboveOrEqual, e.fail())
		e.loadHead(di.At(0), e.Numbers.Holds(kind), seek)
		e.Cmp(cx.L(), asm.Imm(top.Head))
		if top.Arity() == 0 {
			e.If(asm.NotEqual, e.aside(func() { e.passConstants(seek) }))
		} else {
			e.If(asm.NotEqual, seek)
		}
		if in.Op == bytecode.OpTestPresent {
			return true
		}
	}
	e.Jump(look)
	e.Place(advance)
	e.Add(si.L(), asm.Imm(2))
	e.Add(di.Q(), asm.Imm(8))
	e.Place(look)
	e.Cmp(si.L(), asm.R8.L())
	e.If(asm.AboveOrEqual, e.fail())
	if top != nil {
		e.loadHead(di.At(0), e.Numbers.Holds(kind), e.fail())
		e.Cmp(cx.L(), asm.Imm(top.Head))
		e.If(asm.NotEqual, e.fail())
	}
	if len(key) > 0 {
		if top != nil {
			e.Mov(ax.L(), field(ax, 1))
		} else {
			e.Mov(ax.L(), di.At(0))
		}
		same := e.NewLabel()
		e.Mov(dx.L(), slot(key[0]))
		e.sameTerm(same, advance, slow)
		e.Place(same)
	}
	e.takeIfAvailable(sel, advance)
	return true
}

// passConstants goes on to seek past an element with the head in CX, unless that comes after the
// constant that is sought. Most do, since constants come first.
func (e *expander) passConstants(seek asm.Label) {
	e.Mov(dx.Q(), asm.Imm(abi.Address(&e.Orders[0])))
	e.Mov(dx.Q(), dx.At(0).Plus(cx, 8).Q())
	e.Mov(cx.Q(), asm.Imm(e.pickedTop().Rank))
	e.Cmp(dx.Q(), cx.Q())
	e.If(asm.Below, seek)
	e.Jump(e.fail())
}

// pickedTop returns the top of the elements that the instruction looks for, or nil.
func (e *expander) pickedTop() *layout.Symbol {
	if e.in.Op == bytecode.OpPick {
		return e.in.Aux.(*bytecode.Selection).Top
	}
	return e.in.Symbol
}

// pickAgainInTree takes the element after that of the last pick, from the large bag in AX.
func (e *expander) pickAgainInTree(sel *bytecode.Selection, slow asm.Label) {
	const node, left, rank = dx, di, asm.R8
	e.Mov(si.L(), slot(e.in.S))
	e.Test(si.L(), si.L())
	e.If(asm.Equal, slow)
	e.Mov(cx.L(), field(ax, 1))
	e.Test(cx.L(), cx.L())
	e.If(asm.NotNegative, slow)
	e.Add(si.L(), asm.Imm(2))
	e.Add(cx.L(), si.L()) // twice the rank less the length, and two tags
	e.Cmp(cx.L(), asm.Imm(0))
	e.If(asm.Greater, e.fail())
	e.Mov(rank.L(), si.L())
	e.Shr(rank.L(), 1)
	e.Mov(left.L(), field(ax, 2))
	sized, found := e.NewLabel(), e.NewLabel()
	descend := e.Here()
	e.Mov(node.L(), left.L())
	look := e.Here()
	e.Mov(left.L(), field(node, layout.TreeLeft))
	e.Mov(cx.L(), left.L())
	e.Test(left.L(), left.L())
	e.If(asm.Equal, sized)
	e.Mov(cx.L(), field(left, layout.TreeWeight))
	e.Shr(cx.L(), 2)
	e.Place(sized)
	e.Cmp(rank.L(), cx.L())
	e.If(asm.Below, descend)
	e.If(asm.Equal, found)
	e.Sub(rank.L(), cx.L())
	e.Sub(rank.L(), asm.Imm(1))
	e.Mov(node.L(), field(node, layout.TreeRight))
	e.Jump(look)
	e.Place(found)
	e.Lea(di.Q(), field(node, layout.TreeElement)) // its multiplicity follows, as in a vector
	if sel.Top != nil {
		e.loadHead(di.At(0), e.Numbers.Holds(e.in.Symbol.Range), e.fail())
		e.Cmp(cx.L(), asm.Imm(sel.Top.Head))
		e.If(asm.NotEqual, e.fail())
	}
	e.takeIfAvailable(sel, slow)
	e.Jump(e.next())
}

// takeIfAvailable ends a pick with the element at hand, unless earlier picks have used it up.
func (e *expander) takeIfAvailable(sel *bytecode.Selection, otherwise asm.Label) {
	if len(sel.Counts) > 0 || sel.Count > 1 {
		e.Mov(ax.L(), di.At(4))
		for i, count := range sel.Counts {
			e.Lea(cx.L(), ax.At(-2*count))
			e.Cmp(si.L(), slot(e.in.Args[i]))
			e.MovIf(asm.Equal, ax.L(), cx.L())
		}
		e.Cmp(ax.L(), asm.Imm(layout.Small(sel.Count)))
		e.If(asm.Less, otherwise)
	}
	e.Mov(slot(e.in.S), si.L())
	e.Mov(ax.L(), di.At(0))
	e.Mov(slot(e.in.D), ax.L())
}
