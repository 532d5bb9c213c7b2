package plan

import (
	"slices"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Clause is a statement as it applies to the terms with one top operator.
type Clause struct {
	*module.Statement
	Symbol     *symbol      // nil in a Pattern that is matched without extension
	module     *Module      // nil in a Pattern
	given      []*term.Term // the variables that a Pattern is told the values of
	Index      int32        // of a rule, in the flat module
	applier    atomic.Pointer[bytecode.Function]
	IsPattern  bool                    // it is no statement of the module
	unextended atomic.Pointer[Clause]  // see WithExtension
	plans      [2]atomic.Pointer[Plan] // for all matches, and for the first only
}

// ApplierFunction returns the function that applies this one rule.
func (c *Clause) ApplierFunction() *bytecode.Function {
	if c.applier.Load() == nil {
		c.applier.CompareAndSwap(nil, &bytecode.Function{Role: bytecode.RoleApplier, Symbol: c.Symbol, Source: c})
	}
	return c.applier.Load()
}

// Extend returns the operator of whose nodes the clause may match a portion, or nil.
func (c *Clause) Extend() *symbol {
	if c.Symbol == nil || !c.Symbol.HasExtension() || c.Kind == module.Membership {
		return nil
	}
	return c.Symbol
}

// WithExtension returns c, or the same rule matched against whole terms only.
func (c *Clause) WithExtension(extension bool) *Clause {
	if extension || c.Extend() == nil {
		return c
	}
	if c.unextended.Load() == nil {
		c.unextended.CompareAndSwap(nil, &Clause{Statement: c.Statement, module: c.module})
	}
	return c.unextended.Load()
}

// A MatcherSource is what a matcher is compiled from.
type MatcherSource struct {
	Term            *term.Term
	Vars            []*term.Term
	Inputs, Outputs []int   // indexes in vars
	Extend          *symbol // the operator of whose nodes it may match a portion, or nil
	Greed           Greed
}

// A Plan is the order in which a clause is solved from Go.
type Plan struct {
	Variables []*term.Term
	Needs     []int              // the variables that are used before anything binds them
	Matcher   *bytecode.Function // a matcher; nil if there is only a condition
	Fragments []FragmentPlan
	RightSide *heap.Template
}

// A FragmentPlan has the sides of a fragment that are built, and the matcher of the one that is not.
type FragmentPlan struct {
	Left, Right *heap.Template
	Matcher     *bytecode.Function
}

// Plan returns the plan for all solutions, or for only the first.
func (c *Clause) Plan(first bool) *Plan {
	cached := &c.plans[0]
	if first {
		cached = &c.plans[1]
	}
	if p := cached.Load(); p != nil {
		return p
	}
	p := new(Plan)
	if c.LHS != nil {
		p.Variables = c.Vars()
	} else {
		p.Variables = c.Condition.AppendVars(nil)
	}
	bound := bitset.New(len(p.Variables))
	for _, v := range c.given {
		if i := p.Index(v); i >= 0 {
			bound.Add(i)
			p.Needs = append(p.Needs, i)
		}
	}
	if c.LHS != nil {
		p.Matcher = p.matcher(c.LHS, bound, c.Extend(), c.Greed(first))
	}
	written := c.AsWritten()
	rhs, condition := c.Body()
	for i, f := range condition {
		w := written.Condition[i]
		var fp FragmentPlan
		switch f.Kind {
		case module.Assignment:
			fp.Right = p.template(c.module, f.RHS, w.RHS, bound)
			fp.Matcher = p.matcher(f.LHS, bound, nil, Greed{})
		case module.Rewrite:
			fp.Left = p.template(c.module, f.LHS, w.LHS, bound)
			fp.Matcher = p.matcher(f.RHS, bound, nil, Greed{})
		default:
			fp.Left, fp.Right = p.template(c.module, f.LHS, w.LHS, bound), p.template(c.module, f.RHS, w.RHS, bound)
		}
		p.Fragments = append(p.Fragments, fp)
	}
	p.RightSide = p.template(c.module, rhs, written.RHS, bound)
	if !cached.CompareAndSwap(nil, p) {
		return cached.Load()
	}
	return p
}

// Index returns the position of v in vars, or -1.
func (p *Plan) Index(v *term.Term) int {
	return slices.IndexFunc(p.Variables, func(w *term.Term) bool { return term.Equal(v, w) })
}

func (p *Plan) template(m *Module, t, written *term.Term, bound bitset.Set) *heap.Template {
	if t == nil {
		return nil
	}
	for _, v := range term.AppendVars(nil, t) {
		if i := p.Index(v); !bound.Has(i) {
			bound.Add(i)
			p.Needs = append(p.Needs, i)
		}
	}
	template := &heap.Template{Term: t, Inputs: p.Variables, Nests: m != nil && m.hasNests(t)}
	if written != t {
		template.Written = &heap.Template{Term: written, Inputs: p.Variables}
	}
	return template
}

func (p *Plan) matcher(t *term.Term, bound bitset.Set, extend *symbol, g Greed) *bytecode.Function {
	pat := &MatcherSource{Term: t, Vars: p.Variables, Extend: extend, Greed: g}
	for _, v := range term.AppendVars(nil, t) {
		if i := p.Index(v); bound.Has(i) {
			pat.Inputs = append(pat.Inputs, i)
		} else {
			bound.Add(i)
			pat.Outputs = append(pat.Outputs, i)
		}
	}
	return &bytecode.Function{Role: bytecode.RoleMatcher, Source: pat}
}

// RewriteFragments counts the rewrite fragments of a condition.
func RewriteFragments(c module.Condition) (n int) {
	for _, f := range c {
		if f.Kind == module.Rewrite {
			n++
		}
	}
	return n
}
