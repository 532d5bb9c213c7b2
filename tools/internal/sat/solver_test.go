package sat

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSolveAgreesWithTruthTables(t *testing.T) {
	const variables = 10
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		s := New()
		vars := s.Unknown(variables)
		clauses := make([][]Lit, 30+random.IntN(30))
		for i := range clauses {
			for range 3 {
				clauses[i] = append(clauses[i], vars[random.IntN(variables)]^Lit(random.IntN(2)))
			}
			s.Assert(clauses[i]...)
		}
		satisfies := func(value func(Lit) bool) bool {
			return !slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, value) })
		}
		want := Unsatisfiable
		for row := range 1 << variables {
			if satisfies(func(l Lit) bool { return row>>(l.variable()-1)&1 != int(l&1) }) {
				want = Satisfiable
			}
		}
		if got := s.Solve(t.Context(), 1e6); got != want || got == Satisfiable && !satisfies(s.Value) {
			t.Fatalf("round %d: got %v, want %v and a model", round, got, want)
		}
	}
}

func TestNumbersFactor(t *testing.T) {
	for n, want := range map[uint64]Answer{221: Satisfiable, 223: Unsatisfiable} {
		s := New()
		a, b := s.Unknown(6), s.Unknown(6)
		product := s.Mul(a, b)
		s.Assert(s.And(s.AtLeast(product, Constant(n)), s.Exceeds(Constant(n+1), product)))
		if got := s.Solve(t.Context(), 1e6); got != want || got == Satisfiable && s.Uint(a)*s.Uint(b) != n {
			t.Errorf("%d: got %v, want %v and its factors", n, got, want)
		}
	}
}

// The assumptions fix the inputs, so one solver goes through all their values.
func TestTalliesComputeOnEveryInput(t *testing.T) {
	const limit = 5
	s := New()
	factor, a, b := s.Between(0, 3), s.Between(-2, 4), s.Between(-1, 3)
	sum, product, greater, dominates := s.Sum(a, b, limit), s.Product(factor, a, limit), s.Max(a, b), s.Dominates(a, b)
	is := func(t Tally, n int) []Lit { return []Lit{t.Reaches(n), t.Reaches(n + 1).Not()} }
	for k := range 4 {
		for x := -2; x <= 4; x++ {
			for y := -1; y <= 3; y++ {
				inputs := slices.Concat(is(factor, k), is(a, x), is(b, y))
				if s.SolveAssuming(t.Context(), 1e9, inputs...) != Satisfiable {
					t.Fatalf("no model for %d, %d and %d", k, x, y)
				}
				got := []int{s.Int(sum), s.Int(product), s.Int(greater), s.Int(a.Floored(1)), s.Int(a.Capped(1))}
				if want := []int{min(x+y, limit), min(k*x, limit), max(x, y), max(x, 1), min(x, 1)}; !slices.Equal(got, want) {
					t.Errorf("%d, %d and %d give %v, want %v", k, x, y, got, want)
				}
				if got := s.SolveAssuming(t.Context(), 1e9, append(inputs, dominates)...); (got == Satisfiable) != (x >= y) {
					t.Errorf("%d >= %d: got %v", x, y, got)
				}
			}
		}
	}
}
