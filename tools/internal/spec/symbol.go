package spec

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// IsDefined reports whether an equation or a built-in may apply at the top of a term of f.
func (s *Spec) IsDefined(f *term.Symbol) bool { return len(s.equations[f]) > 0 || IsBuiltin(f) }

// IsActive reports whether the strategy of f ever evaluates argument i, from 0.
func IsActive(f *term.Symbol, i int) bool {
	if f.Assoc || f.Comm {
		return f.Strategy == nil || slices.ContainsFunc(f.Strategy, func(n int) bool { return n > 0 })
	}
	return f.Strategy == nil || IsBranch(f) || slices.Contains(f.Strategy, i+1)
}

// IsEager reports whether the strategy of f evaluates argument i, from 0, before it tries the top.
func IsEager(f *term.Symbol, i int) bool {
	switch {
	case IsBranch(f):
		return i == 0
	case f.Strategy == nil:
		return true
	case f.Assoc || f.Comm:
		return len(f.Strategy) > 0 && f.Strategy[0] != 0
	}
	at, top := slices.Index(f.Strategy, i+1), slices.Index(f.Strategy, 0)
	return at >= 0 && (top < 0 || at < top)
}

// IsStrict reports whether f evaluates all its arguments first.
func IsStrict(f *term.Symbol) bool {
	for i := range f.Arity() {
		if !IsEager(f, i) {
			return false
		}
	}
	return true
}

// HasLazyArgument reports whether the strategy of f leaves some argument alone for good.
func HasLazyArgument(f *term.Symbol) bool {
	for i := range f.Arity() {
		if !IsActive(f, i) {
			return true
		}
	}
	return false
}

// Symbols is a set of operators.
type Symbols map[*term.Symbol]bool

// Any reports whether test accepts a member.
func (set Symbols) Any(test func(*term.Symbol) bool) bool {
	for f := range set {
		if test(f) {
			return true
		}
	}
	return false
}

// Calls returns the operators that reducing the terms may meet, their variables aside.
func (s *Spec) Calls(terms ...*term.Term) Symbols {
	r := reacher{s: s, symbols: Symbols{}}
	for _, t := range terms {
		r.term(t)
	}
	return r.symbols
}

// Reach returns the operators that reducing any instance of the terms may meet. The values of
// variables are taken to have no if_then_else_fi, _==_ or sort test, which would bring in every sort.
func (s *Spec) Reach(terms ...*term.Term) Symbols {
	r := reacher{s: s, symbols: Symbols{}, sorts: map[*term.Sort]bool{}}
	for _, v := range Vars(terms...) {
		r.sort(v.Sort)
	}
	for _, t := range terms {
		r.term(t)
	}
	return r.symbols
}

type reacher struct {
	s       *Spec
	symbols Symbols
	sorts   map[*term.Sort]bool
}

func (r *reacher) term(t *term.Term) {
	if !t.IsVar() {
		r.symbol(t.Symbol)
	}
	for _, a := range t.Args {
		r.term(a)
	}
}

func (r *reacher) symbol(f *term.Symbol) {
	if r.symbols[f] {
		return
	}
	r.symbols[f] = true
	for _, st := range slices.Concat(r.s.equations[f], r.s.MembershipsOf(f)) {
		for _, t := range Terms(st)[1:] {
			r.term(t)
		}
	}
}

func (r *reacher) sort(sort *term.Sort) {
	if r.sorts[sort] {
		return
	}
	r.sorts[sort] = true
	for _, f := range r.s.inKind[sort.Kind] {
		if !r.s.MayHaveSort(f, sort) || f.Polymorph != nil && IsBuiltin(f) || f.Tested != nil {
			continue
		}
		r.symbol(f)
		for _, d := range f.Decls {
			if d.Range.Leq(sort) || r.s.soft[sort] {
				for _, arg := range d.Domain {
					r.sort(arg)
				}
			}
		}
	}
}

// MembershipsOf returns the memberships that may apply to a term whose operator is f.
func (s *Spec) MembershipsOf(f *term.Symbol) []*module.Statement {
	return Filter(s.Memberships, func(mb *module.Statement) bool {
		return mb.LHS.Symbol == f || mb.LHS.Sort.Kind == f.Range && (mb.LHS.IsVar() || len(s.Collapses(mb.LHS)) > 0)
	})
}

// Concrete reports whether what the engine does with the terms is what it would do in some instance
// of the parameters, for which their variables must stand.
func (s *Spec) Concrete(terms ...*term.Term) bool {
	return All(Vars(terms...), func(v *term.Term) bool { return s.IsParameter(v.Sort) }) && s.CanRun(terms...)
}

// CanRun reports whether reducing the terms calls no operator of a theory, whose meaning is unknown,
// and no descent function, which would complain to the user of the made-up modules that it is given.
func (s *Spec) CanRun(terms ...*term.Term) bool {
	return len(s.required) == 0 && !s.reflective || !s.Calls(terms...).Any(func(f *term.Symbol) bool { return s.IsAbstract(f) || isDescent(f) })
}

func isDescent(f *term.Symbol) bool { return f.Special() == "MetaLevelOpSymbol" }

// Logical reports whether reducing the terms is plain equational logic, which means the same on
// variables as on values. Built-ins are stuck on variables, and owise and _==_ jump to conclusions.
// Nor does the engine try a membership on a variable.
func (s *Spec) Logical(terms ...*term.Term) bool {
	if slices.ContainsFunc(s.Memberships, func(mb *module.Statement) bool { return mb.LHS.IsVar() || len(s.Collapses(mb.LHS)) > 0 }) {
		return false
	}
	return !s.Calls(terms...).Any(func(f *term.Symbol) bool {
		return IsBuiltin(f) || s.IsAbstract(f) || slices.ContainsFunc(s.equations[f], func(e *module.Statement) bool { return e.Owise })
	})
}

// NarrowsLazily reports whether a lazy argument of a pattern asks for a smaller sort than its operator
// takes there, which a call may have only once it is reduced.
func NarrowsLazily(pattern *term.Term) bool {
	for i, a := range pattern.Args {
		f := pattern.Symbol
		wider := func(d term.Declaration) bool { return !d.Domain[min(i, len(d.Domain)-1)].Leq(a.Sort) }
		if !IsActive(f, i) && slices.ContainsFunc(f.Decls, wider) {
			return true
		}
	}
	return false
}
