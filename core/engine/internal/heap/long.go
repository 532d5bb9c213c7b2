package heap

// Long bags and lists in a store. They keep the trees and the deques that they come in, so a new one
// shares all that a step has left alone, and storing it costs what is new.
//
// Equal ones may be held in different ways, so the hash is of their elements: a sum for a bag, and a
// polynomial for a list. The pieces (tree nodes, cells and the vectors of deques) are not hash-consed.
// Each is followed in the store by the hashes of what it holds, which no other code reads.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

const (
	longList = 64
	// A vector that is longer than that has the hash of every prefix of a multiple of this length.
	prefixStep = 8
	// radix is that of the polynomial, in which the first element has the highest power.
	radix = 0x9E3779B1

	// The words of a stored piece that hold its hash.
	treeSumWord = layout.TreeWeight + 1
	cellSumWord = 3
)

func (h *Heap) isLong(t ref) bool {
	switch h.Layouts[h.Head(t)].Shape {
	case layout.ShapeBag:
		return h.Length(t) > layout.MaxVector
	case layout.ShapeList:
		return h.Length(t) > longList
	}
	return false
}

// internLong stores the new elements of t first, and its new pieces only if no equal term is found.
func (s *Store) internLong(h *Heap, t ref, depth int) ref {
	h.descend(2 * depth)
	l := long{Store: s, h: h, depth: depth + 1, taken: len(s.stack)}
	base, header, isBag := l.taken, h.Header(t), h.Layouts[h.Head(t)].Shape == layout.ShapeBag
	var sum ref
	if isBag {
		sum = l.hashBag(t)
	} else {
		sum = l.hashList(t)
	}
	hash := mix(mix(uint64(header.Head()), sum), ref(h.Length(t)))
	found := layout.At(max(0, s.index.find(hash, func(i int) bool { return h.Equal(layout.At(i), t) })))
	switch {
	case found == none:
		if isBag {
			found = l.copyBag(t)
		} else {
			found = l.copyList(t)
		}
		s.index.add(hash, found.Index())
	case !h.IsThunk(t) && h.IsThunk(found):
		h.arena[found.Index()] = header | layout.Stored // now it is known to be normal
	}
	s.stack = s.stack[:base]
	return found
}

// A long is the storing of one. The methods that hash leave the stored copies of the new elements on the
// stack, and those that copy take them in the same order.
type long struct {
	*Store
	h     *Heap
	depth int
	taken int // the end of the elements in the stack that have been copied
}

// element stores a new element, and returns its hash.
func (l *long) element(t ref) ref {
	stored := l.internAt(l.h, t, l.depth)
	l.stack = append(l.stack, stored)
	return elementHash(stored)
}

func (l *long) take() ref {
	l.taken++
	return l.stack[l.taken-1]
}

func elementHash(stored ref) ref { return ref(mix(goldenRatio, stored) >> 32) }

func pairHash(element, count ref) ref { return ref(mix(uint64(element)<<32, count) >> 32) }

func (l *long) piece(header ref, words ...ref) ref {
	t := l.add(l.h, header, words)
	l.pieces = append(l.pieces, int32(t.Index()))
	return t
}

func (l *long) hashBag(t ref) (sum ref) {
	h := l.h
	if !h.IsVector(t) {
		return l.hashTree(h.Word(t, 2))
	}
	for i := range h.Length(t) {
		sum += pairHash(l.element(h.Word(t, 2+2*i)), h.Word(t, 3+2*i))
	}
	return sum
}

func (l *long) hashTree(t ref) ref {
	if t == none || l.h.IsStored(t) {
		return l.treeSum(t)
	}
	element, count, left, right := l.h.treeFields(t)
	sum := pairHash(l.element(element), count)
	sum += l.hashTree(left)
	return sum + l.hashTree(right)
}

func (l *long) treeSum(stored ref) ref {
	if stored == none {
		return 0
	}
	return l.h.Word(stored, treeSumWord)
}

func (l *long) copyBag(t ref) ref {
	h := l.h
	if !h.IsVector(t) {
		return l.add(h, h.Header(t), []ref{h.Word(t, 1), l.copyTree(h.Word(t, 2))})
	}
	words := slices.Clone(h.words(t, 1, 1+2*h.Length(t)))
	for i := 1; i < len(words); i += 2 {
		words[i] = l.take()
	}
	return l.add(h, h.Header(t), words)
}

func (l *long) copyTree(t ref) ref {
	h := l.h
	if t == none || h.IsStored(t) {
		return t
	}
	_, count, left, right := h.treeFields(t)
	element := l.take()
	left = l.copyTree(left)
	right = l.copyTree(right)
	sum := pairHash(elementHash(element), count) + l.treeSum(left) + l.treeSum(right)
	return l.piece(h.Header(t), element, count, left, right, h.Word(t, layout.TreeWeight), sum)
}

// power returns radix to the n.
func power(n int) ref {
	result := ref(1)
	for square := ref(radix); n > 0; n, square = n/2, square*square {
		if n%2 == 1 {
			result *= square
		}
	}
	return result
}

