package heap

// Hashing terms, at the cost of what is new in them.
//
// A node's hash is made from those of its arguments. Its weight is the work that this takes, where
// a heavy argument counts as one. The hash of a heavy node is kept as a digest (digest.go). So any
// term that has been hashed before costs a bounded time, and so does a subterm of it, while only
// one node in heavyWeight needs a digest.

import "github.com/gomaude/gomaude/core/engine/internal/layout"

const heavyWeight = 12

// Hash returns the same number for equal terms, in any heap of the same image.
func (h *Heap) Hash(t ref) uint64 {
	sum, _ := h.hash(t, 0)
	return sum
}

// A pendingHash is a node that waits for the hash of its last argument.
type pendingHash struct {
	node   ref
	weight int32
	sum    uint64
}

// hash returns the hash and the weight of t. It loops on last arguments, so that a long list costs
// none of Go's stack.
func (h *Heap) hash(t ref, depth int) (sum uint64, weight int) {
	h.descend(depth)
	base := len(h.pendingHashes)
	for {
		if t.IsSmall() {
			sum, weight = mix(0, t), 0
			break
		}
		head := h.Header(t).Head()
		l := h.Layouts[head]
		if l.Words == 0 {
			sum, weight = constantHash(head), 0
			break
		}
		if d := h.digests.find(t); d != nil {
			sum, weight = d.hash, 1
			break
		}
		if l.Shape > layout.ShapeTower {
			sum, weight = h.hashSized(t, l.Shape, depth)
			weight = h.noteHash(t, sum, weight)
			break
		}
		sum, weight = uint64(head), 1
		for i := 1; i < int(l.Words); i++ {
			argument, its := h.hash(h.Word(t, i), depth+1)
			sum, weight = combine(sum, argument), weight+its
		}
		h.pendingHashes = append(h.pendingHashes, pendingHash{t, int32(weight), sum})
		t = h.Word(t, int(l.Words))
	}
	for i := len(h.pendingHashes) - 1; i >= base; i-- {
		p := h.pendingHashes[i]
		sum = combine(p.sum, sum)
		weight = h.noteHash(p.node, sum, weight+int(p.weight))
	}
	h.pendingHashes = h.pendingHashes[:base]
	return sum, weight
}

// noteHash keeps the hash of a heavy node, and returns what the node weighs from now on.
func (h *Heap) noteHash(t ref, sum uint64, weight int) int {
	if weight < heavyWeight {
		return weight
	}
	h.digests.add(t, sum)
	return 1
}

// hashSized is hash for a bag, a list or a literal. It does not depend on how they are held.
func (h *Heap) hashSized(t ref, shape layout.Shape, depth int) (sum uint64, weight int) {
	sum, weight = uint64(h.Head(t)), 1
	switch {
	case shape == layout.ShapeAtom:
		return h.atom(t).Hash(), 1
	case shape == layout.ShapeBag && !h.IsVector(t):
		elements, weight := h.hashTree(h.Word(t, 2), depth+1)
		return combine(sum, elements), weight
	case shape == layout.ShapeBag:
		var elements uint64
		for pairs := h.bagItems(t); len(pairs) > 0; pairs = pairs[2:] {
			element, its := h.hash(pairs[0], depth+1)
			elements, weight = elements+mix(element, pairs[1]), weight+its+1
		}
		return combine(sum, elements), weight
	case shape == layout.ShapeList:
		for _, a := range h.listItems(t) {
			element, its := h.hash(a, depth+1)
			sum, weight = combine(sum, element), weight+its+1
		}
		return sum, weight
	}
	const wordsPerWeight = 8
	words := h.contents(t)
	for _, w := range words {
		sum = mix(sum, w)
	}
	return sum, 1 + len(words)/wordsPerWeight
}

// hashTree adds up the hashes of the pairs in a tree, so the result does not depend on its shape.
func (h *Heap) hashTree(t ref, depth int) (sum uint64, weight int) {
	if t == none {
		return 0, 0
	}
	if d := h.digests.find(t); d != nil {
		return d.hash, 1
	}
	element, count, left, right := h.treeFields(t)
	sum, weight = h.hash(element, depth)
	before, leftWeight := h.hashTree(left, depth)
	after, rightWeight := h.hashTree(right, depth)
	sum = before + mix(sum, count) + after
	return sum, h.noteHash(t, sum, 1+weight+leftWeight+rightWeight)
}

const goldenRatio = 0x9E3779B97F4A7C15

func constantHash(head layout.Head) uint64 { return mix(goldenRatio, ref(head)) }

// combine folds a hash into a sum. The order matters.
func combine(sum, hash uint64) uint64 {
	sum = (sum*goldenRatio ^ hash) * goldenRatio
	return sum ^ sum>>32
}

func mix(sum uint64, w ref) uint64 {
	sum = (sum ^ uint64(w)) * goldenRatio
	return sum ^ sum>>29
}

// contents returns the words of a node that tell it from others of its head, whichever way a
// bag or a list is held.
func (h *Heap) contents(t ref) []ref {
	switch l := h.Layouts[h.Header(t).Head()]; l.Shape {
	case layout.ShapeBag:
		return h.bagItems(t)
	case layout.ShapeList:
		return h.listItems(t)
	case layout.ShapeText:
		if h.isView(t) {
			t = h.NewText(h.SymbolOf(t), h.BorrowText(t))
		}
		fallthrough
	default:
		return h.words(t, 1, layout.NodeSize(h.arena, t.Index(), l)-1)
	}
}

// Same is Equal for terms that have been hashed. It remembers which heavy subterms it has found to
// be equal, so it compares no two of them twice.
func (h *Heap) Same(a, b ref) bool { return h.same(a, b, 0) }

func (h *Heap) same(a, b ref, depth int) bool {
	h.descend(depth)
	base := len(h.pendingTwins)
	equal := true
	for equal && a != b {
		if (a | b).IsSmall() || h.Head(a) != h.Head(b) {
			equal = false
			break
		}
		if x := h.digests.find(a); x != nil {
			if y := h.digests.find(b); y != nil {
				if x.class == y.class || x.hash != y.hash {
					equal = x.class == y.class
					break
				}
				h.pendingTwins = append(h.pendingTwins, [2]*digest{x, y})
			}
		}
		var x, y []ref
		switch l := h.Layouts[h.Head(a)]; {
		case h.IsNumber(a): // it may be the count of a tower, in a module that has no numerals
			equal = h.CompareNumbers(a, b) == 0
		case l.Shape == layout.ShapeBag && !(h.IsVector(a) && h.IsVector(b)), !l.Shape.HoldsRefs():
			equal = h.Equal(a, b)
		case l.Words == layout.Varies:
			x, y = h.contents(a), h.contents(b)
			equal = len(x) == len(y)
		default:
			x, y = h.words(a, 1, int(l.Words)), h.words(b, 1, int(l.Words))
		}
		if len(x) == 0 {
			break
		}
		last := len(x) - 1
		for i := 0; equal && i < last; i++ {
			equal = x[i] == y[i] || h.same(x[i], y[i], depth+1)
		}
		if equal {
			a, b = x[last], y[last]
		}
	}
	for _, twins := range h.pendingTwins[base:] {
		if equal {
			class := min(twins[0].class, twins[1].class)
			twins[0].class, twins[1].class = class, class
		}
	}
	h.pendingTwins = h.pendingTwins[:base]
	return equal
}
