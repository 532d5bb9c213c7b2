package spec

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
)

// findSoftSorts marks the sorts that a term can have thanks to a membership, at its top or below.
func (s *Spec) findSoftSorts() {
	s.soft = map[*term.Sort]bool{}
	changed := false
	mark := func(from *term.Sort, unless func(*term.Sort) bool) {
		for _, sort := range from.Kind.Sorts[1:] {
			if from.Leq(sort) && !s.soft[sort] && !unless(sort) {
				s.soft[sort], changed = true, true
			}
		}
	}
	for again := len(s.Memberships) > 0; again; again, changed = changed, false {
		for _, mb := range s.Memberships {
			mark(mb.Sort, mb.LHS.Sort.Leq)
		}
		for _, f := range s.Signature.Symbols {
			for _, d := range f.Decls {
				// A conditional has a sort only if its branches do, and is gone from normal forms.
				if !IsBranch(f) && slices.ContainsFunc(d.Domain, s.IsSoft) {
					mark(d.Range, func(sort *term.Sort) bool { return false })
				}
			}
		}
	}
}

// IsSoft reports whether the declarations alone do not tell which terms have sort.
func (s *Spec) IsSoft(sort *term.Sort) bool { return s.soft[sort] }

// identitySort returns the least sort of the identity of f, memberships included.
func (s *Spec) identitySort(f *term.Symbol) *term.Sort {
	type key struct{ f *term.Symbol }
	if !slices.ContainsFunc(f.Range.Sorts, s.IsSoft) {
		return f.Identity.Sort
	}
	return Memo(s, key{f}, func() *term.Sort {
		if sorted, ok := s.Classify(context.Background(), f.Identity); ok {
			return sorted.Sort
		}
		return f.Identity.Sort
	})
}

// MayHaveSort reports whether a term whose operator is f may have sort.
func (s *Spec) MayHaveSort(f *term.Symbol, sort *term.Sort) bool {
	return sort == f.Range.Top() ||
		slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return d.Range.Leq(sort) }) ||
		slices.ContainsFunc(s.MembershipsOf(f), func(mb *module.Statement) bool { return mb.Sort.Leq(sort) })
}

// IsWide reports whether t can stand for several arguments of the associative f.
func (s *Spec) IsWide(f *term.Symbol, t *term.Term) bool {
	return f.Assoc && t.IsVar() && t.Sort.Kind == f.Range && s.MayHaveSort(f, t.Sort)
}

// IsNatural reports whether sort is the built-in Nat or lies below it.
func (s *Spec) IsNatural(sort *term.Sort) bool {
	return s.Successor != nil && sort.Leq(s.Successor.Decls[0].Domain[0])
}

// IsInteger reports whether sort is the built-in Int or Nat, or lies below one.
func (s *Spec) IsInteger(sort *term.Sort) bool {
	if s.IsNatural(sort) {
		return true
	}
	if s.Minus == nil || s.Successor == nil {
		return false
	}
	// Int is the least sort that has both the natural and the negative numbers.
	nat, negative := s.Successor.Decls[0].Domain[0], s.Minus.Decls[0].Range
	for _, above := range slices.Backward(nat.Kind.Sorts[1:]) {
		if nat.Leq(above) && negative.Leq(above) {
			return sort.Leq(above)
		}
	}
	return false
}

// IsBool reports whether sort is that of true and false.
func (s *Spec) IsBool(sort *term.Sort) bool {
	return s.Signature.True != nil && s.Signature.False != nil && sort == s.Signature.True.Decls[0].Range
}

// Inhabited reports whether some constructor term may have sort.
func (s *Spec) Inhabited(sort *term.Sort) bool {
	type key struct{}
	return sort.IsKind() || Memo(s, key{}, s.inhabitedSorts)[sort]
}

// MayBeEmpty reports whether no constructor term is known to have sort. A membership may never apply.
func (s *Spec) MayBeEmpty(ctx context.Context, sort *term.Sort) bool {
	return !s.Inhabited(sort) || s.soft[sort] && len(s.Smallest(ctx, sort, Values, 1)) == 0
}

func (s *Spec) inhabitedSorts() map[*term.Sort]bool {
	inhabited, changed := map[*term.Sort]bool{}, true
	mark := func(from *term.Sort) {
		for _, sort := range from.Kind.Sorts {
			if from.Leq(sort) && !inhabited[sort] {
				inhabited[sort], changed = true, true
			}
		}
	}
	for _, sort := range s.Signature.Sorts {
		if s.IsUncharted(sort) {
			mark(sort)
		}
	}
	for _, mb := range s.Memberships {
		mark(mb.Sort)
	}
	empty := func(sort *term.Sort) bool { return !sort.IsKind() && !inhabited[sort] }
	for changed = true; changed; {
		changed = false
		for _, f := range s.Signature.Symbols {
			for _, d := range f.Decls {
				if (s.HasConstructor(f) || s.Required(&d)) && !slices.ContainsFunc(d.Domain, empty) {
					mark(d.Range)
				}
			}
		}
	}
	return inhabited
}

// Meets returns the greatest lists of sorts that lie below both a and b.
func Meets(a, b []*term.Sort) [][]*term.Sort {
	lists := [][]*term.Sort{nil}
	for i := range a {
		var longer [][]*term.Sort
		for _, list := range lists {
			for _, sort := range meta.GLBSorts(a[i], b[i]) {
				longer = append(longer, append(slices.Clip(list), sort))
			}
		}
		lists = longer
	}
	return lists
}
