package metalevel

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// rewritingFunction returns the descent functions that reduce, rewrite, match and search.
func rewritingFunction(name string) function {
	switch name {
	case "metaReduce":
		return metaReduce
	case "metaNormalize":
		return metaNormalize
	case "metaRewrite":
		return metaRewrite
	case "metaFrewrite":
		return metaFrewrite
	case "metaApply":
		return metaApply
	case "metaXapply":
		return metaXapply
	case "metaMatch":
		return metaMatch
	case "metaXmatch":
		return metaXmatch
	case "metaSearch":
		return metaSearch
	case "metaSearchPath":
		return metaSearchPath
	case "metaSrewrite":
		return metaSrewrite
	}
	return nil
}

func metaReduce(c *call) *term.Term {
	m := c.module()
	return m.upResult(hooks.Must(m.Reduce(c.ctx, m.downTerm(c.args[1]))))
}

func metaNormalize(c *call) *term.Term {
	m := c.module()
	return m.upResult(m.downTerm(c.args[1]))
}

func metaRewrite(c *call) *term.Term {
	m := c.module()
	return m.upResult(hooks.Must(m.Rewrite(c.ctx, m.downTerm(c.args[1]), c.limit(2))))
}

func metaFrewrite(c *call) *term.Term {
	m := c.module()
	return m.upResult(hooks.Must(m.Frewrite(c.ctx, m.downTerm(c.args[1]), c.limit(2), c.gas(3))))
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

// where returns the places between the depths of arguments i and i+1.
func (c *call) where(i int) meta.Where {
	return meta.Where{Extension: true, MinDepth: c.downIndex(c.arg(i)), MaxDepth: c.downDepth(c.arg(i + 1))}
}

// substitution brings down one whose values must have the sorts of their variables.
func (c *call) substitution(t *term.Term) term.Substitution {
	m := c.module()
	s := m.downSubstitution(t)
	for i, b := range s {
		s[i].Value = hooks.Must(m.Classify(c.ctx, b.Value))
		if !s[i].Value.Sort.Leq(b.Var.Sort) {
			hooks.Refuse("the value of %s has sort %s", b.Var, s[i].Value.Sort)
		}
	}
	return s
}

func metaApply(c *call) *term.Term {
	step, ok := c.apply(meta.Where{})
	if !ok {
		return c.Make("failure3Symbol")
	}
	return c.triple(step.Result, step.Substitution)
}

func metaXapply(c *call) *term.Term {
	m := c.module()
	step, ok := c.apply(c.where(4))
	if !ok {
		return c.Make("failure4Symbol")
	}
	return c.Make("result4TupleSymbol", m.upTerm(step.Result), m.upType(step.Result.Sort), m.upSubstitution(step.Substitution), m.upContext(&step.Match))
}

func (c *call) apply(w meta.Where) (*meta.Step, bool) {
	return cheapSolution(c, func(ctx context.Context) iter.Seq2[*meta.Step, error] {
		m := c.module()
		subject, a := m.downTerm(c.args[1]), c.application(w)
		if a.Label == "" {
			return noSolutions
		}
		return m.Apply(ctx, subject, a)
	})
}

// application returns the rules that arguments 2 and 3 select. An empty label must select none,
// where Apply would take it for all.
func (c *call) application(w meta.Where) meta.Application {
	return meta.Application{Where: w, Label: c.downToken(c.arg(2)), Given: c.substitution(c.arg(3))}
}

func noSolutions[T any](func(T, error) bool) {}

func metaMatch(c *call) *term.Term {
	match, ok := c.match(meta.Where{})
	if !ok {
		return c.Make("noMatchSubstSymbol")
	}
	return c.module().upSubstitution(match.Substitution)
}

func metaXmatch(c *call) *term.Term {
	m := c.module()
	match, ok := c.match(c.where(4))
	if !ok {
		return c.Make("noMatchPairSymbol")
	}
	return c.Make("matchPairSymbol", m.upSubstitution(match.Substitution), m.upContext(match))
}

func (c *call) match(w meta.Where) (*meta.Match, bool) {
	return cheapSolution(c, func(ctx context.Context) iter.Seq2[*meta.Match, error] {
		m := c.module()
		pattern, subject := m.downTerm(c.args[1]), m.downTerm(c.args[2])
		if !w.Extension {
			sameKind(pattern.Sort, subject.Sort)
		}
		p, err := m.Pattern(pattern, m.downCondition(c.args[3]))
		if err != nil { // a condition that uses an unbound variable never holds
			return noSolutions
		}
		return p.Match(ctx, subject, w)
	})
}

func metaSearch(c *call) *term.Term {
	s, ok := c.search()
	if !ok {
		return c.Make("failure3Symbol")
	}
	return c.triple(s.Term, s.Substitution)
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
