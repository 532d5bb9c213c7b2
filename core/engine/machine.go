package engine

import (
	"context"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/search"
	"github.com/gomaude/gomaude/core/term"
)

// A Machine is a heap and a stack that run a Program on one goroutine at a time. It needs no
// closing. Its iterators, and the values that Rewriting and Graph return, work on forks, so they
// may be interleaved with any other use and suspended with iter.Pull.
type Machine struct {
	Options
	program *Program
	core    *rewrite.Machine // nil until it is needed
	archive *heap.Archive    // the memo entries that it shares with its forks; nil until it has one

	workspace *Workspace // nil until it is first opened
}

// NewMachine returns a machine with empty memo tables.
func (p *Program) NewMachine(o Options) *Machine {
	if o.Stats == nil {
		o.Stats = new(Stats)
	}
	return &Machine{Options: o, program: p}
}

// Program returns what m runs.
func (m *Machine) Program() *Program { return m.program }

// Fork returns another machine with m's program and options.
func (m *Machine) Fork() *Machine {
	return m.program.NewMachine(m.Options)
}

func (m *Machine) newCore() *rewrite.Machine { return rewrite.NewMachine(m.program.code(), m.Options) }

// ready returns m's core, with the options as they are now.
func (m *Machine) ready() *rewrite.Machine {
	if m.core == nil {
		m.core = m.newCore()
	}
	m.core.Options = m.Options
	m.core.UseArchive(m.archive)
	return m.core
}

// adopt makes a core with empty memo tables a fork of m, with which it shares memo entries.
func (m *Machine) adopt(fork *rewrite.Machine) *rewrite.Machine {
	if m.archive == nil {
		m.archive = new(heap.Archive)
	}
	if core := m.core; core != nil {
		core.UseArchive(m.archive)
		if core.HasUnpublished() {
			_ = core.Guard(context.Background(), core.Publish) // what is not published is computed again
		}
	}
	fork.UseArchive(m.archive)
	fork.Options, fork.Publishes = m.Options, true
	return fork
}

// borrow returns a fork for the length of one iteration. Give it back with release.
func (m *Machine) borrow() *rewrite.Machine {
	if fork, ok := m.program.idle.Get().(*rewrite.Machine); ok {
		return m.adopt(fork)
	}
	return m.adopt(m.newCore())
}

func (m *Machine) release(fork *rewrite.Machine) {
	fork.Options = Options{}
	fork.ClearMemo()
	m.program.idle.Put(fork)
}

// ClearMemo empties the memo tables. It may not be called during a computation.
func (m *Machine) ClearMemo() {
	m.archive = nil
	if m.core != nil {
		m.core.ClearMemo()
	}
}

// Reduce returns the normal form of t under the equations.
func (m *Machine) Reduce(ctx context.Context, t *term.Term) (result *term.Term, err error) {
	core := m.ready()
	err = core.Once(ctx, func() { result = core.Export(core.Reduce(core.ImportSubject(t))) })
	return result, err
}

// Classify returns t, unreduced, with the sorts that memberships give.
func (m *Machine) Classify(ctx context.Context, t *term.Term) (result *term.Term, err error) {
	if len(m.program.flat.Memberships) == 0 {
		return t, nil
	}
	core := m.ready()
	err = core.Once(ctx, func() { result = core.Export(core.Classify(core.Import(t))) })
	return result, err
}

// Reducible reports whether an equation or a built-in applies to t or to a subterm.
func (m *Machine) Reducible(ctx context.Context, t *term.Term) (reducible bool, err error) {
	core := m.ready()
	err = core.Once(ctx, func() { reducible = core.Reducible(core.Classify(core.Import(t))) })
	return reducible, err
}

// Rewriting starts from t.
func (m *Machine) Rewriting(t *term.Term) *Rewriting { return m.adopt(m.newCore()).Rewriting(t) }

// Graph starts a graph whose state 0 is the normal form of t.
func (m *Machine) Graph(ctx context.Context, t *term.Term) (*Graph, error) {
	return search.NewGraph(ctx, m.adopt(m.newCore()), t)
}

// GraphFrom is Graph for a term that build makes in the graph's heap.
func (m *Machine) GraphFrom(ctx context.Context, build func(Heap) Node) (*Graph, error) {
	core, ok := m.program.explorers.Get().(*rewrite.Machine)
	if !ok {
		core = m.newCore()
	}
	m.adopt(core)
	return search.NewGraphFrom(ctx, core, func() Node { return core.AsSubject(build(Heap{&core.Machine})) })
}

// Recycle ends a graph of p whose Search has been closed, so that GraphFrom can use its memory.
func (p *Program) Recycle(g *Graph) {
	core := g.Dismantle()
	core.Options = Options{}
	core.ClearMemo()
	p.explorers.Put(core)
}

// HeapOf returns the heap that holds the nodes of a solution.
func HeapOf(s *Solution) Heap { return Heap{s.Machine} }
