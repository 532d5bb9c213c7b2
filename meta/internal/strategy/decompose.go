package strategy

// This file holds the meaning of the control combinators, of tests and of matchrew.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
)

// decompose takes the next strategy off the stack of p, and reports whether p goes on.
func (s *Search) decompose(p *process) bool {
	t := p.task
	if p.stack == empty {
		if s.isNew(t, p.state) {
			s.found(t, p.subject)
		}
		return false
	}
	f := s.top(p.stack)
	if f.strategy.joins && !s.isNew(t, p.state) {
		return false
	}
	subs, rest := f.strategy.subs, f.rest
	switch f.strategy.Kind {
	case module.Idle:
	case module.Fail:
		return false
	case module.Concat:
		for _, sub := range slices.Backward(subs) {
			rest = s.push(sub, f.env, rest)
		}
	case module.Union:
		if len(subs) == 0 {
			return false
		}
		for _, sub := range subs[:len(subs)-1] {
			s.spawn(process{task: t, state: state{p.subject, s.push(sub, f.env, rest)}})
		}
		rest = s.push(subs[len(subs)-1], f.env, rest)
	case module.Star:
		s.spawn(process{task: t, state: state{p.subject, rest}})
		rest = s.push(subs[0], f.env, p.stack)
	case module.Plus:
		rest = s.push(subs[0], f.env, s.push(f.strategy.again, f.env, rest))
	case module.Match:
		cursor := s.open(f.strategy, p.subject, s.valuesOf(f.env))
		holds := cursor.Next()
		cursor.Close()
		if !holds {
			return false
		}
	default:
		s.delegate(p, f)
		return false
	}
	p.stack = rest
	return true
}

// delegate starts the process or the task that runs f, the top of p's stack.
func (s *Search) delegate(p *process, f *frame) {
	switch f.strategy.Kind {
	case module.All, module.ApplyRule:
		if len(f.strategy.subs) > 0 {
			s.enumerate(ruleHeads, p, s.evaluate(f))
		} else {
			s.enumerate(ruleSteps, p, s.evaluate(f))
		}
	case module.Call:
		s.call(p, f)
	case module.MatchRew:
		s.enumerate(matches, p, s.valuesOf(f.env))
	default:
		s.branch(p.task, p.state)
	}
}

// rewriteSubterms runs the strategies of a matchrew side by side, on the match at which p's cursor is.
func (s *Search) rewriteSubterms(p *process) {
	strategy := s.top(p.stack).strategy
	g := s.subtask(p.task, group, p.state)
	g.place = p.cursor.Place().Hold()
	if len(strategy.parts) > 1 {
		g.results = make([][]engine.Node, len(strategy.parts))
	}
	for i, subterm := range strategy.parts {
		t := s.subtask(g, part, p.state)
		t.index = i
		s.start(t, s.w.Reduce(g.place.Values[subterm.slot]), s.enter(strategy.subs[i], subterm.scope, g.place.Values, empty))
	}
}

// combine puts a result of a part together with those that the other parts have so far.
func (s *Search) combine(t *task, result engine.Node) {
	g := t.parent
	if g.results != nil {
		g.results[t.index] = append(g.results[t.index], result)
		if slices.ContainsFunc(g.results, func(results []engine.Node) bool { return len(results) == 0 }) {
			return
		}
	}
	f := s.top(g.origin.stack)
	s.values = append(s.values[:0], g.place.Values...)
	s.values[f.strategy.parts[t.index].slot] = result
	s.choose(g, f, len(f.strategy.parts)-1, t.index)
}

// choose gives each of the parts up to i, but for the fixed one, each of its results in turn.
func (s *Search) choose(g *task, f *frame, i, fixed int) {
	if i == fixed {
		i--
	}
	if i < 0 {
		s.w.Tick()
		s.start(g.parent, g.place.Fill(f.strategy.pattern, s.values), f.rest)
		return
	}
	for _, result := range g.results[i] {
		s.values[f.strategy.parts[i].slot] = result
		s.choose(g, f, i-1, fixed)
	}
}

// enter is push for a strategy that has a scope of its own, which takes these slots of values.
func (s *Search) enter(strategy *Strategy, slots []int, values []engine.Node, rest stack) stack {
	scope := make([]engine.Node, 0, 8)
	for _, slot := range slots {
		scope = append(scope, s.w.Keep(values[slot]))
	}
	return s.push(strategy, s.environment(scope), rest)
}
