package plain

// The plain evaluator.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/trace"
)

// ReducePlainly returns the normal form of t, as a reduction of its own.
func (m *Evaluator) ReducePlainly(t ref) ref {
	m.reductions = append(m.reductions, heap.Zipper{})
	t = m.reduceThunk(t)
	m.reductions = m.reductions[:len(m.reductions)-1]
	return t
}

func (m *Evaluator) reduceThunk(thunk ref) ref {
	if !m.IsThunk(thunk) {
		return thunk
	}
	if value := m.Forced(thunk); value != none {
		return value
	}
	m.levels++
	if m.levels > maxPlainDepth {
		m.TooDeep()
	}
	s := m.NewScope()
	// work is the current term, and then the terms that are to be memoized with its normal form.
	work := []ref{thunk}
	for m.IsThunk(work[0]) {
		if value := m.Forced(work[0]); value != none {
			work[0] = value
			break
		}
		next := m.step(work[0], &work)
		work[0] = next
		m.Tick()
		if m.IsDue(&s) {
			m.Tidy(&s, work)
		}
	}
	for _, key := range work[1:] {
		m.Memoize(key, work[0])
	}
	m.SetValue(thunk, work[0])
	m.levels--
	return work[0]
}

// step follows the strategy of t's operator up to the first rewrite at the top. It returns
// what t has become: a thunk again, unless it is the normal form.
func (m *Evaluator) step(t ref, keys *[]ref) ref {
	if m.IsDraft(t) {
		return m.settle(t)
	}
	f := m.SymbolOf(t)
	for steps, first := f.Steps(), true; len(steps) > 0; first = false {
		next := slices.Index(steps, 0)
		args := m.AppendArguments(nil, t, false)
		m.reduceArguments(t, f, args, steps[:next])
		var isNew bool
		t, isNew = m.WithArguments(t, args, layout.Unreduced)
		if !isNew {
			return t
		}
		if value := m.reduceSilently(f, t, args); value != none {
			return value
		}
		steps = steps[next+1:]
		if f.Memo && first {
			if value := m.Recall(t); value != none {
				return m.builtinStep(trace.Event{Memo: true}, t, value)
			}
			*keys = append(*keys, t)
		}
		if m.Operator(f).Builtin != nil {
			m.reduction().Focus = t // a Special may run a traced machine of its own
			if result := m.ApplyBuiltin(m.Operator(f).Builtin, m.BuiltinArgs(t)); result != none {
				return m.builtinStep(trace.Event{}, t, result)
			}
		}
		for _, c := range m.Operator(f).EquationsAt(len(steps) == 0) {
			if result := m.FirstResult(c, t, true); result != none {
				return result
			}
		}
	}
	if f.Inert && f.Constant != none {
		return f.Constant
	}
	t = m.WithFlags(t, 0)
	if f.EvalOrder != nil && m.HasMemberships {
		m.Resort(t)
	}
	m.ClassifyPlainly(f, t)
	return t
}

// reduceArguments reduces in place those of t's distinct arguments that which lists, from 1.
func (m *Evaluator) reduceArguments(t ref, f *symbol, args []ref, which []int) {
	visit := func(i int) {
		if m.IsThunk(args[i]) {
			r := m.reduction()
			r.Levels = append(r.Levels, heap.Level{Node: t, Args: args, Index: i})
			args[i] = m.reduceThunk(args[i])
			r = m.reduction()
			r.Levels = r.Levels[:len(r.Levels)-1]
		}
	}
	if f.Assoc && len(which) > 0 {
		for i := range args {
			visit(i)
		}
		return
	}
	for _, i := range which {
		visit(i - 1)
	}
}

// builtinStep counts and traces a step that no statement makes.
func (m *Evaluator) builtinStep(e trace.Event, redex, result ref) ref {
	e.Kind = trace.BeforeStep
	m.Trace(e, redex)
	m.Stats.Equations++
	e.Kind = trace.AfterStep
	m.Trace(e, result)
	return result
}

// ClassifyPlainly lowers the sort of t, a node of f, until no membership gives a lower one.
func (m *Evaluator) ClassifyPlainly(f *symbol, t ref) {
	memberships := m.Operator(f).Memberships
	for i := 0; i < len(memberships); i++ {
		c := memberships[i]
		if current := f.Range.Sorts[m.SortOf(t)]; current == c.Sort || !c.Sort.Leq(current) {
			continue
		}
		m.first(c, t, func(s *Solution) {
			s.trace(trace.Event{Kind: trace.BeforeStep})
			m.Stats.Memberships++
			m.SetSort(t, c.Sort.Index)
			i = -1
		})
	}
}

// reduceSilently returns the normal form of f, the top of t, on reduced arguments, or none if the
// Tracer must see the steps.
func (m *Evaluator) reduceSilently(f *symbol, t ref, args []ref) ref {
	if f.Inert || f.EvalOrder != nil || m.Plain || m.PrintsOnly == nil || !m.PrintsOnly() || !m.Program.IsSilent(f) {
		return none
	}
	tracer := m.Tracer
	defer func() { m.Tracer = tracer }()
	m.Tracer = nil
	if m.TakesNode(f) {
		args = []ref{m.WithFlags(t, 0)}
	}
	return m.Call(m.Operator(f).Function(bytecode.RoleReducer), args...)
}

// Reducible reports whether an equation or a built-in applies to t or to a subterm.
func (m *Evaluator) Reducible(t ref) bool {
	if !m.IsThunk(t) {
		return false
	}
	f := m.SymbolOf(t)
	for i, a := range m.AppendArguments(nil, t, false) {
		if f.IsEvaluated(i) && m.Reducible(a) {
			return true
		}
	}
	if m.Operator(f).Builtin != nil && m.ApplyBuiltin(m.Operator(f).Builtin, m.BuiltinArgs(t)) != none {
		return true
	}
	return slices.ContainsFunc(m.Operator(f).Equations, func(c *plan.Clause) bool { return m.first(c, t, func(*Solution) {}) })
}
