package metalevel

import (
	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// sortFunction returns the descent functions on sorts and kinds.
func sortFunction(name string) plainFunction {
	switch name {
	case "metaSortLeq":
		return func(c *call) *term.Term { return c.NewBool(c.sort(1).Leq(c.sort(2))) }
	case "metaSameKind":
		return func(c *call) *term.Term { return c.NewBool(c.sort(1).Kind == c.sort(2).Kind) }
	case "metaCompleteName":
		return func(c *call) *term.Term { return c.module().upType(c.sort(1)) }
	case "metaGetKind":
		return func(c *call) *term.Term { return c.module().upType(c.sort(1).Kind.Top()) }
	case "metaGetKinds":
		return func(c *call) *term.Term { return c.sorts(mapSlice(c.module().sig.Kinds, (*term.Kind).Top)) }
	case "metaLesserSorts":
		return func(c *call) *term.Term { return c.sorts(meta.LesserSorts(c.sort(1))) }
	case "metaGlbSorts":
		return func(c *call) *term.Term { return c.sorts(meta.GLBSorts(c.sort(1), c.sort(2))) }
	case "metaMaximalSorts":
		return func(c *call) *term.Term { return c.sorts(c.module().downKind(c.args[1]).Maximal) }
	case "metaMinimalSorts":
		return func(c *call) *term.Term { return c.sorts(meta.MinimalSorts(c.module().downKind(c.args[1]))) }
	case "metaMaximalAritySet":
		return maximalAritySet
	}
	return nil
}

// sort returns argument i, a Type.
func (c *call) sort(i int) *term.Sort { return c.module().downType(c.args[i]) }

func (c *call) sorts(sorts []*term.Sort) *term.Term { return c.module().upTypeSet(sorts) }

func metaLeastSort(c *call) metaterm {
	var sort *term.Sort
	c.within(func(w *engine.Workspace) { sort = w.Sort(w.Classify(c.down(w.Heap, 1))) })
	return metaterm{plain: c.module().upType(sort)}
}

func maximalAritySet(c *call) *term.Term {
	m := c.module()
	name, domain, target := c.downName(c.args[1]), downAll(c.vocabulary, "qidListSymbol", c.args[2], m.downType), m.downSort(c.args[3])
	var candidates []*term.Symbol
	for _, f := range m.sig.Named(name) {
		if f.Range == target.Kind {
			candidates = append(candidates, f)
		}
	}
	f := findOperator(candidates, mapSlice(domain, func(s *term.Sort) operand { return operand{kind: s.Kind} }))
	if f == nil {
		hooks.Refuse("there is no operator %s on the kinds of %v and %s", name, domain, target)
	}
	return upAll(c.vocabulary, "sortSetSymbol", meta.MaximalArities(f, target), m.upTypeList)
}
