package coherence

import (
	"fmt"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/lemma"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/verdict"
)

// findRedexes works out the sorts of the terms that a rule may rewrite, at the top or below.
func (c *checker) findRedexes() {
	s := c.s
	c.redexes = map[*term.Sort]bool{}
	changed := false
	mark := func(k *term.Kind, has func(*term.Sort) bool) {
		for _, sort := range k.Sorts {
			if !c.redexes[sort] && has(sort) {
				c.redexes[sort], changed = true, true
			}
		}
	}
	for _, r := range s.Rules {
		mark(r.LHS.Sort.Kind, func(sort *term.Sort) bool {
			return slices.ContainsFunc(c.leftSides(r), func(t *term.Term) bool { return s.MayUnify(c.ctx, t, s.Fresh(sort)) })
		})
	}
	for changed {
		changed = false
		for _, f := range s.Signature.Symbols {
			for i, k := range f.Domain {
				if !c.isOpen(f, i) || !c.redexes[k.Top()] {
					continue
				}
				mark(f.Range, func(sort *term.Sort) bool {
					declared := func(d term.Declaration) bool { return d.Range.Leq(sort) && c.redexes[d.Domain[i]] }
					member := func(mb *module.Statement) bool { return mb.Sort.Leq(sort) }
					return sort.IsKind() || slices.ContainsFunc(f.Decls, declared) || slices.ContainsFunc(s.MembershipsOf(f), member)
				})
			}
		}
	}
}

// examineVariables looks at the steps that rules make inside the value of a variable of e. Such a
// step survives if e neither inspects nor drops nor copies the value.
func (c *checker) examineVariables(e *module.Statement) {
	s := c.s
	exposed := func(v, t *term.Term, enter func(*term.Term, int) bool) bool {
		for p := range s.Places(t, enter) {
			if term.Equal(p.Term, v) {
				return true
			}
		}
		return false
	}
	for _, v := range spec.Vars(e.LHS) {
		if c.refuted || c.ctx.Err() != nil || !c.redexes[v.Sort] || !exposed(v, e.LHS, c.mayRewriteInMatch) {
			continue
		}
		var reason string
		switch {
		case spec.Occurrences(v, e.LHS) > 1:
			reason = "compares with another subterm"
		case spec.Occurrences(v, spec.Sides(e.Condition)...) > 0 || e.Owise:
			reason = "tests"
		case spec.Occurrences(v, e.RHS) == 0:
			reason = "drops"
		case spec.Occurrences(v, e.RHS) > 1:
			reason = "copies"
		case !exposed(v, e.RHS, c.mayRewrite):
			reason = "freezes"
		case !c.keepsSort(v.Sort):
			reason = "may no longer match"
		default:
			continue
		}
		message := fmt.Sprintf("a rule may rewrite inside the value of %s, which an equation %s", s.Show(v), reason)
		c.suspect(verdict.Finding{Message: message, Sources: s.Sources(e)}, c.plant(e, v)...)
	}
}

// examineMerging looks for constructors that combine their arguments without an equation of their
// own: by idem once equations have made them equal, or by a built-in, as a fraction is cancelled. A
// rule can then no longer rewrite just one.
func (c *checker) examineMerging() {
	s := c.s
	for _, f := range s.Signature.Symbols {
		if f.Arity() == 0 || !c.isOpen(f, 0) {
			continue
		}
		for i := range f.Decls {
			d, how := &f.Decls[i], ""
			switch {
			case f.Idem && c.redexes[f.Range.Top()] && s.Reach(s.Fresh(f.Range.Top())).Any(s.IsDefined):
				how = "an idempotent operator"
			case spec.IsBuiltin(f) && slices.ContainsFunc(d.Domain, func(sort *term.Sort) bool { return c.redexes[sort] }):
				how = "a built-in"
			default:
				continue
			}
			c.suspect(verdict.Finding{
				Message: "a rule may rewrite an argument of " + how, Sources: []verdict.Source{spec.DeclarationSource(f, d)},
			}, s.Generic(f, d.Domain))
		}
	}
}

// keepsSort reports whether a term of sort still has it after a rule has rewritten it.
func (c *checker) keepsSort(sort *term.Sort) bool {
	s := c.s
	// The sorts that a subterm must keep for the whole to keep its own.
	needed := []*term.Sort{sort}
	for n := 0; n < len(needed); n++ {
		if needed[n].IsKind() {
			continue
		}
		if s.IsSoft(needed[n]) {
			return false
		}
		for _, f := range s.Operators(needed[n].Kind) {
			for _, d := range f.Decls {
				for i, arg := range d.Domain {
					if d.Range.Leq(needed[n]) && c.isOpen(f, i) && c.redexes[arg] && !slices.Contains(needed, arg) && !hasWiderArgument(f, d, i, needed[n]) {
						needed = append(needed, arg)
					}
				}
			}
		}
	}
	return !slices.ContainsFunc(s.Rules, func(r *module.Statement) bool {
		descents, gaps := lemma.Descents(c.ctx, s, r)
		return len(gaps) > 0 || slices.ContainsFunc(descents, func(d lemma.Descent) bool {
			return slices.Contains(needed, d.Sort) && !lemma.Discharge(c.ctx, s, d.Case, d.Goal())
		})
	})
}

// hasWiderArgument reports whether another declaration gives f the sort on more than d does at
// argument i, and on no less elsewhere.
func hasWiderArgument(f *term.Symbol, d term.Declaration, i int, sort *term.Sort) bool {
	return slices.ContainsFunc(f.Decls, func(wider term.Declaration) bool {
		return wider.Range.Leq(sort) && wider.Domain[i] != d.Domain[i] && slices.EqualFunc(d.Domain, wider.Domain, (*term.Sort).Leq)
	})
}

// plant returns instances of the left side of e with the left side of a rule in the value of v.
func (c *checker) plant(e *module.Statement, v *term.Term) []*term.Term {
	const maxDepth, maxPeaks = 3, 60
	s := c.s
	var peaks []*term.Term
	level := spec.Map(s.Rules, func(r *module.Statement) *term.Term { return s.Rename(r).LHS })
	for range maxDepth + 1 {
		var next []*term.Term
		for _, t := range level {
			unifiers, _ := s.Unify(c.ctx, v, t)
			for _, u := range unifiers {
				peaks = append(peaks, u.Apply(e.LHS))
			}
			if len(peaks) >= maxPeaks || c.ctx.Err() != nil {
				return append(peaks[:min(len(peaks), maxPeaks)], e.LHS)
			}
			if len(next) < maxPeaks {
				next = append(next, c.contexts(t)...)
			}
		}
		level = next[:min(len(next), maxPeaks)]
	}
	return append(peaks, e.LHS)
}

// contexts returns t as an argument, open to rules, of each operator that takes it.
func (c *checker) contexts(t *term.Term) []*term.Term {
	var all []*term.Term
	for _, f := range c.s.Signature.Symbols {
		for _, d := range f.Decls {
			for i, sort := range d.Domain {
				if t.Sort.Leq(sort) && c.isOpen(f, i) && f != t.Symbol {
					args := spec.Map(d.Domain, c.s.Fresh)
					args[i] = t
					all = append(all, term.Apply(f, args...))
				}
			}
		}
	}
	return all
}
