package compile

// Operators that only choose among their lazy arguments compile to branches: if_then_else_fi,
// and those that equations define in the same way, such as _and-then_. The chosen argument then
// needs no thunk, and can be a tail call.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

// A choice is what a call rewrites to if its eager arguments are certain constants.
type choice struct {
	constants []*term.Term // by argument; nil for a lazy one
	result    *term.Term
}

// choices returns the first ways in which t, a call of f, can rewrite, or nil if f is no such operator.
func (c *compiler) choices(f *symbol, t *term.Term) (choices []choice) {
	switch {
	case f.Memo || f.EvalOrder == nil || f.Shape != layout.ShapeFree:
		return nil
	case c.Operator(f).IsBranch():
		for i, outcome := range c.Operator(f).Builtin.Outcomes {
			constants := make([]*term.Term, len(t.Args))
			constants[0] = outcome
			choices = append(choices, choice{constants, t.Args[i+1]})
		}
		return choices
	case c.Operator(f).Builtin != nil:
		return nil
	}
	for _, cl := range c.Operator(f).EquationsAt(len(f.EagerArguments())+1 == len(f.EvalOrder)) {
		ch, ok := c.choiceOf(f, cl, t)
		if !ok {
			break
		}
		choices = append(choices, ch)
	}
	if len(choices) < 2 {
		return nil
	}
	return choices
}

func (c *compiler) choiceOf(f *symbol, cl *plan.Clause, t *term.Term) (ch choice, ok bool) {
	if cl.LHS.Symbol != f.Symbol || len(cl.Condition) > 0 {
		return ch, false
	}
	ch.constants = make([]*term.Term, len(t.Args))
	if cl.RHS.IsGround() && len(cl.RHS.Args) == 0 && c.Symbol(cl.RHS.Symbol).Inert {
		ch.result = cl.RHS
	}
	for i, a := range cl.LHS.Args {
		sameVariable := func(other *term.Term) bool { return term.Equal(a, other) }
		switch {
		case f.IsEager(i) && !a.IsVar() && c.Symbol(a.Symbol).Constant != none:
			ch.constants[i] = a
		case f.IsEager(i) || !a.IsVar() || !t.Args[i].Sort.Leq(a.Sort) || slices.ContainsFunc(cl.LHS.Args[:i], sameVariable):
			return ch, false
		case sameVariable(cl.RHS):
			ch.result = t.Args[i]
		}
	}
	return ch, ch.result != nil
}

func (c *compiler) conditional(f *symbol, t *term.Term, choices []choice, tail bool) reg {
	args := make([]reg, len(t.Args))
	for _, i := range f.EagerArguments() {
		args[i-1] = c.evaluate(t.Args[i-1], false)
	}
	j := c.newJoin(tail)
	for _, ch := range choices {
		j.arm(func() reg {
			for _, i := range f.EagerArguments() {
				c.testEqualTo(args[i-1], ch.constants[i-1], c.delay)
			}
			c.emit(instr{Op: bytecode.OpCount})
			return c.evaluate(ch.result, tail)
		})
	}
	// Where no choice applies, the lazy arguments come from templates, so that they are compiled only once.
	stuck := c.newLabel()
	c.jump(stuck)
	c.seldom(stuck, func() {
		var vars []*term.Term
		for i, a := range t.Args {
			if !f.IsEager(i) {
				vars = term.AppendVars(vars, a)
			}
		}
		values := make([]reg, len(vars))
		for i, v := range vars {
			values[i] = c.delay(v)
		}
		for i, a := range t.Args {
			if args[i] == 0 {
				args[i] = c.produce(instr{Op: bytecode.OpInstance, Aux: &heap.Template{Term: a, Inputs: vars}, Args: values})
			}
		}
		j.leave(c.applyFree(f, args, tail))
	})
	return j.end()
}
