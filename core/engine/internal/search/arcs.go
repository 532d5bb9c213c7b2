package search

// The arcs that have been found. A large Search keeps only how many each state has, and finds them
// again when it is asked.

import (
	"context"
	"fmt"
	"runtime"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/module"
)

// An Arc is one rewrite from a state. A state may have several with the same target.
type Arc struct {
	Target int
	Rule   *module.Statement
}

type arc struct{ target, rule int32 }

func (g *graph) arc(a arc) Arc { return Arc{int(a.target), g.rules[a.rule]} }

type arcLog struct {
	degrees chunks[int32] // by state: how many arcs have been found
	firsts  chunks[int64] // by state: where they start in arcs, notKept, or an outletSlot
	arcs    chunks[arc]
	found   int64 // from all states
}

const notKept = -1

// maxKeptArcs is how many arcs a Search keeps.
const maxKeptArcs = 1 << 16

// keepsArcs reports whether a Search should keep the next arc. It keeps all once it has called Go
// code, which might not give the same again. Under stress it keeps no others, to test the finding.
func (g *graph) keepsArcs() bool {
	return g.arcs.n < maxKeptArcs && !g.main.Stress || g.main.HasCalledSpecial()
}

// count notes one more arc from a state that has so many.
func (g *graph) count(degree *int32) error {
	if *degree == maxStates {
		return errTooManyArcs
	}
	*degree++
	g.found++
	if g.found%rationPeriod == 0 {
		return g.ration()
	}
	return nil
}

// Degree returns the number of arcs from a state that have been found so far.
func (g *Graph) Degree(state int) int { return int(g.degrees.get(state, 0)) }

// Explored returns those arcs. It explores no further, and counts no rewrite.
func (g *Graph) Explored(ctx context.Context, state int) ([]Arc, error) {
	defer runtime.KeepAlive(g)
	arcs := make([]Arc, g.Degree(state))
	if len(arcs) > 0 && g.firsts.get(state, notKept) == notKept {
		return arcs, g.findAgain(ctx, int32(state), arcs)
	}
	for i := range arcs {
		arcs[i] = g.arc(g.keptArc(state, i))
	}
	return arcs, nil
}

func (g *graph) keptArc(state, i int) arc {
	first := *g.firsts.at(state)
	if first < notKept {
		return g.outlets.at(first).arcs[i]
	}
	return *g.arcs.at(int(first) + i)
}

// findAgain fills in the first arcs from a state.
func (g *graph) findAgain(ctx context.Context, state int32, arcs []Arc) error {
	e := g.spareExplorer()
	err := e.run(ctx, func() {
		e.tidy()
		e.Successors(e.cache.LoadBelow(g.key(state)), func(rule int32, next layout.Ref) bool {
			target, ok := g.numberOf(e.cache.Key(next))
			if ok {
				arcs[0], arcs = g.arc(arc{target, rule}), arcs[1:]
			}
			return ok && len(arcs) > 0
		})
	})
	if err == nil && len(arcs) > 0 {
		return fmt.Errorf("the rules do not lead from state %d to the same states again", state)
	}
	return err
}

// numberOf returns the number of a term, if it is a state.
func (g *graph) numberOf(t heap.Key) (n int32, ok bool) {
	if word := g.depot.MarkOf(t); word != nil {
		mark := word.Load()
		return mark - 1, mark > 0
	}
	n, ok = g.leaves[t]
	return n, ok
}
