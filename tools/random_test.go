package tools_test

import (
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/tools"
	"github.com/gomaude/gomaude/tools/verdict"
)

var (
	specifications = flag.Int("specifications", 40, "how many random specifications each test checks")
	firstSeed      = flag.Uint64("seed", 0, "the seed of the first")
	failFast       = flag.Bool("first", false, "stop at the first specification that gets a wrong proof")
	having         = flag.String("having", "", "check only the random modules that match this regular expression")
	limit          = flag.Duration("limit", time.Second, "the time for each check of a random specification")
)

type generator struct {
	*rand.Rand
	vars []string // that the left side has bound
}

func (g *generator) pick(choices ...string) string { return choices[g.IntN(len(choices))] }

// term returns a term over a, b, c, f, g and _+_. On a left side it binds variables.
func (g *generator) term(depth int, left bool) string {
	if depth <= 0 || g.IntN(4) == 0 {
		switch {
		case g.IntN(3) == 0 || !left && len(g.vars) == 0:
			return g.pick("a", "b", "e")
		case left:
			g.vars = append(g.vars, g.pick("X", "Y", "Z", "E"))
			return g.vars[len(g.vars)-1]
		}
		return g.pick(g.vars...)
	}
	if left {
		return g.apply(g.pick("c", "c", "+", "+", "f"), depth, left)
	}
	return g.apply(g.pick("c", "+", "f", "g"), depth, left)
}

func (g *generator) apply(op string, depth int, left bool) string {
	first := g.term(depth-1, left)
	switch op {
	case "+":
		return "(" + first + " + " + g.term(depth-1, left) + ")"
	case "g":
		return "g(" + first + ", " + g.term(depth-1, left) + ")"
	}
	return op + "(" + first + ")"
}

func (g *generator) statement(keyword, arrow string, tops ...string) string {
	g.vars = nil
	left := g.apply(g.pick(tops...), 1+g.IntN(2), true)
	return fmt.Sprintf("  %s %s %s %s .\n", keyword, left, arrow, g.term(g.IntN(3), false))
}

func (g *generator) rewriteTheory() string {
	axioms := g.pick("", "comm", "assoc", "assoc comm", "assoc comm id: e", "assoc id: e", "comm id: e")
	text := "mod RANDOM is\n  sorts Elt Top . subsort Elt < Top .\n  op a : -> Elt [ctor] . ops b e : -> Top [ctor] .\n" +
		"  op c : Top -> " + g.pick("Top", "Elt") + " [ctor" + g.pick("", "", " frozen", " iter") + "] .\n" +
		"  op _+_ : Top Top -> Top [ctor " + axioms + "] .\n" +
		"  op f : Top -> Top" + g.pick("", " [frozen]") + " . op g : Top Top -> Top" + g.pick("", " [frozen]", " [comm frozen]") + " .\n" +
		g.pick("", "", "  mb b : Elt .\n") + "  vars X Y Z : Top . var E : Elt .\n"
	if g.IntN(2) == 0 { // some are complete, or nearly
		text += "  eq g(X, Y) = e .\n  eq f(E) = a .\n  eq f(b) = a .\n  eq f(e) = a .\n  eq f(c(X)) = a .\n" +
			g.pick("  eq f(E + X) = a .\n", "  eq f(c(X) + Y) = a .\n  eq f(a + X) = a .\n  eq f(b + X) = a .\n  eq f(X + e) = a .\n")
	}
	for range 1 + g.IntN(2) {
		text += g.statement("eq", "=", "f", "f", "g", "+", "c")
	}
	return text + g.statement("rl", "=>", "c", "+") + "endm\n"
}

// eachRandom calls check with each property of each random specification that gets a verdict, and
// requires both verdicts to occur for every property.
func eachRandom(t *testing.T, generate func(*generator) string, properties []verdict.Property, check func(*meta.Module, map[verdict.Property]*verdict.Result) string) {
	counts := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+uint64(*specifications); seed++ {
		text := generate(&generator{Rand: rand.New(rand.NewPCG(seed, 7))})
		m := moduleOf(t, load(t, "random", text), "RANDOM")
		checker, results := tools.NewChecker(m, *limit), map[verdict.Property]*verdict.Result{}
		for _, p := range properties {
			results[p] = checker.Check(t.Context(), p)
			counts[fmt.Sprint(p, " ", results[p].Verdict)]++
			if results[p].Bug != "" {
				t.Errorf("seed %d: %s%s", seed, results[p].Text(), text)
			}
		}
		if contradiction := check(m, results); contradiction != "" {
			t.Errorf("seed %d: %s\n%s", seed, contradiction, text)
		}
	}
	requireBothVerdicts(t, counts, properties)
}

