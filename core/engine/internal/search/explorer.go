package search

import (
	"context"
	"errors"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
)

// An explorer is a machine that works on the states of a depot. Its heap holds nothing that it
// cannot do without.
type explorer struct {
	*rewrite.Machine
	cache   *heap.Cache
	scope   heap.Scope // of all that it has allocated
	waiting *outlets   // the states whose successors it is in the middle of; nil but for a graph's main one
	// last is the state that has been loaded last, and lastNode its node, or none once that may have moved.
	last     heap.Key
	lastNode layout.Ref
	scout
}

func newExplorer(m *rewrite.Machine, d *heap.Depot, scope heap.Scope) *explorer {
	m.ExactCounts = true
	return &explorer{Machine: m, cache: m.NewCache(d), scope: scope}
}

// fork returns an explorer whose work is neither counted nor traced.
func (e *explorer) fork(d *heap.Depot) *explorer {
	m := rewrite.NewMachine(e.Program, vm.Options{Stress: e.Stress, Tier: e.Tier, MaxMemory: e.MaxMemory, RandomSeed: e.RandomSeed})
	return newExplorer(m, d, m.NewScope())
}

// run is Guard, but starts the heap afresh after a lack of memory, which may leave it half collected.
func (e *explorer) run(ctx context.Context, work func()) error {
	err := e.Guard(ctx, work)
	if err != nil && errors.As(err, new(*heap.MemoryError)) {
		e.cache.Forget()
		e.lastNode = layout.None
		e.Clear()
		e.scope = e.NewScope()
		e.waiting.dropCursors()
	}
	return err
}

// tidy collects garbage, and empties the cache when that is full. No ref may be in use but those of
// the cursors that wait.
func (e *explorer) tidy() {
	e.Tick()
	if e.cache.IsFull() {
		e.cache.Flush(e.collect)
	} else if e.IsDue(&e.scope) {
		e.collect()
	}
}

func (e *explorer) collect() {
	e.lastNode = layout.None
	e.TidyHolder(&e.scope, e.waiting)
}

// load returns a state until the next tidy. No other work may be in progress. A model checker asks for
// one state several times in a row: for each proposition, and then for its arcs.
func (e *explorer) load(state heap.Key) layout.Ref {
	if e.lastNode == layout.None || e.last != state {
		e.last, e.lastNode = state, e.cache.LoadBelow(state)
	}
	return e.lastNode
}
