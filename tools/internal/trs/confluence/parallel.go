package confluence

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
)

// A parallelStep contracts some redexes of a term, none of which is below another.
type parallelStep struct {
	result *trs.Term
	rules  []*trs.Rule
	// vars has the variables of what the redexes become or, in a peak, of the redexes.
	vars []int32
	// sub is what the term needs in order to have the redexes, in a peak.
	sub trs.Substitution
}

// parallelSteps returns the steps from t in which contract gives those at the top of a subterm, the
// empty one first. It reports whether they are all.
func parallelSteps(t *trs.Term, contract func(*trs.Term) []parallelStep, budget *trs.Budget) (steps []parallelStep, complete bool) {
	if t.IsVar() || !budget.Spend(1) {
		return []parallelStep{{result: t}}, t.IsVar()
	}
	choices, completeBelow := make([][]parallelStep, len(t.Args)), true
	for i, a := range t.Args {
		choices[i], complete = parallelSteps(a, contract, budget)
		completeBelow = completeBelow && complete
	}
	lists, complete := combinations(choices)
	for _, list := range lists {
		var step parallelStep
		args := make([]*trs.Term, len(list))
		for i, part := range list {
			args[i] = part.result
			step.rules, step.vars, step.sub = append(step.rules, part.rules...), append(step.vars, part.vars...), append(step.sub, part.sub...)
		}
		step.result = trs.New(t.Op, args...)
		budget.Spend(step.result.Size())
		steps = append(steps, step)
	}
	return append(steps, contract(t)...), complete && completeBelow
}

// contract returns the steps at the top of t.
func (p *problem) contract(t *trs.Term) (steps []parallelStep) {
	for _, r := range p.Candidates(t) {
		if sub, ok := trs.Match(r.L, t); ok {
			result := sub.Apply(r.R)
			steps = append(steps, parallelStep{result: result, rules: []*trs.Rule{r}, vars: result.Vars()})
		}
	}
	return steps
}

// A peak is a most general term that outer rewrites at the top, and inner in one parallel step at
// positions of outer's left side (Gramlich, 1996).
type peak struct {
	outer            *trs.Rule
	inner            []*trs.Rule
	byOuter, byInner *trs.Term
	vars             []int32 // of the inner redexes
}

// parallelPeaks returns the peaks whose results differ, and reports whether they are all. They are
// not unless the system is left-linear, for then the inner redexes may constrain each other.
func (p *problem) parallelPeaks(budget *trs.Budget) (peaks []peak, complete bool) {
	if !p.IsLeftLinear() {
		return nil, false
	}
	var supply trs.Supply
	overlap := func(t *trs.Term) (steps []parallelStep) {
		for _, r := range p.Candidates(t) {
			var renaming trs.Substitution
			for v := range r.Vars {
				renaming = append(renaming, trs.Binding{Var: int32(v), Value: supply.Fresh()})
			}
			if sub, ok := trs.Unify(t, renaming.Apply(r.L)); ok {
				steps = append(steps, parallelStep{renaming.Apply(r.R), []*trs.Rule{r}, sub.Apply(t).Vars(), sub})
			}
		}
		return steps
	}
	for _, outer := range p.Rules {
		steps, complete := parallelSteps(outer.L, overlap, budget)
		if !complete {
			return nil, false
		}
		for _, step := range steps[1:] {
			if k := (peak{outer, step.rules, step.sub.Apply(outer.R), step.sub.Apply(step.result), step.vars}); !trs.Equal(k.byOuter, k.byInner) {
				peaks = append(peaks, k)
			}
		}
	}
	return peaks, true
}

func isSubset(some, all []int32) bool {
	return !slices.ContainsFunc(some, func(v int32) bool { return !slices.Contains(all, v) })
}
