package native

// Short portions of bags and lists, and the thunks that they are while the whole is being rewritten.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// longestCopy is the number of elements up to which copying word by word beats a call of Go.
const longestCopy = 16

// A portion of that length fits in the slack of the heap.
const _ = uint(heap.SlackWords - (2*longestCopy + 3))

// valueWord returns the word after the node of f in AX, which is a vector if f is associative. It uses
// CX and DX.
func (e *expander) valueWord(f *layout.Symbol) asm.Operand {
	if !f.Assoc {
		return field(ax, 1+int(f.Words))
	}
	// The length is twice the elements plus one, and a ref twice an index.
	e.Mov(cx.L(), field(ax, 1))
	if f.Comm {
		e.Lea(dx.L(), ax.At(0).Plus(cx, 2))
		return field(dx, 1)
	}
	e.Lea(dx.L(), ax.At(-1).Plus(cx, 1))
	return field(dx, 2)
}

// markShallow closes the portion in AX, of two elements or more, of a term that is being rewritten.
func (e *expander) markShallow(slow, done asm.Label) {
	e.vector(ax.L(), slow)
	e.Test(field(ax, 0), asm.Imm(layout.Unreduced))
	e.If(asm.Equal, slow)
	if e.in.Symbol.EvalOrder == nil {
		value := e.valueWord(e.in.Symbol)
		e.Cmp(value, asm.Imm(none))
		e.If(asm.NotEqual, done)
		e.Mov(value, asm.Imm(layout.Shallow))
	}
	e.Jump(done)
}

// remake copies a short vector whose arguments need no change.
func (e *expander) remake() bool {
	in, f := e.in, e.fn.Symbol
	if f == nil || !f.Assoc {
		return false
	}
	slow := e.slow()
	e.Cmp(slot(in.B), asm.Imm(layout.Zero))
	e.If(asm.NotEqual, slow)
	e.Cmp(topRegister.L(), e.state.limit)
	e.If(asm.Above, slow)
	e.Mov(ax.L(), slot(in.A))
	e.Mov(cx.L(), field(ax, 1))
	e.Cmp(cx.L(), asm.Imm(layout.Small(longestCopy)))
	e.If(asm.Above, slow)
	e.Mov(dx.L(), field(ax, 0))
	e.And(dx.L(), asm.Imm(^(layout.Unreduced | layout.Stored | layout.Unsorted)))
	e.Mov(field(topRegister, 0), dx.L())
	e.Mov(field(topRegister, 1), cx.L())
	e.Mov(slot(in.D), topRegister.L())
	e.Shr(cx.L(), 1)
	if f.Comm {
		e.Add(cx.L(), cx.L())
	}
	e.copyElements()
	return true
}

// copyElements ends a new vector with CX words, from word 2 of AX on. It copies them in pairs, and
// so may take one too many, which the next node overwrites.
func (e *expander) copyElements() {
	e.Lea(si.L(), topRegister.At(int(layout.At(2))).Plus(cx, 2))
	loop := e.Here()
	e.Mov(dx.Q(), field(ax, 2).Q())
	e.Mov(field(topRegister, 2).Q(), dx.Q())
	e.Add(ax.L(), asm.Imm(layout.At(2)))
	e.Add(topRegister.L(), asm.Imm(layout.At(2)))
	e.Sub(cx.L(), asm.Imm(2))
	e.If(asm.Greater, loop)
	e.Mov(topRegister.L(), si.L())
}

// update gives a young thunk its value.
func (e *expander) update() bool {
	f := e.fn.Symbol
	if !f.Shape.HoldsRefs() {
		return false
	}
	slow := e.slow()
	e.Mov(ax.L(), slot(e.in.A))
	e.Cmp(ax.L(), e.state.young)
	e.If(asm.Below, slow)
	if f.Assoc {
		e.vector(ax.L(), slow)
	}
	value := e.valueWord(f)
	e.Mov(cx.L(), slot(e.in.B))
	e.Mov(value, cx.L())
	return true
}

// slice copies a short stretch of a reduced vector, and computes its sort on the way.
func (e *expander) slice() bool {
	in, f := e.in, e.in.Symbol
	if f.HasMemberships || in.Is(bytecode.BeingRewritten) && !f.Inert {
		return false
	}
	const from, end, sort, table = di, asm.R8, si, asm.R9
	slow, built := e.slow(), e.NewLabel()
	e.Cmp(topRegister.L(), e.state.limit)
	e.If(asm.Above, slow)
	e.vector(slot(in.Args[0]), slow)
	e.Test(field(ax, 0), asm.Imm(layout.Unreduced))
	e.If(asm.NotEqual, slow)
	e.Mov(cx.L(), slot(in.Args[2]))
	e.Sub(cx.L(), slot(in.Args[1]))
	e.Add(cx.L(), asm.Imm(layout.Zero))
	e.Cmp(cx.L(), field(ax, 1))
	e.If(asm.Equal, e.aside(func() {
		e.Mov(slot(in.D), ax.L())
		e.Jump(e.next())
	}))
	e.Cmp(cx.L(), asm.Imm(layout.Small(longestCopy)))
	e.If(asm.Above, slow)
	e.Mov(field(topRegister, 1), cx.L())
	e.Mov(dx.L(), slot(in.Args[1]))
	e.Lea(from.L(), ax.At(-1).Plus(dx, 1))
	e.Lea(end.L(), from.At(-1).Plus(cx, 1))
	e.Mov(asm.R10.L(), topRegister.L())
	e.Mov(table.Q(), asm.Imm(abi.Address(&f.SortTable().Next[0])))
	e.Mov(sort.L(), asm.Imm(0))
	e.Cmp(from.L(), end.L())
	e.If(asm.Equal, built)
	take := func() {
		e.Mov(ax.L(), field(from, 2))
		e.Mov(field(asm.R10, 2), ax.L())
		e.loadSort(e.Numbers.Holds(f.Range))
		e.Add(from.L(), asm.Imm(layout.At(1)))
		e.Add(asm.R10.L(), asm.Imm(layout.At(1)))
	}
	take()
	e.Mov(sort.L(), cx.L())
	loop := e.Here()
	e.Cmp(from.L(), end.L())
	e.If(asm.Equal, built)
	take()
	e.Add(cx.L(), table.At(0).Plus(sort, 4))
	e.Mov(sort.L(), table.At(0).Plus(cx, 4))
	e.Jump(loop)
	e.Place(built)
	e.Shl(sort.L(), layout.SortShift)
	e.Or(sort.L(), asm.Imm(layout.Header(f.Head, 0, 0)))
	e.Mov(field(topRegister, 0), sort.L())
	e.Mov(slot(in.D), topRegister.L())
	e.Lea(topRegister.L(), asm.R10.At(int(layout.At(2))))
	return true
}
