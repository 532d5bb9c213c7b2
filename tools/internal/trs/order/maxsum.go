package order

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/trs"
)

// maxSum interprets an operator as a sum, c + a1 x1 + ... + an xn, unless a right side gives two of
// its arguments the same variable. A sum would count that twice, so such an operator means
// max(c, a1 (x1 + c1), ..., an (xn + cn)) (Yamada, Kusakari and Sakabe, 2014). Each ai is 0 or 1. A
// term then means the greatest of several sums.
type maxSum struct {
	semiring
	Template
	takesMax map[*trs.Op]bool
	meanings map[*trs.Op]*weights
	values   trs.Table[*maximum]
}

type weights struct {
	constant          number
	factors, premiums []number // the ai and the ci
}

type maximum struct {
	sums []row // of which low is the constant
	errors
}

const maxSums = 24 // in the meaning of a term

func newMaxSum(c circuit, t Template, rules []*trs.Rule) *maxSum {
	m := &maxSum{semiring: semiring{circuit: c, limit: t.Limit}, Template: t, takesMax: map[*trs.Op]bool{}, meanings: map[*trs.Op]*weights{}}
	for _, r := range rules {
		for _, u := range r.R.Positions() {
			if len(u.Args) < 2 || m.takesMax[u.Op] || c.isFull() {
				continue
			}
			separately := 0
			for _, a := range u.Args {
				separately += len(a.Vars())
			}
			m.takesMax[u.Op] = separately > len(u.Vars())
		}
	}
	return m
}

func (m *maxSum) meaning(f *trs.Op) *weights {
	if m.meanings[f] == nil {
		w := &weights{constant: number{Tally: m.Between(0, m.Constant)}}
		for range f.Arity {
			w.factors = append(w.factors, number{Tally: m.Between(0, 1)})
			if m.takesMax[f] {
				w.premiums = append(w.premiums, number{Tally: m.Between(0, m.Constant)})
			}
		}
		m.meanings[f] = w
	}
	return m.meanings[f]
}

func (m *maxSum) regards(f *trs.Op, i int) sat.Lit { return m.meaning(f).factors[i].Reaches(1) }

func (m *maxSum) keep(f *trs.Op, i int, when sat.Lit) { m.Assert(when.Not(), m.regards(f, i)) }

func (m *maxSum) collapse(f *trs.Op, i int, when sat.Lit) {
	w := m.meaning(f)
	m.keep(f, i, when)
	m.Assert(when.Not(), w.constant.Reaches(1).Not())
	for j := range f.Arity {
		switch {
		case j != i:
			m.Assert(when.Not(), m.regards(f, j).Not())
		case m.takesMax[f]:
			m.Assert(when.Not(), w.premiums[i].Reaches(1).Not())
		}
	}
}

// plus returns a + factor * b.
func (m *maxSum) plus(a row, factor number, b row) row {
	sum := row{coefficients: slices.Clone(m.extend(a.coefficients, len(b.coefficients))), low: m.add(a.low, m.mul(factor, b.low))}
	for x, c := range b.coefficients {
		sum.coefficients[x] = m.add(sum.coefficients[x], m.mul(factor, c))
	}
	return sum
}

func (m *maxSum) value(t *trs.Term) *maximum {
	v, known := m.values.Get(t)
	if known {
		return v
	}
	if t.IsVar() {
		v = &maximum{[]row{{coefficients: append(m.extend(nil, int(t.Var)), m.one())}}, errors{sat.False, sat.False}}
	} else {
		v = m.apply(t)
	}
	m.values.Add(t, v)
	return v
}

func (m *maxSum) apply(t *trs.Term) *maximum {
	args := make([]*maximum, len(t.Args))
	for i, a := range t.Args {
		args[i] = m.value(a)
	}
	w := m.meaning(t.Op)
	sums := []row{{low: w.constant}}
	for i, arg := range args {
		if m.isFull() { // the search is given up
			break
		}
		m.inherit(arg.errors, m.regards(t.Op, i))
		var next []row
		for _, b := range arg.sums {
			if m.takesMax[t.Op] {
				next = append(next, m.plus(row{low: m.mul(w.factors[i], w.premiums[i])}, w.factors[i], b))
				continue
			}
			for _, a := range sums {
				next = append(next, m.plus(a, w.factors[i], b))
			}
		}
		if m.takesMax[t.Op] {
			next = append(sums, next...)
		}
		if sums = next; len(sums) > maxSums { // the greatest of fewer sums is a lower bound
			sums, m.lowered = sums[:maxSums], append(m.lowered, sat.True)
		}
	}
	return &maximum{sums, m.takeErrors()}
}

func (m *maxSum) compare(s, t *trs.Term) comparison {
	a, b := m.value(s), m.value(t)
	weakly, strictly := []sat.Lit{b.lowered.Not()}, []sat.Lit{b.lowered.Not()}
	for _, right := range b.sums {
		var someWeakly, someStrictly []sat.Lit
		for _, left := range a.sums {
			var all []sat.Lit
			for x, c := range m.extend(left.coefficients, len(right.coefficients))[:len(right.coefficients)] {
				all = append(all, m.atLeast(c, right.coefficients[x]))
			}
			covers := m.And(all...)
			someWeakly = append(someWeakly, m.And(covers, m.atLeast(left.low, right.low)))
			someStrictly = append(someStrictly, m.And(covers, m.exceeds(left.low, right.low)))
		}
		weakly, strictly = append(weakly, m.Or(someWeakly...)), append(strictly, m.Or(someStrictly...))
	}
	return comparison{m.And(weakly...), m.And(strictly...)}
}
