package heap

// Memo entries that outlive a heap. A command that can be continued has a heap of its own, but memo
// tables last as long as their module. So the heaps of a module copy their new entries to an archive,
// and look there for what they lack. Neither way copies a large term twice.

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// An Archive is a memo table in a heap that is never collected. The zero value is empty, and it is
// safe for concurrent use.
type Archive struct {
	mu   sync.Mutex
	heap atomic.Pointer[Heap] // nil while it is empty
}

// UseArchive makes Recall look in a as well. The heap must have no other archive.
func (h *Heap) UseArchive(a *Archive) { h.archive = a }

// HasUnpublished reports whether Publish has anything to do.
func (h *Heap) HasUnpublished() bool {
	return h.archive != nil && h.memo.published < len(h.memo.entries)
}

// Publish copies the new memo entries to the archive, unless memory is short.
func (h *Heap) Publish() {
	h.archive.mu.Lock()
	defer h.archive.mu.Unlock()
	to := h.archive.heap.Load()
	if to == nil {
		to = &Heap{ctx: context.Background()}
		to.Init(h.image, noMutator{})
		h.archive.heap.Store(to)
	}
	entries := h.memo.entries[h.memo.published:]
	h.memo.published = len(h.memo.entries)
	if to.Used()+2*h.Used() > h.mutator.Room() {
		return
	}
	copies := map[ref]ref{}
	t := transfer{from: h, to: to, note: func(node, copied ref) { copies[node] = copied }}
	t.known = func(node ref) ref {
		if d := h.digests.find(node); d != nil && d.archived != none {
			return d.archived
		}
		return copies[node]
	}
	for ; len(entries) > 0; entries = entries[2:] {
		if entries[0] != none {
			to.memo.add(h.Hash(entries[0]), t.term(entries[0]), t.term(entries[1]))
		}
	}
	for node, copied := range copies {
		if d := h.digests.find(node); d != nil {
			d.archived = copied
		}
	}
}

// recallArchived is Recall in the archive.
func (h *Heap) recallArchived(t ref, hash uint64) ref {
	from := h.archive.heap.Load()
	if from == nil {
		return none
	}
	h.archive.mu.Lock()
	defer h.archive.mu.Unlock()
	entries := from.memo.entries
	i := from.memo.index.find(hash, func(i int) bool {
		key := h.fetch(from, entries[2*i])
		return h.Hash(key) == hash && h.Same(key, t)
	})
	if i < 0 {
		return none
	}
	return h.fetch(from, entries[2*i+1])
}

// fetch returns the copy of a term of the archive.
func (h *Heap) fetch(from *Heap, t ref) ref {
	m := &h.memo
	if m.fetched == nil {
		m.fetched = map[ref]int{}
	}
	return (&transfer{
		from: from, to: h,
		known: func(node ref) ref {
			if i, ok := m.fetched[node]; ok {
				return m.entries[i]
			}
			return none
		},
		note: func(node, copied ref) {
			m.entries = append(m.entries, none, copied)
			m.fetched[node] = len(m.entries) - 1
		},
	}).term(t)
}

// A transfer copies terms between two heaps of one image, with their sorts and their sharing.
type transfer struct {
	from, to *Heap
	known    func(node ref) ref // the copy that note has been told of, or none
	note     func(node, copied ref)
	work     []ref // nodes whose arguments come first
}

func (t *transfer) term(root ref) ref {
	for t.work = append(t.work[:0], root); len(t.work) > 0; {
		last := len(t.work) - 1
		node := t.work[last]
		if t.copyOf(node) != none {
			t.work = t.work[:last]
			continue
		}
		first, end := t.from.refWords(node)
		for i := first; i < end; i++ {
			if w := t.from.Word(node, i); w != none && t.copyOf(w) == none {
				t.work = append(t.work, w)
			}
		}
		if len(t.work) == last+1 {
			t.note(node, t.copyNode(node, first, end))
		}
	}
	return t.copyOf(root)
}

func (t *transfer) copyOf(node ref) ref {
	if node.IsSmall() || node.Index() < len(t.from.image.words) {
		return node
	}
	return t.known(node)
}

// copyNode copies a node whose arguments have been copied. A thunk loses its value, which may hold the
// thunk itself.
func (t *transfer) copyNode(node ref, first, end int) ref {
	from, to := t.from, t.to
	header := from.Header(node) &^ layout.Stored
	if header&layout.Unreduced == 0 {
		header &^= layout.Final // that depends on whether there are external objects
	}
	if from.Layouts[header.Head()].Shape == layout.ShapeAtom {
		return to.node(header, to.Word(to.newAtom(from.atom(node)), 1))
	}
	copied := to.node(header, from.words(node, 1, from.size(node)-1)...)
	words := to.words(copied, 0, end)
	for i := first; i < end; i++ {
		words[i] = t.copyOf(words[i])
	}
	return copied
}

// refWords returns the range of a node's words that are refs.
func (h *Heap) refWords(t ref) (first, end int) {
	switch shape := h.Layouts[h.Head(t)].Shape; {
	case shape.HoldsRefs(), shape == layout.ShapeText && h.isView(t):
		return 1, h.size(t)
	}
	return 0, 0
}
