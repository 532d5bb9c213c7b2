package plan

// What a pattern can match, as far as its shape and its sorts tell.

import (
	"slices"

	"github.com/gomaude/gomaude/core/term"
)

// canHold reports whether a term headed by f can have sort s.
func (p *Module) canHold(s *term.Sort, f *term.Symbol) bool {
	if f.Range != s.Kind {
		return false
	}
	return s.IsKind() || slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return d.Range.Leq(s) }) || p.canLower(s, f)
}

// canLower reports whether a membership might give a term headed by f the sort s.
func (p *Module) canLower(s *term.Sort, f *term.Symbol) bool {
	return slices.ContainsFunc(p.Operator(p.Symbol(f)).lowerSorts, func(lower *term.Sort) bool { return lower.Leq(s) })
}

// CanBeIdentity reports whether the pattern t can match the identity of f.
func (p *Module) CanBeIdentity(t *term.Term, f *term.Symbol) bool {
	switch e := f.Identity; {
	case e == nil:
		return false
	case t.IsVar():
		return e.Sort.Leq(t.Sort) || p.canLower(t.Sort, e.Symbol) || len(e.Args) > 0 && len(p.Flat.Memberships) > 0
	case t.IsLiteral() || t.Symbol == e.Symbol && t.IsGround():
		return term.Equal(t, e)
	default:
		return p.CanBecome(t, e.Symbol)
	}
}

// survivors returns the arguments of the pattern t to which it can collapse, if it can at all.
func (p *Module) survivors(t *term.Term) []*term.Term {
	f := t.Symbol
	if f.Idem && !f.Assoc {
		return t.Args
	}
	if f.Identity == nil {
		return nil
	}
	survivors := t.Args
	for i, a := range t.Args {
		if !p.CanBeIdentity(a, f) {
			if len(survivors) == 1 {
				return nil
			}
			survivors = t.Args[i : i+1]
		}
	}
	return survivors
}

// CanCollapse reports whether the pattern t, not a variable, can match a term with another top.
func (p *Module) CanCollapse(t *term.Term) bool { return p.survivors(t) != nil }

// CanBecome reports whether the pattern t can match a term headed by f.
func (p *Module) CanBecome(t *term.Term, f *term.Symbol) bool {
	if t.IsVar() {
		return p.canHold(t.Sort, f)
	}
	return t.Symbol == f || slices.ContainsFunc(p.survivors(t), func(a *term.Term) bool {
		// One copy of a repeated argument is left alone only if it is the identity too.
		others := slices.DeleteFunc(slices.Clone(t.Args), func(b *term.Term) bool { return term.Equal(a, b) })
		return (len(others) == len(t.Args)-1 || t.Symbol.Idem || t.Symbol.Identity.Symbol == f) && p.CanBecome(a, f)
	})
}

// IsSingle reports whether the argument t of the associative f always matches one element.
func (p *Module) IsSingle(t *term.Term, f *term.Symbol) bool {
	return !p.CanBecome(t, f) && !p.CanBeIdentity(t, f)
}
