package heap

// From plain terms to arena terms.

import (
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// conversions is what a heap remembers to make converting cheap.
type conversions struct {
	imported []ref // the arguments that importers have made so far
	// literals has the last plain literal of each hash, with its static node or none.
	literals [32]struct {
		term   *term.Term
		static ref
	}
	// numerals has the last small number of each residue, with its plain term.
	numerals [16]struct {
		value ref
		term  *term.Term
	}
	texts   *[1 << textBits]*term.Term // see plainText
	exports exportCache
	statics map[ref]*term.Term // the nodes of the image that have been exported

	anchored        []*anchors
	pairs, ownPairs Pairs // with the metaterms of a caller, and with its own
}

// sharedAfter is how many nodes a conversion handles before it starts to look for shared ones.
// Small terms then need no map, and large ones stay linear in the size of their graph.
const sharedAfter = 512

type importer struct {
	heap   *Heap
	seen   map[*term.Term]ref
	nodes  int
	nests  bool // it has flattened a nest of an operator that keeps them
	weight int  // the arguments so far, but for those within the terms that have been seen
}

// Import returns t in the heap, as a thunk unless it is evidently reduced.
func (h *Heap) Import(t *term.Term) ref {
	if len(t.Args) == 0 {
		return h.ImportLeaf(t)
	}
	im := importer{heap: h}
	return im.term(t, 0)
}

// ImportNested is Import, and also reports whether t has a nest of an operator that keeps them.
func (h *Heap) ImportNested(t *term.Term) (ref, bool) {
	im := importer{heap: h}
	r := im.term(t, 0)
	return r, im.nests
}

// arguments imports those of t. A nest of one associative operator is flattened at once.
func (im *importer) arguments(t *term.Term, depth int) {
	h := im.heap
	for _, a := range t.Args {
		if a.Symbol == t.Symbol && t.Symbol.Assoc {
			im.nests = im.nests || h.Symbol(t.Symbol).KeepsNests
			im.arguments(a, depth)
		} else {
			r := im.term(a, depth+1)
			h.imported = append(h.imported, r)
		}
	}
}

func (im *importer) term(t *term.Term, depth int) ref {
	h := im.heap
	if len(t.Args) == 0 {
		return h.ImportLeaf(t)
	}
	if r, ok := im.seen[t]; ok {
		return r
	}
	if depth > maxGoDepth {
		h.TooDeep()
	}
	base, weight := len(h.imported), im.weight
	im.weight += len(t.Args)
	im.arguments(t, depth)
	r := h.delayAs(t, h.imported[base:])
	h.imported = h.imported[:base]
	im.nodes++
	// A light term that needs no evaluation costs less to build again than to remember.
	if im.nodes > sharedAfter && (im.weight-weight >= heavyWeight || h.IsThunk(r)) {
		im.weight = weight
		if im.seen == nil {
			im.seen = map[*term.Term]ref{}
		}
		im.seen[t] = r
	}
	return r
}

// ImportLeaf is Import for a term without arguments.
func (h *Heap) ImportLeaf(t *term.Term) ref {
	if t.IsVar() {
		return h.newAtom(t)
	}
	f := h.Symbol(t.Symbol)
	if f.Constant != none {
		return f.Constant
	}
	switch f.Shape {
	case layout.ShapeText:
		return h.importText(f, t)
	case layout.ShapeFloat:
		x, _ := t.Float()
		return h.NewFloat(f, x)
	case layout.ShapeAtom:
		return h.newAtom(t)
	}
	return h.Delay(f, layout.One, nil)
}

// DelayCopy is Delay for arguments that the caller wants to keep on Go's stack.
func (h *Heap) DelayCopy(f *symbol, args []ref) ref {
	base := len(h.imported)
	h.imported = append(h.imported, args...)
	t := h.Delay(f, layout.One, h.imported[base:])
	h.imported = h.imported[:base]
	return t
}
