package spec

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// findOrigins works out what comes from the predefined modules that s imports, and what from
// theories. Copies and instances keep the positions of their originals, so those identify them.
func (s *Spec) findOrigins() {
	s.trusted, s.extended = map[*module.Statement]bool{}, map[*term.Sort]bool{}
	s.library, s.required = map[source.Pos]bool{}, map[source.Pos]bool{}
	definition := s.Module.Definition()
	parts := append(slices.Clone(definition.Parts), definition)
	statements := map[source.Pos]bool{}
	originals := map[source.Pos]*module.Statement{}
	for _, part := range parts {
		switch {
		case part.Kind.Is(module.Theory):
			markDeclarations(s.required, part)
		// An instance of a predefined module is checked if it is what the user asked about.
		case part.Library && part != definition:
			markDeclarations(s.library, part)
			for _, sort := range part.Own.Sorts {
				// A sort has the position of its first declaration, which may be the user's.
				if here := s.Signature.Sort(sort.Name); here != nil && here.Pos.IsValid() {
					s.library[here.Pos] = true
				}
			}
			for _, st := range ownStatements(part) {
				statements[st.Pos] = st.Pos.IsValid()
			}
			for _, st := range ownStatements(s.originalOf(part)) {
				originals[st.Pos] = st
			}
		}
	}
	for _, st := range slices.Concat(s.Memberships, s.Equations, s.Rules) {
		s.trusted[st] = statements[st.Pos] && !s.isAlteredByView(st, originals[st.Pos])
	}
	for _, part := range parts {
		if !part.Library {
			s.findExtensions(part)
		}
	}
}

func ownStatements(m *module.Module) []*module.Statement {
	if m == nil {
		return nil
	}
	own := m.Statements()
	return slices.Concat(own.Memberships, own.Equations, own.Rules)
}

func markDeclarations(set map[source.Pos]bool, m *module.Module) {
	for _, sort := range m.Own.Sorts {
		set[sort.Pos] = true
	}
	for _, op := range m.Own.Ops {
		set[op.Decl().Pos] = true
	}
	for _, p := range m.Own.Polymorphs {
		set[p.Decl.Pos] = true
	}
	delete(set, source.Pos{})
}

// findExtensions marks the sorts to which the user's module m adds values.
func (s *Spec) findExtensions(m *module.Module) {
	mark := func(sort *term.Sort) {
		if here := s.Signature.Sort(sort.Name); here != nil && (s.library[here.Pos] || s.isData(here)) {
			s.extended[here] = true
		}
	}
	for _, sub := range m.Own.Subsorts {
		if !s.isStandardSubsort(sub) {
			mark(sub.Super)
		}
	}
	for _, op := range m.Own.Ops {
		if f := op.Symbol; op.Decl().Ctor && f.Special() == "" && !isZero(m.Signature, f) {
			mark(op.Decl().Range)
		}
	}
	for _, mb := range m.Statements().Memberships {
		mark(mb.Sort)
	}
}

func isZero(sig *term.Signature, f *term.Symbol) bool {
	return slices.ContainsFunc(sig.Symbols, func(g *term.Symbol) bool {
		return g.Special() == "SuccSymbol" && g.TermHook("zeroTerm") != nil && g.TermHook("zeroTerm").Symbol == f
	})
}

// isData reports whether sort is made for built-in values: truth values, integers or literals.
func (s *Spec) isData(sort *term.Sort) bool {
	if s.IsInteger(sort) {
		return true
	}
	return slices.ContainsFunc(s.inKind[sort.Kind], func(f *term.Symbol) bool {
		return (IsLiteral(f) || f == s.Signature.True) && slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return sort.Leq(d.Range) })
	})
}

// Trusted reports whether st belongs to a predefined module that s imports, and no view
// has altered it.
func (s *Spec) Trusted(st *module.Statement) bool { return s.trusted[st] }

// Own returns the statements that are not trusted.
func (s *Spec) Own(statements []*module.Statement) []*module.Statement {
	return Filter(statements, func(st *module.Statement) bool { return !s.trusted[st] })
}

// Predefined reports whether d belongs to a predefined module that s imports.
func (s *Spec) Predefined(d *term.Declaration) bool { return s.library[d.Pos] }

// Untouched reports whether f is predefined and the user has given it no equation or declaration.
func (s *Spec) Untouched(f *term.Symbol) bool {
	if !All(s.equations[f], s.Trusted) {
		return false
	}
	return f.Polymorph != nil && f.Special() != "" || f.Tested != nil ||
		!slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return !s.library[d.Pos] })
}

// Extended reports whether the user has added values to a predefined sort at or below sort.
func (s *Spec) Extended(sort *term.Sort) bool {
	for extended := range s.extended {
		if extended.Leq(sort) {
			return true
		}
	}
	return false
}

// IsParameter reports whether a theory declares sort, so that its values are unknown.
func (s *Spec) IsParameter(sort *term.Sort) bool { return s.required[sort.Pos] }

// IsUncharted reports whether sort has values that no constructor builds and the user is not to
// blame for: those of a parameter, or of a predefined operator that is neither defined nor a ctor.
func (s *Spec) IsUncharted(sort *term.Sort) bool {
	return s.IsParameter(sort) || slices.ContainsFunc(s.inKind[sort.Kind], func(f *term.Symbol) bool {
		return !s.IsDefined(f) && !s.HasConstructor(f) &&
			slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return d.Range == sort && !sort.IsKind() && s.library[d.Pos] })
	})
}

// Required reports whether a theory declares d, so that its meaning is unknown.
func (s *Spec) Required(d *term.Declaration) bool { return s.required[d.Pos] }

// IsAbstract reports whether a theory declares f.
func (s *Spec) IsAbstract(f *term.Symbol) bool {
	return len(s.required) > 0 && slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return s.required[d.Pos] })
}

// Axioms returns the nonexec equations of theories, which every instance of a parameter satisfies.
func (s *Spec) Axioms() []*module.Statement {
	type key struct{}
	return Memo(s, key{}, func() []*module.Statement {
		stated := map[source.Pos]bool{}
		for _, part := range s.Module.Definition().Parts {
			for _, e := range part.Statements().Equations {
				stated[e.Pos] = stated[e.Pos] || part.Kind.Is(module.Theory) && e.Pos.IsValid()
			}
		}
		return Filter(s.Module.Flat().Equations, func(e *module.Statement) bool {
			return e.Nonexec && stated[e.Pos] && !slices.ContainsFunc(e.Vars(), func(v *term.Term) bool { return !s.IsParameter(v.Sort) })
		})
	})
}

// Premises returns what every proof about s takes for granted.
func (s *Spec) Premises() []string {
	var premises []string
	own := slices.Concat(s.Own(s.Equations), s.Own(s.Memberships), s.Own(s.Rules))
	predefined := false
	for _, st := range own {
		for _, t := range Terms(st) {
			predefined = predefined || Contains(t, func(u *term.Term) bool {
				return !u.IsVar() && s.IsDefined(u.Symbol) && (s.Untouched(u.Symbol) || s.library[u.Symbol.Decls[0].Pos])
			})
		}
	}
	if predefined {
		premises = append(premises, "that the predefined operators are right")
	}
	if len(s.Module.Definition().Parameters) > 0 {
		premises = append(premises, "that each parameter is protected, has the property itself and satisfies its theory")
	}
	return premises
}
