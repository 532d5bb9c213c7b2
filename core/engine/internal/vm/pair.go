package vm

// The instruction that matches binary operators with comm, idem or an identity.

import "github.com/gomaude/gomaude/core/engine/internal/bytecode"

// nextPair gives the ways to see t as two arguments of a binary operator with axioms.
func (m *Machine) nextPair(in *instr, t ref) ref {
	f := in.Symbol
	left, right := f.IdentityNode != none && (f.LeftID || f.Comm), f.IdentityNode != none && (f.RightID || f.Comm)
	for {
		var x, y ref
		switch way := m.advance(in); {
		case way == bytecode.PairAsWritten && m.Head(t) == f.Head:
			x, y = m.Word(t, 1), m.Word(t, 2)
		case way == bytecode.PairSwapped && m.Head(t) == f.Head && f.Comm && !m.Equal(m.Word(t, 1), m.Word(t, 2)):
			x, y = m.Word(t, 2), m.Word(t, 1)
		case way > bytecode.PairSwapped && !in.Is(bytecode.Collapsing), way > bytecode.PairDoubled:
			return none
		case way == bytecode.PairIdentityFirst && left:
			x, y = f.IdentityNode, t
		case way == bytecode.PairIdentityLast && right && !(left && m.IsIdentity(f, t)):
			x, y = t, f.IdentityNode
		case way == bytecode.PairDoubled && f.Idem && !m.IsIdentity(f, t):
			x, y = t, t
		default:
			continue
		}
		m.set(in.E, y)
		return x
	}
}
