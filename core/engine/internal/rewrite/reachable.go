package rewrite

// The search that solves a rewrite condition.

import "github.com/gomaude/gomaude/core/engine/internal/heap"

// Reachable visits from and then the terms that it rewrites to, each once, breadth first.
func (m *Machine) Reachable(from ref, visit func(ref) bool) bool {
	m.Nest()
	more := visit(from) && (!m.MayHaveRedex(from) || m.beyond(from, visit))
	m.Unnest()
	return more
}

// beyond is Reachable without from itself.
func (m *Machine) beyond(from ref, visit func(ref) bool) bool {
	if len(m.searches) == 0 {
		m.searches = append(m.searches, new(heap.TermSet))
	}
	last := len(m.searches) - 1
	seen := m.searches[last]
	m.searches = m.searches[:last]
	seen.Restart(from)
	m.Hold(seen)
	s, more := m.NewScope(), true
	found := func(_ int32, next ref) bool { return !seen.Add(&m.Heap, next) || visit(next) }
	for i := 0; more && i < len(seen.Terms); i++ {
		if m.IsDue(&s) {
			m.Tidy(&s)
		}
		more = m.Successors(seen.Terms[i], found)
	}
	m.Unhold()
	m.searches = append(m.searches, seen)
	return more
}
