package sat

// A gate is what makes equal subcircuits one. An and has its lesser input first, and a xor its
// greater one.
type gate [2]Lit

// Const returns True or False.
func Const(value bool) Lit {
	if value {
		return True
	}
	return False
}

// And returns a literal that is true exactly if all of lits are.
func (s *Solver) And(lits ...Lit) Lit { return s.conjoin(lits, false) }

// conjoin returns the conjunction of lits, or of their negations.
func (s *Solver) conjoin(lits []Lit, negate bool) Lit {
	var room [8]Lit
	denials := room[:0]
	for _, l := range lits {
		if !negate {
			l = l.Not()
		}
		switch l {
		case True:
			return False
		case False:
		default:
			denials = append(denials, l)
		}
	}
	switch len(denials) {
	case 0:
		return True
	case 1:
		return denials[0].Not()
	case 2:
		a, b := denials[0].Not(), denials[1].Not()
		return s.and(min(a, b), max(a, b))
	}
	g := s.Var()
	for _, l := range denials {
		s.Assert(g.Not(), l.Not())
	}
	s.Assert(append(denials, g)...)
	return g
}

func (s *Solver) and(a, b Lit) Lit {
	switch a {
	case True, b:
		return b
	case False, b.Not():
		return False
	}
	g, ok := s.gates[gate{a, b}]
	if !ok {
		g = s.Var()
		s.gates[gate{a, b}] = g
		s.Assert(g.Not(), a)
		s.Assert(g.Not(), b)
		s.Assert(g, a.Not(), b.Not())
	}
	return g
}

// Or returns a literal that is true exactly if one of lits is.
func (s *Solver) Or(lits ...Lit) Lit { return s.conjoin(lits, true).Not() }

// Implies returns a literal for "not a, or b".
func (s *Solver) Implies(a, b Lit) Lit { return s.Or(a.Not(), b) }

// Xor returns a literal that is true exactly if a and b differ.
func (s *Solver) Xor(a, b Lit) Lit {
	sign := (a ^ b) & 1
	a, b = min(a, b)&^1, max(a, b)&^1
	switch a {
	case b:
		return False ^ sign
	case True:
		return b.Not() ^ sign
	}
	g, ok := s.gates[gate{b, a}]
	if !ok {
		g = s.Var()
		s.gates[gate{b, a}] = g
		s.Assert(g.Not(), a, b)
		s.Assert(g.Not(), a.Not(), b.Not())
		s.Assert(g, a.Not(), b)
		s.Assert(g, a, b.Not())
	}
	return g ^ sign
}

// If returns a literal that is a where c is true, and b elsewhere.
func (s *Solver) If(c, a, b Lit) Lit { return s.Or(s.And(c, a), s.And(c.Not(), b)) }

// A Number is a natural number in binary, least bit first. Arithmetic widens it, so nothing
// overflows. The nil Number is zero.
type Number []Lit

// Constant returns n as a Number.
func Constant(n uint64) Number {
	var bits Number
	for ; n > 0; n >>= 1 {
		bits = append(bits, Const(n&1 == 1))
	}
	return bits
}

// Unknown returns a Number of so many new variables.
func (s *Solver) Unknown(bits int) Number {
	n := make(Number, bits)
	for i := range n {
		n[i] = s.Var()
	}
	return n
}

func (n Number) bit(i int) Lit {
	if i < len(n) {
		return n[i]
	}
	return False
}

func (n Number) trim() Number {
	for len(n) > 0 && n[len(n)-1] == False {
		n = n[:len(n)-1]
	}
	return n
}

// Add returns a + b.
func (s *Solver) Add(a, b Number) Number {
	sum, carry := make(Number, max(len(a), len(b))+1), False
	for i := range sum {
		half := s.Xor(a.bit(i), b.bit(i))
		sum[i], carry = s.Xor(half, carry), s.Or(s.And(a.bit(i), b.bit(i)), s.And(half, carry))
	}
	return sum.trim()
}

// Mul returns a * b.
func (s *Solver) Mul(a, b Number) Number {
	var product Number
	for i, l := range a {
		row := make(Number, i+len(b))
		for j := range row {
			if row[j] = False; j >= i {
				row[j] = s.And(l, b[j-i])
			}
		}
		product = s.Add(product, row.trim())
	}
	return product
}

// Narrow requires n to fit in so many bits, and returns those.
func (s *Solver) Narrow(n Number, bits int) Number {
	for ; len(n) > bits; n = n[:len(n)-1] {
		s.Assert(n[len(n)-1].Not())
	}
	return n.trim()
}

// AtLeast returns a literal for a >= b.
func (s *Solver) AtLeast(a, b Number) Lit {
	result := True
	for i := range max(len(a), len(b)) {
		x, y := a.bit(i), b.bit(i).Not()
		result = s.Or(s.And(x, y), s.And(s.Or(x, y), result))
	}
	return result
}

// Exceeds returns a literal for a > b.
func (s *Solver) Exceeds(a, b Number) Lit { return s.AtLeast(b, a).Not() }

// Uint returns the value of n in the model that Solve has just found.
func (s *Solver) Uint(n Number) uint64 {
	var value uint64
	for i, l := range n {
		if s.Value(l) {
			value |= 1 << i
		}
	}
	return value
}
