package vm

// The instructions that match towers.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

func (m *Machine) stepTower(in *instr, a, b ref) bool {
	f, d := in.Symbol, none
	switch in.Op {
	case bytecode.OpPeel:
		if n, base := m.Tower(f, a); m.CompareNumbers(n, b) >= 0 {
			d, _ = m.MakeTower(f, m.AddNumbers(n, b, -1), base, m.PortionFlags(f, a, in.Is(bytecode.BeingRewritten)))
		}
	case bytecode.OpUnwrap:
		d = m.unwrap(in, a, b)
	case bytecode.OpNegated:
		if m.SymbolOf(a) == f {
			d = m.Argument(a, 0)
		}
	}
	return m.give(in, d)
}

// unwrap gives the towers inside a that have at least levels levels, the whole first.
func (m *Machine) unwrap(in *instr, a, levels ref) ref {
	f := in.Symbol
	n, base := m.Tower(f, a)
	tried := m.advance(in)
	above, most := layout.Small(tried), m.AddNumbers(n, levels, -1)
	if exact := in.Is(bytecode.InnermostOnly); exact && tried == 0 {
		above = most
	} else if exact {
		return none
	}
	if m.Sign(most) < 0 || m.CompareNumbers(above, most) > 0 {
		return none
	}
	m.set(in.E, above)
	if above == layout.Zero {
		return a
	}
	inner, _ := m.MakeTower(f, m.AddNumbers(n, above, -1), base, m.PortionFlags(f, a, in.Is(bytecode.BeingRewritten)))
	return inner
}
