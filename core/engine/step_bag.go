package engine

// The instructions that match bags.

import (
	"cmp"
	"slices"
)

func (m *Machine) stepBag(in *instr, bag, b ref) bool {
	f := in.symbol
	switch in.op {
	case opTestPresent:
		rank := m.bagSearch(bag, func(x ref) int { return cmp.Compare(m.order(x), f.order) })
		if rank == m.length(bag) {
			return false
		}
		element, _ := m.bagAt(bag, rank)
		return m.order(element) == f.order
	case opTestRepeated:
		if !m.isVector(bag) {
			return m.treeRepeats(m.word(bag, 2))
		}
		return m.bagTotal(bag) > m.length(bag)
	case opPick:
		return m.give(in, m.pick(in, bag))
	case opTestRest:
		sel := in.aux.(*selection)
		switch left := m.length(bag) > len(sel.counts); {
		case sel.sorts == nil && left:
			return false
		case sel.sorts != nil && sel.covers.has(m.header(bag).sort()) && (left || sel.mayBeEmpty):
			return true
		}
		return m.fits(f, sel, m.rest(in, bag))
	case opSubtract:
		return m.give(in, m.subtract(in, bag, m.open(f, b)))
	case opSplit:
		return m.split(in, bag)
	}
	return m.length(bag) >= m.length(b)+2 || m.bagTotal(bag) >= m.bagTotal(b)+2
}

// fits reports whether an open bag or list has a sort of sel.
func (m *Machine) fits(f *symbol, sel *selection, open ref) bool {
	if m.length(open) == 0 {
		return sel.sorts == nil || sel.mayBeEmpty
	}
	return sel.sorts != nil && sel.sorts.has(m.sortOf(m.close(f, open)))
}

func (m *Machine) bagTotal(bag ref) (total int) {
	if !m.isVector(bag) && !m.treeRepeats(m.word(bag, 2)) {
		return m.length(bag)
	}
	items := m.bagItems(bag)
	for i := 1; i < len(items); i += 2 {
		total += items[i].int()
	}
	return total
}

func (m *Machine) rest(in *instr, bag ref) ref {
	takes := make([]take, 0, 8)
	for i, count := range in.aux.(*selection).counts {
		takes = append(takes, take{m.get(in.args[i]).int(), count})
	}
	return m.bagWithout(in.symbol, bag, takes, m.portionFlags(in.symbol, bag, in.flag))
}

// side tells whether an element comes before, among or after those that a pick can take.
func (m *Machine) side(top *symbol, key []reg, element ref) int {
	if top == nil {
		if len(key) == 0 {
			return 0
		}
		return m.compare(element, m.get(key[0]))
	}
	if m.head(element) != top.head {
		if c := cmp.Compare(m.order(element), top.order); c != 0 {
			return c
		}
	}
	for i, r := range key {
		if x, y := m.word(element, 1+i), m.get(r); x != y {
			if c := m.compare(x, y); c != 0 {
				return c
			}
		}
	}
	return 0
}

func (m *Machine) pick(in *instr, bag ref) ref {
	sel := in.aux.(*selection)
	key := in.args[len(sel.counts):]
	var rank int
	if state := m.get(in.s); state != none {
		rank = state.int() + 1
	} else {
		rank = m.firstCandidate(in, bag, key)
	}
	for n := m.length(bag); ; rank++ {
		if sel.count > 1 {
			rank = m.nextRepeated(bag, rank)
		}
		if rank >= n {
			return none
		}
		element, available := m.bagAt(bag, rank)
		// Native code looks at less of the key, so it may have stopped before the first that fits.
		if side := m.side(sel.top, key, element); side > 0 {
			return none
		} else if side < 0 {
			continue
		}
		for i, count := range sel.counts {
			if m.get(in.args[i]) == small(rank) {
				available -= count
			}
		}
		if available >= sel.count {
			m.set(in.s, small(rank))
			return element
		}
	}
}

