package heap

// Roots that lie in data structures of Go.

import "github.com/gomaude/gomaude/core/engine/internal/layout"

// A Holder has refs that a collection must keep up to date.
type Holder interface {
	// Update passes each of the refs to c once, and returns about how many there are.
	Update(c *Collection) int
}

// TidyHolder is Tidy with the refs of a holder as roots.
func (h *Heap) TidyHolder(s *Scope, holder Holder) {
	c := h.startCollection(s.mark)
	h.finishTidy(s, c, holder.Update(c))
}

// UpdateAll is Update for a list of roots. It returns their number.
func (c *Collection) UpdateAll(roots []ref) int {
	c.refs(roots)
	return len(roots)
}

// IsStored reports whether t is a node of a Store, or a static one that is like it.
func (h *Heap) IsStored(t ref) bool { return !t.IsSmall() && h.Header(t)&layout.Stored != 0 }
