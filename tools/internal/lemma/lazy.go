package lemma

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// InspectsLazily reports whether e may fail to match only because a lazy argument is not reduced.
func InspectsLazily(s *spec.Spec, e *module.Statement) bool {
	inspected := func(a *term.Term) bool { return !a.IsVar() || spec.Occurrences(a, e.LHS) > 1 }
	return spec.NarrowsLazily(e.LHS) || spec.Contains(e.LHS, func(u *term.Term) bool {
		return !u.IsVar() && (u == e.LHS || s.HasConstructor(u.Symbol)) && hasLazy(u, inspected)
	})
}

// SuspendsCall reports whether e may leave a call in a lazy argument of a constructor.
func SuspendsCall(s *spec.Spec, e *module.Statement) bool {
	// A variable may stand for a call too, if the operator at the top has not reduced it.
	var unreduced []*term.Term
	for i, a := range e.LHS.Args {
		if f := e.LHS.Symbol; !spec.IsEager(f, i) && !s.HasConstructor(f) {
			unreduced = append(unreduced, spec.Vars(a)...)
		}
	}
	isCall := func(a *term.Term) bool {
		return !s.IsConstructorTerm(a) || slices.ContainsFunc(unreduced, func(v *term.Term) bool { return spec.Occurs(v, a) })
	}
	return spec.Contains(e.RHS, func(u *term.Term) bool { return !u.IsVar() && s.HasConstructor(u.Symbol) && hasLazy(u, isCall) })
}

// hasLazy reports whether test accepts an argument of t that is never evaluated.
func hasLazy(t *term.Term, test func(*term.Term) bool) bool {
	for i, a := range t.Args {
		if !spec.IsActive(t.Symbol, i) && test(a) {
			return true
		}
	}
	return false
}
