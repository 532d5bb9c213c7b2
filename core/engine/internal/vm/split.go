package vm

// OpSplit: the portions of a bag by size, and those of one size in colexicographic order, as in Maude.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// The state of OpSplit is none, or splitOnce, or a tuple. That has the number of sizes that have
// been tried, less one, and then these fields for each element that the portion can have.
const (
	splitRank = iota
	splitLeast
	splitMost
	splitTaken
	splitFields
)

const (
	// splitOnce says that the first portion has been given, without making the tuple.
	splitOnce   = layout.Zero
	firstChoice = 1 // where the fields start in the tuple
)

// splitScratch is the buffers of the instructions that divide a bag.
type splitScratch struct {
	takes   []heap.Take // what leaves the bag
	pairs   []ref       // the portion
	choices []int       // a new state
}

func (m *Machine) split(in *instr, bag ref) bool {
	p := in.Aux.(*bytecode.Portion)
	if in.B != 0 && !m.AtLeastTwo(in.Symbol, m.Get(in.B)) {
		// The first variable is the first to have a single element.
		reversed := *p
		reversed.Order, p = bytecode.LargestFirst, &reversed
	}
	state := m.Get(in.S)
	if state == none && m.firstSplit(in, p, bag) {
		m.set(in.S, splitOnce)
		return true
	}
	if state == none || state == splitOnce {
		skip := state == splitOnce
		state = m.startSplit(p, bag)
		if state == none || skip && !m.nextSplit(p, bag, m.Tuple(state)) {
			return false
		}
		m.set(in.S, state)
	}
	choices := m.Tuple(state)
	if !m.nextSplit(p, bag, choices) {
		return false
	}
	m.pairs, m.takes = m.pairs[:0], m.takes[:0]
	for i, end := firstChoice, choices.Len(); i < end; i += splitFields {
		if rank, n := choices.At(i+splitRank), choices.At(i+splitTaken); n > 0 {
			element, _ := m.BagAt(bag, rank)
			m.pairs, m.takes = append(m.pairs, element, layout.Small(n)), append(m.takes, heap.Take{Rank: rank, Count: n * p.Times})
		}
	}
	return m.giveSplit(in, bag)
}

// firstSplit gives the first portion without looking at every element, where it can.
func (m *Machine) firstSplit(in *instr, p *bytecode.Portion, bag ref) bool {
	f := in.Symbol
	if !m.AtLeastTwo(f, bag) || m.Length(bag) <= p.Reserve || p.Exact ||
		p.Leave != nil && !f.SortTable().Parts[m.Header(bag).Sort()].SubsetOf(p.Leave) {
		return false
	}
	if p.Least == 0 {
		m.set(in.E, bag)
		return m.give(in, m.EmptyOpen(f))
	}
	element, rest := m.takeFirst(f, p, bag, m.PortionFlags(f, bag, in.Is(bytecode.BeingRewritten)))
	if element == none {
		return false
	}
	m.set(in.E, rest)
	return m.give(in, m.Open(f, element))
}

// takeFirst returns the first element that p can have, or none, and the bag without its copies.
func (m *Machine) takeFirst(f *symbol, p *bytecode.Portion, bag, flags ref) (element, rest ref) {
	for rank := m.nextCandidate(p, bag, 0); rank < m.Length(bag); rank = m.nextCandidate(p, bag, rank+1) {
		if element, count := m.BagAt(bag, rank); count >= p.Times && p.Admits(m.SortOf(element)) {
			return element, m.BagWithout(f, bag, []heap.Take{{Rank: rank, Count: p.Times}}, flags)
		}
	}
	return none, bag
}

// nextCandidate skips, from a rank on, the elements that occur once if p needs more copies.
func (m *Machine) nextCandidate(p *bytecode.Portion, bag ref, rank int) int {
	if p.Times > 1 {
		return m.NextRepeated(bag, rank)
	}
	return rank
}

// giveSplit gives the portion of m.pairs, and the bag without m.takes.
func (m *Machine) giveSplit(in *instr, bag ref) bool {
	f := in.Symbol
	flags := m.PortionFlags(f, bag, in.Is(bytecode.BeingRewritten))
	slices.Reverse(m.takes) // as BagWithout wants them
	rest := m.BagWithout(f, bag, m.takes, flags)
	m.set(in.E, rest)
	if m.Length(rest) == 0 && in.Aux.(*bytecode.Portion).Times == 1 {
		return m.give(in, bag) // a copy would have its sort computed again, perhaps by this very match
	}
	return m.give(in, m.BagOfPairs(f, m.pairs, flags))
}

// startSplit returns the state before the first portion, or none if there can be none.
func (m *Machine) startSplit(p *bytecode.Portion, bag ref) ref {
	state := append(m.choices[:0], -1)
	for rank, n := 0, m.Length(bag); rank < n; rank++ {
		if p.Times > 1 && p.Leave == nil && !p.Exact {
			rank = m.NextRepeated(bag, rank)
			if rank == n {
				break
			}
		}
		element, count := m.BagAt(bag, rank)
		least, most := 0, count/p.Times
		if !p.Admits(m.SortOf(element)) {
			most = 0
		}
		if p.Exact || p.Leave != nil && !p.Leave.Has(m.SortOf(element)) {
			least = most
			if most*p.Times != count {
				return none
			}
		}
		if most > 0 {
			state = append(state, rank, least, most, least)
		}
	}
	m.choices = state
	if len(state) == firstChoice && p.Least > 0 {
		return none
	}
	return m.NewTuple(state)
}

// nextSplit moves the state to the next portion.
func (m *Machine) nextSplit(p *bytecode.Portion, bag ref, state heap.Tuple) bool {
	// fill takes the least of each element before to, and extra copies of the first that have room.
	fill := func(to, extra int) {
		for i := firstChoice; i < to; i += splitFields {
			least := state.At(i + splitLeast)
			n := min(extra, state.At(i+splitMost)-least)
			state.Set(i+splitTaken, least+n)
			extra -= n
		}
	}
	// Move one copy to the first element that has room from the ones before it, which start again.
	least, most, extra, end := 0, 0, 0, state.Len()
	for i := firstChoice; i < end; i += splitFields {
		taken := state.At(i + splitTaken)
		if taken != state.At(i+splitMost) && extra > 0 {
			state.Set(i+splitTaken, taken+1)
			fill(i, extra-1)
			return true
		}
		least, most = least+state.At(i+splitLeast), most+state.At(i+splitMost)
		extra += taken - state.At(i+splitLeast)
	}
	if p.Most >= 0 {
		most = min(most, p.Most)
	}
	if p.Reserve > 0 {
		most = min(most, (m.BagTotal(bag)-p.Reserve)/p.Times)
	}
	state.Set(0, state.At(0)+1)
	size := p.Order.Size(state.At(0), max(least, p.Least), most)
	if size >= 0 {
		fill(end, size-least)
	}
	return size >= 0
}
