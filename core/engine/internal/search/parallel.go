package search

// Choosing the states to expand ahead of need, and sharing them out among cores.
//
// Each worker has a heap and a cache of its own, and adds to the depot by itself. All that is left
// for one core is to read the prospects in order. So nothing that can be observed depends on the
// number of workers.

import (
	"cmp"
	"context"
	"math"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
)

// Work is measured in rewrites, and finding and storing an arc costs about arcWork of those.
const (
	arcWork = 20
	// Arc looks ahead after so much work, and workers are started after so much.
	foresightWork, hiringWork = 5_000, 200_000
	// A batch is a quarter of the work so far, within these bounds.
	minBatchWork, maxBatchWork = 5_000, 2_000_000
	// Arc shares work out only if an arc takes so many rewrites, unless cores are asked for.
	minArcRewrites = 8

	maxWorkers = 32
	maxPolls   = 2048 // for one state
)

type team struct {
	workers []*explorer // the graph's main one is the last; nil until they are hired
	batch   []heap.Key
	results []prospects // of the batch, nil for a state that has been given up
	// After a state has been given up, pause more are not looked ahead from. That doubles each time.
	pause, nextPause int

	// first is the state of a Search with which the batch starts.
	first int32
	// ready has the prospects that Arc has not asked for yet, and unasked the targets in them, latest last.
	ready   map[heap.Key]prospects
	unasked []heap.Key

	work, rewrites, expanded int64 // that the caller has come to
}

func (t *team) charge(rewrites, arcs int64) {
	t.rewrites += rewrites
	t.work += rewrites + arcWork*arcs
}

func (t *team) workPerState() int64 { return max(arcWork, t.work/max(1, t.expanded)) }

// batchWork returns how much to do at once.
func (t *team) batchWork() int64 { return min(maxBatchWork, t.work/4) }

func (t *team) batchSize() int { return max(4*len(t.workers), int(t.batchWork()/t.workPerState())) }

// mayLookAhead reports whether to try that for the next state. Forcing a thunk is a side effect.
func (g *graph) mayLookAhead() bool {
	t, m := &g.team, g.main
	if t.pause > 0 {
		t.pause--
		return false
	}
	return !m.IsPlain() && !g.depot.HasThunks && !m.HasStaticThunks()
}

// hire starts the workers if it is time, and reports whether there are several.
func (g *graph) hire(goal *plan.Pattern) bool {
	t, m := &g.team, g.main
	if t.workers == nil && t.work >= hiringWork {
		jobs := min(cmp.Or(m.Jobs, runtime.GOMAXPROCS(0)), maxWorkers)
		for range jobs - 1 {
			w := m.fork(g.depot)
			w.MaxMemory = m.MaxMemory / int64(4*jobs)
			t.workers = append(t.workers, w)
		}
		t.workers = append(t.workers, m)
		for _, w := range t.workers {
			if goal != nil {
				w.goal = w.SolutionOf(goal.Whole, 0, false)
			}
		}
		g.depot.Share()
	}
	return len(t.workers) > 1
}

// lookAhead returns the prospects of a state of a Search, or nil. It may expand those after it too, up
// to end. goal, unless it is nil, is tried on their successors.
func (g *graph) lookAhead(from, end int32, goal *plan.Pattern) prospects {
	t := &g.team
	if i := int(from - t.first); i < len(t.results) {
		return t.results[i]
	}
	if end-from < 2 || int64(end-from)*t.workPerState() < minBatchWork || !g.hire(goal) || !g.mayLookAhead() {
		return nil
	}
	t.first, t.batch = from, t.batch[:0]
	for i := range min(int(end-from), t.batchSize()) {
		t.batch = append(t.batch, g.key(from+int32(i)))
	}
	g.runBatch(g.main.Context(), t.workers, allowance{math.MaxInt64, maxPolls})
	g.main.Poll()
	return t.results[0]
}