// firstCandidate returns the rank of the first element that a pick may take.
func (m *Machine) firstCandidate(in *instr, bag ref, key []reg) int {
	sel := in.aux.(*selection)
	if sel.top == nil && len(key) == 0 {
		return 0
	}
	if sel.follows && len(key) == 0 { // as the attributes of an object do, often with none between
		if next := m.get(in.args[len(sel.counts)-1]).int() + 1; next < m.length(bag) {
			if element, _ := m.bagAt(bag, next); m.head(element) == sel.top.head {
				return next
			}
		}
	}
	return m.bagSearch(bag, func(x ref) int { return m.side(sel.top, key, x) })
}

func (m *Machine) subtract(in *instr, bag, part ref) ref {
	if m.length(part) > m.length(bag) {
		return none
	}
	items := m.bagItems(part)
	m.takes = m.takes[:0]
	for i := len(items) - 2; i >= 0; i -= 2 {
		need := items[i+1].int() * int(in.k)
		rank, count := m.bagFind(bag, items[i])
		if count < need {
			return none
		}
		m.takes = append(m.takes, take{rank, need})
	}
	return m.bagWithout(in.symbol, bag, m.takes, m.portionFlags(in.symbol, bag, in.flag))
}

// The state of opSplit is a tuple of small integers: how many sizes have been tried, and then
// these for each element that the portion can have.
const (
	splitRank = iota
	splitLeast
	splitMost
	splitTaken
	splitFields
)

// split gives the portions of a bag by size, and those of one size in colexicographic order, as Maude does.
func (m *Machine) split(in *instr, bag ref) bool {
	p := in.aux.(*portion)
	state := m.get(in.s)
	if state == none {
		if m.firstSplit(in, p, bag) {
			m.set(in.s, zero)
			return true
		}
	}
	if state == none || state == zero {
		skip := state == zero
		if state = m.startSplit(p, bag); state == none || skip && !m.nextSplit(p, bag, state) {
			return false
		}
		m.set(in.s, state)
	}
	if !m.nextSplit(p, bag, state) {
		return false
	}
	items := m.singles[:0]
	m.takes = m.takes[:0]
	choices := m.words(state, 3, m.length(state)-1)
	for i := 0; i < len(choices); i += splitFields {
		if n := choices[i+splitTaken]; n != zero {
			element, _ := m.bagAt(bag, choices[i+splitRank].int())
			items = append(items, element, n)
		}
		if back := choices[len(choices)-splitFields-i:]; back[splitTaken] != zero {
			m.takes = append(m.takes, take{back[splitRank].int(), back[splitTaken].int() * p.times})
		}
	}
	m.singles = items
	return m.giveSplit(in, bag, items)
}

// firstSplit gives the first portion without looking at every element, where it can.
func (m *Machine) firstSplit(in *instr, p *portion, bag ref) bool {
	f := in.symbol
	if !m.atLeastTwo(f, bag) || m.length(bag) <= p.reserve {
		return false
	}
	parts := f.sorts().parts[m.header(bag).sort()]
	if p.times > 1 {
		return p.order == largestFirst && p.most < 0 && !p.exact && p.leave == nil && p.reserve == 0 &&
			(p.take == nil || parts.subsetOf(p.take)) && m.splitRepeated(in, p, bag)
	}
	part, rest := none, bag
	switch first, _ := m.bagAt(bag, 0); {
	case p.order == largestFirst:
		if p.most >= 0 || p.take != nil && !parts.subsetOf(p.take) {
			return false
		}
		part, rest = bag, none
	case p.leave != nil && !parts.subsetOf(p.leave):
		return false
	case p.order == smallestFirst && p.least == 0:
	case p.take == nil || p.take.has(m.sortOf(first)):
		part, rest = m.open(f, first), m.bagWithout(f, bag, []take{{0, 1}}, m.portionFlags(f, bag, in.flag))
	default:
		return false
	}
	if part == none {
		part = m.node(header(f.head, 0, 0), zero)
	} else if rest == none {
		rest = m.node(header(f.head, 0, 0), zero)
	}
	m.set(in.e, rest)
	return m.give(in, part)
}

