package metalevel

// The descent functions that take a term to one result.

import (
	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/meta/hooks"
)

func metaReduce(c *call) metaterm { return c.evaluate((*engine.Workspace).ReduceSubject) }

func metaNormalize(c *call) (result metaterm) {
	c.unevaluated = true
	c.within(func(w *engine.Workspace) {
		c.bridge = downward{} // its terms may have the sorts that memberships give
		result = c.resultNode(w.Heap, c.down(w.Heap, 1))
	})
	return result
}

func metaRewrite(c *call) metaterm {
	return c.evaluate(func(w *engine.Workspace, n engine.Node) engine.Node {
		limit := c.limit(2)
		return w.Rewrite(n, func(r *engine.Rewriting) error { return r.Rewrite(c.ctx, limit) })
	})
}

func metaFrewrite(c *call) metaterm {
	return c.evaluate(func(w *engine.Workspace, n engine.Node) engine.Node {
		limit, gas := c.limit(2), c.gas(3)
		return w.Rewrite(n, func(r *engine.Rewriting) error { return r.Frewrite(c.ctx, limit, gas) })
	})
}

// evaluate returns the ResultPair of what compute makes of argument 1.
func (c *call) evaluate(compute func(*engine.Workspace, engine.Node) engine.Node) (result metaterm) {
	c.within(func(w *engine.Workspace) {
		result = c.resultNode(w.Heap, compute(w, c.down(w.Heap, 1)))
	})
	return result
}

// limit returns argument i, a Bound on rewrites.
func (c *call) limit(i int) int64 {
	limit := c.downBound(c.arg(i))
	if limit == 0 {
		hooks.Refuse("the number of rewrites must not be 0")
	}
	return limit
}

// gas returns argument i, the number of rewrites that a position gets in a pass.
func (c *call) gas(i int) int64 {
	c.Nat(c.arg(i))
	return c.limit(i)
}
