package rewrite

// Matching and single rewrites at chosen places of a term.

import (
	"fmt"
	"iter"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

// Where says at which places of a subject to match.
type Where struct {
	// Extension lets a pattern match a part of an associative or iterated subterm.
	Extension bool
	// MinDepth and MaxDepth bound the depth of the subterm; 0 is the top, and a negative
	// MaxDepth is no bound. Places are tried breadth first.
	MinDepth, MaxDepth int
}

// walk calls visit on the positions of t that w admits, until it returns false.
func (m *Machine) walk(t ref, w Where, respectFrozen bool, visit func(at int) bool) {
	base := len(m.positions)
	m.positions = append(m.positions, position{term: t, parent: -1, eager: true})
	for i := base; i < len(m.positions); i++ {
		p, s := m.positions[i], m.NewScope()
		if int(p.depth) >= w.MinDepth && !visit(i) {
			break
		}
		m.Tick()
		if m.IsDue(&s) {
			m.Tidy(&s)
		}
		if f := m.SymbolOf(p.term); f != nil && (w.MaxDepth < 0 || int(p.depth) < w.MaxDepth) {
			m.pushArguments(i, f, func(arg int, _ ref) bool { return !respectFrozen || !f.IsFrozen(arg) })
		}
	}
	m.positions = m.positions[:base]
}

// ImportBindings returns the values that are given, after prepare.
func (m *Machine) ImportBindings(given term.Substitution, prepare func(ref) ref) []plain.Binding {
	var bindings []plain.Binding
	for _, b := range given {
		if b.Value != nil {
			bindings = append(bindings, plain.Binding{Variable: b.Var, Value: prepare(m.Import(b.Value))})
		}
	}
	return bindings
}

// Matches calls visit on each match of p in root, with its position, until that returns false.
func (m *Machine) Matches(p *plan.Pattern, root ref, bindings []plain.Binding, w Where, visit func(s *plain.Solution, at int) bool) {
	m.walk(root, w, false, func(at int) bool {
		t := m.positions[at].term
		return m.KindOf(t) != p.Whole.LHS.Sort.Kind ||
			m.Solve(p.ClauseFor(m.Program.Module, m.SymbolOf(t), w.Extension), t, bindings, func(s *plain.Solution) bool { return visit(s, at) })
	})
}

// Solve visits the solutions of c on t, given the values of some variables.
func (m *Machine) Solve(c *plan.Clause, t ref, bindings []plain.Binding, visit func(*plain.Solution) bool) bool {
	s := m.SolutionOf(c, t, false)
	defer s.Release()
	if !s.Give(bindings) {
		m.Abort(fmt.Errorf("a variable of the pattern has not been given its value"))
	}
	return s.Each(visit)
}

// Application selects one-step rewrites.
type Application struct {
	Where
	// Label selects the rules of that label, nonexec ones too if Given binds what they need.
	// The empty label selects all executable rules.
	Label string
	// Given binds variables of the rule beforehand.
	Given term.Substitution
	// Solve, if set, replaces the search that solves rewrite conditions: it yields the terms
	// reachable from the reduced left side of the rule's nth rewrite fragment, from 0. Only rules
	// with exactly Rewrites such fragments are then tried.
	Solve    func(n int, from *term.Term) iter.Seq2[*term.Term, error]
	Rewrites int
}

// Applications is Matches for the rules that a selects.
func (m *Machine) Applications(root ref, bindings []plain.Binding, a *Application, visit func(s *plain.Solution, at int) bool) {
	m.walk(root, a.Where, true, func(at int) bool {
		t := m.positions[at].term
		f := m.SymbolOf(t)
		if f == nil || len(m.Operator(f).AllRules) == 0 {
			return true
		}
		defer m.focusOn(at)()
		return !slices.ContainsFunc(m.Operator(f).AllRules, func(c *plan.Clause) bool {
			if !a.selects(c) {
				return false
			}
			s := m.SolutionOf(c.WithExtension(a.Extension), t, false)
			s.Search = a.Solve
			defer s.Release()
			return s.Give(bindings) && !s.Each(func(s *plain.Solution) bool { return visit(s, at) })
		})
	})
}

func (a *Application) selects(c *plan.Clause) bool {
	return (a.Label == "" && !c.Nonexec || a.Label != "" && a.Label == c.Label) &&
		(a.Solve == nil || plan.RewriteFragments(c.Condition) == a.Rewrites)
}

// ResultAt takes the step of a solution that Applications has found, and returns the whole term, reduced.
func (m *Machine) ResultAt(s *plain.Solution, at int) ref {
	return m.replace(at, s.Result(m.positions[at].eager))
}
