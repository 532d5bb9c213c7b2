package heap

// The collector: Cheney's copying algorithm on the end of one contiguous heap.
//
// A collection takes everything allocated since a mark, copies what is reachable to the free space
// above, and slides the copy down to the mark. Nodes point only to older nodes, so nothing below the
// mark needs scanning, and nothing below it moves. That one operation serves three uses:
//
//   - A minor collection starts at the end of the survivors, so the nursery stays in cache.
//   - A major one starts where the current run began. Go code that calls the machine can therefore
//     keep refs in its variables.
//   - A loop in Go collects from a mark of its own, naming the refs that it still needs.

import (
	"context"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

const (
	nurseryWords = 1 << 17
	// SlackWords are always free beyond the limit, so compiled code checks once before a small node.
	SlackWords = 128
	// Arenas up to this size are Go slices, which are cheaper to make than reservations.
	smallWords   = 1 << 16
	MaxHeapWords = 1<<31 - 1
)

// A mark is a moment in the life of the heap.
type mark struct{ top, remembered, memo, digests int }

func (h *Heap) mark() mark {
	return mark{h.top, len(h.remembered), len(h.memo.entries), len(h.digests.log)}
}

// generations is the collector's state for one run of compiled code.
type generations struct {
	floor, young mark
	majorAt      int // the size of the survivors that calls for a major collection
	limit        int // the top at which the next safe point acts
}

func (h *Heap) setLimit() {
	h.limit = min(h.young.top+nurseryWords, len(h.arena)-SlackWords)
	if h.stress {
		h.limit = 0
	}
}

// A Run is what one run of compiled code puts back when it ends.
type Run struct{ outer generations }

// BeginRun starts a run. The terms that exist now stay where they are until it ends.
func (h *Heap) BeginRun(r *Run) {
	r.outer = h.generations
	h.floor, h.majorAt = h.mark(), firstMajor
	h.young = h.floor
	h.keepSlack()
	h.setLimit()
}

// EndRun goes back to the run that r interrupted.
func (h *Heap) EndRun(r *Run) { h.generations = r.outer }

const (
	firstMajor = 4 * nurseryWords
	// Under stress, every so many collections is a major one, while there are few survivors.
	stressPeriod, stressWords = 8, nurseryWords / 16
)

// SafePoint collects if it is time. The mutator must be able to name its live registers.
func (h *Heap) SafePoint() {
	if h.top > h.limit {
		h.relieve()
	}
}

func (h *Heap) relieve() {
	if h.stress || h.top-h.young.top >= nurseryWords {
		survivors := h.young.top - h.floor.top
		major := survivors >= h.majorAt
		if h.stress {
			h.collections++
			major = major || h.collections%stressPeriod == 0 && survivors < stressWords
		}
		from := h.young
		if major {
			from = h.floor
		}
		c := h.startCollection(from)
		stackWords := h.mutator.UpdateFrames(c, major)
		c.finish()
		h.young = h.mark()
		if !h.stress {
			h.Charge(tickQuantum / 8) // compiled code that only builds has no other step
		}
		if major {
			h.majorAt = max(firstMajor, 2*(h.top-h.floor.top), 2*stackWords)
		}
	}
	h.keepSlack()
	h.setLimit()
}

// A Scope lets a loop in Go discard the garbage of its own iterations.
type Scope struct {
	mark
	due  int // the top at which to collect
	kept int // Heap.kept at its start
}

// NewScope starts a scope now.
func (h *Heap) NewScope() Scope { return Scope{h.mark(), h.top + nurseryWords/2, h.kept} }

// IsDue reports whether there is enough garbage in s for Tidy to be worth its cost.
func (h *Heap) IsDue(s *Scope) bool {
	return h.top > s.due || h.stress && h.top < s.top+stressWords
}

// Tidy collects what was allocated in s, and updates roots. No frame may refer to such a node.
// The lists that are held are roots too.
func (h *Heap) Tidy(s *Scope, roots ...[]ref) {
	c := h.startCollection(s.mark)
	for _, list := range roots {
		c.refs(list)
	}
	h.finishTidy(s, c, 0)
}

// finishTidy ends a collection of s that has been shown so many roots.
func (h *Heap) finishTidy(s *Scope, c *Collection, held int) {
	for _, list := range h.held {
		c.refs(*list)
		held += len(*list)
	}
	c.finish()
	s.due = h.top + max(nurseryWords/2, h.top-c.from.top, held)
}

// Drop discards all that was allocated in s, but for what is held. That costs nothing if nothing
// older has come to refer to it.
func (h *Heap) Drop(s *Scope) {
	switch {
	case s.kept == h.kept && s.remembered == len(h.remembered) && s.memo == len(h.memo.entries):
		h.top = max(s.top, h.pinned)
		if h.top < h.watched {
			h.epoch++
		}
		if len(h.digests.log) != s.digests {
			h.digests.cut(s.digests, h.top)
		}
	case h.IsDue(s):
		h.Tidy(s)
	}
}

// Hold makes the terms of a set roots of Tidy and Drop, until Unhold.
func (h *Heap) Hold(s *TermSet) { h.held = append(h.held, &s.Terms) }

// Unhold undoes the last Hold.
func (h *Heap) Unhold() { h.held = h.held[:len(h.held)-1] }

// A Checkpoint is what an aborted call must put back.
type Checkpoint struct {
	generations generations
	held        int
	ctx         context.Context
}

// Save returns the state that Restore goes back to.
func (h *Heap) Save() Checkpoint { return Checkpoint{h.generations, len(h.held), h.ctx} }

// Restore ends the runs and the holds that have begun since c.
func (h *Heap) Restore(c *Checkpoint) {
	h.generations, h.held, h.ctx = c.generations, h.held[:c.held], c.ctx
}

// A Collection copies the nodes in arena[from.top:end] to the space from end on.
type Collection struct {
	heap       *Heap
	from       mark
	end, next  int
	low, width ref // a ref r is in the collected space if r-low < width
}

func (h *Heap) startCollection(from mark) *Collection {
	h.epoch++
	from.top = max(from.top, h.pinned)
	h.collection = Collection{heap: h, from: from, end: h.top, next: h.top, low: layout.At(from.top), width: layout.At(h.top - from.top)}
	return &h.collection
}

func (c *Collection) moves(r ref) bool { return !r.IsSmall() && r-c.low < c.width }

// Update keeps the term in a root alive, and changes the root to where that will be.
func (c *Collection) Update(root *ref) {
	if c.moves(*root) {
		*root = c.copy(*root)
	}
}

// valueWords returns 1 for the header of a thunk, which has a word for its value, and else 0.
func valueWords(header ref) int { return int(header & layout.Unreduced / layout.Unreduced) }

// copy returns the ref that a node will have after the slide.
func (c *Collection) copy(r ref) ref {
	h, i := c.heap, r.Index()
	arena := h.arena
	header := arena[i]
	if header&layout.IsHeader == 0 {
		return header
	}
	l := h.Layouts[header.Head()]
	n := 1 + int(l.Words)
	if l.Words == layout.Varies {
		n = layout.NodeSize(arena, i, l)
	}
	n += valueWords(header)
	to := c.next
	c.next += n
	if c.next > len(arena) {
		h.growCopying(to, c.next)
		arena = h.arena
	}
	copy(arena[to:to+n], arena[i:i+n])
	moved := layout.At(to-c.end) + c.low
	arena[i] = moved
	return moved
}

func (c *Collection) refs(list []ref) {
	for i, r := range list {
		if c.moves(r) {
			list[i] = c.copy(r)
		}
	}
}

// scan copies what the copied nodes refer to. Most are free nodes of a few words, which it moves
// itself as one block: the words that it takes beyond such a node are overwritten by the next.
func (c *Collection) scan() {
	const block = 4
	arena, layouts, next, low, width := c.heap.arena, c.heap.Layouts, c.next, c.low, c.width
	slide := low - layout.At(c.end)
	for scan := c.end; scan < next; {
		header := arena[scan]
		l := layouts[header.Head()]
		n := 1 + int(l.Words)
		if l.Words == layout.Varies {
			n = layout.NodeSize(arena, scan, l)
		}
		i := scan + 1
		if !l.Shape.HoldsRefs() && (l.Shape != layout.ShapeText || int32(arena[i]) >= 0) {
			i = scan + n
		}
		for scan += n + valueWords(header); i < scan; i++ {
			r := arena[i]
			if r.IsSmall() || r-low >= width {
				continue
			}
			from := r.Index()
			header := arena[from]
			if header&layout.IsHeader == 0 {
				arena[i] = header
				continue
			}
			if words := layouts[header.Head()].Words; uint32(words) < block && header&layout.Unreduced == 0 && next+block <= len(arena) {
				*(*[block]ref)(arena[next:]) = *(*[block]ref)(arena[from:])
				r = layout.At(next) + slide
				arena[from], arena[i] = r, r
				next += 1 + int(words)
				continue
			}
			c.next = next
			r = c.copy(r)
			arena, next = c.heap.arena, c.next
			arena[i] = r
		}
	}
	c.next = next
}

// finish copies what the remaining roots and the copies refer to, and slides the copies down.
func (c *Collection) finish() {
	h := c.heap
	kept := h.remembered[:min(c.from.remembered, len(h.remembered))]
	for _, slot := range h.remembered[len(kept):] {
		if int(slot) < c.from.top {
			kept = append(kept, slot)
		}
	}
	h.remembered = kept
	// A slot listed twice must be updated once, so all are read before any is written.
	recent := kept[min(c.from.remembered, len(kept)):]
	h.items = h.items[:0]
	for _, slot := range recent {
		h.items = append(h.items, h.arena[slot])
	}
	c.refs(h.items)
	for i, slot := range recent {
		h.arena[slot] = h.items[i]
	}
	c.refs(h.memo.entries[min(c.from.memo, len(h.memo.entries)):])

	h.exports.update(c)
	for _, a := range h.anchored {
		a.update(c)
	}

	c.scan()
	h.exports.sweep(c)
	h.digests.sweep(c)
	h.top = c.from.top + copy(h.arena[c.from.top:], h.arena[c.end:c.next])
	h.touched = max(h.touched, c.next)
}
