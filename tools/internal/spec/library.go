package spec

// This file finds where a module has changed the predefined ones so much that what is known of
// them no longer holds.

import (
	"reflect"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// IsPredefined reports whether a predefined module that s imports declares f.
func (s *Spec) IsPredefined(f *term.Symbol) bool {
	return f.Tested != nil || f.Polymorph != nil && s.library[f.Polymorph.Decl.Pos] ||
		slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return s.library[d.Pos] })
}

// isAlteredByView reports whether a view has put into st, an instance of a predefined statement, an
// operator of the user's or one that is partial there, or a subsort lets it match more. original is nil if it cannot be found.
func (s *Spec) isAlteredByView(st, original *module.Statement) bool {
	isForeign := func(t *term.Term) bool { return !t.IsVar() && !s.IsPredefined(t.Symbol) && !s.IsAbstract(t.Symbol) }
	isUnsorted := func(t *term.Term) bool { return t.Sort.IsKind() }
	return original != nil && portionVariables(st) > portionVariables(original) ||
		Mentions(st, isForeign) || Mentions(st, isUnsorted) && (original == nil || !Mentions(original, isUnsorted))
}

// portionVariables counts the variables of a left side that can take several arguments of an
// associative operator.
func portionVariables(st *module.Statement) (n int) {
	Contains(st.LHS, func(t *term.Term) bool {
		if !t.IsVar() && t.Symbol.Assoc {
			n += len(Filter(t.Args, func(a *term.Term) bool {
				return a.IsVar() && slices.ContainsFunc(t.Symbol.Decls, func(d term.Declaration) bool { return d.Range.Leq(a.Sort) })
			}))
		}
		return false
	})
	return n
}

// IsMerged reports whether f has predefined declarations that were written for different operators.
func (s *Spec) IsMerged(f *term.Symbol) bool {
	type key struct{}
	return Memo(s, key{}, s.findMerged)[f]
}

func (s *Spec) findMerged() Symbols {
	// The operators of predefined modules as they were written, by each of their declarations.
	written := map[source.Pos][]*term.Symbol{}
	seen := map[*module.Module]bool{}
	for _, part := range s.Module.Definition().Parts {
		if original := s.originalOf(part); original != nil && !seen[original] {
			seen[original] = true
			for _, op := range original.Own.Ops {
				written[op.Decl().Pos] = append(written[op.Decl().Pos], op.Symbol)
			}
		}
	}
	merged := Symbols{}
	for _, f := range s.Signature.Symbols {
		predefined := Filter(f.Decls, func(d term.Declaration) bool { return s.library[d.Pos] })
		if len(predefined) < 2 || f.Polymorph != nil {
			continue
		}
		// The module that adds the last declaration sees all the others, each once.
		hasAll := func(g *term.Symbol) bool { return len(g.Decls) >= len(predefined) && All(predefined, declares(g)) }
		merged[f] = !slices.ContainsFunc(predefined, func(d term.Declaration) bool { return slices.ContainsFunc(written[d.Pos], hasAll) })
	}
	return merged
}

func declares(f *term.Symbol) func(term.Declaration) bool {
	return func(d term.Declaration) bool {
		return slices.ContainsFunc(f.Decls, func(e term.Declaration) bool { return e.Pos == d.Pos })
	}
}

// IsResorted reports whether a declaration of the user's gives the predefined f a sort that its own
// declarations do not give on those arguments. A new sort for a free constructor does not count.
func (s *Spec) IsResorted(f *term.Symbol) bool {
	return slices.ContainsFunc(f.Decls, func(d term.Declaration) bool {
		return (s.IsDefined(f) || s.library[d.Range.Pos]) && s.addsSort(f, &d, d.Range)
	})
}

// WidensMatching reports whether a declaration of the user's lets a variable of a trusted statement
// match more terms of the predefined f.
func (s *Spec) WidensMatching(f *term.Symbol) bool {
	return slices.ContainsFunc(f.Decls, func(d term.Declaration) bool {
		return !s.Predefined(&d) && slices.ContainsFunc(s.TrustedSortsAbove(d.Range), func(sort *term.Sort) bool { return s.addsSort(f, &d, sort) })
	})
}

// addsSort reports whether d is the user's, and applies where only a predefined declaration of f that
// does not give sort does.
func (s *Spec) addsSort(f *term.Symbol, d *term.Declaration, sort *term.Sort) bool {
	predefined := Filter(f.Decls, func(e term.Declaration) bool { return s.Predefined(&e) })
	gives := func(args []*term.Sort) bool {
		return slices.ContainsFunc(predefined, func(e term.Declaration) bool { return f.Accepts(&e, args) && e.Range.Leq(sort) })
	}
	return !s.Predefined(d) && slices.ContainsFunc(predefined, func(e term.Declaration) bool {
		return !All(Meets(d.Domain, e.Domain), gives) || f.Comm && !All(Meets(d.Domain, []*term.Sort{e.Domain[1], e.Domain[0]}), gives)
	})
}

