//go:build amd64

package amd64

// Equality of terms. Trees, deques, boxed numbers and deep terms are left to Go.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/amd64/x86"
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
func topsDiffer(a *x86.Assembler, x, y x86.Register, different x86.Label) {
	a.Mov(cx.L(), x.L())
	a.Or(cx.L(), y.L())
	a.Test(cx.L(), x86.Imm(1))
	a.If(x86.NotEqual, different)
	a.Mov(cx.L(), field(x, 0))
	a.Xor(cx.L(), field(y, 0))
	a.Shr(cx.L(), layout.HeadShift)
	a.If(x86.NotEqual, different)
	a.Mov(cx.L(), field(x, 0))
	a.And(cx.L(), field(y, 0))
	a.Test(cx.L(), x86.Imm(layout.Stored))
	a.If(x86.NotEqual, different)
}

// sameTerm compares the terms in AX and DX. It keeps SI, DI and R8.
func (e *expander) sameTerm(same, different, undecided x86.Label) {
	e.Cmp(ax.L(), dx.L())
	e.If(x86.Equal, same)
	topsDiffer(&e.Assembler, ax, dx, different)
	e.CallAddress(e.equalStub)
	e.Cmp(cx.L(), x86.Imm(termsDiffer))
	e.If(x86.Equal, different)
	e.If(x86.Above, undecided)
}

// emitEqual emits the routine that compares two nodes of one head, in AX and DX.
func (b *backend) emitEqual(a *x86.Assembler) x86.Label {
	const (
		left, x, y, depth = x86.R9, x86.R10, x86.R11, x86.R14
		wordsPerLevel     = 8
	)
	ways := make([]int32, len(b.Layouts))
	for h, l := range b.Layouts {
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
	b.comparisons = ways
	var results [3]x86.Label
	for result := range results {
		results[result] = a.Here()
		a.Mov(cx.L(), x86.Imm(result))
		a.Ret()
	}
	nextWord := func() {
		a.Sub(left.L(), x86.Imm(1))
		a.If(x86.Negative, results[termsEqual])
		a.Add(ax.L(), x86.Imm(layout.At(1)))
		a.Add(dx.L(), x86.Imm(layout.At(1)))
		a.Mov(x.L(), field(ax, 0))
		a.Mov(y.L(), field(dx, 0))
		a.Cmp(x.L(), y.L())
	}
	sized, text := a.NewLabel(), a.NewLabel()

	start := a.Here()
	a.Mov(depth.L(), x86.Imm(abi.StubWords/wordsPerLevel-2))
	nodes := a.Here()
	a.Mov(cx.L(), field(ax, 0))
	a.Shr(cx.L(), layout.HeadShift)
	a.Mov(left.Q(), x86.Imm(abi.Address(&ways[0])))
	a.Mov(left.L(), left.At(0).Plus(cx, 4))
	a.Test(left.L(), left.L())
	a.If(x86.Negative, sized)
	refs, last := a.Here(), a.NewLabel()
	nextWord()
	a.If(x86.Equal, refs)
	topsDiffer(a, x, y, results[termsDiffer])
	a.Test(left.L(), left.L())
	a.If(x86.Equal, last)
	a.Test(depth.L(), depth.L())
	a.If(x86.Equal, results[termsUndecided])
	a.Sub(depth.L(), x86.Imm(1))
	a.Push(ax.Q())
	a.Push(dx.Q())
	a.Push(left.Q())
	a.Call(last)
	a.Pop(left.Q())
	a.Pop(dx.Q())
	a.Pop(ax.Q())
	a.Add(depth.L(), x86.Imm(1))
	a.Test(cx.L(), cx.L())
	a.If(x86.Equal, refs)
	a.Ret()
	a.Place(last)
	a.Mov(ax.L(), x.L())
	a.Mov(dx.L(), y.L())
	a.Jump(nodes)

	a.Place(sized)
	a.Mov(cx.L(), left.L())
	a.Mov(left.L(), field(ax, 1))
	a.Cmp(cx.L(), x86.Imm(equalAsText))
	a.If(x86.Greater, results[termsUndecided])
	a.Mov(x.L(), field(dx, 1))
	a.Or(x.L(), left.L())
	a.If(x86.Negative, results[termsUndecided])
	a.Cmp(cx.L(), x86.Imm(equalAsText))
	a.If(x86.Equal, text)
	// The length as a small integer is already the number of words of a bag.
	a.Cmp(cx.L(), x86.Imm(equalAsBag))
	a.If(x86.Equal, refs)
	a.Add(left.L(), x86.Imm(1))
	a.Shr(left.L(), 1)
	a.Jump(refs)

	a.Place(text)
	a.Add(left.L(), x86.Imm(7))
	a.Shr(left.L(), 2)
	raw := a.Here()
	nextWord()
	a.If(x86.Equal, raw)
	a.Jump(results[termsDiffer])
	return start
}
