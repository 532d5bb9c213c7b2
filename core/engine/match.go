package engine

// Matching and single rewrites on behalf of Go callers.

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Pattern is a compiled term with a condition. It can be used by every machine of its program.
type Pattern struct {
	whole    *clause
	extended sync.Map // of *symbol to *clause
}

// Pattern compiles t and its condition; t may be nil, to solve the condition alone. bound lists
// the variables that will be given values from outside. It fails if the condition uses a variable
// before it is bound.
func (p *Program) Pattern(t *term.Term, c module.Condition, bound []*term.Term) (*Pattern, error) {
	if t == nil || len(bound) > 0 {
		return newPattern(t, c, bound)
	}
	// A metaprogram tends to bring the same patterns again, and compiling costs many matches.
	if p.patterns.Load() == nil {
		p.patterns.CompareAndSwap(nil, new(patternCache))
	}
	slot := &p.patterns.Load()[t.Hash()%uint64(len(patternCache{}))]
	if known := slot.Load(); known != nil && term.Equal(known.whole.LHS, t) && slices.EqualFunc(known.whole.Condition, c, sameFragment) {
		return known, nil
	}
	pattern, err := newPattern(t, slices.Clone(c), nil)
	if err == nil {
		slot.Store(pattern)
	}
	return pattern, err
}

// A patternCache holds the last pattern of each hash.
type patternCache [256]atomic.Pointer[Pattern]

func sameFragment(f, g module.Fragment) bool {
	return f.Kind == g.Kind && f.Sort == g.Sort && term.Equal(f.LHS, g.LHS) && (f.Kind == module.SortTest || term.Equal(f.RHS, g.RHS))
}

func newPattern(t *term.Term, c module.Condition, bound []*term.Term) (*Pattern, error) {
	whole := &clause{Statement: &module.Statement{Kind: module.Rule, LHS: t, Condition: c}, given: bound, isPattern: true}
	plan := whole.plan(false)
	for _, i := range plan.needs {
		if v := plan.vars[i]; !slices.ContainsFunc(bound, func(w *term.Term) bool { return term.Equal(v, w) }) {
			return nil, fmt.Errorf("variable %v is used before it is bound in the condition", v)
		}
	}
	return &Pattern{whole: whole}, nil
}

// clauseFor returns the clause that matches p against terms headed by f, which may be nil.
func (p *Pattern) clauseFor(program *Program, f *symbol, extension bool) *clause {
	if t := p.whole.LHS; !extension || t == nil || f == nil || !f.hasExtension() || !program.canBecome(t, f.Symbol) {
		return p.whole
	}
	c, ok := p.extended.Load(f)
	if !ok {
		c, _ = p.extended.LoadOrStore(f, &clause{Statement: p.whole.Statement, symbol: f, given: p.whole.given, isPattern: true})
	}
	return c.(*clause)
}

// Where says at which places of a subject to match.
type Where struct {
	// Extension lets a pattern match a part of an associative or iterated subterm.
	Extension bool
	// MinDepth and MaxDepth bound the depth of the subterm; 0 is the top, and a negative
	// MaxDepth is no bound. Places are tried breadth first.
	MinDepth, MaxDepth int
}

// A Match is one way in which a pattern matches.
type Match struct {
	Substitution term.Substitution
	Portion      *term.Term // the part of the subject that matched
	Whole        bool       // whether that is a whole subterm
	Path         []int      // of the subterm
	// Context returns the subject with another term in place of Portion, not normalized:
	// the given pointer is a subterm of the result, so it can mark a hole.
	Context func(*term.Term) *term.Term
}

// iterate runs work on a machine of its own, and yields its error last.
func iterate[T any](ctx context.Context, owner *Machine, work func(m *Machine, yield func(*T) bool)) iter.Seq2[*T, error] {
	return func(yield func(*T, error) bool) {
		m := owner.borrow()
		err := m.once(ctx, func() {
			work(m, func(x *T) bool {
				m.flush()
				return yield(x, nil)
			})
		})
		if owner.release(m); err != nil {
			yield(nil, err)
		}
	}
}

