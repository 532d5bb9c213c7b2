package compile

// The functions of queries. Each takes a subject and then the values that are given.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

// queryParams returns the register of the subject.
func (c *compiler) queryParams(given []*term.Term, reduced bool) reg {
	params := c.params(1 + len(given))
	for i, v := range given {
		c.learn(fact{term: v, reg: params[1+i], reduced: reduced})
	}
	return params[0]
}

// siteRewriter is rewriter for some rules of f, with values that are reduced.
func (c *compiler) siteRewriter(f *symbol, source *plan.RewriterSource) {
	r := redex{symbol: f, subject: subject{reg: c.queryParams(source.Given, true), reduced: true}}
	if !c.TakesNode(f) {
		r.args = c.loadArguments(f, r.subject)
	}
	c.yieldResults(&r, source.Rules)
}

func (c *compiler) solver(a *plan.Alternative) {
	s := subject{reg: c.queryParams(a.Query.Given, false)}
	exhausted := c.newLabel()
	c.fail = exhausted
	var x *extension
	if a.LHS != nil {
		x = c.matchTop(a.LHS, s, a.Extend())
	}
	c.condition(a.Clause)
	var results []reg
	for _, v := range a.Outputs {
		value, _ := c.lookup(v)
		results = append(results, value.matched())
	}
	if x != nil && (a.Query.Places || !a.IsPattern) {
		results = append(results, x.materialize()...)
	}
	c.test(instr{Op: bytecode.OpYield, Args: results})
	c.place(exhausted)
	c.emit(instr{Op: bytecode.OpStop})
}

func (c *compiler) evaluator(e *plan.Expression) {
	c.queryParams(e.Template.Inputs, false)
	value := c.evaluate(e.Template.Term, false)
	c.fail = c.newLabel()
	c.test(instr{Op: bytecode.OpYield, Args: []reg{value}})
	c.place(c.fail)
	c.emit(instr{Op: bytecode.OpStop})
}
