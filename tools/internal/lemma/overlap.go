// Package lemma holds the arguments that several checkers share: the overlaps of two statements
// (Knuth and Bendix, 1970; Peterson and Stickel, 1981), that equations do not raise sorts, and
// that an operator is defined on all constructor terms. None of them needs termination, so the
// termination checker can use them too.
package lemma

import (
	"context"
	"errors"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/tools/internal/prove"
	"github.com/gomaude/gomaude/tools/internal/spec"
	"github.com/gomaude/gomaude/tools/verdict"
)

// An Overlap is a most general term to which Outer applies at the top and Inner at a place that
// belongs to Outer's left side. The Terms of its Case are the two results, Outer's first.
type Overlap struct {
	Outer, Inner *module.Statement // Inner is nil for a built-in
	Peak         *term.Term
	prove.Case
}

var errUnsupported = errors.New("the parts of a term that it may match are not all examined")

// Overlaps returns the overlaps of inner with outer, at the top if atTop is set and below the
// arguments that enter allows. They are all unless there is an error.
func Overlaps(ctx context.Context, s *spec.Spec, outer, inner *module.Statement, atTop bool, enter func(*term.Term, int) bool) ([]Overlap, error) {
	var all []Overlap
	var failure error
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	tops := s.Tops(inner.LHS)
	try := func(o *module.Statement, p spec.Place) {
		for _, i := range s.Extensions(inner) {
			if i.LHS.Sort.Kind != p.Term.Sort.Kind || spec.Clash(i.LHS, p.Term) {
				continue
			}
			renaming := s.Renaming(i.Vars())
			i = spec.Instantiate(i, renaming)
			unifiers, err := s.Unify(ctx, p.Term, i.LHS)
			if err != nil {
				failure = err
			}
			for _, u := range unifiers {
				if err := ctx.Err(); err != nil {
					failure = err
					return
				}
				if inner.Owise && inner.LHS.Symbol != nil && inner.LHS.Symbol.Assoc || outer.Owise ||
					!inVariable(u.Apply(renaming.Apply(inner.LHS)), p.Term, u) {
					all = append(all, overlap(outer, inner, o, i, p, u))
				}
			}
		}
		// A left side that collapses has no extension for the operator that it then matches.
		if f := p.Term.Symbol; f != nil && f.Assoc && f != inner.LHS.Symbol && slices.Contains(tops, f) {
			failure = errUnsupported
		}
	}
	for p := range s.Places(outer.LHS, enter) {
		switch {
		case p.Top && atTop:
			for _, extension := range s.Extensions(outer) {
				try(extension, spec.Place{Term: extension.LHS, Put: p.Put})
			}
		case !p.Top && !p.Term.IsVar():
			try(outer, p)
		}
	}
	if s.TooTall(outer.LHS) {
		failure = errUnsupported
	}
	return all, failure
}

// inVariable reports whether rewriting redex at the top of the instance of t is the same as
// rewriting it in the value of one of t's variables, which is no overlap.
func inVariable(redex, t *term.Term, u spec.Unifier) bool {
	f, whole := t.Symbol, u.Apply(t)
	return slices.ContainsFunc(t.Args, func(v *term.Term) bool {
		value := u.Apply(v)
		switch {
		case !v.IsVar():
			return false
		case f.Assoc && f.Comm:
			return spec.Within(redex, value, func(parent *term.Term, _ int) bool { return parent == value && value.Symbol == f })
		}
		return term.Equal(value, whole)
	})
}

// overlap builds the overlap of o and i, which are copies of outer and inner.
func overlap(outer, inner, o, i *module.Statement, p spec.Place, u spec.Unifier) Overlap {
	first := o.RHS
	if first == nil {
		first = o.LHS
	}
	k := prove.Case{Terms: []*term.Term{first, p.Put(i.RHS)}, Given: slices.Concat(o.Condition, i.Condition)}
	for _, st := range []*module.Statement{o, i} {
		if st.Owise {
			k.Otherwise = append(k.Otherwise, st.LHS)
		}
	}
	if IsBuiltin(inner) {
		inner = nil
	}
	return Overlap{outer, inner, u.Apply(o.LHS), k.Apply(u.Substitution).And(u.Tests...)}
}

const builtinLabel = "built in" // no label of the user's has a blank

// IsBuiltin reports whether st comes from Builtins.
func IsBuiltin(st *module.Statement) bool { return st.Label == builtinLabel }

