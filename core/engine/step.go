package engine

// The instructions that are written in Go, for the interpreter and for native code alike.

import (
	"math/big"
	"slices"
)

// step executes in, and reports whether it succeeded. It starts with a safe point.
func (m *Machine) step(in *instr) bool {
	m.current = address(in)
	if m.top > m.limit {
		m.relieve(in)
	}
	m.tick()
	a, b, f := m.get(in.a), m.get(in.b), in.symbol
	var d ref
	switch in.op {
	case opCount:
		m.refuel()
		return true
	case opTestSort:
		return in.aux.(*sortTest).sorts.has(m.sortOf(m.classify(a)))
	case opEqual:
		return m.equal(a, b)
	case opArith:
		d = m.arith(in, a, b)
	case opTruthTable:
		d = m.lookUpTruth(in)
	case opBuild:
		m.loadArgs(in)
		d = m.build(f, m.args, 0)
	case opMake, opRemake, opAmend:
		d, isNew := m.stepMake(in, a, b)
		m.set(in.d, d)
		return isNew
	case opDelay:
		m.loadArgs(in)
		d = m.delay(f, b, m.args)
	case opSuspend:
		d = m.withFlags(a, unreduced)
	case opInstance:
		m.loadArgs(in)
		d = m.instantiate(in.aux.(*template), m.args)
	case opNumber:
		d = m.newBigInt(in.aux.(*big.Int))
	case opBuiltin:
		if m.loadArgs(in); in.flag {
			d = m.applyBuiltin(f, m.builtinArgs(m.args[0]))
		} else {
			d = m.applyBuiltin(f, m.args)
		}
	case opRecall:
		if d = m.recall(a); d != none {
			m.fuel--
		}
	case opMemoize:
		m.memoize(a, b)
		return true
	case opUpdate:
		m.update(a, b)
		return true
	case opClassify:
		if in.flag {
			m.resort(a)
		} else {
			m.classify(a)
		}
		return true
	case opLower:
		m.Stats.Memberships++
		m.setSort(a, int(in.k))
		return true
	case opNextArgument:
		if i := m.advance(in); i < m.length(a) && m.word(a, m.size(a)) != shallow {
			d = m.argument(a, i)
		}
	case opCons:
		d = m.cons(a, b)
	case opPeel:
		if n, base := m.tower(f, a); m.compareNumbers(n, b) >= 0 {
			d, _ = m.makeTower(f, m.add(n, b, -1), base, m.portionFlags(f, a, in.flag))
		}
	case opUnwrap:
		d = m.unwrap(in, a, b)
	case opNegated:
		if m.symbolOf(a) == f {
			d = m.argument(a, 0)
		}
	case opPair:
		d = m.nextPair(in, a)
	case opOpen:
		d = m.open(f, a)
	case opClose:
		if d = m.close(f, a); d == a && in.flag && !m.isThunk(a) {
			d = m.withFlags(a, m.program.thunkFlags) // it is the whole term that is being rewritten
		}
		if in.flag && f.strategy == nil && d != none && m.head(d) == f.head && m.isThunk(d) {
			if last := &m.heap[d.index()+m.size(d)]; *last == none {
				*last = shallow
			}
		}
	case opTestEmpty:
		return m.length(a) == 0
	case opRest:
		d = m.rest(in, a)
	case opTestPresent, opTestRepeated, opPick, opTestRest, opSubtract, opSplit, opTestPortion:
		return m.stepBag(in, a, b)
	default:
		return m.stepList(in, a, b)
	}
	return m.give(in, d)
}

// give writes the result of an instruction, which has failed if that is none.
func (m *Machine) give(in *instr, d ref) bool {
	m.set(in.d, d)
	return d != none
}

// advance returns how often a generator has been asked before.
func (m *Machine) advance(in *instr) int {
	n := 0
	if state := m.get(in.s); state != none {
		n = state.int() + 1
	}
	m.set(in.s, small(n))
	return n
}

