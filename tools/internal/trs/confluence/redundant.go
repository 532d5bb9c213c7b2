package confluence

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
)

// The systems of this file make no step that the original cannot make in several, and convert the
// same terms. So if one of them is confluent, the original is.

// withoutIdle drops the rules that change nothing.
func withoutIdle(system *trs.System) *trs.System {
	return system.Without(func(r *trs.Rule) bool { return trs.Equal(r.L, r.R) })
}

// withoutRedundant drops the rules whose sides the others can join, the largest first.
func (p *problem) withoutRedundant() *trs.System {
	const distance = 4
	system, budget := p.System, p.budget()
	size := func(r *trs.Rule) int { return r.L.Size() + r.R.Size() }
	for _, r := range slices.SortedStableFunc(slices.Values(p.Rules), func(a, b *trs.Rule) int { return size(b) - size(a) }) {
		if !budget.Spend(len(system.Rules)) {
			break
		}
		others := system.Without(func(other *trs.Rule) bool { return other == r })
		if _, _, ok := others.Join(r.L, r.R, distance, budget); ok {
			system = others
		}
	}
	return system
}

// with adds those of the rules that are proper, left-linear and new.
func (p *problem) with(more []*trs.Rule) *trs.System {
	const maxAdded = 40
	rules := slices.Clone(p.Rules)
	for _, r := range more {
		subsumes := func(known *trs.Rule) bool { return known.Subsumes(r) }
		if len(rules) < len(p.Rules)+maxAdded && r.IsProper() && r.L.IsLinear() && !trs.Equal(r.L, r.R) && !slices.ContainsFunc(rules, subsumes) {
			rules = append(rules, r)
		}
	}
	return trs.NewSystem(rules)
}

// withJoins adds a rule from each result of a critical pair to where the two meet.
func (p *problem) withJoins() *trs.System {
	var more []*trs.Rule
	budget := p.budget()
	for _, c := range p.pairs {
		if steps, _, ok := p.Join(c.ByInner, c.ByOuter, joinDistance, budget); ok {
			meeting := c.ByInner
			for _, step := range steps {
				meeting = step.Apply(meeting)
			}
			more = append(more, trs.NewRule(c.ByInner, meeting), trs.NewRule(c.ByOuter, meeting))
		}
	}
	return p.with(more)
}

// withReducts adds a rule from each left side to what its right side rewrites to in one step.
func (p *problem) withReducts() *trs.System {
	var more []*trs.Rule
	budget := p.budget()
	for _, r := range p.Rules {
		for _, t := range p.Reducts(r.R).Within(1, budget).Terms[1:] {
			more = append(more, trs.NewRule(r.L, t))
		}
	}
	return p.with(more)
}

// isReversible reports whether every step can be undone, so that any peak can be closed at its top.
func (p *problem) isReversible() bool {
	budget := p.budget()
	return !slices.ContainsFunc(p.Rules, func(r *trs.Rule) bool { return !reaches(p.System, r.R, []*trs.Term{r.L}, budget) })
}

// withInverses turns round the rules whose right side rewrites back to the left.
func (p *problem) withInverses() *trs.System {
	var more []*trs.Rule
	budget := p.budget()
	for _, r := range p.Rules {
		if reaches(p.System, r.R, []*trs.Term{r.L}, budget) {
			more = append(more, trs.NewRule(r.R, r.L))
		}
	}
	return p.with(more)
}
