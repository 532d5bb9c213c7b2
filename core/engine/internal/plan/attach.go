package plan

// Which statements can apply to which operators. A left side that is a variable, or that can
// collapse through an identity or idempotence, also matches terms with other tops.

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

func (p *Module) attachStatements() {
	p.findLowerSorts()
	// As in Maude, the least sorts are tried first.
	memberships := slices.Clone(p.Flat.Memberships)
	slices.SortStableFunc(memberships, func(a, b *module.Statement) int { return b.Sort.Index - a.Sort.Index })
	for _, s := range memberships {
		p.attach(s, 0, func(f *symbol) *[]*Clause { return &p.Operator(f).Memberships })
	}
	for _, owise := range []bool{false, true} {
		for _, s := range p.Flat.Equations {
			if s.Owise == owise {
				p.attach(s, 0, func(f *symbol) *[]*Clause { return &p.Operator(f).Equations })
			}
		}
	}
	for i, s := range p.Flat.Rules {
		p.attach(s, i, func(f *symbol) *[]*Clause { return &p.Operator(f).AllRules })
	}
}

func (p *Module) attach(s *module.Statement, index int, list func(*symbol) *[]*Clause) {
	if s.Nonexec && s.Kind != module.Rule {
		return
	}
	p.eachTop(s.LHS, func(f *symbol) {
		c := &Clause{Statement: s, Symbol: f, module: p, Index: int32(index)}
		*list(f) = append(*list(f), c)
		if s.Kind == module.Rule && !s.Nonexec {
			p.Operator(f).Rules = append(p.Operator(f).Rules, c)
		}
	})
}

// findLowerSorts finds the sorts that memberships might give to each operator's terms. One
// membership can make another apply, so it goes on until none is added.
func (p *Module) findLowerSorts() {
	for grew := true; grew; {
		grew = false
		add := func(f *symbol, s *module.Statement) {
			if !slices.Contains(p.Operator(f).lowerSorts, s.Sort) {
				p.Operator(f).lowerSorts, grew = append(p.Operator(f).lowerSorts, s.Sort), true
			}
		}
		for _, s := range p.Flat.Memberships {
			if !s.Nonexec {
				p.eachTop(s.LHS, func(f *symbol) { add(f, s) })
			}
		}
	}
}

// eachTop calls visit on the operators that can head a term that the pattern t matches.
func (p *Module) eachTop(t *term.Term, visit func(*symbol)) {
	if !t.IsVar() && !p.CanCollapse(t) {
		visit(p.Symbol(t.Symbol))
		return
	}
	for i := range p.Symbols {
		if f := &p.Symbols[i]; f.Range == t.Sort.Kind && p.CanBecome(t, f.Symbol) {
			visit(f)
		}
	}
}

// findRewritable finds the kinds of the subterms that a search for a redex must visit.
func (p *Module) findRewritable() {
	p.rewritable = make([]bool, len(p.Flat.Signature.Kinds))
	for grew := true; grew; {
		grew = false
		for i := range p.Symbols {
			f := &p.Symbols[i]
			if p.rewritable[f.Range.Index] {
				continue
			}
			found := len(p.Operator(f).Rules) > 0 || f.IsCounter || f.Config // external objects need no rule
			for j, k := range f.Domain {
				found = found || p.rewritable[k.Index] && !f.IsFrozen(j)
			}
			if found {
				p.rewritable[f.Range.Index], grew = true, true
			}
		}
	}
	for i := range p.Symbols {
		f := &p.Symbols[i]
		for j, k := range f.Domain {
			f.Descends = f.Descends || p.rewritable[k.Index] && !f.IsFrozen(j)
		}
		f.Visited = f.Descends || len(p.Operator(f).Rules) > 0 || f.IsCounter
	}
	for _, f := range []*symbol{p.Numbers.Zero, p.Numbers.Succ, p.Numbers.Minus} {
		p.Numbers.HaveRules = p.Numbers.HaveRules || f != nil && f.HasRules
	}
}
