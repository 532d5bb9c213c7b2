// Package primitive computes the built-in operators on arena terms. Machine integers and the
// plainest operations on floats and texts are done in place, and the rest by package builtin.
package primitive

import (
	"slices"
	"strconv"

	"github.com/gomaude/gomaude/core/builtin"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
)

const none = layout.None

// A Kind says how a built-in is computed.
type Kind uint8

// The kinds of built-in. A Calculator computes the first five, and the others need a machine.
const (
	Data     Kind = iota // a function of package builtin on numbers and texts
	Branch               // if_then_else_fi
	Equality             // _==_ and _=/=_
	Minus                // the minus of the integers
	Random               // random
	SortTest             // _:: S
	Special              // Go code from outside the engine
)

// A Op is the code and the hooks of a built-in operator.
type Op struct {
	Symbol *symbol
	Kind   Kind
	data   builtin.Func
	code   string  // the name of data in its hook
	quick  quickOp // or nil
	Arith  ArithOp // the same operator on machine integers, if there is one
	Signed bool    // arith may take and give negative numbers

	// The hooks, each of which may be nil.
	Succ, Minus, Division, float, string, qid *symbol
	// InertFractions says that no statement can apply to the division of two numerals.
	InertFractions bool
	// Outcomes are the false and the true term of a test, or the conditions of a branch.
	Outcomes []*term.Term
}

// Of returns the built-in that f's hooks name, or nil. isSpecial is asked about unknown hooks.
func Of(sig *layout.Signature, f *symbol, isSpecial func(*symbol) bool) *Op {
	if f.Tested != nil {
		return &Op{Symbol: f, Kind: SortTest}
	}
	if len(f.IDHooks) == 0 || !f.Shape.HoldsRefs() {
		return nil
	}
	hook := func(name string) *symbol {
		if g := f.OpHook(name); g != nil {
			return sig.Symbol(g)
		}
		return nil
	}
	b := &Op{
		Symbol: f,
		Succ:   hook("succSymbol"), Minus: hook("minusSymbol"), Division: hook("divisionSymbol"),
		float: hook("floatSymbol"), string: hook("stringSymbol"), qid: hook("quotedIdentifierSymbol"),
		Outcomes: []*term.Term{f.TermHook("falseTerm"), f.TermHook("trueTerm")},
	}
	if b.Succ != nil && (!b.Succ.Iter || b.Succ.TermHook("zeroTerm") == nil) {
		b.Succ = nil
	}
	switch f.Special() {
	case "BranchSymbol":
		b.Kind, b.Outcomes = Branch, nil
		for i := 1; i < f.Arity(); i++ {
			b.Outcomes = append(b.Outcomes, f.TermHook(strconv.Itoa(i)))
		}
		return b.ifComplete(f.Free())
	case "EqualitySymbol":
		b.Kind, b.Outcomes = Equality, []*term.Term{f.TermHook("notEqualTerm"), f.TermHook("equalTerm")}
		return b.ifComplete(f.Arity() == 2)
	case "MinusSymbol":
		b.Kind, b.Minus, b.Outcomes = Minus, f, nil
		return b.ifComplete(b.Succ != nil && f.Arity() == 1)
	case "RandomOpSymbol":
		b.Kind, b.Outcomes = Random, nil
		return b.ifComplete(b.Succ != nil && f.Arity() == 1)
	case "DivisionSymbol":
		b.Division = f
	}
	b.data = builtin.Lookup(f.Symbol)
	if b.data != nil {
		b.code, b.quick = f.SpecialCode(), quickOf(f, b)
		if b.Succ != nil && b.Succ == sig.Numbers.Succ && !f.Memo && f.Strategy == nil {
			b.Arith, b.Signed = arithOf(f, b), b.Minus != nil && b.Minus == sig.Numbers.Minus
		}
		return b
	}
	if isSpecial(f) {
		b.Kind = Special
		return b
	}
	return nil
}

// ifComplete returns b, or nil if its declaration lacks something that it needs.
func (b *Op) ifComplete(ok bool) *Op {
	if !ok || slices.Contains(b.Outcomes, nil) {
		return nil
	}
	return b
}
