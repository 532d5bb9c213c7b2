package search

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/rewrite"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// dials returns a system of some thousand states: a bag of dials that each turn modulo 9. One rule
// has a condition that costs rewrites where it fails.
func dials(w *enginetest.World) (*vm.Program, *term.Term) {
	n, name := w.Signature.Var("N", w.Signature.Sort("Nat")), w.Signature.Var("X", w.Signature.Sort("Elt"))
	dial := w.Apply("h", name, n)
	flat := &module.Flat{Signature: w.Signature, Rules: []*module.Statement{
		{Kind: module.Rule, LHS: dial, RHS: w.Apply("h", name, w.Apply("rem", w.Apply("s", n), w.Nat(9)))},
		{Kind: module.Rule, LHS: w.Apply("g", n), RHS: n, Condition: module.Condition{{LHS: w.Apply("<", n, w.Nat(1)), RHS: w.Apply("true")}}},
	}}
	start := []*term.Term{w.Apply("g", w.Nat(5))}
	for _, label := range []string{"a", "b", "c", "0"} {
		start = append(start, w.Apply("h", w.Apply(label), w.Nat(0)))
	}
	return vm.NewProgram(flat, func(*term.Symbol) vm.Special { return nil }), w.Apply("ACU", start...)
}

func TestJobsChangeNothingThatShows(t *testing.T) {
	w := enginetest.NewWorld(0)
	program, start := dials(w)
	x := w.Signature.Var("X", w.Signature.Sort("Any"))
	goal, err := new(plan.PatternCache).Compile(w.Apply("ACU", w.Apply("h", w.Apply("a"), w.Nat(8)), x), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	explorations := map[string]func(g *Graph, log func(...any)){
		"breadth first": func(g *Graph, log func(...any)) {
			for search := g.Search(goal, AnySteps, -1); ; {
				solution, err := search.Next(t.Context())
				if log(fmt.Sprint(solution), err); solution == nil {
					return
				}
			}
		},
		"depth first": func(g *Graph, log func(...any)) {
			for stack, seen := []int{0}, 1; len(stack) > 0; {
				state := stack[len(stack)-1]
				stack = stack[:len(stack)-1]
				for i := 0; ; i++ {
					a, ok, err := g.Arc(t.Context(), state, i)
					if log(a.Target, err); !ok {
						break
					} else if a.Target == seen {
						stack, seen = append(stack, seen), seen+1
					}
				}
			}
		},
	}
	for name, explore := range explorations {
		var want string
		for _, jobs := range []int{1, 2, 5} {
			m := rewrite.NewMachine(program, vm.Options{Jobs: jobs})
			g, err := NewGraph(t.Context(), m, start)
			if err != nil {
				t.Fatal(err)
			}
			var got strings.Builder
			explore(g, func(what ...any) { fmt.Fprintln(&got, what, g.Len(), *m.Stats) })
			switch {
			case g.Len() != 9*9*9*9:
				t.Fatalf("%s, %d jobs: %d states", name, jobs, g.Len())
			case jobs == 1:
				want = got.String()
			case got.String() != want:
				t.Errorf("%s: %d jobs explore otherwise than one", name, jobs)
			case len(g.team.workers) != jobs || g.team.nextPause > 0:
				t.Errorf("%s: the %d workers were not at work", name, jobs)
			}
		}
	}
}
