package compile

// Patterns of binary operators with comm, idem or an identity. One generator gives each way to see
// the subject as two arguments.

import "github.com/gomaude/gomaude/core/engine/internal/bytecode"

type pairTheory struct{}

func (pairTheory) match(c *compiler, f *symbol, g goal) {
	collapses := c.CanCollapse(g.pattern)
	pair := c.generate(instr{Op: bytecode.OpPair, Symbol: f, A: g.reg, E: c.newReg(), Mode: bytecode.Collapsing.When(collapses)})
	known := g.subject
	if f.EvalOrder != nil || collapses && f.IdentityNode != none && !f.PlainIdentity {
		known = subject{}
	}
	first, second := g.pattern.Args[0], g.pattern.Args[1]
	if c.SwapsArguments(g.pattern, c.isBound) {
		first, second = second, first
	}
	c.matchAll([]goal{{first, known.child(f, 0, pair.D)}, {second, known.child(f, 1, pair.E)}})
}
