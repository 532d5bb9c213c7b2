package engine

// Integers. Where no statement can apply to a numeral, s^n(0) and its negation are held as the
// number itself: small, int64 or big, whichever is the least that fits. Elsewhere numerals are
// ordinary towers. The count of every tower is such a number.

import (
	"math/big"
	mathbits "math/bits"
	"unsafe"

	"github.com/gomaude/gomaude/core/term"
)

// numbers names the operators whose numerals are held as numbers. All are nil if there is none,
// and minus may be nil by itself.
type numbers struct {
	zero, succ, minus *symbol
	sorts             [3]int // of the negative numbers, zero and the positive ones
}

func (n *numbers) sort(value int) int {
	switch {
	case value > 0:
		return n.sorts[2]
	case value < 0:
		return n.sorts[0]
	}
	return n.sorts[1]
}

// holds reports whether terms of kind k can be numbers.
func (n *numbers) holds(k *term.Kind) bool { return n.succ != nil && n.succ.Range == k }

// findNumbers chooses the first successor whose numerals all have one sort and are inert.
func (p *Program) findNumbers() {
	for i := range p.symbols {
		succ := &p.symbols[i]
		zeroTerm := succ.TermHook("zeroTerm")
		if succ.Special() != "SuccSymbol" || !succ.Iter || zeroTerm == nil || len(zeroTerm.Args) > 0 {
			continue
		}
		zero := p.symbol(zeroTerm.Symbol)
		positive := succ.ResultSort(zeroTerm.Sort)
		if succ.ResultSort(positive) != positive || p.touchesNumerals(zero, succ, zero) || p.touchesNumerals(succ, succ, zero) {
			continue
		}
		p.numbers = numbers{zero: zero, succ: succ, sorts: [3]int{0, zeroTerm.Sort.Index, positive.Index}}
		for j := range p.symbols {
			if minus := &p.symbols[j]; minus.Special() == "MinusSymbol" && minus.OpHook("succSymbol") == succ.Symbol &&
				minus.Free() && minus.Range == succ.Range && !p.touchesNumerals(minus, succ, zero) {
				p.numbers.minus, p.numbers.sorts[0] = minus, minus.ResultSort(positive).Index
				break
			}
		}
		return
	}
}

// touchesNumerals reports whether something might have to be done to a numeral headed by f.
func (p *Program) touchesNumerals(f, succ, zero *symbol) bool {
	var fits func(t *term.Term) bool
	fits = func(t *term.Term) bool {
		if t.Symbol == succ.Symbol || t.Symbol == f.Symbol && f != zero {
			return fits(t.Args[0])
		}
		return p.canBecome(t, succ.Symbol) || p.canBecome(t, zero.Symbol)
	}
	for _, clauses := range [][]*clause{f.equations, f.memberships} {
		for _, c := range clauses {
			if fits(c.LHS) {
				return true
			}
		}
	}
	return f.Memo || f.Strategy != nil
}

func (m *Machine) isNumber(t ref) bool { return m.head(t) <= headBig }

func (m *Machine) sign(t ref) int {
	n, ok := m.int64(t)
	if !ok {
		n = int64(m.word(t, 1).int())
	}
	return int(n>>63 | int64(uint64(-n)>>63))
}

// int64 returns the value of t if it is a number that fits.
func (m *Machine) int64(t ref) (n int64, ok bool) {
	if t.isSmall() {
		return int64(t.int()), true
	}
	if m.header(t).head() != headInt64 {
		return 0, false
	}
	return int64(m.raw64(t)), true
}

func (m *Machine) raw64(t ref) uint64 { return uint64(m.word(t, 1)) | uint64(m.word(t, 2))<<32 }

func (m *Machine) newInt(n int64) ref {
	if -maxSmall-1 <= n && n <= maxSmall {
		return small(int(n))
	}
	return m.node(header(headInt64, m.program.numbers.sort(int(n>>63|1)), 0), ref(n), ref(n>>32))
}

const wordsPerLimb = mathbits.UintSize / 32

// bigInt returns the value of a number. It shares the heap's memory, so it must not be modified,
// nor kept past a safe point.
func (m *Machine) bigInt(t ref) *big.Int {
	if n, ok := m.int64(t); ok {
		return big.NewInt(n)
	}
	return m.viewBigInt(new(big.Int), t)
}

func (m *Machine) viewBigInt(n *big.Int, t ref) *big.Int {
	size := m.word(t, 1).int()
	words := m.words(t, 2, max(size, -size))
	n.SetBits(unsafe.Slice((*big.Word)(unsafe.Pointer(&words[0])), len(words)/wordsPerLimb))
	if size < 0 {
		n.Neg(n)
	}
	return n
}

// ownBigInt is bigInt for a caller that keeps the value.
func (m *Machine) ownBigInt(t ref) *big.Int { return new(big.Int).Set(m.bigInt(t)) }

func (m *Machine) newBigInt(n *big.Int) ref {
	if n.IsInt64() {
		return m.newInt(n.Int64())
	}
	limbs := n.Bits()
	size := len(limbs) * wordsPerLimb
	t, room := m.alloc(header(headBig, m.program.numbers.sort(n.Sign()), 0), 1+size)
	room[0] = small(size * n.Sign())
	copy(room[1:], unsafe.Slice((*ref)(unsafe.Pointer(&limbs[0])), size))
	return t
}

// add returns a + sign*b for two numbers, where sign is 1 or -1.
func (m *Machine) add(a, b ref, sign int) ref {
	if a.isSmall() && b.isSmall() {
		return m.newInt(int64(a.int() + sign*b.int()))
	}
	if sign < 0 {
		return m.newBigInt(new(big.Int).Sub(m.bigInt(a), m.bigInt(b)))
	}
	return m.newBigInt(new(big.Int).Add(m.bigInt(a), m.bigInt(b)))
}

func (m *Machine) compareNumbers(a, b ref) int {
	x, okA := m.int64(a)
	y, okB := m.int64(b)
	switch {
	case !okA || !okB:
		return m.bigInt(a).Cmp(m.bigInt(b))
	case x < y:
		return -1
	case x > y:
		return 1
	}
	return 0
}

// tower returns n and base such that t is f^n(base) and base is not headed by f.
func (m *Machine) tower(f *symbol, t ref) (n, base ref) {
	switch h := m.head(t); {
	case h == f.head:
		return m.word(t, 1), m.word(t, 2)
	case h <= headBig && f == m.program.numbers.succ && m.sign(t) > 0:
		return t, zero
	}
	return zero, t
}

// makeTower returns f^n(arg), and whether that is a new node, which then has flags.
func (m *Machine) makeTower(f *symbol, n, arg, flags ref) (ref, bool) {
	if n == zero {
		return arg, false
	}
	if f == m.program.numbers.succ && m.isNumber(arg) && m.sign(arg) >= 0 {
		return m.add(arg, n, 1), false
	}
	sort := m.towerSort(f, n, arg)
	if m.head(arg) == f.head {
		n, arg = m.add(n, m.word(arg, 1), 1), m.word(arg, 2)
	}
	return m.node(header(f.head, sort, flags), n, arg), true
}

func (m *Machine) towerSort(f *symbol, n, arg ref) int {
	next := f.sorts().next
	s := m.sortOf(arg)
	if once := next[s]; n == one || next[once] == once {
		return int(once)
	}
	return f.IterSort(f.Range.Sorts[s], m.bigInt(n)).Index
}