// Builtins returns equations that stand for the built-ins that may apply in pattern: each rewrites
// its operator on any values to an unknown value.
func Builtins(s *spec.Spec, pattern *term.Term) []*module.Statement {
	var equations []*module.Statement
	seen := spec.Symbols{}
	for p := range s.Places(pattern, spec.Everywhere) {
		f := p.Term.Symbol
		if f == nil || seen[f] || !spec.IsBuiltin(f) || f == s.Minus && s.ConstructorAtTop(p.Term) {
			continue
		}
		seen[f] = true
		for i := range f.Decls {
			if d := &f.Decls[i]; IsComputed(s, f, d) && !d.Ctor || d.Ctor && f != s.Minus {
				equations = append(equations, &module.Statement{
					Kind: module.Equation, LHS: s.Generic(f, d.Domain), RHS: s.Fresh(d.Range),
					StatementAttributes: module.StatementAttributes{Label: builtinLabel},
				})
			}
		}
	}
	return equations
}

// Gap returns the finding that the overlaps of two statements may not all have been found.
func Gap(s *spec.Spec, err error, statements ...*module.Statement) verdict.Finding {
	reason := err.Error()
	if errors.Is(err, meta.ErrIncomplete) {
		reason = "unification modulo associativity is incomplete"
	}
	return verdict.Finding{
		Message:    "some overlaps may have been missed: " + reason,
		Unexamined: errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled),
		Sources:    s.Sources(spec.Filter(statements, func(st *module.Statement) bool { return !IsBuiltin(st) })...),
	}
}

// CriticalPairs returns the overlaps of e with the equations below its top, and at its top with
// those that do not come before it. It leaves out those that are trivial or between trusted
// equations. An equation with owise applies only to normal arguments, and where no other does.
func CriticalPairs(ctx context.Context, s *spec.Spec, e *module.Statement) (pairs []Overlap, gaps []verdict.Finding) {
	enter := spec.Everywhere
	if e.Owise {
		enter = func(*term.Term, int) bool { return false }
		if f := e.LHS.Symbol; f == nil || !spec.IsStrict(f) {
			gaps = append(gaps, verdict.Finding{Message: "owise may apply before the arguments are reduced", Sources: s.Sources(e)})
		}
	}
	inners, after := s.Equations, false
	if s.Trusted(e) {
		inners = Own(s) // which have had their turn at the top
	} else {
		inners = slices.Concat(inners, Builtins(s, e.LHS))
	}
	for _, inner := range inners {
		if err := ctx.Err(); err != nil {
			return pairs, append(gaps, Gap(s, err, e))
		}
		atTop := inner.Owise == e.Owise && !s.Trusted(e) && (after || inner == e || s.Trusted(inner))
		after = after || inner == e
		if IsBuiltin(inner) {
			atTop = !e.Owise
		}
		overlaps, err := Overlaps(ctx, s, e, inner, atTop, enter)
		if err != nil {
			gaps = append(gaps, Gap(s, err, e, inner))
		}
		pairs = append(pairs, spec.Filter(overlaps, func(o Overlap) bool { return !term.Equal(o.Terms[0], o.Terms[1]) })...)
	}
	return pairs, gaps
}

// Own returns the equations of s that are not trusted.
func Own(s *spec.Spec) []*module.Statement {
	type key struct{}
	return spec.Memo(s, key{}, func() []*module.Statement { return s.Own(s.Equations) })
}

// Claim returns the statement that says that under the hypotheses of k, lhs has the form that
// kind, rhs and sort give it. It is how an obligation is shown.
func Claim(k prove.Case, kind module.StatementKind, lhs, rhs *term.Term, sort *term.Sort) *module.Statement {
	return &module.Statement{Kind: kind, LHS: lhs, RHS: rhs, Sort: sort, Condition: k.Given}
}

// Irregularities returns findings for the axioms under which the checkers' arguments do not hold:
// an identity that can be rewritten stands, unseen, all over a term, and a term with no least sort
// matches left sides that do not unify.
func Irregularities(ctx context.Context, s *spec.Spec) []verdict.Finding {
	findings := slices.Clone(sortClashes(ctx, s))
	for _, f := range s.Signature.Symbols {
		if f.Identity == nil || !spec.Contains(f.Identity, func(t *term.Term) bool { return s.IsDefined(t.Symbol) }) {
			continue
		}
		if !s.IsNormal(ctx, f.Identity) {
			findings = append(findings, verdict.Finding{
				Message: "an equation applies to " + s.Show(f.Identity) + ", the identity of " + f.Name,
				Sources: []verdict.Source{spec.DeclarationSource(f, &f.Decls[0])},
			})
		}
	}
	return findings
}
