package termination

import (
	"slices"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/sizechange"
	"github.com/gomaude/gomaude/tools/internal/spec"
)

// changes holds, for each pair of a cycle, the change from each measure to each measure.
type changes map[*pair][][]sizechange.Change

// bySubterms measures a call by an argument, in the subterm order modulo the axioms.
func (c *checker) bySubterms(cycle []*pair) ([][]*pair, string) {
	table := c.subtermChanges(cycle)
	if problems := c.project(cycle, table); problems != nil {
		return problems, "the subterm criterion"
	}
	if c.descendsForever(cycle, table) {
		return nil, "size change"
	}
	return nil, ""
}

func (c *checker) subtermChanges(cycle []*pair) changes {
	table := changes{}
	for _, p := range cycle {
		for _, left := range c.projections(p.from) {
			table[p] = append(table[p], spec.Map(c.projections(p.to), func(right []*term.Term) sizechange.Change { return c.compare(p, left, right) }))
		}
	}
	return table
}

// projections returns the multisets that measure t: each argument or, where they have no places of
// their own, all together.
func (c *checker) projections(t *term.Term) [][]*term.Term {
	f := t.Symbol
	switch {
	case f.Assoc && spec.IsBuiltin(f): // between two pairs it may merge arguments into a greater one
		return nil
	case f.Iter:
		t = term.New(f, spec.Peel(t, 1))
	}
	var all [][]*term.Term
	for i := range t.Args {
		if c.isActive(t, i) {
			all = append(all, t.Args[i:i+1])
		}
	}
	if len(all) > 0 && (f.Assoc || f.Comm) {
		return [][]*term.Term{t.Args}
	}
	return all
}

// compare is the multiset extension of the subterm order. Under an associative top, a variable
// stands for its elements, and so is larger than nothing.
func (c *checker) compare(p *pair, left, right []*term.Term) sizechange.Change {
	f, g := p.from.Symbol, p.to.Symbol
	several := func(t *term.Term) bool { return f.Assoc && t.IsVar() }
	if f != g && slices.ContainsFunc(right, func(t *term.Term) bool {
		return several(t) && slices.ContainsFunc(left, spec.Is(t)) && c.s.IsWide(f, t)
	}) {
		return 0
	}
	left, right = spec.Cancel(left, right)
	for _, r := range right {
		if !slices.ContainsFunc(left, func(l *term.Term) bool { return spec.Within(r, l, c.isActive) }) {
			return 0
		}
	}
	if len(left) == 0 {
		return sizechange.Weak
	}
	return sizechange.Strict
}

func calls(cycle []*pair, table changes) []sizechange.Call[*term.Symbol] {
	return spec.Map(cycle, func(p *pair) sizechange.Call[*term.Symbol] {
		return sizechange.Call[*term.Symbol]{From: p.from.Symbol, To: p.to.Symbol, Changes: table[p]}
	})
}

// project returns the smaller problems that one measure for each operator leaves, or nil.
func (c *checker) project(cycle []*pair, table changes) (problems [][]*pair) {
	for _, rest := range sizechange.Project(c.ctx, calls(cycle, table)) {
		problems = append(problems, spec.Map(rest, func(i int) *pair { return cycle[i] }))
	}
	return problems
}

func (c *checker) descendsForever(cycle []*pair, table changes) bool {
	return sizechange.DescendsForever(c.ctx, calls(cycle, table), func(i, j int) bool { return c.mayFollow(cycle[i], cycle[j]) })
}
