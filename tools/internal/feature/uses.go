package feature

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/verdict"
)

// A Use is one occurrence of a feature: in a statement, in the declarations of an operator or, if
// both are nil, in the module as a whole.
type Use struct {
	Feature   Feature
	Statement *module.Statement
	Operator  *term.Symbol

	spec *spec.Spec
}

func (u Use) sources() []verdict.Source {
	if f := u.Operator; f != nil {
		return []verdict.Source{spec.DeclarationSource(f, &f.Decls[len(f.Decls)-1])}
	}
	return u.spec.Sources(u.Statement)
}

// Uses is a list of occurrences. Do not modify it.
type Uses []Use

// Has reports whether f occurs.
func (uses Uses) Has(f Feature) bool {
	return slices.ContainsFunc(uses, func(u Use) bool { return u.Feature == f })
}

// Concerning returns what bears on terms over these operators: their declarations, the statements
// that may apply to them, and the module as a whole. The set should be closed, as spec.Reach makes it.
func (uses Uses) Concerning(operators spec.Symbols) Uses {
	among := func(f *term.Symbol) bool { return operators[f] }
	return spec.Filter(uses, func(u Use) bool {
		if u.Statement != nil {
			return slices.ContainsFunc(u.spec.Tops(u.Statement.LHS), among)
		}
		return u.Operator == nil || among(u.Operator)
	})
}

// Of returns the features of the equations and memberships of s. They are those of the user's
// declarations and statements, and of the predefined ones that these call or are called by. So
// importing META-LEVEL costs nothing until a statement calls metaReduce.
func Of(s *spec.Spec) Uses { return analyse(s, false) }

// WithRules is Of with the rules too.
func WithRules(s *spec.Spec) Uses { return analyse(s, true) }

type analysis struct {
	s          *spec.Spec
	uses       Uses
	operators  spec.Symbols
	statements map[*module.Statement]bool
}

func analyse(s *spec.Spec, rules bool) Uses {
	type key struct{ rules bool }
	return spec.Memo(s, key{rules}, func() Uses {
		a := &analysis{s: s, operators: spec.Symbols{}, statements: map[*module.Statement]bool{}}
		statements := slices.Concat(s.Memberships, s.Equations)
		if rules {
			statements = append(statements, s.Rules...)
		}
		a.findRelevant(statements)
		for _, f := range s.Signature.Symbols {
			if rules && spec.IsCounter(f) {
				a.addOperator(f)
			}
		}
		a.examineModule()
		for _, f := range s.Signature.Symbols {
			if a.operators[f] {
				a.examineOperator(f)
			}
		}
		for _, st := range statements {
			if a.statements[st] {
				a.examineStatement(st)
			}
		}
		a.examineLaziness()
		return a.uses
	})
}

// findRelevant marks the operators and statements that are not left to the trust in the library.
func (a *analysis) findRelevant(statements []*module.Statement) {
	s := a.s
	touched := spec.Symbols{}
	for _, f := range s.Signature.Symbols {
		if touched[f] = !s.Untouched(f) || s.IsMerged(f); touched[f] {
			a.addOperator(f)
		}
	}
	for _, st := range statements {
		mentionsTouched := spec.Mentions(st, func(t *term.Term) bool { return touched[t.Symbol] })
		if !s.Trusted(st) || st.Kind == module.Rule || mentionsTouched {
			a.addStatement(st)
		}
	}
}

func (a *analysis) addOperator(f *term.Symbol) {
	if a.operators[f] {
		return
	}
	a.operators[f] = true
	if f.Identity != nil {
		a.addTerm(f.Identity)
	}
	for _, st := range slices.Concat(a.s.EquationsOf(f), a.s.MembershipsOf(f)) {
		a.addStatement(st)
	}
}

func (a *analysis) addStatement(st *module.Statement) {
	if a.statements[st] {
		return
	}
	a.statements[st] = true
	for _, t := range spec.Terms(st) {
		a.addTerm(t)
	}
}

func (a *analysis) addTerm(t *term.Term) {
	if !t.IsVar() {
		a.addOperator(t.Symbol)
	}
	for _, arg := range t.Args {
		a.addTerm(arg)
	}
}

// A recorder notes the features of one place, each once.
type recorder struct {
	*analysis
	place Use
	first int // where the uses of this place begin
}

func (a *analysis) at(place Use) recorder {
	place.spec = a.s
	return recorder{a, place, len(a.uses)}
}

func (r recorder) note(f Feature, present bool) {
	if present && !r.uses[r.first:].Has(f) {
		r.place.Feature = f
		r.uses = append(r.uses, r.place)
	}
}

func (a *analysis) examineModule() {
	a.at(Use{}).note(MergedSorts, a.s.HasMergedSorts())
	s, r := a.s, a.at(Use{})
	for _, sort := range s.Signature.Sorts {
		r.note(Subsort, len(sort.Supersorts) > 0)
		r.note(Parameter, s.IsParameter(sort))
		r.note(ExtendedBool, s.IsBool(sort) && s.Extended(sort))
		r.note(ExtendedData, !s.IsBool(sort) && s.Extended(sort))
	}
	definition := s.Module.Definition()
	for _, part := range append(slices.Clip(definition.Parts), definition) {
		r.note(Renamed, part.Library && part.Expr != nil && part.Expr.Kind == module.Renaming)
	}
}

// examineLaziness comes last, as it looks at the features that have been found.
func (a *analysis) examineLaziness() {
	negates := slices.ContainsFunc(a.uses, func(u Use) bool {
		return slices.Contains([]Feature{Owise, Equality, InitialEquality, SortTest, MetaQuery}, u.Feature)
	})
	var conditions []*term.Term
	for st := range a.statements {
		conditions = append(conditions, spec.Sides(st.Condition)...)
	}
	tested := a.s.Calls(conditions...)
	for st := range a.statements {
		if st.Kind == module.Equation {
			for p := range a.s.Places(st.LHS, spec.Everywhere) {
				tested[p.Term.Symbol] = tested[p.Term.Symbol] || looksIntoLazyArgument(st.LHS, p.Term)
			}
		}
	}
	for _, f := range a.s.Signature.Symbols {
		a.at(Use{Operator: f}).note(LazyTest, (negates || tested[f]) && spec.HasLazyArgument(f) && !a.s.IsPredefined(f))
	}
}

// looksIntoLazyArgument reports whether the part t of a left side asks more of a lazy argument than
// its operator does: a shape, a smaller sort, or that it equals another part.
func looksIntoLazyArgument(lhs, t *term.Term) bool {
	for i, a := range t.Args {
		if !spec.IsActive(t.Symbol, i) && (!a.IsVar() || spec.Occurrences(a, lhs) > 1) {
			return true
		}
	}
	return spec.NarrowsLazily(t)
}
