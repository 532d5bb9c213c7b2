// Package prove reasons about all instances of terms at once, under hypotheses. It rewrites with
// the equations and the hypotheses, decides the Boolean connectives and linear arithmetic, splits
// cases and, on ground terms, does structural induction.
//
// A variable stands for a normal form, and a term for its normal form. So the caller must know,
// or be proving by induction, that the terms involved have one each, of no greater sort. Every
// answer is one-sided: false means "not proved".
package prove

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// A Scope says which instances a proof is about.
type Scope bool

// The scopes.
const (
	// Open is all instances: a term of the sort Bool may be neither true nor false.
	Open Scope = false
	// Ground is the ground instances, in which a term that has a sort reduces to a constructor
	// term. The caller vouches for that. A sort with no ground term is taken to have unknown ones.
	Ground Scope = true
)

// A Prover has a budget of work, which all its proofs share.
type Prover struct {
	ctx   context.Context
	spec  *spec.Spec
	scope Scope
	void  bool // whether it may use that a sort has no ground term
	fuel  int
	depth int // of the calls in progress
}

const (
	budget   = 60_000
	maxDepth = 200
)

// New returns a prover that gives up when ctx ends.
func New(ctx context.Context, s *spec.Spec, scope Scope) *Prover {
	return &Prover{ctx: ctx, spec: s, scope: scope, fuel: budget}
}

// spend reports whether so much work may still be done.
func (p *Prover) spend(work int) bool {
	if p.fuel -= work; p.depth > maxDepth { // the equations are likely to loop
		p.fuel = 0
	}
	return p.fuel > 0 && p.ctx.Err() == nil
}

// A Case is some terms, and what is known about the instances in question.
type Case struct {
	Terms  []*term.Term
	Given  module.Condition
	Denied []module.Condition // each fails; they have only equalities and sort tests
	// Stuck holds terms with normal arguments at whose top no equation applies, and Otherwise
	// those at whose top only one with owise may.
	Stuck, Otherwise []*term.Term
	Normal           []*term.Term
}

// Apply returns the instance of k.
func (k Case) Apply(sub term.Substitution) Case {
	condition := func(c module.Condition) module.Condition { return spec.ApplyCondition(sub, c) }
	return Case{
		Terms: spec.Map(k.Terms, sub.Apply), Given: condition(k.Given), Denied: spec.Map(k.Denied, condition),
		Stuck: spec.Map(k.Stuck, sub.Apply), Otherwise: spec.Map(k.Otherwise, sub.Apply), Normal: spec.Map(k.Normal, sub.Apply),
	}
}

// And returns k with more hypotheses.
func (k Case) And(more ...module.Fragment) Case {
	k.Given = slices.Concat(k.Given, more)
	return k
}

// Mentions returns all the terms of k.
func (k Case) Mentions() []*term.Term {
	return slices.Concat(k.Terms, k.Stuck, k.Otherwise, k.Normal, spec.Sides(k.Given), spec.Sides(slices.Concat(k.Denied...)))
}

// A Context is a Case, digested.
type Context struct {
	*Prover
	assumed Case
	// Absurd is set if the hypotheses contradict each other.
	Absurd bool

	facts   []fact
	denied  []module.Condition
	numbers []*term.Term // that reduce to built-in values
	nesting int          // how many contexts this one lies within

	simplified spec.Table[*term.Term]
	querying   int
	leads      leads
}

// A fact is a simplified hypothesis. An equality rewrites from left to right, if it is oriented.
type fact struct {
	module.Fragment
	oriented bool
}

// Assume digests k.
func (p *Prover) Assume(k Case) *Context { return p.assume(k, 0) }

