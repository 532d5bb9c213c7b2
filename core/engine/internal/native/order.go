package native

// The order of terms, as heap.Compare gives it. Atoms, trees, deques, long texts, numbers that are
// not small and natural, and deep terms are left to Go.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// What the routine for the order leaves in CX.
const (
	comesBefore = iota
	isSame
	comesAfter
	orderUndecided
)

// emitOrder emits the routine that orders the terms in AX and DX. It keeps SI, DI and R8.
func (g *Generator) emitOrder(a *asm.Assembler) asm.Label {
	const (
		left, x, y, depth = asm.R9, asm.R10, asm.R11, asm.R14
		// A level takes four pushes, and the routine that calls this one has its own link.
		levels = abi.StubWords/8 - 3
	)
	var results [orderUndecided + 1]asm.Label
	for result := range results {
		results[result] = a.Here()
		a.Mov(cx.L(), asm.Imm(result))
		a.Ret()
	}
	// decide follows a comparison of two things that differ.
	decide := func() {
		a.If(asm.Below, results[comesBefore])
		a.Jump(results[comesAfter])
	}
	lookUp := func(to asm.Operand, table uintptr, index asm.Register, scale uint8) {
		a.Mov(left.Q(), asm.Imm(table))
		entry := left.At(0).Plus(index, scale)
		entry.Wide = to.Wide
		a.Mov(to, entry)
	}
	small, tops, sized, bag, text := a.NewLabel(), a.NewLabel(), a.NewLabel(), a.NewLabel(), a.NewLabel()

	start := a.Here()
	a.Cmp(ax.L(), dx.L())
	a.If(asm.Equal, results[isSame])
	a.Mov(depth.L(), asm.Imm(levels))
	distinct := a.Here()
	a.Mov(cx.L(), ax.L())
	a.Or(cx.L(), dx.L())
	a.Test(cx.L(), asm.Imm(1))
	a.If(asm.NotEqual, small)
	a.Mov(x.L(), field(ax, 0))
	a.Mov(y.L(), field(dx, 0))
	a.Shr(x.L(), layout.HeadShift)
	a.Shr(y.L(), layout.HeadShift)
	a.Cmp(x.L(), y.L())
	a.If(asm.NotEqual, tops)
	lookUp(left.L(), abi.Address(&g.orderings[0]), x, 4)
	a.Test(left.L(), left.L())
	a.If(asm.Negative, sized)

	// Compare so many words from word 1 on. AX and DX stay one word before the next.
	counted := a.Here()
	a.Sub(stateFields().ticks, left.Q())
	a.If(asm.Negative, results[orderUndecided])
	nextWord := a.Here()
	a.Sub(left.L(), asm.Imm(1))
	a.If(asm.Negative, results[isSame])
	a.Add(ax.L(), asm.Imm(layout.At(1)))
	a.Add(dx.L(), asm.Imm(layout.At(1)))
	a.Mov(x.L(), field(ax, 0))
	a.Mov(y.L(), field(dx, 0))
	a.Cmp(x.L(), y.L())
	a.If(asm.Equal, nextWord)
	// descend orders the distinct arguments in x and y, and goes on at next if they are the same term.
	enter := a.NewLabel()
	descend := func(next asm.Label) {
		compareArguments(a, left, depth, enter, results[orderUndecided])
		a.Cmp(cx.L(), asm.Imm(isSame))
		a.If(asm.Equal, next)
		a.Ret()
	}
	descend(nextWord)
	a.Place(enter)
	a.Mov(ax.L(), x.L())
	a.Mov(dx.L(), y.L())
	a.Jump(distinct)

	a.Place(small)
	a.Test(cx.L(), cx.L())
	a.If(asm.Negative, results[orderUndecided])
	a.Mov(cx.L(), ax.L())
	a.And(cx.L(), dx.L())
	a.Test(cx.L(), asm.Imm(1))
	a.If(asm.Equal, results[orderUndecided])
	a.Cmp(ax.L(), dx.L())
	decide()

	a.Place(tops)
	for _, head := range []asm.Register{x, y} {
		a.Cmp(head.L(), asm.Imm(layout.HeadBig))
		a.If(asm.BelowOrEqual, results[orderUndecided])
		lookUp(head.Q(), abi.Address(&g.Orders[0]), head, 8)
	}
	a.Cmp(x.Q(), y.Q())
	decide()

	// Lists and bags are ordered by their lengths first.
	a.Place(sized)
	a.Mov(cx.L(), left.L())
	a.Cmp(cx.L(), asm.Imm(equalInGo))
	a.If(asm.Equal, results[orderUndecided])
	a.Mov(left.L(), field(ax, 1))
	a.Mov(y.L(), field(dx, 1))
	a.Mov(x.L(), left.L())
	a.Or(x.L(), y.L())
	a.Test(x.L(), x.L())
	a.If(asm.Negative, results[orderUndecided])
	a.Cmp(cx.L(), asm.Imm(equalAsText))
	a.If(asm.Equal, text)
	a.Cmp(left.L(), y.L())
	a.If(asm.Below, results[comesBefore])
	a.If(asm.Above, results[comesAfter])
	a.Shr(left.L(), 1)
	a.Cmp(cx.L(), asm.Imm(equalAsBag))
	a.If(asm.Equal, bag)
	a.Add(ax.L(), asm.Imm(layout.At(1)))
	a.Add(dx.L(), asm.Imm(layout.At(1)))
	a.Jump(counted)

	// In each pair, the multiplicity counts before the element.
	a.Place(bag)
	a.Sub(stateFields().ticks, left.Q())
	a.If(asm.Negative, results[orderUndecided])
	nextPair := a.Here()
	a.Sub(left.L(), asm.Imm(1))
	a.If(asm.Negative, results[isSame])
	a.Add(ax.L(), asm.Imm(layout.At(2)))
	a.Add(dx.L(), asm.Imm(layout.At(2)))
	a.Mov(x.L(), field(ax, 1))
	a.Cmp(x.L(), field(dx, 1))
	a.If(asm.Below, results[comesBefore])
	a.If(asm.Above, results[comesAfter])
	a.Mov(x.L(), field(ax, 0))
	a.Mov(y.L(), field(dx, 0))
	a.Cmp(x.L(), y.L())
	a.If(asm.Equal, nextPair)
	descend(nextPair)

	// Texts are padded with zeros. CX has the difference of their lengths, and left the lesser.
	a.Place(text)
	a.Mov(cx.L(), left.L())
	a.Sub(cx.L(), y.L())
	a.MovIf(asm.Greater, left.L(), y.L())
	a.Sub(stateFields().ticks, left.Q())
	a.If(asm.Negative, results[orderUndecided])
	prefix := a.NewLabel()
	nextBytes := a.Here()
	a.Cmp(left.L(), asm.Imm(0))
	a.If(asm.LessOrEqual, prefix)
	a.Sub(left.L(), asm.Imm(4))
	a.Add(ax.L(), asm.Imm(layout.At(1)))
	a.Add(dx.L(), asm.Imm(layout.At(1)))
	a.Mov(x.L(), field(ax, 1))
	a.Mov(y.L(), field(dx, 1))
	a.Cmp(x.L(), y.L())
	a.If(asm.Equal, nextBytes)
	const notASCII = -0x7f7f7f80 // the high bit of each byte, whose order differs between strings and identifiers
	a.Mov(cx.L(), x.L())
	a.Or(cx.L(), y.L())
	a.Test(cx.L(), asm.Imm(notASCII))
	a.If(asm.NotEqual, results[orderUndecided])
	nextByte := a.Here()
	a.Mov(ax.L(), x.L())
	a.Mov(dx.L(), y.L())
	a.Shr(x.L(), 8)
	a.Shr(y.L(), 8)
	a.And(ax.L(), asm.Imm(0xff))
	a.And(dx.L(), asm.Imm(0xff))
	a.Cmp(ax.L(), dx.L())
	a.If(asm.Equal, nextByte)
	decide()
	a.Place(prefix)
	a.Cmp(cx.L(), asm.Imm(0))
	a.If(asm.Less, results[comesBefore])
	a.If(asm.Greater, results[comesAfter])
	a.Jump(results[isSame])
	return start
}

// findOrderings says how emitOrder compares the nodes of each head. That is as for equality, except
// that equal atoms have one number, but their numbers are in no order.
func (g *Generator) findOrderings() {
	g.orderings = make([]int32, len(g.Layouts))
	for h, l := range g.Layouts {
		g.orderings[h] = g.comparisons[h]
		if l.Shape == layout.ShapeAtom {
			g.orderings[h] = equalInGo
		}
	}
}
