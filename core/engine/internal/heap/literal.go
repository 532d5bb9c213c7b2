package heap

// Strings, quoted identifiers, floats, and the atoms that stand for variables and SMT numbers.

import (
	"math"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// BorrowText returns a string or a quoted identifier. It shares the node's memory.
func (h *Heap) BorrowText(t ref) string {
	holder, from, n := h.Stretch(t)
	return unsafe.String(unsafe.SliceData(h.bytesOf(holder)[from:]), n)
}

// bytesOf returns the bytes that a node holds itself.
func (h *Heap) bytesOf(t ref) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(&h.arena[t.Index()+2])), h.Word(t, 1))
}

// NewText returns a literal of f. A quoted identifier that the module's statements mention has
// just one node, so that patterns can test for it by its ref.
func (h *Heap) NewText(f *symbol, text string) ref {
	if t, ok := f.Interned[text]; ok {
		return t
	}
	return h.copyText(f, text, f.SortOfText(text))
}

// importText is NewText for a plain literal. The metalevel brings the same few again and again.
func (h *Heap) importText(f *symbol, t *term.Term) ref {
	text, _ := t.Text()
	if !f.Inert || h.image.words == nil {
		return h.NewText(f, text)
	}
	known := &h.literals[t.Hash()%uint64(len(h.literals))]
	if known.term != t {
		known.term, known.static = t, f.Interned[text]
	}
	if known.static != none {
		return known.static
	}
	return h.copyText(f, text, t.Sort.Index)
}

func (h *Heap) copyText(f *symbol, text string, sort int) ref {
	t, room := h.alloc(layout.Header(f.Head, sort, f.ConstantFlags), 1+(len(text)+3)/4)
	room[len(room)-1] = 0 // equal texts have equal words
	room[0] = ref(len(text))
	if text != "" {
		copy(unsafe.Slice((*byte)(unsafe.Pointer(&room[1])), len(text)), text)
	}
	return t
}

// NewTextOf is NewText for bytes, which it does not keep.
func (h *Heap) NewTextOf(f *symbol, text []byte) ref {
	return h.NewText(f, unsafe.String(unsafe.SliceData(text), len(text)))
}

// Float returns the value of a float.
func (h *Heap) Float(t ref) float64 { return math.Float64frombits(h.raw64(t)) }

// NewFloat returns a literal of f.
func (h *Heap) NewFloat(f *symbol, x float64) ref {
	if x == 0 {
		x = 0 // Maude has one zero
	}
	raw := math.Float64bits(x)
	return h.node(layout.Header(f.Head, f.FloatSort(x).Index, f.ConstantFlags), ref(raw), ref(raw>>32))
}

// atoms numbers the variables and SMT numbers in a heap, each once.
type atoms struct {
	terms   []*term.Term
	indexes map[term.VarKey]int
	// latest has the last index of each hash, since a key is slow to look up.
	latest [64]int32
}

// atom returns the variable or the SMT number that t stands for.
func (h *Heap) atom(t ref) *term.Term { return h.atoms.terms[h.Word(t, 1).Int()] }

func atomKey(t *term.Term) term.VarKey {
	if t.IsVar() {
		return t.Key()
	}
	x, _ := t.SMTNumber()
	return term.VarKey{Name: " " + x.String(), Sort: t.Sort}
}

func (h *Heap) newAtom(t *term.Term) ref {
	latest := &h.atoms.latest[t.Hash()%uint64(len(h.atoms.latest))]
	if i := int(*latest); i < len(h.atoms.terms) && t.IsVar() && term.Equal(h.atoms.terms[i], t) {
		return h.node(layout.Header(layout.HeadVariable, t.Sort.Index, 0), layout.Small(i))
	}
	key, head, flags := atomKey(t), layout.HeadVariable, ref(0)
	if !t.IsVar() {
		f := h.Symbol(t.Symbol)
		head, flags = f.Head, f.ConstantFlags
	}
	i, ok := h.atoms.indexes[key]
	if !ok {
		if h.atoms.indexes == nil {
			h.atoms.indexes = map[term.VarKey]int{}
		}
		i = len(h.atoms.terms)
		h.atoms.terms, h.atoms.indexes[key] = append(h.atoms.terms, t), i
	}
	*latest = int32(i)
	return h.node(layout.Header(head, t.Sort.Index, flags), layout.Small(i))
}

// NewTextOfSort is NewTextOf for a text whose sort is known.
func (h *Heap) NewTextOfSort(f *symbol, text []byte, sort int) ref {
	s := unsafe.String(unsafe.SliceData(text), len(text))
	if t, ok := f.Interned[s]; ok {
		return t
	}
	return h.copyText(f, s, sort)
}
