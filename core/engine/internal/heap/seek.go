package heap

// Finding elements of a bag by binary search.

import (
	"cmp"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// A Prefix describes a run of neighbours in a bag: the elements that are headed by Top and start with
// Args. Without a Top it is the one element Args[0], or all elements if there are no Args.
type Prefix struct {
	Top  *symbol
	Args []ref
}

// Side tells whether an element comes before, among or after those of a key.
func (h *Heap) Side(key *Prefix, element ref) int {
	switch {
	case key.Top == nil && len(key.Args) == 0:
		return 0
	case key.Top == nil:
		return h.compareElements(element, key.Args[0])
	case h.Head(element) != key.Top.Head:
		return cmp.Compare(h.Order(element), key.Top.Rank)
	}
	for i, y := range key.Args {
		switch x := h.Word(element, 1+i); {
		case x == y:
		case x.IsNatural() && y.IsNatural():
			return int(x) - int(y)
		default:
			if c := h.compareAt(x, y, 0); c != 0 {
				return c
			}
		}
	}
	return 0
}

// Seek returns the first element of a key with its rank and its multiplicity, which is 0 if the bag
// has no such element.
func (h *Heap) Seek(bag ref, key *Prefix) (rank int, element ref, count int) {
	if h.IsVector(bag) {
		items := h.bagItems(bag)
		for lo, hi := 0, len(items)/2; lo < hi; {
			mid := (lo + hi) / 2
			side := h.Side(key, items[2*mid])
			if side < 0 {
				lo = mid + 1
				continue
			}
			hi = mid
			if side == 0 {
				rank, element, count = mid, items[2*mid], items[2*mid+1].Int()
			}
		}
		return rank, element, count
	}
	// Ranks come from the sizes of the subtrees that are entered, and not of those that are passed.
	end := h.Length(bag)
	for t := h.Word(bag, 2); t != none; {
		x, n, left, right := h.treeFields(t)
		side := h.Side(key, x)
		if side < 0 {
			t = right
			continue
		}
		end -= h.treeSize(t) - h.treeSize(left)
		if side == 0 {
			rank, element, count = end, x, n.Int()
		}
		t = left
	}
	return rank, element, count
}

// BagFind returns the rank and the multiplicity of x, which is 0 if the bag lacks it.
func (h *Heap) BagFind(bag, x ref) (rank, count int) {
	rank, _, count = h.Seek(bag, &Prefix{Args: []ref{x}})
	return rank, count
}

// EndOfRun returns the rank after the last element headed by the same operator as that of a rank.
func (h *Heap) EndOfRun(bag ref, rank int) int {
	first, _ := h.BagAt(bag, rank)
	order, end := h.Order(first), h.Length(bag)
	for rank++; rank < end; {
		mid := (rank + end) / 2
		if x, _ := h.BagAt(bag, mid); h.Order(x) == order {
			rank = mid + 1
		} else {
			end = mid
		}
	}
	return rank
}

// compareElements is Compare. It decides at once between the commonest neighbours in a bag: numbers,
// and nodes of one free operator whose first arguments are different numbers.
func (h *Heap) compareElements(a, b ref) int {
	x, y := a, b
	if !(a | b).IsSmall() {
		if head := h.Header(a).Head(); head == h.Header(b).Head() && h.Layouts[head].Shape == layout.ShapeFree && a != b && h.Layouts[head].Words > 0 {
			x, y = h.Word(a, 1), h.Word(b, 1)
		}
	}
	if x != y && x.IsNatural() && y.IsNatural() {
		return int(x) - int(y)
	}
	return h.compareAt(a, b, 0)
}
