package heap

// From arena terms to plain terms.

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// NewExporter returns an exporter of h's terms.
func (h *Heap) NewExporter() Exporter { return Exporter{heap: h} }

// NewTracingExporter returns one that shows a thunk which has been forced as its value.
func (h *Heap) NewTracingExporter() Exporter { return Exporter{heap: h, current: true} }

// ExportIdle is Export for a heap on which no call is in progress, so there is nothing to abort.
func (h *Heap) ExportIdle(t ref) *term.Term {
	ex := Exporter{heap: h, unguarded: true}
	return ex.Term(t)
}

// Export returns t as a plain term.
func (h *Heap) Export(t ref) *term.Term {
	ex := Exporter{heap: h}
	if !h.IsDraft(t) && h.Arity(t) == 0 {
		return ex.known(t)
	}
	return ex.Term(t)
}

// An Exporter keeps its own stack, since a computed term may be of any depth. It may convert
// several terms, as long as no collection comes between.
type Exporter struct {
	heap *Heap
	// current shows a thunk that has been forced as its value, as a trace does.
	current   bool
	unguarded bool // there is no call of the API to abort
	crossing  bool // it may use the large terms that have recently crossed
	seen      map[ref]*term.Term
	// inProgress holds what the thunks that are being reduced have become so far.
	inProgress map[ref]*term.Term
	nodes      int
	weight     int // the arguments so far, but for those within the terms that noteExport has been told of
}

// Term returns root as a plain term.
func (ex *Exporter) Term(root ref) *term.Term {
	if root.IsSmall() {
		return ex.known(root)
	}
	type pending struct {
		node   ref
		first  int // its arguments are work[first:], and their results follow len(done) at its start
		done   int
		weight int // of the exporter at its start
	}
	h := ex.heap
	open, done := make([]pending, 0, 8), make([]*term.Term, 0, 16)
	for work := append(make([]ref, 0, 16), root); len(work) > 0 || len(open) > 0; {
		if n := len(open) - 1; n >= 0 && len(work) == open[n].first {
			p := open[n]
			t := ex.node(p.node, done[p.done:])
			if ex.weight += len(done) - p.done; ex.crossing && ex.nodes > sharedAfter && ex.weight-p.weight >= heavyWeight {
				h.noteExport(p.node, t, ex.weight-p.weight)
				ex.weight = p.weight
			}
			open, done = open[:n], append(done[:p.done], t)
			continue
		}
		t := work[len(work)-1]
		work = work[:len(work)-1]
		if ex.current && h.IsThunk(t) && h.Forced(t) != none {
			t = h.Forced(t)
		}
		if known := ex.known(t); known != nil {
			done, ex.nodes = append(done, known), ex.nodes+1
			continue
		}
		first := len(work)
		open = append(open, pending{t, first, len(done), ex.weight})
		if h.IsDraft(t) {
			_, _, args := h.DraftParts(t)
			work = append(work, args...)
		} else {
			work = h.AppendArguments(work, t, false)
		}
		slices.Reverse(work[first:])
	}
	return done[0]
}

// known returns the plain form of a leaf, or of a node that has been converted before.
func (ex *Exporter) known(t ref) *term.Term {
	h := ex.heap
	if shown := ex.inProgress[t]; shown != nil || h.IsDraft(t) {
		return shown
	}
	f := h.SymbolOf(t)
	switch {
	case f == nil:
		return h.atom(t)
	case h.IsNumber(t) && t != layout.Zero:
		return h.exportNumber(t)
	case f.Arity() > 0:
		if !ex.crossing {
			return ex.seen[t]
		}
		if known := h.exportedPart(t); known != nil {
			ex.nodes = max(ex.nodes, sharedAfter) // the term is large, so what is new in it is worth noting
			return known
		}
		return h.exports.partOf(t, f.Head)
	}
	var leaf *term.Term
	switch f.Shape {
	case layout.ShapeText:
		leaf = h.plainText(f, t)
	case layout.ShapeFloat:
		leaf = term.NewFloat(f.Symbol, h.Float(t))
	case layout.ShapeAtom:
		leaf = h.atom(t)
	default:
		leaf = f.PlainConstant()
	}
	return leaf.WithSort(f.Range.Sorts[h.SortOf(t)])
}

// plainText remembers short texts by their hash, since metaterms repeat a few of them over and over.
func (h *Heap) plainText(f *symbol, t ref) *term.Term {
	text := h.BorrowText(t)
	if len(text) > maxRememberedText {
		return term.NewText(f.Symbol, strings.Clone(text))
	}
	if h.texts == nil {
		h.texts = new([1 << textBits]*term.Term)
	}
	var hash uint32
	for _, w := range h.words(t, 1, 1+(len(text)+3)/4) {
		hash = (hash ^ uint32(w)) * 0x9E3779B1
	}
	known := &h.texts[hash>>(32-textBits)]
	if *known != nil && (*known).Symbol == f.Symbol {
		if same, _ := (*known).Text(); same == text {
			return *known
		}
	}
	*known = term.NewText(f.Symbol, strings.Clone(text))
	return *known
}

