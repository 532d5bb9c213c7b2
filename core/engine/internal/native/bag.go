package native

// New bags from vectors: the union of two, and one without an element. The routines are shared by all
// operators. Each returns the new bag in AX, or else none for Go to make it.

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// bagFacts is what the routines need to know of an operator.
type bagFacts struct {
	header, identity ref
	next             *int32 // of its sort table
	// settled has, by the sort of a whole, the sort at which that of a portion is known, or -1.
	settled *int32
}

// factsOf returns the address of f's facts, or 0 if its bags are for Go.
func (g *Generator) factsOf(f *layout.Symbol) uintptr {
	if f.Shape != layout.ShapeBag || f.HasMemberships || f.CompoundIdentity {
		return 0
	}
	if g.bags[f] == nil {
		table, settled := f.SortTable(), make([]int32, len(f.Range.Sorts))
		for s := range settled {
			settled[s] = -1
			if table.Absorbs.Has(s) {
				settled[s] = int32(s)
			}
		}
		g.bags[f] = &bagFacts{layout.Header(f.Head, 0, 0), f.IdentityNode, &table.Next[0], &settled[0]}
	}
	return abi.Address(g.bags[f])
}

// A routine is given the address of the facts in this register.
const factsRegister = asm.R8

func factsField(offset uintptr) asm.Operand { return factsRegister.At(int(offset)) }

// scratch returns one of the 64-bit cells that a routine may use. No call is under way, so they lie
// where arguments are passed.
func scratch(i int) asm.Operand { return argumentSlot(2 * i).Q() }

const pairBytes = 8

// sortOf puts in CX the sort of the term in AX.
func (g *Generator) sortOf(a *asm.Assembler) {
	node, done := a.NewLabel(), a.NewLabel()
	a.Test(ax.L(), asm.Imm(1))
	a.If(asm.Equal, node)
	a.Cmp(ax.L(), asm.Imm(layout.Zero))
	for sign, holds := range []asm.Condition{asm.Less, asm.Equal, asm.Greater} {
		a.Mov(cx.L(), asm.Imm(g.Numbers.Sorts[sign]))
		a.If(holds, done)
	}
	a.Place(node)
	a.Mov(cx.L(), field(ax, 0))
	a.Shr(cx.L(), layout.SortShift)
	a.And(cx.L(), asm.Imm(layout.MaxSorts-1))
	a.Place(done)
}

// copyPairs copies from the address in from up to end, to that in out, and advances both. It uses AX.
func copyPairs(a *asm.Assembler, out, from asm.Register, end asm.Operand) {
	done := a.NewLabel()
	a.Cmp(from.Q(), end)
	a.If(asm.Equal, done)
	loop := a.Here()
	a.Mov(ax.Q(), from.At(0).Q())
	a.Mov(out.At(0).Q(), ax.Q())
	a.Add(from.Q(), asm.Imm(pairBytes))
	a.Add(out.Q(), asm.Imm(pairBytes))
	a.Cmp(from.Q(), end)
	a.If(asm.NotEqual, loop)
	a.Place(done)
}

// checkRoom goes to otherwise unless a bag of as many bytes of pairs as CX has is a vector that fits
// in the nursery. It loses CX.
func checkRoom(a *asm.Assembler, otherwise asm.Label) {
	a.Cmp(cx.Q(), asm.Imm(layout.MaxVector*pairBytes))
	a.If(asm.Above, otherwise)
	a.Shr(cx.L(), 1) // a ref counts two bytes
	a.Add(cx.Q(), topRegister.Q())
	a.Mov(ax.L(), stateFields().limit)
	a.Cmp(cx.Q(), ax.Q())
	a.If(asm.Above, otherwise)
}

// closeBag allocates the bag whose header has been written and whose pairs end at out, and puts it in AX.
// It uses CX.
func closeBag(a *asm.Assembler, out asm.Register) {
	a.Lea(cx.Q(), field(topRegister, 2))
	a.Sub(out.Q(), cx.Q())
	a.Shr(out.L(), 2) // twice the length
	a.Lea(cx.L(), out.At(int(layout.Zero)))
	a.Mov(field(topRegister, 1), cx.L())
	a.Mov(ax.L(), topRegister.L())
	a.Lea(topRegister.L(), topRegister.At(int(layout.At(2))).Plus(out, 2))
}

