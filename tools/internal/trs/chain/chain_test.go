package chain

import (
	"context"
	"slices"
	"testing"

	"github.com/gomaude/gomaude/tools/internal/trs/order"
	"github.com/gomaude/gomaude/tools/internal/trs/trstest"
)

const (
	subtraction = "m(x, o) -> x; m(s(x), s(y)) -> m(x, y); "
	comparison  = "gt(o, y) -> no; gt(s(x), o) -> yes; gt(s(x), s(y)) -> gt(x, y); "
	predecessor = "p(o) -> o; p(s(x)) -> x; "
)

// Each system that terminates is proved by the plan, with the method. Its near miss has a loop.
func TestMethods(t *testing.T) {
	const transformations = "narrowing, rewriting and instantiation of pairs"
	only := func(t order.Template) plan { return plan{orders: []order.Template{t}, work: 5_000_000} }
	transforming := plan{deep: []order.Template{additive}, work: 1_000_000, depth: 3, pairs: 30}
	for _, test := range []struct {
		name, method         string
		plan                 plan
		terminates, nearMiss string
	}{
		{"subterms", "the subterm criterion", plan{},
			"f(s(x), y) -> f(x, f(x, y))", "f(s(x), y) -> f(y, s(x))"},
		{"size change", "size change", plan{},
			"f(s(x), y) -> f(y, x)", "f(s(x), y) -> f(x, s(y)); f(x, s(y)) -> f(s(x), y)"},
		{"sum", "a linear interpretation", only(additive),
			subtraction + "d(s(x), y) -> s(d(m(x, y), y))", subtraction + "d(s(x), y) -> s(d(m(s(x), y), y))"},
		{"subtraction", "a linear interpretation", only(subtracting),
			predecessor + "f(s(x)) -> f(p(s(x)))", predecessor + "f(s(x)) -> f(s(p(x)))"},
		{"max", "an interpretation with max", only(maximal),
			"e(x, y) -> x; e(x, y) -> y; f(s(x)) -> f(e(x, x))", "e(x, y) -> x; e(x, y) -> y; f(s(x), y) -> f(e(x, y), y)"},
		{"max and sum", "an interpretation with max", only(mixed),
			"e(x, y) -> x; e(x, y) -> y; f(c(s(x), y)) -> f(e(c(y, x), c(x, y)))", "e(x, y) -> x; e(x, y) -> y; f(c(s(x), y)) -> f(e(c(y, s(x)), c(x, y)))"},
		{"path", "a path order", only(path),
			"d(s(x)) -> c(d(x), d(x)); d(c(x, y)) -> x; f(s(x)) -> f(d(x))", "d(c(x, y)) -> s(d(x)); f(s(x), y) -> f(d(y), c(y, y))"},
		{"weighted path", "a weighted path order", only(maxPath),
			"k(c(x, y), z) -> c(x, k(y, z)); k(n, z) -> z; f(s(x), y) -> f(k(x, x), y)", "k(c(x, y), z) -> c(x, k(y, z)); k(n, z) -> z; f(s(x), y) -> f(k(x, y), y)"},
		{"matrices", "a matrix interpretation", only(matrices),
			"a(a(x)) -> a(b(a(x))); b(b(x)) -> a(x)", "a(a(x)) -> a(b(b(x))); b(b(x)) -> a(x)"},
		{"arctic matrices", "a matrix interpretation", only(arctic),
			predecessor + "f(s(x)) -> f(p(s(x)))", predecessor + "f(x) -> f(p(s(x)))"},
		{"removal", "an interpretation that removes equations", plan{monotone: []order.Template{linear}, work: 1_000_000},
			"f(a(x)) -> f(g(x)); g(x) -> x", "f(a(x)) -> f(g(x)); g(x) -> a(x)"},
		{"innermost", "the switch to innermost rewriting", transforming,
			"f(a, b, x) -> f(x, x, x); g(x, y) -> x", "f(a, b, x) -> f(x, x, x); g(x, y) -> x; g(x, y) -> y"},
		{"a left side with a redex", "the switch to innermost rewriting", transforming,
			"f(a, b, x) -> f(x, x, x); c -> a", "f(a) -> f(a); a -> b"},
		{"narrowing", transformations, transforming,
			comparison + predecessor + "f(yes, x) -> f(gt(x, o), p(x))", comparison + predecessor + "f(yes, x) -> f(gt(s(x), o), p(x))"},
		{"a call that is stuck", transformations, transforming,
			"p(s(x)) -> x; f(s(x)) -> f(p(s(x)))", "p(s(x)) -> x; f(x) -> f(p(x))"},
		{"narrowing a copied variable", transformations, transforming,
			"c -> a; c -> b; g(a) -> b; f(a) -> f(g(c)); g(b) -> b", "c -> a; c -> b; g(a, b) -> s(c); f(s(x)) -> f(g(x, x))"},
		{"instantiation", transformations, transforming,
			"f(x, y) -> g(x, y); g(a, y) -> f(b, y); c -> a; c -> b", "f(x, y) -> g(x, y); g(a, y) -> f(c, y); c -> a; c -> b"},
		{"uncurrying", "uncurrying", only(additive),
			"ap(ap(m, ap(s, x)), y) -> ap(s, ap(ap(m, x), ap(s, y)))", "ap(i, x) -> x; ap(ap(k, x), y) -> ap(ap(i, ap(k, x)), y)"},
	} {
		t.Run(test.name, func(t *testing.T) {
			if methods := proveBy(t.Context(), test.terminates, &test.plan); !slices.Contains(methods, test.method) {
				t.Errorf("%s: got %q, want a proof with %s", test.terminates, methods, test.method)
			}
			for _, plan := range []*plan{&test.plan, &plans[Moderate]} {
				if methods := proveBy(t.Context(), test.nearMiss, plan); methods != nil {
					t.Errorf("%s has a loop, but is proved by %q", test.nearMiss, methods)
				}
			}
		})
	}
}

func proveBy(ctx context.Context, system string, plan *plan) (methods []string) {
	for _, a := range New(ctx, trstest.Parse(system)).attempts {
		if a.advance(plan) {
			methods = []string{}
			for _, step := range outline(a.steps, a.cycles) {
				methods = append(methods, step.Method)
			}
			break
		}
	}
	return methods
}

func TestNothingIsProvedOnceTimeIsUp(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, proved := New(ctx, trstest.Parse("f(x) -> f(x)")).Advance(Utmost); proved {
		t.Error("a loop is proved to terminate")
	}
}
