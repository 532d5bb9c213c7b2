package spec

import (
	"iter"
	"math/big"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// Contains reports whether test accepts t or one of its subterms.
func Contains(t *term.Term, test func(*term.Term) bool) bool {
	return test(t) || slices.ContainsFunc(t.Args, func(a *term.Term) bool { return Contains(a, test) })
}

// Occurs reports whether u is t or one of its subterms.
func Occurs(u, t *term.Term) bool { return Contains(t, Is(u)) }

// Is returns the test for being equal to t.
func Is(t *term.Term) func(*term.Term) bool {
	return func(u *term.Term) bool { return term.Equal(t, u) }
}

// Vars returns the variables of the terms, each once.
func Vars(terms ...*term.Term) []*term.Term {
	var vars []*term.Term
	for _, t := range terms {
		vars = term.AppendVars(vars, t)
	}
	return vars
}

// Terms returns the left side of st, and then its other terms.
func Terms(st *module.Statement) []*term.Term {
	terms := append([]*term.Term{st.LHS}, Sides(st.Condition)...)
	if st.RHS != nil {
		terms = append(terms, st.RHS)
	}
	return terms
}

// Mentions reports whether test accepts a subterm of one of the terms of st.
func Mentions(st *module.Statement, test func(*term.Term) bool) bool {
	return slices.ContainsFunc(Terms(st), func(t *term.Term) bool { return Contains(t, test) })
}

// Occurrences counts how often the variable v occurs in the terms.
func Occurrences(v *term.Term, terms ...*term.Term) int {
	n := 0
	for _, t := range terms {
		if n += Occurrences(v, t.Args...); t.IsVar() && term.Equal(t, v) {
			n++
		}
	}
	return n
}

// IsLinear reports whether no variable occurs twice in t.
func IsLinear(t *term.Term) bool {
	return !slices.ContainsFunc(Vars(t), func(v *term.Term) bool { return Occurrences(v, t) > 1 })
}

// Height returns how often the top of t is iterated, or limit if that is less.
func Height(t *term.Term, limit int) int {
	if n := t.Count(); n.IsInt64() && n.Int64() < int64(limit) {
		return int(n.Int64())
	}
	return limit
}

// Size counts the operators and variables of t, or returns limit if there are more. A tower
// counts for no more than a few.
func Size(t *term.Term, limit int) int {
	n := 1
	if !t.IsVar() && t.Symbol.Iter {
		n = Height(t, 8)
	}
	for _, a := range t.Args {
		if n >= limit {
			break
		}
		n += Size(a, limit-n)
	}
	return min(n, limit)
}

// Peel returns the tower t without its outermost n operators.
func Peel(t *term.Term, n int) *term.Term {
	return term.Iterate(t.Symbol, new(big.Int).Sub(t.Count(), big.NewInt(int64(n))), t.Args[0])
}

// A Place is a subterm in its context.
type Place struct {
	Term *term.Term
	// Put returns the whole term, canonical, with another subterm here.
	Put func(*term.Term) *term.Term
	Top bool
}

// MaxTower is the height up to which Places goes through every part of a tower.
const MaxTower = 64

// Places yields the subterms of t from the top down, entering the arguments that enter allows.
// Parts of an associative term are left to extensions. Parts of a tower are places if its
// operator has equations or there are rules: the innermost MaxTower of them.
func (s *Spec) Places(t *term.Term, enter func(parent *term.Term, i int) bool) iter.Seq[Place] {
	return func(yield func(Place) bool) {
		s.visit(Place{t, func(u *term.Term) *term.Term { return u }, true}, enter, yield)
	}
}

// Everywhere lets Places enter every argument.
func Everywhere(*term.Term, int) bool { return true }

func (s *Spec) visit(p Place, enter func(*term.Term, int) bool, yield func(Place) bool) bool {
	if !yield(p) {
		return false
	}
	t := p.Term
	if !t.IsVar() && s.RewritesTowers(t.Symbol) && enter(t, 0) {
		for n := Height(t, MaxTower+1) - 1; n > 0; n-- {
			inner := big.NewInt(int64(n))
			put := func(u *term.Term) *term.Term {
				return p.Put(term.Iterate(t.Symbol, new(big.Int).Sub(t.Count(), inner), u))
			}
			if !yield(Place{Term: term.Iterate(t.Symbol, inner, t.Args[0]), Put: put}) {
				return false
			}
		}
	}
	for i, a := range t.Args {
		put := func(u *term.Term) *term.Term { return p.Put(t.Replace([]int{i}, u)) }
		repeated := i > 0 && t.Symbol.Comm && term.Equal(a, t.Args[i-1])
		if !repeated && enter(t, i) && !s.visit(Place{Term: a, Put: put}, enter, yield) {
			return false
		}
	}
	return true
}

// RewritesTowers reports whether f is iterated and a statement may apply at its top.
func (s *Spec) RewritesTowers(f *term.Symbol) bool {
	type key struct{ f *term.Symbol }
	return f.Iter && Memo(s, key{f}, func() bool {
		return len(s.equations[f]) > 0 || len(s.MembershipsOf(f)) > 0 ||
			slices.ContainsFunc(s.Rules, func(r *module.Statement) bool { return slices.Contains(s.Tops(r.LHS), f) })
	})
}

// TooTall reports whether t has a tower of which Places leaves out some parts.
func (s *Spec) TooTall(t *term.Term) bool {
	return Contains(t, func(u *term.Term) bool {
		return !u.IsVar() && s.RewritesTowers(u.Symbol) && Height(u, MaxTower+1) > MaxTower
	})
}

// Within reports whether u is t or a subterm of t modulo the axioms, below arguments that enter
// allows.
func Within(u, t *term.Term, enter func(parent *term.Term, i int) bool) bool {
	if term.Equal(u, t) {
		return true
	}
	if f := t.Symbol; f != nil && f == u.Symbol && len(t.Args) > 0 && enter(t, 0) {
		switch {
		case f.Iter && term.Equal(u.Args[0], t.Args[0]):
			return u.Count().Cmp(t.Count()) < 0
		case f.Assoc && f.Comm:
			if left, _ := Cancel(u.Args, t.Args); len(left) == 0 {
				return true
			}
		case f.Assoc:
			for i := 0; i+len(u.Args) <= len(t.Args); i++ {
				if slices.EqualFunc(u.Args, t.Args[i:i+len(u.Args)], term.Equal) {
					return true
				}
			}
		}
	}
	for i, a := range t.Args {
		if enter(t, i) && Within(u, a, enter) {
			return true
		}
	}
	return false
}

// Cancel returns two multisets without what they have in common.
func Cancel(a, b []*term.Term) (onlyA, onlyB []*term.Term) {
	onlyB = slices.Clone(b)
	for _, t := range a {
		if i := slices.IndexFunc(onlyB, Is(t)); i >= 0 {
			onlyB = slices.Delete(onlyB, i, i+1)
		} else {
			onlyA = append(onlyA, t)
		}
	}
	return onlyA, onlyB
}

// A Table maps terms to values. The zero Table is empty.
type Table[T any] struct{ buckets map[uint64][]entry[T] }

type entry[T any] struct {
	key   *term.Term
	value T
}

// Get returns the value of t.
func (m *Table[T]) Get(t *term.Term) (value T, ok bool) {
	for _, e := range m.buckets[t.Hash()] {
		if term.Equal(e.key, t) {
			return e.value, true
		}
	}
	return value, false
}

// Add gives t a value unless it has one, and reports whether it did.
func (m *Table[T]) Add(t *term.Term, value T) bool {
	if _, known := m.Get(t); known {
		return false
	}
	if m.buckets == nil {
		m.buckets = map[uint64][]entry[T]{}
	}
	m.buckets[t.Hash()] = append(m.buckets[t.Hash()], entry[T]{t, value})
	return true
}

// Distinct returns the terms without repetitions.
func Distinct(terms []*term.Term) []*term.Term {
	var seen Table[bool]
	return Filter(terms, func(t *term.Term) bool { return seen.Add(t, true) })
}
