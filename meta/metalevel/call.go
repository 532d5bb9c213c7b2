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
	ctx   context.Context // see readArgs
	level *Level
	name  string

	caller *engine.Call // nil for a meta-interpreter
	args   []*term.Term // of a machine's call, nil until readArgs
	target *reflected   // see module
	bridge downward     // see connect
	shared sharedImages // in its place, for a meta-interpreter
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

// readArgs prepares a call for package meta: it makes all the arguments plain terms, and has the context
// carry the caller's options.
func (c *call) readArgs() {
	if c.args == nil {
		c.ctx = meta.WithOptions(c.ctx, c.options())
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
func (c *call) acquire() *engine.Machine {
	machine := c.module().Acquire(c.ctx)
	machine.Options = c.options()
	return machine
}

// within runs work in a workspace of the call's module.
func (c *call) within(work func(*engine.Workspace)) {
	machine := c.acquire()
	w := machine.Open()
	defer func() {
		w.Close()
		c.target.Release(machine)
	}()
	c.connect(w)
	hooks.Check(w.Do(c.ctx, func() { work(w) }))
}

// arg returns argument i, whether or not readArgs has been called.
func (c *call) arg(i int) *term.Term {
	if c.args == nil {
		return c.caller.Arg(i)
	}
	return c.args[i]
}

// down returns the term that argument i represents, in the call's one heap of its module.
func (c *call) down(heap engine.Heap, i int) engine.Node {
	m := c.module()
	if c.caller == nil {
		return descend(m.converter, plain{}, inHeap{heap}, c.args[i], nil)
	}
	return descend(m.converter, inHeap{c.caller.Heap}, inHeap{heap}, c.caller.Node(i), &c.bridge)
}

// results returns the converter for the terms of the call's result.
func (c *call) results() converter {
	results := c.module().converter
	results.written = c.unevaluated
	return results
}

// up returns the metarepresentation of a term of the call's module.
func (c *call) up(t *term.Term) metaterm {
	if c.caller == nil || len(t.Args) == 0 {
		return metaterm{plain: c.results().upTerm(t)}
	}
	return metaterm{node: ascend(c.results(), plain{}, inHeap{c.caller.Heap}, t, nil, nil)}
}

// upNode is up for a term in that heap.
func (c *call) upNode(heap engine.Heap, n engine.Node) metaterm {
	if c.caller == nil {
		return metaterm{plain: ascend(c.results(), inHeap{heap}, c.metaterms(), n, 0, &c.shared)}
	}
	small := c.bridge.small
	if small != nil && (small.objectEpoch != heap.Epoch() || small.callerEpoch != c.caller.Epoch()) {
		clear(small.images[:])
	}
	image := ascend(c.results(), inHeap{heap}, inHeap{c.caller.Heap}, n, 0, (*upward)(&c.bridge))
	if small != nil {
		small.objectEpoch, small.callerEpoch = heap.Epoch(), c.caller.Epoch() // now they cover the new images
	}
	return metaterm{node: image}
}

// connect lets the conversions of the call build on those of earlier calls that had this workspace, or
// none.
func (c *call) connect(w *engine.Workspace) {
	if c.caller != nil {
		c.bridge.Bridge = c.caller.Bridge(w, c.vocabulary)
	}
}

func (c *call) upSort(s *term.Sort) metaterm { return metaterm{plain: c.module().upType(s)} }

func (c *call) resultPair(t *term.Term) metaterm {
	return c.join(resultPairOp, c.up(t), c.upSort(t.Sort))
}

func (c *call) resultNode(heap engine.Heap, n engine.Node) metaterm {
	return c.join(resultPairOp, c.upNode(heap, n), c.upSort(heap.Sort(n)))
}

// upBindings represents the substitution that gives variables these values.
func (c *call) upBindings(heap engine.Heap, vars []*term.Term, values []engine.Node) metaterm {
	assignments := make([]metaterm, 0, 8)
	for i, value := range values {
		assignments = append(assignments, c.join(assignmentOp, c.up(vars[i]), c.upNode(heap, value)))
	}
	return c.join(substitutionOp, assignments...)
}

// join applies a constructor. An associative one takes any number of parts.
func (c *call) join(k constructor, parts ...metaterm) metaterm {
	known := &c.constructors[k]
	if len(parts) == 0 {
		if known.alone.Load() == nil {
			known.alone.Store(c.Make(k.hook()))
		}
		return metaterm{plain: known.alone.Load()}
	}
	if f := known.op; f == nil || !f.Assoc && len(parts) != f.Arity() {
		hooks.Refuse("the op-hook %s is missing, or has the wrong number of arguments", k.hook())
	}
	return c.apply(known.op, parts...)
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
