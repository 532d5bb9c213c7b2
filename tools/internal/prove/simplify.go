package prove

import (
	"math/big"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

const (
	maxMatchers = 24
	maxNesting  = 3
)

// Simplify returns a term that has the same normal form as t in every instance.
func (c *Context) Simplify(t *term.Term) *term.Term {
	if known, ok := c.simplified.Get(t); ok {
		return known
	}
	if !c.spend(1) {
		return t
	}
	c.depth++
	result := c.simplify(t)
	c.depth--
	c.simplified.Add(t, result)
	c.simplified.Add(result, result)
	return result
}

func (c *Context) simplify(t *term.Term) *term.Term {
	s := c.spec
	if size := spec.Size(t, spec.MaxSize); !c.spend(size * size / 256) {
		return t
	}
	if t.IsGround() && s.Concrete(t) {
		normal, ok := s.Reduce(c.ctx, t)
		if !ok {
			c.fuel -= budget / 4
			return t
		}
		return normal
	}
	if !t.IsVar() {
		args := slices.Clone(t.Args)
		for i, a := range args {
			if spec.IsEager(t.Symbol, i) || isConnective(c.operation(t)) {
				args[i] = c.Simplify(a)
			}
		}
		if !slices.Equal(args, t.Args) {
			if t = t.WithArgs(args); t.IsGround() && s.Concrete(t) {
				return c.simplify(t)
			}
		}
	}
	if next := c.step(t); next != nil {
		return c.Simplify(next)
	}
	return t
}

// step rewrites at the top of t, whose arguments are simplified, or returns nil.
func (c *Context) step(t *term.Term) *term.Term {
	for _, f := range c.facts {
		if f.oriented && term.Equal(f.LHS, t) {
			return f.RHS
		}
	}
	if t.IsVar() {
		return nil
	}
	op := c.operation(t)
	if value := c.compute(op, t); value != nil || isConnective(op) {
		return value
	}
	for place := range c.spec.Places(t, func(parent *term.Term, _ int) bool { return parent == t && t.Symbol.Iter }) {
		if place.Term.Symbol != t.Symbol {
			break
		}
		for _, e := range c.spec.EquationsOf(t.Symbol) {
			if e.Owise {
				continue
			}
			if results := c.apply(e, place.Term, 1); len(results) > 0 {
				return place.Put(results[0])
			}
		}
	}
	c.leads.stuck(c, t)
	return c.otherwise(t)
}

// apply returns up to limit results of an equation or a rule at the top of t.
func (c *Context) apply(st *module.Statement, t *term.Term, limit int) []*term.Term {
	var results []*term.Term
	if spec.Clash(st.LHS, t) || !c.spend(1) {
		return nil
	}
	for _, extension := range c.spec.Extensions(st) {
		loose := loosen(c.spec, extension, unsorted)
		matchers := maxMatchers
		if len(loose.Condition) == 0 {
			matchers = limit
		}
		for _, sub := range c.spec.Matches(c.ctx, loose.LHS, t, matchers) {
			if c.solve(loose.Condition, sub, func(sub term.Substitution) bool {
				results = append(results, sub.Apply(loose.RHS))
				return len(results) >= limit
			}) {
				return results
			}
		}
	}
	return results
}

// Successors returns terms that t rewrites to by one of the statements, below the arguments that
// enter allows. It leaves out the equations with owise.
func (c *Context) Successors(t *term.Term, statements []*module.Statement, enter func(*term.Term, int) bool) []*term.Term {
	const perStatement = 64
	var results []*term.Term
	for place := range c.spec.Places(t, enter) {
		for _, st := range statements {
			if !st.Owise {
				results = append(results, spec.Map(c.apply(st, place.Term, perStatement), place.Put)...)
			}
		}
	}
	return spec.Distinct(results)
}

// solve calls done with extensions of sub under which a condition holds, until it returns true.
func (c *Context) solve(rest module.Condition, sub term.Substitution, done func(term.Substitution) bool) bool {
	if len(rest) == 0 {
		return done(sub)
	}
	pattern, subjects := rest[0].LHS, []*term.Term(nil)
	switch f := rest[0]; f.Kind {
	case module.Assignment:
		subjects = append(subjects, c.Simplify(sub.Apply(f.RHS)))
	case module.Rewrite:
		from := c.Simplify(sub.Apply(f.LHS))
		pattern, subjects = f.RHS, append(subjects, from)
		for _, known := range c.facts {
			if known.Kind == module.Rewrite && term.Equal(known.LHS, from) {
				subjects = append(subjects, c.Simplify(known.RHS))
			}
		}
	default:
		return c.Holds(spec.ApplyCondition(sub, rest[:1])) && c.solve(rest[1:], sub, done)
	}
	for _, subject := range subjects {
		for _, b := range c.bind(pattern, subject, sub) {
			if c.Holds(b.tests) && c.solve(rest[1:], b.sub, done) {
				return true
			}
		}
	}
	return false
}

// Solvable reports whether sub extends to a solution of a condition.
func (c *Context) Solvable(condition module.Condition, sub term.Substitution) bool {
	return c.solve(condition, sub, func(term.Substitution) bool { return true })
}

// Holds reports whether the equalities and sort tests hold.
func (c *Context) Holds(condition module.Condition) bool {
	for _, f := range condition {
		if f.Kind == module.SortTest && f.LHS.Sort.Leq(f.Sort) {
			continue
		}
		if f = spec.MapCondition(module.Condition{f}, c.Simplify)[0]; !c.holds(f) {
			c.leads.undecided(c, f)
			return false
		}
	}
	return true
}

// A binding is a match that counts if its tests hold.
type binding struct {
	sub   term.Substitution
	tests module.Condition
}

// bind matches a pattern, some of whose variables sub has bound already. The engine matches the
// normal form of an instance of the subject, so the pattern has to match what no reduction changes.
func (c *Context) bind(pattern, subject *term.Term, sub term.Substitution) []binding {
	loose := loosenTerm(c.spec, pattern, linearly|unsorted)
	var bindings []binding
	var back term.Substitution
	for _, matcher := range c.spec.Matches(c.ctx, loose.pattern, c.shape(subject, &back), maxMatchers) {
		matcher = spec.Map(matcher, func(b term.Binding) term.Binding { return term.Binding{Var: b.Var, Value: back.Apply(b.Value)} })
		b := binding{slices.Clone(sub), spec.ApplyCondition(matcher, loose.tests)}
		for _, v := range spec.Vars(pattern) {
			if value := matcher.Apply(loose.renaming.Apply(v)); sub.Lookup(v) == nil {
				b.sub = append(b.sub, term.Binding{Var: v, Value: value})
			} else {
				b.tests = append(b.tests, spec.Equate(sub.Lookup(v), value))
			}
		}
		bindings = append(bindings, b)
	}
	if len(bindings) == 0 {
		c.leads.value(c, subject)
	}
	return bindings
}

// otherwise applies an equation with owise at the top of t, if no other can apply in any instance.
func (c *Context) otherwise(t *term.Term) *term.Term {
	equations := c.spec.EquationsOf(t.Symbol)
	if !slices.ContainsFunc(equations, func(e *module.Statement) bool { return e.Owise }) {
		return nil
	}
	shape, ok := c.OnlyOtherwise(t)
	if !ok {
		return nil
	}
	for _, e := range equations {
		// The left side has to match what no reduction of the arguments can change.
		matches := func(x *module.Statement) bool { return c.spec.Generalizes(c.ctx, x.LHS, shape) }
		if e.Owise && slices.ContainsFunc(c.spec.Extensions(e), matches) {
			if results := c.apply(e, t, 1); len(results) > 0 {
				return results[0]
			}
		}
	}
	return nil
}

// OnlyOtherwise reports whether no equation without owise applies at the top of any instance of t,
// once its arguments are reduced. Those instances are instances of shape.
func (c *Context) OnlyOtherwise(t *term.Term) (shape *term.Term, ok bool) {
	if spec.IsBuiltin(t.Symbol) || t.Symbol.Iter || !spec.IsStrict(t.Symbol) {
		return nil, false
	}
	if slices.ContainsFunc(c.assumed.Otherwise, spec.Is(t)) {
		return t, true
	}
	var back term.Substitution
	shape = t.WithArgs(spec.Map(t.Args, func(a *term.Term) *term.Term { return c.shape(a, &back) }))
	return shape, shape.Symbol == t.Symbol && !slices.ContainsFunc(c.spec.EquationsOf(t.Symbol), func(e *module.Statement) bool {
		return !e.Owise && !c.excludes(e, shape, back)
	})
}

// excludes reports whether e applies to no instance of shape, whose holes back fills.
func (c *Context) excludes(e *module.Statement, shape *term.Term, back term.Substitution) bool {
	const maxUnifiers = 12
	if shape.Symbol.Assoc && e.LHS.Symbol != shape.Symbol {
		return false
	}
	for _, extension := range c.spec.Extensions(e) {
		extension = c.spec.Rename(extension)
		unifiers, err := c.spec.Unify(c.ctx, extension.LHS, shape)
		if err != nil || !c.spend(5) || len(unifiers) > maxUnifiers || len(unifiers) > 0 && c.nesting >= 1 {
			return false
		}
		for _, u := range unifiers {
			given := slices.Clone(u.Tests)
			for _, v := range spec.Vars(shape) {
				given = append(given, spec.Equate(back.Apply(v), u.Apply(v)))
			}
			if !c.With(append(given, spec.ApplyCondition(u.Substitution, extension.Condition)...)...).Absurd {
				return false
			}
		}
	}
	return true
}

// shape returns a term of which the normal form of every instance of t is an instance. It has a
// fresh variable, which back maps to the subterm, wherever an equation may apply.
func (c *Context) shape(t *term.Term, back *term.Substitution) *term.Term {
	if t.IsVar() || c.isNormal(t) {
		return t
	}
	shape := t.WithArgs(spec.Map(t.Args, func(a *term.Term) *term.Term { return c.shape(a, back) }))
	if c.spec.IsAbstract(t.Symbol) || t.Symbol.Idem || c.spec.IsDefined(t.Symbol) && (shape.IsVar() || c.spec.MayApply(c.ctx, shape)) {
		shape = c.spec.Fresh(t.Sort)
		*back = append(*back, term.Binding{Var: shape, Value: t})
	}
	return shape
}

func (c *Context) isNormal(t *term.Term) bool {
	if slices.ContainsFunc(c.assumed.Normal, func(normal *term.Term) bool { return spec.Within(t, normal, eager) }) {
		return true
	}
	return t.IsGround() && c.spec.Concrete(t) && (!c.spec.IsDefined(t.Symbol) && len(t.Args) == 0 || c.spec.IsNormal(c.ctx, t))
}

// IsRigid reports whether the top of t stays whatever its arguments reduce to.
func (c *Context) IsRigid(t *term.Term) bool {
	return !t.IsVar() && !c.shape(t, new(term.Substitution)).IsVar()
}

// distinct reports whether two simplified terms have different normal forms in every instance.
func (c *Context) distinct(a, b *term.Term) bool {
	if a.IsVar() && (a.Sort.IsKind() || b.Sort.Leq(a.Sort)) && !spec.Occurs(a, b) || !c.spend(3) {
		return false
	}
	back := new(term.Substitution)
	return !c.spec.MayUnify(c.ctx, c.shape(a, back), c.shape(b, back))
}

// decompose returns equalities of arguments that together mean a = b, or nil.
func (c *Context) decompose(a, b *term.Term) module.Condition {
	f := a.Symbol
	if f == nil || f != b.Symbol || !f.Free() && !f.Iter || !spec.IsStrict(f) || !c.IsRigid(a) || !c.IsRigid(b) {
		return nil
	}
	return congruence(a, b)
}

// congruence returns equalities of arguments that imply a = b, whose tops are the same.
func congruence(a, b *term.Term) module.Condition {
	if f := a.Symbol; f.Iter {
		common := slices.MinFunc([]*big.Int{a.Count(), b.Count()}, (*big.Int).Cmp)
		below := func(t *term.Term) *term.Term { return term.Iterate(f, new(big.Int).Sub(t.Count(), common), t.Args[0]) }
		return module.Condition{spec.Equate(below(a), below(b))}
	}
	var parts module.Condition
	for i := range a.Args {
		parts = append(parts, spec.Equate(a.Args[i], b.Args[i]))
	}
	return parts
}

// holds decides a simplified equality or sort test.
func (c *Context) holds(f module.Fragment) bool {
	if f.Kind == module.SortTest {
		return c.HasSort(f.LHS, f.Sort)
	}
	return c.Equal(f.LHS, f.RHS)
}

// refutes reports whether a simplified equality or sort test plainly fails in every instance.
func (c *Context) refutes(f module.Fragment) bool {
	if f.Kind == module.SortTest {
		return c.lacksSort(f.LHS, f.Sort)
	}
	return !term.Equal(f.LHS, f.RHS) && c.distinct(f.LHS, f.RHS)
}

// Equal reports whether a and b have the same normal form in every instance.
func (c *Context) Equal(a, b *term.Term) bool {
	if term.Equal(a, b) {
		return true
	}
	if a, b = c.Simplify(a), c.Simplify(b); term.Equal(a, b) {
		return true
	}
	if !c.spend(1) {
		return false
	}
	c.depth++
	defer func() { c.depth-- }()
	if c.equalArguments(a, b) || c.sameProposition(a, b) {
		return true
	}
	informed := len(c.facts)+len(c.denied) > 0 || len(c.spec.Axioms()) > 0 || c.operation(a) != "" || c.operation(b) != ""
	return informed && c.entails(func(e *encoder) literal { return e.equality(a, b) })
}

func (c *Context) equalArguments(a, b *term.Term) bool {
	f := a.Symbol
	switch {
	case f == nil || f != b.Symbol || len(a.Args) != len(b.Args) || a.IsLiteral():
		return false
	case differLazily(a, b):
		return false
	case f.Comm:
		left, right := spec.Cancel(a.Args, b.Args)
		for _, t := range left {
			i := slices.IndexFunc(right, func(u *term.Term) bool { return c.Equal(t, u) })
			if i < 0 {
				return false
			}
			right = slices.Delete(right, i, i+1)
		}
		return true
	}
	return !slices.ContainsFunc(congruence(a, b), func(part module.Fragment) bool { return !c.Equal(part.LHS, part.RHS) })
}

// differLazily reports whether a and b, of one operator, differ in an argument that is never reduced.
func differLazily(a, b *term.Term) bool {
	for i := range a.Args {
		if !spec.IsActive(a.Symbol, i) && (a.Symbol.Iter || !term.Equal(a.Args[i], b.Args[i])) {
			return true
		}
	}
	return false
}
