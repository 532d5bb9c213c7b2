package search

// Breadth-first search. It runs as a coroutine that stops at each solution, so it does no more
// than the solutions asked for need, even where a state has endless successors.

import (
	"context"
	"runtime"

	"github.com/gomaude/gomaude/core/coroutine"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

// Arrow says which states a search looks at.
type Arrow uint8

// The arrows of the search command.
const (
	OneStep    Arrow = iota // =>1
	AtLeastOne              // =>+
	AnySteps                // =>*
	Normal                  // =>!
	Branching               // =>#
)

// A Solution is a state that matches the goal of a search.
type Solution struct {
	State        int
	Substitution term.Substitution
}

// A Search is a breadth-first search of a Graph.
type Search struct {
	*searcher
	graph *Graph
	next  func() (*Solution, bool)
	stop  func()
}

// A searcher is all that the coroutine refers to, so that an abandoned Graph can be collected.
type searcher struct {
	g        *graph
	goal     *plain.Solution
	arrow    Arrow
	maxDepth int
	ctx      context.Context
	err      error
	yield    func(*Solution) bool

	depth        int
	startReached bool
	// Progress, if set, is called for each state with the depth that is being explored.
	Progress func(depth int)
}

// Search looks for states that match goal, at most maxDepth steps away unless that is negative.
// It must be the first to explore the graph.
func (g *Graph) Search(goal *plan.Pattern, arrow Arrow, maxDepth int) *Search {
	if arrow == OneStep && maxDepth != 0 {
		maxDepth = 1
	}
	s := &searcher{g: g.graph, goal: g.m.SolutionOf(goal.Whole, layout.None, false), arrow: arrow, maxDepth: maxDepth}
	next, stop := coroutine.Pull(func(yield func(*Solution) bool) {
		s.yield = yield
		s.err = s.g.run(s.ctx, s.search)
	})
	// The coroutine ends once nothing can use the machine any more.
	cleanup := runtime.AddCleanup(g, func(stop func()) { stop() }, stop)
	return &Search{s, g, next, func() {
		cleanup.Stop()
		stop()
	}}
}

// Close ends the search, and leaves its Graph readable. It is needed only where the context of
// Next leads back to the Graph, which is then never collected.
func (s *Search) Close() { s.stop() }

// Next returns the next solution, or nil when there is none.
func (s *Search) Next(ctx context.Context) (*Solution, error) {
	s.ctx = ctx
	solution, more := s.next()
	if !more {
		s.stop()
	}
	runtime.KeepAlive(s.graph)
	return solution, s.err
}

func (s *searcher) search() {
	g := s.g
	if s.arrow == AnySteps && !s.test(0) {
		return
	}
	looksAhead := s.arrow == Normal || s.arrow == Branching
	for from, levelEnd := int32(0), int32(1); int(from) < g.states.n; from++ {
		if from == levelEnd {
			s.depth, levelEnd = s.depth+1, int32(g.states.n)
		}
		if s.maxDepth >= 0 && (s.depth > s.maxDepth || s.depth == s.maxDepth && !looksAhead) {
			return
		}
		if s.Progress != nil {
			s.Progress(s.depth)
		}
		if s.maxDepth < 0 || s.depth+1 < s.maxDepth {
			g.lookAhead(from, int32(g.states.n))
		} else if s.depth < s.maxDepth {
			g.lookAhead(from, levelEnd)
		}
		g.tidy()
		if !s.visit(from) {
			return
		}
	}
}

// visit expands one state and reports the solutions that this shows.
func (s *searcher) visit(from int32) (more bool) {
	g := s.g
	g.open, more = from, true
	branches := false
	ended := g.expand(from, &g.found, func(a arc, isNew bool) bool {
		switch s.arrow {
		case Normal:
			return s.depth != s.maxDepth
		case Branching:
			if !branches && a.target != g.found[0].target {
				branches, more = true, s.test(from)
				return more && s.depth != s.maxDepth
			}
		default:
			if a.target == 0 && s.arrow != AnySteps && !s.startReached {
				s.startReached, isNew = true, true
			}
			more = !isNew || s.test(a.target)
		}
		return more
	})
	if s.arrow == Normal && ended && len(g.found) == 0 {
		return s.test(from)
	}
	if !ended && more {
		g.keep(from, g.found)
	}
	return more
}

// test yields the matches of the goal in a state.
func (s *searcher) test(state int32) bool {
	m := s.g.m
	s.goal.Subject = s.g.states.at(int(state)).term
	return s.goal.Each(func(match *plain.Solution) bool {
		solution := &Solution{int(state), match.Substitution(new(m.NewExporter()))}
		m.Flush()
		if !s.yield(solution) {
			return false
		}
		m.SetContext(s.ctx)
		return true
	})
}
