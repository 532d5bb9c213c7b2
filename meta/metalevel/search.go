package metalevel

// The descent functions that search.

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

func metaSearch(c *call) metaterm {
	s, ok := c.search()
	if !ok {
		return c.join("failure3Symbol")
	}
	return c.join("resultTripleSymbol", c.up(s.Term), c.upSort(s.Term.Sort), c.upBindings(s.Substitution))
}

func metaSearchPath(c *call) *term.Term {
	s, ok := c.search()
	if !ok {
		return c.Make("failureTraceSymbol")
	}
	return c.module().upTrace(s)
}

func (m *reflected) upTrace(s *meta.Solution) *term.Term {
	return upAll(m.vocabulary, "traceSymbol", s.Path(), func(step meta.Transition) *term.Term {
		return m.Make("traceStepSymbol", m.upTerm(step.From), m.upType(step.From.Sort), m.upStatement(step.Rule))
	})
}

func (c *call) search() (*meta.Solution, bool) {
	c.name = "metaSearch" // a solution and its path come from the same search
	return solution(c, func(ctx context.Context) iter.Seq2[*meta.Solution, error] {
		m := c.module()
		start, pattern := m.downPair(c.args[1], c.args[2])
		goal := meta.Goal{Pattern: pattern, Condition: m.downCondition(c.args[3]), Arrow: c.downArrow(c.args[4]), MaxDepth: c.downDepth(c.args[5])}
		if !m.solvable(pattern, goal.Condition) {
			return noSolutions
		}
		return m.Search(ctx, start, goal)
	})
}

// solvable reports whether a condition binds each variable that is not the pattern's before use.
func (m *reflected) solvable(pattern *term.Term, condition module.Condition) bool {
	if len(condition) == 0 {
		return true
	}
	_, err := m.Pattern(pattern, condition)
	return err == nil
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

func noSolutions[T any](func(T, error) bool) {}