// walk calls visit on the positions of t that w admits, until it returns false.
func (m *Machine) walk(t ref, w Where, respectFrozen bool, visit func(at int) bool) {
	base := len(m.positions)
	m.positions = append(m.positions, position{term: t, parent: -1, eager: true})
	for i := base; i < len(m.positions); i++ {
		p, s := m.positions[i], m.scope()
		if int(p.depth) >= w.MinDepth && !visit(i) {
			break
		}
		if m.tick(); m.isDue(&s) {
			m.tidy(&s)
		}
		if f := m.symbolOf(p.term); f != nil && (w.MaxDepth < 0 || int(p.depth) < w.MaxDepth) {
			m.pushArguments(i, f, func(arg int, _ ref) bool { return !respectFrozen || !f.IsFrozen(arg) })
		}
	}
	m.positions = m.positions[:base]
}

func (m *Machine) importBindings(given term.Substitution, prepare func(ref) ref) []binding {
	var bindings []binding
	for _, b := range given {
		if b.Value != nil {
			bindings = append(bindings, binding{b.Var, prepare(m.importTerm(b.Value))})
		}
	}
	return bindings
}

func (m *Machine) kindOf(t ref) *term.Kind {
	if f := m.symbolOf(t); f != nil {
		return f.Range
	}
	return m.atom(t).Sort.Kind
}

// Match yields the matches of p in subject, which it does not reduce. given holds the values of
// the variables that p was told are bound. An error is the last thing yielded.
func (m *Machine) Match(ctx context.Context, p *Pattern, subject *term.Term, given term.Substitution, w Where) iter.Seq2[*Match, error] {
	return iterate(ctx, m, func(m *Machine, yield func(*Match) bool) {
		bindings := m.importBindings(given, m.classify)
		if p.whole.LHS == nil {
			m.solve(p.whole, zero, bindings, func(s *solution) bool { return yield(&Match{Substitution: s.substitution(&exporter{m: m})}) })
			return
		}
		m.matches(p, m.classify(m.importTerm(subject)), bindings, w, func(s *solution, at int) bool {
			match := s.describe(subject, at)
			return yield(&match)
		})
	})
}

// matches calls visit on each match of p in root, with its position, until that returns false.
func (m *Machine) matches(p *Pattern, root ref, bindings []binding, w Where, visit func(s *solution, at int) bool) {
	m.walk(root, w, false, func(at int) bool {
		t := m.positions[at].term
		return m.kindOf(t) != p.whole.LHS.Sort.Kind ||
			m.solve(p.clauseFor(m.program, m.symbolOf(t), w.Extension), t, bindings, func(s *solution) bool { return visit(s, at) })
	})
}

func (m *Machine) solve(c *clause, t ref, bindings []binding, visit func(*solution) bool) bool {
	s := m.solutionOf(c, t, false)
	defer m.solutions.put(s)
	if !s.give(bindings) {
		m.abort(fmt.Errorf("a variable of the pattern has not been given its value"))
	}
	return s.each(visit)
}

func (s *solution) classifyValues() {
	for _, value := range s.values {
		if value != none {
			s.m.classify(value)
		}
	}
}

// describe returns a solution at a position of subject in plain terms, which outlive the machine.
func (s *solution) describe(subject *term.Term, at int) Match {
	m := s.m
	var path []int
	for p := m.positions[at]; p.parent >= 0; p = m.positions[p.parent] {
		path = append(path, m.plainIndex(m.positions[p.parent].term, int(p.arg)))
	}
	slices.Reverse(path)
	s.classifyValues()
	ex := &exporter{m: m}
	match := Match{Substitution: s.substitution(ex), Portion: subject.At(path), Whole: s.isWhole(), Path: path}
	surround := func(t *term.Term) *term.Term { return t }
	if !match.Whole {
		match.Portion, surround = match.Substitution.Apply(s.LHS), s.surroundings(ex)
	}
	match.Context = func(t *term.Term) *term.Term { return plug(subject, path, surround(t)) }
	return match
}

