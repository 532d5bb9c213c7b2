package trs_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/trstest"
)

func TestUnify(t *testing.T) {
	for sides, want := range map[string]string{
		"f(x, g(y), y) -> f(g(z), x, a)": "f(g(a),g(a),a)",
		"f(x, x) -> f(y, g(y))":          "",
		"f(x, a) -> f(b, x)":             "",
		"f(x, y) -> f(y, x)":             "f(x0,x0)",
	} {
		r, got := trstest.Parse(sides).Rules[0], ""
		if sub, ok := trs.Unify(r.L, r.R); ok && trs.Equal(sub.Apply(r.L), sub.Apply(r.R)) {
			got = new(trs.Renaming).Apply(sub.Apply(r.L)).String()
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", sides, got, want)
		}
	}
}

// The most general unifier of f(x1, ..., xn) and f(g(x0, x0), ..., g(xn-1, xn-1)) is exponential.
func TestTryStopsATermThatGrowsTooLarge(t *testing.T) {
	const n = 100
	f, g := trs.NewOp("f", n), trs.NewOp("g", 2)
	var left, right []*trs.Term
	for i := range int32(n) {
		left, right = append(left, trs.Var(i+1)), append(right, trs.New(g, trs.Var(i), trs.Var(i)))
	}
	if trs.Try(func() { trs.Unify(trs.New(f, left...), trs.New(f, right...)) }) {
		t.Error("the unifier was written out")
	}
}

func TestCriticalPairs(t *testing.T) {
	pairs, complete := trstest.Parse("f(f(x)) -> g(x); a -> b; a -> b").CriticalPairs(trs.NewBudget(t.Context(), 1000))
	var got []string
	for _, c := range pairs {
		got = append(got, fmt.Sprint(c.ByInner, " ", c.Peak, " ", c.ByOuter))
	}
	if want := []string{"f(g(x0)) f(f(f(x0))) g(f(x0))"}; !complete || !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCapCoversEveryReduct(t *testing.T) {
	for _, seed := range trstest.Seeds(200) {
		system := trstest.Parse(trstest.Random(seed))
		for _, sample := range trstest.Samples(system, 5) {
			capped := system.Cap(sample, new(trs.Supply))
			for _, reduct := range trstest.Explore(system, sample, 20).Terms {
				if !trstest.IsInstance(reduct, capped) {
					t.Fatalf("%s: %v rewrites to %v, but its cap is %v", trstest.Random(seed), sample, reduct, capped)
				}
			}
		}
	}
}
