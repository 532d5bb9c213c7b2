package heap

// Terms of associative and commutative operators.
//
// An open bag is a node of the operator with any number of elements, even none or one. Matchers
// work on open bags, and makeBag takes them as arguments. A term proper has at least two.

import (
	"errors"
	mathbits "math/bits"
	"slices"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// treeEditCost is about how many elements can be copied for the price of one change to a tree.
const treeEditCost = 8

// Length returns the number of elements of a list, or of distinct elements of a bag.
func (h *Heap) Length(t ref) int {
	n := h.Word(t, 1).Int()
	return max(n, -n)
}

// IsVector reports whether a bag or a list holds its elements itself.
func (h *Heap) IsVector(t ref) bool { return int32(h.Word(t, 1)) > 0 }

// bagItems returns the pairs of an element and its multiplicity. Do not modify them.
func (h *Heap) bagItems(bag ref) []ref {
	i := bag.Index() + 2
	if n := int32(h.arena[i-1]); n > 0 {
		return h.arena[i : i+int(n-1)]
	}
	return h.treeItems(bag)
}

// treeItems is bagItems for a tree.
func (h *Heap) treeItems(bag ref) []ref {
	return h.appendTree(make([]ref, 0, 2*h.Length(bag)), h.Word(bag, 2))
}

// BagAt returns the element of a rank, and its multiplicity.
func (h *Heap) BagAt(bag ref, rank int) (element ref, count int) {
	if h.IsVector(bag) {
		return h.Word(bag, 2+2*rank), h.Word(bag, 3+2*rank).Int()
	}
	element, n := h.treeAt(h.Word(bag, 2), rank)
	return element, n.Int()
}

// addCounts adds two multiplicities.
func (h *Heap) addCounts(a, b ref) ref { return h.multiplicity(a.Int() + b.Int()) }

func (h *Heap) multiplicity(n int) ref {
	if n > layout.MaxSmall {
		h.Abort(errors.New("an argument of an associative and commutative operator is repeated over 2^30 times"))
	}
	return layout.Small(n)
}

// IsIdentity reports whether t is f's identity.
func (h *Heap) IsIdentity(f *symbol, t ref) bool {
	return t == f.IdentityNode || f.CompoundIdentity && h.Equal(t, f.IdentityNode)
}

// Open returns t as an open bag or an open list of f.
func (h *Heap) Open(f *symbol, t ref) ref {
	switch {
	case h.Head(t) == f.Head:
		return t
	case h.IsIdentity(f, t) && (f.Comm || f.LeftID && f.RightID):
		return h.EmptyOpen(f)
	case f.Comm:
		return h.node(layout.Header(f.Head, 0, 0), layout.One, t, layout.One)
	}
	return h.node(layout.Header(f.Head, 0, 0), layout.One, t)
}

// AtLeastTwo reports whether an open bag or list is a term as it is.
func (h *Heap) AtLeastTwo(f *symbol, t ref) bool {
	n := h.Length(t)
	return n > 1 || n == 1 && f.Comm && h.Word(t, 3) != layout.One
}

// Close returns the term that an open bag or list stands for: none if it is empty and f has no identity.
func (h *Heap) Close(f *symbol, t ref) ref {
	switch {
	case h.AtLeastTwo(f, t):
		return t
	case h.Length(t) == 0:
		return f.IdentityNode
	}
	return h.Word(t, 2)
}

// newBag returns an open bag of sorted pairs.
func (h *Heap) newBag(f *symbol, items []ref, sort int, flags ref) ref {
	n := len(items) / 2
	if n > h.maxVector {
		return h.node(layout.Header(f.Head, sort, flags), layout.Small(-n), h.treeOf(items))
	}
	t, room := h.alloc(layout.Header(f.Head, sort, flags), 1+len(items))
	room[0] = layout.Small(n)
	copy(room[1:], items)
	return t
}

// bagOfTree is newBag for a tree.
func (h *Heap) bagOfTree(f *symbol, root ref, sort int, flags ref) ref {
	n := h.treeSize(root)
	if n <= h.maxVector/2 {
		return h.newBag(f, h.appendTree(make([]ref, 0, 2*n), root), sort, flags)
	}
	return h.node(layout.Header(f.Head, sort, flags), layout.Small(-n), root)
}

// itemsSort returns the sort of the bag of these pairs, and stops early at the sort settled.
func (h *Heap) itemsSort(f *symbol, items []ref, settled int) int {
	table, sort := f.SortTable(), -1
	for i := 0; i < len(items); i += 2 {
		if items[i+1] == layout.One {
			sort = table.Plus(sort, h.SortOf(items[i]))
		} else {
			sort = table.Times(sort, h.SortOf(items[i]), items[i+1].Int())
		}
		if sort == settled {
			break
		}
	}
	return max(sort, 0)
}

// gather finds what makeBag and makeList need: the arguments that are not identities, with
// open ones closed; which of them is the longest node of f, or -1; the total length; and the sort.
func (h *Heap) gather(f *symbol, args []ref) (parts []ref, longest, total, sort int) {
	parts, longest, sort = h.parts[:0], -1, -1
	table, most := f.SortTable(), 0
	for _, a := range args {
		switch {
		case h.Head(a) != f.Head:
			if h.IsIdentity(f, a) {
				continue
			}
			total++
		case h.AtLeastTwo(f, a):
			n := h.Length(a)
			if total += n; n > most {
				longest, most = len(parts), n
			}
		case h.Length(a) == 0:
			continue
		default:
			a, total = h.Word(a, 2), total+1
		}
		parts = append(parts, a)
		sort = table.Plus(sort, h.SortOf(a))
	}
	if cap(parts) != cap(h.parts) {
		h.parts = parts
	}
	return parts, longest, total, sort
}

// collapse returns what is left of f on fewer than two parts.
func (h *Heap) collapse(f *symbol, parts []ref, flags ref) (ref, bool) {
	switch {
	case len(parts) == 0:
		return f.IdentityNode, false
	case h.Head(parts[0]) == f.Head && h.IsThunk(parts[0]) && flags&layout.Unreduced == 0:
		return h.WithFlags(parts[0], flags), true
	}
	return parts[0], false
}

// makeBag returns the canonical form of f on args, and whether that is a new node.
func (h *Heap) makeBag(f *symbol, args []ref, flags ref) (ref, bool) {
	if len(args) == 2 && !f.HasMemberships {
		for i, bag := range args {
			if x := args[1-i]; h.Head(bag) == f.Head && h.Head(x) != f.Head && h.Word(bag, 1).Int() > 1 && !h.IsIdentity(f, x) {
				return h.vectorWith(f, bag, x, flags), true
			}
		}
	}
	parts, longest, total, sort := h.gather(f, args)
	if len(parts) < 2 {
		return h.collapse(f, parts, flags)
	}
	var base ref
	if longest >= 0 {
		base = parts[longest]
	}
	added := h.sortedItems(f, parts, longest)
	if base != none && !h.IsVector(base) && treeEditCost*len(added) < total {
		root := h.Word(base, 2)
		for i := 0; i < len(added); i += 2 {
			root = h.treeInsert(root, added[i], added[i+1])
		}
		return h.bagOfTree(f, root, sort, flags), true
	}
	var items []ref
	if base != none {
		items = h.bagItems(base)
	}
	bag, room := h.startBag(len(items) + len(added))
	items = h.mergeItems(room, items, added)
	if longest >= 0 && f.HasMemberships {
		sort = h.itemsSort(f, items, -1) // what memberships gave a part does not count for the whole
	}
	return h.finishBag(f, bag, items, sort, flags), true
}

// vectorWith is makeBag in its commonest case: a vector of two or more elements, and one more.
func (h *Heap) vectorWith(f *symbol, bag, x, flags ref) ref {
	at, found := h.placeOf(h.bagItems(bag), x)
	sort := f.SortTable().Of(h.Header(bag).Sort(), h.SortOf(x))
	node, out := h.startBag(2*h.Length(bag) + 2)
	if items := h.bagItems(bag); found {
		out = appendPairs(out, items)
		out[at+1] = h.addCounts(out[at+1], layout.One)
	} else {
		out = appendPairs(append(appendPairs(out, items[:at]), x, layout.One), items[at:])
	}
	return h.finishBag(f, node, out, sort, flags)
}

// placeOf returns the index in sorted pairs at which x is, or belongs.
func (h *Heap) placeOf(items []ref, x ref) (at int, found bool) {
	lo, hi := 0, len(items)/2
	for lo < hi {
		mid := int(uint(lo+hi) / 2)
		switch c := h.compareElements(items[2*mid], x); {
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
func (h *Heap) insertItem(items []ref, x ref) []ref {
	at, found := h.placeOf(items, x)
	if found {
		items[at+1] = h.addCounts(items[at+1], layout.One)
		return items
	}
	items = append(items, none, none)
	copy(items[at+2:], items[at:])
	items[at], items[at+1] = x, layout.One
	return items
}

// startBag returns a node and an empty slice to append up to n words of its pairs to.
func (h *Heap) startBag(n int) (ref, []ref) {
	bag, room := h.alloc(layout.IsHeader, n+1+pairBlock)
	return bag, room[1:1]
}

// finishBag is newBag for pairs that have been appended where startBag said.
func (h *Heap) finishBag(f *symbol, bag ref, items []ref, sort int, flags ref) ref {
	if len(items) > 2*h.maxVector || unsafe.SliceData(items) != &h.arena[bag.Index()+2] {
		return h.newBag(f, items, sort, flags) // a tree, or the heap has moved
	}
	w := h.words(bag, 0, 3+len(items))
	w[0], w[1], w[2+len(items)] = layout.Header(f.Head, sort, flags), layout.Small(len(items)/2), none
	if end := bag.Index() + len(w); cap(items)+bag.Index()+2 == h.top {
		h.top = end // the spare words
	}
	return bag
}

// sortedItems returns the sorted pairs of all parts but one.
func (h *Heap) sortedItems(f *symbol, parts []ref, except int) []ref {
	if 2*len(parts) > len(h.few) {
		return h.manySortedItems(f, parts, except)
	}
	items := h.few[:0]
	for i, a := range parts {
		if i == except {
			continue
		}
		if h.Head(a) == f.Head {
			return h.manySortedItems(f, parts, except)
		}
		at, c := len(items), 1
		for ; at > 0; at -= 2 {
			if c = h.compareAt(items[at-2], a, 0); c <= 0 {
				break
			}
		}
		if c == 0 {
			items[at-1] = items[at-1].Plus(1)
			continue
		}
		items = items[:len(items)+2]
		for j := len(items) - 1; j >= at+2; j-- {
			items[j] = items[j-2]
		}
		items[at], items[at+1] = a, layout.One
	}
	return items
}

// manySortedItems is sortedItems where there are too many parts to insert one by one, or some are bags.
func (h *Heap) manySortedItems(f *symbol, parts []ref, except int) []ref {
	items, singles := h.items[:0], h.singles[:0]
	for i, a := range parts {
		switch {
		case i == except:
		case h.Head(a) != f.Head:
			singles = append(singles, a)
		case len(parts) == 2:
			return h.bagItems(a)
		default:
			items, h.merged = h.mergeItems(h.merged[:0], items, h.bagItems(a)), items
		}
	}
	slices.SortFunc(singles, h.Compare)
	start := len(items)
	for i, a := range singles {
		if i > 0 && h.Equal(a, singles[i-1]) {
			items[len(items)-1] = items[len(items)-1].Plus(1)
		} else {
			items = append(items, a, layout.One)
		}
	}
	if start > 0 && start < len(items) {
		items, h.merged = h.mergeItems(h.merged[:0], items[:start], items[start:]), items
	}
	h.items, h.singles = items, singles
	return items
}

// mergeItems appends to out the union of two sorted lists of pairs.
func (h *Heap) mergeItems(out, a, b []ref) []ref {
	if len(a) < len(b) {
		a, b = b, a
	}
	for ; len(b) > 0; b = b[2:] {
		// Searching in strides costs few comparisons whether b is short or as long as a.
		stride := max(1, len(a)>>(mathbits.Len(uint(len(b)))-1))
		lo, hi, c := 0, len(a)/2, 1
		for lo < hi && c != 0 {
			probe := min(lo+stride-1, (lo+hi)/2)
			switch c = h.compareElements(a[2*probe], b[0]); {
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
			out, a = append(out, a[0], h.addCounts(a[1], b[1])), a[2:]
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
