package termination

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/feature"
	"github.com/gomaude/gomaude/tools/internal/lemma"
	"github.com/gomaude/gomaude/tools/internal/prove"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// A pair says that evaluating an instance of from may start the evaluation of to.
type pair struct {
	from, to *term.Term
	source   *module.Statement
	// Case has the conditions that hold by then. branches has the tests of the conditionals around
	// to, which hold unless the test is stuck: the engine then reduces both branches.
	prove.Case
	branches module.Condition
	eager    bool // whether to is evaluated whenever all those hold
	splits   int  // how often the pair has been specialized
}

// guarded returns the case of p with the tests of its branches.
func (p *pair) guarded() prove.Case { return p.And(p.branches...) }

func (p *pair) apply(sub term.Substitution) *pair {
	instance := *p
	instance.from, instance.to = sub.Apply(p.from), sub.Apply(p.to)
	instance.Case, instance.branches = p.Apply(sub), spec.ApplyCondition(sub, p.branches)
	return &instance
}

func (p *pair) vars() []*term.Term {
	return spec.Vars(append(p.guarded().Mentions(), p.from, p.to)...)
}

// patternsOf returns the terms that st matches against others.
func patternsOf(st *module.Statement) []*term.Term {
	return append([]*term.Term{st.LHS}, spec.Map(matchings(st.Condition), func(f module.Fragment) *term.Term { return f.LHS })...)
}

// variants returns st with identities put for the variables of its patterns in every way, so that
// they need no matching modulo identity. It reports whether those are all.
func (c *checker) variants(st *module.Statement) (all []*module.Statement, complete bool) {
	type key struct{ st *module.Statement }
	type answer struct {
		all      []*module.Statement
		complete bool
	}
	const maxVariants = 256
	a := spec.Memo(c.s, key{st}, func() answer {
		a := answer{[]*module.Statement{st}, true}
		for i := 0; i < len(a.all) && a.complete; i++ {
			bindings, complete := c.vanishings(patternsOf(a.all[i]))
			for _, b := range bindings {
				v := spec.Instantiate(a.all[i], term.Substitution{b})
				same := func(w *module.Statement) bool { return slices.EqualFunc(spec.Terms(v), spec.Terms(w), term.Equal) }
				if len(a.all) <= maxVariants && !slices.ContainsFunc(a.all, same) {
					a.all = append(a.all, v)
				}
			}
			a.complete = complete && len(a.all) <= maxVariants
		}
		return a
	})
	return a.all, a.complete
}

// vanishings returns the ways in which one variable of the patterns may be the identity of the
// operator above it. It reports whether nothing else may be.
func (c *checker) vanishings(patterns []*term.Term) (bindings []term.Binding, complete bool) {
	complete = true
	for _, pattern := range patterns {
		for p := range c.s.Places(pattern, spec.Everywhere) {
			for _, arg := range p.Term.Args {
				switch f := p.Term.Symbol; {
				case !c.s.MayVanish(f, arg) || arg.IsGround():
				case arg.IsVar():
					bindings = append(bindings, term.Binding{Var: arg, Value: f.Identity})
				case arg.Symbol == f.Identity.Symbol:
					complete = false
				}
			}
		}
	}
	return bindings, complete
}

// isVoid reports whether st never applies, and trying it calls none of the user's operators.
func (c *checker) isVoid(st *module.Statement) bool {
	return !c.s.Calls(spec.Sides(st.Condition)...).Any(c.isRecursive) && c.isImpossible(st.Condition)
}

// isImpossible reports whether a condition fails in every order of rewriting.
func (c *checker) isImpossible(condition module.Condition) bool {
	// A fragment without variables needs nothing of the operators that their values may have.
	ground := spec.Filter(condition, func(f module.Fragment) bool { return len(module.Condition{f}.AppendVars(nil)) == 0 })
	return c.understandsValues() && slices.ContainsFunc([]module.Condition{ground, condition}, func(part module.Condition) bool {
		return len(part) > 0 && prove.New(c.ctx, c.s, prove.Open).Assume(prove.Case{Given: part}).Absurd &&
			lemma.Deterministic(c.ctx, c.s, c.s.Reach(spec.Sides(part)...), prove.Open)
	})
}

// statements returns the equations and conditional memberships that may apply to a term of f.
func (c *checker) statements(f *term.Symbol) []*module.Statement {
	conditional := spec.Filter(c.s.MembershipsOf(f), func(mb *module.Statement) bool { return len(mb.Condition) > 0 })
	return slices.Concat(c.s.EquationsOf(f), conditional)
}

// isRecursive reports whether the user has statements for f, so that a cycle may pass through it.
func (c *checker) isRecursive(f *term.Symbol) bool {
	type key struct{ f *term.Symbol }
	return spec.Memo(c.s, key{f}, func() bool { return len(c.s.Own(c.statements(f))) > 0 })
}

