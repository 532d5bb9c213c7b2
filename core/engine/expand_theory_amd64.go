package engine

// Matching modulo axioms on amd64, where the subject is a small integer or a vector.

import x86 "github.com/gomaude/gomaude/core/engine/internal/amd64"

// theory expands an instruction of an equational theory, and reports whether it has a template.
func (e *expander) theory() bool {
	in, f := e.in, e.in.symbol
	switch in.op {
	case opPeel, opMake:
		return e.numeral()
	case opOpen:
		alien := e.aside(e.openAlien)
		e.loadHead(slot(in.a), e.numbers.holds(f.Range), alien)
		e.Cmp(cx.L(), x86.Imm(f.head))
		e.If(x86.NotEqual, alien)
		e.Mov(slot(in.d), ax.L())
	case opClose:
		e.close()
	case opNextArgument:
		if f.shape != shapeBag {
			return false
		}
		slow := e.slow()
		e.vector(slot(in.a), slow)
		e.Mov(cx.L(), field(ax, 1))
		e.Lea(ax.L(), ax.At(0).Plus(cx, 2))
		e.Cmp(field(ax, 1), x86.Imm(shallow))
		e.If(x86.Equal, e.fail())
		e.Jump(slow)
	case opTestEmpty:
		e.Mov(ax.L(), slot(in.a))
		e.Cmp(field(ax, 1), x86.Imm(zero))
		e.If(x86.NotEqual, e.fail())
	case opTestPresent, opPick:
		return e.pick()
	case opTestRepeated:
		e.vector(slot(in.a), e.slow())
		e.Mov(cx.L(), field(ax, 1))
		next := e.Here()
		e.Sub(cx.L(), x86.Imm(2))
		e.If(x86.Negative, e.fail())
		e.Add(ax.L(), x86.Imm(refAt(2)))
		e.Cmp(field(ax, 1), x86.Imm(one))
		e.If(x86.Equal, next)
	case opTestRest:
		return e.testRest()
	case opFlatten:
		e.vector(slot(in.a), e.slow())
		e.Mov(slot(in.d), ax.L())
	case opLength:
		e.Mov(ax.L(), slot(in.a))
		e.Mov(ax.L(), field(ax, 1))
		e.Mov(cx.L(), x86.Imm(2))
		e.Sub(cx.L(), ax.L())
		e.MovIf(x86.Greater, ax.L(), cx.L())
		e.Mov(slot(in.d), ax.L())
	case opTestGap:
		e.Mov(ax.L(), slot(in.b))
		e.Sub(ax.L(), slot(in.a))
		e.Cmp(ax.L(), x86.Imm(2*in.k))
		e.If(x86.Less, e.fail())
	case opFirst, opLast:
		e.listEnd()
	case opSpan:
		return e.span()
	case opTestSlice:
		sel, empty := in.aux.(*selection), e.fail()
		if sel.mayBeEmpty {
			empty = e.next()
		}
		e.Mov(ax.L(), slot(in.args[1]))
		e.Cmp(ax.L(), slot(in.args[2]))
		e.If(x86.Equal, empty)
		e.Mov(ax.L(), slot(in.args[0]))
		e.hasSort(sel.covers, len(f.Range.Sorts), e.slow())
	default:
		return false
	}
	return true
}

// openAlien wraps the term in AX, which has another top, in an open node.
func (e *expander) openAlien() {
	f, slow := e.in.symbol, e.slow()
	if f.compoundIdentity || f.LeftID != f.RightID {
		e.Jump(slow)
		return
	}
	e.Cmp(topRegister.L(), e.state.limit)
	e.If(x86.Above, slow)
	e.Mov(cx.L(), x86.Imm(one))
	e.Mov(dx.L(), x86.Imm(zero))
	e.Cmp(ax.L(), x86.Imm(f.identity))
	e.MovIf(x86.Equal, cx.L(), dx.L())
	e.Mov(field(topRegister, 0), x86.Imm(header(f.head, 0, 0)))
	e.Mov(field(topRegister, 1), cx.L())
	e.Mov(field(topRegister, 2), ax.L())
	e.Mov(field(topRegister, 3), x86.Imm(one))
	e.Mov(slot(e.in.d), topRegister.L())
	e.Add(topRegister.L(), x86.Imm(refAt(4)))
	e.Jump(e.next())
}

