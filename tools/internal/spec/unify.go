package spec

import (
	"context"
	"errors"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
)

// A Unifier solves a problem wherever its Tests hold. Those are the sorts that only a
// membership can give.
type Unifier struct {
	term.Substitution
	Tests module.Condition
}

// The bounds on one problem. Unification modulo axioms can take doubly exponential time and space.
const (
	maxUnifiers    = 3000
	maxUnifiedSize = 300_000 // of all their values together
	maxUnifyPolls  = 4000
	maxMatchPolls  = 200
)

var (
	errTooMany = errors.New("there are too many unifiers")
	errTooHard = errors.New("unification does not end within its bounds")
)

// Unify returns unifiers of a and b over fresh variables. They are a complete set unless there is
// an error.
func (s *Spec) Unify(ctx context.Context, a, b *term.Term) ([]Unifier, error) {
	return s.unify(ctx, a, b, maxUnifiers)
}

// MayUnify reports whether a and b may have a common instance.
func (s *Spec) MayUnify(ctx context.Context, a, b *term.Term) bool {
	unifiers, err := s.unify(ctx, a, b, 1)
	return len(unifiers) > 0 || err != nil
}

func (s *Spec) unify(ctx context.Context, a, b *term.Term, limit int) ([]Unifier, error) {
	if a.Sort.Kind != b.Sort.Kind || Clash(a, b) {
		return nil, nil
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	// Order-sorted unification knows no memberships, so it is told only the kind of a soft sort.
	vars := Vars(a, b)
	var lifting term.Substitution
	for _, v := range vars {
		if s.soft[v.Sort] {
			lifting = append(lifting, term.Binding{Var: v, Value: s.Fresh(v.Sort.Kind.Top())})
		}
	}
	pair := [2]*term.Term{lifting.Apply(a), lifting.Apply(b)}
	problem := meta.Problem{Pairs: [][2]*term.Term{pair}, Fresh: meta.FreshAbove(pair[:]...)}
	var unifiers []Unifier
	size := 0
	for u, err := range s.Module.Unify(&metered{ctx, maxUnifyPolls, errTooHard}, problem) {
		if err != nil {
			return unifiers, err
		}
		for _, b := range u.Substitution {
			n := Size(b.Value, MaxSize)
			if size += n; n == MaxSize || size > maxUnifiedSize {
				return unifiers, errTooHard
			}
		}
		values := Map(vars, func(v *term.Term) *term.Term { return u.Substitution.Apply(lifting.Apply(v)) })
		unifiers = s.restoreSorts(unifiers, vars, Map(values, s.Renaming(Vars(values...)).Apply))
		if len(unifiers) >= limit {
			return unifiers, errTooMany
		}
	}
	return unifiers, nil
}

// restoreSorts appends the unifiers that give vars these values, with the sorts of vars.
func (s *Spec) restoreSorts(unifiers []Unifier, vars, values []*term.Term) []Unifier {
	var u Unifier
	for i, v := range vars {
		value := values[i]
		switch {
		case value.Sort.Leq(v.Sort):
		case value.IsVar():
			for _, sort := range meta.GLBSorts(value.Sort, v.Sort) {
				lowering := term.Substitution{{Var: value, Value: s.Fresh(sort)}}
				unifiers = s.restoreSorts(unifiers, vars, Map(values, lowering.Apply))
			}
			return unifiers
		case !slices.ContainsFunc(s.Tops(value), func(f *term.Symbol) bool { return s.MayHaveSort(f, v.Sort) }):
			return unifiers
		default:
			u.Tests = append(u.Tests, Test(value, v.Sort))
		}
		u.Substitution = append(u.Substitution, term.Binding{Var: v, Value: value})
	}
	return append(unifiers, u)
}

// Clash reports whether a glance shows that a and b have no common instance.
func Clash(a, b *term.Term) bool {
	collapses := func(t *term.Term) bool { return t.IsVar() || t.Symbol.Identity != nil || t.Symbol.Idem }
	switch {
	case collapses(a) || collapses(b):
		return false
	case a.Symbol != b.Symbol:
		return true
	case a.IsLiteral():
		return !term.Equal(a, b)
	case a.Symbol.Free():
		for i := range a.Args {
			if Clash(a.Args[i], b.Args[i]) {
				return true
			}
		}
	}
	return false
}

// Matches returns up to limit matchers of pattern against subject, whose variables are constants.
// It finds none where the axioms are not supported or the work is too much, so no caller may rely on their absence.
func (s *Spec) Matches(ctx context.Context, pattern, subject *term.Term, limit int) []term.Substitution {
	if pattern.Sort.Kind != subject.Sort.Kind || Clash(pattern, subject) || ctx.Err() != nil {
		return nil
	}
	var matchers []term.Substitution
	for sub, err := range s.Module.Instances(&metered{ctx, maxMatchPolls, errTooHard}, []*term.Term{pattern}, []*term.Term{subject}) {
		if err != nil {
			break
		}
		if matchers = append(matchers, sub); len(matchers) == limit {
			break
		}
	}
	return matchers
}

// Generalizes reports whether subject is certainly an instance of pattern.
func (s *Spec) Generalizes(ctx context.Context, pattern, subject *term.Term) bool {
	return len(s.Matches(ctx, pattern, subject, 1)) > 0
}

// MayApply reports whether an equation or a built-in may apply at the top of an instance of t.
func (s *Spec) MayApply(ctx context.Context, t *term.Term) bool {
	if _, ok := s.Integer(t); IsBuiltin(t.Symbol) && !ok && !(t.Symbol == s.Minus && s.ConstructorAtTop(t)) {
		return true
	}
	return slices.ContainsFunc(s.equations[t.Symbol], func(e *module.Statement) bool { return s.MayMatch(ctx, e, t) })
}

// MayMatch reports whether the left side of st may match an instance of t, or a part of its top.
func (s *Spec) MayMatch(ctx context.Context, st *module.Statement, t *term.Term) bool {
	if t.Symbol.Iter && t.Count().BitLen() > 1 || t.Symbol.Assoc && st.LHS.Symbol != t.Symbol {
		return true // not worth going through the parts
	}
	return slices.ContainsFunc(s.Extensions(st), func(e *module.Statement) bool {
		return !Clash(e.LHS, t) && s.MayUnify(ctx, s.Renaming(Vars(e.LHS)).Apply(e.LHS), t)
	})
}
