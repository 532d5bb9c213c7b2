package heap

// Terms of associative operators that are not commutative.
//
// A long list that is taken apart or extended at its ends is a deque: a stretch of a shared vector
// with a chain of cells on either side. The stretch never gets shorter than minStretch, so the
// elements near both ends are always within a few steps; when it would, the list is copied, which
// the steps since the last copy have paid for. Open lists are as open bags are.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

const (
	minStretch = 4
	shortList  = 16 // copying up to so many elements is cheaper than sharing them
)

type deque struct {
	front, vector, back     ref
	nFront, from, to, nBack int
}

// readDeque sees any list as a deque. The result is large, so it is not returned.
func (h *Heap) readDeque(list ref, d *deque) {
	n := h.Word(list, 1).Int()
	if n >= 0 {
		d.front, d.vector, d.back = none, list, none
		d.nFront, d.from, d.to, d.nBack = 0, 0, n, 0
		return
	}
	w := (*[layout.DequeSize]ref)(h.arena[list.Index():])
	d.front, d.vector, d.back = w[layout.DequeFront], w[layout.DequeVector], w[layout.DequeBack]
	d.nFront, d.from, d.to = w[layout.DequeFrontLength].Int(), w[layout.DequeFrom].Int(), w[layout.DequeTo].Int()
	d.nBack = -n - d.nFront - (d.to - d.from)
}

func (h *Heap) newDeque(header ref, d *deque) ref {
	t, room := h.alloc(header, layout.DequeSize-1)
	w := (*[layout.DequeSize - 1]ref)(room)
	w[0] = layout.Small(-(d.nFront + d.to - d.from + d.nBack))
	w[1], w[2], w[3], w[4], w[5], w[6] = d.front, layout.Small(d.nFront), d.vector, layout.Small(d.from), layout.Small(d.to), d.back
	return t
}

// Cons returns a cell of a chain.
func (h *Heap) Cons(element, next ref) ref {
	t, room := h.alloc(layout.Header(layout.HeadCell, 0, 0), 2)
	room[0], room[1] = element, next
	return t
}

func (h *Heap) dropCells(cell ref, n int) ref {
	for ; n > 0; n-- {
		cell = h.Word(cell, 2)
	}
	return cell
}

// ListAt returns element i, from 0.
func (h *Heap) ListAt(list ref, i int) ref {
	if h.IsVector(list) {
		return h.Word(list, 2+i)
	}
	var d deque
	h.readDeque(list, &d)
	switch j := d.from + i - d.nFront; {
	case i < d.nFront:
		return h.Word(h.dropCells(d.front, i), 1)
	case j < d.to:
		return h.Word(d.vector, 2+j)
	}
	return h.Word(h.dropCells(d.back, h.Length(list)-1-i), 1)
}

// listItems returns the elements. Do not modify them.
func (h *Heap) listItems(list ref) []ref {
	n := h.Length(list)
	if h.IsVector(list) {
		return h.words(list, 2, n)
	}
	var d deque
	h.readDeque(list, &d)
	if d.nFront+d.nBack == 0 {
		return h.words(d.vector, 2+d.from, n)
	}
	return h.appendRange(make([]ref, 0, n), list, 0, n)
}

// appendRange appends the elements from lo up to hi.
func (h *Heap) appendRange(out []ref, list ref, lo, hi int) []ref {
	if h.IsVector(list) {
		return append(out, h.words(list, 2+lo, hi-lo)...)
	}
	var d deque
	h.readDeque(list, &d)
	if lo < d.nFront {
		for cell := h.dropCells(d.front, lo); lo < min(hi, d.nFront); lo, cell = lo+1, h.Word(cell, 2) {
			out = append(out, h.Word(cell, 1))
		}
	}
	if end := min(hi, d.nFront+d.to-d.from); lo < end {
		out, lo = append(out, h.words(d.vector, 2+d.from+lo-d.nFront, end-lo)...), end
	}
	if lo < hi {
		start := len(out)
		for cell := h.dropCells(d.back, h.Length(list)-hi); lo < hi; lo, cell = lo+1, h.Word(cell, 2) {
			out = append(out, h.Word(cell, 1))
		}
		slices.Reverse(out[start:])
	}
	return out
}

func (h *Heap) newVector(header ref, items []ref) ref {
	t, room := h.alloc(header, 1+len(items))
	room[0] = layout.Small(len(items))
	copyWords(room[1:], items)
	return t
}

// FlatList returns list in a form whose every element is one step away.
func (h *Heap) FlatList(list ref) ref {
	var d deque
	h.readDeque(list, &d)
	if d.nFront+d.nBack == 0 {
		return list
	}
	h.items = h.appendRange(h.items[:0], list, 0, h.Length(list))
	return h.newVector(h.Header(list)&^layout.Stored, h.items)
}

// RangeSort returns the sort that the declarations give to the elements from lo up to hi.
func (h *Heap) RangeSort(f *symbol, list ref, lo, hi int) int {
	table := f.SortTable()
	settled, sort := h.settledSort(f, table, list), -1
	if h.IsVector(list) {
		return max(0, h.elementsSort(f, h.words(list, 2+lo, hi-lo), settled))
	}
	if hi-lo >= 2 { // nearly always, two elements settle the sort
		sort = table.Of(h.SortOf(h.ListAt(list, lo)), h.SortOf(h.ListAt(list, lo+1)))
		lo += 2
	}
	for step := 8; lo < hi && (sort != settled || sort < 0); lo, step = lo+step, 4*step {
		h.singles = h.appendRange(h.singles[:0], list, lo, min(hi, lo+step))
		for _, a := range h.singles {
			sort = table.Plus(sort, h.SortOf(a))
		}
	}
	return max(sort, 0)
}

