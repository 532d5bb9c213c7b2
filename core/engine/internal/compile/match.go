package compile

// One pattern as a sequence of tests and generators. The part that needs no search comes first,
// so that the variables which it binds narrow the rest.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// A subject is a register to be matched, with what is known about its term.
type subject struct {
	reg      reg
	reduced  bool
	fresh    bool // it is being rewritten: not reduced, but its eager arguments are
	switched bool // it is known to have the pattern's top
	// attributes says that it is the attribute set of an object, which is a hint and no more.
	attributes bool
}

type goal struct {
	pattern *term.Term
	subject
}

// child returns what is known about argument i of s, a node of f, once it is in register r.
func (s subject) child(f *symbol, i int, r reg) subject {
	return subject{reg: r, reduced: (s.reduced || s.fresh) && f.IsEager(i), attributes: f.Object && i == 2}
}

// part is child for a register that may also hold a portion of s, or f's identity.
func (s subject) part(f *symbol, r reg) subject {
	whole := s.reduced || s.fresh && f.Inert
	return subject{reg: r, reduced: whole && f.EvalOrder == nil && !f.HasMemberships && (f.IdentityNode == none || f.PlainIdentity)}
}

func (c *compiler) loadArguments(f *symbol, s subject) []subject {
	args := make([]subject, f.Arity())
	for i := range args {
		args[i] = s.child(f, i, c.produce(instr{Op: bytecode.OpLoad, A: s.reg, K: ref(1 + i)}))
	}
	return args
}

func (c *compiler) match(t *term.Term, s subject) { c.matchAll([]goal{{t, s}}) }

func (c *compiler) matchAll(goals []goal) {
	var later, passed []goal
	var visit func(goal)
	visit = func(g goal) {
		t := g.pattern
		if t.IsVar() {
			c.bind(t, g.subject)
			return
		}
		f := c.Symbol(t.Symbol)
		op, key, rigid := c.discriminant(t)
		if rigid && !g.switched {
			c.testKey(op, g.reg, key, f.Range)
			g.switched = true
		}
		switch {
		case rigid && op == bytecode.OpSwitchRef:
		case t.IsLiteral() || c.IsNumeral(t):
			c.testEqualTo(g.reg, t, c.delay)
		case f == c.Numbers.Minus:
			visit(goal{t.Args[0], g.child(f, 0, c.attempt(instr{Op: bytecode.OpNegated, A: g.reg, Symbol: f}))})
		case f.Shape == layout.ShapeFree:
			for i, a := range c.loadArguments(f, g.subject) {
				visit(goal{t.Args[i], a})
			}
		case f.Shape == layout.ShapeTower:
			visit(c.peel(f, g))
		default:
			later = append(later, g)
		}
		passed = append(passed, g)
	}
	for _, g := range goals {
		visit(g)
	}
	for len(later) > 0 {
		patterns := make([]*term.Term, len(later))
		for i, g := range later {
			patterns[i] = g.pattern
		}
		next := c.NextGoal(patterns, c.isBound)
		g := later[next]
		later = slices.Delete(later, next, next+1)
		switch f := c.Symbol(g.pattern.Symbol); {
		case c.isBound(g.pattern):
			c.testEqualTo(g.reg, g.pattern, c.delay)
		default:
			theoryOf(f).match(c, f, g)
		}
	}
	for _, g := range passed {
		c.share(g)
	}
}

// share lets the right side use a subterm that has matched instead of building it again.
func (c *compiler) share(g goal) {
	if g.reduced && len(g.pattern.Args) > 0 {
		c.learn(fact{term: g.pattern, reg: g.reg, reduced: true})
	}
}

func (c *compiler) bind(v *term.Term, s subject) {
	if known, ok := c.lookup(v); ok {
		c.test(instr{Op: bytecode.OpEqual, A: known.matched(), B: s.reg})
		return
	}
	c.testSort(s, v.Sort)
	c.learn(fact{term: v, reg: s.reg, reduced: s.reduced})
}

func (c *compiler) testSort(s subject, sort *term.Sort) {
	if bound := c.bounds[s.reg]; sort.IsKind() || bound != nil && bound.Leq(sort) {
		return
	}
	c.test(instr{Op: bytecode.OpTestSort, A: s.reg, Aux: &bytecode.SortTest{Sorts: layout.Below(sort), Kind: sort.Kind}, Mode: bytecode.MayBeUnsorted.When(!s.reduced && c.HasMemberships)})
	c.bounds[s.reg] = sort
}

// testEqualTo tests that register r holds the instance of t, which instance puts in a register.
func (c *compiler) testEqualTo(r reg, t *term.Term, instance func(*term.Term) reg) {
	if k, ok := c.Image.StaticRef(t); ok && (k.IsSmall() || c.Symbol(t.Symbol).Constant != none || c.Symbol(t.Symbol).Interned != nil) {
		c.test(instr{Op: bytecode.OpTestRef, A: r, K: k}) // such a term has no other node
		return
	}
	c.test(instr{Op: bytecode.OpEqual, A: r, B: instance(t)})
}
