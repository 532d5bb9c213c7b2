package compile

// Patterns of iterated operators. The levels of the pattern are peeled off in one step.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

type towerTheory struct{}

func (towerTheory) match(c *compiler, f *symbol, g goal) { c.matchAll([]goal{c.peel(f, g)}) }

// peel takes the pattern's levels off the subject, and returns what is left to match. That needs
// no search, so it is done as early as for a free operator.
func (c *compiler) peel(f *symbol, g goal) goal {
	inner := c.attempt(instr{Op: bytecode.OpPeel, Symbol: f, A: g.reg, B: c.count(g.pattern), Mode: bytecode.BeingRewritten.When(g.fresh)})
	return goal{g.pattern.Args[0], g.part(f, inner)}
}

func (towerTheory) matchPortion(c *compiler, f *symbol, g goal) *extension {
	t, s := g.pattern, g.subject
	levels, variant := c.constant(layout.One), bytecode.BeingRewritten.When(s.fresh)
	if t.Symbol == f.Symbol {
		levels = c.count(t)
		variant |= bytecode.InnermostOnly.When(!c.CanBecome(t.Args[0], f.Symbol))
	}
	in := c.generate(instr{Op: bytecode.OpUnwrap, Symbol: f, A: s.reg, B: levels, E: c.newReg(), Mode: variant})
	s.reg, s.switched = in.D, false
	c.match(t, s)
	return &extension{symbol: f, parts: []reg{in.E}}
}

func (towerTheory) testWhole(c *compiler, levels reg) {
	c.test(instr{Op: bytecode.OpTestRef, A: levels, K: layout.Zero})
}

func (towerTheory) surround(c *compiler, x *extension, args []reg, tail bool) reg {
	return c.apply(x.symbol, args, x.parts[0], tail)
}

// count returns a register with the number of times that the top of t is iterated.
func (c *compiler) count(t *term.Term) reg {
	if n := t.Count(); n.IsInt64() && n.Int64() <= layout.MaxSmall {
		return c.constant(layout.Small(int(n.Int64())))
	}
	return c.produce(instr{Op: bytecode.OpNumber, Aux: t.Count()})
}
