package tools

// This file attacks a verdict: it runs the engine on small instances of the left sides, ground and
// open. It asks nothing of the proof, so it can catch what a technique has overlooked. The instances
// and the work are fixed, so the outcome does not depend on the machine unless time is short.

import (
	"context"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/churchrosser"
	"github.com/gomaude/gomaude/tools/coherence"
	"github.com/gomaude/gomaude/tools/completeness"
	"github.com/gomaude/gomaude/tools/internal/lemma"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/termination"
	"github.com/gomaude/gomaude/tools/verdict"
)

const (
	maxTargets   = 120 // patterns; a larger module has a sample of its own attacked
	maxInstances = 480 // in all
	perTarget    = 24  // from each supply
	maxRunaways  = 4   // calls of the engine that hit their bounds, which are the costly ones
)

// attack makes r fail if it finds a witness. If r was proved, that is also a bug of ours.
func attack(ctx context.Context, s *spec.Spec, r *verdict.Result) {
	refute := refuter(ctx, s, r.Property)
	groundOnly := slices.Contains(r.Assumptions, lemma.OnGroundTerms)
	runaways := s.Runaways()
	for _, t := range ammunition(ctx, s, r) {
		if ctx.Err() != nil || s.Runaways() > runaways+maxRunaways {
			return
		}
		witness, found := refute(t)
		if !found {
			continue
		}
		switch {
		case r.Verdict != verdict.Holds, groundOnly && !witness.Witness.IsGround():
		case len(r.Assumed) > 0 || slices.Contains(r.Assumptions, lemma.FloatsHaveValues):
			witness.Details = append(witness.Details, "--- so what was assumed is false")
		default:
			r.Bug = "this witness contradicts a proof: " + strings.Join(r.Proof, "; ")
		}
		r.Open(witness)
		r.Conclude()
		return
	}
}

// refuter returns the test of whether a term shows that p fails.
func refuter(ctx context.Context, s *spec.Spec, p verdict.Property) func(*term.Term) (verdict.Finding, bool) {
	switch p {
	case verdict.Termination:
		return termination.Refuter(ctx, s)
	case verdict.ChurchRosser:
		return churchrosser.Refuter(ctx, s)
	case verdict.Completeness:
		return completeness.Refuter(ctx, s)
	}
	return coherence.Refuter(ctx, s)
}

// ammunition returns the terms to run, with the smallest instance of every target first.
func ammunition(ctx context.Context, s *spec.Spec, r *verdict.Result) []*term.Term {
	patterns := targets(s, r.Property)
	each := min(perTarget, maxInstances/2/max(len(patterns), 1))
	rounds := make([][]*term.Term, each+1)
	for _, pattern := range patterns {
		for _, supply := range []spec.Supply{spec.Values, spec.AnyTerms} {
			round := 0
			for sub := range s.Instances(ctx, spec.Vars(pattern), supply, each) {
				if t := sub.Apply(pattern); s.Concrete(t) {
					rounds[round] = append(rounds[round], t)
				}
				round++
			}
		}
		for _, t := range openInstances(s, pattern, each) {
			if speaksOf(s, r, t) {
				rounds[each] = append(rounds[each], s.Readable(t).Apply(t))
			}
		}
	}
	return spec.Distinct(slices.Concat(rounds...))
}

// openInstances returns up to limit terms: pattern, and pattern with one operator of the user's put
// for one variable.
func openInstances(s *spec.Spec, pattern *term.Term, limit int) []*term.Term {
	instances := []*term.Term{pattern}
	for _, v := range spec.Vars(pattern) {
		for _, f := range s.Operators(v.Sort.Kind) {
			for _, d := range f.Decls {
				if len(instances) < limit && f.Arity() > 0 && d.Range.Leq(v.Sort) && !s.IsPredefined(f) {
					instances = append(instances, term.Substitution{{Var: v, Value: s.Generic(f, d.Domain)}}.Apply(pattern))
				}
			}
		}
	}
	return instances
}

// speaksOf reports whether r makes a claim about what the engine does with t, which has variables.
func speaksOf(s *spec.Spec, r *verdict.Result, t *term.Term) bool {
	switch r.Property {
	case verdict.Completeness, verdict.GroundCoherence:
		return false
	case verdict.Coherence:
		return s.Logical(append(slices.Concat(spec.Map(s.Rules, spec.Terms)...), t)...)
	}
	return s.Logical(t)
}

// targets returns the patterns at whose instances p is most likely to fail.
func targets(s *spec.Spec, p verdict.Property) []*term.Term {
	statements := slices.Concat(s.Equations, s.Memberships)
	if p == verdict.Coherence || p == verdict.GroundCoherence {
		if len(s.Rules) == 0 {
			return nil
		}
		statements = append(statements, s.Rules...)
	}
	var patterns []*term.Term
	for _, st := range s.Own(statements) {
		patterns = append(patterns, st.LHS)
		if p != verdict.Termination {
			patterns = append(patterns, spec.Map(s.Extensions(st), func(x *module.Statement) *term.Term { return x.LHS })...)
		}
	}
	if p == verdict.Completeness || p == verdict.ChurchRosser { // these also fail where no left side matches
		for _, f := range s.Signature.Symbols {
			for i := range f.Decls {
				if d := &f.Decls[i]; !s.Untouched(f) && !spec.IsLiteral(f) && !s.IsConstructor(f, i) && !d.Range.IsKind() {
					patterns = append(patterns, s.Generic(f, d.Domain))
				}
			}
		}
	}
	if patterns = spec.Distinct(patterns); len(patterns) > maxTargets {
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(patterns), func(i, j int) { patterns[i], patterns[j] = patterns[j], patterns[i] })
		patterns = patterns[:maxTargets]
	}
	return patterns
}
