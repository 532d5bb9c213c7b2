package termination

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/feature"
	"github.com/gomaude/gomaude/tools/internal/lemma"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/internal/trs"
)

// mayFollow reports whether q may come after p in a chain. When time is up, any may.
func (c *checker) mayFollow(p, q *pair) bool {
	f := p.to.Symbol
	if f != q.from.Symbol {
		return false
	}
	if c.ctx.Err() != nil {
		return true
	}
	edge := [2]*pair{p, q}
	if _, known := c.edges[edge]; !known {
		// Any part of an associative term may be what goes on.
		c.edges[edge] = f.Assoc || f.Iter || c.s.MayUnify(c.ctx, c.capArguments(p.to), q.from)
	}
	return c.edges[edge]
}

// capArguments returns a linear term of which every reduct of an instance of t, by steps below its
// top, is an instance.
func (c *checker) capArguments(t *term.Term) *term.Term {
	return t.WithArgs(spec.Map(t.Args, func(a *term.Term) *term.Term {
		if !a.IsVar() {
			capped := c.capArguments(a)
			if capped.Symbol == a.Symbol && !a.Symbol.Idem && !c.s.IsAbstract(a.Symbol) && !c.s.MayApply(c.ctx, capped) {
				return capped
			}
		}
		if c.keepsSorts() {
			return c.s.Fresh(a.Sort)
		}
		return c.s.Fresh(a.Sort.Kind.Top())
	}))
}

// keepsSorts reports whether no single step raises a sort. The predefined ones do not, unless
// the user has given their operators smaller sorts.
func (c *checker) keepsSorts() bool {
	type key struct{}
	return spec.Memo(c.s, key{}, func() bool {
		return !feature.Of(c.s).Has(feature.Resorted) && !slices.ContainsFunc(lemma.Own(c.s), func(e *module.Statement) bool {
			descents, gaps := lemma.Descents(c.ctx, c.s, e)
			return len(descents)+len(gaps) > 0
		})
	})
}

// cycles returns the strongly connected components of pairs that have an edge. When time is up,
// they are one.
func (c *checker) cycles(pairs []*pair) [][]*pair {
	starting := map[*term.Symbol][]int{}
	for i, p := range pairs {
		starting[p.from.Symbol] = append(starting[p.from.Symbol], i)
	}
	components := trs.Cycles(c.ctx, len(pairs), func(i int) []int {
		return spec.Filter(starting[pairs[i].to.Symbol], func(j int) bool { return c.mayFollow(pairs[i], pairs[j]) })
	})
	return spec.Map(components, func(members []int) []*pair { return spec.Map(members, func(i int) *pair { return pairs[i] }) })
}

// tops returns the operators that the pairs start from.
func tops(pairs []*pair) []*term.Symbol {
	var symbols []*term.Symbol
	for _, p := range pairs {
		if !slices.Contains(symbols, p.from.Symbol) {
			symbols = append(symbols, p.from.Symbol)
		}
	}
	return symbols
}
