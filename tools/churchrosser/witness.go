package churchrosser

import (
	"context"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/verdict"
)

// Refuter returns the test of whether a term has two normal forms, or one of a greater sort.
func Refuter(ctx context.Context, s *spec.Spec) func(*term.Term) (verdict.Finding, bool) {
	c := &checker{ctx: ctx, s: s}
	return func(t *term.Term) (verdict.Finding, bool) {
		if f, ok := c.twoNormalForms(t); ok {
			return f, true
		}
		return c.greaterSort(t)
	}
}

// search tries instances of the peak of o, and reports whether one is a witness.
func (c *checker) search(o obligation, supply spec.Supply, limit int) bool {
	for sub := range c.s.Instances(c.ctx, spec.Vars(o.peak), supply, limit) {
		if t := sub.Apply(o.peak); c.s.Concrete(t) && c.try(o, t) {
			return true
		}
	}
	return false
}

func (c *checker) shows(o obligation, t *term.Term) bool {
	_, ok := o.refute(t)
	return ok
}

func (c *checker) try(o obligation, t *term.Term) bool {
	f, ok := o.refute(t)
	if ok {
		c.refuted = true
		c.result.Open(f)
	}
	return ok
}

// An outcome is the normal form that the engine reaches after a first step.
type outcome struct {
	spec.Step
	normal *term.Term
}

func (c *checker) outcomes(t *term.Term) []outcome {
	const maxSteps = 40
	var all []outcome
	var seen spec.Table[bool]
	for _, step := range c.s.Steps(c.ctx, t) {
		if len(all) < maxSteps && seen.Add(step.Result, true) {
			normal, ok := c.s.Normalize(c.ctx, step.Result)
			if !ok {
				break
			}
			all = append(all, outcome{step, normal})
		}
	}
	return all
}

func (c *checker) twoNormalForms(t *term.Term) (verdict.Finding, bool) {
	s, all := c.s, c.outcomes(t)
	for _, o := range all {
		if first := all[0]; !term.Equal(o.normal, first.normal) {
			f := s.Witness(t, "%s has two normal forms:", s.Show(t))
			f.Details, f.Sources = []string{c.route(first), c.route(o)}, s.Sources(first.Statement, o.Statement)
			return f, true
		}
	}
	return verdict.Finding{}, false
}

func (c *checker) route(o outcome) string {
	if term.Equal(o.Result, o.normal) {
		return c.s.Show(o.normal)
	}
	return c.s.Show(o.normal) + "   --- by way of " + c.s.Show(o.Result)
}

func (c *checker) greaterSort(t *term.Term) (verdict.Finding, bool) {
	s := c.s
	if sorted, ok := s.Classify(c.ctx, t); ok {
		for _, o := range c.outcomes(t) {
			if !o.normal.Sort.Leq(sorted.Sort) {
				f := s.Witness(t, "%s has the sort %s, but its normal form does not:", s.Show(t), sorted.Sort)
				f.Details, f.Sources = []string{s.Show(o.normal) + " : " + o.normal.Sort.Name}, s.Sources(o.Statement)
				return f, true
			}
		}
	}
	return verdict.Finding{}, false
}
