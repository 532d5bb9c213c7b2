package engine

// Terms of associative and commutative operators.
//
// An open bag is a node of the operator with any number of elements, even none or one. Matchers
// work on open bags, and makeBag takes them as arguments. A term proper has at least two.

import (
	"errors"
	mathbits "math/bits"
	"slices"
	"unsafe"
)

// length returns the number of elements of a list, or of distinct elements of a bag.
func (m *Machine) length(t ref) int {
	n := m.word(t, 1).int()
	return max(n, -n)
}

// isVector reports whether a bag or a list holds its elements itself.
func (m *Machine) isVector(t ref) bool { return int32(m.word(t, 1)) > 0 }

// bagItems returns the pairs of an element and its multiplicity. Do not modify them.
func (m *Machine) bagItems(bag ref) []ref {
	i := bag.index() + 2
	if n := int32(m.heap[i-1]); n > 0 {
		return m.heap[i : i+int(n-1)]
	}
	return m.treeItems(bag)
}

func (m *Machine) treeItems(bag ref) []ref {
	return m.appendTree(make([]ref, 0, 2*m.length(bag)), m.word(bag, 2))
}

func (m *Machine) bagAt(bag ref, rank int) (element ref, count int) {
	if m.isVector(bag) {
		return m.word(bag, 2+2*rank), m.word(bag, 3+2*rank).int()
	}
	element, n := m.treeAt(m.word(bag, 2), rank)
	return element, n.int()
}

// bagSearch returns the rank of the first element for which side is not negative.
func (m *Machine) bagSearch(bag ref, side func(element ref) int) int {
	rank := 0
	if m.isVector(bag) {
		items := m.words(bag, 2, 2*m.length(bag))
		for end := len(items) / 2; rank < end; {
			if mid := (rank + end) / 2; side(items[2*mid]) < 0 {
				rank = mid + 1
			} else {
				end = mid
			}
		}
		return rank
	}
	for t := m.word(bag, 2); t != none; {
		element, _, left, right := m.treeFields(t)
		if t = left; side(element) < 0 {
			t, rank = right, rank+m.treeSize(left)+1
		}
	}
	return rank
}

// bagFind returns the rank and the multiplicity of x, which is 0 if the bag lacks it.
func (m *Machine) bagFind(bag, x ref) (rank, count int) {
	rank = m.bagSearch(bag, func(element ref) int { return m.compare(element, x) })
	if rank < m.length(bag) {
		if element, n := m.bagAt(bag, rank); m.equal(element, x) {
			count = n
		}
	}
	return rank, count
}

// nextRepeated returns the first rank at or after from whose multiplicity may exceed 1.
func (m *Machine) nextRepeated(bag ref, from int) int {
	if m.isVector(bag) {
		return from
	}
	if rank := m.treeNextRepeated(m.word(bag, 2), from); rank >= 0 {
		return rank
	}
	return m.length(bag)
}

func (m *Machine) addCounts(a, b ref) ref { return m.multiplicity(a.int() + b.int()) }

func (m *Machine) multiplicity(n int) ref {
	if n > maxSmall {
		m.abort(errors.New("an argument of an associative and commutative operator is repeated over 2^30 times"))
	}
	return small(n)
}

func (m *Machine) isIdentity(f *symbol, t ref) bool {
	return t == f.identity || f.compoundIdentity && m.equal(t, f.identity)
}

// open returns t as an open bag or an open list of f.
func (m *Machine) open(f *symbol, t ref) ref {
	switch {
	case m.head(t) == f.head:
		return t
	case m.isIdentity(f, t) && (f.Comm || f.LeftID && f.RightID):
		return m.node(header(f.head, 0, 0), zero)
	case f.Comm:
		return m.node(header(f.head, 0, 0), one, t, one)
	}
	return m.node(header(f.head, 0, 0), one, t)
}

// atLeastTwo reports whether an open bag or list is a term as it is.
func (m *Machine) atLeastTwo(f *symbol, t ref) bool {
	n := m.length(t)
	return n > 1 || n == 1 && f.Comm && m.word(t, 3) != one
}

// close returns the term that an open bag or list stands for: none if it is empty and f has no identity.
func (m *Machine) close(f *symbol, t ref) ref {
	switch {
	case m.atLeastTwo(f, t):
		return t
	case m.length(t) == 0:
		return f.identity
	}
	return m.word(t, 2)
}