func requireBothVerdicts(t *testing.T, counts map[string]int, properties []verdict.Property) {
	t.Log(counts)
	for _, p := range properties {
		if counts[string(p)+" holds"] == 0 || counts[string(p)+" fails"] == 0 {
			t.Errorf("the specifications do not exercise %s: %v", p, counts)
		}
	}
}

func proved(r *verdict.Result) bool { return r.Verdict == verdict.Holds }

func TestRandomTheoriesAgreeWithBruteForce(t *testing.T) {
	eachRandom(t, (*generator).rewriteTheory, verdict.Properties(), func(m *meta.Module, results map[verdict.Property]*verdict.Result) string {
		b := newBruteForce(t, m)
		terms := b.groundTerms()
		for _, p := range verdict.Properties() {
			switch r := results[p]; {
			case proved(r):
				if i := slices.IndexFunc(terms, func(u *term.Term) bool { return b.judge(p, u) == verdict.Fails }); i >= 0 {
					return fmt.Sprintf("%sbut not on %v", r.Text(), terms[i])
				}
			case r.Verdict == verdict.Fails && b.judge(p, r.Findings[0].Witness) == verdict.Holds:
				return r.Text() + "but the witness is none"
			}
		}
		return ""
	})
}

func (g *generator) number(vars ...string) string {
	v := g.pick(vars...)
	return g.pick(v, v, v, fmt.Sprint(g.IntN(4)), v+" + 1", v+" - 1", v+" - "+g.pick(vars...), v+" quo 2", v+" rem 2", "2 * "+v, "abs("+v+")")
}

func (g *generator) arithmeticFunction() string {
	text := "fmod RANDOM is protecting INT .\n  op h : Int Int -> Int .\n  vars I J : Int .\n"
	test := func() string {
		return g.number("I", "J") + g.pick(" < ", " <= ", " > ", " >= ", " == ", " =/= ") + g.number("I", "J")
	}
	result := func() string {
		return g.pick(g.number("I", "J"), "0", fmt.Sprintf("h(%s, %s)", g.number("I"), g.number("I", "J", "J")))
	}
	first := test()
	switch g.IntN(4) {
	case 0:
		text += fmt.Sprintf("  eq h(I, J) = if %s then %s else 0 fi .\n", first, result())
	case 1:
		text += fmt.Sprintf("  ceq h(I, J) = %s if %s .\n  eq h(I, J) = %s [owise] .\n", result(), first, result())
	default:
		second := g.pick(test(), "not ("+first+")", "not ("+first+") "+g.pick("and ", "or ")+test())
		text += fmt.Sprintf("  ceq h(I, J) = %s if %s .\n  ceq h(I, J) = %s if %s .\n", result(), first, result(), second)
	}
	return text + "endfm\n"
}

// The equations are run in both orders, on a square of arguments.
func TestRandomArithmeticAgreesWithTheEngine(t *testing.T) {
	properties := []verdict.Property{verdict.Termination, verdict.ChurchRosser, verdict.Completeness}
	eachRandom(t, (*generator).arithmeticFunction, properties, func(m *meta.Module, results map[verdict.Property]*verdict.Result) string {
		backward := reversed(m)
		for n := range 81 {
			if !proved(results[verdict.Termination]) {
				break
			}
			call, err := m.Parse(t.Context(), fmt.Sprintf("h(%d, %d)", n/9-4, n%9-4))
			if err != nil {
				t.Fatal(err)
			}
			ctx, cancel := context.WithTimeout(meta.WithOptions(t.Context(), meta.Options{MaxMemory: 1 << 26}), 20*time.Second)
			one, err := m.Reduce(ctx, call)
			other, otherErr := backward.Reduce(ctx, call)
			cancel()
			switch {
			case err != nil || otherErr != nil:
				return fmt.Sprintf("%v does not terminate", call)
			case proved(results[verdict.ChurchRosser]) && !term.Equal(one, other):
				return fmt.Sprintf("%v gives %v and %v", call, one, other)
			case proved(results[verdict.Completeness]) && strings.Contains(one.String(), "h("):
				return fmt.Sprintf("%v gives %v", call, one)
			}
		}
		if r := results[verdict.Termination]; r.Verdict == verdict.Fails && proved(results[verdict.ChurchRosser]) {
			return "Church-Rosser is proved without termination"
		}
		return ""
	})
}
