package meta

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/internal/strategy"
)

// An Exploration is the order in which the choices of a strategy are followed.
type Exploration uint8

const (
	// Fair follows all choices in turn, as srewrite does, so it reaches every result in time.
	Fair Exploration = iota
	// DepthFirst follows one choice to its end before the next, as dsrewrite does.
	DepthFirst
)

// A Strategy is an expression of the strategy language, compiled so that it can be run many times.
type Strategy struct {
	module   *Module
	compiled *strategy.Strategy
}

// Strategy compiles s, whose terms need not be canonical. It fails if s uses a variable that has
// no value, or calls a strategy that m does not declare.
func (m *Module) Strategy(s *module.Strategy) (*Strategy, error) {
	library := Memo(m, func() *strategy.Library { return strategy.NewLibrary(m.Flat()) })
	compiled, err := library.Compile(s)
	if err != nil {
		return nil, err
	}
	return &Strategy{m, compiled}, nil
}

// Rewrite reduces t and yields the distinct terms that s rewrites it to.
func (s *Strategy) Rewrite(ctx context.Context, t *term.Term, order Exploration) iter.Seq2[*term.Term, error] {
	return func(yield func(*term.Term, error) bool) {
		machine := s.module.Acquire(ctx)
		defer s.module.Release(machine)
		w := machine.Open()
		defer w.Close()
		var search *strategy.Search
		for {
			var result *term.Term
			err := w.Do(ctx, func() {
				if search == nil {
					search = strategy.Start(w, w.ReduceWritten(t), s.compiled, order == DepthFirst)
				}
				if n := search.Next(); n != 0 {
					result = w.Export(n)
				}
			})
			if err != nil {
				yield(nil, err)
				return
			}
			if result == nil || !yield(result, nil) {
				return
			}
			machine.Tracer = OptionsOf(ctx).Tracer // it may have changed while the search was suspended
		}
	}
}

// Srewrite is Strategy and then Rewrite, for a strategy that is used once.
func (m *Module) Srewrite(ctx context.Context, t *term.Term, s *module.Strategy, order Exploration) iter.Seq2[*term.Term, error] {
	compiled, err := m.Strategy(s)
	if err != nil {
		return failed[*term.Term](err)
	}
	return compiled.Rewrite(ctx, t, order)
}
