package heap

// memoTable holds the results of the operators with the attribute memo. Its entries are roots.
type memoTable struct {
	entries []ref // pairs of a term and its normal form, oldest first
	index   hashIndex
}

// Recall returns the memoized normal form of t, or none.
func (h *Heap) Recall(t ref) ref {
	h.SideEffect()
	entries := h.memo.entries
	if i := h.memo.index.find(h.Hash(t), func(i int) bool { return h.Same(entries[2*i], t) }); i >= 0 {
		return entries[2*i+1]
	}
	return none
}

// Memoize records the normal form of t.
func (h *Heap) Memoize(t, value ref) {
	h.memo.index.add(h.Hash(t), len(h.memo.entries)/2)
	h.memo.entries = append(h.memo.entries, t, value)
}

// HasMemo reports whether the memo tables hold anything.
func (h *Heap) HasMemo() bool { return len(h.memo.entries) > 0 }

// ForgetMemo empties the memo tables.
func (h *Heap) ForgetMemo() { h.memo = memoTable{} }
