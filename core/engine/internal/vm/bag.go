package vm

// The instructions that match bags.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

func (m *Machine) stepBag(in *instr, bag, b ref) bool {
	f := in.Symbol
	switch in.Op {
	case bytecode.OpTestPresent:
		_, _, count := m.Seek(bag, &heap.Prefix{Top: f})
		return count > 0
	case bytecode.OpTestRepeated:
		return m.HasRepeats(bag)
	case bytecode.OpPick:
		return m.give(in, m.pick(in, bag))
	case bytecode.OpRest:
		return m.give(in, m.rest(in, bag))
	case bytecode.OpAmend:
		d, isNew := m.amend(m.loadArgs(in), bag)
		m.set(in.D, d)
		return isNew
	case bytecode.OpTestRest:
		sel := in.Aux.(*bytecode.Selection)
		switch left := m.Length(bag) > len(sel.Counts); {
		case sel.Sorts == nil && left:
			return false
		case sel.Sorts != nil && sel.Covers.Has(m.Header(bag).Sort()) && (left || sel.MayBeEmpty):
			return true
		}
		return m.fits(f, sel, m.rest(in, bag))
	case bytecode.OpSubtract:
		return m.give(in, m.subtract(in, bag, m.Open(f, b)))
	case bytecode.OpSplit:
		return m.split(in, bag)
	case bytecode.OpDeal:
		return m.deal(in, bag)
	}
	return m.Length(bag) >= m.Length(b)+2 || m.BagTotal(bag) >= m.BagTotal(b)+2
}

// fits reports whether an open bag or list has a sort of sel.
func (m *Machine) fits(f *symbol, sel *bytecode.Selection, open ref) bool {
	if m.Length(open) == 0 {
		return sel.Sorts == nil || sel.MayBeEmpty
	}
	return sel.Sorts != nil && sel.Sorts.Has(m.SortOf(m.Close(f, open)))
}

// rest returns the bag without what the picks of in have taken.
func (m *Machine) rest(in *instr, bag ref) ref {
	takes := make([]heap.Take, 0, 8)
	for i, count := range in.Aux.(*bytecode.Selection).Counts {
		takes = append(takes, heap.Take{Rank: m.Get(in.Args[i]).Int(), Count: count})
	}
	return m.BagWithout(in.Symbol, bag, takes, m.PortionFlags(in.Symbol, bag, in.Is(bytecode.BeingRewritten)))
}

// pick returns the next element that OpPick can take, or none.
func (m *Machine) pick(in *instr, bag ref) ref {
	sel := in.Aux.(*bytecode.Selection)
	m.loadArgs(in)
	earlier, key := m.args[:len(sel.Counts)], &heap.Prefix{Top: sel.Top, Args: m.args[len(sel.Counts):]}
	rank := 0
	switch state := m.Get(in.S); {
	case state != none:
		rank = state.Int() + 1
	case sel.Follows && len(key.Args) == 0 && m.isNext(bag, earlier[len(earlier)-1].Int()+1, sel.Top):
		rank = earlier[len(earlier)-1].Int() + 1 // as the attributes of an object often are
	case key.Top != nil || len(key.Args) > 0:
		first, element, count := m.Seek(bag, key)
		if count == 0 {
			return none
		}
		if isAvailable(sel, earlier, first, count) {
			m.set(in.S, layout.Small(first))
			return element
		}
		rank = first + 1
	}
	for n := m.Length(bag); ; rank++ {
		if sel.Count > 1 {
			rank = m.NextRepeated(bag, rank)
		}
		if rank >= n {
			return none
		}
		// Native code looks at less of the key, so it may have stopped before the first that fits.
		element, count := m.BagAt(bag, rank)
		switch side := m.Side(key, element); {
		case side > 0:
			return none
		case side == 0 && isAvailable(sel, earlier, rank, count):
			m.set(in.S, layout.Small(rank))
			return element
		}
	}
}

// isNext reports whether a bag has an element of that rank, and top heads it.
func (m *Machine) isNext(bag ref, rank int, top *symbol) bool {
	if rank >= m.Length(bag) {
		return false
	}
	element, _ := m.BagAt(bag, rank)
	return m.Head(element) == top.Head
}

// isAvailable reports whether the picks of the earlier ranks have left enough of count copies.
func isAvailable(sel *bytecode.Selection, earlier []ref, rank, count int) bool {
	for i, taken := range sel.Counts {
		if earlier[i] == layout.Small(rank) {
			count -= taken
		}
	}
	return count >= sel.Count
}

// subtract executes OpSubtract for an open part.
func (m *Machine) subtract(in *instr, bag, part ref) ref {
	if m.Length(part) > m.Length(bag) {
		return none
	}
	m.takes = m.takes[:0]
	for i := m.Length(part) - 1; i >= 0; i-- {
		element, need := m.BagAt(part, i)
		need *= int(in.K)
		rank, count := m.BagFind(bag, element)
		if count < need {
			return none
		}
		m.takes = append(m.takes, heap.Take{Rank: rank, Count: need})
	}
	return m.BagWithout(in.Symbol, bag, m.takes, m.PortionFlags(in.Symbol, bag, in.Is(bytecode.BeingRewritten)))
}

// amend executes OpAmend on m.args, and reports whether the result is a new node.
func (m *Machine) amend(in *instr, bag ref) (ref, bool) {
	counts := in.Aux.(*bytecode.Selection).Counts
	ranks, added := m.args[:len(counts)], m.args[len(counts):]
	if t := m.AmendVector(in.Symbol, bag, ranks, counts, added, int(in.K)); t != none {
		return t, true
	}
	return m.Make(in.Symbol, append(added, m.rest(in, bag)), 0)
}