// leadsBack reports whether evaluating a term of f may come to a statement of the user's.
func (c *checker) leadsBack(f *term.Symbol) bool {
	type key struct{ f *term.Symbol }
	return spec.Memo(c.s, key{f}, func() bool {
		return len(c.statements(f)) > 0 && c.s.Calls(slices.Concat(spec.Map(c.statements(f), spec.Terms)...)...).Any(c.isRecursive)
	})
}

// selector returns, for each argument of a lazy conditional, the value of its first argument that
// selects it, or nil. It returns nil for any other operator. One that the user has defined is a
// conditional if its equations do nothing with a lazy argument but return it.
func (c *checker) selector(f *term.Symbol) []*term.Term {
	type key struct{ f *term.Symbol }
	return spec.Memo(c.s, key{f}, func() []*term.Term {
		values := make([]*term.Term, f.Arity())
		if spec.IsBranch(f) && len(c.s.EquationsOf(f)) == 0 && len(f.TermHooks) == f.Arity()-1 {
			for i, hook := range f.TermHooks {
				values[i+1] = hook.Term
			}
			return values
		}
		if !f.Free() || !slices.Equal(f.Strategy, []int{1, 0}) || f.Arity() < 2 || len(c.s.EquationsOf(f)) == 0 {
			return nil
		}
		for _, e := range c.statements(f) {
			lazy := e.LHS.Args[min(1, len(e.LHS.Args)):]
			if e.LHS.Symbol != f || len(e.Condition) > 0 || !e.LHS.Args[0].IsGround() || len(spec.Vars(lazy...)) != len(lazy) ||
				slices.ContainsFunc(lazy, func(t *term.Term) bool { return !t.IsVar() }) {
				return nil
			}
			switch i := slices.IndexFunc(e.LHS.Args, spec.Is(e.RHS)); {
			case e.RHS.IsGround():
			case i < 0 || values[i] != nil:
				return nil
			default:
				values[i] = e.LHS.Args[0]
			}
		}
		return values
	})
}

// isActive reports whether the proof lets equations rewrite in argument i of t. A term with an
// identity or idem may collapse to a lazy argument, which is then evaluated.
func (c *checker) isActive(t *term.Term, i int) bool {
	f := t.Symbol
	return !c.lazy || spec.IsActive(f, i) || c.selector(f) != nil || f.Identity != nil || f.Idem
}

func (c *checker) hasLazyArguments() bool {
	return slices.ContainsFunc(c.s.Signature.Symbols, func(f *term.Symbol) bool {
		for i := range f.Arity() {
			if !spec.IsActive(f, i) && c.selector(f) == nil && f.Tested == nil && !c.s.Predefined(&f.Decls[0]) {
				return true
			}
		}
		return false
	})
}

func (c *checker) hasConditionalMemberships() bool {
	type key struct{}
	return spec.Memo(c.s, key{}, func() bool { return feature.Of(c.s).Has(feature.ConditionalMembership) })
}

func (c *checker) dependencyPairs() []*pair {
	var pairs []*pair
	for _, st := range slices.Concat(c.s.Equations, c.s.Memberships) {
		if c.s.Trusted(st) && (st.LHS.IsVar() || !c.leadsBack(st.LHS.Symbol)) {
			continue
		}
		variants, _ := c.variants(st)
		for _, v := range variants {
			if v.LHS.IsVar() || c.ctx.Err() != nil {
				continue // see obstacle
			}
			found := c.pairsOf(v, st)
			if v != st {
				found = spec.Filter(found, func(p *pair) bool { return !c.isImpossible(p.Given) })
			}
			pairs = append(pairs, found...)
		}
	}
	return pairs
}

// pairsOf returns the pairs of v, a variant of source.
func (c *checker) pairsOf(v, source *module.Statement) []*pair {
	g := collector{checker: c, base: pair{from: v.LHS, source: source, eager: true}}
	if v.Owise && spec.IsStrict(v.LHS.Symbol) {
		g.base.Otherwise = []*term.Term{v.LHS}
	}
	g.patterns = slices.Clone(v.LHS.Args)
	for i, a := range v.LHS.Args {
		if !c.isActive(v.LHS, i) {
			g.patterns = slices.DeleteFunc(g.patterns, func(t *term.Term) bool { return t == a })
		}
	}
	for i, f := range v.Condition {
		for _, t := range spec.Evaluated(f) {
			g.collect(t, g.base)
		}
		if g.base.Given = v.Condition[:i+1]; f.Kind == module.Assignment {
			g.patterns = append(g.patterns, f.LHS)
		}
	}
	if v.Kind == module.Membership {
		return g.pairs
	}
	g.collect(v.RHS, g.base)
	if f := v.LHS.Symbol; f.Assoc {
		x, y := []*term.Term{c.s.Fresh(f.Range.Top())}, []*term.Term{c.s.Fresh(f.Range.Top())}
		contexts := [][2][]*term.Term{{nil, y}, {x, nil}, {x, y}}
		if f.Comm {
			contexts = contexts[:1]
		}
		for _, around := range contexts {
			p := g.base
			p.from, p.to = surround(f, around, v.LHS), surround(f, around, v.RHS)
			// A chain may go on in the least part that does not terminate, and all parts of that do.
			if term.Equal(p.from, p.to) || !spec.Within(p.to, p.from, c.isActive) {
				g.pairs = append(g.pairs, &p)
			}
		}
	}
	return g.pairs
}

