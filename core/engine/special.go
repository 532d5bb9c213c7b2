package engine

import (
	"context"

	"github.com/gomaude/gomaude/core/term"
)

// A Special computes a special operator. It returns nil to leave the call to the equations.
// The engine reduces what it returns.
type Special func(ctx context.Context, call *Call) (*term.Term, error)

// A Call is a special operator on reduced arguments. It is valid until the Special returns.
type Call struct {
	Symbol  *term.Symbol
	Machine *Machine // the caller: only for Program, Options, Fork and Stats
	Heap             // the caller's; see InPlace

	args   []ref
	result ref // see Return
}

// Arg returns argument i, from 0. A large argument that recent calls also had is the same
// pointer as then, and costs nothing.
func (c *Call) Arg(i int) *term.Term {
	m, t := c.Machine, c.args[i]
	if e := m.exports.find(func(e *exported) bool { return e.node == t }); e != nil {
		return e.term
	}
	ex := exporter{m: m}
	arg := ex.term(t)
	if ex.nodes >= cachedNodes {
		m.kept++
		m.exports.add(exported{node: t, term: arg})
	}
	return arg
}

// callSpecial returns the result of a special operator, or none.
func (m *Machine) callSpecial(f *symbol, args []ref) ref {
	m.flush()
	m.sideEffect()
	m.specialCalls++
	call := &Call{Symbol: f.Symbol, Machine: m, Heap: Heap{m}, args: args}
	result, err := f.builtin.special(m.specialContext(), call)
	switch {
	case err != nil:
		m.abort(err)
	case result == nil:
		return call.result
	}
	if e := m.exports.find(func(e *exported) bool { return e.term == result && e.imported }); e != nil {
		return e.node
	}
	im := importer{m: m}
	t := im.term(result, 0)
	if im.nodes < cachedNodes || m.isPlain() {
		return t
	}
	// A large result, such as a metamodule, tends to come back as an argument.
	before := m.Stats.Equations
	t = m.reduce(t)
	if m.flush(); m.Stats.Equations == before && len(m.program.flat.Memberships) == 0 {
		m.kept++
		m.exports.add(exported{node: t, term: result, imported: true})
	}
	return t
}
