package engine

// Evaluation on the nodes of a Heap: the counterparts of the methods of Machine on plain terms.

import (
	"context"
	"math/big"

	"github.com/gomaude/gomaude/core/term"
)

// A Workspace is a Heap in which terms can also be evaluated. An error, such as an interrupt,
// unwinds to Within.
type Workspace struct{ Heap }

// Within runs work in m's heap, and then drops the nodes. m must not be on the plain evaluator.
func (m *Machine) Within(ctx context.Context, work func(Workspace)) error {
	return m.once(ctx, func() { work(Workspace{Heap{m}}) })
}

// Reduce returns the normal form of n.
func (w Workspace) Reduce(n Node) Node { return w.m.reduce(n) }

// Classify returns n, unreduced, with the sort that memberships give.
func (w Workspace) Classify(n Node) Node { return w.m.classify(n) }

// Rewrite lets run rewrite n, and returns the normal form of what it comes to.
func (w Workspace) Rewrite(n Node, run func(*Rewriting) error) Node {
	m := w.m
	r := &Rewriting{m: m, Turns: new(Turns), scope: m.scope()}
	r.term = m.reduce(n)
	if err := run(r); err != nil {
		m.abort(err)
	}
	switch len(r.visits) {
	case 0:
		return r.term
	case 1:
		return r.visits[0].node
	}
	return m.reduce(m.importTerm(r.partial()))
}

// A Found is a match, with its Result if it is a step. It is valid until its visitor returns.
type Found struct {
	Heap
	Vars   []*term.Term
	Values []Node // the zero Node for a variable with no value
	Result Node

	solution *solution
	at       int
}

func (s *solution) found(at int) Found {
	s.classifyValues()
	return Found{Heap: Heap{s.m}, Vars: s.vars, Values: s.values, solution: s, at: at}
}

// Match is Machine.Match. It ends when visit returns false.
func (w Workspace) Match(p *Pattern, n Node, where Where, visit func(Found) bool) {
	m := w.m
	m.matches(p, m.classify(n), nil, where, func(s *solution, at int) bool {
		found := s.found(at)
		m.flush()
		return visit(found)
	})
}

// Apply is Machine.Apply. It ends when visit returns false.
func (w Workspace) Apply(n Node, a *Application, visit func(Found) bool) {
	m := w.m
	bindings := m.importBindings(a.Given, m.reduce)
	m.applications(m.reduce(n), bindings, a, func(s *solution, at int) bool {
		found := s.found(at)
		found.Result = m.replace(at, s.result(m.positions[at].eager))
		m.flush()
		return visit(found)
	})
}

// Context gives the levels of Match.Context to wrap, from the innermost. Each is an operator, its
// count if it has iter, and its arguments, of which the zero Node stands for the levels so far.
func (f Found) Context(wrap func(op *term.Symbol, count *big.Int, args []Node)) {
	m, s := f.m, f.solution
	args := make([]Node, 0, 8)
	switch x := s.extension; {
	case s.isWhole():
	case s.symbol.Iter:
		wrap(s.symbol.Symbol, m.bigInt(x[0]), append(args, none))
	case s.symbol.Comm:
		wrap(s.symbol.Symbol, nil, append(args, m.close(s.symbol, x[0]), none))
	default:
		wrap(s.symbol.Symbol, nil, m.appendArguments(append(m.appendArguments(args, x[0], true), none), x[1], true))
	}
	for p := m.positions[f.at]; p.parent >= 0; p = m.positions[p.parent] {
		parent := m.positions[p.parent].term
		op, hole := m.symbolOf(parent), m.plainIndex(parent, int(p.arg))
		if args = m.appendArguments(args[:0], parent, true); op.shape == shapeBag {
			copy(args[hole:], args[hole+1:])
			hole = len(args) - 1
		}
		args[hole] = none
		wrap(op.Symbol, f.Count(parent), args)
	}
}