func (l *long) hashList(t ref) (sum ref) {
	h := l.h
	var d deque
	h.readDeque(t, &d)
	if h.IsStored(d.vector) {
		sum = l.prefixSum(d.vector, d.to) - l.prefixSum(d.vector, d.from)*power(d.to-d.from)
	} else {
		for i := d.from; i < d.to; i++ {
			sum = sum*radix + l.element(h.Word(d.vector, 2+i))
		}
	}
	front := l.hashCells(d.front, d.nFront, true)
	return (front*power(d.to-d.from)+sum)*power(d.nBack) + l.hashCells(d.back, d.nBack, false)
}

// prefixSum returns the hash of the first n elements of a stored vector.
func (l *long) prefixSum(vector ref, n int) (sum ref) {
	h, i := l.h, 0
	if length := h.Length(vector); length > longList {
		sum, i = h.Word(vector, 2+length+n/prefixStep), n-n%prefixStep
	}
	for ; i < n; i++ {
		sum = sum*radix + elementHash(h.Word(vector, 2+i))
	}
	return sum
}

// hashCells returns the hash of a chain of n cells, which starts with the first element or with the last.
func (l *long) hashCells(cell ref, n int, front bool) ref {
	h, base := l.h, len(l.stack)
	for ; n > 0 && !h.IsStored(cell); n, cell = n-1, h.Word(cell, 2) {
		l.element(h.Word(cell, 1))
	}
	sum := l.cellSum(cell, n)
	for _, element := range slices.Backward(l.stack[base:]) {
		sum = consHash(element, sum, n, front)
		n++
	}
	return sum
}

func (l *long) cellSum(stored ref, n int) ref {
	if n == 0 {
		return 0
	}
	return l.h.Word(stored, cellSumWord)
}

// consHash returns the hash of a cell, given that of the n after it.
func consHash(element, sum ref, n int, front bool) ref {
	if front {
		return elementHash(element)*power(n) + sum
	}
	return sum*radix + elementHash(element)
}

func (l *long) copyList(t ref) ref {
	h := l.h
	var d deque
	h.readDeque(t, &d)
	if !h.IsStored(d.vector) {
		d.vector, d.from, d.to = l.copyVector(h.Header(d.vector), d.to-d.from), 0, d.to-d.from
	}
	d.front = l.copyCells(d.front, d.nFront, true)
	d.back = l.copyCells(d.back, d.nBack, false)
	words := [layout.DequeSize - 1]ref(h.words(h.newDeque(h.Header(t), &d), 1, layout.DequeSize-1))
	return l.add(h, h.Header(t), words[:])
}

// copyVector returns a vector of the next n elements.
func (l *long) copyVector(header ref, n int) ref {
	base := len(l.stack)
	l.stack = append(append(l.stack, layout.Small(n)), l.stack[l.taken:l.taken+n]...)
	var sum ref
	for i := 0; i <= n && n > longList; i++ {
		if i%prefixStep == 0 {
			l.stack = append(l.stack, sum)
		}
		if i < n {
			sum = sum*radix + elementHash(l.stack[l.taken+i])
		}
	}
	l.taken += n
	vector := l.piece(header&^(layout.Unreduced|layout.Final), l.stack[base:]...)
	l.stack = l.stack[:base]
	return vector
}

func (l *long) copyCells(cell ref, n int, front bool) ref {
	h, first := l.h, l.taken
	for ; n > 0 && !h.IsStored(cell); n, cell = n-1, h.Word(cell, 2) {
		l.taken++
	}
	if n == 0 {
		cell = none
	}
	for _, element := range slices.Backward(l.stack[first:l.taken]) {
		cell = l.piece(layout.Header(layout.HeadCell, 0, 0), element, cell, consHash(element, l.cellSum(cell, n), n, front))
		n++
	}
	return cell
}

// AppendPieces appends what the node t points to, as it is held. So many of those are terms, and the rest
// are pieces, which may hold more than the elements of the term that they are part of.
func (h *Heap) AppendPieces(out []ref, t ref) (_ []ref, terms int) {
	base := len(out)
	switch head := h.Head(t); {
	case head == layout.HeadTree:
		element, _, left, right := h.treeFields(t)
		out, terms = append(out, element, left, right), 1
	case head == layout.HeadCell:
		out, terms = append(out, h.Word(t, 1), h.Word(t, 2)), 1
	case h.Layouts[head].Shape == layout.ShapeBag && h.Length(t) > 0 && !h.IsVector(t):
		out = append(out, h.Word(t, 2))
	case h.Layouts[head].Shape == layout.ShapeList && h.Length(t) > 0 && !h.IsVector(t):
		out = append(out, h.Word(t, layout.DequeFront), h.Word(t, layout.DequeVector), h.Word(t, layout.DequeBack))
	default:
		out = h.AppendArguments(out, t, false)
		return out, len(out) - base
	}
	return out[:base+len(slices.DeleteFunc(out[base:], func(piece ref) bool { return piece == none }))], terms
}
