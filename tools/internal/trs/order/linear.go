package order

import (
	"github.com/gomaude/gomaude/tools/internal/sat"
	"github.com/gomaude/gomaude/tools/internal/trs"
)

// This file interprets an operator as M1 x1 + ... + Mn xn + c, with matrices Mi and a vector c.
//
// Over the natural numbers a vector is greater if its first component is, and no other is less
// (Endrullis, Waldmann and Zantema, 2008). With a negative c the result is cut off at 0, and a term
// gets a lower and an upper bound that differ in their constants (Fuhs and others, 2007).
//
// Over the arctic semiring the first component of every value is a natural number, and the others
// may be any integer or minus infinity (Koprowski and Waldmann, 2008).

// An algebra is a family that a path order can build on.
type algebra interface {
	family
	// keep asserts that if when is true, a term of f weighs at least as much as its argument i.
	keep(f *trs.Op, i int, when sat.Lit)
	// collapse asserts that if when is true, a term of f weighs the same as its argument i.
	collapse(f *trs.Op, i int, when sat.Lit)
}

type trivial struct{}

func (trivial) compare(s, t *trs.Term) comparison { return comparison{sat.True, sat.False} }
func (trivial) regards(*trs.Op, int) sat.Lit      { return sat.False }
func (trivial) keep(*trs.Op, int, sat.Lit)        {}
func (trivial) collapse(*trs.Op, int, sat.Lit)    {}

// A row is one component of a linear function. Coefficient i*Dimension+j is that of component j of
// argument or variable i.
type row struct {
	coefficients []number
	low, high    number // the constant, in the lower and in the upper bound
}

// A value is the meaning of a term.
type value struct {
	rows []row
	errors
}

type linear struct {
	semiring
	Template
	monotone bool
	meanings map[*trs.Op][]row
	values   trs.Table[*value]
}

func newLinear(c circuit, t Template) *linear {
	return &linear{semiring: semiring{circuit: c, arctic: t.Algebra == Max, limit: t.Limit}, Template: t, meanings: map[*trs.Op][]row{}}
}

func (l *linear) meaning(f *trs.Op) []row {
	if known, ok := l.meanings[f]; ok {
		return known
	}
	rows := make([]row, l.Dimension)
	if f.Unmarked != nil { // nothing reads the other components
		rows = rows[:1]
	}
	for n := range rows {
		r := &rows[n]
		for i := range f.Arity * l.Dimension {
			switch {
			case l.arctic:
				r.coefficients = append(r.coefficients, number{l.Var(), l.Between(l.Least, l.Coefficient)})
			case l.monotone && n == 0 && i%l.Dimension == 0:
				r.coefficients = append(r.coefficients, number{Tally: l.Between(1, l.Coefficient)})
			default:
				r.coefficients = append(r.coefficients, number{Tally: l.Between(0, l.Coefficient)})
			}
		}
		switch {
		case l.arctic && n > 0:
			r.low = number{l.Var(), l.Between(l.Least, l.Constant)}
		case l.arctic || f.Arity == 0 || f.Unmarked != nil:
			r.low = number{Tally: l.Between(0, l.Constant)}
		default:
			r.low = number{Tally: l.Between(l.Least, l.Constant)}
		}
	}
	l.meanings[f] = rows
	return rows
}

func (l *linear) regards(f *trs.Op, i int) sat.Lit {
	some := sat.False
	for _, r := range l.meaning(f) {
		for _, c := range r.coefficients[i*l.Dimension:][:l.Dimension] {
			some = l.Or(some, l.isNotZero(c))
		}
	}
	return some
}

func (l *linear) keep(f *trs.Op, i int, when sat.Lit) {
	r := l.meaning(f)[0]
	l.Assert(when.Not(), l.atLeast(r.coefficients[i], l.one()))
	l.Assert(when.Not(), r.low.Reaches(0))
}

func (l *linear) collapse(f *trs.Op, i int, when sat.Lit) {
	r := l.meaning(f)[0]
	l.keep(f, i, when)
	l.Assert(when.Not(), l.atLeast(l.one(), r.coefficients[i]))
	l.Assert(when.Not(), r.low.Reaches(1).Not())
	for j, c := range r.coefficients {
		if j != i {
			l.Assert(when.Not(), l.isNotZero(c).Not())
		}
	}
}

func (l *linear) value(t *trs.Term) *value {
	v, known := l.values.Get(t)
	if known {
		return v
	}
	if t.IsVar() {
		v = l.variable(int(t.Var))
	} else {
		v = l.apply(t)
	}
	l.values.Add(t, v)
	return v
}

func (l *linear) variable(x int) *value {
	v := &value{rows: make([]row, l.Dimension), errors: errors{sat.False, sat.False}}
	for n := range v.rows {
		r := &v.rows[n]
		r.coefficients = l.extend(nil, (x+1)*l.Dimension)
		r.coefficients[x*l.Dimension+n] = l.one()
		if n > 0 { // else the constant 0 says, in both semirings, that the value is not negative
			r.low, r.high = l.zero(), l.zero()
		}
	}
	return v
}

func (l *linear) apply(t *trs.Term) *value {
	args := make([]*value, len(t.Args))
	for i, a := range t.Args {
		args[i] = l.value(a)
	}
	meaning := l.meaning(t.Op)
	v := &value{rows: make([]row, len(meaning))}
	if l.isFull() {
		return v // with both errors true
	}
	subtracts := l.Least < 0 && !l.arctic
	for n, m := range meaning {
		r := row{low: m.low, high: m.low}
		for i, factor := range m.coefficients {
			arg := args[i/l.Dimension].rows[i%l.Dimension]
			r.coefficients = l.extend(r.coefficients, len(arg.coefficients))
			for x, c := range arg.coefficients {
				r.coefficients[x] = l.add(r.coefficients[x], l.mul(factor, c))
			}
			r.low = l.add(r.low, l.mul(factor, arg.low))
			if subtracts {
				r.high = l.add(r.high, l.mul(factor, arg.high))
			}
		}
		switch {
		case !subtracts:
			r.high = r.low
		case t.IsGround():
			r.low.Tally, r.high.Tally = r.low.Floored(0), r.high.Floored(0)
		default:
			r.high.Tally = r.high.Floored(0)
		}
		v.rows[n] = r
	}
	for i, a := range args {
		l.inherit(a.errors, l.regards(t.Op, i))
	}
	v.errors = l.takeErrors()
	return v
}

func (l *linear) compare(s, t *trs.Term) comparison {
	a, b := l.value(s), l.value(t)
	weakly := []sat.Lit{a.raised.Not(), b.lowered.Not()}
	strictly := []sat.Lit{l.exceeds(a.rows[0].low, b.rows[0].high)}
	for n, right := range b.rows {
		left := l.extend(a.rows[n].coefficients, len(right.coefficients))
		weakly = append(weakly, l.atLeast(a.rows[n].low, right.high))
		for x, c := range right.coefficients {
			weakly = append(weakly, l.atLeast(left[x], c))
			if l.arctic && n == 0 {
				strictly = append(strictly, l.exceeds(left[x], c))
			}
		}
	}
	all := l.And(weakly...)
	return comparison{all, l.And(append(strictly, all)...)}
}