// foresee returns the prospects of a state that Arc has come to, or nil. It allows for a few times the
// work that the caller has asked for in an average state. If there are workers, they also expand the
// latest targets, which a depth-first search comes to next.
func (g *graph) foresee(ctx context.Context, state heap.Key) prospects {
	t, m := &g.team, g.main
	if found, ok := t.ready[state]; ok {
		delete(t.ready, state)
		return found
	}
	if t.work < foresightWork || !g.mayLookAhead() {
		return nil
	}
	const arcsAllowed, workPerPoll = 16, 64
	work := arcsAllowed*arcWork + 4*t.workPerState()
	most := allowance{work, int(min(maxPolls, work/workPerPoll))}
	t.batch = append(t.batch[:0], state)
	if m.Jobs == 0 && t.rewrites < minArcRewrites*g.found || !g.hire(nil) || len(t.ready) > g.states.n {
		g.runBatch(ctx, []*explorer{m}, most)
		return t.results[0]
	}
	g.addUnasked()
	g.runBatch(ctx, t.workers, most)
	for i, found := range slices.Backward(t.results) {
		if i > 0 {
			t.ready[t.batch[i]] = slices.Clone(found)
		}
		first := len(t.unasked)
		for p := new(prospect); len(found) > 0; {
			if found = found.next(p, new(vm.Stats)); p.key != 0 {
				t.unasked = append(t.unasked, p.key)
			}
		}
		slices.Reverse(t.unasked[first:])
	}
	return t.results[0]
}

// addUnasked fills the batch with the latest targets that have no number yet.
func (g *graph) addUnasked() {
	t := &g.team
	if t.ready == nil {
		t.ready = map[heap.Key]prospects{}
	}
	for size := t.batchSize(); len(t.unasked) > 0 && len(t.batch) < size; {
		target := t.unasked[len(t.unasked)-1]
		t.unasked = t.unasked[:len(t.unasked)-1]
		_, isReady := t.ready[target]
		if _, isState := g.numberOf(target); !isState && !isReady {
			t.batch, t.ready[target] = append(t.batch, target), nil
		}
	}
}

// runBatch sets team.results, which last until the next batch. They may end before the batch does, if a
// state has been given up or the work is far more than was expected.
func (g *graph) runBatch(ctx context.Context, workers []*explorer, most allowance) {
	t := &g.team
	t.results = append(t.results[:0], make([]prospects, len(t.batch))...)
	var b batch
	b.share, b.work, b.most = max(1, len(t.batch)/(32*len(workers))), 4*max(t.batchWork(), 4*t.workPerState()), most
	if len(workers) == 1 {
		g.work(ctx, workers[0], &b)
	} else {
		b = g.shareOut(ctx, workers, b)
	}
	t.results = t.results[:min(len(t.batch), int(b.next))]
	if b.givenUp != 0 {
		t.pause, t.nextPause = t.nextPause, 2*t.nextPause+1
	} else {
		t.nextPause /= 2
	}
}

// A batch is what its workers have in common.
type batch struct {
	next, givenUp int64 // the first state that nobody has taken, and those given up; both are atomic
	share         int   // how many a worker takes at a time
	work          int64 // after which it takes no more
	most          allowance
}

// shareOut returns b once the workers are done with it. It passes on the first panic among them.
func (g *graph) shareOut(ctx context.Context, workers []*explorer, b batch) batch {
	var running sync.WaitGroup
	faults := make([]any, len(workers))
	for i, w := range workers {
		work := func() {
			defer func() { faults[i] = recover() }()
			g.work(ctx, w, &b)
		}
		if i < len(workers)-1 {
			running.Go(work)
		} else {
			work()
		}
	}
	running.Wait()
	if fault := cmp.Or(faults...); fault != nil {
		panic(fault)
	}
	return b
}

// work has e expand one share of the batch after another.
func (g *graph) work(ctx context.Context, e *explorer, b *batch) {
	t := &g.team
	e.speculate(ctx, func() {
		for done := int64(0); done < b.work && atomic.LoadInt64(&b.givenUp) == 0; {
			end := int(atomic.AddInt64(&b.next, int64(b.share)))
			if end-b.share >= len(t.batch) {
				return
			}
			for i := end - b.share; i < min(end, len(t.batch)) && done < 2*b.work; i++ {
				found, work := e.expandAhead(g.depot, t.batch[i], b.most)
				if found == nil {
					atomic.AddInt64(&b.givenUp, 1)
					return
				}
				t.results[i], done = found, done+work
			}
		}
	})
}