// Sublist returns the open list of the elements from lo up to hi.
func (h *Heap) Sublist(f *symbol, list ref, lo, hi int, flags ref) ref {
	n := h.Length(list)
	if hi-lo == n {
		return list
	}
	header := layout.Header(f.Head, h.RangeSort(f, list, lo, hi), flags)
	if h.IsVector(list) && hi-lo <= shortList {
		return h.newVector(header, h.words(list, 2+lo, hi-lo))
	}
	var d deque
	h.readDeque(list, &d)
	front, back := min(lo, d.nFront), min(n-hi, d.nBack)
	d.from, d.to = d.from+lo-front, d.to-(n-hi-back)
	if hi-lo <= shortList || d.to-d.from < minStretch {
		h.items = h.appendRange(h.items[:0], list, lo, hi)
		return h.newVector(header, h.items)
	}
	d.front, d.nFront = h.dropCells(d.front, front), d.nFront-front
	d.back, d.nBack = h.dropCells(d.back, back), d.nBack-back
	return h.newDeque(header, &d)
}

func (h *Heap) appendElements(out []ref, f *symbol, parts []ref) []ref {
	for _, a := range parts {
		if h.Head(a) == f.Head {
			out = h.appendRange(out, a, 0, h.Length(a))
		} else {
			out = append(out, a)
		}
	}
	return out
}

// makeList returns the canonical form of f on args, and whether that is a new node.
func (h *Heap) makeList(f *symbol, args []ref, flags ref) (ref, bool) {
	if f.LeftID != f.RightID {
		return h.makeOneSidedList(f, args, flags)
	}
	if len(args) == 2 && !f.HasMemberships {
		if t := h.extendList(f, args[0], args[1], flags); t != none {
			return t, true
		}
	}
	parts, longest, total, sort := h.gather(f, args)
	if len(parts) < 2 {
		return h.collapse(f, parts, flags)
	}
	if total > layout.MaxSmall {
		h.OutOfMemory()
	}
	if longest < 0 || total <= shortList || 8*(total-h.Length(parts[longest])) > total || f.HasMemberships {
		h.items = h.appendElements(h.items[:0], f, parts)
		if f.HasMemberships {
			sort = h.elementsSort(f, h.items, -1)
		}
		return h.newVector(layout.Header(f.Head, sort, flags), h.items), true
	}
	var d deque
	h.readDeque(parts[longest], &d)
	h.items = h.appendElements(h.items[:0], f, parts[:longest])
	for _, a := range slices.Backward(h.items) {
		d.front, d.nFront = h.Cons(a, d.front), d.nFront+1
	}
	h.items = h.appendElements(h.items[:0], f, parts[longest+1:])
	for _, a := range h.items {
		d.back, d.nBack = h.Cons(a, d.back), d.nBack+1
	}
	return h.newDeque(layout.Header(f.Head, sort, flags), &d), true
}

// extendList is makeList in its commonest case: a list of two or more elements, and one more at
// either end. Otherwise it returns none.
func (h *Heap) extendList(f *symbol, first, second, flags ref) ref {
	list, x := first, second
	atFront := h.Head(second) == f.Head
	if atFront {
		list, x = second, first
	}
	if h.Head(list) != f.Head || h.Head(x) == f.Head || h.IsIdentity(f, x) {
		return none
	}
	n := h.Length(list)
	if n < 2 || n == layout.MaxSmall || n < shortList && !h.IsVector(list) {
		return none
	}
	header := layout.Header(f.Head, f.SortTable().Of(h.SortOf(first), h.SortOf(second)), flags)
	if n < shortList {
		t, room := h.alloc(header, 2+n)
		room[0] = layout.Small(n + 1)
		others := room[1:]
		if atFront {
			room[1], others = x, room[2:]
		} else {
			room[1+n] = x
		}
		copyWords(others, h.words(list, 2, n))
		return t
	}
	var d deque
	h.readDeque(list, &d)
	if atFront {
		d.front, d.nFront = h.Cons(x, d.front), d.nFront+1
	} else {
		d.back, d.nBack = h.Cons(x, d.back), d.nBack+1
	}
	return h.newDeque(header, &d)
}

// elementsSort is itemsSort for a list.
func (h *Heap) elementsSort(f *symbol, elements []ref, settled int) int {
	table, sort := f.SortTable(), -1
	for _, a := range elements {
		if sort = table.Plus(sort, h.SortOf(a)); sort == settled {
			break
		}
	}
	return sort
}

// makeOneSidedList keeps an identity only at the end where it has no neighbour to vanish into.
func (h *Heap) makeOneSidedList(f *symbol, args []ref, flags ref) (ref, bool) {
	h.items = h.appendElements(h.items[:0], f, args)
	kept, last := h.items[:0], len(h.items)-1
	for i, a := range h.items {
		if f.LeftID && i == last || f.RightID && i == 0 || !h.IsIdentity(f, a) {
			kept = append(kept, a)
		}
	}
	if len(kept) == 1 {
		return kept[0], false
	}
	return h.newVector(layout.Header(f.Head, h.elementsSort(f, kept, -1), flags), kept), true
}

// StartsWith reports whether the elements of list from lo on begin with prefix, before hi.
func (h *Heap) StartsWith(list ref, lo, hi int, prefix []ref) bool {
	if lo+len(prefix) > hi {
		return false
	}
	h.items = h.appendRange(h.items[:0], list, lo, lo+len(prefix))
	return slices.EqualFunc(prefix, h.items, h.Equal)
}