func (p *Prover) assume(k Case, nesting int) *Context {
	c := &Context{Prover: p, assumed: k, nesting: nesting}
	for _, f := range k.Given {
		c.add(f)
	}
	denials := slices.Clone(k.Denied)
	for _, t := range k.Stuck {
		denials = append(denials, c.applications(t, true)...)
	}
	for _, t := range k.Otherwise {
		denials = append(denials, c.applications(t, false)...)
	}
	for _, normal := range k.Normal {
		for place := range p.spec.Places(normal, eager) {
			denials = append(denials, c.applications(place.Term, true)...)
		}
	}
	c.assumed.Denied = denials
	// One denial can turn into a fact that simplifies the others.
	for known := -1; known != len(c.facts) && !c.Absurd && p.spend(1); {
		known, c.denied = len(c.facts), nil
		for _, d := range denials {
			c.deny(d)
		}
	}
	if !c.Absurd && len(c.facts)+len(c.denied) > 0 {
		c.Absurd = c.entails(nil)
	}
	return c
}

func eager(t *term.Term, i int) bool { return spec.IsEager(t.Symbol, i) }

// With returns c under more hypotheses.
func (c *Context) With(more ...module.Fragment) *Context {
	k := c.assumed.And(more...)
	k.Stuck, k.Otherwise = nil, nil // they are among the denials by now
	return c.assume(k, c.nesting+1)
}

func (c *Context) add(f module.Fragment) {
	if c.Absurd || !c.spend(1) {
		return
	}
	f.LHS = c.Simplify(f.LHS)
	switch f.Kind {
	case module.SortTest:
		c.addSort(f.LHS, f.Sort)
	case module.Rewrite:
		c.facts = append(c.facts, fact{Fragment: f})
	default:
		c.equate(f.LHS, c.Simplify(f.RHS))
	}
}

func (c *Context) addSort(t *term.Term, sort *term.Sort) {
	switch {
	case t.Sort.Leq(sort):
	case c.lacksSort(t, sort):
		c.Absurd = true
	case t.IsVar() && sort.Leq(t.Sort):
		c.record(spec.Equate(t, c.spec.Fresh(sort)), true)
	default:
		c.record(spec.Test(t, sort), false)
	}
}

// equate adds that two simplified terms are equal.
func (c *Context) equate(a, b *term.Term) {
	if term.Equal(a, b) {
		return
	}
	if c.distinct(a, b) {
		c.Absurd = true
		return
	}
	if parts := c.decompose(a, b); parts != nil {
		for _, f := range parts {
			c.add(f)
		}
		return
	}
	if c.prefers(a, b) {
		a, b = b, a
	}
	if value, ok := c.spec.TruthOf(b); ok && c.addTruth(a, value) {
		return
	}
	if c.isNumber(b) {
		c.markNumber(a)
	} else if c.isNumber(a) {
		c.markNumber(b)
	}
	oriented := !spec.Within(a, b, spec.Everywhere)
	c.record(spec.Equate(a, b), oriented)
	if oriented && !a.Sort.IsKind() {
		c.add(spec.Test(b, a.Sort))
	}
}

// prefers reports whether a is the better of two names for one value.
func (c *Context) prefers(a, b *term.Term) bool {
	rank := func(t *term.Term) int {
		switch {
		case t.IsVar():
			return 3
		case !c.spec.IsDefined(t.Symbol) && !c.spec.IsAbstract(t.Symbol) || t.IsGround() && c.spec.IsConstructorTerm(t):
			return 1
		case c.operation(t) != "":
			return 2
		}
		return 4
	}
	switch ra, rb := rank(a), rank(b); {
	case spec.Within(a, b, spec.Everywhere), spec.Within(b, a, spec.Everywhere):
		return spec.Within(a, b, spec.Everywhere)
	case a.IsGround() != b.IsGround() && min(ra, rb) == 1 && ra == rb:
		return a.IsGround()
	case min(ra, rb) >= 3 && a.Sort != b.Sort && (a.Sort.Leq(b.Sort) || b.Sort.Leq(a.Sort)):
		return a.Sort.Leq(b.Sort)
	case ra != rb:
		return ra < rb
	}
	return term.Compare(a, b) < 0
}

