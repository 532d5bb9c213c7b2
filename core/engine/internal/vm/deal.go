package vm

// OpDeal: the greedy match of the variables of a bag. Each takes one element, and then, from the last
// back, as many more as it can.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

func (m *Machine) deal(in *instr, bag ref) bool {
	f, hands := in.Symbol, in.Aux.(bytecode.Hands)
	flags := m.PortionFlags(f, bag, in.Is(bytecode.BeingRewritten))
	firsts, rest := make([]ref, 0, 8), bag
	for i := range hands {
		first := none
		if i < len(hands)-1 || !m.takesAll(f, &hands[i], rest) {
			if first, rest = m.takeFirst(f, &hands[i], rest, flags); first == none && hands[i].Least > 0 {
				return false
			}
		}
		firsts = append(firsts, first)
	}
	cells := layout.Zero
	for i, first := range slices.Backward(firsts) {
		var part ref
		part, rest = m.takeMore(f, &hands[i], rest, flags)
		if first != none && m.Length(part) == 0 {
			part = m.Open(f, first)
		} else if first != none {
			part, _ = m.Make(f, []ref{first, part}, flags)
		}
		if f.HasMemberships && m.Length(part) == m.Length(bag) && m.BagTotal(part) == m.BagTotal(bag) {
			part = bag // a copy would have its sort computed again, perhaps by this very match
		}
		cells = m.Cons(part, cells)
	}
	m.set(in.E, rest)
	return m.give(in, cells)
}

// takesAll reports whether the sort of an open bag shows that p can have all of it. A large bag that
// has p's sort is not searched for an element that lacks it, which would only change the choice.
func (m *Machine) takesAll(f *symbol, p *bytecode.Portion, bag ref) bool {
	if p.Most >= 0 || p.Times > 1 || !m.AtLeastTwo(f, bag) {
		return false
	}
	sort := m.Header(bag).Sort()
	return p.Take == nil || f.SortTable().Parts[sort].SubsetOf(p.Take) || !m.IsVector(bag) && p.Take.Has(sort)
}

// takeMore returns the open bag of all that p can have, and that of the rest.
func (m *Machine) takeMore(f *symbol, p *bytecode.Portion, bag, flags ref) (part, rest ref) {
	if m.takesAll(f, p, bag) {
		return bag, m.EmptyOpen(f)
	}
	m.pairs, m.takes = m.pairs[:0], m.takes[:0]
	for rank := m.nextCandidate(p, bag, 0); p.Most < 0 && rank < m.Length(bag); rank = m.nextCandidate(p, bag, rank+1) {
		if element, count := m.BagAt(bag, rank); count >= p.Times && (count%p.Times == 0 || !p.Exact) && p.Admits(m.SortOf(element)) {
			m.pairs, m.takes = append(m.pairs, element, layout.Small(count/p.Times)), append(m.takes, heap.Take{Rank: rank, Count: count - count%p.Times})
		}
	}
	if len(m.pairs) == 0 {
		return m.EmptyOpen(f), bag
	}
	slices.Reverse(m.takes) // as BagWithout wants them
	return m.BagOfPairs(f, m.pairs, flags), m.BagWithout(f, bag, m.takes, flags)
}
