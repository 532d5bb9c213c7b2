package strategy

// This file applies rules. The engine does so alone unless strategies guide the rewrite
// conditions. Those are tasks of the search, so that one that never ends starves no other.

import (
	"slices"
	"sync"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// ruleQueries shares those that give their rules no values, and with them their code.
type ruleQueries struct{ byChoice sync.Map }

type ruleChoice struct {
	label string // empty for all
	top   bool
}

func (r *ruleQueries) query(choice ruleChoice, given []*term.Term) *engine.Query {
	// A label with no strategies selects the rules with no rewrite condition.
	q := &engine.Query{Label: choice.label, NoRewrites: choice.label != "", Given: given, Extension: !choice.top}
	if len(given) > 0 {
		return q
	}
	shared, _ := r.byChoice.LoadOrStore(choice, q)
	return shared.(*engine.Query)
}

func (l *Library) compileApplication(s *Strategy, scope []*term.Term) error {
	var given []*term.Term
	for _, b := range s.Substitution {
		if err := s.instantiates(b.Value, scope); err != nil {
			return err
		}
		if i, last := indexOf(given, b.Var), len(s.terms)-1; i >= 0 {
			s.terms[i], s.terms = s.terms[last], s.terms[:last] // the last value counts
		} else {
			given = append(given, b.Var)
		}
	}
	if len(s.Subs) == 0 {
		s.query = l.rules.query(ruleChoice{s.Name, s.Top}, given)
		return nil
	}
	s.query = &engine.Query{Patterns: []engine.QueryPattern{}, Given: given, Extension: !s.Top, SkipFrozen: true, Places: true}
	for _, rule := range l.flat.Rules {
		if rule.Label != s.Name {
			continue
		}
		if r := guide(rule, given); r != nil && len(r.stages) == len(s.Subs) {
			s.rules, s.query.Patterns = append(s.rules, r), append(s.query.Patterns, r.head)
		}
	}
	return nil
}

// A guidedRule is a rule cut at its rewrite conditions. The outputs of each piece are all the
// variables that are bound after it, and the inputs of the next.
type guidedRule struct {
	*module.Statement
	head   engine.QueryPattern // the left side, and the fragments before the first rewrite
	stages []rewriteStage
	result *engine.Expression
	vars   []*term.Term // the inputs of that
}

// A rewriteStage is a rewrite fragment, and the others that come before the next.
type rewriteStage struct {
	from *engine.Expression
	to   *engine.Query
}

// guide cuts up a rule. It returns nil if the rule needs more variables than are given.
func guide(rule *module.Statement, given []*term.Term) *guidedRule {
	r := &guidedRule{Statement: rule, vars: given}
	for pattern, rest := rule.LHS, rule.Condition; ; {
		n := slices.IndexFunc(rest, func(f module.Fragment) bool { return f.Kind == module.Rewrite })
		if n < 0 {
			n = len(rest)
		}
		after, missing := boundAfter(r.vars, pattern, rest[:n])
		if missing != nil {
			return nil
		}
		piece := engine.QueryPattern{Term: pattern, Condition: rest[:n], Outputs: after}
		if len(r.stages) == 0 {
			r.head = piece
		} else {
			r.stages[len(r.stages)-1].to = &engine.Query{Patterns: []engine.QueryPattern{piece}, Given: r.vars}
		}
		r.vars = after
		if n == len(rest) {
			break
		}
		if unbound(rest[n].LHS, after) != nil {
			return nil
		}
		r.stages = append(r.stages, rewriteStage{from: engine.NewExpression(rest[n].LHS, after)})
		pattern, rest = rest[n].RHS, rest[n+1:]
	}
	if unbound(rule.RHS, r.vars) != nil {
		return nil
	}
	r.result = engine.NewExpression(rule.RHS, r.vars)
	return r
}

// startGuided starts on the condition of the rule whose head p's cursor has matched.
func (s *Search) startGuided(p *process) {
	t := s.subtask(p.task, application, p.state)
	t.index, t.place = p.cursor.Pattern(), p.cursor.Place().Hold()
	s.solve(t, 0, p.cursor)
}

// ruleOf returns the rule of an application.
func (s *Search) ruleOf(t *task) *guidedRule { return s.top(t.origin.stack).strategy.rules[t.index] }

// solve goes on with the condition of an application from stage i, with the values of a cursor.
func (s *Search) solve(t *task, i int, cursor *engine.Cursor) {
	rule, f := s.ruleOf(t), s.top(t.origin.stack)
	if i == len(rule.stages) {
		values := cursor.Values()
		if s.w.IsTraced() {
			s.traceGuided(t, values)
		}
		s.w.CountRule()
		s.start(t.parent, t.place.Fill(rule.result, values), f.rest)
		return
	}
	reach, place := s.subtask(t, stage, t.origin), t.place
	if reach.index = i; i > 0 {
		place = cursor.Place().Hold()
		reach.place = place
	}
	s.start(reach, s.w.Evaluate(rule.stages[i].from, place.Values), s.push(f.strategy.subs[i], f.env, empty))
}

// matchStage has the rest of a stage solved, for a term that its strategy has reached.
func (s *Search) matchStage(reach *task, reached engine.Node) {
	t, place := reach.parent, reach.place
	if place == nil {
		place = t.place
	}
	cursor := s.w.Solutions(s.ruleOf(t).stages[reach.index].to, reached, place.Values, 0, 0)
	s.spawn(process{task: t, cursor: cursor, kind: stageMatches, stage: int32(reach.index)})
}
