package rewrite

// Cursors: the solutions of a query, found one at a time. Between two, a cursor holds nothing of the
// machine but refs, so any number can wait while others run.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/trace"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
	"github.com/gomaude/gomaude/core/term"
)

// A Cursor finds the solutions of a query in a term: position by position, breadth first, and at each
// in the order of the query's rules or patterns. It is a heap.Holder.
type Cursor struct {
	m     *Machine
	query *plan.Query
	given []ref
	// Observer, if set, is told how the plain evaluator solves the condition of a pattern.
	Observer func(trace.Event)

	frontier
	untried     []*plan.Alternative // at the current position
	alternative *plan.Alternative   // the one being solved; nil for a site's rewriter

	// Compiled code solves it in runs, of which all but the last wait at a rewrite condition.
	runs    []run
	yielded *instr        // where the last has stopped
	solver  *plain.Solver // in place of runs, on the plain evaluator

	place Place // of the current solution, once that has been asked for
	slot  int   // in the list of a space
}

type run struct {
	frame  vm.Frame
	states *reachable // of the rewrite condition at which it waits, or nil
}

// newCursor returns one that nobody holds yet. The values that a rule is given must be reduced.
func (m *Machine) newCursor(q *plan.Query, subject ref, given []ref, minDepth, maxDepth int) *Cursor {
	var c *Cursor
	if last := len(m.idleCursors) - 1; last >= 0 {
		c, m.idleCursors = m.idleCursors[last], m.idleCursors[:last]
	} else {
		c = &Cursor{m: m, place: Place{m: m}}
	}
	c.query, c.given = q, append(c.given[:0], given...)
	c.frontier.start(subject, minDepth, maxDepth)
	return c
}

// maxIdleCursors bounds those that a machine keeps to spare Go's collector.
const maxIdleCursors = 64

// recycle ends a cursor that nobody holds any more.
func (c *Cursor) recycle() {
	for i := range c.runs {
		c.runs[i].states = nil
	}
	c.Observer, c.untried, c.alternative, c.runs, c.solver = nil, nil, nil, c.runs[:0], nil
	if m := c.m; len(m.idleCursors) < maxIdleCursors {
		m.idleCursors = append(m.idleCursors, c)
	}
}

// Next goes to the next solution, and reports whether there is one. It may not be called after false.
func (c *Cursor) Next() bool {
	for {
		if c.solve() {
			c.at.active = true
			return true
		}
		for !c.startAlternative() {
			site := c.nextSite()
			if site == nil {
				return false
			}
			c.untried = site.Alternatives
			if site.Rewriter != nil && c.at.eager && !c.m.IsPlain() {
				c.untried, c.alternative = nil, nil
				c.m.Start(&c.addRun().frame, site.Rewriter, c.at.term, c.given)
				break
			}
		}
	}
}

// IsSpent reports whether Next is sure to find nothing, and to do no work that shows.
func (c *Cursor) IsSpent() bool {
	return len(c.runs) == 1 && c.runs[0].frame.IsSpent() && len(c.untried) == 0 && c.isLastPosition()
}

// startAlternative reports whether the current position has another.
func (c *Cursor) startAlternative() bool {
	m, t := c.m, c.at.term
	for len(c.untried) > 0 {
		a := c.untried[0]
		c.alternative, c.untried = a, c.untried[1:]
		switch {
		case a.IsPattern && a.LHS != nil && a.LHS.Sort.Kind != m.KindOf(t):
			continue
		case m.IsPlain():
			s := m.SolutionOf(a.Clause, t, false)
			for i, v := range c.query.Given {
				s.Give([]plain.Binding{{Variable: v, Value: c.given[i]}})
			}
			c.solver = plain.NewSolver(s, func(from ref) plain.States { return m.newReachable(from) })
			c.solver.Observer = c.Observer
		default:
			m.Start(&c.addRun().frame, &a.Solver, t, c.given)
		}
		return true
	}
	return false
}

// addRun reuses the memory of an earlier frame.
func (c *Cursor) addRun() *run {
	c.runs = slices.Grow(c.runs, 1)[:len(c.runs)+1]
	return &c.runs[len(c.runs)-1]
}

// solve finds the next solution of the current alternative, if there is such an alternative.
func (c *Cursor) solve() bool {
	if c.solver != nil {
		defer c.focus()()
		if !c.solver.Next() {
			c.solver.Release()
			c.solver = nil
		}
		return c.solver != nil
	}
	if len(c.runs) == 0 {
		return false
	}
	m := c.m
	scope := m.NewScope()
	for len(c.runs) > 0 {
		top := &c.runs[len(c.runs)-1]
		if top.states != nil {
			top = c.nextState(&scope)
		}
		switch in := m.Resume(&top.frame); in.Op {
		case bytecode.OpStop:
			c.runs = c.runs[:len(c.runs)-1]
		case bytecode.OpRewrites:
			top.states = m.newReachable(top.frame.Get(in.A))
		default:
			c.yielded = in
			return true
		}
	}
	m.Drop(&scope)
	return false
}