func (e *expander) close() {
	in, slow, done := e.in, e.slow(), e.NewLabel()
	e.Mov(ax.L(), slot(in.a))
	e.Cmp(field(ax, 1), x86.Imm(one))
	if in.flag {
		e.If(x86.Above, slow)
	} else {
		e.If(x86.Above, done)
	}
	e.If(x86.Below, e.aside(func() {
		if in.symbol.identity == none {
			e.Jump(e.fail())
			return
		}
		e.Mov(ax.L(), x86.Imm(in.symbol.identity))
		e.Jump(done)
	}))
	if in.symbol.Comm {
		e.Cmp(field(ax, 3), x86.Imm(one))
		e.If(x86.NotEqual, slow)
	}
	e.Mov(ax.L(), field(ax, 2))
	e.Place(done)
	e.Mov(slot(in.d), ax.L())
}

// numeral takes a constant number of successors off a small integer, or puts them on.
func (e *expander) numeral() bool {
	in := e.in
	count, ok := e.constants[in.b]
	if in.symbol != e.numbers.succ || !ok || !count.isSmall() {
		return false
	}
	slow := e.slow()
	if in.op == opPeel {
		e.Mov(ax.L(), slot(in.a))
	} else {
		e.Mov(ax.L(), slot(in.args[0]))
	}
	e.Test(ax.L(), x86.Imm(1))
	e.If(x86.Equal, slow)
	if in.op == opPeel {
		e.Sub(ax.L(), x86.Imm(count-1))
		e.If(x86.LessOrEqual, e.fail())
		e.Mov(slot(in.d), ax.L())
		return true
	}
	e.Test(ax.L(), ax.L())
	e.If(x86.Negative, slow)
	e.Add(ax.L(), x86.Imm(count-1))
	e.If(x86.Overflow, slow)
	e.Mov(slot(in.d), ax.L())
	e.Jump(e.fail()) // a number is no new node
	return true
}

// vector puts a bag or a list in AX, and goes to otherwise if it is a tree or a deque.
func (e *expander) vector(t x86.Operand, otherwise x86.Label) {
	e.Mov(ax.L(), t)
	e.Cmp(field(ax, 1), x86.Imm(0))
	e.If(x86.Less, otherwise)
}

func (e *expander) listEnd() {
	in := e.in
	e.Mov(cx.L(), slot(in.args[1]))
	e.Mov(dx.L(), slot(in.args[2]))
	e.Cmp(cx.L(), dx.L())
	e.If(x86.GreaterOrEqual, e.fail())
	e.vector(slot(in.args[0]), e.slow())
	if in.op == opFirst {
		e.Lea(dx.L(), cx.At(2))
	} else {
		e.Sub(dx.L(), x86.Imm(2))
		e.Mov(cx.L(), dx.L())
	}
	e.Mov(slot(in.e), dx.L())
	// A position is twice the index plus one, and a ref twice the node's index.
	e.Lea(ax.L(), ax.At(-1).Plus(cx, 1))
	e.Mov(ax.L(), field(ax, 2))
	e.Mov(slot(in.d), ax.L())
}

func (e *expander) span() bool {
	in, p := e.in, e.in.aux.(*portion)
	if p.order != smallestFirst {
		return false
	}
	// The state is none, then the small integers from 0 on.
	e.Mov(ax.L(), slot(in.s))
	e.Add(ax.L(), x86.Imm(1))
	e.Or(ax.L(), x86.Imm(1))
	e.Mov(slot(in.s), ax.L())
	if p.most >= 0 {
		e.Cmp(ax.L(), x86.Imm(small(p.most-p.least)))
		e.If(x86.Greater, e.fail())
	}
	e.Add(ax.L(), slot(in.args[1]))
	e.Add(ax.L(), x86.Imm(2*p.least-1))
	e.Lea(cx.L(), ax.At(2*p.reserve))
	e.Cmp(cx.L(), slot(in.args[2]))
	e.If(x86.Above, e.fail())
	e.Mov(slot(in.d), ax.L())
	return true
}

func (e *expander) testRest() bool {
	sel, slow := e.in.aux.(*selection), e.slow()
	e.Mov(ax.L(), slot(e.in.a))
	if sel.sorts == nil {
		e.Cmp(field(ax, 1), x86.Imm(small(len(sel.counts))))
		e.If(x86.Greater, e.fail())
		e.Jump(slow)
		return true
	}
	if !sel.mayBeEmpty {
		e.Cmp(field(ax, 1), x86.Imm(small(len(sel.counts))))
		e.If(x86.BelowOrEqual, slow)
	}
	e.hasSort(sel.covers, len(e.in.symbol.Range.Sorts), slow)
	return true
}

