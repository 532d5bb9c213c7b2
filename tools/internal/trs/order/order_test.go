package order

import (
	"slices"
	"testing"

	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/trstest"
)

// The limits are low, so that the bounds on numbers come into play.
var templates = []Template{
	{Algebra: Trivial, Path: true},
	{Algebra: Sum, Dimension: 1, Coefficient: 2, Constant: 2, Limit: 3},
	{Algebra: Sum, Dimension: 1, Least: -2, Coefficient: 2, Constant: 2, Limit: 3},
	{Algebra: Sum, Dimension: 2, Coefficient: 1, Constant: 1, Limit: 2},
	{Algebra: Max, Dimension: 1, Least: -1, Coefficient: 2, Constant: 2, Limit: 2},
	{Algebra: Max, Dimension: 2, Least: -1, Coefficient: 1, Constant: 1, Limit: 2},
	{Algebra: Max, Dimension: 1, Coefficient: 2, Constant: 2, Limit: 3, Path: true},
	{Algebra: MaxSum, Dimension: 1, Constant: 2, Limit: 3},
	{Algebra: MaxSum, Dimension: 1, Constant: 2, Limit: 3, Path: true},
}

// If no rule grows, then no reduct is greater than the term that it comes from. That takes all that
// a reduction pair promises: transitivity, monotonicity, and closure under substitution.
func TestNoReductIsGreater(t *testing.T) {
	const work = 1_000_000
	for _, template := range templates {
		orders := 0
		for _, seed := range trstest.Seeds(12) {
			system := trstest.Parse(trstest.Random(seed))
			c := circuit{sat.New(), t.Context()}
			family := template.build(c, system.Rules)
			var some []sat.Lit
			for _, r := range system.Rules {
				comparison := family.compare(r.L, r.R)
				c.Assert(comparison.weakly)
				some = append(some, comparison.strictly)
			}
			if c.SolveAssuming(t.Context(), work, c.Or(some...)) == sat.Satisfiable {
				orders++
			}
			var growths []sat.Lit
			for _, sample := range trstest.Samples(system, 6) {
				reducts := trstest.Explore(system, sample, 4).Terms
				if last := reducts[len(reducts)-1]; sample.Size()+last.Size() < 24 {
					growths = append(growths, family.compare(last, sample).strictly)
				}
			}
			if c.SolveAssuming(t.Context(), work, c.Or(growths...)) == sat.Satisfiable {
				t.Errorf("%+v, seed %d: %s has a reduct that is greater", template, seed, trstest.Random(seed))
			}
		}
		if orders == 0 {
			t.Errorf("%+v decreases no rule of any system", template)
		}
	}
}

func TestOnlyMonotoneOrdersRemoveRules(t *testing.T) {
	// An order that ignored the argument of g would decrease this rule.
	rules := trstest.Parse("f(x) -> g(f(x)); a -> b").Rules
	for _, template := range []Template{templates[1], templates[3]} {
		decreasing, _ := ForRules(t.Context(), template, rules).Find(rules, 1_000_000)
		if got := slices.DeleteFunc(slices.Clone(rules), func(r *trs.Rule) bool { return !decreasing[r] }); !slices.Equal(got, rules[1:]) {
			t.Errorf("%+v removes %v", template, got)
		}
	}
}
