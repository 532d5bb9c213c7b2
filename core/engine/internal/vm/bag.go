package vm

// The instructions that match bags.

import (
	"cmp"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

func (m *Machine) stepBag(in *instr, bag, b ref) bool {
	f := in.Symbol
	switch in.Op {
	case bytecode.OpTestPresent:
		rank := m.BagSearch(bag, func(x ref) int { return cmp.Compare(m.Order(x), f.Rank) })
		if rank == m.Length(bag) {
			return false
		}
		element, _ := m.BagAt(bag, rank)
		return m.Order(element) == f.Rank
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

// side tells whether an element comes before, among or after those that a pick can take.
func (m *Machine) side(top *symbol, key []reg, element ref) int {
	if top == nil {
		if len(key) == 0 {
			return 0
		}
		return m.Compare(element, m.Get(key[0]))
	}
	if m.Head(element) != top.Head {
		if c := cmp.Compare(m.Order(element), top.Rank); c != 0 {
			return c
		}
	}
	for i, r := range key {
		if x, y := m.Word(element, 1+i), m.Get(r); x != y {
			if c := m.Compare(x, y); c != 0 {
				return c
			}
		}
	}
	return 0
}

// pick returns the next element that OpPick can take, or none.
func (m *Machine) pick(in *instr, bag ref) ref {
	sel := in.Aux.(*bytecode.Selection)
	key := in.Args[len(sel.Counts):]
	var rank int
	if state := m.Get(in.S); state != none {
		rank = state.Int() + 1
	} else {
		rank = m.firstCandidate(in, bag, key)
	}
	for n := m.Length(bag); ; rank++ {
		if sel.Count > 1 {
			rank = m.NextRepeated(bag, rank)
		}
		if rank >= n {
			return none
		}
		element, available := m.BagAt(bag, rank)
		// Native code looks at less of the key, so it may have stopped before the first that fits.
		if side := m.side(sel.Top, key, element); side > 0 {
			return none
		} else if side < 0 {
			continue
		}
		for i, count := range sel.Counts {
			if m.Get(in.Args[i]) == layout.Small(rank) {
				available -= count
			}
		}
		if available >= sel.Count {
			m.set(in.S, layout.Small(rank))
			return element
		}
	}
}

// firstCandidate returns the rank of the first element that a pick may take.
func (m *Machine) firstCandidate(in *instr, bag ref, key []reg) int {
	sel := in.Aux.(*bytecode.Selection)
	if sel.Top == nil && len(key) == 0 {
		return 0
	}
	if sel.Follows && len(key) == 0 { // as the attributes of an object do, often with none between
		if next := m.Get(in.Args[len(sel.Counts)-1]).Int() + 1; next < m.Length(bag) {
			if element, _ := m.BagAt(bag, next); m.Head(element) == sel.Top.Head {
				return next
			}
		}
	}
	return m.BagSearch(bag, func(x ref) int { return m.side(sel.Top, key, x) })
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
