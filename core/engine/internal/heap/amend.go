package heap

// Replacing a few elements of a bag with one copy of it. An element that changes usually keeps its place.

import "github.com/gomaude/gomaude/core/engine/internal/layout"

// AmendVector returns a bag with added in place of counts copies of the elements at ranks. The
// first successors of added are tried at the first of ranks. It returns none for what it leaves to
// Make: a tree, a part that is no single element, or a result of fewer than two.
func (h *Heap) AmendVector(f *symbol, bag ref, ranks []ref, counts []int, added []ref, successors int) ref {
	if !h.IsVector(bag) {
		return none
	}
	for _, x := range added {
		if h.Head(x) == f.Head || h.IsIdentity(f, x) {
			return none
		}
	}
	node, items := h.startBag(2 * (h.Length(bag) + len(added)))
	items = appendPairs(items, h.bagItems(bag))
	var placed uint64 // by index in added; one beyond 64 is never placed
	for i := range min(successors, 64) {
		if at := 2 * ranks[i].Int(); h.canSucceed(items, at, added[i]) {
			items[at], placed = added[i], placed|1<<i
		}
	}
	gap := len(items)
	for i, rank := range ranks {
		if at := 2 * rank.Int(); placed&(1<<i) == 0 {
			items[at+1] = items[at+1].Plus(-counts[i])
			if items[at+1] == layout.Zero {
				gap = min(gap, at)
			}
		}
	}
	for at := gap; at < len(items); at += 2 {
		if items[at+1] != layout.Zero {
			items[gap], items[gap+1] = items[at], items[at+1]
			gap += 2
		}
	}
	table, sort := f.SortTable(), -1
	items = items[:gap]
	if gap > 0 {
		sort = h.itemsSort(f, items, h.settledSort(f, table, bag)) // so far the sorts are among the bag's
	}
	for i, x := range added {
		if placed&(1<<i) == 0 {
			items, sort = h.insertItem(items, x), table.Plus(sort, h.SortOf(x))
		}
	}
	if len(items) < 2 || len(items) == 2 && items[1] == layout.One {
		return none
	}
	return h.finishBag(f, node, items, sort, 0)
}

// canSucceed reports whether x can replace the element items[at] with no change of order or sort.
func (h *Heap) canSucceed(items []ref, at int, x ref) bool {
	old := items[at]
	if items[at+1] != layout.One || h.SortOf(x) != h.SortOf(old) {
		return false
	}
	// An object or an entry that keeps its name keeps its place among those of other names.
	name := h.nameOf(old)
	if h.Head(x) != h.Head(old) || name != h.nameOf(x) {
		name = none
	}
	return (at == 0 || h.isOther(items[at-2], old, name) || h.compareElements(items[at-2], x) < 0) &&
		(at+2 == len(items) || h.isOther(items[at+2], old, name) || h.compareElements(x, items[at+2]) < 0)
}

// nameOf returns the first argument of a free node if no other ref can be equal to that, and else none.
func (h *Heap) nameOf(t ref) ref {
	if l := h.Layouts[h.Head(t)]; l.Shape == layout.ShapeFree && l.Words > 0 {
		if name := h.Word(t, 1); name.IsSmall() || h.Header(name)&layout.Stored != 0 {
			return name
		}
	}
	return none
}

// isOther reports whether neighbour evidently differs from t in its top or its name. It says no if
// name, which is that of t, is none.
func (h *Heap) isOther(neighbour, t, name ref) bool {
	if name == none {
		return false
	}
	its := h.nameOf(neighbour)
	return its != none && (its != name || h.Head(neighbour) != h.Head(t))
}
