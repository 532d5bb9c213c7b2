package heap

// Finding the parts of a term in which no operator has a rule. They are marked as final, down to the
// nodes of trees and the cells of deques, so the next look costs only what is new.

import "github.com/gomaude/gomaude/core/engine/internal/layout"

// lookAhead is how many levels below a term are looked at. What lies deeper may have a redex.
const lookAhead = 6

// MayHaveRedex reports whether an executable rule might apply at or below t.
func (h *Heap) MayHaveRedex(t ref) bool { return h.mayHaveRedex(t, lookAhead) }

// MayHaveRedexAt is MayHaveRedex for a walk that has come to some depth. Far down it does not look
// ahead, since on a long way to a redex it would see each level many times.
func (h *Heap) MayHaveRedexAt(t ref, depth int) bool {
	if depth > 2*lookAhead {
		return h.mayHaveRedex(t, 0)
	}
	return h.mayHaveRedex(t, lookAhead)
}

// MayHaveRedexBelow reports whether one might apply in an argument of t, a node of f. It says so at
// once unless t is a large bag or list, whose arguments are not worth listing in vain.
func (h *Heap) MayHaveRedexBelow(f *symbol, t ref) bool {
	return f.Descends && (!f.Assoc || h.IsVector(t) || h.argumentsMayHaveRedex(f, t, lookAhead))
}

func (h *Heap) mayHaveRedex(t ref, levels int) bool {
	if h.IsNumber(t) {
		return h.Numbers.HaveRules
	}
	header := h.Header(t)
	f := h.ByHead[header.Head()]
	switch {
	case f == nil || !f.Visited || header&(layout.Unreduced|layout.Final) == layout.Final:
		return false
	case levels == 0 || f.HasRules || f.IsCounter || f.Config || h.argumentsMayHaveRedex(f, t, levels-1):
		return true
	}
	h.SetFinal(t)
	return false
}

func (h *Heap) argumentsMayHaveRedex(f *symbol, t ref, levels int) bool {
	switch {
	case !f.Assoc:
		for i := range int(f.Words) { // the count of a tower is a number, and does no harm
			if (f.Frozen == nil || f.Iter || !f.IsFrozen(i)) && h.mayHaveRedex(h.Word(t, 1+i), levels) {
				return true
			}
		}
		return false
	case f.Comm && !h.IsVector(t):
		return h.treeMayHaveRedex(h.Word(t, 2), levels)
	case f.Comm:
		return h.anyMayHaveRedex(h.bagItems(t), 2, levels)
	case h.IsVector(t):
		return h.anyMayHaveRedex(h.listItems(t), 1, levels)
	}
	var d deque
	h.readDeque(t, &d)
	if h.cellsMayHaveRedex(d.front, levels) || h.cellsMayHaveRedex(d.back, levels) {
		return true
	}
	return h.mayHaveRedex(d.vector, levels+1) && h.anyMayHaveRedex(h.words(d.vector, 2+d.from, d.to-d.from), 1, levels)
}

func (h *Heap) anyMayHaveRedex(words []ref, stride, levels int) bool {
	for i := 0; i < len(words); i += stride {
		if h.mayHaveRedex(words[i], levels) {
			return true
		}
	}
	return false
}

func (h *Heap) treeMayHaveRedex(t ref, levels int) bool {
	if t == none || h.IsFinal(t) {
		return false
	}
	element, _, left, right := h.treeFields(t)
	if h.mayHaveRedex(element, levels) || h.treeMayHaveRedex(left, levels) || h.treeMayHaveRedex(right, levels) {
		return true
	}
	h.SetFinal(t)
	return false
}

func (h *Heap) cellsMayHaveRedex(first ref, levels int) bool {
	for cell := first; cell != none && !h.IsFinal(cell); cell = h.Word(cell, 2) {
		if h.mayHaveRedex(h.Word(cell, 1), levels) {
			return true
		}
	}
	for cell := first; cell != none && !h.IsFinal(cell); cell = h.Word(cell, 2) {
		h.SetFinal(cell)
	}
	return false
}

// FirstCandidate is NextCandidate from the start. If there is one, it also returns t in a form that
// suits NextCandidate.
func (h *Heap) FirstCandidate(f *symbol, t ref, depth int) (flat ref, index int32, arg ref) {
	if f.Shape == layout.ShapeList && !h.IsVector(t) {
		if !h.MayHaveRedexBelow(f, t) {
			return t, -1, none
		}
		t = h.FlatList(t)
	}
	i, arg := h.NextCandidate(f, t, 0, depth)
	return t, int32(i), arg
}

// NextCandidate returns the first argument of t, a node of f at some depth, from an index on, that is
// not frozen and may have a redex. The index is -1 if there is none.
func (h *Heap) NextCandidate(f *symbol, t ref, from, depth int) (index int, arg ref) {
	var words []ref
	stride := 1
	switch {
	case !f.Descends:
	case f.Shape == layout.ShapeBag && !h.IsVector(t):
		return h.treeNextCandidate(h.Word(t, 2), from)
	case f.Shape == layout.ShapeBag:
		words, stride = h.bagItems(t), 2
	case f.Shape == layout.ShapeList:
		words = h.listItems(t)
	case f.Shape == layout.ShapeTower || h.IsNumber(t):
		words = []ref{h.Argument(t, 0)}
	default:
		words = h.words(t, 1, int(f.Words))
	}
	for i := from; i*stride < len(words); i++ {
		if (f.Frozen == nil || !f.IsFrozen(i)) && h.MayHaveRedexAt(words[i*stride], depth) {
			return i, words[i*stride]
		}
	}
	return -1, none
}

func (h *Heap) treeNextCandidate(t ref, from int) (rank int, element ref) {
	if t == none || h.IsFinal(t) {
		return -1, none
	}
	element, _, left, right := h.treeFields(t)
	before := h.treeSize(left)
	if from < before {
		if rank, found := h.treeNextCandidate(left, from); rank >= 0 {
			return rank, found
		}
	}
	if from <= before && h.MayHaveRedex(element) {
		return before, element
	}
	if rank, found := h.treeNextCandidate(right, max(0, from-before-1)); rank >= 0 {
		return before + 1 + rank, found
	}
	if from == 0 {
		h.SetFinal(t)
	}
	return -1, none
}
