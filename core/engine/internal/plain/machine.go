// Package plain applies statements from Go, one piece at a time, and tells a tracer of each.
//
// Its evaluator is innermost rewriting that builds every node and knows where it is in the whole term.
// That shares the matcher and the built-ins with compiled code, and nothing else, so it is also the
// oracle that compiled code is tested against.
package plain

import (
	"context"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/trace"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
	instr  = bytecode.Instr
)

const none = layout.None

// An Evaluator is a machine that can also evaluate plainly.
type Evaluator struct {
	vm.Machine
	rules Rules

	reductions []heap.Zipper // the terms that are being reduced or rewritten, outermost first
	levels     int           // of the evaluator's recursion
	conditions int           // nested in which it is at work
	event      trace.Event   // the one that the Tracer is being told
	observed   observed      // what that is about

	solutions []*Solution // released, and kept to spare Go's collector
}

// Rules solves rewrite conditions.
type Rules interface {
	// Reachable visits from and then the terms that it rewrites to, until visit returns false. It
	// reports whether it got to the end. It must not keep visit, which may be on the caller's stack.
	Reachable(from ref, visit func(ref) bool) bool
}

// maxPlainDepth bounds levels, well within Go's limit on its stack.
const maxPlainDepth = 500_000

// Init makes m a machine of p with an empty heap.
func (m *Evaluator) Init(p *vm.Program, o vm.Options, rules Rules) {
	m.Machine.Init(p, o, m)
	m.rules = rules
}

// A Checkpoint is what a call that may be aborted must put back.
type Checkpoint struct {
	machine                        vm.Checkpoint
	reductions, levels, conditions int
}

// Enter starts a call from Go under ctx. It must be paired with Leave, also on a panic.
func (m *Evaluator) Enter(ctx context.Context) Checkpoint {
	return Checkpoint{m.Machine.Enter(ctx), len(m.reductions), m.levels, m.conditions}
}

// Leave drops the reductions that have begun since c.
func (m *Evaluator) Leave(c *Checkpoint) {
	m.Machine.Leave(&c.machine)
	m.reductions, m.levels, m.conditions = m.reductions[:c.reductions], c.levels, c.conditions
}

// reduction returns the innermost one.
func (m *Evaluator) reduction() *heap.Zipper { return &m.reductions[len(m.reductions)-1] }

// Focus shows a tracer the context in which rules are tried, until the returned function is called.
func (m *Evaluator) Focus(z heap.Zipper) (done func()) {
	n := len(m.reductions)
	m.reductions = append(m.reductions, z)
	return func() { m.reductions = m.reductions[:n] }
}

// unescaped hides from Go's compiler that visit is passed to an interface. Otherwise every visitor
// of every solution would be allocated, whether or not there is a rewrite condition. It is sound
// only for a callee that does not keep visit.
//
//go:nosplit
//go:nocheckptr
func unescaped(visit func(ref) bool) func(ref) bool {
	word := *(*uintptr)(unsafe.Pointer(&visit))
	return *(*func(ref) bool)(unsafe.Pointer(&word))
}
