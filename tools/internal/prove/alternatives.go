package prove

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// An alternative is one form that the constructor terms of a sort can take.
type alternative struct {
	value *term.Term
	given module.Condition
}

// alternatives returns forms, over fresh variables, of which every constructor term of sort is an
// instance. ok is false if the sort cannot be taken apart, as String and a parameter cannot.
func (p *Prover) alternatives(sort *term.Sort) (all []alternative, ok bool) {
	type key struct {
		sort *term.Sort
		void bool
	}
	s := p.spec
	if sort.IsKind() || p.isOpaque(sort) {
		return nil, false
	}
	for _, a := range spec.Memo(s, key{sort, p.void}, func() []alternative { return p.findAlternatives(sort) }) {
		renaming := s.Renaming(a.given.AppendVars(spec.Vars(a.value)))
		all = append(all, alternative{renaming.Apply(a.value), spec.ApplyCondition(renaming, a.given)})
	}
	return all, true
}

// isVoid reports whether the prover may use that no term has sort.
func (p *Prover) isVoid(sort *term.Sort) bool { return p.void && !p.spec.Inhabited(sort) }

// isOpaque reports whether sort has values that cannot be taken apart. One that has no ground term
// is given such values, or anything could be proved of its variables.
func (p *Prover) isOpaque(sort *term.Sort) bool {
	s := p.spec
	return !p.void && s.MayBeEmpty(p.ctx, sort) || s.IsUncharted(sort) || slices.ContainsFunc(s.Operators(sort.Kind), func(f *term.Symbol) bool {
		return spec.IsLiteral(f) && slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return d.Range == sort })
	})
}

func (p *Prover) findAlternatives(sort *term.Sort) []alternative {
	s := p.spec
	var forms []*term.Term
	for _, sub := range sort.Kind.Sorts {
		if sub.Leq(sort) && p.isOpaque(sub) {
			forms = append(forms, s.Fresh(sub))
		}
	}
	for _, f := range s.Operators(sort.Kind) {
		for _, domain := range p.constructorDomains(f, sort) {
			if sequences, ok := p.sequenceForms(f, domain); ok {
				forms = append(forms, sequences...)
			} else {
				forms = append(forms, s.Generic(f, domain))
			}
		}
	}
	var all []alternative
	for _, t := range mostGeneral(p.ctx, s, forms) {
		a := alternative{value: t}
		if !t.Sort.Leq(sort) {
			a.given = module.Condition{spec.Test(t, sort)}
		}
		all = append(all, a)
	}
	for _, mb := range s.Memberships {
		if mb.Sort.Leq(sort) && !mb.LHS.Sort.Leq(sort) {
			all = append(all, alternative{mb.LHS, append(slices.Clone(mb.Condition), spec.Test(mb.LHS, mb.Sort))})
		}
	}
	return all
}

// constructorDomains returns the argument sorts on which f is a constructor and has sort.
func (p *Prover) constructorDomains(f *term.Symbol, sort *term.Sort) [][]*term.Sort {
	s := p.spec
	var domains [][]*term.Sort
	for _, ctor := range s.Constructors(f) {
		switch {
		case spec.IsLiteral(f):
		case ctor.Range.Leq(sort):
			domains = append(domains, ctor.Domain)
		default: // another declaration may give the same term a lesser sort
			for _, d := range meta.MaximalArities(f, sort) {
				domains = append(domains, spec.Meets(ctor.Domain, d)...)
			}
		}
	}
	if f.Comm {
		for _, d := range domains {
			domains = append(domains, []*term.Sort{d[1], d[0]})
		}
	}
	return spec.Filter(domains, func(d []*term.Sort) bool {
		return !slices.ContainsFunc(d, p.isVoid)
	})
}

// sequenceForms takes an element off the terms of an associative f, and one off each end unless f
// is commutative. Two halves would be no simpler than the whole.
func (p *Prover) sequenceForms(f *term.Symbol, domain []*term.Sort) (forms []*term.Term, ok bool) {
	s := p.spec
	inKind := func(mb *module.Statement) bool { return mb.Sort.Kind == f.Range }
	unusual := func(sort *term.Sort) bool { return p.isOpaque(sort) && s.MayHaveSort(f, sort) }
	if !f.Assoc || domain[0].IsKind() || domain[1].IsKind() || slices.ContainsFunc(f.Range.Sorts, unusual) || slices.ContainsFunc(s.Memberships, inKind) ||
		f.Identity != nil && (len(f.Identity.Args) > 0 || !f.Comm && f.LeftID != f.RightID) {
		return nil, false
	}
	for _, first := range p.elements(f, domain[0]) {
		if f.Comm {
			for _, rest := range p.nonempty(f, domain[1]) {
				forms = append(forms, term.Apply(f, first, s.Fresh(rest)))
			}
			continue
		}
		for _, second := range p.elements(f, domain[1]) {
			forms = append(forms, term.Apply(f, first, second))
		}
		for _, inner := range p.constructorDomains(f, domain[1]) {
			for _, last := range p.elements(f, inner[1]) {
				for _, middle := range p.nonempty(f, inner[0]) {
					forms = append(forms, term.Apply(f, first, s.Fresh(middle), last))
				}
			}
		}
	}
	return forms, true
}