// newBag returns an open bag of sorted pairs.
func (m *Machine) newBag(f *symbol, items []ref, sort int, flags ref) ref {
	n := len(items) / 2
	if n > m.maxVector {
		return m.node(header(f.head, sort, flags), small(-n), m.treeOf(items))
	}
	t, room := m.alloc(header(f.head, sort, flags), 1+len(items))
	room[0] = small(n)
	copy(room[1:], items)
	return t
}

// bagOfTree is newBag for a tree.
func (m *Machine) bagOfTree(f *symbol, root ref, sort int, flags ref) ref {
	n := m.treeSize(root)
	if n <= m.maxVector/2 {
		return m.newBag(f, m.appendTree(make([]ref, 0, 2*n), root), sort, flags)
	}
	return m.node(header(f.head, sort, flags), small(-n), root)
}

// itemsSort returns the sort of the bag of these pairs, and stops early at the sort settled.
func (m *Machine) itemsSort(f *symbol, items []ref, settled int) int {
	table, sort := f.sorts(), -1
	for i := 0; i < len(items); i += 2 {
		if items[i+1] == one {
			sort = table.plus(sort, m.sortOf(items[i]))
		} else {
			sort = table.times(sort, m.sortOf(items[i]), items[i+1].int())
		}
		if sort == settled {
			break
		}
	}
	return max(sort, 0)
}

// gather finds what makeBag and makeList need: the arguments that are not identities, with
// open ones closed; which of them is the longest node of f, or -1; the total length; and the sort.
func (m *Machine) gather(f *symbol, args []ref) (parts []ref, longest, total, sort int) {
	parts, longest, sort = m.parts[:0], -1, -1
	table, most := f.sorts(), 0
	for _, a := range args {
		switch {
		case m.head(a) != f.head:
			if m.isIdentity(f, a) {
				continue
			}
			total++
		case m.atLeastTwo(f, a):
			n := m.length(a)
			if total += n; n > most {
				longest, most = len(parts), n
			}
		case m.length(a) == 0:
			continue
		default:
			a, total = m.word(a, 2), total+1
		}
		parts = append(parts, a)
		sort = table.plus(sort, m.sortOf(a))
	}
	if cap(parts) != cap(m.parts) {
		m.parts = parts
	}
	return parts, longest, total, sort
}

// collapse returns what is left of f on fewer than two parts.
func (m *Machine) collapse(f *symbol, parts []ref, flags ref) (ref, bool) {
	switch {
	case len(parts) == 0:
		return f.identity, false
	case m.head(parts[0]) == f.head && m.isThunk(parts[0]) && flags&unreduced == 0:
		return m.withFlags(parts[0], flags), true
	}
	return parts[0], false
}

// makeBag returns the canonical form of f on args, and whether that is a new node.
func (m *Machine) makeBag(f *symbol, args []ref, flags ref) (ref, bool) {
	if len(args) == 2 && len(f.memberships) == 0 {
		for i, bag := range args {
			if x := args[1-i]; m.head(bag) == f.head && m.head(x) != f.head && int32(m.word(bag, 1)) > int32(one) && !m.isIdentity(f, x) {
				return m.vectorWith(f, bag, x, flags), true
			}
		}
	}
	parts, longest, total, sort := m.gather(f, args)
	if len(parts) < 2 {
		return m.collapse(f, parts, flags)
	}
	var base ref
	if longest >= 0 {
		base = parts[longest]
	}
	added := m.sortedItems(f, parts, longest)
	if base != none && !m.isVector(base) && 8*len(added) < total {
		root := m.word(base, 2)
		for i := 0; i < len(added); i += 2 {
			root = m.treeInsert(root, added[i], added[i+1])
		}
		return m.bagOfTree(f, root, sort, flags), true
	}
	var items []ref
	if base != none {
		items = m.bagItems(base)
	}
	bag, room := m.startBag(len(items) + len(added))
	items = m.mergeItems(room, items, added)
	if longest >= 0 && len(f.memberships) > 0 {
		sort = m.itemsSort(f, items, -1) // what memberships gave a part does not count for the whole
	}
	return m.finishBag(f, bag, items, sort, flags), true
}

