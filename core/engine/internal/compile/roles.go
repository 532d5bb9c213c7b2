package compile

// The functions of an operator, by role.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

func (c *compiler) params(n int) []reg {
	c.fn.Params = n
	regs := make([]reg, n)
	for i := range regs {
		regs[i] = c.newReg()
	}
	return regs
}

// A redex is the term at whose top statements are tried: a node, or the arguments of a free
// operator, or both.
type redex struct {
	symbol *symbol
	subject
	args []subject
}

func (c *compiler) reducerParams(f *symbol) redex {
	r := redex{symbol: f, subject: subject{fresh: true}}
	if c.TakesNode(f) {
		r.reg = c.params(1)[0]
		return r
	}
	for i, arg := range c.params(f.Arity()) {
		r.args = append(r.args, subject{reg: arg, reduced: f.IsEager(i)})
	}
	return r
}

// nodeParam starts a function that is given one node of f.
func (c *compiler) nodeParam(f *symbol, s subject) redex {
	s.reg = c.params(1)[0]
	r := redex{symbol: f, subject: s}
	if !c.TakesNode(f) {
		r.args = c.loadArguments(f, s)
	}
	return r
}

func (r *redex) inputs() []reg {
	if r.reg != 0 {
		return []reg{r.reg}
	}
	regs := make([]reg, len(r.args))
	for i, a := range r.args {
		regs[i] = a.reg
	}
	return regs
}

// nodeOf returns the redex as a node, which it builds if need be.
func (c *compiler) nodeOf(r *redex) subject {
	s := r.subject
	if s.reg == 0 {
		s.reg = c.build(r.symbol, r.inputs())
	}
	return s
}

func (c *compiler) memoizer(f *symbol) {
	r := c.reducerParams(f)
	key := c.nodeOf(&r).reg
	c.fail = c.newLabel()
	c.emit(instr{Op: bytecode.OpReturn, A: c.attempt(instr{Op: bytecode.OpRecall, A: key})})
	c.place(c.fail)
	value := c.produce(instr{Op: bytecode.OpCall, Callee: c.Operator(f).Function(bytecode.RoleEquations), Args: r.inputs()})
	c.emit(instr{Op: bytecode.OpMemoize, A: key, B: value})
	c.emit(instr{Op: bytecode.OpReturn, A: value})
}

func (c *compiler) reducer(f *symbol) {
	r := c.reducerParams(f)
	for steps := f.Steps()[len(f.EagerArguments()):]; len(steps) > 0; {
		next := slices.Index(steps, 0)
		c.forceArguments(&r, steps[:next])
		steps = steps[next+1:]
		if !c.Operator(f).DefersEquations() {
			c.tryBuiltin(&r)
		}
		if equations := c.Operator(f).EquationsAt(len(steps) == 0); len(equations) > 0 {
			c.tryClauses(&r, equations, c.applyEquation)
		}
	}
	if f.EvalOrder != nil && c.HasMemberships {
		for _, arg := range r.inputs() {
			c.emit(instr{Op: bytecode.OpClassify, A: arg, Mode: bytecode.WholeNode.When(r.reg != 0)})
		}
	}
	if node := c.nodeOf(&r).reg; f.HasMemberships {
		c.emit(instr{Op: bytecode.OpTailCall, Callee: c.Operator(f).Function(bytecode.RoleClassifier), Args: []reg{node}})
	} else {
		c.emit(instr{Op: bytecode.OpReturn, A: node})
	}
}

// forceArguments reduces some arguments of the redex, counted from 1.
func (c *compiler) forceArguments(r *redex, which []int) {
	if r.reg == 0 {
		for _, i := range which {
			r.args[i-1] = subject{reg: c.force(r.args[i-1].reg), reduced: true}
		}
	} else if len(which) > 0 {
		collapsed := c.newLabel()
		r.reg = c.produce(instr{Op: bytecode.OpSuspend, A: r.reg})
		r.reg = c.remakeForced(r.symbol, r.reg, which, collapsed)
		c.seldom(collapsed, func() { c.emit(instr{Op: bytecode.OpReturn, A: c.force(r.reg)}) })
	}
}

// remakeForced returns a fresh copy of node with some arguments reduced, and goes to collapsed
// with the result if that is no new node of f.
func (c *compiler) remakeForced(f *symbol, node reg, which []int, collapsed label) reg {
	cells := c.constant(layout.Zero)
	switch {
	case f.Assoc && len(which) > 0:
		done := c.newLabel()
		c.branch(func() {
			c.fail = done
			arg := c.generate(instr{Op: bytecode.OpNextArgument, Symbol: f, A: node}).D
			c.emit(instr{Op: bytecode.OpCons, D: cells, A: c.force(arg), B: cells})
			c.jump(c.fail)
		})
		c.place(done)
	case f.Shape == layout.ShapeTower && len(which) > 0:
		count, base := c.produce(instr{Op: bytecode.OpLoad, A: node, K: 1}), c.produce(instr{Op: bytecode.OpLoad, A: node, K: 2})
		return c.produce(instr{Op: bytecode.OpMake, Symbol: f, Args: []reg{c.force(base)}, B: count, Target: collapsed})
	case len(which) > 0:
		return c.produce(instr{Op: bytecode.OpMake, Symbol: f, Args: c.loadForced(f, node, which), Target: collapsed})
	}
	return c.produce(instr{Op: bytecode.OpRemake, A: node, B: cells, Target: collapsed})
}

func (c *compiler) loadForced(f *symbol, node reg, which []int) []reg {
	args := make([]reg, f.Arity())
	for i := range args {
		args[i] = c.produce(instr{Op: bytecode.OpLoad, A: node, K: ref(1 + i)})
	}
	for _, i := range which {
		args[i-1] = c.force(args[i-1])
	}
	return args
}

