package engine

import (
	"context"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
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

	args   []layout.Ref
	result layout.Ref // see Return
	caller Machine    // what Machine points to
	note   any        // see Note
}

// Arg returns argument i, from 0. A large argument that recent calls also had is the same
// pointer as then, and costs nothing.
func (c *Call) Arg(i int) *term.Term { return c.m.ExportCached(c.args[i]) }

// LastingArg is Arg for an argument that tends to come again, perhaps built anew, such as a
// metamodule. One that equals a recent one is the same pointer, and costs what the two do not share.
func (c *Call) LastingArg(i int) *term.Term { return c.m.ExportLasting(c.args[i]) }

// ImportLasting returns the node for a result that tends to be given again. If t is the pointer of a
// recent call, that costs nothing.
func (c *Call) ImportLasting(t *term.Term) Node { return c.m.ReduceLasting(t) }

// Bridge returns what is remembered of the large metaterms that have stood for terms of w or, if that is
// nil, of the caller itself. key stands for the way of representing them. A term that is found there may
// have been reduced, so the plain evaluator, which shows every step, gets the zero Bridge.
func (c *Call) Bridge(w *Workspace, key any) (b Bridge) {
	switch {
	case c.m.IsPlain():
	case w == nil:
		b, _ = c.m.Bridge(&c.m.Heap, key)
	default:
		b = w.core.BridgeTo(&c.m.Heap, key)
	}
	return b
}

// Note returns a cell that the next call from the same heap will usually find as this one leaves it, and
// that no call from another heap sees. All Specials share it.
func (c *Call) Note() *any { return &c.note }

// adapt returns the Special of f as the machine calls it, or nil if it is nil.
func (p *Program) adapt(f *term.Symbol, special Special) vm.Special {
	if special == nil {
		return nil
	}
	return func(ctx context.Context, m *vm.Machine, args []layout.Ref) (*term.Term, layout.Ref, error) {
		call, ok := m.SpareCall.(*Call)
		if !ok {
			call = &Call{Heap: Heap{m}, caller: Machine{program: p}}
		}
		m.SpareCall = nil // a Special may reduce in the caller's heap
		call.Symbol, call.Machine, call.args, call.result = f, &call.caller, append(call.args[:0], args...), layout.None
		call.caller.Options = m.Options
		result, err := special(ctx, call)
		m.SpareCall = call
		return result, call.result, err
	}
}
