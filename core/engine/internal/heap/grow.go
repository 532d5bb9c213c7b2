package heap

// The arena's memory: a Go slice while it is small, and then reserved address space.

import "github.com/gomaude/gomaude/core/engine/internal/memory"

// growHeap makes the heap at least need words long.
func (h *Heap) growHeap(need int) { h.growCopying(h.top, need) }

// growCopying is growHeap when the first used words matter.
func (h *Heap) growCopying(used, need int) {
	most := min(MaxHeapWords, h.mutator.Room())
	if need > most {
		h.Abort(h.mutator.Exhausted())
	}
	size := min(most, max(need+SlackWords, len(h.arena)+min(len(h.arena), 1<<22)))
	if size <= cap(h.arena) && (h.space == nil || h.space.Commit(4*len(h.arena), 4*size)) {
		h.arena = h.arena[:size]
		return
	}
	if h.space != nil {
		h.Abort(h.mutator.Exhausted())
	}
	old := h.arena[:used]
	if size <= smallWords || !h.reserveHeap(size) {
		h.arena = make([]ref, size, min(most, max(size, 2*len(old))))
	}
	copy(h.arena, old)
}

// reserveHeap moves h.arena, but not its content, to the first need words of a reservation.
func (h *Heap) reserveHeap(need int) bool {
	space := memory.Reserve(4*need, 4*(MaxHeapWords+1))
	if space == nil || !space.Commit(0, 4*need) {
		return false
	}
	h.space, h.arena = space, memory.Words[ref](space)[:need]
	return true
}

// shrink gives the system back the pages that a large computation has left behind.
func (h *Heap) shrink() {
	const spare = 1 << 22
	if h.space != nil && max(h.touched, len(h.arena)) > h.top+2*spare {
		h.space.Discard(4*(h.top+spare), 4*max(h.touched, len(h.arena)))
		h.arena, h.touched = h.arena[:h.top+spare], 0
	}
}

// keepSlack grows the arena if compiled code could pass its end before the next safe point.
func (h *Heap) keepSlack() {
	if h.top+2*SlackWords > len(h.arena) {
		h.growHeap(h.top + 2*SlackWords)
	}
}
