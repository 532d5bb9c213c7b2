package confluence

import (
	"slices"
	"testing"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/chain"
	"github.com/gomaude/gomaude/tools/internal/trs/trstest"
)

func anyFork(*Fork) bool { return true }

// Each criterion accepts its confluent system. Its near miss is not confluent, so nothing proves it.
func TestCriteria(t *testing.T) {
	after := func(change func(*problem) *trs.System) func(*problem) bool {
		return func(p *problem) bool { return !p.isDevelopmentClosed() && p.problem(change(p)).prove() != nil }
	}
	for _, test := range []struct {
		name                string
		criterion           func(*problem) bool
		confluent, nearMiss string
	}{
		{"orthogonal", (*problem).isOrthogonal,
			"e(o, s(x)) -> no; e(s(x), s(y)) -> e(x, y); n -> s(n)", "e(x, x) -> yes; e(x, s(x)) -> no; n -> s(n)"},
		{"development closed", (*problem).isDevelopmentClosed,
			"f(a, x) -> g(c, x, x); a -> b; f(b, x) -> g(c, x, x); c -> h(c)", "a -> b; b -> a; a -> c; b -> d"},
		{"a multistep from the outer side is not enough", (*problem).isDevelopmentClosed,
			"f(a) -> k(b); a -> b; f(x) -> k(x)", "f(a, a) -> g(b, b); a -> c; f(c, x) -> f(x, x); f(x, c) -> f(x, x); g(b, b) -> f(a, a); b -> d; g(d, x) -> g(x, x); g(x, d) -> g(x, x)"},
		{"strongly closed", (*problem).isStronglyClosed,
			"m(m(x, y), z) -> m(x, m(y, z)); m(x, y) -> m(y, x)", "m(m(x, y), z) -> m(x, m(y, z)); m(a, b) -> m(b, a)"},
		{"reversible", (*problem).isReversible,
			"f(x, x) -> g(x); g(x) -> f(x, x); a -> b; b -> a", "f(x, x) -> g(x); f(x, x) -> k(x); a -> b; b -> a"},
		{"terminating", (*problem).terminates,
			"f(x, x) -> x; f(a, x) -> x", "f(x, x) -> a; c -> g(c); g(x) -> f(x, g(x))"},
		{"labels on a linear system", (*problem).hasDecreasingLabels,
			"n -> c(o, i(n)); i(c(x, y)) -> c(s(x), i(y)); t(c(x, y)) -> y; i(t(n)) -> t(i(n))", "f(a) -> f(b); f(b) -> f(a); f(a) -> c; f(b) -> d"},
		{"labels on a system that copies", (*problem).hasDecreasingLabels,
			"f(a) -> c; a -> b; f(b) -> d; c -> e; d -> e; g(x) -> k(g(x), x)", "b -> a; b -> c; f(a, a) -> g(f(b, b)); h(x) -> f(x, x)"},
		{"closing system", func(p *problem) bool { return p.byClosingSystem() != nil },
			"f(a) -> c; a -> b; f(b) -> d; c -> e; d -> e; g(x) -> k(g(x), x)", "f(x, x) -> a; f(x, g(x)) -> b; c -> g(c)"},
		{"redundant rules", after((*problem).withoutRedundant),
			"f(x, x) -> a; f(x, y) -> g(x); g(x) -> a; c -> h(c)", "f(x, x) -> b; f(x, y) -> g(x); g(x) -> a; c -> h(c)"},
		{"added rules", after((*problem).withReducts),
			"f(f(x)) -> x; f(x) -> f(f(x))", "f(f(x)) -> g(x); f(x) -> f(f(f(x)))"},
	} {
		t.Run(test.name, func(t *testing.T) {
			if !test.criterion((&prover{t.Context(), chain.Moderate}).problem(trstest.Parse(test.confluent))) {
				t.Errorf("%s is not accepted", test.confluent)
			}
			if proof := Prove(t.Context(), trstest.Parse(test.nearMiss), chain.Moderate); proof != nil {
				t.Errorf("%s is not confluent, but: %q", test.nearMiss, proof)
			}
		})
	}
}

func TestRefute(t *testing.T) {
	for text, want := range map[string]bool{
		"a -> b; b -> a; a -> c; b -> d":                         true,
		"a -> f(a); a -> g(a)":                                   true, // by caps: no term has a normal form
		"f(x, x) -> a; f(x, g(x)) -> b; c -> g(c)":               true, // there is no critical pair
		"a -> f(b); a -> g(b); f(x) -> f(s(x)); g(x) -> g(s(x))": true, // by automata: every top rewrites
		"a -> f(b); a -> g(b); f(x) -> f(s(x)); g(x) -> g(s(x)); f(s(s(s(s(s(s(s(s(x))))))))) -> g(x)": false,
		"f(x, y) -> x; f(x, y) -> g(x); g(x) -> x":                                                     false,
	} {
		if got := Refute(t.Context(), trstest.Parse(text), chain.Moderate, anyFork); (got != nil) != want {
			t.Errorf("%s: got %v, want a fork: %v", text, got, want)
		}
	}
}

// forksByBruteForce reports whether a small term has finitely many reducts, two of them with none
// in common.
func forksByBruteForce(system *trs.System) bool {
	return slices.ContainsFunc(trstest.Samples(system, 30), func(t *trs.Term) bool {
		g := trstest.Explore(system, t, 40)
		if !g.Complete {
			return false
		}
		common := slices.Repeat([]bool{true}, len(g.Terms))
		for i := range g.Terms {
			for j, reached := range g.Reached(i) {
				common[j] = common[j] && (reached || i == j)
			}
		}
		return !slices.Contains(common, true)
	})
}

func joinsByBruteForce(system *trs.System, fork *Fork) bool {
	var reducts [2][]*trs.Term
	for i, route := range fork.Routes {
		end := fork.Peak
		for _, step := range route {
			end = step.Apply(end)
		}
		reducts[i] = trstest.Explore(system, end, 100).Terms
	}
	return slices.ContainsFunc(reducts[0], func(t *trs.Term) bool {
		return slices.ContainsFunc(reducts[1], func(u *trs.Term) bool { return trs.Equal(t, u) })
	})
}

func TestRandomSystemsAgreeWithBruteForce(t *testing.T) {
	proofs, forks := 0, 0
	for _, seed := range trstest.Seeds(80) {
		text := trstest.Random(seed)
		system := trstest.Parse(text)
		var fork *Fork
		var proof []string
		trs.Try(func() {
			fork, proof = Refute(t.Context(), system, chain.Moderate, anyFork), Prove(t.Context(), system, chain.Moderate)
		})
		if fork != nil {
			if forks++; joinsByBruteForce(system, fork) {
				t.Errorf("seed %d: %s: the fork from %v can be joined", seed, text, fork.Peak)
			}
		}
		if proof != nil {
			if proofs++; fork != nil || forksByBruteForce(system) {
				t.Errorf("seed %d: %s is not confluent, but: %q", seed, text, proof)
			}
		}
	}
	if t.Logf("%d proofs, %d forks", proofs, forks); proofs == 0 || forks == 0 {
		t.Error("the systems do not exercise both answers")
	}
}
