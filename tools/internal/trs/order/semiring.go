package order

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/sat"
)

// A number is an integer, or minus infinity. The zero number is 0.
type number struct {
	finite sat.Lit
	sat.Tally
}

// errors says whether the bounds on numbers have changed a result. One that was lowered is still a
// lower bound, and one that was raised an upper bound.
type errors struct{ lowered, raised sat.Lit }

// A semiring computes with + and *, or if it is arctic with max and +. It keeps its results between
// -limit and limit, and collects the conditions under which that changes one.
type semiring struct {
	circuit
	arctic          bool
	limit           int
	lowered, raised []sat.Lit
}

func (s *semiring) zero() number { return number{finite: sat.Const(!s.arctic)} }

func (s *semiring) one() number {
	if s.arctic {
		return number{}
	}
	return number{Tally: sat.Exactly(1)}
}

// extend returns numbers with zeros added up to length n. It leaves the array as it is.
func (s *semiring) extend(numbers []number, n int) []number {
	if len(numbers) >= n {
		return numbers
	}
	return slices.Concat(numbers, slices.Repeat([]number{s.zero()}, n-len(numbers)))
}

// isNotZero is for a number that is not negative, unless the semiring is arctic.
func (s *semiring) isNotZero(a number) sat.Lit {
	if s.arctic {
		return a.finite
	}
	return a.Reaches(1)
}

// bound takes a result that has been capped at limit+1.
func (s *semiring) bound(a number) number {
	s.lowered = append(s.lowered, s.And(a.finite, a.Reaches(s.limit+1)))
	s.raised = append(s.raised, s.And(a.finite, a.Reaches(-s.limit).Not()))
	return number{a.finite, a.Capped(s.limit).Floored(-s.limit)}
}

func (s *semiring) add(a, b number) number {
	switch {
	case !s.arctic:
		return s.bound(number{Tally: s.Sum(a.Tally, b.Tally, s.limit+1)})
	case a.finite == sat.False:
		return b
	case b.finite == sat.False:
		return a
	}
	leastA, mostA := a.Bounds()
	leastB, mostB := b.Bounds()
	return number{s.Or(a.finite, b.finite), sat.Tabulate(min(leastA, leastB), max(mostA, mostB), func(n int) sat.Lit {
		return s.Or(s.And(a.finite, a.Reaches(n)), s.And(b.finite, b.Reaches(n)))
	})}
}

// mul is for a factor that is not negative, unless the semiring is arctic.
func (s *semiring) mul(factor, a number) number {
	switch {
	case !s.arctic:
		return s.bound(number{Tally: s.Product(factor.Tally, a.Tally, s.limit+1)})
	case a.finite == sat.False:
		return a
	}
	return s.bound(number{s.And(factor.finite, a.finite), s.Sum(factor.Tally, a.Tally, s.limit+1)})
}

// atLeast returns a literal that implies a >= b.
func (s *semiring) atLeast(a, b number) sat.Lit {
	if a.finite == sat.False || b.finite == sat.False {
		return b.finite.Not()
	}
	return s.Implies(b.finite, s.And(a.finite, s.Dominates(a.Tally, b.Tally)))
}

// exceeds returns a literal that implies a > b, or that b is minus infinity.
func (s *semiring) exceeds(a, b number) sat.Lit { return s.atLeast(a, number{b.finite, b.Plus(1)}) }

// inherit counts the errors of an operand, if when is true.
func (s *semiring) inherit(e errors, when sat.Lit) {
	s.lowered, s.raised = append(s.lowered, s.And(when, e.lowered)), append(s.raised, s.And(when, e.raised))
}

// takeErrors returns the errors since it was last called.
func (s *semiring) takeErrors() errors {
	e := errors{s.Or(s.lowered...), s.Or(s.raised...)}
	s.lowered, s.raised = s.lowered[:0], s.raised[:0]
	return e
}
