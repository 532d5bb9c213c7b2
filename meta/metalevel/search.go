package metalevel

// The descent functions that search.

import (
	"errors"
	"slices"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

func metaSearch(c *call) (result metaterm) {
	if !c.search(func(x *exploration) { result = c.upSolution(x.solution) }) {
		return c.join(failure3Op)
	}
	return result
}

func metaSearchPath(c *call) (result metaterm) {
	if !c.search(func(x *exploration) { result.plain = c.module().upTrace(x) }) {
		result.plain = c.Make("failureTraceSymbol")
	}
	return result
}

func (c *call) upSolution(s *engine.Solution) metaterm {
	heap := engine.HeapOf(s)
	return c.join(resultTripleOp, c.upNode(heap, s.Term), c.upSort(heap.Sort(s.Term)), c.upBindings(heap, s.Variables, s.Values))
}

// upTrace represents a shortest way to the solution that x has found.
func (m *reflected) upTrace(x *exploration) *term.Term {
	var steps []*term.Term
	for state, rule := x.graph.Parent(x.solution.State); state >= 0; state, rule = x.graph.Parent(state) {
		from := x.graph.Term(state)
		steps = append(steps, m.Make("traceStepSymbol", m.upTerm(from), m.upType(from.Sort), m.upStatement(rule)))
	}
	slices.Reverse(steps)
	return m.Make("traceSymbol", steps...)
}

// An exploration is a search that waits at a solution.
type exploration struct {
	module   *reflected
	graph    *engine.Graph
	search   *engine.Search
	solution *engine.Solution
}

func (x *exploration) close() {
	x.search.Close()
	x.module.Program().Recycle(x.graph)
	*x = exploration{}
}

// search gives use the exploration at the solution that the call asks for, and reports whether there is one.
func (c *call) search(use func(*exploration)) (found bool) {
	c.name = "metaSearch" // a solution and its path come from the same search
	number := c.number()
	s := c.resume(number)
	defer func() { c.level.suspend(s, found) }()
	x, resumed := s.enumeration.(*exploration)
	if !resumed {
		if x = c.explore(); x == nil {
			return false
		}
		s.enumeration = x
	}
	*x.graph.Options() = c.options()
	for ; s.found <= number; s.found++ {
		if x.solution = hooks.Must(x.search.Next(c.ctx)); x.solution == nil {
			return false
		}
	}
	use(x)
	return true
}

// errUnsolvable says that a condition uses a variable that nothing binds, and so never holds.
var errUnsolvable = errors.New("the condition cannot be solved")

// explore starts the search of a call. It returns nil if that is sure to have no solution.
func (c *call) explore() *exploration {
	m, machine := c.module(), c.acquire()
	defer m.Release(machine)
	var goal *pattern
	var arrow meta.Arrow
	var depth int
	x := &exploration{module: m}
	err := hooks.Try(func() {
		x.graph = hooks.Must(machine.GraphFrom(c.ctx, func(heap engine.Heap) engine.Node {
			start := c.down(heap, 1)
			goal, arrow, depth = m.pattern(c.arg(2), c.arg(3)), c.downArrow(c.arg(4)), c.downDepth(c.arg(5))
			if sameKind(heap.Sort(start), goal.sort); goal.compiled == nil {
				hooks.Check(errUnsolvable)
			}
			return start
		}))
	})
	if errors.Is(err, errUnsolvable) {
		return nil
	}
	hooks.Check(err)
	x.search = x.graph.Search(goal.compiled, arrow, depth)
	x.search.InHeap = true
	return x
}

func (v *vocabulary) downArrow(t *term.Term) meta.Arrow {
	switch v.qidText(t) {
	case "*":
		return meta.AnySteps
	case "+":
		return meta.AtLeastOne
	case "!":
		return meta.Normal
	case "#":
		return meta.Branching
	}
	hooks.Expected("one of '*, '+, '! and '#", t)
	return 0
}
