package prove

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// Coverage is what Cover found.
type Coverage struct {
	// Missing holds cases, each with one term, in which no equation is known to apply.
	Missing []Case
	// Conditions holds the terms that were evaluated to show that an equation applies.
	Conditions []*term.Term
}

const (
	maxMissing     = 16
	maxSplits      = 24
	maxGenerations = 12
	inductionDepth = 5
	coverBudget    = 10 * budget
)

// Cover shows that an equation applies at the top of each instance of t that satisfies given and
// whose variables are normal constructor terms, unless that is an instance of a term of exempt. It
// splits variables as the left sides demand (Thiel, 1984), and proves that the conditions of those
// that match leave no gap. If void is set, a case over a sort with no ground term needs no equation.
func Cover(ctx context.Context, s *spec.Spec, t *term.Term, given module.Condition, exempt []*term.Term, void bool) Coverage {
	c := &coverer{Prover: New(ctx, s, Ground), exempt: exempt, generation: map[term.VarKey]int{}}
	c.fuel, c.void = coverBudget, void
	patterns := slices.Clone(exempt)
	for _, e := range s.EquationsOf(t.Symbol) {
		for _, extension := range s.Extensions(e) {
			patterns = append(patterns, s.Rename(loosen(s, extension, linearly)).LHS)
		}
	}
	if !slices.ContainsFunc(spec.Vars(t), func(v *term.Term) bool { return c.isVoid(v.Sort) }) {
		c.cover(Case{Terms: []*term.Term{t}, Given: given, Normal: t.Args}, t.Symbol, patterns, 0)
	}
	return c.Coverage
}

type coverer struct {
	*Prover
	Coverage
	exempt     []*term.Term
	generation map[term.VarKey]int // how many splits lie above a variable
}

func (c *coverer) cover(k Case, f *term.Symbol, patterns []*term.Term, splits int) {
	t := k.Terms[0]
	// A term that has collapsed to an argument is a constructor term.
	if len(c.Missing) >= maxMissing || t.Symbol != f ||
		slices.ContainsFunc(c.exempt, func(e *term.Term) bool { return c.spec.Generalizes(c.ctx, e, t) }) {
		return
	}
	k.Stuck = k.Terms
	known := c.Assume(k)
	if known.Absurd {
		c.noteConditions(known)
		return
	}
	v, live := c.demanded(t, patterns)
	if v != nil && splits < maxSplits && c.spend(1) {
		cases, subs, _ := c.instantiate(k, v)
		for i, next := range cases {
			for _, part := range spec.Vars(subs[i][0].Value) {
				c.generation[part.Key()] = c.generation[v.Key()] + 1
			}
			c.cover(next, f, live, splits+1)
		}
		return
	}
	// What is left of being stuck is that the conditions fail, which induction can work with.
	// A pattern in a condition has to be matched afresh after each split, though.
	leaf := Case{Given: k.Given, Denied: known.assumed.Denied, Normal: k.Normal}
	if len(known.leads.values) > 0 && slices.ContainsFunc(c.spec.EquationsOf(f), hasPattern) {
		leaf.Stuck = k.Stuck
	}
	prover := New(c.ctx, c.spec, Ground)
	prover.void = c.void
	if len(leaf.Given)+len(leaf.Denied)+len(leaf.Stuck) > 0 && c.fuel > 0 && prover.Prove(leaf, Goal{}, inductionDepth) {
		c.noteConditions(known)
		return
	}
	c.fuel -= budget - prover.fuel
	missing := Case{Terms: k.Terms, Denied: known.denied}
	for _, fact := range known.facts {
		missing.Given = append(missing.Given, fact.Fragment)
	}
	c.Missing = append(c.Missing, missing)
}

func hasPattern(e *module.Statement) bool {
	return slices.ContainsFunc(e.Condition, func(f module.Fragment) bool { return f.Kind == module.Assignment })
}

func (c *coverer) noteConditions(known *Context) {
	k := known.assumed
	if slices.ContainsFunc(k.Denied, func(d module.Condition) bool {
		return !slices.ContainsFunc(d, func(f module.Fragment) bool { return f.Kind != module.SortTest || !f.LHS.Sort.Leq(f.Sort) })
	}) && !slices.ContainsFunc(c.spec.EquationsOf(k.Terms[0].Symbol), hasPattern) {
		return // an equation applies outright
	}
	c.Conditions = append(c.Conditions, spec.Sides(k.Given)...)
	c.Conditions = append(c.Conditions, spec.Sides(slices.Concat(k.Denied...))...)
	for _, e := range spec.Filter(c.spec.EquationsOf(k.Terms[0].Symbol), hasPattern) {
		c.Conditions = append(c.Conditions, spec.Sides(e.Condition)...)
	}
}

// demanded returns the variable of t to split next, or nil, and the patterns that some but not
// all instances of t match.
func (c *coverer) demanded(t *term.Term, patterns []*term.Term) (best *term.Term, live []*term.Term) {
	s, vars := c.spec, spec.Vars(t)
	votes := make([]int, len(vars))
	for _, pattern := range patterns {
		if spec.Clash(pattern, t) && !t.Symbol.Iter || s.Generalizes(c.ctx, pattern, t) {
			continue
		}
		unifiers, err := s.Unify(c.ctx, pattern, t)
		if c.spend(2 + len(unifiers)); len(unifiers) > 0 || err != nil {
			live = append(live, pattern)
		}
		for i, v := range vars {
			if slices.ContainsFunc(unifiers, func(u spec.Unifier) bool { return !u.Apply(v).IsVar() || u.Apply(v).Sort != v.Sort }) {
				votes[i]++
			}
		}
	}
	// Older variables go first, so that none waits for ever, and elements before their collections.
	rank := func(i int) []int {
		wide := 0
		if slices.ContainsFunc(s.Operators(vars[i].Sort.Kind), func(f *term.Symbol) bool { return c.spec.HasConstructor(f) && s.IsWide(f, vars[i]) }) {
			wide = 1
		}
		return []int{c.generation[vars[i].Key()] + wide, wide, -votes[i]}
	}
	at := -1
	for i, v := range vars {
		if votes[i] == 0 || v.Sort.IsKind() || c.isOpaque(v.Sort) || c.generation[v.Key()] >= maxGenerations {
			continue
		}
		if at < 0 || slices.Compare(rank(i), rank(at)) < 0 {
			at, best = i, v
		}
	}
	return best, live
}
