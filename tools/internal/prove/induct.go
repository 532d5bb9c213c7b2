package prove

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// A Goal is a claim about the terms of a case. If it is true of what they reduce to, it must be
// true of them. The zero Goal is that the case has no instance.
type Goal struct {
	Test     func(c *Context, terms []*term.Term) bool
	equation bool // it says that two terms are equal, so an induction hypothesis can rewrite
}

// Joinable returns the goal that two terms have the same normal form.
func Joinable() Goal { return Goal{joinable, true} }

func joinable(c *Context, terms []*term.Term) bool {
	if c.Equal(terms[0], terms[1]) {
		return true
	}
	// Simplifying may have gone where the hypotheses say nothing, so try other first steps.
	const maxSteps = 8
	near := func(t *term.Term) []*term.Term {
		steps := c.Successors(t, c.spec.Own(c.spec.Equations), eager)
		return spec.Distinct(spec.Map(append(steps[:min(len(steps), maxSteps)], t), c.Simplify))
	}
	right := near(terms[1])
	return slices.ContainsFunc(near(terms[0]), func(t *term.Term) bool { return slices.ContainsFunc(right, spec.Is(t)) })
}

// Prove reports whether goal is true in every instance of k. It splits k at most depth times along
// any path: on a test that is open or, on ground terms, by the constructors of a sort.
func (p *Prover) Prove(k Case, goal Goal, depth int) bool {
	for limit := 0; limit <= depth && p.fuel > 0; limit++ {
		search := &search{Prover: p, goal: goal}
		if search.prove(k, nil, limit) {
			return true
		}
		if !search.cut {
			break
		}
	}
	return false
}

// Specialize returns cases, with simplified terms, that together have the instances of k. If split
// is set they differ in the constructor of a variable that kept an equation from applying.
func (p *Prover) Specialize(k Case, split bool) []Case {
	c := p.Assume(k)
	if c.Absurd {
		return nil
	}
	simplified := k
	simplified.Terms = spec.Map(k.Terms, c.Simplify)
	for _, m := range c.moves(k) {
		if split && m.variable != nil {
			cases, _, _ := p.instantiate(k, m.variable)
			return slices.Concat(spec.Map(cases, func(next Case) []Case { return p.Specialize(next, false) })...)
		}
	}
	return []Case{simplified}
}

type search struct {
	*Prover
	goal Goal
	cut  bool // whether the limit on depth mattered
}

// A hypothesis is a case that is being proved by induction on the total size of its variables'
// values. The current case has values for them.
type hypothesis struct {
	Case
	vars, values []*term.Term
}

func (s *search) prove(k Case, hypotheses []hypothesis, depth int) bool {
	c := s.Assume(k)
	if c.Absurd || s.goal.Test != nil && s.goal.Test(c, k.Terms) {
		return true
	}
	k.Terms, k.Denied = spec.Map(k.Terms, c.Simplify), c.assumed.Denied
	suffices := func(known []*term.Term) bool {
		return slices.EqualFunc(known, k.Terms, term.Equal) || s.goal.equation && c.With(spec.Equate(known[0], known[1])).Equal(k.Terms[0], k.Terms[1])
	}
	if slices.ContainsFunc(hypotheses, func(h hypothesis) bool { return c.appeal(h, suffices, nil, false) }) {
		return true
	}
	moves := c.moves(k)
	if depth == 0 || !s.spend(1) {
		s.cut = s.cut || len(moves) > 0
		return false
	}
	return slices.ContainsFunc(moves, func(m move) bool {
		if m.variable != nil {
			return s.induct(k, m.variable, hypotheses, depth-1)
		}
		return !slices.ContainsFunc(m.cases, func(next Case) bool { return !s.prove(next, hypotheses, depth-1) })
	})
}

func (s *search) induct(k Case, v *term.Term, hypotheses []hypothesis, depth int) bool {
	// The hypothesis can be used only if its premises are ones that can be established.
	if len(k.Stuck)+len(k.Otherwise) == 0 {
		vars := spec.Vars(k.Mentions()...)
		hypotheses = append(slices.Clip(hypotheses), hypothesis{k, vars, vars})
	}
	cases, subs, _ := s.instantiate(k, v)
	for i, next := range cases {
		updated := spec.Map(hypotheses, func(h hypothesis) hypothesis {
			h.values = spec.Map(h.values, subs[i].Apply)
			return h
		})
		if !s.prove(next, updated, depth) {
			return false
		}
	}
	return true
}

// appeal reports whether the terms of a smaller instance of h, whose premises hold, suffice. It
// extends sub to each variable of h with its value or with a variable inside that.
func (c *Context) appeal(h hypothesis, suffices func([]*term.Term) bool, sub term.Substitution, smaller bool) bool {
	if !c.spend(1) {
		return false
	}
	if len(sub) == len(h.vars) {
		instance := h.Apply(sub)
		fails := func(d module.Condition) bool { return c.With(d...).Absurd }
		return smaller && c.Holds(instance.Given) && suffices(instance.Terms) &&
			!slices.ContainsFunc(instance.Normal, func(t *term.Term) bool { return !term.Equal(c.shape(t, new(term.Substitution)), t) }) &&
			!slices.ContainsFunc(instance.Denied, func(d module.Condition) bool { return !fails(d) })
	}
	v, value := h.vars[len(sub)], h.values[len(sub)]
	with := func(t *term.Term) term.Substitution { return append(slices.Clip(sub), term.Binding{Var: v, Value: t}) }
	for _, part := range spec.Vars(value) {
		if part.Sort.Leq(v.Sort) && c.isProperPart(part, value) && c.appeal(h, suffices, with(part), true) {
			return true
		}
	}
	return c.appeal(h, suffices, with(value), smaller)
}