// surround puts t in a context of f, and keeps f at the top even if t is its identity.
func surround(f *term.Symbol, around [2][]*term.Term, t *term.Term) *term.Term {
	args := slices.Concat(around[0], []*term.Term{t}, around[1])
	if whole := term.Apply(f, args...); whole.Symbol == f {
		return whole
	}
	return term.New(f, args...)
}

// A collector gathers the pairs of one statement.
type collector struct {
	*checker
	base     pair
	patterns []*term.Term // whose instances are known to terminate
	pairs    []*pair
}

// collect adds a pair like p for each call in t.
func (g *collector) collect(t *term.Term, p pair) {
	if slices.ContainsFunc(g.patterns, func(pattern *term.Term) bool { return spec.Within(t, pattern, g.isActive) }) {
		return
	}
	if t.IsVar() {
		g.unhide(t, p)
		return
	}
	f := t.Symbol
	if g.leadsBack(f) {
		for place := range g.s.Places(t, func(parent *term.Term, _ int) bool { return parent == t && f.Iter }) {
			if call := p; place.Term.Symbol == f {
				call.to = place.Term
				g.pairs = append(g.pairs, &call)
			}
		}
	}
	selects := g.selector(f)
	// To find the sort of a term, the engine runs memberships in the arguments that it leaves alone.
	if g.hasConditionalMemberships() && !(spec.IsBranch(f) && p.eager) {
		selects = nil
	}
	for i, a := range t.Args {
		inner := p
		switch {
		case selects != nil && i > 0 && selects[i] == nil:
			continue
		case selects != nil && i > 0 && spec.IsBranch(f):
			inner.branches = append(slices.Clip(p.branches), spec.Equate(t.Args[0], selects[i]))
		case selects != nil && i > 0:
			inner.Case = p.And(spec.Equate(t.Args[0], selects[i]))
		case !g.isActive(t, i):
			continue
		default:
			inner.eager = p.eager && spec.IsEager(f, i)
		}
		g.collect(a, inner)
	}
}

// unhide adds the pairs for a variable that moves from a lazy argument to an active one: its value
// may hold any call that a statement has put in a lazy argument (Alarcón, Gutiérrez and Lucas, 2010).
func (g *collector) unhide(v *term.Term, p pair) {
	if !g.lazy || g.selector(p.from.Symbol) != nil {
		return // the branches of a conditional have their pairs where it is built
	}
	mayHold := g.inValuesOf(v)
	for _, hidden := range g.hiddenCalls() {
		if call := p; mayHold(hidden.Symbol) {
			call.to, call.eager = g.s.Renaming(spec.Vars(hidden)).Apply(hidden), false
			g.pairs = append(g.pairs, &call)
		}
	}
}

// inValuesOf returns a test for the operators that evaluating the values of variables may meet. A
// conditional, an equality or a sort test in a lazy argument may have any term below it.
func (c *checker) inValuesOf(vars ...*term.Term) func(*term.Symbol) bool {
	if slices.ContainsFunc(c.hiddenTerms(), func(t *term.Term) bool {
		return t.Symbol.Polymorph != nil && spec.IsBuiltin(t.Symbol) || t.Symbol.Tested != nil
	}) {
		return func(*term.Symbol) bool { return len(vars) > 0 }
	}
	reach := c.s.Reach(spec.Map(vars, func(v *term.Term) *term.Term { return c.s.Fresh(v.Sort.Kind.Top()) })...)
	return func(f *term.Symbol) bool { return reach[f] }
}

func (c *checker) hiddenCalls() []*term.Term {
	return spec.Filter(c.hiddenTerms(), func(t *term.Term) bool { return c.leadsBack(t.Symbol) })
}

// hiddenTerms returns the terms, variables aside, that statements put in lazy arguments.
func (c *checker) hiddenTerms() []*term.Term {
	type key struct{}
	return spec.Memo(c.s, key{}, func() []*term.Term {
		var terms []*term.Term
		var visit func(t *term.Term, hidden bool)
		visit = func(t *term.Term, hidden bool) {
			if hidden && !t.IsVar() {
				terms = append(terms, t)
			}
			for i, a := range t.Args {
				visit(a, hidden || !c.isActive(t, i))
			}
		}
		for _, st := range slices.Concat(c.s.Equations, c.s.Memberships) {
			for _, t := range spec.Terms(st)[1:] {
				visit(t, false)
			}
		}
		return spec.Distinct(terms)
	})
}
