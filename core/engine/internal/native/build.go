package native

// Sorts and new nodes.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

func (e *expander) testSort() {
	test, otherwise := e.in.Aux.(*bytecode.SortTest), e.fail()
	if e.in.Is(bytecode.MayBeUnsorted) {
		otherwise = e.slow()
	}
	e.Mov(ax.L(), slot(e.in.A))
	if e.Numbers.Holds(test.Kind) {
		node := e.aside(func() {
			e.hasSort(test.Sorts, len(test.Kind.Sorts), otherwise)
			e.Jump(e.next())
		})
		e.Test(ax.L(), asm.Imm(1))
		e.If(asm.Equal, node)
		compared := false
		for sign, excluded := range []asm.Condition{asm.Less, asm.Equal, asm.Greater} {
			if !test.Sorts.Has(e.Numbers.Sorts[sign]) && (sign > 0 || e.Numbers.Minus != nil) {
				if !compared {
					e.Cmp(ax.L(), asm.Imm(layout.Zero))
				}
				e.If(excluded, e.fail())
				compared = true
			}
		}
		return
	}
	e.hasSort(test.Sorts, len(test.Kind.Sorts), otherwise)
}

// hasSort goes to otherwise unless the node in AX has one of sorts, out of n. It uses CX and DX.
func (e *expander) hasSort(sorts bitset.Set, n int, otherwise asm.Label) {
	if members := slices.Collect(sorts.All()); len(members) == n-1 && !sorts.Has(0) {
		e.Test(field(ax, 0), asm.Imm(layout.SortMask))
		e.If(asm.Equal, otherwise)
		return
	}
	e.Mov(cx.L(), field(ax, 0))
	if n <= 64 {
		e.Mov(dx.Q(), asm.Imm(sorts[0]))
	} else {
		e.And(cx.L(), asm.Imm(layout.SortMask))
		e.Shr(cx.L(), layout.SortShift+6)
		e.Mov(dx.Q(), asm.Imm(abi.Address(&sorts[0])))
		e.Mov(dx.Q(), dx.At(0).Plus(cx, 8))
		e.Mov(cx.L(), field(ax, 0))
	}
	e.Shr(cx.L(), layout.SortShift)
	e.IfBitClear(dx, cx, otherwise)
}

// loadSort puts in CX the sort of the term in AX.
func (e *expander) loadSort(mayBeSmall bool) {
	done := e.NewLabel()
	if mayBeSmall {
		e.Test(ax.L(), asm.Imm(1))
		e.If(asm.NotEqual, e.aside(func() {
			e.Cmp(ax.L(), asm.Imm(layout.Zero))
			for sign, holds := range []asm.Condition{asm.Less, asm.Equal, asm.Greater} {
				e.Mov(cx.L(), asm.Imm(e.Numbers.Sorts[sign]))
				e.If(holds, done)
			}
		}))
	}
	e.Mov(cx.L(), field(ax, 0))
	e.Shr(cx.L(), layout.SortShift)
	e.And(cx.L(), asm.Imm(layout.MaxSorts-1))
	e.Place(done)
}

// build allocates a free node. It runs the sort automaton here and now for as long as what is
// known of the arguments decides the state.
func (e *expander) build() {
	in, f := e.in, e.in.Symbol
	if len(in.Args) >= heap.SlackWords {
		e.step()
		return
	}
	e.Cmp(topRegister.L(), e.state.limit)
	e.If(asm.Above, e.slow())
	table := f.SortTable()
	states := []int32{int32(f.ConstantSort)} // if there are several, the true one is in SI
	for i, r := range in.Args {
		var following []int32
		for sort := range layout.Below(in.Aux.(bytecode.ArgumentSorts)[i]).All() {
			for _, state := range states {
				if next := table.Next[int(state)+sort]; !slices.Contains(following, next) {
					following = append(following, next)
				}
			}
		}
		e.Mov(ax.L(), slot(r))
		e.Mov(field(topRegister, 1+i), ax.L())
		if len(following) > 1 {
			e.loadSort(e.Numbers.Holds(f.Domain[i]))
			if len(states) > 1 {
				e.Add(cx.L(), si.L())
				e.Mov(dx.Q(), asm.Imm(abi.Address(&table.Next[0])))
			} else {
				e.Mov(dx.Q(), asm.Imm(abi.Address(&table.Next[states[0]])))
			}
			e.Mov(si.L(), dx.At(0).Plus(cx, 4))
		}
		states = following
	}
	if len(states) > 1 {
		e.Shl(si.L(), layout.SortShift)
		e.Or(si.L(), asm.Imm(layout.Header(f.Head, 0, 0)))
		e.Mov(field(topRegister, 0), si.L())
	} else {
		e.Mov(field(topRegister, 0), asm.Imm(layout.Header(f.Head, int(states[0]), 0)))
	}
	e.Mov(slot(in.D), topRegister.L())
	e.Add(topRegister.L(), asm.Imm(layout.At(1+len(in.Args))))
}
