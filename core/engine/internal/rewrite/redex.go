package rewrite

// Finding redexes of rules: a breadth-first walk over the positions of a term, which skips the
// subterms that are known to have none.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
)

// A position is a subterm that a walk has reached. A machine's walks share one stack of them.
type position struct {
	term   ref
	parent int32 // negative at the top
	arg    int32
	depth  int32
	// first is its first argument that may have a redex, and firstArg the index of that.
	first    ref
	firstArg int32

	eager  bool // the whole term's normal form has this subterm reduced
	active bool // a rule applies here or below, or may
}

// pushArguments adds the arguments of position i that keep accepts.
func (m *Machine) pushArguments(i int, f *symbol, keep func(arg int, t ref) bool) {
	p := m.positions[i]
	m.arguments = m.AppendArguments(m.arguments[:0], p.term, false)
	for j, a := range m.arguments {
		if keep(j, a) {
			m.positions = append(m.positions, position{term: a, parent: int32(i), arg: int32(j), depth: p.depth + 1, eager: p.eager && f.IsEager(j)})
		}
	}
}

// redexes calls try on each position of t that has rules, until it returns false. try must set
// the position's active flag if a rule applies there. An argument is looked at only when its turn comes.
func (m *Machine) redexes(t ref, try func(f *symbol, at int) bool) bool {
	if !m.MayHaveRedex(t) {
		return true
	}
	base := len(m.positions)
	more := m.tryAt(position{term: t, parent: -1, eager: true}, try)
	i := base // the first position whose arguments have not all been visited
	for more && i < len(m.positions) {
		p := m.positions[i]
		f := m.SymbolOf(p.term)
		for arg, a := int(p.firstArg), p.first; arg >= 0; arg, a = m.NextCandidate(f, p.term, arg+1, int(p.depth)) {
			more = m.tryAt(position{term: a, parent: int32(i), arg: int32(arg), depth: p.depth + 1, eager: p.eager && f.IsEager(arg)}, try)
			if !more {
				break
			}
		}
		if more {
			i++
		}
	}
	for j := len(m.positions) - 1; j >= base; j-- {
		p := &m.positions[j]
		p.active = p.active || j >= i
		m.settle(p)
	}
	m.positions = m.positions[:base]
	return more
}

// tryAt visits a position, and leaves it on the stack if there may be a redex below it.
func (m *Machine) tryAt(p position, try func(f *symbol, at int) bool) (more bool) {
	at, f := len(m.positions), m.SymbolOf(p.term)
	p.active = f.IsCounter || f.Config && m.hasOutside
	m.positions = append(m.positions, p)
	if f.HasRules || f.IsCounter {
		before := m.Work()
		if !try(f, at) {
			return false
		}
		if m.ExactCounts && m.Work() != before {
			m.positions[at].active = true
		}
	}
	top := &m.positions[at]
	if f.Descends {
		if top.term, top.firstArg, top.first = m.FirstCandidate(f, p.term, int(p.depth)); top.firstArg >= 0 {
			return true
		}
	}
	m.settle(top)
	m.positions = m.positions[:at]
	return true
}

// settle marks the term of a position as final, or else tells its parent that it is not.
func (m *Machine) settle(p *position) {
	if !p.active {
		m.SetFinal(p.term)
	} else if p.parent >= 0 {
		m.positions[p.parent].active = true
	}
}

// Successors visits the reduced result of every one-step rewrite of t, which is reduced, with the
// rule's index in the module.
func (m *Machine) Successors(t ref, visit func(rule int32, next ref) bool) bool {
	return m.redexes(t, func(f *symbol, at int) bool { return m.successorsAt(f, at, visit) })
}