// vectorWith is makeBag in its commonest case: a vector of two or more elements, and one more.
func (m *Machine) vectorWith(f *symbol, bag, x, flags ref) ref {
	at, found := m.placeOf(m.bagItems(bag), x)
	sort := f.sorts().of(m.header(bag).sort(), m.sortOf(x))
	node, out := m.startBag(2*m.length(bag) + 2)
	if items := m.bagItems(bag); found {
		out = appendPairs(out, items)
		out[at+1] = m.addCounts(out[at+1], one)
	} else {
		out = appendPairs(append(appendPairs(out, items[:at]), x, one), items[at:])
	}
	return m.finishBag(f, node, out, sort, flags)
}

// placeOf returns the index in sorted pairs at which x is, or belongs.
func (m *Machine) placeOf(items []ref, x ref) (at int, found bool) {
	lo, hi := 0, len(items)/2
	for lo < hi {
		mid := int(uint(lo+hi) / 2)
		switch c := m.compareAt(items[2*mid], x, 0); {
		case c < 0:
			lo = mid + 1
		case c > 0:
			hi = mid
		default:
			return 2 * mid, true
		}
	}
	return 2 * lo, false
}

// insertItem adds one x to sorted pairs, in place.
func (m *Machine) insertItem(items []ref, x ref) []ref {
	at, found := m.placeOf(items, x)
	if found {
		items[at+1] = m.addCounts(items[at+1], one)
		return items
	}
	items = append(items, none, none)
	copy(items[at+2:], items[at:])
	items[at], items[at+1] = x, one
	return items
}

// startBag returns a node and an empty slice to append up to n words of its pairs to.
func (m *Machine) startBag(n int) (ref, []ref) {
	bag, room := m.alloc(isHeader, n+1+pairBlock)
	return bag, room[1:1]
}

// finishBag is newBag for pairs that have been appended where startBag said.
func (m *Machine) finishBag(f *symbol, bag ref, items []ref, sort int, flags ref) ref {
	if len(items) > 2*m.maxVector || unsafe.SliceData(items) != &m.heap[bag.index()+2] {
		return m.newBag(f, items, sort, flags) // a tree, or the heap has moved
	}
	w := m.words(bag, 0, 3+len(items))
	w[0], w[1], w[2+len(items)] = header(f.head, sort, flags), small(len(items)/2), none
	if end := bag.index() + len(w); cap(items)+bag.index()+2 == m.top {
		m.top = end // the spare words
	}
	return bag
}

// sortedItems returns the sorted pairs of all parts but one.
func (m *Machine) sortedItems(f *symbol, parts []ref, except int) []ref {
	if 2*len(parts) > len(m.few) {
		return m.manySortedItems(f, parts, except)
	}
	items := m.few[:0]
	for i, a := range parts {
		if i == except {
			continue
		} else if m.head(a) == f.head {
			return m.manySortedItems(f, parts, except)
		}
		at, c := len(items), 1
		for ; at > 0; at -= 2 {
			if c = m.compareAt(items[at-2], a, 0); c <= 0 {
				break
			}
		}
		if c == 0 {
			items[at-1] += 2
			continue
		}
		items = items[:len(items)+2]
		for j := len(items) - 1; j >= at+2; j-- {
			items[j] = items[j-2]
		}
		items[at], items[at+1] = a, one
	}
	return items
}

func (m *Machine) manySortedItems(f *symbol, parts []ref, except int) []ref {
	items, singles := m.items[:0], m.singles[:0]
	for i, a := range parts {
		switch {
		case i == except:
		case m.head(a) != f.head:
			singles = append(singles, a)
		case len(parts) == 2:
			return m.bagItems(a)
		default:
			items, m.merged = m.mergeItems(m.merged[:0], items, m.bagItems(a)), items
		}
	}
	slices.SortFunc(singles, m.compare)
	start := len(items)
	for i, a := range singles {
		if i > 0 && m.equal(a, singles[i-1]) {
			items[len(items)-1] += 2
		} else {
			items = append(items, a, one)
		}
	}
	if start > 0 && start < len(items) {
		items, m.merged = m.mergeItems(m.merged[:0], items[:start], items[start:]), items
	}
	m.items, m.singles = items, singles
	return items
}

