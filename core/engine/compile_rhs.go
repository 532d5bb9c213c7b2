package engine

// Right sides and conditions: innermost evaluation by direct calls, each distinct subterm once.

import (
	"slices"

	"github.com/gomaude/gomaude/core/term"
)

// evaluate returns a register with the normal form of t's instance or, for a tail, returns that
// from the function.
func (c *compiler) evaluate(t *term.Term, tail bool) reg {
	if k, ok := c.staticRef(t); ok {
		r := c.constant(k)
		c.bounds[r] = t.Sort
		return c.result(r, tail)
	}
	known, ok := c.lookup(t)
	switch {
	case ok && known.reduced:
		return c.result(known.reg, tail)
	case ok && t.IsVar():
		known.thunk, known.reg = known.reg, c.result(c.force(known.reg), tail)
	default:
		known.reg = c.compute(t, tail)
	}
	c.learn(fact{term: t, reg: known.reg, reduced: true, thunk: known.thunk})
	return known.reg
}

func (c *compiler) result(r reg, tail bool) reg {
	if tail {
		c.emit(instr{op: opReturn, a: r})
	}
	return r
}

func (c *compiler) force(r reg) reg { return c.produce(instr{op: opForce, a: r}) }

func (c *compiler) compute(t *term.Term, tail bool) reg {
	f := c.symbol(t.Symbol)
	if t.IsLiteral() {
		return c.result(c.force(c.delay(t)), tail)
	}
	if choices := c.choices(f, t); choices != nil {
		return c.conditional(f, t, choices, tail)
	}
	if i, r := c.remainderIn(t); i >= 0 {
		return c.amend(r, slices.Delete(slices.Clone(t.Args), i, i+1), tail)
	}
	args := c.arguments(f, t.Args)
	switch b := f.builtin; {
	case b != nil && b.kind == builtinEquality && f.strategy == nil && !f.Memo:
		return c.equality(b, args, tail)
	case b != nil && b.arith != arithNone:
		return c.arithmetic(f, args, tail)
	case c.isConnective(f, len(args)):
		return c.connective(f, args, tail)
	case f.Iter:
		return c.apply(f, args, c.count(t), tail)
	}
	return c.apply(f, args, 0, tail)
}

// arguments evaluates the eager arguments of f, in the order of its strategy, and delays the others.
func (c *compiler) arguments(f *symbol, terms []*term.Term) []reg {
	args := make([]reg, len(terms))
	if f.strategy != nil && !f.Assoc {
		for _, i := range f.eagerArguments() {
			args[i-1] = c.evaluate(terms[i-1], false)
		}
	}
	for i, a := range terms {
		switch {
		case args[i] != 0:
		case f.isEager(i):
			args[i] = c.evaluate(a, false)
		default:
			args[i] = c.delay(a)
		}
	}
	return args
}

// delay returns a register with t's instance, unevaluated.
func (c *compiler) delay(t *term.Term) reg {
	if k, ok := c.staticRef(t); ok {
		return c.constant(k)
	}
	// The value of an equal subterm in an eager place would show through where the lazy one is printed.
	if known, ok := c.lookup(t); ok && (t.IsVar() || !known.reduced) {
		return known.matched()
	}
	in := instr{op: opDelay, symbol: c.symbol(t.Symbol)}
	if t.IsLiteral() {
		in = instr{op: opInstance, aux: &template{term: t}}
	}
	for _, a := range t.Args {
		in.args = append(in.args, c.delay(a))
	}
	if t.Symbol.Iter {
		in.b = c.count(t)
	}
	r := c.produce(in)
	if c.find(t) == nil {
		c.learn(fact{term: t, reg: r})
	}
	return r
}

func (c *compiler) apply(f *symbol, args []reg, count reg, tail bool) reg {
	if !c.takesNode(f) {
		return c.applyFree(f, args, tail)
	}
	return c.reduceNode(f, tail, func(collapsed label) reg {
		return c.produce(instr{op: opMake, symbol: f, args: args, b: count, target: collapsed})
	})
}

func (c *compiler) applyFree(f *symbol, args []reg, tail bool) reg {
	switch {
	case f.inert:
		return c.result(c.build(f, args), tail)
	case tail:
		c.emit(instr{op: opTailCall, callee: f.function(roleReducer), args: args})
		return 0
	}
	return c.produce(instr{op: opCall, callee: f.function(roleReducer), args: args})
}

