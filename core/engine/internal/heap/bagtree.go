package heap

// Large bags are persistent weight-balanced trees (Adams; parameters by Hirai and Yamamoto),
// addressed by rank so that matchers treat them as they treat vectors. The empty tree is none.

import "github.com/gomaude/gomaude/core/engine/internal/layout"

// treeSize returns the number of distinct elements.
func (h *Heap) treeSize(t ref) int {
	if t == none {
		return 0
	}
	return h.Word(t, layout.TreeWeight).Int() >> 1
}

// treeRepeats reports whether some multiplicity in t exceeds 1.
func (h *Heap) treeRepeats(t ref) bool { return t != none && h.Word(t, layout.TreeWeight).Int()&1 != 0 }

func treeWeight(size int, repeats bool) ref {
	if repeats {
		return layout.Small(2*size + 1)
	}
	return layout.Small(2 * size)
}

func (h *Heap) treeNode(element, count, left, right ref) ref {
	weight := treeWeight(h.treeSize(left)+h.treeSize(right)+1, count != layout.One || h.treeRepeats(left) || h.treeRepeats(right))
	t, room := h.alloc(layout.Header(layout.HeadTree, 0, 0), layout.TreeWeight)
	room[0], room[1], room[2], room[3], room[4] = element, count, left, right, weight
	return t
}

func (h *Heap) treeFields(t ref) (element, count, left, right ref) {
	w := h.words(t, 1, 4)
	return w[0], w[1], w[2], w[3]
}

// No subtree outweighs its sibling more than delta times, and gamma chooses between the rotations.
const delta, gamma = 3, 2

// treeWithChild returns t with another subtree on one side, which is TreeLeft or TreeRight. It is
// treeBalance, but mostly it need not read the other side, which is seldom in the cache.
func (h *Heap) treeWithChild(t ref, side int, child ref) ref {
	old := [1 + layout.TreeWeight]ref(h.words(t, 0, 1+layout.TreeWeight))
	size := h.treeSize(child)
	sibling := h.treeSize(t) - 1 - h.treeSize(old[side])
	old[side] = child
	if h.treeRepeats(t) || size+1 > delta*(sibling+1) || sibling+1 > delta*(size+1) {
		return h.treeBalance(old[layout.TreeElement], old[layout.TreeCount], old[layout.TreeLeft], old[layout.TreeRight])
	}
	node, room := h.alloc(layout.Header(layout.HeadTree, 0, 0), layout.TreeWeight)
	room[0], room[1], room[2], room[3] = old[layout.TreeElement], old[layout.TreeCount], old[layout.TreeLeft], old[layout.TreeRight]
	room[4] = treeWeight(size+sibling+1, h.treeRepeats(child))
	return node
}

// treeBalance is treeNode for subtrees that are at most one insertion or removal out of balance.
func (h *Heap) treeBalance(element, count, left, right ref) ref {
	switch l, r := h.treeSize(left)+1, h.treeSize(right)+1; {
	case r > delta*l:
		e, c, inner, outer := h.treeFields(right)
		if h.treeSize(inner)+1 < gamma*(h.treeSize(outer)+1) {
			return h.treeNode(e, c, h.treeNode(element, count, left, inner), outer)
		}
		ie, ic, il, ir := h.treeFields(inner)
		return h.treeNode(ie, ic, h.treeNode(element, count, left, il), h.treeNode(e, c, ir, outer))
	case l > delta*r:
		e, c, outer, inner := h.treeFields(left)
		if h.treeSize(inner)+1 < gamma*(h.treeSize(outer)+1) {
			return h.treeNode(e, c, outer, h.treeNode(element, count, inner, right))
		}
		ie, ic, il, ir := h.treeFields(inner)
		return h.treeNode(ie, ic, h.treeNode(e, c, outer, il), h.treeNode(element, count, ir, right))
	}
	return h.treeNode(element, count, left, right)
}

// treeOf builds a tree from sorted pairs of an element and its multiplicity.
func (h *Heap) treeOf(items []ref) ref {
	if len(items) == 0 {
		return none
	}
	mid := len(items) / 4 * 2
	return h.treeNode(items[mid], items[mid+1], h.treeOf(items[:mid]), h.treeOf(items[mid+2:]))
}

func (h *Heap) appendTree(items []ref, t ref) []ref {
	for t != none {
		element, count, left, right := h.treeFields(t)
		items, t = append(h.appendTree(items, left), element, count), right
	}
	return items
}

func (h *Heap) treeAt(t ref, rank int) (element, count ref) {
	for {
		element, count, left, right := h.treeFields(t)
		switch before := h.treeSize(left); {
		case rank < before:
			t = left
		case rank > before:
			t, rank = right, rank-before-1
		default:
			return element, count
		}
	}
}

func (h *Heap) treeInsert(t, x, n ref) ref {
	if t == none {
		return h.treeNode(x, n, none, none)
	}
	element, count, left, right := h.treeFields(t)
	switch c := h.compareElements(x, element); {
	case c < 0:
		return h.treeWithChild(t, layout.TreeLeft, h.treeInsert(left, x, n))
	case c > 0:
		return h.treeWithChild(t, layout.TreeRight, h.treeInsert(right, x, n))
	}
	return h.treeNode(element, h.addCounts(count, n), left, right)
}

// treeRemove takes away n copies of the element of that rank.
func (h *Heap) treeRemove(t ref, rank, n int) ref {
	element, count, left, right := h.treeFields(t)
	switch before := h.treeSize(left); {
	case rank < before:
		return h.treeWithChild(t, layout.TreeLeft, h.treeRemove(left, rank, n))
	case rank > before:
		return h.treeWithChild(t, layout.TreeRight, h.treeRemove(right, rank-before-1, n))
	case n < count.Int():
		return h.treeNode(element, layout.Small(count.Int()-n), left, right)
	case left == none:
		return right
	case right == none:
		return left
	}
	element, count = h.treeAt(right, 0)
	return h.treeBalance(element, count, left, h.treeRemove(right, 0, count.Int()))
}

// treeNextRepeated returns the first rank at or after from whose multiplicity exceeds 1, or -1.
func (h *Heap) treeNextRepeated(t ref, from int) int {
	if !h.treeRepeats(t) {
		return -1
	}
	_, count, left, right := h.treeFields(t)
	before := h.treeSize(left)
	if from < before {
		if rank := h.treeNextRepeated(left, from); rank >= 0 {
			return rank
		}
	}
	if from <= before && count != layout.One {
		return before
	}
	if rank := h.treeNextRepeated(right, max(0, from-before-1)); rank >= 0 {
		return before + 1 + rank
	}
	return -1
}
