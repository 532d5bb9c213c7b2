package term

import (
	"cmp"
	"math/big"
	"strings"
)

// Equal reports whether a and b are the same term. It ignores sorts given by memberships.
func Equal(a, b *Term) bool { return a == b || a.hash == b.hash && Compare(a, b) == 0 }

// Compare orders terms as Maude orders the arguments of commutative operators: by arity, then by
// order of declaration, with variables after the constants, and then by arguments.
func Compare(a, b *Term) int {
	for a != b {
		if c := compareTops(a, b); c != 0 || len(a.Args) == 0 {
			return c
		}
		if a.Symbol.Assoc && a.Symbol.Comm {
			return compareBags(a.Args, b.Args)
		}
		if c := cmp.Compare(len(a.Args), len(b.Args)); c != 0 {
			return c
		}
		last := len(a.Args) - 1
		for i := range last {
			if c := Compare(a.Args[i], b.Args[i]); c != 0 {
				return c
			}
		}
		a, b = a.Args[last], b.Args[last]
	}
	return 0
}

// variableOrder is above the Order of every constant and below that of every other operator.
const variableOrder = 1<<32 - 1

// Order returns a number that orders operators as Compare does. Maude makes the instance of a
// polymorphic operator when it is first used, so the first call gives that its place among them.
func (f *Symbol) Order() uint64 {
	if f == nil {
		return variableOrder
	}
	index := uint32(f.Index)
	if f.Polymorph != nil {
		if f.place.Load() == 0 {
			f.place.CompareAndSwap(0, f.Polymorph.places.Add(1))
		}
		index = f.place.Load() - 1
	}
	return uint64(len(f.Domain))<<32 | uint64(index)
}

func compareTops(a, b *Term) int {
	if a.Symbol != b.Symbol {
		return cmp.Compare(a.Symbol.Order(), b.Symbol.Order())
	}
	if a.value == nil && b.value == nil {
		return 0
	}
	switch x := a.value.(type) {
	case variable:
		return cmp.Compare(x.rank, b.value.(variable).rank)
	case float64:
		y, _ := b.Float()
		return cmp.Compare(x, y)
	case string:
		y, _ := b.Text()
		return strings.Compare(x, y)
	case *big.Rat:
		return x.Cmp(b.value.(*big.Rat))
	}
	return a.Count().Cmp(b.Count())
}

// compareBags compares by the number of distinct arguments, then pairwise by multiplicity and
// by argument.
func compareBags(a, b []*Term) int {
	if c := cmp.Compare(distinct(a), distinct(b)); c != 0 {
		return c
	}
	for len(a) > 0 {
		m, n := Multiplicity(a), Multiplicity(b)
		if m != n {
			return cmp.Compare(m, n)
		}
		if c := Compare(a[0], b[0]); c != 0 {
			return c
		}
		a, b = a[m:], b[n:]
	}
	return 0
}

func distinct(args []*Term) (n int) {
	for ; len(args) > 0; args = args[Multiplicity(args):] {
		n++
	}
	return n
}

// Multiplicity returns how many copies of its first term args starts with.
func Multiplicity(args []*Term) int {
	n := 1
	for n < len(args) && Equal(args[0], args[n]) {
		n++
	}
	return n
}
