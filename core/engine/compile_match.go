package engine

// One pattern as a sequence of tests and generators. The part that needs no search comes first,
// so that the variables which it binds narrow the rest.

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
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
	return subject{reg: r, reduced: (s.reduced || s.fresh) && f.isEager(i), attributes: f.Object && i == 2}
}

// part is child for a register that may also hold a portion of s, or f's identity.
func (s subject) part(f *symbol, r reg) subject {
	whole := s.reduced || s.fresh && f.inert
	return subject{reg: r, reduced: whole && f.strategy == nil && len(f.memberships) == 0 && (f.identity == none || f.plainIdentity)}
}

func (c *compiler) loadArguments(f *symbol, s subject) []subject {
	args := make([]subject, f.Arity())
	for i := range args {
		args[i] = s.child(f, i, c.produce(instr{op: opLoad, a: s.reg, k: ref(1 + i)}))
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
		f := c.symbol(t.Symbol)
		op, key, rigid := c.discriminant(t)
		if rigid && !g.switched {
			c.testKey(op, g.reg, key, f.Range)
			g.switched = true
		}
		switch {
		case rigid && op == opSwitchRef:
		case t.IsLiteral() || c.isNumeral(t):
			c.testEqualTo(g.reg, t, c.delay)
		case f == c.numbers.minus:
			visit(goal{t.Args[0], g.child(f, 0, c.attempt(instr{op: opNegated, a: g.reg, symbol: f}))})
		case f.shape == shapeFree:
			for i, a := range c.loadArguments(f, g.subject) {
				visit(goal{t.Args[i], a})
			}
		case f.shape == shapeTower:
			inner := c.attempt(instr{op: opPeel, symbol: f, a: g.reg, b: c.count(t), k: smallCount(t), flag: g.fresh})
			visit(goal{t.Args[0], g.part(f, inner)})
		default:
			later = append(later, g)
		}
		passed = append(passed, g)
	}
	for _, g := range goals {
		visit(g)
	}
	for _, g := range later {
		switch f := c.symbol(g.pattern.Symbol); {
		case c.isBound(g.pattern):
			c.testEqualTo(g.reg, g.pattern, c.delay)
		case f.shape == shapePair:
			c.matchPair(f, g)
		case f.shape == shapeBag:
			c.matchBag(f, g.pattern.Args, g.subject, false)
		default:
			c.matchList(f, g.pattern.Args, g.subject, false)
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

// count returns a register with the number of times that the top of t is iterated.
func (c *compiler) count(t *term.Term) reg {
	if k := smallCount(t); k != none {
		return c.constant(k)
	}
	return c.produce(instr{op: opNumber, aux: t.Count()})
}

func smallCount(t *term.Term) ref {
	if n := t.Count(); n.IsInt64() && n.Int64() <= maxSmall {
		return small(int(n.Int64()))
	}
	return none
}

func (c *compiler) bind(v *term.Term, s subject) {
	if known, ok := c.lookup(v); ok {
		c.test(instr{op: opEqual, a: known.matched(), b: s.reg})
		return
	}
	c.testSort(s, v.Sort)
	c.learn(fact{term: v, reg: s.reg, reduced: s.reduced})
}

// A sortTest is the operand of opTestSort.
type sortTest struct {
	sorts bits
	kind  *term.Kind
}

func (c *compiler) testSort(s subject, sort *term.Sort) {
	if bound := c.bounds[s.reg]; sort.IsKind() || bound != nil && bound.Leq(sort) {
		return
	}
	c.test(instr{op: opTestSort, a: s.reg, aux: &sortTest{below(sort), sort.Kind}, flag: !s.reduced && len(c.flat.Memberships) > 0})
	c.bounds[s.reg] = sort
}

// testEqualTo tests that register r holds the instance of t, which instance puts in a register.
func (c *compiler) testEqualTo(r reg, t *term.Term, instance func(*term.Term) reg) {
	if k, ok := c.staticRef(t); ok && (k.isSmall() || c.symbol(t.Symbol).constant != none || c.symbol(t.Symbol).interned != nil) {
		c.test(instr{op: opTestRef, a: r, k: k}) // such a term has no other node
		return
	}
	c.test(instr{op: opEqual, a: r, b: instance(t)})
}

func (c *compiler) matchPair(f *symbol, g goal) {
	collapses := c.canCollapse(g.pattern)
	pair := c.generate(instr{op: opPair, symbol: f, a: g.reg, e: c.newReg(), flag: collapses})
	known := g.subject
	if f.strategy != nil || collapses && f.identity != none && !f.plainIdentity {
		known = subject{}
	}
	c.matchAll([]goal{{g.pattern.Args[0], known.child(f, 0, pair.d)}, {g.pattern.Args[1], known.child(f, 1, pair.e)}})
}

// An extension is what a match at the top of an associative or iterated term leaves unmatched:
// an open bag, two open lists, or the count of the levels above.
type extension struct {
	symbol  *symbol
	parts   []reg
	pending func() []reg
	// remainder is what the pending part of a bag holds.
	remainder remainder
}

func (x *extension) materialize() []reg {
	if x.parts == nil {
		x.parts = x.pending()
	}
	return x.parts
}

func (x *extension) testEmpty(c *compiler) {
	for _, part := range x.parts {
		if x.symbol.Iter {
			c.test(instr{op: opTestRef, a: part, k: zero})
		} else {
			c.test(instr{op: opTestEmpty, a: part})
		}
	}
}

// matchTop matches t against s or, if f is not nil, against a portion of s, which is headed by f.
func (c *compiler) matchTop(t *term.Term, s subject, f *symbol) *extension {
	if f == nil {
		c.match(t, s)
		return nil
	}
	items := []*term.Term{t}
	if t.Symbol == f.Symbol {
		items = t.Args
	}
	switch f.shape {
	case shapeBag:
		return c.matchBag(f, items, s, true)
	case shapeList:
		return c.matchList(f, items, s, true)
	}
	levels := c.constant(one)
	if t.Symbol == f.Symbol {
		levels = c.count(t)
	}
	exact := ref(0)
	if t.Symbol == f.Symbol && !c.canBecome(t.Args[0], f.Symbol) {
		exact = 1
	}
	in := c.generate(instr{op: opUnwrap, symbol: f, a: s.reg, b: levels, e: c.newReg(), k: exact, flag: s.fresh})
	s.reg, s.switched = in.d, false
	c.match(t, s)
	return &extension{symbol: f, parts: []reg{in.e}}
}

// A greed decides the order of a pattern's matches. As in Maude, one whose first match is all that
// counts starts with the likeliest to make progress.
type greed struct {
	first bool             // only the first solution is asked for
	later module.Condition // what can still reject a match
}

func (g greed) covers(patterns []*term.Term) bool {
	var vars []*term.Term
	for _, t := range patterns {
		vars = term.AppendVars(vars, t)
	}
	used := g.later.AppendVars(nil)
	return g.first && len(g.later.AppendVars(vars)) == len(vars)+len(used)
}

// A portion describes what one variable may take of a bag or a list.
type portion struct {
	least, most int // elements; most is negative for no bound
	order       sizeOrder
	reserve     int // the elements that the rest of the pattern needs

	// The rest is for bags.
	times       int  // how often the variable occurs
	exact       bool // nothing may be left
	take, leave bits // the sorts of the elements that may go each way; nil for all
}

type sizeOrder uint8

const (
	smallestFirst sizeOrder = iota
	emptyLast               // an equation that takes the identity first often loops
	largestFirst
)

// size returns the nth size to try between least and most, or -1.
func (o sizeOrder) size(n, least, most int) int {
	switch {
	case n > most-least:
		return -1
	case o == largestFirst:
		return most - n
	case o == emptyLast && least == 0:
		return (n + 1) % (most + 1)
	}
	return least + n
}

// portionFor returns the bounds on what the argument t of f can match.
func (c *compiler) portionFor(f *symbol, t *term.Term) *portion {
	p := &portion{least: 1, most: 1, times: 1}
	if c.canBeIdentity(t, f.Symbol) {
		p.least = 0
	}
	if c.canBecome(t, f.Symbol) {
		p.most = -1
	}
	return p
}

// A selection is the operand of the instructions that pick elements or look at what is left.
type selection struct {
	// counts are the copies taken by earlier picks, whose ranks are the first of the args.
	counts []int

	// For opPick. The other args are the leading arguments of an element headed by top or,
	// without a top, the element itself, if it is known.
	count int
	top   *symbol
	// follows says that all such elements come after that of the last pick.
	follows bool

	// For the tests of a portion's sort. If sorts is nil, the portion must be empty.
	sorts      bits
	covers     bits // the sorts of a whole all of whose portions fit
	mayBeEmpty bool
}

// hasStaticSorts reports whether the sort of a portion of a node follows from those of its elements.
func (f *symbol) hasStaticSorts() bool {
	return len(f.memberships) == 0 && (f.identity == none || f.plainIdentity)
}

// bindPortion binds v to a portion of s after test, but puts off building it.
func (c *compiler) bindPortion(f *symbol, v *term.Term, s subject, sel selection, test, build instr) {
	sel.sorts, sel.covers = below(v.Sort), newBits(len(f.Range.Sorts))
	sel.mayBeEmpty = f.Identity != nil && f.Identity.Sort.Leq(v.Sort)
	for whole := range f.sorts().results.all() {
		// An open node of one element or none has the sort 0, and says nothing about it.
		if f.sorts().parts[whole].subsetOf(sel.sorts) && (whole > 0 || v.Sort.IsKind()) {
			sel.covers.add(whole)
		}
	}
	test.aux = &sel
	c.test(test)
	c.learn(fact{term: v, reduced: s.part(f, 0).reduced, pending: func() reg {
		r := c.produce(instr{op: opClose, symbol: f, a: c.produce(build), flag: s.fresh && !f.inert})
		c.bounds[r] = v.Sort
		return r
	}})
}

// matchOpen matches t against the term of an open portion of s.
func (c *compiler) matchOpen(f *symbol, t *term.Term, s subject, open reg) {
	c.match(t, s.part(f, c.attempt(instr{op: opClose, symbol: f, a: open, flag: s.fresh && !f.inert})))
}

// open returns s as an open node of f, whose elements have their true sorts.
func (c *compiler) open(f *symbol, s subject, extend bool) reg {
	if len(c.flat.Memberships) > 0 && f.hasStaticSorts() && !s.reduced && (!s.fresh || f.strategy != nil) {
		c.emit(instr{op: opClassify, a: s.reg, flag: f.strategy != nil && (s.switched || extend)})
	}
	if s.switched || extend {
		return s.reg
	}
	return c.produce(instr{op: opOpen, symbol: f, a: s.reg})
}

// sureElements returns how many elements the patterns match at the least.
func (c *compiler) sureElements(f *symbol, patterns []*term.Term) int {
	return len(slices.DeleteFunc(slices.Clone(patterns), func(t *term.Term) bool { return c.canBeIdentity(t, f.Symbol) }))
}
