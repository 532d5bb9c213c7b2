package term

import (
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/source"
)

// Attributes are what all the subsort-overloaded declarations of an operator share.
type Attributes struct {
	Assoc, Comm, Idem, Iter bool
	LeftID, RightID         bool // both for id:

	Memo, Config, Object, Message, Portal, PConst bool

	Strategy []int // nil for the default; arguments count from 1, and 0 is the top
	Frozen   []int // arguments, from 1
	Poly     []int // arguments, from 1, and 0 for the range

	HasPrec bool
	Prec    int
	Gather  string // one of 'e', 'E', '&' an argument; empty for the default
	Format  []string
	Latex   string

	IDHooks []IDHook // the first one says which built-in this is
}

// An IDHook names the code behind a special operator, as in "id-hook NumberOpSymbol (quo)".
type IDHook struct {
	Name string
	Args []string
}

// An OpHook hands a special operator another operator that it works with.
type OpHook struct {
	Name   string
	Symbol *Symbol
}

// A TermHook hands a special operator a term that it works with.
type TermHook struct {
	Name string
	Term *Term
}

// A Declaration is one of the arities of an operator.
type Declaration struct {
	Domain   []*Sort
	Range    *Sort
	Ctor     bool
	Metadata string
	Pos      source.Pos
	QidClass string // on <Qids>: the argument of this declaration's id-hook, such as "sortQid"
}

// A Symbol is an operator: all declarations of one name on the same kinds.
type Symbol struct {
	// Name has no backquotes, and a blank between tokens that need one: "_,_", "op_to term_.".
	Name   string
	Index  int // in Signature.Symbols
	Domain []*Kind
	Range  *Kind
	Decls  []Declaration
	Attributes

	// These are terms and operators of the same signature, so whoever builds the signature
	// sets them after Builder.Close and before sharing it.
	Identity  *Term
	OpHooks   []OpHook
	TermHooks []TermHook

	Polymorph *Polymorph    // set on an instance of a polymorphic operator
	place     atomic.Uint32 // of such an instance, from 1, or 0 until it is used
	Tested    *Sort         // set on the sort tests "_:: S" and, with a Strategy, "_::: S"
}

// Arity returns the declared number of arguments.
func (f *Symbol) Arity() int { return len(f.Domain) }

func (f *Symbol) String() string { return f.Name }

// Free reports whether f has no equational attribute.
func (f *Symbol) Free() bool {
	return !(f.Assoc || f.Comm || f.Idem || f.Iter || f.LeftID || f.RightID)
}

// Special returns the name of f's first id-hook, or "" for an ordinary operator.
func (f *Symbol) Special() string {
	if len(f.IDHooks) == 0 {
		return ""
	}
	return f.IDHooks[0].Name
}

// SpecialCode returns the first argument of f's first id-hook, such as "quo", or "".
func (f *Symbol) SpecialCode() string {
	if len(f.IDHooks) == 0 || len(f.IDHooks[0].Args) == 0 {
		return ""
	}
	return f.IDHooks[0].Args[0]
}

// OpHook returns the operator hooked under name, or nil.
func (f *Symbol) OpHook(name string) *Symbol {
	for _, h := range f.OpHooks {
		if h.Name == name {
			return h.Symbol
		}
	}
	return nil
}

// TermHook returns the term hooked under name, or nil.
func (f *Symbol) TermHook(name string) *Term {
	for _, h := range f.TermHooks {
		if h.Name == name {
			return h.Term
		}
	}
	return nil
}

// IsFrozen reports whether rules may not rewrite argument i, from 0. In a flattened or
// commutative term no argument has a place of its own, so one frozen argument freezes all.
func (f *Symbol) IsFrozen(i int) bool {
	if f.Assoc || f.Comm {
		return len(f.Frozen) > 0
	}
	return slices.Contains(f.Frozen, i+1)
}

// ResultSort returns the least sort that the declarations give to f on arguments of these sorts,
// which must be Arity many. Where there is no least one, earlier declarations win.
func (f *Symbol) ResultSort(args ...*Sort) *Sort {
	least := f.Range.Top()
	for i := range f.Decls {
		if d := &f.Decls[i]; d.Range.Leq(least) && f.Accepts(d, args) {
			least = d.Range
		}
	}
	return least
}

// Accepts reports whether f's declaration d applies to arguments of these sorts, in either order
// if f is commutative.
func (f *Symbol) Accepts(d *Declaration, args []*Sort) bool {
	for i, s := range args {
		if !s.Leq(d.Domain[i]) {
			return f.Comm && args[0].Leq(d.Domain[1]) && args[1].Leq(d.Domain[0])
		}
	}
	return true
}

// IterSort returns the sort of the unary f applied n times to a term of sort s.
func (f *Symbol) IterSort(s *Sort, n *big.Int) *Sort {
	if d := &f.Decls[0]; len(f.Decls) == 1 && n.Sign() > 0 && s.Leq(d.Domain[0]) && d.Range.Leq(d.Domain[0]) {
		return d.Range // as for every numeral
	}
	path := append(make([]*Sort, 0, 8), s)
	for !n.IsInt64() || n.Int64() >= int64(len(path)) {
		s = f.ResultSort(s)
		start := slices.Index(path, s)
		if start < 0 {
			path = append(path, s)
			continue
		}
		if start == len(path)-1 {
			return s
		}
		steps := new(big.Int).Sub(n, big.NewInt(int64(start)))
		steps.Mod(steps, big.NewInt(int64(len(path)-start)))
		return path[start+int(steps.Int64())]
	}
	return path[n.Int64()]
}

// A Polymorph is an operator declared with poly. It has one instance a kind.
type Polymorph struct {
	Name string
	Decl Declaration // nil sorts stand at the polymorphic places
	Attributes
	Instances []*Symbol // by Kind.Index

	places *atomic.Uint32 // those that the operators of its signature have taken; see Symbol.Order
}
