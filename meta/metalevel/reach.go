package metalevel

import (
	"errors"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// This file binds the functions of Full Maude that the library narrowing declares.

// axCohComplete extends the metamodule's own equations and rules.
func axCohComplete(c *call) *term.Term {
	m, parts := c.module(), slices.Clone(c.args[0].Args)
	for part, kind := range map[int]module.StatementKind{equationsPart: module.Equation, rulesPart: module.Rule} {
		if part < len(parts) {
			statements := downAll(c.vocabulary, statementSetHook(kind), parts[part], func(t *term.Term) *module.Statement {
				return m.downStatement(t, kind)
			})
			parts[part] = upAll(c.vocabulary, statementSetHook(kind), m.Extend(statements), m.upStatement)
		}
	}
	return c.args[0].WithArgs(parts)
}

// reach returns the set of the solutions that the last three arguments ask for: within a depth, up to
// a number of them, and only the one with a number from 1.
func (c *call) reach(setHook string, up func(*hooks.Table, *meta.Instance) *term.Term) *term.Term {
	m, own, given := c.module(), hooks.Of(c.caller.Symbol), c.substitution(c.args[3])
	start, goal := m.downPair(c.args[1], c.args[2])
	g := meta.NarrowingGoal{
		Arrow: c.downArrow(c.args[4]), Goal: given.Apply(goal), MaxDepth: c.downDepth(c.args[5]),
		AtVariables: c.name == "metaParamodulationSearch",
	}
	limit, chosen := c.downBound(c.args[6]), c.downBound(c.args[7])
	if limit == 0 || chosen == 0 {
		return own.Make(setHook)
	}
	var results []*term.Term
	number := int64(0)
	for s, err := range m.Reach(c.ctx, given.Apply(start), g) {
		if errors.Is(err, meta.ErrIncomplete) { // a set has no way to say so
			c.level.report.Warnf(source.Pos{}, "incomplete", "%v", err)
			break
		}
		hooks.Check(err)
		if number++; chosen == meta.Unbounded || chosen == number {
			s.Substitution = compose(given, s.Substitution)
			if t := up(own, s); !slices.ContainsFunc(results, func(old *term.Term) bool { return term.Equal(old, t) }) {
				results = append(results, t)
			}
		}
		if number == limit || number == chosen {
			break
		}
	}
	return own.Make(setHook, results...)
}

// compose returns the substitution that applies first and then second.
func compose(first, second term.Substitution) term.Substitution {
	both := slices.DeleteFunc(slices.Clone(second), func(b term.Binding) bool { return first.Lookup(b.Var) != nil })
	for _, b := range first {
		both = append(both, term.Binding{Var: b.Var, Value: second.Apply(b.Value)})
	}
	return both
}

func metaNarrowSearch(c *call) *term.Term {
	m := c.module()
	return c.reach("resultSetSymbol", func(_ *hooks.Table, s *meta.Instance) *term.Term {
		return c.Make("resultTripleSymbol", m.upTerm(s.Term), m.upType(s.Term.Sort), m.upSubstitution(s.Substitution))
	})
}

// metaNarrowSearchPath gives each state with the instance of the start term that leads to it.
func metaNarrowSearchPath(c *call) *term.Term {
	m := c.module()
	return c.reach("pathSetSymbol", func(own *hooks.Table, s *meta.Instance) *term.Term {
		return own.Make("pathSymbol", mapSlice(s.State.Path()[1:], func(state *meta.NarrowingState) *term.Term {
			t, substitution := state.Term, state.Substitution
			if state == s.State {
				t, substitution = s.Term, s.Substitution
			}
			return own.Make("pathStepSymbol", m.upTerm(t), m.upSubstitution(substitution), m.upType(t.Sort), m.upStatement(state.Step.Statement))
		})...)
	})
}
