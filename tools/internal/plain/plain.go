// Package plain translates equations into a plain rewrite system, and checks on the engine the
// reductions that are found in that.
//
// The translation drops sorts, strat and owise, each of which only forbids steps. So every step of
// the equations is one of the system, but not the other way round.
package plain

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/internal/trs"
)

// An Image is some equations as a rewrite system. It has all those of the operators that it mentions.
type Image struct {
	System *trs.System
	// Operators has those that the equations mention.
	Operators spec.Symbols

	s          *spec.Spec
	opaque     func(*term.Symbol) bool
	statements map[*trs.Rule]*module.Statement
	ops        map[*term.Symbol]*trs.Op
	literals   spec.Table[*trs.Op]
	symbols    map[*trs.Op]*term.Symbol
	values     map[*trs.Op]*term.Term // of the literals
	pending    []*module.Statement
	failed     bool
}

const maxTower = 500 // the greatest number that is written out

// Of returns the image of the equations and of those that they call, or nil if one of those has a
// condition, or an operator that has axioms, is built in or belongs to a theory.
func Of(ctx context.Context, s *spec.Spec, equations []*module.Statement) *Image {
	return Around(ctx, s, equations, func(*term.Symbol) bool { return false })
}

// Around is Of, but takes the operators that opaque accepts to be free and to have no equations.
func Around(ctx context.Context, s *spec.Spec, equations []*module.Statement, opaque func(*term.Symbol) bool) *Image {
	m := &Image{
		Operators: spec.Symbols{}, s: s, opaque: opaque, pending: slices.Clone(equations),
		statements: map[*trs.Rule]*module.Statement{}, ops: map[*term.Symbol]*trs.Op{},
		symbols: map[*trs.Op]*term.Symbol{}, values: map[*trs.Op]*term.Term{},
	}
	var rules []*trs.Rule
	seen := map[*module.Statement]bool{}
	fits := trs.Try(func() {
		for i := 0; i < len(m.pending) && !m.failed; i++ {
			e := m.pending[i]
			if m.failed = e.Kind != module.Equation || len(e.Condition) > 0 || ctx.Err() != nil; m.failed || seen[e] {
				continue
			}
			vars := map[term.VarKey]*trs.Term{}
			r := trs.NewRule(m.translate(e.LHS, vars), m.translate(e.RHS, vars))
			rules, m.statements[r], seen[e] = append(rules, r), e, true
			m.failed = m.failed || !r.IsProper()
		}
	})
	if !fits || m.failed {
		return nil
	}
	m.System = trs.NewSystem(rules)
	return m
}

func (m *Image) op(f *term.Symbol) *trs.Op {
	if m.ops[f] == nil {
		m.ops[f], m.Operators[f] = trs.NewOp(f.Name, f.Arity()), true
		m.symbols[m.ops[f]] = f
		if !m.opaque(f) {
			m.pending = append(m.pending, m.s.EquationsOf(f)...)
			m.failed = m.failed || f.Assoc || f.Comm || f.Idem || f.Identity != nil || spec.IsBuiltin(f) || m.s.IsAbstract(f)
		}
	}
	return m.ops[f]
}

func (m *Image) translate(t *term.Term, vars map[term.VarKey]*trs.Term) *trs.Term {
	if t.IsVar() {
		if vars[t.Key()] == nil {
			vars[t.Key()] = trs.Var(int32(len(vars)))
		}
		return vars[t.Key()]
	}
	f := m.op(t.Symbol)
	args := spec.Map(t.Args, func(a *term.Term) *trs.Term { return m.translate(a, vars) })
	switch {
	case t.IsLiteral():
		m.literals.Add(t, trs.NewOp(t.String(), 0))
		f, _ = m.literals.Get(t)
		m.symbols[f], m.values[f] = t.Symbol, t
	case t.Symbol.Iter:
		height := spec.Height(t, maxTower+1)
		m.failed = m.failed || height > maxTower
		for range height - 1 {
			args = []*trs.Term{trs.New(f, args...)}
		}
	}
	for len(args) > f.Arity {
		args = slices.Replace(args, 0, 2, trs.New(f, args[0], args[1]))
	}
	return trs.New(f, args...)
}

// Statement returns the equation that a rule of the system stands for.
func (m *Image) Statement(r *trs.Rule) *module.Statement { return m.statements[r] }

// IsWhole reports whether nothing rewrites in the module but the equations of the image.
func (m *Image) IsWhole() bool {
	return len(m.System.Rules) == len(m.s.Equations) && !slices.ContainsFunc(m.s.Signature.Symbols, func(f *term.Symbol) bool {
		return spec.IsBuiltin(f) || m.s.IsAbstract(f)
	})
}

// A Reading turns terms of the system back into terms of the module. It gives each variable the
// greatest sort of its kind.
type Reading struct {
	*Image
	vars map[int32]*term.Term
}

// Read returns t, which is no variable, as a term of the module, with the reading that gives its
// variables short names. It returns nil if t has no kind.
func (m *Image) Read(t *trs.Term) (*term.Term, *Reading) {
	r := &Reading{m, map[int32]*term.Term{}}
	first := r.Term(t, m.symbols[t.Op].Range)
	if first == nil {
		return nil, nil
	}
	names := m.s.Readable(first)
	for n, v := range r.vars {
		r.vars[n] = names.Apply(v)
	}
	return names.Apply(first), r
}

// Term returns t as a term of this kind, or nil if it is none.
func (r *Reading) Term(t *trs.Term, kind *term.Kind) *term.Term {
	if t.IsVar() {
		if r.vars[t.Var] == nil {
			r.vars[t.Var] = r.s.Fresh(kind.Maximal[0])
		}
		if r.vars[t.Var].Sort.Kind != kind {
			return nil
		}
		return r.vars[t.Var]
	}
	f := r.symbols[t.Op]
	switch {
	case f == nil || f.Range != kind:
		return nil
	case r.values[t.Op] != nil:
		return r.values[t.Op]
	}
	args := make([]*term.Term, len(t.Args))
	for i, a := range t.Args {
		if args[i] = r.Term(a, f.Domain[i]); args[i] == nil {
			return nil
		}
	}
	return term.Apply(f, args...)
}

// Subterm returns t, which is no variable, as a term of whatever kind it has, or nil.
func (r *Reading) Subterm(t *trs.Term) *term.Term {
	if f := r.symbols[t.Op]; f != nil {
		return r.Term(t, f.Range)
	}
	return nil
}

// IsEager is the test for the arguments in which every step of an equation is allowed.
func IsEager(t *term.Term, i int) bool { return spec.IsEager(t.Symbol, i) }

// Rewrites reports whether the engine's matcher rewrites from to to by the equation of a rule, in
// such a way that it would do so in every instance too.
func (m *Image) Rewrites(ctx context.Context, rule *trs.Rule, from, to *term.Term) bool {
	e := m.statements[rule]
	if e == nil || e.Owise || to == nil {
		return false
	}
	for p := range m.s.Places(from, IsEager) {
		if p.Term.Symbol != e.LHS.Symbol {
			continue
		}
		steps, _ := m.s.Match(ctx, e, p)
		if slices.ContainsFunc(steps, func(step spec.Step) bool { return term.Equal(step.Result, to) }) {
			return true
		}
	}
	return false
}
