// Package search explores the graph of the states that rules reach, on demand and on several cores.
// States are hash-consed, and numbered as they are found.
package search

import (
	"context"
	"errors"
	"runtime"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Graph is the states reachable by rules, explored on demand and numbered from 0 as found.
type Graph struct{ *graph }

// A graph is the part of a Graph that a suspended Search refers to.
type graph struct {
	m      *rewrite.Machine
	store  heap.Store
	scope  heap.Scope
	states chunks[state]
	arcs   chunks[arc]
	rules  []*module.Statement
	// open is the state whose successors a search is going through, and found has them so far.
	open  int32
	found []arc
	asked []arc                     // the same for Arc
	terms map[*term.Term]layout.Ref // the propositions that Holds has seen
	team  team
	lost  error
}

type state struct {
	term         layout.Ref
	parent, rule int32
	first, arcs  int32 // arcs is negative until the state has been expanded
}

type arc struct{ target, rule int32 }

// An Arc is one rewrite from a state. A state may have several with the same target.
type Arc struct {
	Target int
	Rule   *module.Statement
}

// chunks is a list that grows without being copied.
type chunks[T any] struct {
	pages [][]T
	n     int
}

const chunkShift = 13

func (c *chunks[T]) at(i int) *T { return &c.pages[i>>chunkShift][i&(1<<chunkShift-1)] }

func (c *chunks[T]) add(x T) {
	if page := c.n >> chunkShift; page == len(c.pages) {
		c.pages = append(c.pages, make([]T, 0, min(c.n, 1<<chunkShift)))
	}
	last := &c.pages[len(c.pages)-1]
	*last = append(*last, x)
	c.n++
}

// maxStateVector is MaxVector for a Graph, where every bag is stored as a vector in the end.
const maxStateVector = 512

// NewGraph starts a graph whose state 0 is the normal form of t. The machine is its own from now on.
func NewGraph(ctx context.Context, m *rewrite.Machine, t *term.Term) (*Graph, error) {
	g := &graph{m: m, terms: map[*term.Term]layout.Ref{}, open: -1}
	err := m.Guard(ctx, func() {
		g.scope, g.rules = m.NewScope(), m.Program.Flat.Rules
		start := m.Reduce(m.ImportSubject(t))
		m.AllowVectors(maxStateVector)
		m.ExactCounts = true
		g.number(g.store.Intern(&m.Heap, start), -1, -1)
	})
	if err != nil {
		return nil, err
	}
	return &Graph{g}, nil
}

// Options returns the options that the next call runs with, which may be changed.
func (g *Graph) Options() *vm.Options { return &g.m.Options }

func (g *graph) run(ctx context.Context, work func()) error {
	if g.lost != nil {
		return g.lost
	}
	err := g.m.Guard(ctx, work)
	if errors.As(err, new(*heap.MemoryError)) {
		g.lost = err // the stored states are whole, but not what else the heap holds
	}
	return err
}

// Len returns the number of states found so far.
func (g *Graph) Len() int { return g.states.n }

// Bytes returns the memory that the states and the arcs take.
func (g *graph) Bytes() int64 {
	return g.store.Bytes() + int64(unsafe.Sizeof(state{}))*int64(g.states.n) + int64(unsafe.Sizeof(arc{}))*int64(g.arcs.n)
}

// Term returns a state.
func (g *Graph) Term(state int) *term.Term {
	defer runtime.KeepAlive(g)
	return g.m.ExportIdle(g.states.at(state).term)
}

// number returns the number of a stored term, and whether it has only now become a state.
func (g *graph) number(t layout.Ref, parent, rule int32) (n int32, isNew bool) {
	m, n := g.m, int32(g.states.n)
	if known := g.store.Number(&m.Heap, t, n); known != n {
		return known, false
	}
	const checkEvery = 1024
	g.states.add(state{term: t, parent: parent, rule: rule, arcs: -1})
	if n%checkEvery == 0 && g.Bytes() > 4*int64(m.Budget()) {
		m.OutOfMemory()
	}
	return n, true
}

// expand visits the arcs from a state as it finds them, until visit returns false. It keeps them
// if it gets to the end.
func (g *graph) expand(from int32, found *[]arc, visit func(a arc, isNew bool) bool) bool {
	m := g.m
	*found = (*found)[:0]
	reach := func(next layout.Ref, rule int32) bool {
		target, isNew := g.number(next, from, rule)
		*found = append(*found, arc{target, rule})
		return visit == nil || visit(arc{target, rule}, isNew)
	}
	before, prospects := m.Work(), g.team.ready[from]
	delete(g.team.ready, from)
	for _, p := range prospects {
		m.Stats.Memberships += int64(p.memberships)
		m.Stats.Equations += int64(p.equations)
		m.Stats.Rules += int64(p.rules)
		if p.target != layout.None && !reach(p.target, p.rule) {
			return false
		}
	}
	if prospects == nil && !m.Successors(g.states.at(int(from)).term, func(rule int32, next layout.Ref) bool {
		return reach(g.store.Intern(&m.Heap, next), rule)
	}) {
		return false
	}
	const arcWork = 20 // finding and storing an arc costs about as much as so many equations
	g.team.rewrites += m.Work() - before
	g.team.work += m.Work() - before + arcWork*int64(1+len(*found))
	g.team.expanded++
	g.keep(from, *found)
	return true
}

func (g *graph) keep(from int32, arcs []arc) {
	if s := g.states.at(int(from)); s.arcs < 0 {
		s.first, s.arcs = int32(g.arcs.n), int32(len(arcs))
		for _, a := range arcs {
			g.arcs.add(a)
		}
	}
}

// tidy drops what is not stored. It may not while a search is in the middle of a state.
func (g *graph) tidy() {
	g.m.Tick()
	if !g.m.IsNested() && g.m.IsDue(&g.scope) {
		g.m.Tidy(&g.scope)
	}
}

// Arc returns the ith arc from a state, exploring as needed; ok is false past the last.
func (g *Graph) Arc(ctx context.Context, state, i int) (a Arc, ok bool, err error) {
	if g.states.at(state).arcs < 0 {
		err = g.run(ctx, func() {
			g.lookAround(int32(state))
			g.expand(int32(state), &g.asked, nil)
			g.tidy()
		})
		runtime.KeepAlive(g)
	}
	if s := g.states.at(state); err == nil && i < int(s.arcs) {
		return g.arc(*g.arcs.at(int(s.first) + i)), true, nil
	}
	return Arc{}, false, err
}

func (g *graph) arc(a arc) Arc { return Arc{int(a.target), g.rules[a.rule]} }

// Explored returns the arcs from a state that have been found so far.
func (g *Graph) Explored(state int) []Arc {
	var arcs []Arc
	s := g.states.at(state)
	for i := range int(s.arcs) {
		arcs = append(arcs, g.arc(*g.arcs.at(int(s.first) + i)))
	}
	if s.arcs < 0 && state == int(g.open) {
		for _, a := range g.found {
			arcs = append(arcs, g.arc(a))
		}
	}
	return arcs
}

// Parent returns the state from which a state was first reached, and the rule; -1 for state 0.
func (g *Graph) Parent(state int) (int, *module.Statement) {
	if s := g.states.at(state); s.parent >= 0 {
		return int(s.parent), g.rules[s.rule]
	}
	return -1, nil
}

// Holds reports whether satisfies(state, prop) reduces to truth.
func (g *Graph) Holds(ctx context.Context, state int, satisfies *term.Symbol, prop, truth *term.Term) (holds bool, err error) {
	err = g.run(ctx, func() {
		m := g.m
		f, args := m.Symbol(satisfies), []layout.Ref{g.states.at(state).term, g.stored(prop)}
		var value layout.Ref
		if m.IsPlain() || m.TakesNode(f) {
			value = m.Reduce(m.Delay(f, layout.One, args))
		} else {
			value = m.Call(m.Operator(f).Function(bytecode.RoleReducer), args...)
		}
		holds = m.Equal(value, g.stored(truth))
		g.tidy()
	})
	runtime.KeepAlive(g)
	return holds, err
}

func (g *graph) stored(t *term.Term) layout.Ref {
	r, ok := g.terms[t]
	if !ok {
		r = g.store.Intern(&g.m.Heap, g.m.Reduce(g.m.Import(t)))
		g.terms[t] = r
	}
	return r
}
