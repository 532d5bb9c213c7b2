package strategy

// This file resolves a strategy expression against a module.

import (
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Library is the strategy definitions of a program. It is safe for concurrent use.
type Library struct {
	flat       *module.Flat
	procedures map[string][]*procedure // by name
	compiled   atomic.Uint64           // counts the strategies
	rules      ruleQueries
}

// NewLibrary returns the definitions of a module, each of which is compiled when it is first used.
func NewLibrary(flat *module.Flat) *Library {
	l := &Library{flat: flat, procedures: map[string][]*procedure{}}
	for _, d := range l.flat.Strategies {
		l.declare(d)
	}
	for _, d := range l.flat.Definitions {
		l.define(d)
	}
	return l
}

// A Strategy is an expression that is ready to run. Its terms are canonical.
//
// It runs in an environment, which has a value for each variable of a scope. The body of a definition
// and each strategy of a matchrew start a scope, of the bound variables that they use.
type Strategy struct {
	module.Strategy
	subs []*Strategy
	id   uint64 // for hashing
	// open says whether it reads its scope. If not it runs with no environment, which lets more of the
	// states of a search coincide.
	open bool
	// joins says that a task may come to it twice with one term and stack. It cannot where the state
	// before is always the same.
	joins bool

	query *engine.Query        // of a test, a matchrew, a rule or a call
	terms []*engine.Expression // the arguments of a call, or the values that a rule is given

	again     *Strategy          // of s+: s*
	procedure *procedure         // of a call
	rules     []*guidedRule      // of an application with strategies for its rewrite conditions
	pattern   *engine.Expression // of a matchrew, on the outputs of its query
	parts     []subterm          // of a matchrew
}

// A subterm is one of those that a matchrew rewrites. Its fields index the outputs of the query.
type subterm struct {
	slot  int
	scope []int // of its strategy
}

// Compile resolves s. It fails if s uses an unbound variable or calls an undeclared strategy.
func (l *Library) Compile(s *module.Strategy) (*Strategy, error) {
	return l.compile(s.Map(term.Normalize, term.Normalize), nil)
}

// compile resolves s, whose terms are canonical, in a scope.
func (l *Library) compile(s *module.Strategy, scope []*term.Term) (c *Strategy, err error) {
	c = &Strategy{Strategy: *s, id: l.compiled.Add(1), open: len(used(s, scope)) > 0, joins: true}
	if !c.open {
		scope = nil
	}
	switch s.Kind {
	case module.All, module.ApplyRule:
		err = l.compileApplication(c, scope)
	case module.Call:
		err = l.compileCall(c, scope)
	case module.Match, module.MatchRew:
		return c, l.compileMatch(c, scope)
	}
	if err != nil {
		return nil, err
	}
	for i, sub := range s.Subs {
		compiled, err := l.compile(sub, scope)
		if err != nil {
			return nil, err
		}
		compiled.joins = joins(c, i, compiled)
		c.subs = append(c.subs, compiled)
	}
	if s.Kind == module.Plus {
		c.again = &Strategy{Strategy: module.Strategy{Kind: module.Star}, subs: c.subs, id: l.compiled.Add(1), open: c.open, joins: true}
	}
	return c, nil
}

// joins returns Strategy.joins for the strategy i of parent.
func joins(parent *Strategy, i int, sub *Strategy) bool {
	switch {
	case sub.Kind == module.Star || sub.Kind == module.Bang, parent.Kind == module.Plus:
		return true // it is come back to
	case parent.Kind == module.Union:
		return sub.open != parent.open
	case parent.Kind == module.ApplyRule || parent.Kind == module.MatchRew:
		return false // it is the first state of a task
	}
	return i > 0
}

// used returns those of the bound variables that occur in s.
func used(s *module.Strategy, bound []*term.Term) []*term.Term {
	if len(bound) == 0 {
		return nil
	}
	var vars []*term.Term
	note := func(t *term.Term) *term.Term {
		vars = term.AppendVars(vars, t)
		return t
	}
	s.Map(note, note)
	return slices.DeleteFunc(vars, func(v *term.Term) bool { return indexOf(bound, v) < 0 })
}

func indexOf(vars []*term.Term, v *term.Term) int {
	return slices.IndexFunc(vars, func(w *term.Term) bool { return term.Equal(v, w) })
}

// unbound returns a variable of t that is not among those bound, or nil.
func unbound(t *term.Term, bound []*term.Term) *term.Term {
	if vars := term.AppendVars(slices.Clip(bound), t); len(vars) > len(bound) {
		return vars[len(bound)]
	}
	return nil
}

// instantiates adds a term of which s makes an instance.
func (s *Strategy) instantiates(t *term.Term, scope []*term.Term) error {
	if v := unbound(t, scope); v != nil {
		return fmt.Errorf("the strategy hands %s the variable %v, which no enclosing matchrew binds", s.Name, v)
	}
	s.terms = append(s.terms, engine.NewExpression(t, scope))
	return nil
}

func (l *Library) compileMatch(s *Strategy, scope []*term.Term) error {
	bound, missing := boundAfter(scope, s.Pattern, s.Condition)
	var outputs []*term.Term
	if s.Kind == module.MatchRew {
		outputs = term.AppendVars(nil, s.Pattern)
	}
	for i, v := range s.Args {
		if indexOf(outputs, v) < 0 || indexOf(s.Args[:i], v) >= 0 {
			return fmt.Errorf("matchrew needs distinct variables of its pattern, and %v is not one", v)
		}
	}
	if missing != nil {
		return fmt.Errorf("variable %v is used before it is bound in the condition", missing)
	}
	for i, sub := range s.Subs {
		inner, p := used(sub, bound), subterm{slot: indexOf(outputs, s.Args[i])}
		for _, v := range inner {
			outputs = term.AppendVars(outputs, v)
			p.scope = append(p.scope, indexOf(outputs, v))
		}
		compiled, err := l.compile(sub, inner)
		if err != nil {
			return err
		}
		compiled.joins = joins(s, i, compiled)
		s.subs, s.parts = append(s.subs, compiled), append(s.parts, p)
	}
	s.pattern = engine.NewExpression(s.Pattern, outputs)
	s.query = &engine.Query{
		Patterns: []engine.QueryPattern{{Term: s.Pattern, Condition: s.Condition, Outputs: outputs}},
		Given:    scope, Extension: s.Scope != module.AtTop, Places: s.Kind == module.MatchRew,
	}
	return nil
}

// boundAfter returns bound and the variables of a pattern, which may be nil, and of its condition.
// missing is one that the condition uses before it is bound, if there is any.
func boundAfter(bound []*term.Term, pattern *term.Term, c module.Condition) (after []*term.Term, missing *term.Term) {
	after = slices.Clip(bound)
	if pattern != nil {
		after = term.AppendVars(after, pattern)
	}
	for i, f := range c {
		switch {
		case missing != nil:
		case f.Kind == module.Assignment:
			missing = unbound(f.RHS, after)
		case f.Kind == module.Equality && unbound(f.LHS, after) == nil:
			missing = unbound(f.RHS, after)
		default:
			missing = unbound(f.LHS, after)
		}
		after = c[i : i+1].AppendVars(after)
	}
	return after, missing
}