// emitUnion emits the routine that makes the reduced bag of the terms in AX and DX. It searches the
// longer for each pair of the shorter.
func (g *Generator) emitUnion(a *asm.Assembler, order asm.Label) asm.Label {
	const lo, hi, mid, out = si, di, asm.R8, asm.R9
	// The pairs that are left of each bag, the end of the new one, and room to see an element as a pair.
	longer, longerEnd, shorter, shorterEnd, written := scratch(0), scratch(1), scratch(2), scratch(3), scratch(4)
	singles := [2]asm.Operand{scratch(5), scratch(6)}
	giveUp := a.Here()
	a.Mov(ax.L(), asm.Imm(none))
	a.Ret()

	// open leaves the pairs of the term in AX between from and end, and its sort in CX.
	open := func(from, end asm.Register, single asm.Operand) {
		element, done := a.NewLabel(), a.NewLabel()
		a.Test(ax.L(), asm.Imm(1))
		a.If(asm.NotEqual, element)
		a.Mov(cx.L(), field(ax, 0))
		a.Xor(cx.L(), factsField(unsafe.Offsetof(bagFacts{}.header)))
		a.Test(cx.L(), asm.Imm(-1<<layout.HeadShift))
		a.If(asm.NotEqual, element)
		a.Mov(cx.L(), field(ax, 1))
		a.Lea(from.Q(), field(ax, 2))
		a.Lea(end.Q(), from.At(-pairBytes/2).Plus(cx, pairBytes/2))
		a.Cmp(cx.L(), asm.Imm(layout.One))
		a.If(asm.Greater, done)
		a.If(asm.Less, giveUp)
		a.Cmp(field(ax, 3), asm.Imm(layout.One))
		a.If(asm.NotEqual, done)
		a.Mov(ax.L(), field(ax, 2)) // an open bag of one element does not have its sort
		a.Jump(done)
		a.Place(element)
		a.Cmp(ax.L(), factsField(unsafe.Offsetof(bagFacts{}.identity)))
		a.If(asm.Equal, giveUp)
		a.Lea(from.Q(), single)
		a.Lea(end.Q(), from.At(pairBytes))
		a.Mov(from.At(0), ax.L())
		a.Mov(from.At(4), asm.Imm(layout.One))
		a.Place(done)
		g.sortOf(a)
	}
	start, sorted := a.Here(), a.NewLabel()
	open(lo, hi, singles[0])
	a.Mov(out.Q(), factsField(unsafe.Offsetof(bagFacts{}.next)).Q())
	a.Mov(asm.R14.L(), out.At(0).Plus(cx, 4))
	a.Mov(ax.L(), dx.L())
	open(asm.R10, asm.R11, singles[1])
	a.Add(cx.L(), asm.R14.L())
	a.Mov(dx.L(), out.At(0).Plus(cx, 4))
	a.Shl(dx.L(), layout.SortShift)
	a.Or(dx.L(), factsField(unsafe.Offsetof(bagFacts{}.header)))
	a.Mov(cx.Q(), hi.Q())
	a.Sub(cx.Q(), lo.Q())
	a.Mov(out.Q(), asm.R11.Q())
	a.Sub(out.Q(), asm.R10.Q())
	a.Cmp(cx.Q(), out.Q())
	a.If(asm.AboveOrEqual, sorted)
	for _, swap := range [][2]asm.Register{{lo, asm.R10}, {hi, asm.R11}} {
		a.Mov(ax.Q(), swap[0].Q())
		a.Mov(swap[0].Q(), swap[1].Q())
		a.Mov(swap[1].Q(), ax.Q())
	}
	a.Place(sorted)
	a.Add(cx.Q(), out.Q())
	checkRoom(a, giveUp)
	a.Mov(field(topRegister, 0), dx.L())
	a.Mov(longerEnd, hi.Q())
	a.Mov(shorterEnd, asm.R11.Q())
	a.Lea(out.Q(), field(topRegister, 2))

	placed, found, advance := a.NewLabel(), a.NewLabel(), a.NewLabel()
	next := a.Here()
	a.Mov(longer, lo.Q())
	a.Mov(shorter, asm.R10.Q())
	a.Mov(written, out.Q())
	a.Mov(hi.Q(), longerEnd)
	search := a.Here()
	a.Mov(mid.Q(), hi.Q())
	a.Sub(mid.Q(), lo.Q())
	a.If(asm.Equal, placed)
	a.Shr(mid.Q(), 4)
	a.Lea(mid.Q(), lo.At(0).Plus(mid, pairBytes))
	a.Mov(ax.L(), mid.At(0))
	a.Mov(dx.Q(), shorter)
	a.Mov(dx.L(), dx.At(0))
	a.Call(order)
	a.Cmp(cx.L(), asm.Imm(orderUndecided))
	a.If(asm.Equal, giveUp)
	a.Lea(ax.Q(), mid.At(pairBytes))
	a.Cmp(cx.L(), asm.Imm(isSame))
	a.MovIf(asm.Below, lo.Q(), ax.Q())
	a.MovIf(asm.Above, hi.Q(), mid.Q())
	a.If(asm.NotEqual, search)
	a.Mov(hi.Q(), mid.Q())

	// The pairs before hi come first, and then the one that has been placed. CX says whether that is at hi too.
	a.Jump(found)
	a.Place(placed)
	a.Mov(cx.L(), asm.Imm(comesAfter))
	a.Place(found)
	a.Mov(lo.Q(), longer)
	a.Mov(out.Q(), written)
	a.Mov(asm.R10.Q(), shorter)
	copyPairs(a, out, lo, hi.Q())
	a.Mov(ax.L(), asm.R10.At(0))
	a.Mov(dx.L(), asm.R10.At(4))
	a.Cmp(cx.L(), asm.Imm(isSame))
	a.If(asm.NotEqual, advance)
	a.Mov(ax.L(), lo.At(0))
	a.Sub(dx.L(), asm.Imm(layout.Zero))
	a.Add(dx.L(), lo.At(4))
	a.If(asm.Overflow, giveUp)
	a.Add(lo.Q(), asm.Imm(pairBytes))
	a.Place(advance)
	a.Mov(out.At(0), ax.L())
	a.Mov(out.At(4), dx.L())
	a.Add(out.Q(), asm.Imm(pairBytes))
	a.Add(asm.R10.Q(), asm.Imm(pairBytes))
	a.Cmp(asm.R10.Q(), shorterEnd)
	a.If(asm.NotEqual, next)
	a.Mov(hi.Q(), longerEnd)
	copyPairs(a, out, lo, hi.Q())
	closeBag(a, out)
	a.Ret()
	return start
}