// nextState returns the run that goes on when the last waits at a rewrite condition: a new one for the
// condition's next state, or else itself.
func (c *Cursor) nextState(scope *heap.Scope) *run {
	if c.m.IsDue(scope) {
		c.m.TidyHolder(scope, c)
	}
	last := len(c.runs) - 1
	state := c.runs[last].states.Next()
	if state == none {
		c.runs[last].states = nil
		return &c.runs[last]
	}
	branch := c.addRun()
	branch.frame.Branch(&c.runs[last].frame, state)
	return branch
}

// focus shows a tracer where a rule is tried, until the returned function is called.
func (c *Cursor) focus() (done func()) {
	m := c.m
	if m.Tracer == nil || c.alternative.IsPattern {
		return func() {}
	}
	base := len(m.positions)
	done = m.focusOn(m.pushPath(c.appendPath(nil)))
	m.positions = m.positions[:base]
	return done
}

// Given returns the values that the cursor has been given, until garbage is collected.
func (c *Cursor) Given() []ref { return c.given }

// Pattern returns the number of the query's pattern that has matched.
func (c *Cursor) Pattern() int { return c.alternative.Number }

// Variables returns the outputs of that pattern or, in a query of places, the variables of the rule.
func (c *Cursor) Variables() []*term.Term { return c.alternative.Outputs }

// Values returns those of the Variables, until the cursor is next used or garbage is collected.
func (c *Cursor) Values() []ref {
	values := c.place.Values[:0]
	for i, v := range c.alternative.Outputs {
		values = append(values, c.value(i, v))
	}
	c.place.Values = values
	return values
}

// value returns that of output i, the variable v.
func (c *Cursor) value(i int, v *term.Term) ref {
	if c.solver == nil {
		return c.runs[len(c.runs)-1].frame.Get(c.yielded.Args[i])
	}
	if at := c.solver.Plan.Index(v); at >= 0 {
		return c.solver.Values[at]
	}
	return c.given[slices.IndexFunc(c.query.Given, func(w *term.Term) bool { return term.Equal(v, w) })]
}

// Substitution returns what the plain evaluator has bound so far, for a trace.
func (c *Cursor) Substitution() term.Substitution {
	if c.solver == nil {
		return nil
	}
	return c.solver.Substitution(new(c.m.NewTracingExporter()))
}

// Place returns that of the solution, which is valid as long as Values. Unless the query is one of
// places, it has only those.
func (c *Cursor) Place() *Place {
	p, a := &c.place, c.alternative
	p.Values, p.path, p.extension, p.symbol = c.Values(), c.appendPath(p.path[:0]), p.extension[:0], a.Extend()
	if c.solver != nil {
		p.extension = append(p.extension, c.solver.Extension...)
		return p
	}
	for _, r := range c.yielded.Args[len(a.Outputs):] {
		p.extension = append(p.extension, c.runs[len(c.runs)-1].frame.Get(r))
	}
	return p
}

// Result takes the step of the rule that has been solved, and returns the whole term, reduced.
func (c *Cursor) Result() ref {
	m := c.m
	if c.solver != nil {
		defer c.focus()()
		return m.replaceAlong(c.appendPath(nil), c.solver.Result(c.at.eager))
	}
	m.Stats.Rules++
	if c.alternative != nil {
		p := c.Place()
		return p.Fill(c.alternative.Result, p.Values)
	}
	result := c.runs[len(c.runs)-1].frame.Get(c.yielded.Args[0])
	if c.at.depth == 0 {
		return result
	}
	c.place.path = c.appendPath(c.place.path[:0])
	return m.replaceAlong(c.place.path, result)
}

// Update implements heap.Holder.
func (c *Cursor) Update(gc *heap.Collection) int {
	n := gc.UpdateAll(c.given) + c.frontier.update(gc)
	for i := range c.runs {
		n += c.runs[i].frame.Update(gc)
		if states := c.runs[i].states; states != nil {
			n += states.Update(gc)
		}
	}
	if c.solver != nil {
		n += c.solver.Update(gc)
	}
	return n
}

// A reachable is Machine.Reachable for a cursor: it implements plain.States.
type reachable struct {
	m        *Machine
	seen     heap.TermSet
	started  bool
	expanded int     // of the terms seen, the one of steps included
	steps    *Cursor // nil between two terms
}

func (m *Machine) newReachable(from ref) *reachable {
	if m.everyRule == nil {
		m.everyRule = &plan.Query{Extension: true}
	}
	r := &reachable{m: m}
	r.seen.Restart(from)
	return r
}

func (r *reachable) Next() ref {
	if !r.started {
		r.started = true
		return r.seen.Terms[0]
	}
	r.m.Nest()
	defer r.m.Unnest()
	for m, scope := r.m, r.m.NewScope(); r.steps != nil || r.expanded < len(r.seen.Terms); {
		if m.IsDue(&scope) {
			m.TidyHolder(&scope, r)
		}
		if r.steps == nil {
			r.steps = m.newCursor(m.everyRule, r.seen.Terms[r.expanded], nil, 0, -1)
			r.expanded++
		}
		if !r.steps.Next() {
			r.steps.recycle()
			r.steps = nil
		} else if next := r.steps.Result(); r.seen.Add(&m.Heap, next) {
			return next
		}
	}
	return none
}

func (r *reachable) Update(c *heap.Collection) int {
	n := c.UpdateAll(r.seen.Terms)
	if r.steps != nil {
		n += r.steps.Update(c)
	}
	return n
}
