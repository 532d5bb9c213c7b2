package heap

// The tables of the operators with the attribute memo.

// A memoTable is one table for all such operators. Its entries are roots.
type memoTable struct {
	// entries are pairs of a term and its normal form, oldest first. A pair without a term only keeps
	// alive a node that has been fetched from the archive.
	entries []ref
	index   hashIndex

	published int         // the entries before this one are in the archive
	fetched   map[ref]int // by node of the archive: the entry that has its copy
}

// Recall returns the memoized normal form of t, or none.
func (h *Heap) Recall(t ref) ref {
	hash, entries := h.Hash(t), h.memo.entries
	if i := h.memo.index.find(hash, func(i int) bool { return h.Same(entries[2*i], t) }); i >= 0 {
		return entries[2*i+1]
	}
	h.SideEffect() // what has been found stays, but this entry is yet to be made
	if h.archive == nil {
		return none
	}
	return h.recallArchived(t, hash)
}

// Memoize records the normal form of t.
func (h *Heap) Memoize(t, value ref) { h.memo.add(h.Hash(t), t, value) }

func (m *memoTable) add(hash uint64, t, value ref) {
	m.index.add(hash, len(m.entries)/2)
	m.entries = append(m.entries, t, value)
}

// HasMemo reports whether the heap's own memo tables hold anything.
func (h *Heap) HasMemo() bool { return len(h.memo.entries) > 0 }

// ForgetMemo empties the heap's own memo tables, and leaves the archive.
func (h *Heap) ForgetMemo() {
	h.memo, h.archive = memoTable{}, nil
	for _, t := range h.digests.log {
		h.digests.find(t).archived = none
	}
}