// pick scans a short vector, which beats Go's binary search. DI points to the pair at hand, whose
// rank is in SI, and R8 is the length.
func (e *expander) pick() bool {
	const longest = maxVector
	in, slow := e.in, e.slow()
	sel, top, kind := &selection{}, in.symbol, in.symbol.Range
	if in.op == opPick {
		sel = in.aux.(*selection)
		top = sel.top
	}
	if top != nil && (top == e.numbers.succ || top == e.numbers.minus || top == e.numbers.zero) {
		e.Jump(slow)
		return true
	}
	key := in.args[len(sel.counts):]
	e.Mov(ax.L(), slot(in.a))
	e.Mov(x86.R8.L(), field(ax, 1))
	if top != nil || len(key) > 0 {
		e.Cmp(x86.R8.L(), x86.Imm(small(longest)))
		e.If(x86.Above, slow)
	} else {
		e.vector(ax.L(), slow)
	}
	e.Lea(di.Q(), field(ax, 2))
	e.Mov(si.L(), x86.Imm(zero))
	look, advance := e.NewLabel(), e.NewLabel()
	if in.op == opPick {
		first := e.NewLabel()
		e.Mov(ax.L(), slot(in.s))
		e.Test(ax.L(), ax.L())
		e.If(x86.Equal, first)
		e.Mov(si.L(), ax.L())
		e.Lea(di.Q(), di.At(-4).Plus(si, 4))
		e.Jump(advance)
		e.Place(first)
	}
	if top != nil {
		// Seek the run of elements with this top; after that, the first other one ends the scan.
		seek, test := e.NewLabel(), e.NewLabel()
		if sel.follows {
			e.Mov(si.L(), slot(in.args[len(sel.counts)-1]))
			e.Lea(di.Q(), di.At(-4).Plus(si, 4))
		} else {
			e.Jump(test)
		}
		e.Place(seek)
		e.Add(si.L(), x86.Imm(2))
		e.Add(di.Q(), x86.Imm(8))
		e.Place(test)
		e.Cmp(si.L(), x86.R8.L())
		e.If(x86.AboveOrEqual, e.fail())
		e.loadHead(di.At(0), e.numbers.holds(kind), seek)
		e.Cmp(cx.L(), x86.Imm(top.head))
		e.If(x86.NotEqual, seek)
		if in.op == opTestPresent {
			return true
		}
	}
	e.Jump(look)
	e.Place(advance)
	e.Add(si.L(), x86.Imm(2))
	e.Add(di.Q(), x86.Imm(8))
	e.Place(look)
	e.Cmp(si.L(), x86.R8.L())
	e.If(x86.AboveOrEqual, e.fail())
	if top != nil {
		e.loadHead(di.At(0), e.numbers.holds(kind), e.fail())
		e.Cmp(cx.L(), x86.Imm(top.head))
		e.If(x86.NotEqual, e.fail())
	}
	if len(key) > 0 {
		if top != nil {
			e.Mov(ax.L(), field(ax, 1))
		} else {
			e.Mov(ax.L(), di.At(0))
		}
		same := e.NewLabel()
		e.Mov(dx.L(), slot(key[0]))
		e.sameTerm(same, advance, slow)
		e.Place(same)
	}
	e.takeIfAvailable(sel, advance)
	return true
}

// takeIfAvailable ends a pick with the element at hand, unless earlier picks have used it up.
func (e *expander) takeIfAvailable(sel *selection, otherwise x86.Label) {
	if len(sel.counts) > 0 || sel.count > 1 {
		e.Mov(ax.L(), di.At(4))
		for i, count := range sel.counts {
			e.Lea(cx.L(), ax.At(-2*count))
			e.Cmp(si.L(), slot(e.in.args[i]))
			e.MovIf(x86.Equal, ax.L(), cx.L())
		}
		e.Cmp(ax.L(), x86.Imm(small(sel.count)))
		e.If(x86.Less, otherwise)
	}
	e.Mov(slot(e.in.s), si.L())
	e.Mov(ax.L(), di.At(0))
	e.Mov(slot(e.in.d), ax.L())
}
