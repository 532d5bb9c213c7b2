package strategy

// This file keeps one copy of each term, environment and stack, so that states compare by address.

import (
	"slices"

	"github.com/gomaude/gomaude/core/term"
)

// An environment is the values of the variables in scope. nil is the empty one.
type environment struct {
	term.Substitution
	hash uint64
}

func (e *environment) bindings() term.Substitution {
	if e == nil {
		return nil
	}
	return e.Substitution
}

// A frame is the top of a stack of strategies. nil is the empty stack.
type frame struct {
	strategy *Strategy
	env      *environment
	rest     *frame
	hash     uint64
}

// A state is a term and what remains to be done to it.
type state struct {
	subject *term.Term
	stack   *frame
}

func (at state) hash() uint64 { return mix(mix(0, at.subject.Hash()), at.stack.hashOrZero()) }

func (f *frame) hashOrZero() uint64 {
	if f == nil {
		return 0
	}
	return f.hash
}

type store struct {
	terms        table[*term.Term]
	environments table[*environment]
	frames       table[*frame]
}

// share returns the store's copy of t. Subterms are shared too, or a long search would keep each
// of its states in full.
func (s *store) share(t *term.Term) *term.Term {
	hash := mix(0, t.Hash())
	if known := s.terms.find(hash, func(known *term.Term) bool { return known.Sort == t.Sort && term.Equal(known, t) }); known != nil {
		return known
	}
	if len(t.Args) > 0 && !t.Symbol.Iter {
		args := make([]*term.Term, 0, 8)
		for _, a := range t.Args {
			args = append(args, s.share(a))
		}
		t = term.Pack(t.Symbol, t.Sort, args...)
	}
	return s.terms.add(hash, t)
}

func (s *store) environment(bindings term.Substitution) *environment {
	if len(bindings) == 0 {
		return nil
	}
	var hash uint64
	for _, b := range bindings {
		hash = mix(mix(hash, b.Var.Hash()), b.Value.Hash())
	}
	if known := s.environments.find(hash, func(e *environment) bool {
		return slices.EqualFunc(e.Substitution, bindings, func(a, b term.Binding) bool {
			return term.Equal(a.Var, b.Var) && term.Equal(a.Value, b.Value)
		})
	}); known != nil {
		return known
	}
	e := &environment{slices.Clone(bindings), hash}
	for i, b := range bindings {
		e.Substitution[i].Value = s.share(b.Value)
	}
	return s.environments.add(hash, e)
}

// push returns the stack that runs strategy and then rest.
func (s *store) push(strategy *Strategy, env *environment, rest *frame) *frame {
	key := frame{strategy: strategy, rest: rest, hash: mix(rest.hashOrZero(), strategy.id)}
	if strategy.open && env != nil {
		key.env, key.hash = env, mix(key.hash, env.hash)
	}
	if known := s.frames.find(key.hash, func(f *frame) bool { return *f == key }); known != nil {
		return known
	}
	return s.frames.add(key.hash, new(key))
}

// enter is push for bindings that are not yet an environment.
func (s *store) enter(strategy *Strategy, bindings term.Substitution, rest *frame) *frame {
	if !strategy.open {
		bindings = nil
	}
	return s.push(strategy, s.environment(bindings), rest)
}

// extend returns outer with the bindings of inner that it lacks.
func extend(outer, inner term.Substitution) term.Substitution {
	all := slices.Clip(outer)
	for _, b := range inner {
		if b.Value != nil && outer.Lookup(b.Var) == nil {
			all = append(all, b)
		}
	}
	return all
}
