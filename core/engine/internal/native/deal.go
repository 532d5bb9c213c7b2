package native

// The commonest greedy matches of the variables of a bag, where the bag's sort shows that each
// variable can have any element.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// The words of the nodes that a deal makes.
const (
	cellWords  = 3
	emptyWords = 2
	aloneWords = 4
)

func (e *expander) deal() bool {
	hands := e.in.Aux.(bytecode.Hands)
	first, last := &hands[0], &hands[len(hands)-1]
	if e.factsOf(e.in.Symbol) == 0 || last.Most >= 0 {
		return false
	}
	switch {
	case len(hands) == 1 && first.Times == 1:
		e.dealAll(hands)
	case len(hands) == 1 && first.Times == 2:
		e.dealDoubled(hands)
	case len(hands) == 2 && first.Times == 1 && last.Times == 1:
		e.dealFirstAndRest(hands)
	default:
		return false
	}
	return true
}

// admitsAll goes to slow unless every hand can have every element of the bag in AX, which has two or more.
func (e *expander) admitsAll(hands bytecode.Hands, slow asm.Label) {
	f := e.in.Symbol
	table, covered := f.SortTable(), bitset.New(len(f.Range.Sorts))
	for whole := range table.Results.All() {
		if !slices.ContainsFunc(hands, func(p bytecode.Portion) bool { return p.Take != nil && !table.Parts[whole].SubsetOf(p.Take) }) {
			covered.Add(whole)
		}
	}
	e.sorts = append(e.sorts, covered)
	e.hasSort(covered, len(f.Range.Sorts), slow)
}

// dealAll gives the whole bag to one variable.
func (e *expander) dealAll(hands bytecode.Hands) {
	slow, admitted := e.slow(), e.NewLabel()
	e.Cmp(topRegister.L(), e.state.limit)
	e.If(asm.Above, slow)
	e.Mov(ax.L(), slot(e.in.A))
	e.Cmp(field(ax, 1), asm.Imm(layout.One))
	e.If(asm.BelowOrEqual, e.aside(func() {
		e.Cmp(field(ax, 1), asm.Imm(layout.One))
		e.If(asm.NotEqual, slow)
		e.Cmp(field(ax, 3), asm.Imm(layout.One))
		e.If(asm.NotEqual, slow)
		if take := hands[0].Take; take != nil {
			e.Mov(ax.L(), field(ax, 2))
			e.Test(ax.L(), asm.Imm(1))
			e.If(asm.NotEqual, slow)
			e.hasSort(take, len(e.in.Symbol.Range.Sorts), slow)
		}
		e.Jump(admitted)
	}))
	e.admitsAll(hands, slow)
	e.Place(admitted)
	e.Mov(ax.L(), slot(e.in.A))
	e.Mov(dx.L(), asm.Imm(layout.Zero))
	e.cons()
	e.Mov(slot(e.in.D), dx.L())
	e.leaveNothing()
}

// dealFirstAndRest gives one element to the first variable, and the others to the second.
func (e *expander) dealFirstAndRest(hands bytecode.Hands) {
	slow := e.slow()
	e.Mov(ax.L(), slot(e.in.A))
	e.Cmp(field(ax, 1), asm.Imm(layout.One))
	e.If(asm.LessOrEqual, slow)
	e.admitsAll(hands, slow)
	e.Mov(si.L(), asm.Imm(layout.Zero))
	e.without(1, slow)
	e.Mov(dx.L(), asm.Imm(layout.Zero))
	e.cons()
	e.Mov(ax.L(), slot(e.in.A))
	e.Mov(ax.L(), field(ax, 2))
	e.alone()
	e.cons()
	e.Mov(slot(e.in.D), dx.L())
	e.leaveNothing()
}

// dealDoubled matches a variable that occurs twice, where one element does and no other is repeated.
func (e *expander) dealDoubled(hands bytecode.Hands) {
	const rank, pair, left = si, di, asm.R8
	slow, scanned := e.slow(), e.NewLabel()
	e.Mov(ax.L(), slot(e.in.A))
	e.Mov(left.L(), field(ax, 1))
	e.Cmp(left.L(), asm.Imm(layout.Small(layout.MaxVector)))
	e.If(asm.Above, slow)
	e.Mov(rank.L(), asm.Imm(none))
	next := e.Here()
	e.Sub(left.L(), asm.Imm(2))
	e.If(asm.Negative, scanned)
	e.Lea(pair.L(), ax.At(-2).Plus(left, 2))
	e.Cmp(field(pair, 3), asm.Imm(layout.One))
	e.If(asm.Equal, next)
	e.Cmp(field(pair, 3), asm.Imm(layout.Small(2)))
	e.If(asm.NotEqual, slow)
	e.Test(rank.L(), rank.L())
	e.If(asm.NotEqual, slow)
	e.Mov(rank.L(), left.L())
	e.Mov(cx.L(), field(pair, 2))
	e.Mov(slot(e.in.D), cx.L()) // the routine keeps no register
	e.Jump(next)
	e.Place(scanned)
	e.Test(rank.L(), rank.L())
	e.If(asm.Equal, slow)
	e.admitsAll(hands, slow)
	e.without(2, slow)
	e.Mov(slot(e.in.E), ax.L())
	e.Mov(ax.L(), slot(e.in.D))
	e.alone()
	e.Mov(dx.L(), asm.Imm(layout.Zero))
	e.cons()
	e.Mov(slot(e.in.D), dx.L())
}

// cons puts in DX a cell of AX and DX. Like the next two, it allocates in the slack of the heap.
func (e *expander) cons() {
	e.Mov(field(topRegister, 0), asm.Imm(layout.Header(layout.HeadCell, 0, 0)))
	e.Mov(field(topRegister, 1), ax.L())
	e.Mov(field(topRegister, 2), dx.L())
	e.Mov(dx.L(), topRegister.L())
	e.Add(topRegister.L(), asm.Imm(layout.At(cellWords)))
}

// alone wraps the element in AX in an open bag.
func (e *expander) alone() {
	e.Mov(field(topRegister, 0), asm.Imm(layout.Header(e.in.Symbol.Head, 0, 0)))
	e.Mov(field(topRegister, 1), asm.Imm(layout.One))
	e.Mov(field(topRegister, 2), ax.L())
	e.Mov(field(topRegister, 3), asm.Imm(layout.One))
	e.Mov(ax.L(), topRegister.L())
	e.Add(topRegister.L(), asm.Imm(layout.At(aloneWords)))
}

// leaveNothing makes the rest an empty bag.
func (e *expander) leaveNothing() {
	e.Mov(field(topRegister, 0), asm.Imm(layout.Header(e.in.Symbol.Head, 0, 0)))
	e.Mov(field(topRegister, 1), asm.Imm(layout.Zero))
	e.Mov(slot(e.in.E), topRegister.L())
	e.Add(topRegister.L(), asm.Imm(layout.At(emptyWords)))
}
