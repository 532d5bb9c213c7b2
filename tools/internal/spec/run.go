package spec

import (
	"context"
	"errors"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
)

// The bounds on one call of the engine. A module under test need not terminate.
const (
	maxPolls    = 40
	maxMemory   = 64 << 20
	maxRunaways = 12   // after so many calls that hit a bound, the rest get far less
	MaxSize     = 4000 // of a term that is worth going on with
)

var errRunaway = errors.New("the reduction does not end within its bounds")

// A metered context ends once it has been polled so often. That bounds work rather than
// time, so a verdict does not depend on how busy the machine is.
type metered struct {
	context.Context
	polls int
	spent error
}

func (m *metered) Err() error {
	if m.polls--; m.polls < 0 {
		return m.spent
	}
	return m.Context.Err()
}

// run calls f with a context that bounds the engine.
func (s *Spec) run(ctx context.Context, f func(context.Context) error) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	polls := maxPolls
	if s.runaways > maxRunaways {
		polls = 3
	}
	err := f(meta.WithOptions(&metered{ctx, polls, errRunaway}, meta.Options{MaxMemory: maxMemory}))
	if err != nil {
		s.runaways++
	}
	return err
}

// Runaways counts the calls of the engine that have hit a bound.
func (s *Spec) Runaways() int { return s.runaways }

// Reduce returns the engine's normal form of t, if it finds one within its bounds.
func (s *Spec) Reduce(ctx context.Context, t *term.Term) (normal *term.Term, ok bool) {
	err := s.run(ctx, func(ctx context.Context) (err error) {
		normal, err = s.Module.Reduce(ctx, t)
		return err
	})
	return normal, err == nil && Size(normal, MaxSize) < MaxSize
}

// Normalize is Reduce that also evaluates the arguments that a strategy leaves alone.
func (s *Spec) Normalize(ctx context.Context, t *term.Term) (*term.Term, bool) {
	const rounds = 12
	for range rounds {
		normal, ok := s.Reduce(ctx, t)
		if !ok {
			return nil, false
		}
		if t = normal; !Contains(t, func(u *term.Term) bool { return !u.IsVar() && !IsStrict(u.Symbol) }) {
			return t, true
		}
		for p := range s.Places(normal, Everywhere) {
			value, ok := s.Reduce(ctx, p.Term)
			if !ok {
				return nil, false
			}
			if !term.Equal(value, p.Term) {
				t = p.Put(value)
				break
			}
		}
		if t == normal {
			return t, true
		}
	}
	return nil, false
}

// Classify returns t with the sort that the engine gives it, unreduced.
func (s *Spec) Classify(ctx context.Context, t *term.Term) (sorted *term.Term, ok bool) {
	err := s.run(ctx, func(ctx context.Context) (err error) {
		sorted, err = s.Module.Classify(ctx, t)
		return err
	})
	return sorted, err == nil
}

// IsNormal reports whether the engine finds t to be a normal form.
func (s *Spec) IsNormal(ctx context.Context, t *term.Term) bool {
	reducible := true
	err := s.run(ctx, func(ctx context.Context) (err error) {
		reducible, err = s.Module.Reducible(ctx, t)
		return err
	})
	return err == nil && !reducible
}

// A Step is one rewrite, found by the engine's matcher.
type Step struct {
	Statement    *module.Statement // nil for a built-in
	Redex        *term.Term
	Substitution term.Substitution
	Result       *term.Term // the whole term, not reduced
}

const maxMatches = 200

// Match returns the ways in which the left side and the condition of st fit a place, and reports
// whether they are all. A membership has no Result.
func (s *Spec) Match(ctx context.Context, st *module.Statement, p Place) (steps []Step, complete bool) {
	if p.Term.Sort.Kind != st.LHS.Sort.Kind || !st.LHS.IsVar() && !st.LHS.Symbol.Iter && Clash(st.LHS, p.Term) {
		return nil, true
	}
	err := s.run(ctx, func(ctx context.Context) (err error) {
		if s.patterns[st] == nil {
			if s.patterns[st], err = s.Module.Pattern(st.LHS, st.Condition); err != nil {
				return err
			}
		}
		for m, err := range s.patterns[st].Match(ctx, p.Term, meta.Where{Extension: st.Kind != module.Membership}) {
			if err != nil {
				return err
			}
			step := Step{Statement: st, Redex: p.Term, Substitution: m.Substitution}
			if st.RHS != nil {
				step.Result = p.Put(term.Normalize(m.Context(m.Substitution.Apply(st.RHS))))
			}
			if steps = append(steps, step); len(steps) == maxMatches {
				break
			}
		}
		return nil
	})
	return steps, err == nil && len(steps) < maxMatches
}

