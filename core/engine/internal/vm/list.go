package vm

// The instructions that match lists.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

func (m *Machine) stepList(in *instr, a, b ref) bool {
	f := in.Symbol
	switch in.Op {
	case bytecode.OpFlatten:
		return m.give(in, m.FlatList(a))
	case bytecode.OpLength:
		return m.give(in, layout.Small(m.Length(a)))
	case bytecode.OpTestGap:
		return b.Int()-a.Int() >= int(in.K)
	case bytecode.OpPad:
		switch way := m.advance(in); {
		case way == 0:
			return m.give(in, a)
		case way > 1 || m.IsIdentity(f, a) || in.B != 0 && b == layout.Zero:
			return false
		case f.LeftID:
			return m.give(in, m.Delay(f, layout.One, []ref{a, f.IdentityNode}))
		}
		return m.give(in, m.Delay(f, layout.One, []ref{f.IdentityNode, a}))
	}
	list, lo, hi := m.Get(in.Args[0]), m.Get(in.Args[1]).Int(), m.Get(in.Args[2]).Int()
	switch in.Op {
	case bytecode.OpFirst:
		m.set(in.E, layout.Small(lo+1))
		return lo < hi && m.give(in, m.ListAt(list, lo))
	case bytecode.OpLast:
		m.set(in.E, layout.Small(hi-1))
		return lo < hi && m.give(in, m.ListAt(list, hi-1))
	case bytecode.OpSkip:
		m.elements = m.AppendArguments(m.elements[:0], m.Open(f, a), false)
		if in.Is(bytecode.Vanishing) && f.LeftID != f.RightID {
			m.elements = slices.DeleteFunc(m.elements, func(x ref) bool { return m.IsIdentity(f, x) })
		}
		if start := hi - len(m.elements); in.Is(bytecode.Backward) {
			return start >= lo && m.StartsWith(list, start, hi, m.elements) && m.give(in, layout.Small(start))
		}
		return m.StartsWith(list, lo, hi, m.elements) && m.give(in, layout.Small(lo+len(m.elements)))
	case bytecode.OpSpan:
		return m.span(in, list, lo, hi)
	case bytecode.OpSlice:
		return m.give(in, m.Sublist(f, list, lo, hi, m.PortionFlags(f, list, in.Is(bytecode.BeingRewritten))))
	}
	switch sel := in.Aux.(*bytecode.Selection); {
	case lo == hi:
		return sel.MayBeEmpty
	case sel.Covers.Has(m.Header(list).Sort()):
		return true
	default:
		return sel.Sorts.Has(m.RangeSort(f, list, lo, hi))
	}
}

// lookAhead is how far a list that has a portion's sort is searched for an element that lacks it.
// One that is further on would only change the choice, and a step must not cost the whole list.
const lookAhead = 128

// span executes OpSpan.
func (m *Machine) span(in *instr, list ref, lo, hi int) bool {
	p := in.Aux.(*bytecode.Portion)
	from, step := lo, 1
	if in.Is(bytecode.Backward) {
		from, step = hi, -1
	}
	most, order := hi-lo-p.Reserve, p.Order
	if p.Most >= 0 {
		most = min(most, p.Most)
	}
	if sort := m.Header(list).Sort(); p.Take != nil && !in.Symbol.SortTable().Parts[sort].SubsetOf(p.Take) {
		for n, at := 0, min(from, from+step); n < most && (n < lookAhead || !p.Take.Has(sort)); n, at = n+1, at+step {
			if !p.Take.Has(m.SortOf(m.ListAt(list, at))) {
				most = n
			}
		}
	}
	if in.Is(bytecode.Collapsing) && m.Length(list) == 1 {
		order = bytecode.SmallestFirst // so that the first variable is the first to have the element
	}
	n := order.Size(m.advance(in), p.Least, most)
	return n >= 0 && m.give(in, layout.Small(from+step*n))
}
