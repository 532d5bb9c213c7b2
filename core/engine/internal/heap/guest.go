package heap

// Guests: heaps in the address space of a host, so that other cores can read its store in place.
// A guest's part starts with its outbox, for terms that are not stored yet.

import (
	"errors"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

const (
	guestWords  = 1 << 24
	outboxWords = 1 << 21
	// GuestBytes is the memory that a guest has.
	GuestBytes = 4 * guestWords
)

var (
	errSideEffect = errors.New("the computation depends on its order")
	errOutboxFull = errors.New("a guest has found too many new terms")
)

// A Guest is a heap that reads a host's store while nothing writes to that.
type Guest struct {
	heap   *Heap
	store  Store // has the host's index
	outbox int   // its first free word
}

// Partition moves heaps that have no nodes of their own into the end of h's address space. It
// returns nil if that is too small, or if the nodes of the image can change.
func (h *Heap) Partition(heaps []*Heap) []*Guest {
	for i := range h.Symbols {
		if f := &h.Symbols[i]; f.IdentityNode != none && !f.PlainIdentity {
			return nil // its static thunk would be updated
		}
	}
	if old := h.arena; h.space == nil {
		if !h.reserveHeap(len(old)) {
			return nil
		}
		copy(h.arena, old)
	}
	end := min(cap(h.arena), MaxHeapWords) - len(heaps)*guestWords
	if end < 2*len(h.arena) {
		return nil
	}
	for i := range heaps {
		if start := end + i*guestWords; !h.space.Commit(4*start, 4*(start+outboxWords+nurseryWords)) {
			return nil
		}
	}
	h.end = end
	guests := make([]*Guest, len(heaps))
	for i, g := range heaps {
		g.start, g.end = end+i*guestWords, end+(i+1)*guestWords
		g.pinned, g.space, g.maxVector = g.start+outboxWords, h.space, h.maxVector
		g.arena, g.top = h.arena[:g.pinned+nurseryWords], g.pinned
		guests[i] = &Guest{heap: g}
	}
	return guests
}

// SideEffect is called before anything whose outcome or cost depends on what has been done before.
// It aborts a guest.
func (h *Heap) SideEffect() {
	if h.start > 0 {
		h.Abort(errSideEffect)
	}
}

// Attach empties the outbox, and shows the guest what the host's store holds now.
func (g *Guest) Attach(host *Heap, s *Store) {
	g.store.index, g.heap.atoms, g.outbox = s.index, host.atoms, g.heap.start
}

// Clear drops the guest's nodes, but for those in the outbox.
func (g *Guest) Clear() {
	h := g.heap
	h.top, h.remembered = h.pinned, h.remembered[:0]
	h.digests.cut(0, 0)
}

// Probe returns the stored copy of t or, if there is none, a copy in the outbox.
func (g *Guest) Probe(t ref) ref { return g.probeAt(t, 0) }

func (g *Guest) probeAt(t ref, depth int) ref {
	h := g.heap
	header, words := g.store.canonical(h, t, depth, g.probeAt)
	if header == none {
		return t
	}
	if found := g.store.find(h, hashNode(header, words), header, words); found != none {
		return found
	}
	t = layout.At(g.outbox)
	g.outbox += 1 + len(words)
	if g.outbox > h.pinned {
		h.Abort(errOutboxFull)
	}
	h.arena[t.Index()] = header
	copy(h.arena[t.Index()+1:], words)
	return t
}

// Adopt stores a term that a guest has probed. Its outbox is beyond the end of h's heap.
func (s *Store) Adopt(h *Heap, t ref) ref {
	if t.IsSmall() || t.Index() < h.end {
		return t
	}
	space, i := h.arena[:cap(h.arena)], t.Index()
	l := h.Layouts[space[i].Head()]
	words := space[i+1 : i+layout.NodeSize(space, i, l)]
	for j, w := range words {
		if l.Shape.HoldsRefs() && !w.IsSmall() && w.Index() >= h.end {
			words[j] = s.Adopt(h, w)
		}
	}
	return s.insert(h, space[i], words)
}
