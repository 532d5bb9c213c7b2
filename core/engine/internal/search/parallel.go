package search

// Expanding states on several cores.
//
// Workers are machines in the graph's own address space, so they read stored states in place.
// They expand a batch of states that will probably be asked for, while nothing writes to the store;
// then the new terms are stored. The arcs and their rewrite counts are kept aside, and a state is
// numbered and counted only when the caller comes to its parent. So nothing that can be observed
// depends on the number of workers.
//
// A worker gives a state up if it takes too long, since the caller may never need it, or if it
// has side effects. The graph's own machine then expands it when the time comes.

import (
	"cmp"
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
)

const (
	maxWorkers = 32
	// Workers are started after so much work, and given about as much at a time.
	batchWork      = 200_000
	maxBatch       = 1024
	minArcRewrites = 8
	maxPolls       = 2048 // for one state
)

var errGivenUp = errors.New("the state is left to the graph's own machine")

// A prospect is an arc whose target has no number yet, with the work done up to finding it.
type prospect struct {
	target                        layout.Ref // none for the work after the last arc
	rule                          int32
	memberships, equations, rules int32
}

type team struct {
	workers  []*worker
	disabled bool
	ready    map[int32][]prospect // nil for a state that has been given up
	// unasked are the states that Arc may be asked for, latest last; all below scanned have been in it.
	unasked []int32
	scanned int32
	batch   []int32
	results [][]prospect

	work, rewrites, expanded int64
}

type worker struct {
	*rewrite.Machine
	guest *heap.Guest
	found []prospect
	limit leash
	err   error
}

// A leash is a context that also ends after some polls.
type leash struct {
	context.Context
	polls int
}

func (l *leash) Err() error {
	l.polls--
	if l.polls < 0 {
		return errGivenUp
	}
	return l.Context.Err()
}

// batchSize returns how many states to expand at once, or 0 if workers would not pay.
func (g *graph) batchSize() int {
	t, m := &g.team, g.m
	if t.disabled || t.work < batchWork || m.IsPlain() || g.store.HasThunks {
		return 0
	}
	// Storing an arc is not shared out, so unless cores are asked for, finding one must cost more.
	if m.Jobs == 0 && t.rewrites < minArcRewrites*int64(g.arcs.n) {
		return 0
	}
	if t.workers == nil && !g.hire() {
		t.disabled = true
		return 0
	}
	return int(min(maxBatch, max(4*int64(len(t.workers)), batchWork*t.expanded/t.work)))
}

// lookAhead has workers expand from and the states after it, up to end, if it is time.
func (g *graph) lookAhead(from, end int32) {
	t := &g.team
	if _, done := t.ready[from]; done {
		return
	}
	clear(t.ready)
	t.batch = t.batch[:0]
	for state := from; state < min(end, from+int32(g.batchSize())); state++ {
		t.batch = append(t.batch, state)
	}
	g.runBatch(true)
}

// lookAround has workers expand from and the latest states that have not been asked for, which
// are the ones that a depth-first search comes to next.
func (g *graph) lookAround(from int32) {
	t := &g.team
	if _, done := t.ready[from]; done {
		return
	}
	size := g.batchSize()
	if size == 0 || g.open >= 0 || // a search may still need the workers' last results
		len(t.unasked)+g.states.n-int(t.scanned) < size/2 {
		return
	}
	for ; int(t.scanned) < g.states.n; t.scanned++ {
		t.unasked = append(t.unasked, t.scanned)
	}
	t.batch = append(t.batch[:0], from)
	for n := len(t.unasked); n > 0 && len(t.batch) < size; n-- {
		if state := t.unasked[n-1]; state != from && g.states.at(int(state)).arcs < 0 {
			t.batch = append(t.batch, state)
		}
		t.unasked = t.unasked[:n-1]
	}
	g.runBatch(false)
}

// runBatch expands team.batch. reused says that all its results are taken before the next one runs.
func (g *graph) runBatch(reused bool) {
	t := &g.team
	if len(t.batch) < 2 {
		return
	}
	t.results = append(t.results[:0], make([][]prospect, len(t.batch))...)
	var next atomic.Int32
	var running sync.WaitGroup
	share := max(1, len(t.batch)/(16*len(t.workers)))
	for i, w := range t.workers {
		w.start(g)
		work := func() {
			for end := int(next.Add(int32(share))); end-share < len(t.batch); end = int(next.Add(int32(share))) {
				for j := end - share; j < min(end, len(t.batch)); j++ {
					t.results[j] = w.expand(g.states.at(int(t.batch[j])).term)
				}
			}
		}
		if i < len(t.workers)-1 {
			running.Go(work)
		} else {
			work()
		}
	}
	running.Wait()
	for i, found := range t.results {
		for j := range found {
			found[j].target = g.store.Adopt(&g.m.Heap, found[j].target)
		}
		if found != nil && !reused {
			found = slices.Clone(found)
		}
		t.ready[t.batch[i]] = found
	}
	for _, w := range t.workers {
		t.disabled = t.disabled || w.err != nil
	}
	g.m.Poll()
}

func (w *worker) start(g *graph) {
	w.guest.Attach(&g.m.Heap, &g.store)
	w.limit.Context, w.found = g.m.Context(), w.found[:0]
}

// expand returns the arcs from a stored term, or nil.
func (w *worker) expand(state layout.Ref) (found []prospect) {
	if w.err != nil {
		return nil
	}
	defer func() {
		if r := recover(); r != nil {
			w.err, found = errGivenUp, nil // the graph's machine will meet the same fault, and report it
		}
	}()
	w.guest.Clear()
	w.limit.polls, *w.Stats = maxPolls, vm.Stats{}
	first := len(w.found)
	note := func(target layout.Ref, rule int32) {
		w.Flush()
		s := w.Stats
		w.found = append(w.found, prospect{target, rule, int32(s.Memberships), int32(s.Equations), int32(s.Rules)})
		*s = vm.Stats{}
	}
	w.err = w.Guard(&w.limit, func() {
		w.Successors(state, func(rule int32, next layout.Ref) bool {
			note(w.guest.Probe(next), rule)
			return true
		})
		note(layout.None, 0)
	})
	if w.err != nil {
		return nil
	}
	return w.found[first:]
}

// hire starts the workers, and reports whether there can be any.
func (g *graph) hire() bool {
	jobs := min(cmp.Or(g.m.Jobs, runtime.GOMAXPROCS(0)), maxWorkers)
	if jobs < 2 {
		return false
	}
	workers, heaps := make([]*worker, jobs), make([]*heap.Heap, jobs)
	for i := range workers {
		m := g.m.Fork()
		m.Stats, m.MaxMemory, m.ExactCounts = new(vm.Stats), heap.GuestBytes, true
		workers[i], heaps[i] = &worker{Machine: m}, &m.Heap
	}
	guests := g.m.Partition(heaps)
	if guests == nil {
		return false
	}
	for i, w := range workers {
		w.guest = guests[i]
	}
	g.team.workers, g.team.ready = workers, map[int32][]prospect{}
	return true
}
