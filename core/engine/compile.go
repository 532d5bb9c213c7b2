package engine

// The functions of an operator, by role.

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

func (p *Program) compile(fn *function) {
	p.compiling.Lock()
	defer p.compiling.Unlock()
	if fn.compiled.Load() {
		return
	}
	c := &compiler{Program: p, fn: fn, latest: map[uint64]int{}}
	// The buffers are as large as the longest function so far, and only the finished code is new.
	c.sections = [2][]instr{p.buffers[0][:0], p.buffers[1][:0]}
	defer func() { p.buffers = c.sections }()
	c.newReg()
	c.newLabel()
	switch f := fn.symbol; fn.role {
	case roleReducer, roleEquations:
		switch {
		case fn.role == roleReducer && f.Memo:
			c.memoizer(f)
		case fn.role == roleReducer && f.defersEquations():
			r := c.reducerParams(f)
			c.tryBuiltin(&r)
			c.emit(instr{op: opTailCall, callee: f.function(roleEquations), args: r.inputs()})
		default:
			c.reducer(f)
		}
	case roleForcer:
		c.forcer(f)
	case roleClassifier:
		c.classifier(f)
	case roleRewriter:
		c.rewriter(f, f.rules)
	case roleApplier:
		c.rewriter(f, []*clause{fn.clause})
	case roleMatcher:
		c.matcher(fn.pattern)
	}
	c.finish()
	fn.compiled.Store(true)
}

func (c *compiler) params(n int) []reg {
	c.fn.params = n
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
	if c.takesNode(f) {
		r.reg = c.params(1)[0]
		return r
	}
	for i, arg := range c.params(f.Arity()) {
		r.args = append(r.args, subject{reg: arg, reduced: f.isEager(i)})
	}
	return r
}