func (m *Machine) stepMake(in *instr, a, b ref) (ref, bool) {
	switch in.op {
	case opMake:
		if m.loadArgs(in); in.symbol.shape == shapeTower {
			return m.makeTower(in.symbol, b, m.args[0], 0)
		}
		return m.make(in.symbol, m.args, 0)
	case opAmend:
		return m.amend(m.loadArgs(in), a)
	}
	if b == zero {
		return m.withFlags(a, 0), true
	}
	m.args = m.args[:0]
	for ; b != zero; b = m.word(b, 2) {
		m.args = append(m.args, m.word(b, 1))
	}
	slices.Reverse(m.args)
	return m.withArguments(a, m.args, 0)
}

// withArguments is remake for distinct arguments, or for the same ones if args is empty.
func (m *Machine) withArguments(t ref, args []ref, flags ref) (ref, bool) {
	if len(args) == 0 {
		return m.withFlags(t, flags), true
	}
	f := m.symbolOf(t)
	if f.shape != shapeBag || m.bagTotal(t) == len(args) {
		return m.remake(t, args, flags)
	}
	items, parts := m.bagItems(t), slices.Clone(args)
	for i, a := range args {
		if n := items[2*i+1].int(); n > 1 {
			parts[i] = m.bagTimes(f, a, n, flags)
		}
	}
	t, isNew := m.makeBag(f, parts, flags)
	return t, isNew || m.head(t) == f.head && !slices.Contains(args, t)
}

// unwrap gives the towers inside a that have at least levels levels, the whole first.
func (m *Machine) unwrap(in *instr, a, levels ref) ref {
	f := in.symbol
	n, base := m.tower(f, a)
	tried := m.advance(in)
	above, most := small(tried), m.add(n, levels, -1)
	if exact := in.k != 0; exact && tried == 0 {
		above = most
	} else if exact {
		return none
	}
	if m.sign(most) < 0 || m.compareNumbers(above, most) > 0 {
		return none
	}
	m.set(in.e, above)
	if above == zero {
		return a
	}
	inner, _ := m.makeTower(f, m.add(n, above, -1), base, m.portionFlags(f, a, in.flag))
	return inner
}

// nextPair gives the ways to see t as two arguments of a binary operator with axioms.
func (m *Machine) nextPair(in *instr, t ref) ref {
	f := in.symbol
	left, right := f.identity != none && (f.LeftID || f.Comm), f.identity != none && (f.RightID || f.Comm)
	for {
		var x, y ref
		switch way := m.advance(in); {
		case way == 0 && m.head(t) == f.head:
			x, y = m.word(t, 1), m.word(t, 2)
		case way == 1 && m.head(t) == f.head && f.Comm && !m.equal(m.word(t, 1), m.word(t, 2)):
			x, y = m.word(t, 2), m.word(t, 1)
		case way > 1 && !in.flag, way > 4:
			return none
		case way == 2 && left:
			x, y = f.identity, t
		case way == 3 && right && !(left && m.isIdentity(f, t)):
			x, y = t, f.identity
		case way == 4 && f.Idem && !m.isIdentity(f, t):
			x, y = t, t
		default:
			continue
		}
		m.set(in.e, y)
		return x
	}
}

// classify gives a thunk the sort that memberships give it, in place, and returns it.
func (m *Machine) classify(t ref) ref {
	if !m.isUnsorted(t) {
		return t
	}
	if m.runs++; m.runs > maxRunDepth {
		m.tooDeep()
	}
	m.resort(t)
	m.heap[t>>1] &^= unsorted
	if f := m.symbolOf(t); len(f.memberships) > 0 && m.isPlain() {
		m.plainClassify(f, t)
	} else if len(f.memberships) > 0 {
		m.call(f.function(roleClassifier), t)
	}
	m.runs--
	return t
}

// resort classifies the arguments of a node, and gives it the sort that then follows.
func (m *Machine) resort(t ref) {
	if m.singles = m.appendArguments(m.singles[:0], t, false); !slices.ContainsFunc(m.singles, m.isThunk) {
		return
	}
	args := slices.Clone(m.singles)
	for _, a := range args {
		m.classify(a)
	}
	again, _ := m.withArguments(t, args, 0)
	m.setSort(t, m.sortOf(again))
}