func (m *Machine) successorsAt(f *symbol, at int, visit func(rule int32, next ref) bool) bool {
	p := m.positions[at]
	if p.eager && !m.IsPlain() {
		return m.results(m.Operator(f).Function(bytecode.RoleRewriter), p.term, func(rule int32, result ref) bool {
			m.positions[at].active = true
			return visit(rule, m.replace(at, result))
		})
	}
	defer m.focusOn(at)()
	step := func(s *plain.Solution) bool {
		m.positions[at].active = true
		return visit(s.Clause.Index, m.replace(at, s.Result(p.eager)))
	}
	for _, c := range m.Operator(f).Rules {
		if !m.SolutionOf(c, p.term, false).Each(step) {
			return false
		}
	}
	return true
}

// results runs compiled rules at the top of t, and counts and visits what they give.
func (m *Machine) results(fn *bytecode.Function, t ref, visit func(rule int32, result ref) bool) bool {
	return m.Generate(fn, []ref{t}, func(in *instr) bool { return m.serve(fn, in, visit) })
}

// serve acts on the instruction at which compiled rules have stopped: a result, or a rewrite condition.
func (m *Machine) serve(fn *bytecode.Function, in *instr, visit func(rule int32, result ref) bool) bool {
	if in.Op == bytecode.OpYield {
		m.Stats.Rules++
		return visit(int32(in.K), m.Get(in.Args[0]))
	}
	depth := m.Depth()
	return m.Reachable(m.Get(in.A), func(state ref) bool {
		return m.ContinueWith(fn, in, depth, state, func(in *instr) bool { return m.serve(fn, in, visit) })
	})
}

// focusOn shows a tracer the context of a position, until the returned function is called.
func (m *Machine) focusOn(at int) (done func()) {
	if m.Tracer == nil {
		return func() {}
	}
	r := heap.Zipper{Focus: m.positions[at].term}
	for p := m.positions[at]; p.parent >= 0; p = m.positions[p.parent] {
		parent := m.positions[p.parent].term
		l := heap.Level{Node: parent, Args: m.AppendArguments(nil, parent, true), Index: m.PlainIndex(parent, int(p.arg))}
		r.Levels = append(r.Levels, l)
	}
	slices.Reverse(r.Levels)
	r.RuleLevels = len(r.Levels)
	return m.Focus(r)
}

// replace returns the normal form of the whole term with x at a position.
func (m *Machine) replace(at int, x ref) ref {
	var buffer [8]ref
	for p := m.positions[at]; p.parent >= 0; p = m.positions[p.parent] {
		parent := m.positions[p.parent].term
		if f := m.SymbolOf(parent); f.Inert && !m.TakesNode(f) && p.eager && !m.IsThunk(x) {
			x = m.BuildReplacing(f, parent, int(p.arg), x)
			continue
		}
		x = m.rebuild(parent, m.Replacing(buffer[:0], parent, int(p.arg), x), p.eager && !m.IsThunk(x) && !m.IsPlain())
	}
	return m.Reduce(x)
}

// rebuild returns the top of t on other arguments: reduced if its eager ones are, and else unevaluated.
func (m *Machine) rebuild(t ref, args []ref, reduced bool) ref {
	f := m.SymbolOf(t)
	switch {
	case !reduced:
		t, _ = m.Remake(t, args, m.DelayFlags(f, args))
		return t
	case f.Inert || m.TakesNode(f):
		t, isNew := m.Remake(t, args, 0)
		if isNew && !f.Inert {
			return m.Call(m.Operator(f).Function(bytecode.RoleReducer), t)
		}
		return m.Reduce(t)
	}
	return m.Call(m.Operator(f).Function(bytecode.RoleReducer), args...)
}

// applyOnce returns the first result of a rule at the top of t, or none. It is reduced if t is in
// an eager place, unless the plain evaluator is at work.
func (m *Machine) applyOnce(c *plan.Clause, t ref, eager bool) (result ref) {
	if !eager || m.IsPlain() {
		return m.FirstResult(c, t, eager)
	}
	m.results(c.ApplierFunction(), t, func(_ int32, first ref) bool {
		result = first
		return false
	})
	return result
}
