package loop

import (
	"testing"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/chain"
	"github.com/gomaude/gomaude/tools/internal/trs/trstest"
)

func TestLoops(t *testing.T) {
	const choice = "g(x, y) -> x; g(x, y) -> y; "
	for _, test := range []struct {
		system    string
		direction Direction
		loops     bool
	}{
		{"f(x) -> c(x, f(s(x)))", Forward, true},
		{"f(x, s(y)) -> f(s(x), x)", Forward, true}, // neither matches nor unifies
		{"f(x, s(y)) -> f(y, x)", Forward, false},
		{"f(t, x) -> f(e(x), p(s(x))); e(s(s(o))) -> t; p(s(x)) -> x", Forward, true},
		{"f(t, x) -> f(e(x), s(x)); e(s(s(o))) -> t", Forward, false},
		{choice + "f(a, b, x) -> f(x, x, x)", IntoVariables, true},
		{choice + "f(a, b, x) -> f(x, x, x)", Backward, true},
		{"g(x, y) -> x; f(a, b, x) -> f(x, x, x)", Backward, false},
	} {
		system := trstest.Parse(test.system)
		found := New(system, chain.Pairs(system), test.direction).Run(trs.NewBudget(t.Context(), 100_000))
		if (found != nil) != test.loops {
			t.Errorf("%s: got %v, want a loop: %v", test.system, found, test.loops)
		}
		if found == nil {
			continue
		}
		end := found.Start
		for _, move := range found.Moves {
			end = move.Apply(end)
		}
		if !trstest.IsInstance(end, found.Start) {
			t.Errorf("%s: %v leads to %v", test.system, found.Start, end)
		}
	}
}
