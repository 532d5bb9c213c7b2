// Package confluence decides whether a plain rewrite system is confluent, whether or not it
// terminates.
//
// It tries criteria on the critical pairs: of the system, and of systems that have the same
// conversions with more rules or with fewer (Nagele, Felgenhauer and Middeldorp, 2015). It refutes
// confluence by a term with two reducts that cannot be joined.
package confluence

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/chain"
	"github.com/gomaude/gomaude/tools/internal/trs/loop"
)

// A problem is a system with its critical pairs.
type problem struct {
	*prover
	*trs.System
	pairs []*trs.CriticalPair
}

type prover struct {
	ctx    context.Context
	effort chain.Effort
}

// work is the budget of one criterion at each effort.
var work = [...]int{chain.Glance: 50_000, chain.Moderate: 300_000, chain.Thorough: 1_500_000, chain.Utmost: 5_000_000}

func (p *prover) budget() *trs.Budget { return trs.NewBudget(p.ctx, work[p.effort]) }

// problem returns nil if the critical pairs are too many.
func (p *prover) problem(system *trs.System) *problem {
	pairs, complete := system.CriticalPairs(p.budget())
	if !complete {
		return nil
	}
	return &problem{p, system, pairs}
}

// IsOrthogonal reports whether the system is left-linear, and its critical pairs are all trivial.
func IsOrthogonal(ctx context.Context, system *trs.System) bool {
	p := (&prover{ctx, chain.Utmost}).problem(system)
	return p != nil && p.isOrthogonal()
}

// Prove returns the outline of a proof that the system is confluent, or nil.
func Prove(ctx context.Context, system *trs.System, effort chain.Effort) []string {
	p := (&prover{ctx, effort}).problem(withoutIdle(system))
	if p == nil {
		return nil
	}
	if proof := p.prove(); proof != nil || effort == chain.Glance {
		return proof
	}
	for _, variant := range []struct {
		step  string
		build func() *trs.System
	}{
		{"some equations follow from the others, and are left out", p.withoutRedundant},
		{"sequences of steps that join critical pairs are taken as equations", p.withJoins},
		{"right sides that can be rewritten give further equations", p.withReducts},
		{"equations that can be undone are taken in both directions", p.withInverses},
	} {
		changed := variant.build()
		if len(changed.Rules) == len(p.Rules) {
			continue
		}
		if q := p.problem(changed); q != nil {
			if proof := q.prove(); proof != nil {
				return append([]string{variant.step}, proof...)
			}
		}
	}
	return nil
}

func (p *problem) prove() []string {
	var reason string
	switch {
	case p.ctx.Err() != nil:
		return nil
	case p.isOrthogonal():
		reason = "the equations are orthogonal: no left side repeats a variable, and there is no critical pair with two results"
	case p.isDevelopmentClosed():
		reason = "no left side repeats a variable, and the critical pairs are development closed"
	case p.isStronglyClosed():
		reason = "no side repeats a variable, and the critical pairs are strongly closed"
	case p.isReversible():
		reason = "every step can be undone"
	case !p.IsLocallyConfluent(p.budget()):
		return nil
	case p.terminates():
		reason = "the critical pairs can be joined, and the equations terminate"
	case p.effort > chain.Glance && p.hasDecreasingLabels():
		reason = "no left side repeats a variable, and labels on the equations make the critical pairs decreasing"
	default:
		return p.byClosingSystem()
	}
	return []string{reason}
}

func (p *problem) isOrthogonal() bool { return len(p.pairs) == 0 && p.IsLeftLinear() }

// byClosingSystem uses that a left-linear system is confluent if some of its rules are, and these
// are enough to join the parallel critical pairs (Shintani and Hirokawa, 2022).
func (p *problem) byClosingSystem() []string {
	budget := p.budget()
	peaks, complete := p.parallelPeaks(budget)
	if !complete {
		return nil
	}
	closes := func(system *trs.System, used map[*trs.Rule]bool) bool {
		return !slices.ContainsFunc(peaks, func(k peak) bool {
			fromInner, fromOuter, ok := system.Join(k.byInner, k.byOuter, joinDistance, budget)
			for _, step := range slices.Concat(fromInner, fromOuter) {
				used[step.Rule] = true
			}
			return !ok
		})
	}
	used := map[*trs.Rule]bool{}
	if !closes(p.System, used) {
		return nil
	}
	closing := p.Without(func(r *trs.Rule) bool { return !used[r] })
	for _, r := range closing.Rules {
		if fewer := closing.Without(func(other *trs.Rule) bool { return other == r }); closes(fewer, used) {
			closing = fewer
		}
	}
	if len(closing.Rules) == len(p.Rules) {
		return nil
	}
	if q := p.problem(closing); q != nil {
		if proof := q.prove(); proof != nil {
			return append([]string{"some of the equations are enough to join the parallel critical pairs, so only those have to be confluent"}, proof...)
		}
	}
	return nil
}

// terminates looks for a loop first, since most systems that come here have a short one.
func (p *problem) terminates() bool {
	const loopWork = 30_000
	if loop.New(p.System, chain.Pairs(p.System), loop.Forward).Run(trs.NewBudget(p.ctx, loopWork)) != nil {
		return false
	}
	prover := chain.New(p.ctx, p.System)
	for effort := chain.Glance; effort <= p.effort; effort++ {
		if _, proved := prover.Advance(effort); proved {
			return true
		}
	}
	return false
}