// emitWithout emits the routine that takes from the reduced vector in AX the element whose rank is in SI.
// DI has twice the number of copies, and DX the flags of the result.
func (g *Generator) emitWithout(a *asm.Assembler) asm.Label {
	const from, end, out, settled, sort, table, taken = asm.R10, asm.R11, asm.R9, asm.R14, di, asm.R8, si
	header := scratch(0)
	giveUp := a.Here()
	a.Mov(ax.L(), asm.Imm(none))
	a.Ret()

	start, gone, done := a.Here(), a.NewLabel(), a.NewLabel()
	a.Or(dx.L(), factsField(unsafe.Offsetof(bagFacts{}.header)))
	a.Mov(header, dx.Q())
	a.Mov(cx.L(), field(ax, 0))
	a.Test(cx.L(), asm.Imm(layout.Unreduced))
	a.If(asm.NotEqual, giveUp)
	a.Shr(cx.L(), layout.SortShift)
	a.And(cx.L(), asm.Imm(layout.MaxSorts-1))
	a.Mov(settled.Q(), factsField(unsafe.Offsetof(bagFacts{}.settled)).Q())
	a.Mov(settled.L(), settled.At(0).Plus(cx, 4))
	a.Mov(table.Q(), factsField(unsafe.Offsetof(bagFacts{}.next)).Q())
	a.Mov(cx.L(), field(ax, 1)) // that of a tree is negative, and so too large
	a.Lea(from.Q(), field(ax, 2))
	a.Lea(end.Q(), from.At(-pairBytes/2).Plus(cx, pairBytes/2))
	a.Lea(taken.Q(), from.At(-pairBytes/2).Plus(taken, pairBytes/2))
	a.Mov(cx.Q(), end.Q())
	a.Sub(cx.Q(), from.Q())
	checkRoom(a, giveUp)
	a.Lea(out.Q(), field(topRegister, 2))
	copyPairs(a, out, from, taken.Q())
	a.Add(from.Q(), asm.Imm(pairBytes))
	a.Mov(dx.L(), taken.At(4))
	a.Sub(dx.L(), di.L())
	a.Cmp(dx.L(), asm.Imm(layout.Zero))
	a.If(asm.Equal, gone)
	a.Mov(ax.L(), taken.At(0))
	a.Mov(out.At(0), ax.L())
	a.Mov(out.At(4), dx.L())
	a.Add(out.Q(), asm.Imm(pairBytes))
	a.Place(gone)
	copyPairs(a, out, from, end.Q())
	a.Mov(out.At(0), asm.Imm(none)) // the value, if it is a thunk

	// Add up the sorts of the elements until the sum is settled. DX counts the copies that are left.
	a.Mov(sort.L(), asm.Imm(0))
	a.Lea(from.Q(), field(topRegister, 2))
	a.Cmp(from.Q(), out.Q())
	a.If(asm.Equal, done)
	a.Mov(ax.L(), from.At(0))
	a.Mov(dx.L(), from.At(4))
	g.sortOf(a)
	a.Mov(sort.L(), cx.L())
	copied, nextPair := a.Here(), a.NewLabel()
	a.Cmp(sort.L(), settled.L())
	a.If(asm.Equal, done)
	a.Sub(dx.L(), asm.Imm(layout.One-layout.Zero))
	a.Cmp(dx.L(), asm.Imm(layout.Zero))
	a.If(asm.Equal, nextPair)
	add := a.Here()
	a.Mov(ax.L(), table.At(0).Plus(sort, 4))
	a.Add(ax.L(), cx.L())
	a.Mov(ax.L(), table.At(0).Plus(ax, 4))
	a.Cmp(ax.L(), sort.L())
	a.Mov(sort.L(), ax.L())
	a.If(asm.NotEqual, copied)
	a.Place(nextPair)
	a.Add(from.Q(), asm.Imm(pairBytes))
	a.Cmp(from.Q(), out.Q())
	a.If(asm.Equal, done)
	a.Mov(ax.L(), from.At(0))
	a.Mov(dx.L(), from.At(4))
	g.sortOf(a)
	a.Jump(add)

	a.Place(done)
	a.Mov(dx.Q(), header)
	a.Shl(sort.L(), layout.SortShift)
	a.Or(sort.L(), dx.L())
	a.Mov(field(topRegister, 0), sort.L())
	closeBag(a, out)
	a.And(dx.L(), asm.Imm(layout.Unreduced))
	a.Add(topRegister.L(), dx.L()) // which is the size of one more word
	a.Ret()
	return start
}

