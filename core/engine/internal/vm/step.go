package vm

// The instructions that are written in Go, for the interpreter and for native code alike.

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
)

// step executes in, and reports whether it succeeded. It starts with a safe point.
func (m *Machine) step(in *instr) bool {
	m.current = abi.Address(in)
	m.SafePoint()
	m.Tick()
	a, b, f := m.Get(in.A), m.Get(in.B), in.Symbol
	switch in.Op.Theory() {
	case bytecode.Towers:
		return m.stepTower(in, a, b)
	case bytecode.Pairs:
		return m.give(in, m.nextPair(in, a))
	case bytecode.Bags:
		return m.stepBag(in, a, b)
	case bytecode.Lists:
		return m.stepList(in, a, b)
	}
	var d ref
	switch in.Op {
	case bytecode.OpCount:
		m.refuel()
		return true
	case bytecode.OpTestSort:
		return in.Aux.(*bytecode.SortTest).Sorts.Has(m.SortOf(m.Classify(a)))
	case bytecode.OpEqual:
		return m.Equal(a, b)
	case bytecode.OpArith:
		d = m.calculator.Arithmetic(in.Aux.(*primitive.ArithCall), a, b)
	case bytecode.OpTruthTable:
		d = m.lookUpTruth(in)
	case bytecode.OpBuild:
		m.loadArgs(in)
		d = m.Build(f, m.args, 0)
	case bytecode.OpMake, bytecode.OpRemake:
		d, isNew := m.stepMake(in, a, b)
		m.set(in.D, d)
		return isNew
	case bytecode.OpDelay:
		m.loadArgs(in)
		d = m.Delay(f, b, m.args)
	case bytecode.OpSuspend:
		d = m.WithFlags(a, layout.Unreduced)
	case bytecode.OpInstance:
		m.loadArgs(in)
		d = m.Instantiate(in.Aux.(*heap.Template), m.args)
	case bytecode.OpNumber:
		d = m.NewBigInt(in.Aux.(*big.Int))
	case bytecode.OpBuiltin:
		m.loadArgs(in)
		if in.Is(bytecode.WholeNode) {
			d = m.ApplyBuiltin(in.Aux.(*primitive.Op), m.BuiltinArgs(m.args[0]))
		} else {
			d = m.ApplyBuiltin(in.Aux.(*primitive.Op), m.args)
		}
	case bytecode.OpRecall:
		d = m.Recall(a)
		if d != none {
			m.native.Fuel--
		}
	case bytecode.OpMemoize:
		m.Memoize(a, b)
		return true
	case bytecode.OpUpdate:
		m.SetValueInRun(a, b)
		return true
	case bytecode.OpClassify:
		if in.Is(bytecode.WholeNode) {
			m.Resort(a)
		} else {
			m.Classify(a)
		}
		return true
	case bytecode.OpLower:
		m.Stats.Memberships++
		m.SetSort(a, int(in.K))
		return true
	case bytecode.OpNextArgument:
		if i := m.advance(in); i < m.Length(a) && !m.IsShallow(a) {
			d = m.Argument(a, i)
		}
	case bytecode.OpCons:
		d = m.Cons(a, b)
	case bytecode.OpOpen:
		d = m.Open(f, a)
	case bytecode.OpClose:
		d = m.closePortion(f, a, in.Is(bytecode.BeingRewritten))
	case bytecode.OpTestEmpty:
		return m.Length(a) == 0
	default:
		panic(fmt.Sprintf("%v is not for step", in.Op))
	}
	return m.give(in, d)
}

// give writes the result of an instruction, which has failed if that is none.
func (m *Machine) give(in *instr, d ref) bool {
	m.set(in.D, d)
	return d != none
}

// advance returns how often a generator has been asked before.
func (m *Machine) advance(in *instr) int {
	n := 0
	if state := m.Get(in.S); state != none {
		n = state.Int() + 1
	}
	m.set(in.S, layout.Small(n))
	return n
}

// stepMake executes OpMake or OpRemake, and reports whether the result is a new node.
func (m *Machine) stepMake(in *instr, a, b ref) (ref, bool) {
	if in.Op == bytecode.OpRemake {
		m.args = m.args[:0]
		for cell := b; cell != layout.Zero; cell = m.Word(cell, 2) {
			m.args = append(m.args, m.Word(cell, 1))
		}
		slices.Reverse(m.args)
		return m.WithArguments(a, m.args, 0)
	}
	m.loadArgs(in)
	if in.Symbol.Shape == layout.ShapeTower {
		return m.MakeTower(in.Symbol, b, m.args[0], 0)
	}
	return m.Make(in.Symbol, m.args, 0)
}

// closePortion returns the term of an open node. A portion of a term that is being rewritten is not
// reduced, although its arguments are.
func (m *Machine) closePortion(f *symbol, open ref, beingRewritten bool) ref {
	t := m.Close(f, open)
	if !beingRewritten || t == none {
		return t
	}
	if t == open && !m.IsThunk(t) {
		t = m.WithFlags(t, m.ThunkFlags) // it is the whole term
	}
	if f.EvalOrder == nil && m.Head(t) == f.Head && m.IsThunk(t) {
		m.MarkShallow(t)
	}
	return t
}
