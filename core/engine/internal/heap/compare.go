package heap

// Equality and Maude's order on arena terms. Both ignore sorts and flags, and loop
// on the last argument, so that a long list costs no stack.

import (
	"cmp"
	"encoding/binary"
	"slices"
	"strings"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// Equal reports whether a and b are the same term.
func (h *Heap) Equal(a, b ref) bool {
	return a == b || !(a|b).IsSmall() && (h.Header(a)^h.Header(b)).Head() == 0 && h.compareAt(a, b, 0) == 0
}

// Compare orders terms as term.Compare does.
func (h *Heap) Compare(a, b ref) int { return h.compareAt(a, b, 0) }

// Order returns the term.Symbol.Order of t's top operator.
func (h *Heap) Order(t ref) uint64 {
	if head := h.Head(t); head > layout.HeadBig {
		return h.Orders[head]
	}
	return h.SymbolOf(t).Rank
}

func (h *Heap) compareAt(a, b ref, depth int) int {
	for a != b {
		h.descend(depth)
		if a.IsNatural() && b.IsNatural() {
			return int(a) - int(b) // zero is a constant, so it comes before every successor
		}
		head, other := h.Head(a), h.Head(b)
		if head != other && min(head, other) > layout.HeadBig {
			return cmp.Compare(h.Orders[head], h.Orders[other])
		}
		if head != other || head <= layout.HeadBig {
			if c := cmp.Compare(h.Order(a), h.Order(b)); c != 0 {
				return c
			}
			return h.compareNumerals(a, b)
		}
		switch l := h.Layouts[head]; l.Shape {
		case layout.ShapeFree, layout.ShapePair:
			if l.Words == 0 {
				return 0
			} else if l.Words == 1 {
				a, b = h.Word(a, 1), h.Word(b, 1)
				continue
			}
			x, y := h.words(a, 1, int(l.Words)), h.words(b, 1, int(l.Words))
			last := len(x) - 1
			for last > 0 && x[last] == y[last] {
				last--
			}
			for i := range last {
				if x[i] != y[i] {
					if c := h.compareAt(x[i], y[i], depth+1); c != 0 {
						return c
					}
				}
			}
			a, b = x[last], y[last]
		case layout.ShapeTower:
			if c := h.CompareNumbers(h.Word(a, 1), h.Word(b, 1)); c != 0 {
				return c
			}
			a, b = h.Word(a, 2), h.Word(b, 2)
		case layout.ShapeBag:
			n := h.Length(a)
			if c := n - h.Length(b); c != 0 {
				return c
			}
			if !h.IsVector(a) && !h.IsVector(b) {
				return h.compareTrees(h.Word(a, 2), h.Word(b, 2), depth+1)
			}
			x, y := h.bagItems(a), h.bagItems(b)
			y = y[:len(x)]
			i := 0
			for ; i < len(x)-2; i += 2 {
				if x[i+1] != y[i+1] {
					return cmp.Compare(x[i+1], y[i+1])
				}
				if x[i] != y[i] {
					if c := h.compareAt(x[i], y[i], depth+1); c != 0 {
						return c
					}
				}
			}
			if x[i+1] != y[i+1] {
				return cmp.Compare(x[i+1], y[i+1])
			}
			a, b = x[i], y[i]
		case layout.ShapeList:
			if c := h.Length(a) - h.Length(b); c != 0 {
				return c
			}
			return slices.CompareFunc(h.listItems(a), h.listItems(b), func(x, y ref) int { return h.compareAt(x, y, depth+1) })
		case layout.ShapeText:
			if h.ByHead[head].IsString {
				return token.CompareStrings(h.BorrowText(a), h.BorrowText(b))
			}
			return h.compareQids(a, b)
		case layout.ShapeFloat:
			return cmp.Compare(h.Float(a), h.Float(b))
		default:
			return term.Compare(h.atom(a), h.atom(b))
		}
	}
	return 0
}

// compareQids orders two quoted identifiers by their bytes. Those are padded with zeros to whole
// words, so most differ in a word that is read as a number.
func (h *Heap) compareQids(a, b ref) int {
	n, k := int32(h.Word(a, 1)), int32(h.Word(b, 1))
	if n > 0 && k > 0 {
		x, y := h.bytesOf(a), h.bytesOf(b)
		if c := cmp.Compare(firstWord(x), firstWord(y)); c != 0 {
			return c
		}
	}
	return strings.Compare(h.BorrowText(a), h.BorrowText(b))
}

func firstWord(text []byte) uint32 {
	return binary.BigEndian.Uint32(unsafe.Slice(unsafe.SliceData(text), 4))
}

// compareNumerals orders two terms with one top operator, of which at least one is a number.
func (h *Heap) compareNumerals(a, b ref) int {
	f := h.SymbolOf(a)
	switch {
	case h.IsNumber(a) && h.IsNumber(b):
		return h.Sign(a) * h.CompareNumbers(a, b)
	case f.Iter:
		n, x := h.Tower(f, a)
		k, y := h.Tower(f, b)
		if c := h.CompareNumbers(n, k); c != 0 {
			return c
		}
		return h.Compare(x, y)
	}
	return h.Compare(h.Argument(a, 0), h.Argument(b, 0))
}

// A treeCursor is the rest of a walk through a tree, in order: a whole subtree, unless that is none,
// and then the element and the right subtree of each node on the path, last first.
type treeCursor struct {
	subtree ref
	depth   int
	path    [maxTreeHeight]ref
}

// maxTreeHeight holds for 2^30 elements, since a subtree has at most 3/4 of its parent's weight.
const maxTreeHeight = 76

// enter moves a cursor to the left of its subtree's root.
func (h *Heap) enter(c *treeCursor) {
	c.path[c.depth] = c.subtree
	c.subtree, c.depth = h.Word(c.subtree, layout.TreeLeft), c.depth+1
}

// compareTrees orders two trees of one size. It passes over the subtrees that they share.
func (h *Heap) compareTrees(a, b ref, depth int) int {
	x, y := treeCursor{subtree: a}, treeCursor{subtree: b}
	for {
		switch {
		case x.subtree == y.subtree:
			if x.depth == 0 {
				return 0
			}
			x.depth, y.depth = x.depth-1, y.depth-1
			first, n, _, firstRest := h.treeFields(x.path[x.depth])
			second, k, _, secondRest := h.treeFields(y.path[y.depth])
			if n != k {
				return cmp.Compare(n, k)
			}
			if c := h.compareAt(first, second, depth); c != 0 {
				return c
			}
			x.subtree, y.subtree = firstRest, secondRest
		case h.treeSize(x.subtree) > h.treeSize(y.subtree):
			h.enter(&x)
		default:
			h.enter(&y)
		}
	}
}
