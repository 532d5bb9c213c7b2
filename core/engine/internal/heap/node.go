package heap

// Reading, marking and allocating single nodes.

import (
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// size returns the words of a node, without the last word of a thunk.
func (h *Heap) size(t ref) int {
	return layout.NodeSize(h.arena, t.Index(), h.Layouts[h.Header(t).Head()])
}

// Header returns the first word of a node.
func (h *Heap) Header(t ref) ref { return h.arena[t>>1] }

// Word returns word i of a node, where 0 is the header.
func (h *Heap) Word(t ref, i int) ref { return h.arena[t.Index()+i] }

// words returns n words of a node from word i on. An allocation may move the arena, so the
// slice may be read until the next collection, but written only until the next allocation.
func (h *Heap) words(t ref, i, n int) []ref {
	i += t.Index()
	return h.arena[i : i+n : i+n]
}

// Head returns what t is.
func (h *Heap) Head(t ref) layout.Head {
	if t.IsSmall() {
		return layout.HeadSmall
	}
	return h.Header(t).Head()
}

// SymbolOf returns the top operator of t, or nil for a variable.
func (h *Heap) SymbolOf(t ref) *symbol {
	if head := h.Head(t); head > layout.HeadBig {
		return h.ByHead[head]
	}
	return h.NumberSymbol(t)
}

// NumberSymbol is SymbolOf for a number.
func (h *Heap) NumberSymbol(t ref) *symbol {
	switch n := &h.Numbers; {
	case t == layout.Zero:
		return n.Zero
	case t.IsNatural() || h.Sign(t) > 0:
		return n.Succ
	default:
		return n.Minus
	}
}

// SortOf returns the index of t's sort in its kind.
func (h *Heap) SortOf(t ref) int {
	if t.IsSmall() {
		return h.Numbers.Sort(t.Int())
	}
	return h.Header(t).Sort()
}

// SetSort gives a node the sort that memberships have found.
func (h *Heap) SetSort(t ref, sort int) {
	header := &h.arena[t>>1]
	*header = *header&^layout.SortMask | ref(sort)<<layout.SortShift
}

// IsThunk reports whether t is unreduced.
func (h *Heap) IsThunk(t ref) bool { return !t.IsSmall() && h.Header(t)&layout.Unreduced != 0 }

// IsUnsorted reports whether t is a thunk on which memberships have not been tried.
func (h *Heap) IsUnsorted(t ref) bool {
	return !t.IsSmall() && h.Header(t)&(layout.Unreduced|layout.Unsorted) == layout.Unreduced|layout.Unsorted
}

// Forced returns the normal form of a thunk, or none if it is not known yet.
func (h *Heap) Forced(thunk ref) ref {
	if value := h.Word(thunk, h.size(thunk)); value != layout.Shallow {
		return value
	}
	return none
}

// SetValue records the normal form of a thunk.
func (h *Heap) SetValue(thunk, value ref) {
	slot := thunk.Index() + h.size(thunk)
	h.arena[slot] = value
	h.remembered = append(h.remembered, uint32(slot))
}

// SetValueInRun is SetValue for compiled code. A thunk that is younger than every mark is collected
// together with its value, so it need not be remembered.
func (h *Heap) SetValueInRun(thunk, value ref) {
	if thunk.Index() < max(h.young.top, h.pinned) {
		h.SetValue(thunk, value)
		return
	}
	h.arena[thunk.Index()+h.size(thunk)] = value
}

// alloc returns a node with room for n words after its header. It never collects.
func (h *Heap) alloc(header ref, n int) (ref, []ref) {
	i := h.top
	end := i + 1 + n
	if end >= len(h.arena) {
		h.growHeap(end + 1)
	}
	h.top = end
	h.arena[i] = header
	if header&layout.Unreduced != 0 {
		h.arena[end] = none
		h.top++
	}
	return layout.At(i), h.arena[i+1 : end : end]
}

// node returns a node with these words.
func (h *Heap) node(header ref, words ...ref) ref {
	t, room := h.alloc(header, len(words))
	copyWords(room, words)
	return t
}

// copyWords is copy, without the cost of a call for the few words that most nodes have.
func copyWords(to, from []ref) {
	const few = 6
	if len(from) > few {
		copy(to, from)
		return
	}
	//lint:ignore S1001 the loop is the point
	for i, w := range from {
		to[i] = w
	}
}

// WithFlags returns a copy of t that has these flags.
func (h *Heap) WithFlags(t, flags ref) ref {
	return h.node(h.Header(t)&^(layout.Unreduced|layout.Stored|layout.Unsorted)|flags, h.words(t, 1, h.size(t)-1)...)
}

// KindOf returns t's kind.
func (h *Heap) KindOf(t ref) *term.Kind {
	if f := h.SymbolOf(t); f != nil {
		return f.Range
	}
	return h.atom(t).Sort.Kind
}

// IsFinal reports whether t is known to have no redex of a rule.
func (h *Heap) IsFinal(t ref) bool {
	return !t.IsSmall() && h.Header(t)&(layout.Unreduced|layout.Final) == layout.Final
}

// SetFinal records that no rule applies at or below t, if t is a reduced node.
func (h *Heap) SetFinal(t ref) {
	if !t.IsSmall() && h.Header(t)&(layout.Unreduced|layout.Final) == 0 {
		h.arena[t>>1] |= layout.Final
	}
}

// MarkSorted records that memberships have been tried on a thunk, or are being tried.
func (h *Heap) MarkSorted(thunk ref) { h.arena[thunk.Index()] &^= layout.Unsorted }

// IsShallow reports whether the arguments of a thunk are known to be reduced.
func (h *Heap) IsShallow(thunk ref) bool { return h.Word(thunk, h.size(thunk)) == layout.Shallow }

// MarkShallow records that the arguments of a thunk are reduced.
func (h *Heap) MarkShallow(thunk ref) {
	if last := &h.arena[thunk.Index()+h.size(thunk)]; *last == none {
		*last = layout.Shallow
	}
}

// FitsNursery reports whether PutWord and CloseNode may build a node of n arguments.
func (h *Heap) FitsNursery(n int) bool { return h.top <= h.limit && n < SlackWords }

// PutWord sets word i of the next node.
func (h *Heap) PutWord(i int, w ref) { h.arena[h.top+i] = w }

// CloseNode allocates the reduced node whose n arguments PutWord has set.
func (h *Heap) CloseNode(header ref, n int) ref {
	t := layout.At(h.top)
	h.arena[h.top] = header
	h.top += 1 + n
	return t
}

// A Tuple is a node of small integers that may be changed, such as the state of a matcher. It
// holds no other node, so changing it needs no barrier.
type Tuple struct {
	heap  *Heap
	first int // the index of its first integer
}

// NewTuple returns a node for Tuple to open.
func (h *Heap) NewTuple(values []int) ref {
	t, room := h.alloc(layout.Header(layout.HeadTuple, 0, 0), 1+len(values))
	room[0] = layout.Small(len(values))
	for i, n := range values {
		room[1+i] = layout.Small(n)
	}
	return t
}

// Tuple opens a node that NewTuple has made.
func (h *Heap) Tuple(t ref) Tuple { return Tuple{h, t.Index() + 2} }

// Len returns the number of integers.
func (t Tuple) Len() int { return t.heap.arena[t.first-1].Int() }

// At returns integer i.
func (t Tuple) At(i int) int { return t.heap.arena[t.first+i].Int() }

// Set changes integer i.
func (t Tuple) Set(i, n int) { t.heap.arena[t.first+i] = layout.Small(n) }
