package engine

// The plain evaluator: innermost rewriting that builds every node and remembers where it is in the
// whole term. It shares the matcher and the built-ins with compiled code, and nothing else.

import "slices"

// A reduction is a term that is being reduced, or a term in which a rule is being tried.
type reduction struct {
	levels []level // from the top down to the focus
	focus  ref
	// ruleLevels is how many of levels lead to where a rule is tried, and applied says that it has
	// been. Maude then shows the changed element of each bag on the way as its last.
	ruleLevels int
	applied    bool
}

// A level is a node with its distinct arguments as they are now, and the one that is being worked on.
type level struct {
	node  ref
	args  []ref
	index int
}

func (m *Machine) reduction() *reduction { return &m.reductions[len(m.reductions)-1] }

func (m *Machine) plainReduction(t ref) ref {
	m.reductions = append(m.reductions, reduction{})
	t = m.plainReduce(t)
	m.reductions = m.reductions[:len(m.reductions)-1]
	return t
}

func (m *Machine) plainReduce(thunk ref) ref {
	if !m.isThunk(thunk) {
		return thunk
	}
	if value := m.forced(thunk); value != none {
		return value
	}
	if m.levels++; m.levels > maxPlainDepth {
		m.tooDeep()
	}
	s := m.scope()
	// work is the current term, and then the terms that are to be memoized with its normal form.
	work := []ref{thunk}
	for m.isThunk(work[0]) {
		if value := m.forced(work[0]); value != none {
			work[0] = value
			break
		}
		next := m.plainStep(work[0], &work)
		work[0] = next
		if m.tick(); m.isDue(&s) {
			m.tidy(&s, work)
		}
	}
	for _, key := range work[1:] {
		m.memoize(key, work[0])
	}
	m.update(thunk, work[0])
	m.levels--
	return work[0]
}

// plainStep follows the strategy of t's operator up to the first rewrite at the top. It returns
// what t has become: a thunk again, unless it is the normal form.
func (m *Machine) plainStep(t ref, keys *[]ref) ref {
	if m.isDraft(t) {
		return m.settle(t)
	}
	f := m.symbolOf(t)
	for steps, first := f.steps(), true; len(steps) > 0; first = false {
		next := slices.Index(steps, 0)
		args := m.appendArguments(nil, t, false)
		m.reduceArguments(t, f, args, steps[:next])
		var isNew bool
		if t, isNew = m.withArguments(t, args, unreduced); !isNew {
			return t
		}
		if value := m.reduceSilently(f, t, args); value != none {
			return value
		}
		steps = steps[next+1:]
		if f.Memo && first {
			if value := m.recall(t); value != none {
				return m.plainRewrite(Event{Memo: true}, t, value)
			}
			*keys = append(*keys, t)
		}
		if f.builtin != nil {
			m.reduction().focus = t // a Special may run a traced machine of its own
			if result := m.applyBuiltin(f, m.builtinArgs(t)); result != none {
				return m.plainRewrite(Event{}, t, result)
			}
		}
		for _, c := range f.equationsAt(len(steps) == 0) {
			if result := m.firstResult(c, t, true); result != none {
				return result
			}
		}
	}
	if f.inert && f.constant != none {
		return f.constant
	}
	t = m.withFlags(t, 0)
	if f.strategy != nil && len(m.program.flat.Memberships) > 0 {
		m.resort(t)
	}
	m.plainClassify(f, t)
	return t
}

// reduceArguments reduces in place those of t's distinct arguments that which lists, from 1.
func (m *Machine) reduceArguments(t ref, f *symbol, args []ref, which []int) {
	visit := func(i int) {
		if m.isThunk(args[i]) {
			r := m.reduction()
			r.levels = append(r.levels, level{t, args, i})
			args[i] = m.plainReduce(args[i])
			r = m.reduction()
			r.levels = r.levels[:len(r.levels)-1]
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

// plainRewrite counts and traces a step that no statement makes.
func (m *Machine) plainRewrite(e Event, redex, result ref) ref {
	e.Kind = BeforeStep
	m.trace(e, redex)
	m.Stats.Equations++
	e.Kind = AfterStep
	m.trace(e, result)
	return result
}

func (m *Machine) plainClassify(f *symbol, t ref) {
	for i := 0; i < len(f.memberships); i++ {
		c := f.memberships[i]
		if current := f.Range.Sorts[m.sortOf(t)]; current == c.Sort || !c.Sort.Leq(current) {
			continue
		}
		m.first(c, t, func(s *solution) {
			s.trace(Event{Kind: BeforeStep})
			m.Stats.Memberships++
			m.setSort(t, c.Sort.Index)
			i = -1
		})
	}
}
