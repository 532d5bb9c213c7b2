package search

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
	"github.com/gomaude/gomaude/core/term"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newDials(t *testing.T, o vm.Options) (*Graph, *plan.Pattern) {
	w := enginetest.NewWorld(0)
	program, start := dials(w)
	return must(NewGraph(t.Context(), rewrite.NewMachine(program, o), start)), must(new(plan.PatternCache).Compile(w.Apply("e"), nil, nil))
}

// The arcs that a Search finds again are those that Arc keeps, also where the search has stopped in a state.
func TestArcsAreFoundAgain(t *testing.T) {
	const depth = 5
	g, goal := newDials(t, vm.Options{Stress: true})
	if solution := must(g.Search(goal, Normal, depth).Next(t.Context())); solution != nil || g.arcs.n > 0 {
		t.Fatalf("the search has a solution %v, and has kept %d arcs", solution, g.arcs.n)
	}
	states, stats := g.Len(), *g.Options().Stats
	reference, _ := newDials(t, vm.Options{})
	partial := 0
	for state := range states {
		for i, got := range must(g.Explored(t.Context(), state)) {
			want, _, err := reference.Arc(t.Context(), state, i)
			if err != nil || got.Target != want.Target || got.Rule.LHS.String() != want.Rule.LHS.String() {
				t.Fatalf("arc %d of state %d is %v, and not %v: %v", i, state, got, want, err)
			}
		}
		if g.Degree(state) == 1 {
			partial++
		}
	}
	if partial == 0 || g.Len() != states || *g.Options().Stats != stats {
		t.Errorf("%d states are partly expanded, and reading has left %d states and %v", partial, g.Len(), *g.Options().Stats)
	}
}

func TestArcDoesOnlyWhatIsAsked(t *testing.T) {
	g, _ := newDials(t, vm.Options{})
	const steps = 2000 // it looks ahead after some hundred
	for state := range steps {
		for i := 0; g.Len() == state+1; i++ {
			before := g.Options().Stats.Rules
			if _, ok, err := g.Arc(t.Context(), state, i); !ok || err != nil || g.Options().Stats.Rules != before+1 || g.Degree(state) != i+1 {
				t.Fatalf("arc %d of state %d took %d rules: %v", i, state, g.Options().Stats.Rules-before, err)
			}
		}
	}
}

func TestArcGoesOnAfterAnError(t *testing.T) {
	g, _ := newDials(t, vm.Options{})
	reference, _ := newDials(t, vm.Options{})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	for i, more := 0, true; more; i++ {
		if _, _, err := g.Arc(cancelled, 0, i); !errors.Is(err, context.Canceled) {
			t.Fatalf("arc %d: %v", i, err)
		}
		var got, want Arc
		got, more, _ = g.Arc(t.Context(), 0, i)
		if want, _, _ = reference.Arc(t.Context(), 0, i); got.Target != want.Target || more && g.Term(got.Target).String() != reference.Term(want.Target).String() {
			t.Fatalf("arc %d leads to state %d, and not %d", i, got.Target, want.Target)
		}
	}
}

func TestFullGraphStaysReadable(t *testing.T) {
	g, goal := newDials(t, vm.Options{})
	g.Options().MaxMemory = 700_000
	search := g.Search(goal, AnySteps, -1)
	search.Progress = func(int) { g.Options().MaxMemory -= 150 }
	_, err := search.Next(t.Context())
	if !errors.Is(err, heap.ErrDepotFull) && !errors.As(err, new(*heap.MemoryError)) {
		t.Fatalf("the search ends with %v", err)
	}
	last := g.Len() - 1
	parent, _ := g.Parent(last)
	leadsThere := func(a Arc) bool { return a.Target == last }
	if !slices.ContainsFunc(must(g.Explored(t.Context(), parent)), leadsThere) || term.Equal(g.Term(parent), g.Term(last)) {
		t.Errorf("state %d does not follow from state %d", last, parent)
	}
}