func (c *compiler) build(f *symbol, args []reg) reg {
	if f.constant != none {
		return c.constant(f.constant)
	}
	bounds := make([]*term.Sort, len(args))
	for i, a := range args {
		if bounds[i] = c.bounds[a]; bounds[i] == nil {
			bounds[i] = f.Domain[i].Top()
		}
	}
	return c.produce(instr{op: opBuild, symbol: f, args: args, aux: bounds})
}

// reduceNode reduces the node of f that make emits, unless that collapses.
func (c *compiler) reduceNode(f *symbol, tail bool, make func(collapsed label) reg) reg {
	collapsed, done := c.newLabel(), c.newLabel()
	r := make(collapsed)
	switch {
	case f.inert:
	case tail:
		c.emit(instr{op: opTailCall, callee: f.function(roleReducer), args: []reg{r}})
	default:
		c.emit(instr{op: opCall, d: r, callee: f.function(roleReducer), args: []reg{r}})
	}
	if f.strategy != nil || f.identity != none && !f.plainIdentity {
		c.jump(done)
		c.place(collapsed)
		c.emit(instr{op: opForce, d: r, a: r})
	} else {
		c.place(collapsed)
	}
	c.place(done)
	return c.result(r, tail)
}

// replacePortion evaluates the term that has rhs in the place of a matched portion.
func (c *compiler) replacePortion(x *extension, rhs *term.Term, tail bool) reg {
	f := x.symbol
	terms := []*term.Term{rhs}
	if f.inert && f.Assoc && rhs.Symbol == f.Symbol {
		terms = rhs.Args
	}
	if x.parts == nil && x.remainder.canAmend() {
		return c.amend(x.remainder, terms, tail)
	}
	x.materialize()
	args := c.arguments(f, terms)
	switch f.shape {
	case shapeTower:
		return c.reduceNode(f, tail, func(collapsed label) reg {
			return c.produce(instr{op: opMake, symbol: f, args: args, b: x.parts[0], target: collapsed})
		})
	case shapeBag:
		return c.apply(f, append(args, x.parts[0]), 0, tail)
	}
	return c.apply(f, slices.Concat(x.parts[:1], args, x.parts[1:]), 0, tail)
}

// A join gathers the results of alternatives in one register, unless each is a tail.
type join struct {
	*compiler
	tail   bool
	result reg
	done   label
}

func (c *compiler) newJoin(tail bool) join { return join{c, tail, c.newReg(), c.newLabel()} }

// arm compiles one alternative, which finds in c.fail the label of the next.
func (j join) arm(value func() reg) {
	next := j.newLabel()
	j.branch(func() {
		j.fail = next
		j.leave(value())
	})
	j.place(next)
}

func (j join) leave(r reg) {
	if !j.tail {
		j.emit(instr{op: opMove, d: j.result, a: r})
		j.jump(j.done)
	}
}

func (j join) end() reg {
	j.place(j.done)
	return j.result
}

func (c *compiler) equality(b *builtinOp, args []reg, tail bool) reg {
	c.emit(instr{op: opCount})
	j := c.newJoin(tail)
	j.arm(func() reg {
		c.test(instr{op: opEqual, a: args[0], b: args[1]})
		return c.evaluate(b.outcomes[1], tail)
	})
	j.arm(func() reg { return c.evaluate(b.outcomes[0], tail) })
	return j.end()
}

func (c *compiler) arithmetic(f *symbol, args []reg, tail bool) reg {
	var outcomes [2]ref
	if f.builtin.arith.isTest() {
		for i, t := range f.builtin.outcomes {
			var ok bool
			if outcomes[i], ok = c.staticRef(t); !ok {
				return c.apply(f, args, 0, tail)
			}
		}
	}
	result, general, done := c.newReg(), c.newLabel(), c.newLabel()
	left := args[0]
	for _, right := range args[1:] {
		c.emit(instr{op: opArith, symbol: f, d: result, a: left, b: right, aux: &outcomes, target: general})
		left = result
	}
	c.emit(instr{op: opCount})
	c.seldom(general, func() {
		c.emit(instr{op: opMove, d: result, a: c.apply(f, args, 0, false)})
		c.jump(done)
	})
	c.place(done)
	return c.result(result, tail)
}
