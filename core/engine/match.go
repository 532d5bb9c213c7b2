package engine

// Matching and single rewrites on plain terms.

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// iterate runs work on a machine of its own, and yields its error last.
func iterate[T any](ctx context.Context, owner *Machine, work func(m *rewrite.Machine, yield func(*T) bool)) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		m, wanted := owner.borrow(), true
		err := m.Once(ctx, func() {
			work(m, func(x *T) bool {
				m.Pause()
				wanted = yield(x, nil)
				return wanted
			})
		})
		owner.release(m)
		if err != nil && wanted {
			yield(nil, err)
		}
	}
}

// Match yields the matches of p in subject, which it does not reduce. given holds the values of
// the variables that p was told are bound. An error is the last thing yielded.
func (m *Machine) Match(ctx context.Context, p *Pattern, subject *term.Term, given term.Substitution, w Where) iter.Seq2[*Match, error] {
	return iterate(ctx, m, func(m *rewrite.Machine, yield func(*Match) bool) {
		bindings := m.ImportBindings(given, m.Classify)
		if p.Whole.LHS == nil {
			m.Solve(p.Whole, layout.Zero, bindings, func(s *plain.Solution) bool { return yield(&Match{Substitution: s.Substitution(new(m.NewExporter()))}) })
			return
		}
		m.Matches(p, m.Classify(m.Import(subject)), bindings, w, func(s *plain.Solution, at int) bool {
			match := m.Describe(s, subject, at)
			return yield(&match)
		})
	})
}

// A Step is one application of a rule.
type Step struct {
	Match
	Rule   *module.Statement
	Result *term.Term // the whole term after the step, reduced
}

// Apply reduces subject and yields its one-step rewrites, outside frozen arguments.
func (m *Machine) Apply(ctx context.Context, subject *term.Term, a Application) iter.Seq2[*Step, error] {
	return iterate(ctx, m, func(m *rewrite.Machine, yield func(*Step) bool) {
		bindings := m.ImportBindings(a.Given, m.Reduce)
		imported := m.Import(subject)
		root, reduced := m.Reduce(imported), subject
		if root != imported && !m.Equal(root, imported) {
			reduced = m.Export(root)
		}
		m.Applications(root, bindings, &a, func(s *plain.Solution, at int) bool {
			step := &Step{Match: m.Describe(s, reduced, at), Rule: s.Statement}
			step.Result = m.Export(m.ResultAt(s, at))
			return yield(step)
		})
	})
}