// Steps returns rewrites of t by one equation or built-in, in any order that strategies allow.
// It leaves out those whose conditions it cannot settle.
func (s *Spec) Steps(ctx context.Context, t *term.Term) []Step {
	var steps []Step
	for p := range s.Places(t, s.Reachable(ctx)) {
		steps = append(steps, s.StepsAt(ctx, p)...)
	}
	return steps
}

// Reachable tells Places where equations may rewrite: in eager arguments, and in the other active
// ones of a term that is stuck without them.
func (s *Spec) Reachable(ctx context.Context) func(*term.Term, int) bool {
	return func(t *term.Term, i int) bool {
		if IsEager(t.Symbol, i) {
			return true
		}
		if !IsActive(t.Symbol, i) || !s.argumentsNormal(ctx, t) {
			return false
		}
		here := Place{Term: t, Put: func(u *term.Term) *term.Term { return u }}
		steps, complete := s.stepsAt(ctx, here)
		return complete && len(steps) == 0
	}
}

// StepsAt is Steps for one place.
func (s *Spec) StepsAt(ctx context.Context, p Place) []Step {
	steps, _ := s.stepsAt(ctx, p)
	return steps
}

func (s *Spec) stepsAt(ctx context.Context, p Place) (steps []Step, complete bool) {
	t := p.Term
	if t.IsVar() {
		return nil, true
	}
	if value := s.compute(ctx, t); value != nil {
		steps = append(steps, Step{Redex: t, Result: p.Put(value)})
	}
	complete = true
	for _, owise := range []bool{false, true} {
		for _, e := range s.equations[t.Symbol] {
			if e.Owise != owise {
				continue
			}
			found, all := s.Match(ctx, e, p)
			steps, complete = append(steps, found...), complete && all
		}
		isOwise := func(e *module.Statement) bool { return e.Owise }
		if owise || len(steps) > 0 || !complete || !slices.ContainsFunc(s.equations[t.Symbol], isOwise) || !s.argumentsNormal(ctx, t) {
			break
		}
	}
	return steps, complete
}

func (s *Spec) argumentsNormal(ctx context.Context, t *term.Term) bool {
	for i, a := range t.Args {
		if IsEager(t.Symbol, i) && !s.IsNormal(ctx, a) {
			return false
		}
	}
	return true
}

// compute returns what a built-in makes of t, or nil. The engine has no way to run a built-in
// without the equations of its operator, so it is asked in a module that has none of the user's.
func (s *Spec) compute(ctx context.Context, t *term.Term) *term.Term {
	if IsBranch(t.Symbol) {
		switch value, ok := s.TruthOf(t.Args[0]); {
		case !ok:
			return nil
		case value:
			return t.Args[1]
		}
		return t.Args[2]
	}
	if !IsBuiltin(t.Symbol) || !s.argumentsNormal(ctx, t) {
		return nil
	}
	type key struct{}
	bare := Memo(s, key{}, func() *meta.Module {
		return s.Module.With(func(f *module.Flat) { f.Equations = Filter(s.Equations, s.Trusted) })
	})
	if t.Symbol.Tested != nil {
		bare = s.Module // memberships may call any equation
	}
	var value *term.Term
	err := s.run(ctx, func(ctx context.Context) (err error) {
		value, err = bare.Reduce(ctx, t)
		return err
	})
	if err != nil || term.Equal(value, t) || Size(value, MaxSize) == MaxSize {
		return nil
	}
	return value
}

// RuleSteps returns the rewrites of t, as it is, by one rule below the arguments that enter
// allows, and reports whether they are all.
func (s *Spec) RuleSteps(ctx context.Context, t *term.Term, enter func(*term.Term, int) bool) (steps []Step, complete bool) {
	complete = !s.TooTall(t)
	for p := range s.Places(t, enter) {
		for _, r := range s.Rules {
			found, all := s.Match(ctx, r, p)
			steps, complete = append(steps, found...), complete && all
		}
	}
	return steps, complete
}
