package compile

// Right sides and conditions: innermost evaluation by direct calls, each distinct subterm once.

import (
	"cmp"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
	"github.com/gomaude/gomaude/core/term"
)

// evaluate returns a register with the normal form of t's instance or, for a tail, returns that
// from the function.
func (c *compiler) evaluate(t *term.Term, tail bool) reg {
	if k, ok := c.Image.StaticRef(t); ok {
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
		c.emit(instr{Op: bytecode.OpReturn, A: r})
	}
	return r
}

func (c *compiler) force(r reg) reg { return c.produce(instr{Op: bytecode.OpForce, A: r}) }

func (c *compiler) compute(t *term.Term, tail bool) reg {
	f := c.Symbol(t.Symbol)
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
	switch b := c.Operator(f).Builtin; {
	case b != nil && b.Kind == primitive.Equality && f.EvalOrder == nil && !f.Memo:
		return c.equality(b, args, tail)
	case b != nil && b.Arith != primitive.ArithNone:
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
	if f.EvalOrder != nil && !f.Assoc {
		for _, i := range f.EagerArguments() {
			args[i-1] = c.evaluate(terms[i-1], false)
		}
	}
	for i, a := range terms {
		switch {
		case args[i] != 0:
		case f.IsEager(i):
			args[i] = c.evaluate(a, false)
		default:
			args[i] = c.delay(a)
		}
	}
	return args
}

// delay returns a register with t's instance, unevaluated.
func (c *compiler) delay(t *term.Term) reg {
	if k, ok := c.Image.StaticRef(t); ok {
		return c.constant(k)
	}
	// The value of an equal subterm in an eager place would show through where the lazy one is printed.
	if known, ok := c.lookup(t); ok && (t.IsVar() || !known.reduced) {
		return known.matched()
	}
	in := instr{Op: bytecode.OpDelay, Symbol: c.Symbol(t.Symbol)}
	if t.IsLiteral() {
		in = instr{Op: bytecode.OpInstance, Aux: &heap.Template{Term: t}}
	}
	for _, a := range t.Args {
		in.Args = append(in.Args, c.delay(a))
	}
	if t.Symbol.Iter {
		in.B = c.count(t)
	}
	r := c.produce(in)
	if c.find(t) == nil {
		c.learn(fact{term: t, reg: r})
	}
	return r
}

func (c *compiler) apply(f *symbol, args []reg, count reg, tail bool) reg {
	if !c.TakesNode(f) {
		return c.applyFree(f, args, tail)
	}
	return c.reduceNode(f, tail, func(collapsed label) reg {
		return c.produce(instr{Op: bytecode.OpMake, Symbol: f, Args: args, B: count, Target: collapsed})
	})
}

func (c *compiler) applyFree(f *symbol, args []reg, tail bool) reg {
	switch {
	case f.Inert:
		return c.result(c.build(f, args), tail)
	case tail:
		c.emit(instr{Op: bytecode.OpTailCall, Callee: c.Operator(f).Function(bytecode.RoleReducer), Args: args})
		return 0
	}
	return c.produce(instr{Op: bytecode.OpCall, Callee: c.Operator(f).Function(bytecode.RoleReducer), Args: args})
}

func (c *compiler) build(f *symbol, args []reg) reg {
	if f.Constant != none {
		return c.constant(f.Constant)
	}
	bounds := make(bytecode.ArgumentSorts, len(args))
	for i, a := range args {
		bounds[i] = cmp.Or(c.bounds[a], f.Domain[i].Top())
	}
	return c.produce(instr{Op: bytecode.OpBuild, Symbol: f, Args: args, Aux: bounds})
}

// reduceNode reduces the node of f that make emits, unless that collapses.
func (c *compiler) reduceNode(f *symbol, tail bool, make func(collapsed label) reg) reg {
	collapsed, done := c.newLabel(), c.newLabel()
	r := make(collapsed)
	switch {
	case f.Inert:
	case tail:
		c.emit(instr{Op: bytecode.OpTailCall, Callee: c.Operator(f).Function(bytecode.RoleReducer), Args: []reg{r}})
	default:
		c.emit(instr{Op: bytecode.OpCall, D: r, Callee: c.Operator(f).Function(bytecode.RoleReducer), Args: []reg{r}})
	}
	if f.EvalOrder != nil || f.IdentityNode != none && !f.PlainIdentity {
		c.jump(done)
		c.place(collapsed)
		c.emit(instr{Op: bytecode.OpForce, D: r, A: r})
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
	if f.Inert && f.Assoc && rhs.Symbol == f.Symbol {
		terms = rhs.Args
	}
	if x.parts == nil && x.remainder.canAmend() {
		return c.amend(x.remainder, terms, tail)
	}
	x.materialize()
	return extensibleTheoryOf(f).surround(c, x, c.arguments(f, terms), tail)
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
		j.emit(instr{Op: bytecode.OpMove, D: j.result, A: r})
		j.jump(j.done)
	}
}

func (j join) end() reg {
	j.place(j.done)
	return j.result
}

func (c *compiler) equality(b *primitive.Op, args []reg, tail bool) reg {
	c.emit(instr{Op: bytecode.OpCount})
	j := c.newJoin(tail)
	j.arm(func() reg {
		c.test(instr{Op: bytecode.OpEqual, A: args[0], B: args[1]})
		return c.evaluate(b.Outcomes[1], tail)
	})
	j.arm(func() reg { return c.evaluate(b.Outcomes[0], tail) })
	return j.end()
}

func (c *compiler) arithmetic(f *symbol, args []reg, tail bool) reg {
	call := &primitive.ArithCall{Op: c.Operator(f).Builtin}
	if call.Op.Arith.IsTest() {
		for i, t := range call.Op.Outcomes {
			outcome, ok := c.Image.StaticRef(t)
			if !ok {
				return c.apply(f, args, 0, tail)
			}
			call.Outcomes[i] = outcome
		}
	}
	result, general, done := c.newReg(), c.newLabel(), c.newLabel()
	left := args[0]
	for _, right := range args[1:] {
		c.emit(instr{Op: bytecode.OpArith, Symbol: f, D: result, A: left, B: right, Aux: call, Target: general})
		left = result
	}
	c.emit(instr{Op: bytecode.OpCount})
	c.seldom(general, func() {
		c.emit(instr{Op: bytecode.OpMove, D: result, A: c.apply(f, args, 0, false)})
		c.jump(done)
	})
	c.place(done)
	return c.result(result, tail)
}
