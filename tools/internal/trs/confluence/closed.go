package confluence

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
)

// joinDistance bounds the steps from each side of a critical pair to a common reduct.
const joinDistance = 6

// reaches reports whether t is found to rewrite to one of targets.
func reaches(system *trs.System, t *trs.Term, targets []*trs.Term, budget *trs.Budget) bool {
	const maxTerms = 300
	reducts := system.Reducts(t)
	for more := true; more && len(reducts.Terms) < maxTerms; {
		if budget.Spend(len(targets)); slices.ContainsFunc(targets, reducts.Has) {
			return true
		}
		_, more = reducts.Expand(joinDistance, budget)
	}
	return slices.ContainsFunc(targets, reducts.Has)
}

// isDevelopmentClosed reports whether the system is left-linear, and one multistep leads from the
// inner result of each critical pair to the outer one or, for an overlay, to a reduct of that (van
// Oostrom, 1997). This includes the parallel closed systems (Huet, 1980; Toyama, 1988).
func (p *problem) isDevelopmentClosed() bool {
	budget := p.budget()
	return p.IsLeftLinear() && !slices.ContainsFunc(p.pairs, func(c *trs.CriticalPair) bool {
		developed := developments(p.System, c.ByInner, budget)
		if c.IsOverlay() {
			return !reaches(p.System, c.ByOuter, developed, budget)
		}
		return !slices.ContainsFunc(developed, func(t *trs.Term) bool { return trs.Equal(t, c.ByOuter) })
	})
}

// isStronglyClosed reports whether the system is linear, and each result of a critical pair
// rewrites to within one step of the other (Huet, 1980).
func (p *problem) isStronglyClosed() bool {
	budget := p.budget()
	closes := func(a, b *trs.Term) bool { return reaches(p.System, a, p.Reducts(b).Within(1, budget).Terms, budget) }
	return p.IsLinear() && !slices.ContainsFunc(p.pairs, func(c *trs.CriticalPair) bool {
		return !closes(c.ByInner, c.ByOuter) || !closes(c.ByOuter, c.ByInner)
	})
}

// maxChoices bounds the results of one multistep or parallel step that are looked at.
const maxChoices = 400

// combinations returns lists with one item of each of choices, and reports whether they are all.
func combinations[T any](choices [][]T) (lists [][]T, complete bool) {
	lists, complete = [][]T{nil}, true
	for _, items := range choices {
		var longer [][]T
		for _, list := range lists {
			for _, item := range items[:min(len(items), maxChoices-len(longer))] {
				longer = append(longer, append(slices.Clip(list), item))
			}
		}
		lists, complete = longer, complete && len(longer) == len(lists)*len(items)
	}
	return lists, complete
}

// developments returns results of contracting, all at once, some redexes of t that do not overlap.
func developments(system *trs.System, t *trs.Term, budget *trs.Budget) []*trs.Term {
	if t.IsVar() || !budget.Spend(1) {
		return []*trs.Term{t}
	}
	var results []*trs.Term
	var seen trs.Table[bool]
	develop := func(parts []*trs.Term, build func(parts []*trs.Term) *trs.Term) {
		choices := make([][]*trs.Term, len(parts))
		for i, part := range parts {
			choices[i] = developments(system, part, budget)
		}
		lists, _ := combinations(choices)
		for _, list := range lists {
			if u := build(list); budget.Spend(u.Size()) && seen.Add(u, true) {
				results = append(results, u)
			}
		}
	}
	develop(t.Args, func(args []*trs.Term) *trs.Term { return trs.New(t.Op, args...) })
	for _, r := range system.Candidates(t) {
		sub, ok := trs.Match(r.L, t)
		if !ok {
			continue
		}
		values := make([]*trs.Term, r.Vars)
		for v := range values {
			values[v] = sub.Lookup(int32(v))
		}
		develop(values, func(values []*trs.Term) *trs.Term {
			return r.R.MapVars(func(v *trs.Term) *trs.Term { return values[v.Var] })
		})
	}
	return results
}
