package views

// An argument need not be for the very theory of its parameter. It may be for one that asks for
// more, as in LIST{X} where X is ordered, and is then restricted to what the parameter needs.

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// covers reports whether every model of the theory given is one of needed: given asks for the same
// sorts, subsorts and operators under the same names, and includes each part of needed that has
// more than those.
func covers(given, needed *module.Module) bool {
	parts := withParts(given)
	if slices.Contains(parts, needed) {
		return true
	}
	for _, part := range withParts(needed) {
		if part.Kind.Is(module.Theory) && !slices.Contains(parts, part) && !isSignature(part) {
			return false
		}
	}
	offered, required := requirementsOf(given), requirementsOf(needed)
	for _, s := range needed.Signature.Sorts {
		if slices.Contains(required.sorts, s.Name) != slices.Contains(offered.sorts, s.Name) {
			return false
		}
	}
	h := module.Morphism{From: needed.Signature, To: given.Signature}
	for _, s := range needed.All.Subsorts {
		if slices.Contains(required.sorts, s.Sub.Name) || slices.Contains(required.sorts, s.Super.Name) {
			if sub, super := h.Sort(s.Sub), h.Sort(s.Super); sub == nil || super == nil || !sub.Leq(super) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(required.ops, func(f *term.Symbol) bool {
		g := h.Symbol(f)
		return !slices.Contains(offered.ops, g) || !sameDeclarations(&h, f, g)
	})
}

// isSignature reports whether all that a theory itself declares is sorts and ordinary operators.
func isSignature(theory *module.Module) bool {
	s := theory.Statements()
	return len(s.Memberships)+len(s.Equations)+len(s.Rules)+len(s.Definitions)+len(theory.Own.Strategies)+len(theory.Own.Polymorphs) == 0
}

// sameDeclarations reports whether g, the image of f under h, is declared in each way that f is.
func sameDeclarations(h *module.Morphism, f, g *term.Symbol) bool {
	if f.PConst != g.PConst || !sameAxioms(&f.Attributes, &g.Attributes) || !sameIdentity(f, g) {
		return false
	}
	for _, d := range f.Decls {
		if !slices.ContainsFunc(g.Decls, func(e term.Declaration) bool {
			return e.Range == h.Sort(d.Range) && slices.Equal(e.Domain, h.Sorts(d.Domain))
		}) {
			return false
		}
	}
	return true
}

// sameIdentity reports whether g, in another signature, has f's identity if that has one.
func sameIdentity(f, g *term.Symbol) bool {
	return f.Identity == nil || g.Identity != nil && f.Identity.String() == g.Identity.String()
}

// restriction returns what v does to a theory that its own covers.
func restriction(v *module.View, theory *module.Module) *translation {
	whole := resolved(v).names
	if theory == v.From {
		return whole
	}
	part, required := newTranslation(), requirementsOf(theory)
	h := module.Morphism{From: theory.Signature, To: v.From.Signature}
	for _, s := range required.sorts {
		part.sorts[s] = whole.sort(s)
	}
	for _, f := range required.ops {
		part.ops[f] = whole.op(h.Symbol(f))
		for _, class := range declaringClasses(theory, f) {
			if image, ok := whole.attribute(h.Sort(class), h.Symbol(f)); ok {
				part.mapAttribute(class, f, image)
			}
		}
	}
	for _, p := range required.polymorphs {
		if image, ok := whole.polymorphs[findPolymorph(v.From, p.Name)]; ok {
			part.polymorphs[p] = image
		}
	}
	for _, s := range required.strategies {
		if image := whole.strategy(s.Name, h.Sorts(s.Domain)); image.decl != nil {
			image.decl = s
			part.strategies = append(part.strategies, image)
		}
	}
	return part
}
