package strategy

// This file resolves a strategy expression against a module.

import (
	"fmt"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Library is the strategy definitions of a program. It is safe for concurrent use.
type Library struct {
	program     *engine.Program
	definitions map[string][]*definition // by name, the executable ones
	compiled    atomic.Uint64            // counts the strategies
}

// NewLibrary returns the definitions of p, each of which is compiled when first called.
func NewLibrary(p *engine.Program) *Library {
	l := &Library{program: p, definitions: map[string][]*definition{}}
	for _, d := range p.Flat().Definitions {
		if !d.Nonexec {
			def := &definition{StrategyDef: d}
			def.compile = sync.OnceValue(func() error { return l.compileDefinition(def) })
			l.definitions[d.Name] = append(l.definitions[d.Name], def)
		}
	}
	return l
}

// A Strategy is an expression that is ready to run. Its terms are canonical.
type Strategy struct {
	module.Strategy
	subs []*Strategy
	id   uint64 // for hashing
	// open says whether it reads variables from outside. If not it runs with no environment, which
	// lets more of the states of a search coincide.
	open bool

	pattern     *engine.Pattern // of a match or a matchrew
	again       *Strategy       // of s+: s*
	definitions []*definition   // of a call
	rules       []*guidedRule   // of an application with strategies for its rewrite conditions
}

// Compile resolves s. It fails if s uses an unbound variable or calls an undeclared strategy.
func (l *Library) Compile(s *module.Strategy) (*Strategy, error) {
	return l.compile(s.Map(term.Normalize, term.Normalize), nil)
}

// compile resolves s, whose terms are canonical, where these variables have values.
func (l *Library) compile(s *module.Strategy, bound []*term.Term) (*Strategy, error) {
	c := &Strategy{Strategy: *s, id: l.compiled.Add(1)}
	inner := bound
	var err error
	switch s.Kind {
	case module.ApplyRule:
		err = l.compileApplication(c, bound)
	case module.Call:
		err = l.compileCall(c, bound)
	case module.Match, module.MatchRew:
		inner, err = l.compileMatch(c, bound)
	case module.Plus:
		c.again = &Strategy{Strategy: module.Strategy{Kind: module.Star}, id: l.compiled.Add(1)}
	}
	if err != nil {
		return nil, err
	}
	for _, sub := range s.Subs {
		compiled, err := l.compile(sub, inner)
		if err != nil {
			return nil, err
		}
		c.subs, c.open = append(c.subs, compiled), c.open || compiled.open && len(bound) > 0
	}
	if c.again != nil {
		c.again.subs, c.again.open = c.subs, c.open
	}
	return c, nil
}

func contains(vars []*term.Term, v *term.Term) bool {
	return slices.ContainsFunc(vars, func(w *term.Term) bool { return term.Equal(v, w) })
}

// instantiates checks a term of which s makes an instance.
func (s *Strategy) instantiates(t *term.Term, bound []*term.Term) error {
	for _, v := range term.AppendVars(nil, t) {
		if !contains(bound, v) {
			return fmt.Errorf("the strategy hands %s the variable %v, which no enclosing matchrew binds", s.Name, v)
		}
		s.open = true
	}
	return nil
}

func (l *Library) compileApplication(s *Strategy, bound []*term.Term) error {
	written := s.Substitution
	s.Substitution = nil
	var given []*term.Term
	for _, b := range written {
		if err := s.instantiates(b.Value, bound); err != nil {
			return err
		}
		if i := slices.IndexFunc(given, func(v *term.Term) bool { return term.Equal(v, b.Var) }); i >= 0 {
			s.Substitution[i].Value = b.Value // the last value counts
			continue
		}
		given, s.Substitution = append(given, b.Var), append(s.Substitution, b)
	}
	if len(s.Subs) == 0 {
		return nil
	}
	for _, rule := range l.program.Flat().Rules {
		if rule.Label != s.Name {
			continue
		}
		if r := l.guide(rule, given); r != nil && len(r.stages) == len(s.Subs) {
			s.rules = append(s.rules, r)
		}
	}
	return nil
}

func (l *Library) compileCall(s *Strategy, bound []*term.Term) error {
	for _, a := range s.Args {
		if err := s.instantiates(a, bound); err != nil {
			return err
		}
	}
	declared := slices.ContainsFunc(l.program.Flat().Strategies, func(d *module.StrategyDecl) bool {
		return d.Name == s.Name && slices.EqualFunc(d.Domain, s.Args, func(sort *term.Sort, a *term.Term) bool {
			return sort.Kind == a.Sort.Kind
		})
	})
	if !declared {
		return fmt.Errorf("no strategy %s is declared for %d arguments of these kinds", s.Name, len(s.Args))
	}
	for _, d := range l.definitions[s.Name] {
		if slices.EqualFunc(d.Args, s.Args, func(a, b *term.Term) bool { return a.Sort.Kind == b.Sort.Kind }) {
			s.definitions = append(s.definitions, d)
		}
	}
	return nil
}

// compileMatch also returns the variables that have values after the match.
func (l *Library) compileMatch(s *Strategy, bound []*term.Term) (after []*term.Term, err error) {
	vars := term.AppendVars(nil, s.Pattern)
	for i, v := range s.Args {
		if !contains(vars, v) || contains(s.Args[:i], v) {
			return nil, fmt.Errorf("matchrew needs distinct variables of its pattern, and %v is not one", v)
		}
	}
	s.open = slices.ContainsFunc(s.Condition.AppendVars(vars), func(v *term.Term) bool { return contains(bound, v) })
	if s.pattern, err = l.program.Pattern(s.Pattern, s.Condition, bound); err != nil {
		return nil, err
	}
	return boundAfter(bound, s.Pattern, s.Condition), nil
}

// boundAfter returns bound and the variables of a pattern, which may be nil, and of its condition.
func boundAfter(bound []*term.Term, pattern *term.Term, c module.Condition) []*term.Term {
	bound = slices.Clip(bound)
	if pattern != nil {
		bound = term.AppendVars(bound, pattern)
	}
	return c.AppendVars(bound)
}