// mergeItems appends to out the union of two sorted lists of pairs.
func (m *Machine) mergeItems(out, a, b []ref) []ref {
	if len(a) < len(b) {
		a, b = b, a
	}
	for ; len(b) > 0; b = b[2:] {
		// Searching in strides costs few comparisons whether b is short or as long as a.
		stride := max(1, len(a)>>(mathbits.Len(uint(len(b)))-1))
		lo, hi, c := 0, len(a)/2, 1
		for lo < hi && c != 0 {
			probe := min(lo+stride-1, (lo+hi)/2)
			switch c = m.compareAt(a[2*probe], b[0], 0); {
			case c < 0:
				lo = probe + 1
			case c > 0:
				hi = probe
			default:
				lo = probe
			}
		}
		out, a = appendPairs(out, a[:2*lo]), a[2*lo:]
		if c == 0 {
			out, a = append(out, a[0], m.addCounts(a[1], b[1])), a[2:]
		} else {
			out = append(out, b[0], b[1])
		}
	}
	return appendPairs(out, a)
}

// pairBlock is the words that appendPairs moves at once, for which startBag leaves room.
const pairBlock = 8

// appendPairs is append, without the cost of a call where there are few pairs.
func appendPairs(out, pairs []ref) []ref {
	// Both slices are nearly always in the heap, with words to spare that may be read or overwritten.
	if n := len(out); len(pairs) <= pairBlock && cap(pairs) >= pairBlock && cap(out)-n >= pairBlock {
		*(*[pairBlock]ref)(out[n : n+pairBlock]) = [pairBlock]ref(pairs[:pairBlock])
		return out[:n+len(pairs)]
	}
	return append(out, pairs...)
}

// bagTimes returns n copies of t as an open bag.
func (m *Machine) bagTimes(f *symbol, t ref, n int, flags ref) ref {
	items := slices.Clone(m.bagItems(m.open(f, t)))
	for i := 1; i < len(items); i += 2 {
		items[i] = m.multiplicity(items[i].int() * n)
	}
	return m.newBag(f, items, m.itemsSort(f, items, -1), flags)
}

// A take is some copies of the element of one rank.
type take struct{ rank, count int }

// bagWithout returns the open bag that is left when takes are removed. It reorders takes.
func (m *Machine) bagWithout(f *symbol, bag ref, takes []take, flags ref) ref {
	if len(takes) == 0 {
		return bag
	}
	for i := 1; i < len(takes); i++ { // by falling rank, so that one removal moves no later one
		for j := i; j > 0 && takes[j].rank > takes[j-1].rank; j-- {
			takes[j], takes[j-1] = takes[j-1], takes[j]
		}
	}
	settled, n := m.settledSort(f, f.sorts(), bag), m.length(bag)
	if !m.isVector(bag) && 8*len(takes) < n {
		root := m.word(bag, 2)
		for _, t := range takes {
			root = m.treeRemove(root, t.rank, t.count)
		}
		return m.bagOfTree(f, root, m.treeSort(f.sorts(), root, -1, settled), flags)
	}
	items := m.bagItems(bag)
	rest, kept := m.startBag(len(items))
	from := 0
	for i := len(takes) - 1; i >= 0; i-- {
		t := takes[i]
		for ; i > 0 && takes[i-1].rank == t.rank; i-- {
			t.count += takes[i-1].count
		}
		kept = appendPairs(kept, items[from:2*t.rank])
		from = 2*t.rank + 2
		if left := items[from-1].int() - t.count; left > 0 {
			kept = append(kept, items[from-2], small(left))
		}
	}
	kept = appendPairs(kept, items[from:])
	return m.finishBag(f, rest, kept, m.itemsSort(f, kept, settled), flags)
}

// treeSort is itemsSort for a tree, continuing from sort.
func (m *Machine) treeSort(table *sortTable, t ref, sort, settled int) int {
	for t != none && (sort != settled || sort < 0) {
		element, count, left, right := m.treeFields(t)
		sort, t = m.treeSort(table, left, table.times(sort, m.sortOf(element), count.int()), settled), right
	}
	return sort
}

// portionFlags returns the flags of a part of whole. A part of a normal form is normal, since
// equations match with extension; but a whole that is still being rewritten is fresh.
func (m *Machine) portionFlags(f *symbol, whole ref, fresh bool) ref {
	switch {
	case len(f.memberships) > 0 || m.isUnsorted(whole):
		return m.program.thunkFlags
	case fresh && !f.inert || m.isThunk(whole):
		return unreduced
	}
	return 0
}
