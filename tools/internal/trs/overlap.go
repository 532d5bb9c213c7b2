package trs

import "slices"

// A CriticalPair is a most general term that Outer rewrites at the top, and Inner at a position of
// Outer's left side (Knuth and Bendix, 1970).
type CriticalPair struct {
	Peak         *Term
	Outer, Inner Step
	// ByOuter and ByInner are the two results.
	ByOuter, ByInner *Term
}

// IsOverlay reports whether both steps are at the top.
func (c *CriticalPair) IsOverlay() bool { return len(c.Inner.Path) == 0 }

// CriticalPairs returns the critical pairs whose results differ, overlays in both directions. It
// reports whether the budget was enough to find them all.
func (s *System) CriticalPairs(budget *Budget) (pairs []*CriticalPair, complete bool) {
	for _, outer := range s.Rules {
		for path, t := range outer.L.Positions() {
			if !budget.Spend(1 + len(s.Candidates(t))) {
				return pairs, false
			}
			for inner, sub := range s.Unifiers(t) {
				var renaming Renaming
				peak := renaming.Apply(sub.Apply(outer.L))
				byOuter := renaming.Apply(sub.Apply(outer.R))
				byInner := peak.Replace(path, renaming.Apply(sub.Apply(inner.Apart().R)))
				if !budget.Spend(peak.Size() + byOuter.Size() + byInner.Size()) {
					return pairs, false
				}
				if !Equal(byOuter, byInner) {
					pairs = append(pairs, &CriticalPair{peak, Step{Rule: outer}, Step{inner, slices.Clone(path)}, byOuter, byInner})
				}
			}
		}
	}
	return pairs, true
}

// Reducts is a breadth-first search through what a term rewrites to.
type Reducts struct {
	// Terms has those found so far, nearest first.
	Terms  []*Term
	system *System
	routes Table[route]
	next   int // the first of Terms that has not been rewritten
}

// A route is the last step on a shortest way to a term.
type route struct {
	from     *Term
	step     Step
	distance int
}

// Reducts starts a search from t.
func (s *System) Reducts(t *Term) *Reducts {
	r := &Reducts{Terms: []*Term{t}, system: s}
	r.routes.Add(t, route{})
	return r
}

// Expand rewrites one more term, and returns its new reducts. It reports false if there is none to
// rewrite within so many steps of the start, or no budget.
func (r *Reducts) Expand(maxDistance int, budget *Budget) (found []*Term, ok bool) {
	if r.next == len(r.Terms) || r.Distance(r.Terms[r.next]) >= maxDistance || !budget.Spend(r.Terms[r.next].Size()) {
		return nil, false
	}
	t, known := r.Terms[r.next], len(r.Terms)
	distance := r.Distance(t) + 1
	r.next++
	if t.Size() > outgrown(r.Terms[0]) {
		return nil, true
	}
	for step, u := range r.system.Steps(t) {
		if !budget.Spend(u.Size()) {
			break
		}
		if !r.Has(u) {
			r.routes.Add(u, route{t, Step{step.Rule, slices.Clone(step.Path)}, distance})
			r.Terms = append(r.Terms, u)
		}
	}
	return r.Terms[known:], true
}

// Within goes on until it has the terms that so many steps reach, or no budget, and returns r.
func (r *Reducts) Within(maxDistance int, budget *Budget) *Reducts {
	for more := true; more; {
		_, more = r.Expand(maxDistance, budget)
	}
	return r
}

// Has reports whether t has been found.
func (r *Reducts) Has(t *Term) bool { return r.routes.Has(t) }

// Distance returns the number of steps to t, which has been found.
func (r *Reducts) Distance(t *Term) int {
	route, _ := r.routes.Get(t)
	return route.distance
}

// Route returns the steps to t, which has been found.
func (r *Reducts) Route(t *Term) []Step {
	var steps []Step
	for last, _ := r.routes.Get(t); last.from != nil; last, _ = r.routes.Get(last.from) {
		steps = append(steps, last.step)
	}
	slices.Reverse(steps)
	return steps
}

// Join searches for a common reduct of a and b, within so many steps of each, and returns the
// steps to it.
func (s *System) Join(a, b *Term, maxDistance int, budget *Budget) (fromA, fromB []Step, ok bool) {
	sides := [2]*Reducts{s.Reducts(a), s.Reducts(b)}
	for more := !Equal(a, b); more; {
		more = false
		for i, side := range sides {
			found, expanded := side.Expand(maxDistance, budget)
			if at := slices.IndexFunc(found, sides[1-i].Has); at >= 0 {
				return sides[0].Route(found[at]), sides[1].Route(found[at]), true
			}
			more = more || expanded
		}
	}
	return nil, nil, Equal(a, b)
}

// IsLocallyConfluent reports whether every critical pair is shown to be joinable. A term that
// terminates has one normal form then (Newman, 1942).
func (s *System) IsLocallyConfluent(budget *Budget) bool {
	const steps, distance = 100, 6
	pairs, complete := s.CriticalPairs(budget)
	return complete && !slices.ContainsFunc(pairs, func(c *CriticalPair) bool {
		a, normalA := s.Normalize(c.ByOuter, steps)
		b, normalB := s.Normalize(c.ByInner, steps)
		if !budget.Spend(10 * (a.Size() + b.Size())) {
			return true
		}
		if Equal(a, b) || normalA && normalB {
			return !Equal(a, b)
		}
		_, _, ok := s.Join(c.ByOuter, c.ByInner, distance, budget)
		return !ok
	})
}
