package layout

import (
	"fmt"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Signature is the symbols of one flat module, in tables by head.
type Signature struct {
	Declared *term.Signature
	Symbols  []Symbol  // by term.Symbol.Index
	ByHead   []*Symbol // nil for the engine's own heads
	Layouts  []layout  // by head
	Orders   []uint64  // by head: term.Symbol.Order
	Numbers  Numbers

	HasMemberships bool
	ThunkFlags     Ref // of a node that has been neither reduced nor classified
}

// NewSignature lays out the operators of flat. It fails if a header has no room for them.
func NewSignature(flat *module.Flat) (*Signature, error) {
	const maxOperators = maxHeads - int(FirstSymbolHead)
	declared := flat.Signature
	if len(declared.Symbols) > maxOperators ||
		slices.ContainsFunc(declared.Kinds, func(k *term.Kind) bool { return len(k.Sorts) > MaxSorts }) {
		return nil, fmt.Errorf("module %s is too large: the limits are %d operators, and %d sorts in a kind",
			flat.Name, maxOperators, MaxSorts-1)
	}
	heads := int(FirstSymbolHead) + len(declared.Symbols)
	s := &Signature{
		Declared: declared, Symbols: make([]Symbol, len(declared.Symbols)),
		ByHead: make([]*Symbol, heads), Layouts: make([]layout, heads), Orders: make([]uint64, heads),
		HasMemberships: len(flat.Memberships) > 0, ThunkFlags: Unreduced,
	}
	if s.HasMemberships {
		s.ThunkFlags |= Unsorted
	}
	copy(s.Layouts, []layout{
		HeadSmall:    {ShapeInt64, 0},
		HeadInt64:    {ShapeInt64, 2},
		HeadBig:      {ShapeBig, Varies},
		HeadVariable: {ShapeAtom, 1},
		HeadTree:     {ShapeFree, TreeWeight},
		HeadCell:     {ShapeFree, 2},
		HeadTuple:    {ShapeList, Varies},
		HeadBuffer:   {ShapeText, Varies},
		HeadDraft:    {ShapeList, Varies},
	})
	s.Orders[HeadVariable] = (*term.Symbol)(nil).Order()
	for i, op := range declared.Symbols {
		f := &s.Symbols[i]
		f.Symbol, f.Head, f.Rank, f.layout = op, FirstSymbolHead+Head(i), op.Order(), layoutOf(op)
		s.Layouts[f.Head], s.Orders[f.Head], s.ByHead[f.Head] = f.layout, f.Rank, f
	}
	return s, nil
}

// Symbol returns the symbol of a declared operator.
func (s *Signature) Symbol(f *term.Symbol) *Symbol { return &s.Symbols[f.Index] }

// TakesNode reports whether f's reducer is given a canonical node rather than the arguments.
func (s *Signature) TakesNode(f *Symbol) bool { return f.Shape != ShapeFree || f == s.Numbers.Minus }

// Numbers names the operators whose numerals are held as numbers. All are nil if there is none,
// and minus may be nil by itself.
type Numbers struct {
	Zero, Succ, Minus *Symbol
	Sorts             [3]int // of the negative numbers, zero and the positive ones
	HaveRules         bool   // a rule may apply to a numeral
}

// Sort returns the sort of a number with the sign of value.
func (n *Numbers) Sort(value int) int {
	switch {
	case value > 0:
		return n.Sorts[2]
	case value < 0:
		return n.Sorts[0]
	}
	return n.Sorts[1]
}

// Holds reports whether terms of kind k can be numbers.
func (n *Numbers) Holds(k *term.Kind) bool { return n.Succ != nil && n.Succ.Range == k }

// IsNumeral reports whether t is a term that is held as a number.
func (s *Signature) IsNumeral(t *term.Term) bool {
	n := &s.Numbers
	if n.Minus != nil && t.Symbol == n.Minus.Symbol && t.Args[0].Symbol == n.Succ.Symbol {
		t = t.Args[0]
	}
	if n.Succ != nil && t.Symbol == n.Succ.Symbol {
		t = t.Args[0]
	}
	return n.Zero != nil && t.Symbol == n.Zero.Symbol
}