func (c *compiler) forcer(f *symbol) {
	thunk := c.params(1)[0]
	var value reg
	if c.TakesNode(f) {
		value = c.reduceNode(f, false, func(collapsed label) reg { return c.remakeForced(f, thunk, f.EagerArguments(), collapsed) })
	} else {
		value = c.applyFree(f, c.loadForced(f, thunk, f.EagerArguments()), false)
	}
	c.emit(instr{Op: bytecode.OpUpdate, A: thunk, B: value})
	c.emit(instr{Op: bytecode.OpReturn, A: value})
}

func (c *compiler) tryBuiltin(r *redex) {
	b := c.Operator(r.symbol).Builtin
	if b == nil {
		return
	}
	next := c.newLabel()
	c.branch(func() {
		result := c.produce(instr{Op: bytecode.OpBuiltin, Symbol: r.symbol, Args: r.inputs(), Aux: b, Mode: bytecode.WholeNode.When(r.reg != 0), Target: next})
		c.emit(instr{Op: bytecode.OpCount})
		c.emit(instr{Op: bytecode.OpReturn, A: c.force(result)})
	})
	c.place(next)
}

func (c *compiler) applyEquation(cl *plan.Clause, x *extension) {
	rhs := c.condition(cl)
	c.emit(instr{Op: bytecode.OpCount})
	if x != nil {
		// When the whole term has matched, the right side is a tail call.
		partial := c.newLabel()
		x.materialize()
		c.branch(func() {
			c.fail = partial
			c.testWhole(x)
			c.evaluate(rhs, true)
		})
		c.place(partial)
		c.replacePortion(x, rhs, true)
		return
	}
	c.evaluate(rhs, true)
}

// classifier lowers the sort of a node until no membership gives a lower one.
func (c *compiler) classifier(f *symbol) {
	r := c.nodeParam(f, subject{})
	again := c.newLabel()
	c.place(again)
	for _, cl := range c.Operator(f).Memberships {
		above := bitset.New(len(f.Range.Sorts))
		for _, s := range f.Range.Sorts {
			if s != cl.Sort && cl.Sort.Leq(s) {
				above.Add(s.Index)
			}
		}
		next := c.newLabel()
		c.emit(instr{Op: bytecode.OpTestSort, A: r.reg, Aux: &bytecode.SortTest{Sorts: above, Kind: f.Range}, Target: next})
		c.tryClauses(&r, []*plan.Clause{cl}, func(cl *plan.Clause, _ *extension) {
			c.condition(cl)
			c.emit(instr{Op: bytecode.OpLower, A: r.reg, K: ref(cl.Sort.Index)})
			if len(cl.Sort.Subsorts) == 0 {
				c.emit(instr{Op: bytecode.OpReturn, A: r.reg})
			} else {
				c.jump(again)
			}
		})
		c.place(next)
	}
	c.emit(instr{Op: bytecode.OpReturn, A: r.reg})
}

func (c *compiler) rewriter(f *symbol, rules []*plan.Clause) {
	r := c.nodeParam(f, subject{reduced: true})
	c.yieldResults(&r, rules)
}

func (c *compiler) yieldResults(r *redex, rules []*plan.Clause) {
	c.tryClauses(r, rules, func(cl *plan.Clause, x *extension) {
		rhs := c.condition(cl)
		var result reg
		if x != nil {
			result = c.replacePortion(x, rhs, false)
		} else {
			result = c.evaluate(rhs, false)
		}
		c.test(instr{Op: bytecode.OpYield, Args: []reg{result}, K: ref(cl.Index)})
	})
	c.emit(instr{Op: bytecode.OpStop})
}

// matcher takes a subject and the values of the pattern's inputs, and yields those of its outputs
// and then the parts of the extension.
func (c *compiler) matcher(p *plan.MatcherSource) {
	params := c.params(1 + len(p.Inputs))
	for i, v := range p.Inputs {
		c.learn(fact{term: p.Vars[v], reg: params[1+i]})
	}
	exhausted := c.newLabel()
	c.fail, c.greed = exhausted, p.Greed
	x := c.matchTop(p.Term, subject{reg: params[0]}, p.Extend)
	var results []reg
	for _, v := range p.Outputs {
		value, _ := c.lookup(p.Vars[v])
		results = append(results, value.reg)
	}
	if x != nil {
		results = append(results, x.materialize()...)
	}
	c.test(instr{Op: bytecode.OpYield, Args: results})
	c.place(exhausted)
	c.emit(instr{Op: bytecode.OpStop})
}

// condition solves the condition of cl, and returns its right side.
func (c *compiler) condition(cl *plan.Clause) *term.Term {
	rhs, condition := cl.Body()
	c.greed = plan.Greed{}
	for _, f := range condition {
		switch f.Kind {
		case module.Equality:
			c.testEqualTo(c.evaluate(f.LHS, false), f.RHS, func(t *term.Term) reg { return c.evaluate(t, false) })
		case module.SortTest:
			c.testSort(subject{reg: c.evaluate(f.LHS, false), reduced: true}, f.Sort)
		case module.Assignment:
			c.match(f.LHS, subject{reg: c.evaluate(f.RHS, false), reduced: true})
		case module.Rewrite:
			state := c.attempt(instr{Op: bytecode.OpRewrites, A: c.evaluate(f.LHS, false)})
			// Go resumes the code at the next instruction for each state, until it stops.
			next, retry := c.newLabel(), c.newLabel()
			c.jump(next)
			c.place(retry)
			c.emit(instr{Op: bytecode.OpStop})
			c.place(next)
			c.fail = retry
			c.match(f.RHS, subject{reg: state, reduced: true})
		}
	}
	return rhs
}
