package strategy

// This file applies rules. The engine does so alone unless strategies guide the rewrite
// conditions. Those are tasks of the search, so that one that never ends starves no other.

import (
	"cmp"
	"iter"
	"slices"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A guidedRule is a rule cut at its rewrite conditions.
type guidedRule struct {
	*module.Statement
	head   *engine.Pattern // the left side, and the fragments before the first rewrite
	stages []stage
}

// A stage is a rewrite fragment, and the others that come before the next.
type stage struct {
	from *term.Term
	to   *engine.Pattern
}

// guide cuts up a rule. It returns nil if the rule needs more variables than are given.
func (l *Library) guide(rule *module.Statement, given []*term.Term) *guidedRule {
	r := &guidedRule{Statement: rule}
	bound, pattern, rest := given, rule.LHS, rule.Condition
	isBound := func(t *term.Term) bool { return len(term.AppendVars(slices.Clip(bound), t)) == len(bound) }
	for {
		n := slices.IndexFunc(rest, func(f module.Fragment) bool { return f.Kind == module.Rewrite })
		if n < 0 {
			n = len(rest)
		}
		compiled, err := l.program.Pattern(pattern, rest[:n], bound)
		if err != nil {
			return nil
		}
		if r.head == nil {
			r.head = compiled
		} else {
			r.stages[len(r.stages)-1].to = compiled
		}
		if bound = boundAfter(bound, pattern, rest[:n]); n == len(rest) {
			break
		}
		if !isBound(rest[n].LHS) {
			return nil
		}
		r.stages = append(r.stages, stage{from: rest[n].LHS})
		pattern, rest = rest[n].RHS, rest[n+1:]
	}
	if !isBound(rule.RHS) {
		return nil
	}
	return r
}

func (s *search) apply(t *task, subject *term.Term, f *frame) {
	a := engine.Application{Label: f.strategy.Name}
	if !f.strategy.Top {
		a.Where = engine.Where{Extension: true, MaxDepth: -1}
	}
	for _, b := range f.strategy.Substitution {
		a.Given = append(a.Given, term.Binding{Var: b.Var, Value: s.value(b.Value, f.env)})
	}
	if len(f.strategy.subs) > 0 {
		each(s, t, s.redexes(subject, f.strategy.rules, a), func(t *task, r redex) {
			s.solve(t, r, f, 0, extend(a.Given, r.Substitution), func(result *term.Term) { s.start(t, result, f.rest) })
		})
		return
	}
	if f.strategy.Kind == module.ApplyRule {
		// A label with no strategies selects the rules with no rewrite condition.
		a.Solve = func(int, *term.Term) iter.Seq2[*term.Term, error] { return func(func(*term.Term, error) bool) {} }
	}
	each(s, t, s.machine.Results(s.ctx, subject, a), func(t *task, result *term.Term) { s.start(t, result, f.rest) })
}

// A redex is a match of the head of a guided rule.
type redex struct {
	*engine.Match
	rule    *guidedRule
	subject *term.Term
}

// redexes yields the matches of rules outside frozen arguments, place by place.
func (s *search) redexes(subject *term.Term, rules []*guidedRule, a engine.Application) iter.Seq2[redex, error] {
	return func(yield func(redex, error) bool) {
		var all []redex
		for _, r := range rules {
			for m, err := range s.machine.Match(s.ctx, r.head, subject, a.Given, a.Where) {
				switch {
				case err != nil:
					yield(redex{}, err)
					return
				case isFrozen(subject, m.Path):
				case len(rules) > 1:
					all = append(all, redex{m, r, subject})
				case !yield(redex{m, r, subject}, nil):
					return
				}
			}
		}
		slices.SortStableFunc(all, func(a, b redex) int {
			return cmp.Or(cmp.Compare(len(a.Path), len(b.Path)), slices.Compare(a.Path, b.Path))
		})
		for _, r := range all {
			if !yield(r, nil) {
				return
			}
		}
	}
}

func isFrozen(t *term.Term, path []int) bool {
	for _, i := range path {
		if t.Symbol.IsFrozen(i) {
			return true
		}
		t = t.Args[i]
	}
	return false
}

// solve goes on with a rule's condition from stage i, and hands each rewritten term to done.
func (s *search) solve(t *task, r redex, f *frame, i int, bindings term.Substitution, done func(*term.Term)) {
	if i == len(r.rule.stages) {
		done(s.rewrite(r, bindings))
		return
	}
	stage, reachable := r.rule.stages[i], t.subtask()
	reachable.found = func(state *term.Term) {
		each(s, t, s.machine.Match(s.ctx, stage.to, state, bindings, engine.Where{}), func(t *task, m *engine.Match) {
			s.solve(t, r, f, i+1, extend(bindings, m.Substitution), done)
		})
	}
	s.start(reachable, s.reduce(bindings.Apply(stage.from)), s.push(f.strategy.subs[i], f.env, nil))
}

// rewrite makes the step of a rule whose condition holds.
func (s *search) rewrite(r redex, bindings term.Substitution) *term.Term {
	result := term.Normalize(r.Context(bindings.Apply(r.rule.RHS)))
	if s.machine.Tracer != nil {
		report := &engine.Report{Substitution: showing(r.rule.Vars(), bindings), Redex: r.Portion, Whole: r.subject}
		event := engine.Event{Kind: engine.BeforeStep, Statement: r.rule.Statement, Rule: true, Report: report}
		if s.trace(event) {
			replacement := substitute(r.rule.RHS, bindings)
			event.Kind, report.Redex, report.Whole = engine.AfterStep, replacement, r.Context(replacement)
			s.trace(event)
		}
	}
	s.machine.Stats.Rules++
	return s.reduce(result)
}

// substitute returns an instance of t that is not normalized, which is how a trace shows it.
func substitute(t *term.Term, bindings term.Substitution) *term.Term {
	if len(t.Args) == 0 || t.Symbol.Iter {
		return bindings.Apply(t)
	}
	args := make([]*term.Term, len(t.Args))
	for i, a := range t.Args {
		args[i] = substitute(a, bindings)
	}
	return term.New(t.Symbol, args...)
}

// showing returns the values of vars, with nil for those that have none.
func showing(vars []*term.Term, bindings term.Substitution) term.Substitution {
	shown := make(term.Substitution, len(vars))
	for i, v := range vars {
		shown[i] = term.Binding{Var: v, Value: bindings.Lookup(v)}
	}
	return shown
}

// trace shows a step that the engine has not taken, and reports whether to go on.
func (s *search) trace(e engine.Event) bool {
	e.Report.Flat = s.machine.Program().Flat()
	return s.check(s.machine.Tracer(&e))
}
