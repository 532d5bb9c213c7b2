package views

// This file finds where an operator cannot have several images: an attribute that classes share and
// that does not keep to the objects of each, or an operator that two parameters share.

import (
	"fmt"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// reportContested warns of each operator that t gives several images where base does not show which
// is meant. derived is the image of base.
func reportContested(report source.Reporter, base, derived *module.Module, t *translation) {
	if len(t.contested)+len(t.byClass) == 0 {
		return
	}
	for _, f := range base.Signature.Symbols {
		var tie *entanglement
		if t.splits(f) {
			tie = entanglementOf(base, f)
		} else if slices.Contains(t.contested, f) {
			tie = (&separation{f: f}).inStatements(base.Statements())
		}
		if tie != nil {
			report.Warnf(tie.pos, "contested-operator", "%s maps the operator %s in several ways, and %s; one is taken", derived.Name, f.Name, tie.why("this statement"))
		}
	}
}

// An entanglement is a reason why the classes that share an attribute cannot be told apart: a class
// that inherits it from two, or else the statement at pos.
type entanglement struct {
	pos  source.Pos
	heir *term.Sort
}

func (e *entanglement) why(statement string) string {
	if e.heir != nil {
		return fmt.Sprintf("class %s inherits it twice", e.heir)
	}
	return statement + " does not show which is meant"
}

// entanglementOf returns nil if the attribute f of m stays within the objects of each class.
func entanglementOf(m *module.Module, f *term.Symbol) *entanglement {
	classes := declaringClasses(m, f)
	for _, c := range m.All.Classes {
		above := slices.DeleteFunc(slices.Clone(classes), func(s *term.Sort) bool { return !c.Sort.Leq(s) })
		isRoot := func(root *term.Sort) bool {
			return !slices.ContainsFunc(above, func(s *term.Sort) bool { return !s.Leq(root) })
		}
		if len(above) > 1 && !slices.ContainsFunc(above, isRoot) {
			return &entanglement{c.Sort.Pos, c.Sort}
		}
	}
	for _, part := range withParts(m) {
		h := module.Morphism{From: m.Signature, To: part.Signature}
		if g := h.Symbol(f); g != nil {
			s := &separation{f: g, classes: declaringClasses(part, g), declared: part.All.Classes}
			if tie := s.inStatements(part.Statements()); tie != nil {
				return tie
			}
		}
	}
	return nil
}

// A separation checks that f occurs only in objects of the classes that declare it, and that no
// variable or function can bring it into such an object from elsewhere.
type separation struct {
	f        *term.Symbol
	classes  []*term.Sort // that declare f
	declared []module.Class
	// homes holds the variables for attributes that the patterns so far have bound in an object, each
	// with the class of that.
	homes term.Substitution
	loose bool
}

func (s *separation) inStatements(all *module.Statements) *entanglement {
	pattern := func(t *term.Term) *term.Term { s.walk(t, nil, true); return t }
	instance := func(t *term.Term) *term.Term { s.walk(t, nil, false); return t }
	for _, statement := range slices.Concat(all.Memberships, all.Equations, all.Rules) {
		s.homes = nil
		pattern(statement.LHS)
		statement.Condition.Map(pattern, instance)
		if instance(statement.RHS); s.loose {
			return &entanglement{pos: statement.Pos}
		}
	}
	for _, d := range all.Definitions {
		s.homes = nil
		for _, a := range d.Args {
			pattern(a)
		}
		d.Condition.Map(pattern, instance)
		if d.Body.Map(pattern, instance); s.loose {
			return &entanglement{pos: d.Pos}
		}
	}
	return nil
}

// walk checks t, which may be nil. class is that of the object in whose attributes t lies, or nil.
func (s *separation) walk(t, class *term.Term, isPattern bool) {
	switch {
	case t == nil:
		return
	case t.IsVar():
		if class == nil || t.Sort.Kind != s.f.Range {
			return
		}
		if home := s.homes.Lookup(t); home == nil && isPattern {
			s.homes = append(s.homes, term.Binding{Var: t, Value: class})
		} else if home == nil || !term.Equal(home, class) {
			s.loose = s.loose || s.isRelated(class.Sort)
		}
		return
	case t.Symbol == s.f:
		s.loose = s.loose || class == nil || !slices.ContainsFunc(s.classes, class.Sort.Leq)
	case class != nil && len(t.Args) > 0 && !t.Symbol.Assoc && !s.isAttribute(t.Symbol):
		s.loose = s.loose || s.isRelated(class.Sort) // a function may give any attributes
	}
	for i, a := range t.Args {
		switch {
		case i == 2 && module.IsObject(t):
			s.walk(a, t.Args[1], isPattern)
		case t.Symbol.Assoc:
			s.walk(a, class, isPattern)
		default:
			s.walk(a, nil, isPattern)
		}
	}
}

// isRelated reports whether an object whose class has this sort may have the attribute.
func (s *separation) isRelated(class *term.Sort) bool {
	return slices.ContainsFunc(s.classes, func(c *term.Sort) bool { return class.Leq(c) || c.Leq(class) })
}

func (s *separation) isAttribute(g *term.Symbol) bool {
	return slices.ContainsFunc(s.declared, func(c module.Class) bool {
		return slices.ContainsFunc(c.Attributes, func(a module.Attribute) bool { return a.Symbol == g })
	})
}
