package confluence

import (
	"context"
	"slices"
	"strconv"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/chain"
)

// A Fork is a term, and the steps to two reducts of it that have no common reduct.
type Fork struct {
	Peak   *trs.Term
	Routes [2][]trs.Step
}

// A depth bounds the search from one peak.
type depth struct {
	reducts      int
	approximated int   // how many of those get automata
	exact        []int // the precisions of those automata
}

var depths = [...]depth{
	chain.Glance:   {reducts: 12},
	chain.Moderate: {reducts: 60, approximated: 6, exact: []int{2}},
	chain.Thorough: {reducts: 250, approximated: 12, exact: []int{0, 6, 25}},
	chain.Utmost:   {reducts: 1000, approximated: 30, exact: []int{1, 10, 80}},
}

// Refute searches breadth first from peaks, and returns the first fork that accept takes, or nil.
// Two reducts cannot be joined if their caps clash (Zankl, Felgenhauer and Middeldorp, 2011), or
// if automata for their own reducts are disjoint.
func Refute(ctx context.Context, system *trs.System, effort chain.Effort, accept func(*Fork) bool) *Fork {
	r := &refuter{System: withoutIdle(system), depth: depths[effort], budget: trs.NewBudget(ctx, work[effort])}
	peaks := r.peaks(effort)
	for _, search := range []func(*trs.Term) *Fork{r.byCaps, r.byAutomata} {
		r.budget = trs.NewBudget(ctx, 3*work[effort])
		for i := 0; i < len(peaks) && r.budget.Spend(1); i++ {
			if fork := search(peaks[i]); fork != nil && accept(fork) {
				return fork
			}
		}
	}
	return nil
}

type refuter struct {
	*trs.System
	depth
	budget    *trs.Budget
	supply    trs.Supply
	constants []*trs.Term
}

// peaks returns the critical peaks and, at a greater effort, terms that rewrite to a peak or have a
// redex where a left side repeats a variable.
func (r *refuter) peaks(effort chain.Effort) []*trs.Term {
	var peaks []*trs.Term
	var seen trs.Table[bool]
	add := func(t *trs.Term) {
		var renaming trs.Renaming
		if t = renaming.Apply(t); r.budget.Spend(t.Size()) && seen.Add(t, true) {
			peaks = append(peaks, t)
		}
	}
	pairs, _ := r.CriticalPairs(r.budget)
	for _, c := range pairs {
		add(c.Peak)
	}
	if effort == chain.Glance {
		return peaks
	}
	for _, rule := range r.Rules {
		add(rule.L)
	}
	// The instances in which a result can be rewritten further.
	for _, c := range pairs {
		for _, result := range []*trs.Term{c.ByInner, c.ByOuter} {
			for _, t := range result.Positions() {
				for _, sub := range r.Unifiers(t) {
					add(sub.Apply(c.Peak))
				}
			}
		}
		if !r.budget.Spend(len(r.Rules)) {
			break
		}
	}
	for _, rule := range r.Rules {
		occurrences := rule.L.Occurrences()
		for i := 1; i < len(occurrences) && r.budget.Spend(1); i++ {
			if occurrences[i] != occurrences[i-1] {
				continue
			}
			for _, inner := range r.Rules {
				add(trs.Substitution{{Var: occurrences[i], Value: inner.Apart().L}}.Apply(rule.L))
			}
		}
	}
	return peaks
}

// freeze puts new constants for the variables of t, so that Cap knows that they do not rewrite.
func (r *refuter) freeze(t *trs.Term) *trs.Term {
	return t.MapVars(func(v *trs.Term) *trs.Term {
		for len(r.constants) <= int(v.Var) {
			r.constants = append(r.constants, trs.New(trs.NewOp("x"+strconv.Itoa(len(r.constants)), 0)))
		}
		return r.constants[v.Var]
	})
}

// An outcome is a reduct of a peak, and a pattern that all its own reducts match.
type outcome struct{ term, pattern *trs.Term }

func (r *refuter) byCaps(peak *trs.Term) *Fork {
	reducts := r.Reducts(r.freeze(peak))
	var outcomes []outcome
	var shapes trs.Table[bool]
	for more := true; more && len(reducts.Terms) < r.reducts; {
		var found []*trs.Term
		found, more = reducts.Expand(r.reducts, r.budget)
		for _, t := range found {
			var renaming trs.Renaming
			o := outcome{t, renaming.Apply(r.Cap(t, &r.supply))}
			if !r.budget.Spend(4*t.Size()) || !shapes.Add(o.pattern, true) {
				continue
			}
			r.budget.Spend(len(outcomes))
			if i := slices.IndexFunc(outcomes, func(other outcome) bool { return trs.Clash(o.pattern, other.pattern) }); i >= 0 {
				return &Fork{peak, [2][]trs.Step{reducts.Route(outcomes[i].term), reducts.Route(t)}}
			}
			outcomes = append(outcomes, o)
		}
	}
	return nil
}

func (r *refuter) byAutomata(peak *trs.Term) *Fork {
	const maxWork = 50_000 // for one automaton
	reducts := r.Reducts(r.freeze(peak))
	for more := true; more && len(reducts.Terms) <= r.approximated; {
		_, more = reducts.Expand(r.approximated, r.budget)
	}
	terms := reducts.Terms[1:min(len(reducts.Terms), r.approximated+1)]
	for _, exact := range r.exact {
		automata := make([]*automaton, len(terms))
		for i, t := range terms {
			if automata[i] = approximate(r.System, t, exact, r.budget.Share(maxWork)); automata[i] == nil {
				continue
			}
			for j, other := range automata[:i] {
				if other != nil && automata[i].isDisjoint(other, r.budget) {
					return &Fork{peak, [2][]trs.Step{reducts.Route(terms[j]), reducts.Route(t)}}
				}
			}
		}
	}
	return nil
}
