package strategy

// This file calls named strategies. Every definition that matches is run, in every way it matches.

import (
	"fmt"
	"slices"
	"strconv"
	"sync"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A procedure is a named strategy on arguments of some kinds.
type procedure struct {
	domain      []*term.Sort
	definitions []*definition // the executable ones
	// query has a pattern for each definition, and is given the arguments.
	query func() *engine.Query
}

// A definition is an sd or a csd.
type definition struct {
	*module.StrategyDef
	// These are set with the query of its procedure.
	vars  []*term.Term // that its arguments and its condition bind
	scope []*term.Term // of its body, and the outputs of its pattern
	slots []int        // 0, 1, 2... for those
	body  func() (*Strategy, error)
}

func (l *Library) declare(d *module.StrategyDecl) {
	if l.procedure(d.Name, len(d.Domain), func(i int) *term.Sort { return d.Domain[i] }) == nil {
		p := &procedure{domain: d.Domain}
		p.query = sync.OnceValue(func() *engine.Query { return l.queryOf(p) })
		l.procedures[d.Name] = append(l.procedures[d.Name], p)
	}
}

func (l *Library) define(d *module.StrategyDef) {
	if p := l.procedureOn(d.Name, d.Args); p != nil && !d.Nonexec {
		p.definitions = append(p.definitions, &definition{StrategyDef: d})
	}
}

// procedure returns the one of that name on n arguments of the kinds of these sorts, or nil.
func (l *Library) procedure(name string, n int, sortOf func(int) *term.Sort) *procedure {
	for _, p := range l.procedures[name] {
		fits := len(p.domain) == n
		for i := 0; fits && i < n; i++ {
			fits = p.domain[i].Kind == sortOf(i).Kind
		}
		if fits {
			return p
		}
	}
	return nil
}

func (l *Library) procedureOn(name string, args []*term.Term) *procedure {
	return l.procedure(name, len(args), func(i int) *term.Sort { return args[i].Sort })
}

// queryOf makes each definition a condition, whose first fragments match the arguments.
func (l *Library) queryOf(p *procedure) *engine.Query {
	q := &engine.Query{Patterns: make([]engine.QueryPattern, len(p.definitions))}
	hidden := l.flat.Signature.Anew() // so that the parameters do not change the order of variables
	for i, sort := range p.domain {
		q.Given = append(q.Given, hidden.Var("argument "+strconv.Itoa(i), sort.Kind.Top()))
	}
	for i, d := range p.definitions {
		var c module.Condition
		for j, a := range d.Args {
			c, d.vars = append(c, module.Fragment{Kind: module.Assignment, LHS: a, RHS: q.Given[j]}), term.AppendVars(d.vars, a)
		}
		d.vars = d.Condition.AppendVars(d.vars)
		d.scope = used(d.Body, d.vars)
		for slot := range d.scope {
			d.slots = append(d.slots, slot)
		}
		d.body = sync.OnceValues(func() (*Strategy, error) { return l.compile(d.Body.Map(term.Normalize, term.Normalize), d.scope) })
		q.Patterns[i] = engine.QueryPattern{Condition: slices.Concat(c, d.Condition), Outputs: d.scope}
	}
	return q
}

func (l *Library) compileCall(s *Strategy, scope []*term.Term) error {
	for _, a := range s.Args {
		if err := s.instantiates(a, scope); err != nil {
			return err
		}
	}
	s.procedure = l.procedureOn(s.Name, s.Args)
	if s.procedure == nil {
		return fmt.Errorf("no strategy %s is declared for %d arguments of these kinds", s.Name, len(s.Args))
	}
	s.query = s.procedure.query()
	return nil
}

// call runs f, the top of p's stack.
func (s *Search) call(p *process, f *frame) {
	definitions := f.strategy.procedure.definitions
	if len(definitions) == 1 && len(f.strategy.Args) == 0 && len(definitions[0].Condition) == 0 {
		s.activate(p, definitions[0])
		return
	}
	cursor := s.enumerate(activations, p, s.evaluate(f))
	if s.w.IsTraced() {
		cursor.Observer = s.trialObserver(cursor, definitions, p.subject)
	}
}

// activate runs the body of a definition for the call on top of p's stack. If p has a cursor, that has
// matched the definition.
func (s *Search) activate(p *process, d *definition) {
	body, err := d.body()
	if err != nil {
		s.w.Abort(err)
	}
	if s.w.IsTraced() {
		s.traceCall(p, d)
	}
	// Returning takes a step, as it does in Maude, so that a fair search finds its solutions in
	// the same order. A tail call shares the return of its caller.
	rest := s.top(p.stack).rest
	if s.top(rest).strategy != &s.returning {
		rest = s.push(&s.returning, noValues, rest)
	}
	var values []engine.Node
	if p.cursor != nil {
		values = p.cursor.Values()
	}
	s.spawn(process{task: p.task, state: state{p.subject, s.enter(body, d.slots, values, rest)}})
}
