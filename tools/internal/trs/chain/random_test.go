package chain_test

import (
	"slices"
	"testing"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/chain"
	"github.com/gomaude/gomaude/tools/internal/trs/loop"
	"github.com/gomaude/gomaude/tools/internal/trs/trstest"
)

// loopsByBruteForce reports whether a small term rewrites to one that contains an instance of it.
func loopsByBruteForce(system *trs.System) bool {
	return slices.ContainsFunc(trstest.Samples(system, 30), func(t *trs.Term) bool {
		g := trstest.Explore(system, t, 30)
		for i, start := range g.Terms[:len(g.Next)] {
			for j, reached := range g.Reached(i) {
				if reached && g.Terms[j].Any(func(u *trs.Term) bool { return trstest.IsInstance(u, start) }) {
					return true
				}
			}
		}
		return false
	})
}

func isLoop(system *trs.System, l *loop.Loop) bool {
	at, rewrites := l.Start, false
	for _, move := range l.Moves {
		next := move.Apply(at)
		if move.Rule != nil && !slices.ContainsFunc(trstest.Rewrites(system, at), func(u *trs.Term) bool { return trs.Equal(u, next) }) {
			return false
		}
		at, rewrites = next, rewrites || move.Rule != nil
	}
	return rewrites && trstest.IsInstance(at, l.Start)
}

// The prover goes on even where there is a loop, since that is where it could be wrong.
func TestRandomSystemsAgreeWithBruteForce(t *testing.T) {
	proofs, loops := 0, 0
	for _, seed := range trstest.Seeds(60) {
		text := trstest.Random(seed)
		system, looping := trstest.Parse(text), false
		for _, direction := range []loop.Direction{loop.Forward, loop.IntoVariables, loop.Backward} {
			if l := loop.New(system, chain.Pairs(system), direction).Run(trs.NewBudget(t.Context(), 10_000)); l != nil {
				if looping = true; !isLoop(system, l) {
					t.Errorf("seed %d: %s: %v starts no loop", seed, text, l.Start)
				}
			}
		}
		if looping {
			loops++
		}
		prover := chain.New(t.Context(), system)
		for effort := chain.Glance; effort <= chain.Moderate; effort++ {
			if steps, proved := prover.Advance(effort); proved {
				if proofs++; looping || loopsByBruteForce(system) {
					t.Errorf("seed %d: %s has a loop, but is proved by %v", seed, text, steps)
				}
				break
			}
		}
	}
	if t.Logf("%d proofs, %d loops", proofs, loops); proofs == 0 || loops == 0 {
		t.Error("the systems do not exercise both answers")
	}
}
