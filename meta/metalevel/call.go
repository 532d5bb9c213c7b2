package metalevel

import (
	"context"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A call is one application of a descent function. It comes from a machine, in whose heap it reads
// and builds metaterms, or from a meta-interpreter, whose messages are plain terms. Only the methods
// in this file tell the two apart.
type call struct {
	*vocabulary
	ctx   context.Context // it carries the caller's options
	level *Level
	name  string

	caller *engine.Call // nil for a meta-interpreter
	args   []*term.Term // of a machine's call, nil until readArgs
	target *reflected   // see module
	first  harvest      // see cheapNth

	unevaluated bool // the terms of its result have not been run; see converter.asWritten
}

// A metaterm is a result, or a part of one: a plain term, or a node in the caller's heap.
type metaterm struct {
	plain *term.Term
	node  engine.Node
}

func (c *call) arity() int {
	if c.caller == nil {
		return len(c.args)
	}
	return c.caller.Symbol.Arity()
}

// readArgs makes all the arguments plain terms.
func (c *call) readArgs() {
	if c.args == nil {
		c.args = make([]*term.Term, c.arity())
		for i := range c.args {
			if i == 0 && c.caller.Symbol.Domain[0] == c.modules {
				c.args[i] = c.caller.LastingArg(i)
			} else {
				c.args[i] = c.caller.Arg(i)
			}
		}
	}
}

// lastingArg is arg for a metamodule, which is likely to come again.
func (c *call) lastingArg(i int) *term.Term {
	if c.args == nil {
		return c.caller.LastingArg(i)
	}
	return c.args[i]
}

// lasting returns a result that is likely to be asked for again, as the same pointer.
func (c *call) lasting(t *term.Term) metaterm {
	if c.caller == nil {
		return metaterm{plain: t}
	}
	return metaterm{node: c.caller.ImportLasting(t)}
}

// nat returns argument i, a natural number, or the greatest int64 if it is greater.
func (c *call) nat(i int) int64 {
	if c.args == nil {
		if n, ok := c.caller.Natural(c.caller.Node(i)); ok {
			return n
		}
	}
	return c.Nat(c.arg(i))
}

// options returns those of the caller.
func (c *call) options() meta.Options {
	if c.caller == nil {
		return meta.OptionsOf(c.ctx)
	}
	return c.caller.Machine.Options
}

// acquire returns a machine of the call's module, to be released to it.
func (c *call) acquire() *engine.Machine { return c.module().Acquire(c.ctx) }

// within runs work in a workspace of the call's module.
func (c *call) within(work func(*engine.Workspace)) {
	machine := c.acquire()
	w := machine.Open()
	defer func() {
		w.Close()
		c.target.Release(machine)
	}()
	hooks.Check(w.Do(c.ctx, func() { work(w) }))
}

// arg returns argument i, whether or not readArgs has been called.
func (c *call) arg(i int) *term.Term {
	if c.args == nil {
		return c.caller.Arg(i)
	}
	return c.args[i]
}

// downArg returns the term of the call's module that argument i represents.
func downArg[Object comparable](c *call, to builder[Object], i int) Object {
	m := c.module()
	if c.caller == nil {
		return descend(m.converter, plain{}, to, c.args[i])
	}
	return descend(m.converter, inHeap{c.caller.Heap}, to, c.caller.Node(i))
}

// represent returns the metarepresentation of a term of the call's module.
func represent[Object comparable](c *call, from reader[Object], t Object) metaterm {
	var noHole Object
	converter := c.module().converter
	converter.written = c.unevaluated
	if c.caller == nil {
		return metaterm{plain: ascend(converter, from, c.metaterms(), t, noHole)}
	}
	return metaterm{node: ascend(converter, from, inHeap{c.caller.Heap}, t, noHole)}
}

func (c *call) up(t *term.Term) metaterm { return represent(c, plain{}, t) }

func (c *call) upNode(heap engine.Heap, n engine.Node) metaterm {
	return represent(c, inHeap{heap}, n)
}

func (c *call) upSort(s *term.Sort) metaterm { return metaterm{plain: c.module().upType(s)} }

func (c *call) resultPair(t *term.Term) metaterm {
	return c.join("resultPairSymbol", c.up(t), c.upSort(t.Sort))
}

func (c *call) resultNode(heap engine.Heap, n engine.Node) metaterm {
	return c.join("resultPairSymbol", c.upNode(heap, n), c.upSort(heap.Sort(n)))
}

// upBindings represents a substitution, without the variables that have no value.
func (c *call) upBindings(s term.Substitution) metaterm {
	assignments := make([]metaterm, 0, 8)
	for _, b := range s {
		if b.Value != nil {
			assignments = append(assignments, c.join("assignmentSymbol", c.up(b.Var), c.up(b.Value)))
		}
	}
	return c.join("substitutionSymbol", assignments...)
}

// join applies the operator of an op-hook. An associative one takes any number of parts.
func (c *call) join(hook string, parts ...metaterm) metaterm {
	f := c.Op(hook)
	if len(parts) == 0 {
		return metaterm{plain: c.Make(hook)}
	}
	if !f.Assoc && len(parts) != f.Arity() {
		hooks.Refuse("the op-hook %s has the wrong number of arguments", hook)
	}
	return c.apply(f, parts...)
}

// apply is join for an operator, and at least one part.
func (c *call) apply(f *term.Symbol, parts ...metaterm) metaterm {
	if c.caller == nil {
		return metaterm{plain: term.Apply(f, mapSlice(parts, func(part metaterm) *term.Term { return part.plain })...)}
	}
	nodes := make([]engine.Node, 0, 8)
	for _, part := range parts {
		if part.plain != nil {
			part.node = c.caller.Import(part.plain)
		}
		nodes = append(nodes, part.node)
	}
	return metaterm{node: c.caller.Make(f, nodes...)}
}

func (c *call) unitReader() *unitReader { return &unitReader{vocabulary: c.vocabulary, level: c.level} }
func (c *call) unitWriter() unitWriter  { return unitWriter{c.vocabulary, c.level} }

// attempt reports whether f ends without a refusal, which it gives as an advisory.
func (c *call) attempt(f func()) bool {
	err := hooks.Try(f)
	if refusal := asRefusal(err); refusal != nil {
		c.level.report.Advisef(source.Pos{}, "ill-formed", "%s", refusal.Reason)
		return false
	}
	hooks.Check(err)
	return true
}
