package heap

// Large terms that cross between a heap and Go again and again.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// An exportCache pairs the large terms that recently passed to or from a Special with their
// nodes.
type exportCache struct {
	entries [16]exported // these keep no node alive
	clock   int
	heads   uint64 // has the headBit of each node that has been lasting
	parts   exportedParts
	lasting []Lasting // these do; the most recently used is last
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

// partOf returns the plain form of a subterm that has crossed by itself, or nil. A call that is
// stuck, for example, holds its metamodule.
func (c *exportCache) partOf(t ref, head layout.Head) *term.Term {
	if c.heads&headBit(head) == 0 {
		return nil
	}
	if i := slices.IndexFunc(c.lasting, func(l Lasting) bool { return l.Node == t && l.isExact() }); i >= 0 {
		return c.lasting[i].Term
	}
	if e := c.find(func(e *exported) bool { return e.node == t }); e != nil {
		return e.term
	}
	return nil
}

func headBit(head layout.Head) uint64 { return 1 << (head % 64) }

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
	if t.IsSmall() {
		return h.Export(t)
	}
	if t.Index() < len(h.image.words) {
		return h.exportStatic(t)
	}
	if e := h.exports.find(func(e *exported) bool { return e.node == t }); e != nil {
		return e.term
	}
	h.startExport()
	ex := Exporter{heap: h, crossing: true}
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

// exportedParts has the plain forms of the heavy subterms of the large terms that have been exported for a
// Special, so that the next export costs what has changed. As with Pairs, all are dropped at once.
type exportedParts struct {
	nodes *anchors // nil if there are none
	terms []*term.Term

	weight, mostWeight, callWeight int
}

func (h *Heap) startExport() {
	p := &h.exports.parts
	if p.nodes == nil {
		return
	}
	p.mostWeight, p.callWeight = max(p.mostWeight, p.callWeight), 0
	if p.weight > pairsGrowth*p.mostWeight+pairsSlack || !slices.Contains(h.anchored, p.nodes) {
		h.dropAnchors(p.nodes)
		*p = exportedParts{}
	}
}

func (h *Heap) exportedPart(t ref) *term.Term {
	if p := &h.exports.parts; p.nodes != nil {
		if i, ok := p.nodes.find(t); ok {
			return p.terms[i]
		}
	}
	return nil
}

func (h *Heap) noteExport(t ref, plain *term.Term, weight int) {
	p := &h.exports.parts
	if p.nodes == nil {
		p.nodes = h.newAnchors()
	}
	h.kept++
	p.nodes.add(t)
	p.terms, p.weight, p.callWeight = append(p.terms, plain), p.weight+weight, p.callWeight+weight
}

// exportStatic remembers what it returns for good, since such a node is in every state of the heap.
func (h *Heap) exportStatic(t ref) *term.Term {
	known := h.statics[t]
	if known == nil {
		if h.statics == nil {
			h.statics = map[ref]*term.Term{}
		}
		known = h.Export(t)
		h.statics[t] = known
	}
	return known
}

// A Lasting pairs a term that is worth keeping alive, such as a metamodule, with its node.
type Lasting struct {
	Node ref
	Term *term.Term
	// The rewrites that have made the node of the term. If there are any, the two may differ.
	Equations, Memberships int64

	reduced bool // the node is the normal form of the term
}

// maxLasting bounds the terms that are kept alive in that way.
const maxLasting = 16

func (l *Lasting) isExact() bool { return l.Equations+l.Memberships == 0 }

func (c *exportCache) findLasting(matches func(*Lasting) bool) *Lasting {
	last := len(c.lasting) - 1
	for i := last; i >= 0; i-- {
		if !matches(&c.lasting[i]) {
			continue
		}
		if found := c.lasting[i]; i < last {
			c.lasting = append(slices.Delete(c.lasting, i, i+1), found)
		}
		return &c.lasting[last]
	}
	return nil
}

func (h *Heap) addLasting(l Lasting) {
	h.kept++
	if len(h.exports.lasting) == maxLasting {
		h.exports.lasting = slices.Delete(h.exports.lasting, 0, 1)
	}
	h.exports.lasting = append(h.exports.lasting, l)
	h.exports.heads |= headBit(h.Head(l.Node))
}

// update makes the lasting nodes roots of a collection.
func (c *exportCache) update(gc *Collection) {
	for i := range c.lasting {
		gc.Update(&c.lasting[i].Node)
	}
}

// LastingImport returns what NoteLasting has been told of that pointer, or nil.
func (h *Heap) LastingImport(t *term.Term) *Lasting {
	return h.exports.findLasting(func(l *Lasting) bool { return l.Term == t && l.reduced })
}

// NoteLasting records the normal form of a term.
func (h *Heap) NoteLasting(l Lasting) {
	l.reduced = true
	h.addLasting(l)
}

// ExportLasting is ExportCached for a term that is then kept alive. A term that equals such a one, or that
// shares arguments with one, is not exported again.
func (h *Heap) ExportLasting(t ref) *term.Term {
	c := &h.exports
	if l := c.findLasting(func(l *Lasting) bool { return l.Node == t && l.isExact() }); l != nil {
		return l.Term
	}
	if t.IsSmall() || t.Index() < len(h.image.words) || h.Layouts[h.Head(t)].Shape != layout.ShapeFree {
		return h.ExportCached(t)
	}
	if e := c.find(func(e *exported) bool { return e.node == t }); e != nil {
		return e.term
	}
	if l := c.findLasting(func(l *Lasting) bool { return l.isExact() && h.Equal(l.Node, t) }); l != nil {
		h.kept++
		c.add(exported{node: t, term: l.Term})
		return l.Term
	}
	h.startExport()
	f, ex := h.SymbolOf(t), Exporter{heap: h, crossing: true}
	args := make([]*term.Term, f.Arity())
	for i := range args {
		a := h.Word(t, 1+i)
		shares := func(l Lasting) bool { return l.isExact() && h.Head(l.Node) == f.Head && h.Word(l.Node, 1+i) == a }
		if j := slices.IndexFunc(c.lasting, shares); j >= 0 {
			args[i] = c.lasting[j].Term.Args[i]
		} else {
			args[i] = ex.Term(a)
		}
	}
	plain := term.NewSorted(f.Symbol, f.Range.Sorts[h.SortOf(t)], args)
	h.addLasting(Lasting{Node: t, Term: plain})
	return plain
}

// AppendFingerprint appends t in prefix order: heads, which are even, small integers, which are odd,
// lengths and raw words. It gives up when out is full, and at a variable or an SMT number.
func (h *Heap) AppendFingerprint(out []uint32, t ref) (_ []uint32, ok bool) {
	const headAndLength = 2
	for {
		room := cap(out) - len(out) - headAndLength
		if room < 0 {
			return out, false
		}
		if t.IsSmall() {
			return append(out, uint32(t)), true
		}
		head := h.Header(t).Head()
		out = append(out, 2*uint32(head))
		var words []ref
		switch l := h.Layouts[head]; {
		case l.Words == 0:
			return out, true
		case l.Shape <= layout.ShapeTower:
			words = h.words(t, 1, int(l.Words))
		case l.Shape.HoldsRefs() && h.Length(t) <= room:
			words = h.contents(t)
			out = append(out, uint32(len(words)))
		case l.Shape.HoldsRefs(), l.Shape == layout.ShapeAtom, l.Shape == layout.ShapeText && h.isView(t):
			return out, false
		default: // the raw words start with their length, if that varies
			words = h.words(t, 1, layout.NodeSize(h.arena, t.Index(), l)-1)
			if len(words) > room {
				return out, false
			}
			for _, w := range words {
				out = append(out, uint32(w))
			}
			return out, true
		}
		for _, a := range words[:len(words)-1] {
			if out, ok = h.AppendFingerprint(out, a); !ok {
				return out, false
			}
		}
		t = words[len(words)-1]
	}
}
