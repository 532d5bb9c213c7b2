package engine

// Evaluation on the nodes of a Heap: the counterparts of the methods of Machine on plain terms.

import (
	"context"
	"math/big"

	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/term"
)

// A Workspace is a Heap in which terms can also be evaluated. An error, such as an interrupt,
// unwinds to Within.
type Workspace struct {
	Heap
	core *rewrite.Machine
}

// Within runs work in m's heap, and then drops the nodes. m must not be on the plain evaluator.
func (m *Machine) Within(ctx context.Context, work func(Workspace)) error {
	core := m.ready()
	return core.Once(ctx, func() { work(Workspace{Heap{&core.Machine}, core}) })
}

// Reduce returns the normal form of n.
func (w Workspace) Reduce(n Node) Node { return w.m.Reduce(n) }

// Classify returns n, unreduced, with the sort that memberships give.
func (w Workspace) Classify(n Node) Node { return w.m.Classify(n) }

// Rewrite lets run rewrite n, and returns the normal form of what it comes to.
func (w Workspace) Rewrite(n Node, run func(*Rewriting) error) Node {
	return w.core.RewriteNode(n, run)
}

// A Found is a match, with its Result if it is a step. It is valid until its visitor returns.
type Found struct {
	Heap
	Vars   []*term.Term
	Values []Node // the zero Node for a variable with no value
	Result Node

	core     *rewrite.Machine
	solution *plain.Solution
	at       int
}

func (w Workspace) found(s *plain.Solution, at int) Found {
	s.ClassifyValues()
	return Found{Heap: w.Heap, core: w.core, Vars: s.Variables, Values: s.Values, solution: s, at: at}
}

// Match is Machine.Match. It ends when visit returns false.
func (w Workspace) Match(p *Pattern, n Node, where Where, visit func(Found) bool) {
	m := w.core
	m.Matches(p, m.Classify(n), nil, where, func(s *plain.Solution, at int) bool {
		found := w.found(s, at)
		m.Flush()
		return visit(found)
	})
}

// Apply is Machine.Apply. It ends when visit returns false.
func (w Workspace) Apply(n Node, a *Application, visit func(Found) bool) {
	m := w.core
	bindings := m.ImportBindings(a.Given, m.Reduce)
	m.Applications(m.Reduce(n), bindings, a, func(s *plain.Solution, at int) bool {
		found := w.found(s, at)
		found.Result = m.ResultAt(s, at)
		m.Flush()
		return visit(found)
	})
}

// Context gives the levels of Match.Context to wrap, from the innermost. Each is an operator, its
// count if it has iter, and its arguments, of which the zero Node stands for the levels so far.
func (f Found) Context(wrap func(op *term.Symbol, count *big.Int, args []Node)) {
	f.core.ContextOf(f.solution, f.at, wrap)
}