// splitRepeated gives the largest portion that the bag has p.times over, if there is one.
func (m *Machine) splitRepeated(in *instr, p *portion, bag ref) bool {
	items := m.singles[:0]
	m.takes = m.takes[:0]
	note := func(rank int, element ref, count int) {
		items, m.takes = append(items, element, small(count/p.times)), append(m.takes, take{rank, count - count%p.times})
	}
	if m.isVector(bag) {
		pairs, least := m.bagItems(bag), small(p.times)
		for i := 1; i < len(pairs); i += 2 {
			if pairs[i] >= least {
				note(i/2, pairs[i-1], pairs[i].int())
			}
		}
	} else {
		for rank := m.nextRepeated(bag, 0); rank < m.length(bag); rank = m.nextRepeated(bag, rank+1) {
			if element, count := m.bagAt(bag, rank); count >= p.times {
				note(rank, element, count)
			}
		}
	}
	m.singles = items
	slices.Reverse(m.takes)
	return len(items) > 0 && m.giveSplit(in, bag, items)
}

// giveSplit gives the portion of these pairs, and the bag without m.takes.
func (m *Machine) giveSplit(in *instr, bag ref, items []ref) bool {
	f := in.symbol
	flags := m.portionFlags(f, bag, in.flag)
	rest := m.bagWithout(f, bag, m.takes, flags)
	if m.set(in.e, rest); m.length(rest) == 0 && in.aux.(*portion).times == 1 {
		return m.give(in, bag) // a copy would have its sort computed again, perhaps by this very match
	}
	return m.give(in, m.newBag(f, items, m.itemsSort(f, items, -1), flags))
}

// startSplit returns the state before the first portion, or none if there can be none.
func (m *Machine) startSplit(p *portion, bag ref) ref {
	state := append(m.items[:0], small(-1))
	for rank, n := 0, m.length(bag); rank < n; rank++ {
		if p.times > 1 && p.leave == nil && !p.exact {
			if rank = m.nextRepeated(bag, rank); rank == n {
				break
			}
		}
		element, count := m.bagAt(bag, rank)
		least, most := 0, count/p.times
		if p.take != nil && !p.take.has(m.sortOf(element)) {
			most = 0
		}
		if p.exact || p.leave != nil && !p.leave.has(m.sortOf(element)) {
			if least = most; most*p.times != count {
				return none
			}
		}
		if most > 0 {
			state = append(state, small(rank), small(least), small(most), small(least))
		}
	}
	m.items = state
	if len(state) == 1 && p.least > 0 {
		return none
	}
	return m.newVector(header(headTuple, 0, 0), state)
}

// nextSplit moves the state to the next portion.
func (m *Machine) nextSplit(p *portion, bag, state ref) bool {
	words := m.words(state, 2, m.length(state))
	choices := words[1:]
	fill := func(to, extra int) {
		for i := 0; i < to; i += splitFields {
			c := choices[i:]
			n := min(extra, c[splitMost].int()-c[splitLeast].int())
			c[splitTaken], extra = small(c[splitLeast].int()+n), extra-n
		}
	}
	// Move one copy to the first element that has room from the ones before it, which start again.
	least, most, extra := 0, 0, 0
	for i := 0; i < len(choices); i += splitFields {
		c := choices[i:]
		if c[splitTaken] != c[splitMost] && extra > 0 {
			c[splitTaken] += 2
			fill(i, extra-1)
			return true
		}
		least, most = least+c[splitLeast].int(), most+c[splitMost].int()
		extra += c[splitTaken].int() - c[splitLeast].int()
	}
	if p.most >= 0 {
		most = min(most, p.most)
	}
	if p.reserve > 0 {
		most = min(most, (m.bagTotal(bag)-p.reserve)/p.times)
	}
	words[0] += 2
	size := p.order.size(words[0].int(), max(least, p.least), most)
	if size >= 0 {
		fill(len(choices), size-least)
	}
	return size >= 0
}
