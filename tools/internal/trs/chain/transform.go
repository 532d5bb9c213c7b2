package chain

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
)

// A transformation returns pairs such that wherever an infinite chain of c uses p, an instance of
// one of them can take its place. It returns false if it has nothing better than p.
type transformation func(c *cycle, p *pair) ([]*trs.Rule, bool)

// The bounds on a transformed cycle.
const (
	maxTransformed = 150
	maxPairSize    = 150
)

// transform returns c after one round of transformations, or nil if they change nothing.
func (a *attempt) transform(c *cycle) *cycle {
	if len(c.pairs) > maxTransformed {
		return nil
	}
	// Outside innermost chains every rule gives a narrowing, and few of them help.
	limit := maxTransformed
	if !c.innermost {
		limit = min(limit, 2*len(c.pairs)+8)
	}
	current, changed := &cycle{pairs: c.pairs, innermost: c.innermost, depth: c.depth + 1}, false
	result := &cycle{innermost: c.innermost, depth: c.depth + 1, method: "narrowing, rewriting and instantiation of pairs"}
	for _, t := range []transformation{a.rewrite, a.narrow, a.rewrite, a.instantiate, a.rewrite, a.instantiateForward} {
		var next []*pair
		for i, p := range current.pairs {
			rules, ok := t(current, p)
			room := limit - len(next) - (len(current.pairs) - i - 1)
			if !ok || len(rules) > room || a.ctx.Err() != nil || slices.ContainsFunc(rules, func(r *trs.Rule) bool { return r.L.Size()+r.R.Size() > maxPairSize }) {
				next = append(next, p)
				continue
			}
			for _, r := range rules {
				next = append(next, &pair{r, p.origin})
			}
			changed = true
		}
		result.parts, current.pairs = a.split(current, mostGeneral(next)), nil
		for _, part := range result.parts {
			current.pairs = append(current.pairs, part.pairs...)
		}
	}
	if !changed {
		return nil
	}
	return result
}

// mostGeneral returns the pairs without those that are instances of others.
func mostGeneral(pairs []*pair) []*pair {
	var kept []*pair
	for _, p := range pairs {
		if !slices.ContainsFunc(kept, func(q *pair) bool { return q.Subsumes(p.Rule) }) {
			kept = append(slices.DeleteFunc(kept, func(q *pair) bool { return p.Subsumes(q.Rule) }), p)
		}
	}
	return kept
}

func instance(r *trs.Rule, sub trs.Substitution) *trs.Rule {
	return trs.NewRule(sub.Apply(r.L), sub.Apply(r.R))
}

// rewrite reduces the right side. An innermost chain goes on with its one normal form.
func (a *attempt) rewrite(c *cycle, p *pair) ([]*trs.Rule, bool) {
	const steps = 30
	if !c.innermost {
		return nil, false
	}
	right, normal := a.system.Normalize(p.R, steps)
	return []*trs.Rule{trs.NewRule(p.L, right)}, normal && right != p.R
}

// instantiate specializes p to what each pair before it may lead to.
func (a *attempt) instantiate(c *cycle, p *pair) (instances []*trs.Rule, ok bool) {
	for _, before := range c.pairs {
		if a.mayFollow(c.innermost, before, p) {
			sub, _ := a.forward(c.innermost, before, p)
			instances = append(instances, instance(p.Apart(), sub))
		}
	}
	return instances, !slices.ContainsFunc(instances, p.Is)
}

// instantiateForward specializes p to what may lead to each pair after it.
func (a *attempt) instantiateForward(c *cycle, p *pair) (instances []*trs.Rule, ok bool) {
	for _, after := range c.pairs {
		if a.mayFollow(c.innermost, p, after) {
			sub, _ := a.backward(c.innermost, p, after)
			instances = append(instances, instance(p.Rule, sub))
		}
	}
	return instances, !slices.ContainsFunc(instances, p.Is)
}

// narrow makes the first step from the right side to the next pair a part of p.
func (a *attempt) narrow(c *cycle, p *pair) ([]*trs.Rule, bool) {
	if c.innermost {
		return a.narrowInnermost(c, p)
	}
	// Steps in the values of the variables can be made before p, if each occurs once.
	if !p.R.IsLinear() {
		return nil, false
	}
	rules := a.narrowings(c, p, nil)
	for _, q := range c.pairs {
		if sub, ok := trs.Unify(p.R, q.Apart().L); ok {
			rules = append(rules, instance(p.Rule, sub))
		}
	}
	return rules, !slices.ContainsFunc(rules, p.Is)
}

// narrowings returns the results of narrowing the right side of p at or below a path.
func (a *attempt) narrowings(c *cycle, p *pair, below trs.Path) (rules []*trs.Rule) {
	for path, t := range p.R.At(below).Positions() {
		for r, sub := range a.system.Unifiers(t) {
			if !c.innermost || a.stayNormal(sub, p.L, r.Apart().L) {
				rules = append(rules, trs.NewRule(sub.Apply(p.L), sub.Apply(p.R.Replace(slices.Concat(below, path), r.Apart().R))))
			}
		}
	}
	return rules
}

// narrowInnermost narrows in one call only, since the order of the steps does not change the normal
// form. Either a step is made in that call, or it is normal and the next pair has to take it as it
// is. It chooses the smallest call that the next pairs cannot always take.
func (a *attempt) narrowInnermost(c *cycle, p *pair) ([]*trs.Rule, bool) {
	var calls []trs.Path
	for path, t := range p.R.Positions() {
		if len(a.rulesAt(true, t, p.Rule)) > 0 {
			calls = append(calls, slices.Clone(path))
		}
	}
	slices.SortStableFunc(calls, func(x, y trs.Path) int { return p.R.At(x).Size() - p.R.At(y).Size() })
	for _, path := range calls {
		call, capped := p.R.At(path), a.capAround(p, p.R, path)
		var stuck []*trs.Rule
		for _, q := range c.pairs {
			if sub, ok := trs.Unify(capped, q.Apart().L); ok && a.stayNormal(sub, p.L, q.Apart().L) && a.system.IsNormal(sub.Apply(call)) {
				stuck = append(stuck, instance(p.Rule, sub))
			}
		}
		if !slices.ContainsFunc(stuck, p.Is) {
			return append(stuck, a.narrowings(c, p, path)...), true
		}
	}
	return nil, false
}

// capAround returns a term of which the normal form of t, a part of the right side of p, is an
// instance if the subterm at path is normal.
func (a *attempt) capAround(p *pair, t *trs.Term, path trs.Path) *trs.Term {
	if len(path) == 0 {
		return t
	}
	capped := a.freshCap(true, t, p.Rule).Replace(path[:1], a.capAround(p, t.Args[path[0]], path[1:]))
	if a.system.MayApply(capped) {
		return a.supply.Fresh()
	}
	return capped
}