// TrustedSortsAbove returns the sorts at or above sort that a variable of a trusted statement has.
func (s *Spec) TrustedSortsAbove(sort *term.Sort) []*term.Sort {
	type key struct{}
	all := Memo(s, key{}, func() (sorts []*term.Sort) {
		for _, st := range Filter(slices.Concat(s.Memberships, s.Equations, s.Rules), s.Trusted) {
			for _, v := range st.Vars() {
				if !v.Sort.IsKind() && !slices.Contains(sorts, v.Sort) {
					sorts = append(sorts, v.Sort)
				}
			}
		}
		return sorts
	})
	return Filter(all, func(above *term.Sort) bool { return above.Kind == sort.Kind && sort.Leq(above) })
}

// HasMergedSorts reports whether two predefined sorts have become one, as by a renaming.
func (s *Spec) HasMergedSorts() bool {
	declared := map[string]source.Pos{}
	for _, part := range Filter(s.Module.Definition().Parts, func(m *module.Module) bool { return m.Library && !m.Kind.Is(module.Theory) }) {
		names := map[string]bool{}
		for _, sort := range part.Own.Sorts {
			if pos, ok := declared[sort.Name]; ok && pos != sort.Pos {
				return true
			}
			declared[sort.Name], names[sort.Name] = sort.Pos, true
		}
		if original := s.originalOf(part); original != nil && len(names) < len(original.Own.Sorts) {
			return true
		}
	}
	return false
}

// isStandardSubsort reports whether the predefined modules of data have this subsort, by name.
func (s *Spec) isStandardSubsort(sub module.Subsort) bool {
	m := s.libraryModule("CONVERSION")
	if m == nil {
		return false
	}
	lower, upper := m.Signature.Sort(sub.Sub.Name), m.Signature.Sort(sub.Super.Name)
	return lower != nil && upper != nil && lower.Leq(upper)
}

// originalOf returns the predefined module that m is, or is an instance or a renaming of, or nil.
func (s *Spec) originalOf(m *module.Module) *module.Module {
	if !m.Library {
		return nil
	}
	e := m.Expr
	for m.Unit == nil && e != nil && (e.Kind == module.Renaming || e.Kind == module.Instantiation) {
		e = e.Operands[0]
	}
	if m.Unit != nil || e == nil || e.Kind != module.Named {
		return m
	}
	return s.libraryModule(e.Name)
}

// libraryModule returns the predefined module of that name, or nil if the user has replaced it.
func (s *Spec) libraryModule(name string) *module.Module {
	m, err := s.Module.Environment().Resolver.Module(module.NameExpr(name))
	if err != nil || !m.Library {
		return nil
	}
	return m
}

// IsStandard reports whether the special operator f is hooked as in the predefined modules: it
// comes from one or, as in a flattened metamodule, repeats one word for word.
func (s *Spec) IsStandard(f *term.Symbol) bool {
	if s.IsPredefined(f) || s.Module.Definition().Library {
		return true
	}
	return slices.ContainsFunc([]string{"NAT", "INT", "RAT", "FLOAT", "QID", "CONVERSION", "CONFIGURATION"}, func(name string) bool {
		m := s.libraryModule(name)
		return m != nil && slices.ContainsFunc(m.Signature.Named(f.Name), func(g *term.Symbol) bool { return repeats(f, g) })
	})
}

// repeats reports whether f and g, of two signatures, have the same hooks and declarations.
func repeats(f, g *term.Symbol) bool {
	sameSort := func(a, b *term.Sort) bool { return a.Name == b.Name }
	sameDeclaration := func(d, e term.Declaration) bool {
		return d.Ctor == e.Ctor && sameSort(d.Range, e.Range) && slices.EqualFunc(d.Domain, e.Domain, sameSort)
	}
	inG := func(d term.Declaration) bool {
		return slices.ContainsFunc(g.Decls, func(e term.Declaration) bool { return sameDeclaration(d, e) })
	}
	return reflect.DeepEqual(f.IDHooks, g.IDHooks) && f.Assoc == g.Assoc && f.Comm == g.Comm && f.Iter == g.Iter && IsStrict(f) == IsStrict(g) &&
		len(f.OpHooks) == len(g.OpHooks) && len(f.TermHooks) == len(g.TermHooks) &&
		All(f.OpHooks, func(h term.OpHook) bool { return g.OpHook(h.Name) != nil && g.OpHook(h.Name).Name == h.Symbol.Name }) &&
		All(f.TermHooks, func(h term.TermHook) bool {
			return g.TermHook(h.Name) != nil && g.TermHook(h.Name).String() == h.Term.String()
		}) &&
		(f.Polymorph != nil && g.Polymorph != nil || All(f.Decls, inG))
}
