package feature

import (
	"fmt"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

func (a *analysis) examineStatement(st *module.Statement) {
	s, r := a.s, a.at(Use{Statement: st})
	for _, attribute := range attributesOf(st.StatementAttributes) {
		r.note(attribute, true)
	}
	switch st.Kind {
	case module.Equation:
	case module.Membership:
		r.examineMembership(st)
	case module.Rule:
		r.note(Rule, true)
	default:
		r.note(Feature(fmt.Sprint("a statement of kind ", st.Kind)), true)
	}
	for _, f := range st.Condition {
		r.examineFragment(st, f)
	}
	for _, v := range st.Vars() {
		r.note(KindLevel, v.Sort.IsKind())
		r.note(EmptySort, !s.Inhabited(v.Sort))
	}
	r.note(NonLinear, !spec.IsLinear(st.LHS))
	r.note(CollapsingLeftSide, st.LHS.IsVar() || len(s.Collapses(st.LHS)) > 0)
	if s.Trusted(st) || st.Kind == module.Rule {
		return
	}
	r.note(Redefined, slices.ContainsFunc(s.Tops(st.LHS), s.IsPredefined))
	r.note(StatementOnValues, (st.Kind == module.Equation || len(st.Condition) > 0) && s.MayMatchResult(st, a.operators))
}

func (r recorder) examineMembership(mb *module.Statement) {
	r.note(Membership, true)
	r.note(ConditionalMembership, len(mb.Condition) > 0)
	r.note(LazyMembership, len(mb.Condition) > 0 && r.operators.Any(func(f *term.Symbol) bool {
		return !spec.IsStrict(f) && !r.s.IsPredefined(f)
	}))
	r.note(Resorted, !r.s.Trusted(mb) && spec.Contains(mb.LHS, func(t *term.Term) bool {
		return !t.IsVar() && spec.IsBuiltin(t.Symbol) && !r.s.ConstructorAtTop(t)
	}))
	isPredefinedConstructor := func(f *term.Symbol) bool { return r.s.IsPredefined(f) && !r.s.IsDefined(f) }
	r.note(WiderMatching, !r.s.Trusted(mb) && slices.ContainsFunc(r.s.Tops(mb.LHS), isPredefinedConstructor) &&
		!spec.All(r.s.TrustedSortsAbove(mb.Sort), mb.LHS.Sort.Leq))
	sorted := func(d term.Declaration) bool { return !d.Range.IsKind() }
	f := mb.LHS.Symbol
	r.note(MembershipOnAxioms, f != nil && (f.Assoc || f.Iter) && slices.ContainsFunc(f.Decls, sorted))
}

func (r recorder) examineFragment(st *module.Statement, f module.Fragment) {
	collapses := func(t *term.Term) bool { return len(r.s.Collapses(t)) > 0 }
	switch f.Kind {
	case module.Equality:
		r.note(EqualityCondition, true)
	case module.SortTest:
		r.note(SortCondition, true)
	case module.Assignment:
		r.note(MatchingCondition, true)
		r.note(CollapsingPattern, spec.Contains(f.LHS, collapses))
	case module.Rewrite:
		r.note(RewriteCondition, st.Kind == module.Rule)
		r.note(EquationalRewrite, st.Kind != module.Rule)
		r.note(CollapsingPattern, spec.Contains(f.RHS, collapses))
	default:
		r.note(Feature(fmt.Sprint("a condition of kind ", f.Kind)), true)
	}
}