const maxRememberedText, textBits = 64, 10

func (h *Heap) exportNumber(t ref) *term.Term {
	n := &h.Numbers
	if t.IsSmall() && t.Int() > 0 {
		// A number that goes up to a Special tends to come down again, and to go up once more.
		known := &h.numerals[t.Int()%len(h.numerals)]
		if known.value != t {
			known.value, known.term = t, term.IterateInt(n.Succ.Symbol, t.Int(), n.Zero.PlainConstant())
		}
		return known.term
	}
	count := h.BigInt(t)
	value := term.Iterate(n.Succ.Symbol, count.Abs(count), n.Zero.PlainConstant())
	if h.Sign(t) < 0 {
		return term.New(n.Minus.Symbol, value)
	}
	return value
}

// node returns the plain form of t, given that of its distinct arguments in a slice that it does not keep.
func (ex *Exporter) node(t ref, args []*term.Term) (result *term.Term) {
	h := ex.heap
	if h.IsDraft(t) {
		return ex.draft(t, slices.Clone(args))
	}
	f := h.SymbolOf(t)
	sort := f.Range.Sorts[h.SortOf(t)]
	switch f.Shape {
	case layout.ShapeTower:
		result = term.Iterate(f.Symbol, h.BigInt(h.Word(t, 1)), args[0]).WithSort(sort)
	case layout.ShapeBag:
		if !ex.unguarded && h.BagTotal(t) > h.mutator.Room()/4 {
			h.OutOfMemory()
		}
		result = term.Pack(f.Symbol, sort, h.repeated(t, args)...)
	default:
		result = term.Pack(f.Symbol, sort, args...)
	}
	ex.nodes++
	if ex.nodes > sharedAfter {
		if !ex.crossing {
			if ex.seen == nil {
				ex.seen = map[ref]*term.Term{}
			}
			ex.seen[t] = result
		}
		if !ex.unguarded {
			h.Tick()
		}
	}
	return result
}

// repeated returns the plain forms of a bag's distinct elements, each as often as it occurs.
func (h *Heap) repeated(bag ref, distinct []*term.Term) []*term.Term {
	total := h.BagTotal(bag)
	if total == len(distinct) {
		return distinct
	}
	args, items := make([]*term.Term, 0, total), h.bagItems(bag)
	for i, a := range distinct {
		for range items[2*i+1].Int() {
			args = append(args, a)
		}
	}
	return args
}

// A Level is a node with its distinct arguments as they are now, and the one that is being worked on.
type Level struct {
	Node  ref
	Args  []ref
	Index int
}

// A Zipper is a subterm in its context.
type Zipper struct {
	Levels []Level // from the top down to the focus
	Focus  ref
	// RuleLevels is how many of levels lead to where a rule is tried, and applied says that it has
	// been. Maude then shows the changed element of each bag on the way as its last.
	RuleLevels int
	Applied    bool
}

// Whole puts the focus back in its context, without normalizing.
func (ex *Exporter) Whole(r *Zipper) *term.Term {
	t := ex.Term(r.Focus)
	ex.inProgress = map[ref]*term.Term{}
	for depth, l := range slices.Backward(r.Levels) {
		if thunk := l.Args[l.Index]; ex.current && ex.heap.IsThunk(thunk) && depth >= r.RuleLevels {
			ex.inProgress[thunk] = t
		}
		args := make([]*term.Term, len(l.Args))
		for i, a := range l.Args {
			if args[i] = t; i != l.Index {
				args[i] = ex.Term(a)
			}
		}
		if r.Applied && depth < r.RuleLevels && ex.heap.SymbolOf(l.Node).Shape == layout.ShapeBag {
			t = term.New(ex.heap.SymbolOf(l.Node).Symbol, append(slices.Delete(args, l.Index, l.Index+1), t)...)
		} else {
			t = ex.like(l.Node, args)
		}
	}
	return t
}

// like returns the top of node on other arguments, as they are. Those of a bag may be its distinct ones.
func (ex *Exporter) like(node ref, args []*term.Term) *term.Term {
	h := ex.heap
	if h.IsDraft(node) {
		return ex.draft(node, args)
	}
	f := h.SymbolOf(node)
	switch {
	case f.Iter:
		count, _ := h.Tower(f, node)
		return term.Stack(f.Symbol, h.BigInt(count), args[0])
	case f.Shape == layout.ShapeBag && len(args) == h.Length(node):
		args = h.repeated(node, args)
	}
	return term.New(f.Symbol, args...)
}