// elements returns forms for the terms of sort that are neither terms of f nor its identity.
func (p *Prover) elements(f *term.Symbol, sort *term.Sort) []*term.Term {
	s := p.spec
	var forms []*term.Term
	covered := func(sub *term.Sort) bool {
		return slices.ContainsFunc(forms, func(t *term.Term) bool { return t.IsVar() && sub.Leq(t.Sort) })
	}
	for _, sub := range sort.Kind.Sorts { // supersorts come first
		hasIdentity := f.Identity != nil && f.Identity.Sort.Leq(sub)
		if sub.Leq(sort) && !covered(sub) && !p.isVoid(sub) && !s.MayHaveSort(f, sub) && (!hasIdentity || p.isOpaque(sub)) {
			forms = append(forms, s.Fresh(sub))
		}
	}
	for _, g := range s.Operators(sort.Kind) {
		for _, domain := range p.constructorDomains(g, sort) {
			if t := s.Generic(g, domain); g != f && !covered(t.Sort) && (f.Identity == nil || !term.Equal(t, f.Identity)) {
				forms = append(forms, t)
			}
		}
	}
	return forms
}

// nonempty returns sorts that together have all terms of sort but the identity of f.
func (p *Prover) nonempty(f *term.Symbol, sort *term.Sort) []*term.Sort {
	var sorts []*term.Sort
	add := func(found *term.Sort) {
		if !slices.Contains(sorts, found) {
			sorts = append(sorts, found)
		}
	}
	// The elements of a term of sort need not have that sort themselves.
	for _, d := range f.Decls {
		if d.Range.Leq(sort) && !(d.Domain[0].Leq(sort) && d.Domain[1].Leq(sort)) {
			return []*term.Sort{sort}
		}
	}
	for _, t := range p.elements(f, sort) {
		add(t.Sort)
	}
	for i := 0; i < len(sorts); i++ {
		for _, other := range sorts[:i+1] {
			add(f.ResultSort(sorts[i], other))
			add(f.ResultSort(other, sorts[i]))
		}
	}
	if slices.ContainsFunc(sorts, func(found *term.Sort) bool { return !found.Leq(sort) }) {
		return []*term.Sort{sort}
	}
	return spec.Filter(sorts, func(a *term.Sort) bool {
		return !slices.ContainsFunc(sorts, func(b *term.Sort) bool { return a != b && a.Leq(b) })
	})
}

// mostGeneral drops the forms that are instances of others, but not by way of an identity: the
// simpler form is what a pattern may be waiting for.
func mostGeneral(ctx context.Context, s *spec.Spec, forms []*term.Term) []*term.Term {
	covers := func(a, b *term.Term) bool {
		return (a.IsVar() || a.Symbol == b.Symbol && len(a.Args) == len(b.Args)) && s.Generalizes(ctx, a, b)
	}
	var kept []*term.Term
	for _, t := range forms {
		if !slices.ContainsFunc(kept, func(k *term.Term) bool { return covers(k, t) }) {
			kept = append(slices.DeleteFunc(kept, func(k *term.Term) bool { return covers(t, k) }), t)
		}
	}
	slices.SortStableFunc(kept, func(a, b *term.Term) int { return len(a.Args) - len(b.Args) })
	return kept
}

// instantiate returns the cases of k for the alternatives of the variable v.
func (p *Prover) instantiate(k Case, v *term.Term) (cases []Case, subs []term.Substitution, ok bool) {
	alternatives, ok := p.alternatives(v.Sort)
	for _, a := range alternatives {
		sub := term.Substitution{{Var: v, Value: a.value}}
		next := k.Apply(sub).And(a.given...)
		if !slices.ContainsFunc(next.Normal, func(t *term.Term) bool { return spec.Occurs(a.value, t) }) {
			next.Normal = append(next.Normal, a.value)
		}
		cases, subs = append(cases, next), append(subs, sub)
	}
	return cases, subs, ok
}
