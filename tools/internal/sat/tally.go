package sat

// A Tally is a small integer in unary: a literal for each value that it may reach. That takes more
// gates than a Number, but what is known of the inputs shows at once in the result. The zero Tally
// is 0.
type Tally struct {
	least   int
	reaches []Lit // reaches[i] says that it exceeds least+i, and implies reaches[i-1]
}

// Exactly returns n as a Tally.
func Exactly(n int) Tally { return Tally{least: n} }

// Between returns a Tally of new variables.
func (s *Solver) Between(least, most int) Tally {
	t := Tally{least, s.Unknown(most - least)}
	for i := 1; i < len(t.reaches); i++ {
		s.Assert(t.reaches[i].Not(), t.reaches[i-1])
	}
	return t
}

// Bounds returns the least and the greatest value that t may have.
func (t Tally) Bounds() (least, most int) { return t.least, t.least + len(t.reaches) }

// Reaches returns a literal for t >= n.
func (t Tally) Reaches(n int) Lit {
	switch least, most := t.Bounds(); {
	case n <= least:
		return True
	case n > most:
		return False
	}
	return t.reaches[n-t.least-1]
}

// Tabulate returns the Tally within these bounds that is at least n where reaches(n) is true. Each
// such literal must imply the one before it.
func Tabulate(least, most int, reaches func(n int) Lit) Tally {
	t := Tally{least: least}
	for n := least + 1; n <= most; n++ {
		switch l := reaches(n); l {
		case False:
			return t
		case True:
			t = Tally{least: n}
		default:
			if t.reaches == nil {
				t.reaches = make([]Lit, 0, most-n+1)
			}
			t.reaches = append(t.reaches, l)
		}
	}
	return t
}

// Plus returns t + n.
func (t Tally) Plus(n int) Tally { return Tally{t.least + n, t.reaches} }

// Capped returns the lesser of t and limit.
func (t Tally) Capped(limit int) Tally {
	if t.least >= limit {
		return Exactly(limit)
	}
	return Tally{t.least, t.reaches[:min(len(t.reaches), limit-t.least)]}
}

// Floored returns the greater of t and limit.
func (t Tally) Floored(limit int) Tally {
	least, most := t.Bounds()
	if least >= limit {
		return t
	}
	return Tally{limit, t.reaches[min(limit, most)-least:]}
}

// Sum returns the lesser of a + b and limit (Bailleux and Boufkhad, 2003).
func (s *Solver) Sum(a, b Tally, limit int) Tally {
	switch {
	case len(a.reaches) == 0:
		return b.Plus(a.least).Capped(limit)
	case len(b.reaches) == 0:
		return a.Plus(b.least).Capped(limit)
	case a.least+b.least >= limit:
		return Exactly(limit)
	}
	sum := Tally{a.least + b.least, s.Unknown(min(len(a.reaches)+len(b.reaches), limit-a.least-b.least))}
	for x := a.least; x <= a.least+len(a.reaches); x++ {
		for y := b.least; y <= b.least+len(b.reaches) && x+y <= limit; y++ {
			s.Assert(a.Reaches(x).Not(), b.Reaches(y).Not(), sum.Reaches(x+y))
			s.Assert(a.Reaches(x+1), b.Reaches(y+1), sum.Reaches(x+y+1).Not())
		}
	}
	return sum
}

// Product returns the lesser of a * b and limit. The factor a must not be negative.
func (s *Solver) Product(a, b Tally, limit int) Tally {
	leastA, mostA := a.Bounds()
	leastB, mostB := b.Bounds()
	least, most := min(leastA*leastB, mostA*leastB, limit), min(max(leastA*mostB, mostA*mostB), limit)
	var cases []Lit
	return Tabulate(least, most, func(n int) Lit {
		cases = cases[:0]
		for x := leastA; x <= mostA; x++ {
			switch {
			case n > 0 && x > 0: // a greater factor does too
				cases = append(cases, s.And(a.Reaches(x), b.Reaches((n+x-1)/x)))
			case n <= 0 && x == 0:
				cases = append(cases, a.Reaches(1).Not())
			case n <= 0: // a lesser factor does too
				cases = append(cases, s.And(a.Reaches(x+1).Not(), b.Reaches(n/x)))
			}
		}
		return s.Or(cases...)
	})
}

// Max returns the greater of a and b.
func (s *Solver) Max(a, b Tally) Tally {
	leastA, mostA := a.Bounds()
	leastB, mostB := b.Bounds()
	return Tabulate(max(leastA, leastB), max(mostA, mostB), func(n int) Lit { return s.Or(a.Reaches(n), b.Reaches(n)) })
}

// Dominates returns a literal that implies a >= b. It may be false although that is so.
func (s *Solver) Dominates(a, b Tally) Lit {
	leastA, mostA := a.Bounds()
	leastB, mostB := b.Bounds()
	switch {
	case leastA >= mostB:
		return True
	case mostA < leastB:
		return False
	case leastB == mostB:
		return a.Reaches(leastB)
	case leastA == mostA:
		return b.Reaches(leastA + 1).Not()
	}
	g := s.Wish()
	for n := max(leastA+1, leastB); n <= min(mostA+1, mostB); n++ {
		s.Assert(g.Not(), b.Reaches(n).Not(), a.Reaches(n))
	}
	return g
}

// Int returns the value of t in the model that Solve has just found.
func (s *Solver) Int(t Tally) int {
	n := t.least
	for _, l := range t.reaches {
		if s.Value(l) {
			n++
		}
	}
	return n
}