// isProperPart reports whether t is larger than its variable v in every instance.
func (c *Context) isProperPart(v, t *term.Term) bool {
	return !t.IsVar() && !slices.ContainsFunc(c.spec.Collapses(t), func(a *term.Term) bool { return spec.Occurs(v, a) && !c.isProperPart(v, a) })
}

// leads are what a context met that a case distinction might get past.
type leads struct {
	tests  module.Condition
	values []*term.Term // whose constructor matters
}

func (l *leads) undecided(c *Context, f module.Fragment) {
	same := func(g module.Fragment) bool { return term.Equal(f.LHS, g.LHS) && f.Sort == g.Sort }
	switch {
	case f.Kind == module.SortTest:
		l.value(c, f.LHS)
	case !slices.ContainsFunc(l.tests, same) && !c.refutes(f):
		l.tests = append(l.tests, f)
	}
}

func (l *leads) value(c *Context, t *term.Term) {
	switch {
	case c.scope == Open || slices.ContainsFunc(l.values, spec.Is(t)):
	case t.IsVar() || c.spec.IsDefined(t.Symbol) && !c.spec.HasConstructor(t.Symbol):
		l.values = append(l.values, t)
	default:
		for _, a := range t.Args {
			l.value(c, a)
		}
	}
}

// stuck notes the variables that keep the equations from matching t.
func (l *leads) stuck(c *Context, t *term.Term) {
	if c.scope == Open {
		return
	}
	var demand func(pattern, subject *term.Term)
	demand = func(pattern, subject *term.Term) {
		switch {
		case pattern.IsVar():
		case subject.IsVar() || pattern.Symbol != subject.Symbol || pattern.Symbol.Assoc || pattern.Symbol.Comm:
			for _, v := range spec.Vars(subject) {
				l.value(c, v)
			}
		default:
			for _, part := range congruence(pattern, subject) {
				if !spec.Clash(part.LHS, part.RHS) {
					demand(part.LHS, part.RHS)
				}
			}
		}
	}
	for _, e := range c.spec.EquationsOf(t.Symbol) {
		if !spec.Clash(e.LHS, t) && (!c.spec.Trusted(e) || c.operation(t) == "") {
			demand(e.LHS, t)
		}
	}
}

// A move splits a case: by the constructors of a variable, or into these cases.
type move struct {
	variable *term.Term
	cases    []Case
}

// moves returns the most promising splits of k, which is the case of c.
func (c *Context) moves(k Case) []move {
	const maxTests, maxValues = 2, 3
	for _, d := range c.denied {
		for _, t := range spec.Sides(d) {
			c.leads.value(c, t)
		}
	}
	for _, f := range c.facts {
		if f.Kind == module.Equality && (c.operation(f.LHS) == "==" || c.operation(f.LHS) == "=/=") {
			c.leads.value(c, f.LHS.Args[0])
			c.leads.value(c, f.LHS.Args[1])
		}
	}
	found, vars := c.leads, spec.Vars(k.Mentions()...)
	foreign := func(v *term.Term) bool { return !slices.ContainsFunc(vars, spec.Is(v)) }
	var tests, values []move
	for _, f := range found.tests {
		same := func(g module.Fragment) bool {
			return g.RHS != nil && term.Equal(f.LHS, g.LHS) && term.Equal(f.RHS, g.RHS)
		}
		denied := slices.ContainsFunc(c.denied, func(d module.Condition) bool { return len(d) == 1 && same(d[0]) })
		if len(tests) < maxTests && !denied && !slices.ContainsFunc(spec.Vars(f.LHS, f.RHS), foreign) && !c.holds(f) {
			otherwise := k
			otherwise.Denied = append(slices.Clip(k.Denied), module.Condition{f})
			tests = append(tests, move{cases: []Case{k.And(f), otherwise}})
		}
	}
	for _, t := range found.values {
		alternatives, ok := c.alternatives(t.Sort)
		if !ok || len(values) == maxValues || slices.ContainsFunc(spec.Vars(t), foreign) || !term.Equal(c.Simplify(t), t) {
			continue
		}
		if t.IsVar() {
			values = append(values, move{variable: t})
		} else if c.operation(t) == "" {
			// Whatever t reduces to is a constructor term.
			values = slices.Insert(values, 0, move{cases: spec.Map(alternatives, func(a alternative) Case {
				next := k.And(append(a.given, spec.Equate(t, a.value))...)
				next.Normal = append(slices.Clip(next.Normal), a.value)
				return next
			})})
		}
	}
	return append(tests, values...)
}