// nodeParam starts a function that is given one node of f.
func (c *compiler) nodeParam(f *symbol, s subject) redex {
	s.reg = c.params(1)[0]
	r := redex{symbol: f, subject: s}
	if !c.takesNode(f) {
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
	c.emit(instr{op: opReturn, a: c.attempt(instr{op: opRecall, a: key})})
	c.place(c.fail)
	value := c.produce(instr{op: opCall, callee: f.function(roleEquations), args: r.inputs()})
	c.emit(instr{op: opMemoize, a: key, b: value})
	c.emit(instr{op: opReturn, a: value})
}

func (c *compiler) reducer(f *symbol) {
	r := c.reducerParams(f)
	for steps := f.steps()[len(f.eagerArguments()):]; len(steps) > 0; {
		next := slices.Index(steps, 0)
		c.forceArguments(&r, steps[:next])
		steps = steps[next+1:]
		if !f.defersEquations() {
			c.tryBuiltin(&r)
		}
		if equations := f.equationsAt(len(steps) == 0); len(equations) > 0 {
			c.tryClauses(&r, equations, c.applyEquation)
		}
	}
	if f.strategy != nil && len(c.flat.Memberships) > 0 {
		for _, arg := range r.inputs() {
			c.emit(instr{op: opClassify, a: arg, flag: r.reg != 0})
		}
	}
	if node := c.nodeOf(&r).reg; len(f.memberships) > 0 {
		c.emit(instr{op: opTailCall, callee: f.function(roleClassifier), args: []reg{node}})
	} else {
		c.emit(instr{op: opReturn, a: node})
	}
}

// defersEquations reports whether f's equations are compiled only once its built-in has failed.
func (f *symbol) defersEquations() bool {
	return f.builtin != nil && len(f.equations) > 0 && f.strategy == nil && !f.Memo
}

// equationsAt returns the equations to try at a 0 of f's strategy: owise ones wait for the last.
func (f *symbol) equationsAt(last bool) []*clause {
	switch owise := slices.IndexFunc(f.equations, func(c *clause) bool { return c.Owise }); {
	case !last && f.isBranch():
		return nil
	case !last && owise >= 0:
		return f.equations[:owise]
	}
	return f.equations
}

// forceArguments reduces some arguments of the redex, counted from 1.
func (c *compiler) forceArguments(r *redex, which []int) {
	if r.reg == 0 {
		for _, i := range which {
			r.args[i-1] = subject{reg: c.force(r.args[i-1].reg), reduced: true}
		}
	} else if len(which) > 0 {
		collapsed := c.newLabel()
		r.reg = c.produce(instr{op: opSuspend, a: r.reg})
		r.reg = c.remakeForced(r.symbol, r.reg, which, collapsed)
		c.seldom(collapsed, func() { c.emit(instr{op: opReturn, a: c.force(r.reg)}) })
	}
}

// remakeForced returns a fresh copy of node with some arguments reduced, and goes to collapsed
// with the result if that is no new node of f.
func (c *compiler) remakeForced(f *symbol, node reg, which []int, collapsed label) reg {
	cells := c.constant(zero)
	switch {
	case f.Assoc && len(which) > 0:
		done := c.newLabel()
		c.branch(func() {
			c.fail = done
			arg := c.generate(instr{op: opNextArgument, symbol: f, a: node}).d
			c.emit(instr{op: opCons, d: cells, a: c.force(arg), b: cells})
			c.jump(c.fail)
		})
		c.place(done)
	case f.shape == shapeTower && len(which) > 0:
		count, base := c.produce(instr{op: opLoad, a: node, k: 1}), c.produce(instr{op: opLoad, a: node, k: 2})
		return c.produce(instr{op: opMake, symbol: f, args: []reg{c.force(base)}, b: count, target: collapsed})
	case len(which) > 0:
		return c.produce(instr{op: opMake, symbol: f, args: c.loadForced(f, node, which), target: collapsed})
	}
	return c.produce(instr{op: opRemake, a: node, b: cells, target: collapsed})
}

func (c *compiler) loadForced(f *symbol, node reg, which []int) []reg {
	args := make([]reg, f.Arity())
	for i := range args {
		args[i] = c.produce(instr{op: opLoad, a: node, k: ref(1 + i)})
	}
	for _, i := range which {
		args[i-1] = c.force(args[i-1])
	}
	return args
}

func (c *compiler) forcer(f *symbol) {
	thunk := c.params(1)[0]
	var value reg
	if c.takesNode(f) {
		value = c.reduceNode(f, false, func(collapsed label) reg { return c.remakeForced(f, thunk, f.eagerArguments(), collapsed) })
	} else {
		value = c.applyFree(f, c.loadForced(f, thunk, f.eagerArguments()), false)
	}
	c.emit(instr{op: opUpdate, a: thunk, b: value})
	c.emit(instr{op: opReturn, a: value})
}

func (c *compiler) tryBuiltin(r *redex) {
	if r.symbol.builtin == nil {
		return
	}
	next := c.newLabel()
	c.branch(func() {
		result := c.produce(instr{op: opBuiltin, symbol: r.symbol, args: r.inputs(), flag: r.reg != 0, target: next})
		c.emit(instr{op: opCount})
		c.emit(instr{op: opReturn, a: c.force(result)})
	})
	c.place(next)
}

func (c *compiler) applyEquation(cl *clause, x *extension) {
	c.condition(cl.Condition)
	c.emit(instr{op: opCount})
	if x != nil {
		// When the whole term has matched, the right side is a tail call.
		partial := c.newLabel()
		x.materialize()
		c.branch(func() {
			c.fail = partial
			x.testEmpty(c)
			c.evaluate(cl.RHS, true)
		})
		c.place(partial)
		c.replacePortion(x, cl.RHS, true)
		return
	}
	c.evaluate(cl.RHS, true)
}

// classifier lowers the sort of a node until no membership gives a lower one.
func (c *compiler) classifier(f *symbol) {
	r := c.nodeParam(f, subject{})
	again := c.newLabel()
	c.place(again)
	for _, cl := range f.memberships {
		above := newBits(len(f.Range.Sorts))
		for _, s := range f.Range.Sorts {
			if s != cl.Sort && cl.Sort.Leq(s) {
				above.add(s.Index)
			}
		}
		next := c.newLabel()
		c.emit(instr{op: opTestSort, a: r.reg, aux: &sortTest{sorts: above, kind: f.Range}, target: next})
		c.tryClauses(&r, []*clause{cl}, func(cl *clause, _ *extension) {
			c.condition(cl.Condition)
			c.emit(instr{op: opLower, a: r.reg, k: ref(cl.Sort.Index)})
			if len(cl.Sort.Subsorts) == 0 {
				c.emit(instr{op: opReturn, a: r.reg})
			} else {
				c.jump(again)
			}
		})
		c.place(next)
	}
	c.emit(instr{op: opReturn, a: r.reg})
}

func (c *compiler) rewriter(f *symbol, rules []*clause) {
	r := c.nodeParam(f, subject{reduced: true})
	c.tryClauses(&r, rules, func(cl *clause, x *extension) {
		c.condition(cl.Condition)
		var result reg
		if x != nil {
			result = c.replacePortion(x, cl.RHS, false)
		} else {
			result = c.evaluate(cl.RHS, false)
		}
		c.test(instr{op: opYield, args: []reg{result}, aux: cl})
	})
	c.emit(instr{op: opStop})
}

// matcher takes a subject and the values of the pattern's inputs, and yields those of its outputs
// and then the parts of the extension.
func (c *compiler) matcher(p *pattern) {
	params := c.params(1 + len(p.inputs))
	for i, v := range p.inputs {
		c.learn(fact{term: p.vars[v], reg: params[1+i]})
	}
	exhausted := c.newLabel()
	c.fail, c.greed = exhausted, p.greed
	x := c.matchTop(p.term, subject{reg: params[0]}, p.extend)
	var results []reg
	for _, v := range p.outputs {
		value, _ := c.lookup(p.vars[v])
		results = append(results, value.reg)
	}
	if x != nil {
		results = append(results, x.materialize()...)
	}
	c.test(instr{op: opYield, args: results})
	c.place(exhausted)
	c.emit(instr{op: opStop})
}

func (c *compiler) condition(condition module.Condition) {
	for i, f := range condition {
		c.greed = greed{c.fn.role < roleRewriter, condition[i+1:]}
		switch f.Kind {
		case module.Equality:
			c.testEqualTo(c.evaluate(f.LHS, false), f.RHS, func(t *term.Term) reg { return c.evaluate(t, false) })
		case module.SortTest:
			c.testSort(subject{reg: c.evaluate(f.LHS, false), reduced: true}, f.Sort)
		case module.Assignment:
			c.match(f.LHS, subject{reg: c.evaluate(f.RHS, false), reduced: true})
		case module.Rewrite:
			state := c.attempt(instr{op: opRewrites, a: c.evaluate(f.LHS, false)})
			// Go resumes the code at the next instruction for each state, until it stops.
			next, retry := c.newLabel(), c.newLabel()
			c.jump(next)
			c.place(retry)
			c.emit(instr{op: opStop})
			c.place(next)
			c.fail = retry
			c.match(f.RHS, subject{reg: state, reduced: true})
		}
	}
}
