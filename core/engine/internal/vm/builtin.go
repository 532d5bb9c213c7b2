package vm

// The built-ins that need more than a heap.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
	"github.com/gomaude/gomaude/core/term"
)

// BuiltinArgs returns the arguments of t as ApplyBuiltin takes them.
func (m *Machine) BuiltinArgs(t ref) []ref {
	if m.SymbolOf(t).Assoc {
		return []ref{t}
	}
	return m.AppendArguments(nil, t, true)
}

// ApplyBuiltin returns what b rewrites to, which may be a thunk, or none. args are its arguments
// or, if it is associative, its node.
func (m *Machine) ApplyBuiltin(b *primitive.Op, args []ref) ref {
	f := b.Symbol
	switch b.Kind {
	case primitive.SortTest:
		truth := m.Declared.False
		if f.Tested.Kind.Sorts[m.SortOf(m.Classify(args[0]))].Leq(f.Tested) {
			truth = m.Declared.True
		}
		return m.Delay(m.Symbol(truth), layout.One, nil)
	case primitive.Special:
		if f.Assoc {
			return m.callSpecial(f, m.AppendArguments(nil, args[0], true))
		}
		return m.callSpecial(f, args)
	}
	return m.calculator.Apply(b, args, m.RandomSeed)
}

// callSpecial returns the result of a special operator, or none.
func (m *Machine) callSpecial(f *symbol, args []ref) ref {
	m.Pause()
	m.SideEffect()
	m.specialCalls++
	result, node, err := m.Program.specials[f](m.host.SpecialContext(), m, args)
	switch {
	case err != nil:
		m.Abort(err)
	case result == nil:
		return node
	}
	t, isNew := m.ImportCached(result)
	if !isNew || m.IsPlain() {
		return t
	}
	// A large result, such as a metamodule, tends to come back as an argument.
	before := m.Stats.Equations
	t = m.Reduce(t)
	m.Flush()
	if m.Stats.Equations == before && !m.HasMemberships {
		m.NoteImport(result, t)
	}
	return t
}

// ReduceLasting returns t as a node, reduced once for all the calls that have that pointer. Each of
// them counts the rewrites.
func (m *Machine) ReduceLasting(t *term.Term) ref {
	if m.IsPlain() {
		return m.Import(t)
	}
	if known := m.LastingImport(t); known != nil {
		m.Stats.Equations += known.Equations
		m.Stats.Memberships += known.Memberships
		return known.Node
	}
	before, specials := *m.Stats, m.specialCalls
	node := m.Reduce(m.Import(t))
	m.Flush()
	if specials == m.specialCalls {
		m.NoteLasting(heap.Lasting{Node: node, Term: t, Equations: m.Stats.Equations - before.Equations, Memberships: m.Stats.Memberships - before.Memberships})
	}
	return node
}

// HasCalledSpecial reports whether Go code has had a part in the machine's work.
func (m *Machine) HasCalledSpecial() bool { return m.specialCalls > 0 }

// lookUpTruth executes OpTruthTable, and fills in the row that it needs.
func (m *Machine) lookUpTruth(in *instr) ref {
	const maxRewrites = 1 << 8 // a row is charged at once, so it must be small beside the fuel
	table, index := in.Aux.(*bytecode.TruthTable), 0
	m.loadArgs(in)
	for _, a := range m.args {
		index *= 2
		switch a {
		case table.Values[1]:
			index++
		case table.Values[0]:
		default:
			return none
		}
	}
	if row := table.Rows[index].Load(); row != 0 {
		m.native.Fuel -= int64(row >> 32)
		return ref(row)
	}
	m.Flush()
	before, specials := *m.Stats, m.specialCalls
	result, isNew := m.Make(in.Symbol, m.args, 0)
	if isNew {
		result = m.Call(m.Operator(in.Symbol).Function(bytecode.RoleReducer), result)
	}
	result = m.Reduce(result)
	m.Flush()
	rewrites := m.Stats.Equations - before.Equations
	if (result == table.Values[0] || result == table.Values[1]) && rewrites < maxRewrites &&
		m.Stats.Total()-before.Total() == rewrites && specials == m.specialCalls {
		table.Rows[index].Store(uint64(rewrites)<<32 | uint64(result))
	}
	return result
}
