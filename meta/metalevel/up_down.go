package metalevel

import (
	"github.com/gomaude/gomaude/core/term"
)

// levelFunction returns the functions that move between levels, and that test whether they can.
func levelFunction(name string) plainFunction {
	switch name {
	case "metaUpView":
		return upView
	case "metaWellFormedModule":
		return func(c *call) *term.Term { return c.NewBool(c.attempt(func() { c.module() })) }
	case "metaWellFormedTerm":
		return func(c *call) *term.Term {
			m := c.module()
			return c.NewBool(c.attempt(func() { m.downTerm(c.args[1]) }))
		}
	case "metaWellFormedSubstitution":
		return func(c *call) *term.Term {
			c.module()
			return c.NewBool(c.attempt(func() { c.substitution(c.args[1]) }))
		}
	}
	return nil
}

// callerTerms returns the converter for the terms of the module in which the call stands. No
// message of a meta-interpreter needs it.
func (c *call) callerTerms() converter { return c.self(c.caller.Machine.Program().Flat().Signature) }

func metaUpTerm(c *call) metaterm {
	heap := inHeap{c.caller.Heap}
	c.connect(nil)
	return metaterm{node: ascend(c.callerTerms(), heap, heap, c.caller.Node(0), 0, (*upward)(&c.bridge))}
}

// metaDownTerm returns its second argument if the first is no term of that kind.
func metaDownTerm(c *call) (result metaterm) {
	heap, otherwise := inHeap{c.caller.Heap}, c.caller.Node(1)
	c.connect(nil)
	if !c.attempt(func() {
		result.node = descend(c.callerTerms(), heap, heap, c.caller.Node(0), &c.bridge)
		sameKind(heap.Sort(result.node), heap.Sort(otherwise))
	}) {
		return metaterm{node: otherwise}
	}
	return result
}
