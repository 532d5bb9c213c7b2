package operators

// This file holds _.=._, which keeps its meaning under every ground instance of its arguments. It
// decides what is the same in all of them, and otherwise takes apart what no equation can change.

import (
	"context"
	"math/big"
	"slices"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

type equality struct {
	*hooks.Table
	symbol *term.Symbol
	flat   *module.Flat
}

func initialEquality(_ context.Context, h *hooks.Table, call *engine.Call) *term.Term {
	e := equality{h, call.Symbol, call.Machine.Program().Flat()}
	a, b := call.Arg(0), call.Arg(1)
	switch {
	case term.Equal(a, b):
		return h.Term("equalTerm")
	case a.IsGround() && b.IsGround():
		return h.Term("notEqualTerm")
	case e.encloses(a, b) || e.encloses(b, a):
		return h.Term("notEqualTerm")
	case !e.keepsTop(a) || !e.keepsTop(b):
		return nil
	case a.Symbol != b.Symbol:
		return h.Term("notEqualTerm")
	case !e.isStable(a.Symbol) || e.symbol.Polymorph == nil:
		return nil
	}
	switch f := a.Symbol; {
	case f.Iter:
		return e.iterations(a, b)
	case f.Assoc && f.Comm:
		return e.multisets(f, a.Args, b.Args)
	case f.Assoc:
		return e.lists(f, a.Args, b.Args)
	case f.Comm:
		return e.pairs(a.Args, b.Args)
	}
	return e.pairwise(a.Args, b.Args)
}

// encloses reports whether part is an argument of whole, and stays one in every instance.
func (e equality) encloses(whole, part *term.Term) bool {
	return slices.ContainsFunc(whole.Args, func(a *term.Term) bool { return term.Equal(a, part) }) && e.isStable(whole.Symbol)
}

// pairs compares the arguments of a commutative operator, and cancels one that both have.
func (e equality) pairs(a, b []*term.Term) *term.Term {
	for i := range a {
		for j := range b {
			if term.Equal(a[i], b[j]) {
				return e.equal(a[1-i], b[1-j])
			}
		}
	}
	return e.Make("disjunctionSymbol", e.pairwise(a, b), e.pairwise(a, []*term.Term{b[1], b[0]}))
}

// keepsTop reports whether every instance of the reduced term t reduces to a term with t's top.
func (e equality) keepsTop(t *term.Term) bool {
	return !t.IsVar() && (t.IsGround() || e.isStable(t.Symbol))
}

// isStable reports whether no equation, axiom or built-in can take f off the top of a term. As in
// Maude, no special operator counts as stable, not even the successor.
func (e equality) isStable(f *term.Symbol) bool {
	if collapses(f) || f.Tested != nil || f.Special() != "" {
		return false
	}
	return !slices.ContainsFunc(e.flat.Equations, func(s *module.Statement) bool {
		return !s.Nonexec && s.LHS.Sort.Kind == f.Range && e.mayMatch(s.LHS, f)
	})
}

func collapses(f *term.Symbol) bool { return f.Identity != nil || f.Idem }

// mayMatch reports whether a pattern might match a term whose top is f.
func (e equality) mayMatch(pattern *term.Term, f *term.Symbol) bool {
	if pattern.IsVar() {
		return pattern.Sort.IsKind() || len(e.flat.Memberships) > 0 ||
			slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return d.Range.Leq(pattern.Sort) })
	}
	return pattern.Symbol == f ||
		collapses(pattern.Symbol) && slices.ContainsFunc(pattern.Args, func(a *term.Term) bool { return e.mayMatch(a, f) })
}

func (e equality) equal(a, b *term.Term) *term.Term {
	return term.Apply(e.symbol.Polymorph.Instances[a.Sort.Kind.Index], a, b)
}

func (e equality) pairwise(a, b []*term.Term) *term.Term {
	conjuncts := make([]*term.Term, len(a))
	for i := range a {
		conjuncts[i] = e.equal(a[i], b[i])
	}
	return e.Make("conjunctionSymbol", conjuncts...)
}

func (e equality) iterations(a, b *term.Term) *term.Term {
	if a.Count().Cmp(b.Count()) < 0 {
		a, b = b, a
	}
	return e.equal(term.Iterate(a.Symbol, new(big.Int).Sub(a.Count(), b.Count()), a.Args[0]), b.Args[0])
}

// isElement reports whether every instance of t is one argument of the associative f.
func (e equality) isElement(f *term.Symbol, t *term.Term) bool { return e.keepsTop(t) && t.Symbol != f }

// lists cancels from both ends.
func (e equality) lists(f *term.Symbol, a, b []*term.Term) *term.Term {
	var left, right []*term.Term
	cancels := func(x, y *term.Term) bool { return term.Equal(x, y) || e.isElement(f, x) && e.isElement(f, y) }
	for len(a) > 0 && len(b) > 0 && cancels(a[0], b[0]) {
		left, right, a, b = append(left, a[0]), append(right, b[0]), a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && cancels(a[len(a)-1], b[len(b)-1]) {
		left, right, a, b = append(left, a[len(a)-1]), append(right, b[len(b)-1]), a[:len(a)-1], b[:len(b)-1]
	}
	onlyA, onlyB := cancel(a, b) // what differs as multisets differs as lists
	switch {
	case e.cannotFill(f, onlyA, onlyB) || e.cannotFill(f, onlyB, onlyA):
		return e.Term("notEqualTerm")
	case len(left) == 0:
		return nil
	case len(a) == 0:
		return e.pairwise(left, right)
	}
	return e.pairwise(append(left, term.Apply(f, a...)), append(right, term.Apply(f, b...)))
}

// multisets cancels the arguments that both have.
func (e equality) multisets(f *term.Symbol, a, b []*term.Term) *term.Term {
	onlyA, onlyB := cancel(a, b)
	switch {
	case e.cannotFill(f, onlyA, onlyB) || e.cannotFill(f, onlyB, onlyA):
		return e.Term("notEqualTerm")
	case len(onlyA) == len(a):
		return nil
	}
	return e.equal(term.Apply(f, onlyA...), term.Apply(f, onlyB...))
}

// cancel returns two multisets without what they have in common.
func cancel(a, b []*term.Term) (onlyA, onlyB []*term.Term) {
	onlyB = slices.Clone(b)
	for _, x := range a {
		if i := slices.IndexFunc(onlyB, func(y *term.Term) bool { return term.Equal(x, y) }); i >= 0 {
			onlyB = slices.Delete(onlyB, i, i+1)
		} else {
			onlyA = append(onlyA, x)
		}
	}
	return onlyA, onlyB
}

// cannotFill reports whether all of supply are elements of the associative f, and too few for demand:
// each argument there needs at least one, and an element needs one with its own top.
func (e equality) cannotFill(f *term.Symbol, supply, demand []*term.Term) bool {
	tops := map[*term.Symbol]int{}
	for _, t := range supply {
		if !e.isElement(f, t) {
			return false
		}
		tops[t.Symbol]++
	}
	for _, t := range demand {
		if e.isElement(f, t) {
			if tops[t.Symbol]--; tops[t.Symbol] < 0 {
				return true
			}
		}
	}
	return len(demand) > len(supply)
}
