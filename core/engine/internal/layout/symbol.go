package layout

import (
	"slices"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/term"
)

// A Symbol is what every part of the engine knows about an operator. Its statements, its built-in
// and its code are in tables of the packages that own them. Only preparing a module changes it.
type Symbol struct {
	*term.Symbol
	layout
	Head Head
	Rank uint64 // term.Symbol.Order, at hand

	// EvalOrder lists the arguments to reduce, from 1, with a 0 wherever the top is tried. It is nil
	// if all arguments are reduced first and then the top, once.
	EvalOrder []int
	// Inert says that a node whose eager arguments are reduced is itself reduced, with its sort.
	Inert          bool
	HasMemberships bool // a membership may apply at the top
	IsString       bool
	// KeepsNests says that it is associative, eager and has equations, so that it matters in which
	// order a nest of it is reduced.
	KeepsNests bool

	HasRules  bool // an executable rule may apply at the top
	IsCounter bool // it is the operator counter, whose rule is built in
	Descends  bool // a rule may apply in an argument that is not frozen
	Visited   bool // one of those three holds, so a search for a redex looks at its nodes

	Constant      Ref            // the one node of an inert constant, or none
	ConstantSort  int            // of a constant, or of a string that is no single character
	ConstantFlags Ref            // of a new literal
	Interned      map[string]Ref // the one node of each quoted identifier that a statement mentions

	IdentityNode     Ref  // or none
	CompoundIdentity bool // the identity may have other nodes than that one
	PlainIdentity    bool // the identity needs no evaluation

	// These are computed on first use, since most operators are never used.
	constantTerm atomic.Pointer[term.Term]
	table        atomic.Pointer[SortTable]
	defaultSteps atomic.Pointer[[]int]
}

func layoutOf(f *term.Symbol) layout {
	switch {
	case f.Assoc && f.Comm:
		return layout{ShapeBag, Varies}
	case f.Assoc:
		return layout{ShapeList, Varies}
	case f.Iter:
		return layout{ShapeTower, 2}
	case !f.Free():
		return layout{ShapePair, 2}
	}
	switch f.Special() {
	case "StringSymbol", "QuotedIdentifierSymbol":
		return layout{ShapeText, Varies}
	case "FloatSymbol":
		return layout{ShapeFloat, 2}
	case "SMT_NumberSymbol":
		return layout{ShapeAtom, 1}
	}
	return layout{ShapeFree, int32(f.Arity())}
}

// Steps returns f's strategy, the default one too.
func (f *Symbol) Steps() []int {
	if f.EvalOrder != nil {
		return f.EvalOrder
	}
	if known := f.defaultSteps.Load(); known != nil {
		return *known
	}
	steps := make([]int, f.Arity()+1)
	for i := range f.Arity() {
		steps[i] = i + 1
	}
	f.defaultSteps.Store(&steps)
	return steps
}

// PlainConstant returns the plain term of a constant, which is the same pointer each time.
func (f *Symbol) PlainConstant() *term.Term {
	if f.constantTerm.Load() == nil {
		f.constantTerm.CompareAndSwap(nil, term.New(f.Symbol))
	}
	return f.constantTerm.Load()
}

// EagerArguments returns the arguments, from 1, that are reduced before the top is looked at.
func (f *Symbol) EagerArguments() []int { return f.Steps()[:slices.Index(f.Steps(), 0)] }

// IsEager reports whether argument i, from 0, is reduced before any equation is tried at the top.
func (f *Symbol) IsEager(i int) bool {
	if f.EvalOrder == nil {
		return true
	}
	if f.Assoc {
		i = 0
	}
	at := slices.Index(f.EvalOrder, i+1)
	return at >= 0 && at < slices.Index(f.EvalOrder, 0)
}

// IsEvaluated reports whether argument i of a reduced node is reduced.
func (f *Symbol) IsEvaluated(i int) bool {
	return f.EvalOrder == nil || slices.Contains(f.EvalOrder, i+1) || f.Assoc && len(f.EvalOrder) > 1
}

// HasExtension reports whether a statement may match a part of a node of f.
func (f *Symbol) HasExtension() bool { return f.Assoc || f.Iter }

// HasStaticSorts reports whether the sort of a portion of a node follows from those of its elements.
func (f *Symbol) HasStaticSorts() bool {
	return !f.HasMemberships && (f.IdentityNode == None || f.PlainIdentity)
}

// SortOfText returns the sort of the literal of f that has this text.
func (f *Symbol) SortOfText(text string) int {
	if f.IsString && len(text) != 1 {
		return f.ConstantSort
	}
	return f.TextSort(text).Index
}

// IsObject reports whether f builds objects, whose name is their first argument.
func IsObject(f *term.Symbol) bool { return f != nil && f.Object && f.Arity() > 0 && f.Free() }

// IsMessage reports whether f builds messages, whose addressee is their first argument.
func IsMessage(f *term.Symbol) bool { return f != nil && f.Message && f.Arity() > 0 }
