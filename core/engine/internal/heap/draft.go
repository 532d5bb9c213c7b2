package heap

// Drafts are thunks that hold an operator, the count of a tower, and arguments in any order and
// nesting. Package plain builds them for a tracer, and says where they may stand.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// draftArguments is the word of a draft at which its arguments start.
const draftArguments = 4

// IsDraft reports whether t is a draft.
func (h *Heap) IsDraft(t ref) bool { return h.Head(t) == layout.HeadDraft }

// Draft is Delay for a term that keeps the order and the nesting of its arguments.
func (h *Heap) Draft(f *symbol, count ref, args []ref) ref {
	if f.Shape == layout.ShapeFree && !slices.ContainsFunc(args, h.IsDraft) {
		return h.Delay(f, count, args)
	}
	words := append([]ref{layout.Small(len(args) + 2), layout.Small(int(f.Head - layout.FirstSymbolHead)), count}, args...)
	return h.node(layout.Header(layout.HeadDraft, 0, layout.Unreduced), words...)
}

// DraftParts returns the operator, the count and a copy of the arguments of a draft.
func (h *Heap) DraftParts(t ref) (f *symbol, count ref, args []ref) {
	f = &h.Symbols[h.Word(t, 2).Int()]
	return f, h.Word(t, 3), slices.Clone(h.words(t, draftArguments, h.Word(t, 1).Int()-2))
}

// draft returns the plain form of a draft, given that of its arguments.
func (ex *Exporter) draft(t ref, args []*term.Term) *term.Term {
	f, count, _ := ex.heap.DraftParts(t)
	if f.Iter {
		return term.Stack(f.Symbol, ex.heap.BigInt(count), args[0])
	}
	return term.New(f.Symbol, args...)
}
