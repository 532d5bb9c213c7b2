package views

// This file works out what binding parameters does to the names of a module that depends on them.

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// specialize returns the translation of m's signature under bindings, which are for all of its
// free parameters or for some of its bound ones.
func (ev *evaluator) specialize(m *module.Module, all bindings) (*translation, error) {
	t := newTranslation()
	for _, part := range withParts(m) {
		d := derivationOf(part)
		var image *module.Module
		switch {
		case d.origin == parameterCopy || d.origin == summed:
			continue
		case customBase(part) != nil && len(all.restrict(d.bound)) > 0:
			// Evaluated again, it may declare things in another order: they correspond by name.
		case len(all.restrict(d.bound)) > 0:
			var err error
			if image, err = ev.rebind(part, all); err != nil {
				return nil, err
			}
		case part != m:
			continue
		}
		specializeOwn(t, m, part, image, all)
	}
	for i := range all {
		specializeParameter(t, m, &all[i])
	}
	t.settleAttributes(m)
	t.label = func(label string) string {
		if name, rest, ok := strings.Cut(label, "$"); ok {
			if b := all.find(name); b != nil && b.view == nil {
				return b.qualifier + "$" + rest
			}
		}
		return label
	}
	return t, nil
}

// specializeOwn adds to t the new names of the sorts and constants that a part of m declares.
// image is the part when rebound, whose declarations correspond to its own, or nil.
func specializeOwn(t *translation, m, part, image *module.Module, all bindings) {
	for i, s := range part.Own.Sorts {
		if image != nil && len(image.Own.Sorts) == len(part.Own.Sorts) {
			t.sorts[s.Name] = image.Own.Sorts[i].Name
		} else {
			t.sorts[s.Name] = substituteName(s.Name, all)
		}
	}
	h := module.Morphism{From: part.Signature, To: m.Signature}
	for i, op := range part.Own.Ops {
		f := op.Symbol
		if f.Arity() > 0 || !strings.HasSuffix(f.Name, "}") {
			continue
		}
		if image != nil && len(image.Own.Ops) == len(part.Own.Ops) {
			t.ops[h.Symbol(f)] = opImage{name: image.Own.Ops[i].Symbol.Name}
		} else {
			t.ops[h.Symbol(f)] = opImage{name: substituteName(f.Name, all)}
		}
	}
	for i, p := range part.Own.Polymorphs {
		if len(p.Decl.Domain) > 0 || !strings.HasSuffix(p.Name, "}") {
			continue
		}
		name := substituteName(p.Name, all)
		if image != nil && len(image.Own.Polymorphs) == len(part.Own.Polymorphs) {
			name = image.Own.Polymorphs[i].Name
		}
		t.polymorphs[findPolymorph(m, p.Name)] = opImage{name: name}
	}
}

// specializeParameter adds to t what b does to the copy of its parameter's theory in m, which may
// hold only a part of it.
func specializeParameter(t *translation, m *module.Module, b *binding) {
	theory, target := b.parameter.Theory, b.target()
	before := qualification(b.parameter.Name, theory)
	after := &viewTarget{target.Signature, qualification(b.qualifier, target)}
	view := &translation{}
	if b.view != nil {
		view = restriction(b.view, theory)
	}
	into, viewed := before.morphism(theory.Signature, m.Signature), view.morphism(theory.Signature, target.Signature)

	required := requirementsOf(theory)
	for _, s := range required.sorts {
		t.sorts[before.sort(s)] = after.names.sort(view.sort(s))
	}
	for _, f := range required.ops {
		image := view.op(f)
		if image.term == nil {
			image.name = after.names.op(viewed.Symbol(f)).name
		}
		image.shared, image.via = true, after
		g := into.Symbol(f)
		if g == nil {
			continue
		}
		for _, class := range declaringClasses(theory, f) {
			own := image
			if byClass, ok := view.attribute(class, f); ok && byClass.term == nil {
				own = opImage{name: byClass.name, shared: true}
			}
			if copied := into.Sort(class); copied != nil {
				t.mapAttribute(copied, g, own)
			}
		}
		if view.byClass[f] != nil {
			continue // the view has named classes, so it leaves m's own as they are
		}
		if other := t.ops[g]; other.shared && !sameImage(other, image) {
			t.contested = append(t.contested, g)
		}
		t.ops[g] = image
	}
	for _, p := range required.polymorphs {
		if image, ok := view.polymorphs[p]; ok {
			t.polymorphs[findPolymorph(m, p.Name)] = image
		}
	}
	for _, image := range view.strategies {
		if domain := into.Sorts(image.decl.Domain); !slices.Contains(domain, nil) {
			if image.decl, image.via = findStrategy(m, image.decl.Name, domain), after; image.decl != nil {
				t.strategies = append(t.strategies, image)
			}
		}
	}
}

// specializeMappings returns the mappings of a renaming of base, for base translated by names.
func specializeMappings(mappings []module.Mapping, base *module.Module, names *translation, all bindings) []module.Mapping {
	specializeType := func(t module.Type) module.Type {
		t.Name, t.Others = names.sort(t.Name), slices.Clone(t.Others)
		for i, name := range t.Others {
			t.Others[i] = names.sort(name)
		}
		return t
	}
	mappings = slices.Clone(mappings)
	for i := range mappings {
		mapping := &mappings[i]
		switch mapping.Kind {
		case module.SortMapping:
			mapping.From, mapping.To = names.sort(mapping.From), substituteName(mapping.To, all)
		case module.OpMapping:
			named := base.Signature.Named(mapping.From)
			if j := slices.IndexFunc(named, func(f *term.Symbol) bool { return f.Arity() == 0 && selectsOp(mapping, base.Signature, f) }); j >= 0 {
				mapping.From, mapping.To = names.op(named[j]).name, substituteName(mapping.To, all)
			}
		}
		if mapping.Class != "" {
			mapping.Class = names.sort(mapping.Class)
		}
		if mapping.Typed {
			mapping.Range, mapping.Domain = specializeType(mapping.Range), slices.Clone(mapping.Domain)
			for j, t := range mapping.Domain {
				mapping.Domain[j] = specializeType(t)
			}
		}
	}
	return mappings
}
