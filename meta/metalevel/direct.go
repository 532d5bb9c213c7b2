package metalevel

// The commonest descent functions again, for a caller whose heap can be read: no plain term stands
// between that heap and the object module's. A traced caller and a meta-interpreter get the others,
// and the transcripts check that both agree.

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A directFunction returns the result of a call in the caller's heap.
type directFunction func(*call) engine.Node

func directFunctionNamed(name string) directFunction {
	switch name {
	case "metaReduce":
		return onSubject(func(_ *call, w engine.Workspace, n engine.Node) engine.Node { return w.Reduce(n) })
	case "metaNormalize":
		return onSubject(func(_ *call, _ engine.Workspace, n engine.Node) engine.Node { return n })
	case "metaRewrite":
		return onSubject(func(c *call, w engine.Workspace, n engine.Node) engine.Node {
			limit := c.limit(2)
			return w.Rewrite(n, func(r *engine.Rewriting) error { return r.Rewrite(c.ctx, limit) })
		})
	case "metaFrewrite":
		return onSubject(func(c *call, w engine.Workspace, n engine.Node) engine.Node {
			limit, gas := c.limit(2), c.gas(3)
			return w.Rewrite(n, func(r *engine.Rewriting) error { return r.Frewrite(c.ctx, limit, gas) })
		})
	case "metaLeastSort":
		return directLeastSort
	case "metaApply":
		return directApply
	case "metaXapply":
		return directXapply
	case "metaMatch":
		return directMatch
	case "metaXmatch":
		return directXmatch
	case "metaUpTerm":
		return func(c *call) engine.Node { return c.ownBridge().up(c.heap.Node(0)) }
	case "metaDownTerm":
		return directDownTerm
	}
	return nil
}

// ownBridge returns the bridge from the caller's module to itself.
func (c *call) ownBridge() bridge { return bridge{c.callerTerms(), c.heap.Heap, c.heap.Heap} }

// within brings argument i down into a machine of the call's module, and gives it to work.
func (c *call) within(ctx context.Context, i int, work func(b bridge, w engine.Workspace, subject engine.Node)) error {
	m := c.module()
	machine := m.Acquire(ctx)
	defer m.Release(machine)
	return machine.Within(ctx, func(w engine.Workspace) {
		b := bridge{m.converter, c.heap.Heap, w.Heap}
		work(b, w, b.down(c.heap.Node(i)))
	})
}

// onSubject returns the function that gives the ResultPair of what compute makes of argument 1.
func onSubject(compute func(*call, engine.Workspace, engine.Node) engine.Node) directFunction {
	return func(c *call) (result engine.Node) {
		hooks.Check(c.within(c.ctx, 1, func(b bridge, w engine.Workspace, n engine.Node) { result = b.upResult(compute(c, w, n)) }))
		return result
	}
}

func directLeastSort(c *call) (result engine.Node) {
	hooks.Check(c.within(c.ctx, 1, func(b bridge, w engine.Workspace, n engine.Node) { result = b.upSort(w.Classify(n)) }))
	return result
}

func directDownTerm(c *call) (result engine.Node) {
	if !c.attempt(func() {
		result = c.ownBridge().down(c.heap.Node(0))
		sameKind(c.heap.Sort(result), c.heap.Sort(c.heap.Node(1)))
	}) {
		return c.heap.Node(1)
	}
	return result
}

func directApply(c *call) engine.Node {
	return c.nth(c.steps(meta.Where{}), "failure3Symbol", func(b bridge, step engine.Found) engine.Node {
		return b.caller.Make(c.Op("resultTripleSymbol"), b.up(step.Result), b.upSort(step.Result), b.upSubstitution(step))
	})
}

func directXapply(c *call) engine.Node {
	return c.nth(c.steps(c.where(4)), "failure4Symbol", func(b bridge, step engine.Found) engine.Node {
		return b.caller.Make(c.Op("result4TupleSymbol"), b.up(step.Result), b.upSort(step.Result), b.upSubstitution(step), b.upContext(step))
	})
}

func directMatch(c *call) engine.Node {
	return c.nth(c.matches(meta.Where{}), "noMatchSubstSymbol", bridge.upSubstitution)
}

func directXmatch(c *call) engine.Node {
	return c.nth(c.matches(c.where(4)), "noMatchPairSymbol", func(b bridge, match engine.Found) engine.Node {
		return b.caller.Make(c.Op("matchPairSymbol"), b.upSubstitution(match), b.upContext(match))
	})
}

// A finder visits matches or steps until visit returns false. It reads the arguments of its call
// before the first.
type finder func(ctx context.Context, visit func(engine.Found) bool) error

func (c *call) steps(where meta.Where) finder {
	return func(ctx context.Context, visit func(engine.Found) bool) error {
		return c.within(ctx, 1, func(_ bridge, w engine.Workspace, subject engine.Node) {
			if a := c.application(where); a.Label != "" {
				w.Apply(subject, &a, visit)
			}
		})
	}
}

func (c *call) matches(where meta.Where) finder {
	return func(ctx context.Context, visit func(engine.Found) bool) error {
		m := c.module()
		t := m.downNode(c.heap.Heap, c.heap.Node(1))
		return c.within(ctx, 2, func(_ bridge, w engine.Workspace, subject engine.Node) {
			if !where.Extension {
				sameKind(t.Sort, w.Sort(subject))
			}
			// A condition that uses an unbound variable never holds.
			if pattern, err := m.Program().Pattern(t, m.downCondition(c.arg(3)), nil); err == nil {
				w.Match(pattern, subject, where, visit)
			}
		})
	}
}

// nth returns what up makes of the solution whose number is the call's last argument, or else the
// constant of the hook failure.
func (c *call) nth(find finder, failure string, up func(bridge, engine.Found) engine.Node) (result engine.Node) {
	m := c.module()
	convert := func(found engine.Found) bool {
		result = up(bridge{m.converter, c.heap.Heap, found.Heap}, found)
		return false
	}
	if c.wantsOnlyFirst(c.arg(c.symbol.Arity() - 1)) {
		hooks.Check(find(c.ctx, convert))
	} else {
		c.readArgs(c.heap)
		if found, ok := solution(c, find.sequence); ok {
			convert(found)
		}
	}
	if result == 0 {
		return c.heap.Make(c.Op(failure))
	}
	return result
}

func (find finder) sequence(ctx context.Context) iter.Seq2[engine.Found, error] {
	return func(yield func(engine.Found, error) bool) {
		more := true
		if err := find(ctx, func(found engine.Found) bool {
			more = yield(found, nil)
			return more
		}); err != nil && more {
			yield(engine.Found{}, err)
		}
	}
}
