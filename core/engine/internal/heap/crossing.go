package heap

// Large terms that cross between a heap and Go again and again.

import (
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// An exportCache pairs the large terms that recently passed to or from a Special with their
// nodes. It keeps no node alive.
type exportCache struct {
	entries [16]exported
	clock   int
}

type exported struct {
	node ref
	term *term.Term
	used int
	// imported says that term is what a Special returned, which reduced to node in no steps.
	imported bool
}

// cachedNodes is the size from which a term is worth an entry.
const cachedNodes = 12

func (c *exportCache) find(matches func(*exported) bool) *exported {
	for i := range c.entries {
		if e := &c.entries[i]; e.term != nil && matches(e) {
			c.clock++
			e.used = c.clock
			return e
		}
	}
	return nil
}

func (c *exportCache) add(e exported) {
	oldest := &c.entries[0]
	for i := range c.entries {
		if c.entries[i].used < oldest.used {
			oldest = &c.entries[i]
		}
	}
	c.clock++
	e.used = c.clock
	*oldest = e
}

// sweep follows the nodes that a collection has copied, and forgets those that it has not.
func (c *exportCache) sweep(gc *Collection) {
	for i := range c.entries {
		if e := &c.entries[i]; e.term != nil && gc.moves(e.node) {
			e.node = gc.heap.Header(e.node)
			if e.node&layout.IsHeader != 0 {
				*e = exported{}
			}
		}
	}
}

// ExportCached is Export, but a large term that has recently crossed is the same pointer as then,
// and costs nothing.
func (h *Heap) ExportCached(t ref) *term.Term {
	if e := h.exports.find(func(e *exported) bool { return e.node == t }); e != nil {
		return e.term
	}
	ex := Exporter{heap: h}
	plain := ex.Term(t)
	if ex.nodes >= cachedNodes {
		h.kept++
		h.exports.add(exported{node: t, term: plain})
	}
	return plain
}

// ImportCached is Import, but finds what NoteImport has been told. isNew says that t is large
// and was not found.
func (h *Heap) ImportCached(t *term.Term) (node ref, isNew bool) {
	if e := h.exports.find(func(e *exported) bool { return e.term == t && e.imported }); e != nil {
		return e.node, false
	}
	im := importer{heap: h}
	node = im.term(t, 0)
	return node, im.nodes >= cachedNodes
}

// NoteImport records that node is t, and is reduced.
func (h *Heap) NoteImport(t *term.Term, node ref) {
	h.kept++
	h.exports.add(exported{node: node, term: t, imported: true})
}