// The end of emitWithout relies on this.
const _ = -uint(layout.Unreduced ^ 1<<1)

// callBagRoutine goes to slow if the routine gives up.
func (e *expander) callBagRoutine(routine uintptr, slow asm.Label) {
	e.Mov(factsRegister.Q(), asm.Imm(e.factsOf(e.in.Symbol)))
	e.CallAddress(routine)
	e.Test(ax.L(), ax.L())
	e.If(asm.Equal, slow)
}

// union is OpMake for a bag of two arguments.
func (e *expander) union() bool {
	in := e.in
	if len(in.Args) != 2 || e.factsOf(in.Symbol) == 0 {
		return false
	}
	e.Mov(ax.L(), slot(in.Args[0]))
	e.Mov(dx.L(), slot(in.Args[1]))
	e.callBagRoutine(e.unionStub, e.slow())
	e.Mov(slot(in.D), ax.L())
	return true
}

// without puts in AX the bag A without some copies of the element whose rank is in SI.
func (e *expander) without(copies int, slow asm.Label) {
	flags := none
	if e.in.Is(bytecode.BeingRewritten) && !e.in.Symbol.Inert {
		flags = layout.Unreduced
	}
	e.Mov(ax.L(), slot(e.in.A))
	e.Mov(di.L(), asm.Imm(2*copies))
	e.Mov(dx.L(), asm.Imm(flags))
	e.callBagRoutine(e.withoutStub, slow)
}

// rest is OpRest after one pick, or none.
func (e *expander) rest() bool {
	switch counts := e.in.Aux.(*bytecode.Selection).Counts; {
	case len(counts) == 0:
		e.Mov(ax.L(), slot(e.in.A))
	case len(counts) == 1 && e.factsOf(e.in.Symbol) != 0:
		e.Mov(si.L(), slot(e.in.Args[0]))
		e.without(counts[0], e.slow())
	default:
		return false
	}
	e.Mov(slot(e.in.D), ax.L())
	return true
}
