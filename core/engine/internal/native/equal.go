package native

// Equality of terms. Trees, deques, boxed numbers and deep terms are left to Go.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// What the stub for equality leaves in CX.
const (
	termsEqual = iota
	termsDiffer
	termsUndecided
)

// How the stub compares the nodes of a head: by that many refs, or as one of these.
const (
	equalInGo = -1 - iota
	equalAsText
	equalAsList
	equalAsBag
)

// topsDiffer goes to different if the distinct refs in x and y are evidently other terms. It uses CX.
func topsDiffer(a *asm.Assembler, x, y asm.Register, different asm.Label) {
	a.Mov(cx.L(), x.L())
	a.Or(cx.L(), y.L())
	a.Test(cx.L(), asm.Imm(1))
	a.If(asm.NotEqual, different)
	a.Mov(cx.L(), field(x, 0))
	a.Xor(cx.L(), field(y, 0))
	a.Test(cx.L(), asm.Imm(-1<<layout.HeadShift))
	a.If(asm.NotEqual, different)
	a.Mov(cx.L(), field(x, 0))
	a.And(cx.L(), field(y, 0))
	a.Test(cx.L(), asm.Imm(layout.Stored))
	a.If(asm.NotEqual, different)
}

// sameTerm compares the terms in AX and DX. It keeps SI, DI and R8.
func (e *expander) sameTerm(same, different, undecided asm.Label) {
	e.Cmp(ax.L(), dx.L())
	e.If(asm.Equal, same)
	topsDiffer(e.Assembler, ax, dx, different)
	e.CallAddress(e.equalStub)
	e.Cmp(cx.L(), asm.Imm(termsDiffer))
	e.If(asm.Equal, different)
	e.If(asm.Above, undecided)
}

// emitEqual emits the routine that compares two nodes of one head, in AX and DX.
func (g *Generator) emitEqual(a *asm.Assembler) asm.Label {
	const (
		left, x, y, depth = asm.R9, asm.R10, asm.R11, asm.R14
		wordsPerLevel     = 8
	)
	ways := make([]int32, len(g.Layouts))
	for h, l := range g.Layouts {
		switch l.Shape {
		case layout.ShapeText:
			ways[h] = equalAsText
		case layout.ShapeList:
			ways[h] = equalAsList
		case layout.ShapeBag:
			ways[h] = equalAsBag
		case layout.ShapeFloat, layout.ShapeInt64, layout.ShapeBig:
			ways[h] = equalInGo
		default:
			ways[h] = l.Words
		}
	}
	g.comparisons = ways
	var results [3]asm.Label
	for result := range results {
		results[result] = a.Here()
		a.Mov(cx.L(), asm.Imm(result))
		a.Ret()
	}
	nextWord := func() {
		a.Sub(left.L(), asm.Imm(1))
		a.If(asm.Negative, results[termsEqual])
		a.Add(ax.L(), asm.Imm(layout.At(1)))
		a.Add(dx.L(), asm.Imm(layout.At(1)))
		a.Mov(x.L(), field(ax, 0))
		a.Mov(y.L(), field(dx, 0))
		a.Cmp(x.L(), y.L())
	}
	// Terms that share their parts can take exponential time. Go polls when it takes over.
	charge := func() {
		a.Sub(stateFields().ticks, left.Q())
		a.If(asm.Negative, results[termsUndecided])
	}
	sized, text := a.NewLabel(), a.NewLabel()

	start := a.Here()
	a.Mov(depth.L(), asm.Imm(abi.StubWords/wordsPerLevel-2))
	nodes := a.Here()
	a.Mov(cx.L(), field(ax, 0))
	a.Shr(cx.L(), layout.HeadShift)
	a.Mov(left.Q(), asm.Imm(abi.Address(&ways[0])))
	a.Mov(left.L(), left.At(0).Plus(cx, 4))
	a.Test(left.L(), left.L())
	a.If(asm.Negative, sized)
	counted := a.Here()
	charge()
	refs, last := a.Here(), a.NewLabel()
	nextWord()
	a.If(asm.Equal, refs)
	topsDiffer(a, x, y, results[termsDiffer])
	compareArguments(a, left, depth, last, results[termsUndecided])
	a.Test(cx.L(), cx.L())
	a.If(asm.Equal, refs)
	a.Ret()
	a.Place(last)
	a.Mov(ax.L(), x.L())
	a.Mov(dx.L(), y.L())
	a.Jump(nodes)

	a.Place(sized)
	a.Mov(cx.L(), left.L())
	a.Mov(left.L(), field(ax, 1))
	a.Cmp(cx.L(), asm.Imm(equalAsText))
	a.If(asm.Greater, results[termsUndecided])
	a.Mov(x.L(), field(dx, 1))
	a.Or(x.L(), left.L())
	a.Test(x.L(), x.L())
	a.If(asm.Negative, results[termsUndecided])
	a.Cmp(cx.L(), asm.Imm(equalAsText))
	a.If(asm.Equal, text)
	// The length as a small integer is already the number of words of a bag.
	a.Cmp(cx.L(), asm.Imm(equalAsBag))
	a.If(asm.Equal, counted)
	a.Add(left.L(), asm.Imm(1))
	a.Shr(left.L(), 1)
	a.Jump(counted)

	a.Place(text)
	a.Add(left.L(), asm.Imm(7))
	a.Shr(left.L(), 2)
	charge()
	raw := a.Here()
	nextWord()
	a.If(asm.Equal, raw)
	a.Jump(results[termsDiffer])
	return start
}

// compareArguments calls the comparison at entry, and keeps the place in both nodes (AX, DX and left).
// For their last arguments it jumps instead. It goes to tooDeep if depth allows no further call.
func compareArguments(a *asm.Assembler, left, depth asm.Register, entry, tooDeep asm.Label) {
	a.Test(left.L(), left.L())
	a.If(asm.Equal, entry)
	a.Test(depth.L(), depth.L())
	a.If(asm.Equal, tooDeep)
	a.Sub(depth.L(), asm.Imm(1))
	a.Push(ax.Q())
	a.Push(dx.Q())
	a.Push(left.Q())
	a.Call(entry)
	a.Pop(left.Q())
	a.Pop(dx.Q())
	a.Pop(ax.Q())
	a.Add(depth.L(), asm.Imm(1))
}