// surroundings returns a function that puts the extension around a term.
func (s *solution) surroundings(ex *exporter) func(*term.Term) *term.Term {
	f := s.symbol.Symbol
	if f.Iter {
		count := s.m.ownBigInt(s.extension[0])
		return func(t *term.Term) *term.Term { return term.Stack(f, count, t) }
	}
	if f.Comm { // as Maude builds it: the rest as one argument, and then the portion
		rest := ex.term(s.m.close(s.symbol, s.extension[0]))
		return func(t *term.Term) *term.Term { return term.New(f, rest, t) }
	}
	var sides [2][]*term.Term
	for i, part := range s.extension {
		for _, a := range s.m.appendArguments(nil, part, true) {
			sides[i] = append(sides[i], ex.term(a))
		}
	}
	return func(t *term.Term) *term.Term {
		return term.New(f, slices.Concat(sides[0], []*term.Term{t}, sides[1])...)
	}
}

func plug(t *term.Term, path []int, with *term.Term) *term.Term {
	switch {
	case len(path) == 0:
		return with
	case t.Symbol.Iter:
		return term.Stack(t.Symbol, t.Count(), plug(t.Args[0], path[1:], with))
	}
	args := slices.Clone(t.Args)
	args[path[0]] = plug(args[path[0]], path[1:], with)
	if i := path[0]; t.Symbol.Assoc && t.Symbol.Comm { // Maude puts the changed argument last
		args = slices.Concat(args[:i], args[i+1:], args[i:i+1])
	}
	return term.New(t.Symbol, args...)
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

// A Step is one application of a rule.
type Step struct {
	Match
	Rule   *module.Statement
	Result *term.Term // the whole term after the step, reduced
}

// Apply reduces subject and yields its one-step rewrites, outside frozen arguments.
func (m *Machine) Apply(ctx context.Context, subject *term.Term, a Application) iter.Seq2[*Step, error] {
	return iterate(ctx, m, func(m *Machine, yield func(*Step) bool) {
		bindings := m.importBindings(a.Given, m.reduce)
		imported := m.importTerm(subject)
		root, reduced := m.reduce(imported), subject
		if root != imported && !m.equal(root, imported) {
			reduced = m.export(root)
		}
		m.applications(root, bindings, &a, func(s *solution, at int) bool {
			step := &Step{Match: s.describe(reduced, at), Rule: s.Statement}
			step.Result = m.export(m.replace(at, s.result(m.positions[at].eager)))
			return yield(step)
		})
	})
}

// Results is Apply for a caller that wants no more of a step than its Result.
func (m *Machine) Results(ctx context.Context, subject *term.Term, a Application) iter.Seq2[*term.Term, error] {
	return iterate(ctx, m, func(m *Machine, yield func(*term.Term) bool) {
		bindings := m.importBindings(a.Given, m.reduce)
		m.applications(m.reduce(m.importTerm(subject)), bindings, &a, func(s *solution, at int) bool {
			s.classifyValues()
			return yield(m.export(m.replace(at, s.result(m.positions[at].eager))))
		})
	})
}

// applications is matches for the rules that a selects.
func (m *Machine) applications(root ref, bindings []binding, a *Application, visit func(s *solution, at int) bool) {
	m.walk(root, a.Where, true, func(at int) bool {
		t := m.positions[at].term
		f := m.symbolOf(t)
		if f == nil || len(f.allRules) == 0 {
			return true
		}
		defer m.focusOn(at)()
		return !slices.ContainsFunc(f.allRules, func(c *clause) bool {
			if !a.selects(c) {
				return false
			}
			s := m.solutionOf(c.withExtension(a.Extension), t, false)
			s.search = a.Solve
			defer m.solutions.put(s)
			return s.give(bindings) && !s.each(func(s *solution) bool { return visit(s, at) })
		})
	})
}

func (a *Application) selects(c *clause) bool {
	return (a.Label == "" && !c.Nonexec || a.Label != "" && a.Label == c.Label) &&
		(a.Solve == nil || rewriteFragments(c.Condition) == a.Rewrites)
}

// withExtension returns c, or the same rule matched against whole terms only.
func (c *clause) withExtension(extension bool) *clause {
	if extension || c.extend() == nil {
		return c
	}
	if c.unextended.Load() == nil {
		c.unextended.CompareAndSwap(nil, &clause{Statement: c.Statement})
	}
	return c.unextended.Load()
}