// addTruth takes apart the hypothesis that t reduces to a truth value, and reports whether
// nothing of it is left.
func (c *Context) addTruth(t *term.Term, value bool) bool {
	all := func(values ...bool) bool {
		for i, a := range t.Args {
			c.add(spec.Equate(a, c.spec.Truth(values[min(i, len(values)-1)])))
		}
		return true
	}
	switch op := c.operation(t); {
	case op == "not":
		return all(!value)
	case value && (op == "and" || op == "and-then"), !value && (op == "or" || op == "or-else"):
		return all(value)
	case op == "implies" && !value:
		return all(true, false)
	case op == "==" && value, op == "=/=" && !value:
		c.add(spec.Equate(t.Args[0], t.Args[1]))
		return true
	case op == "::" && value:
		c.add(spec.Test(t.Args[0], t.Symbol.Tested))
		return true
	case isComparison(op):
		c.markNumber(t.Args[0])
		c.markNumber(t.Args[1])
	}
	return false
}

// record adds a fact, and simplifies again those in which it rewrites something.
func (c *Context) record(f module.Fragment, oriented bool) {
	var stale []fact
	c.facts = slices.DeleteFunc(c.facts, func(old fact) bool {
		affected := oriented && (spec.Occurs(f.LHS, old.LHS) || old.RHS != nil && spec.Occurs(f.LHS, old.RHS))
		if affected {
			stale = append(stale, old)
		}
		return affected
	})
	c.facts, c.simplified = append(c.facts, fact{f, oriented}), spec.Table[*term.Term]{}
	for _, old := range stale {
		c.add(old.Fragment)
	}
}

// expand returns conjunctions of equalities and sort tests, each of which starts with done and
// makes rest hold under sub. There is none for a pattern that is not known to match.
func (c *Context) expand(rest module.Condition, sub term.Substitution, done module.Condition) []module.Condition {
	if len(rest) == 0 {
		return []module.Condition{done}
	}
	switch f := rest[0]; f.Kind {
	case module.Rewrite:
		return nil
	case module.Assignment:
		var all []module.Condition
		for _, b := range c.bind(f.LHS, c.Simplify(sub.Apply(f.RHS)), sub) {
			all = append(all, c.expand(rest[1:], b.sub, slices.Concat(done, b.tests))...)
		}
		return all
	}
	return c.expand(rest[1:], sub, slices.Concat(done, spec.ApplyCondition(sub, rest[:1])))
}

// deny adds that a conjunction of equalities and sort tests fails.
func (c *Context) deny(d module.Condition) {
	var open module.Condition
	for _, f := range spec.MapCondition(d, c.Simplify) {
		switch {
		case c.refutes(f):
			return
		case !c.holds(f):
			open = append(open, f)
		}
	}
	c.addDenial(open)
}

func (c *Context) addDenial(d module.Condition) {
	if len(d) == 0 {
		c.Absurd = true
		return
	}
	if f := d[0]; len(d) == 1 && f.Kind == module.Equality {
		for _, sides := range [][2]*term.Term{{f.LHS, f.RHS}, {f.RHS, f.LHS}} {
			if value, ok := c.spec.TruthOf(sides[1]); ok && c.IsDecided(sides[0]) {
				c.add(spec.Equate(sides[0], c.spec.Truth(!value)))
				return
			}
		}
	}
	c.denied = append(c.denied, d)
}

// applications returns conditions, over the variables of t, under which an equation applies at
// its top.
func (c *Context) applications(t *term.Term, owise bool) []module.Condition {
	if t.IsVar() {
		return nil
	}
	var conditions []module.Condition
	for _, e := range c.spec.EquationsOf(t.Symbol) {
		if e.Owise && !owise || spec.Clash(e.LHS, t) && !t.Symbol.Iter || !c.spend(1) {
			continue
		}
		for _, extension := range c.spec.Extensions(e) {
			loose := loosen(c.spec, extension, linearly|unsorted)
			for _, sub := range c.spec.Matches(c.ctx, loose.LHS, t, maxMatchers) {
				conditions = append(conditions, c.expand(loose.Condition, sub, nil)...)
			}
		}
	}
	return conditions
}
