// Package vm runs compiled functions on a heap and a stack.
//
// The interpreter (interpret.go) or, once a program is hot, machine code (native.go) does the common
// instructions. Both give the others to step, which has one file for each equational theory.
package vm

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/primitive"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
	instr  = bytecode.Instr
	reg    = bytecode.Reg
)

const none = layout.None

// A Machine runs a Program on one goroutine at a time. Evaluators embed it.
type Machine struct {
	heap.Heap
	Options
	Program *Program
	host    Host

	callStack
	runs      int // nested runs of compiled code, and other recursions on Go's stack
	native    abi.State
	isNative  bool // functions are called as machine code
	isRefused bool // they never will be again
	holdsCode bool // see holdCode
	// granted is what native.Fuel was when Stats was last brought up to date.
	granted int64

	calculator   primitive.Calculator
	specialCalls int // counts them, so that a truth table records no result that needed one
	// SpareCall is for the Specials, to keep what they would otherwise allocate at each call.
	SpareCall any

	// Scratch space, which holds nothing between two instructions.
	args     []ref // the values of an instruction's Args
	elements []ref // the arguments of a node
	splitScratch
}

// A Host is the evaluator that a machine is part of.
type Host interface {
	// ReducePlainly returns the normal form of a thunk, without compiled code.
	ReducePlainly(thunk ref) ref
	// ClassifyPlainly likewise applies the memberships of f to a node of it.
	ClassifyPlainly(f *symbol, t ref)
	// SpecialContext returns the context in which to call a Special.
	SpecialContext() context.Context
}

const (
	// fuelQuantum is the number of rewrites after which the machine looks at the outside world.
	fuelQuantum = 1 << 13
	// maxRunDepth bounds the nested runs, well within Go's limit on its stack.
	maxRunDepth = 200_000
)

// Init makes m a machine of p with an empty heap.
func (m *Machine) Init(p *Program, o Options, host Host) {
	if o.Stats == nil {
		o.Stats = new(Stats)
	}
	m.Options, m.Program, m.host, m.calculator.Heap = o, p, host, &m.Heap
	if p.Err == nil {
		m.Heap.Init(p.Image, mutator{m})
	}
}

// Operator returns the statements and the code of f.
func (m *Machine) Operator(f *symbol) *plan.Operator { return m.Program.Operator(f) }

// Clear drops every term, and gives back what memory a large computation has left behind.
func (m *Machine) Clear() {
	m.Reset()
	m.shrinkStack()
}

// A Checkpoint is what a call that may be aborted must put back.
type Checkpoint struct {
	heap        heap.Checkpoint
	depth, runs int
	current     uintptr
}

// Enter starts a call from Go under ctx. It must be paired with Leave, also on a panic.
func (m *Machine) Enter(ctx context.Context) Checkpoint {
	c := Checkpoint{m.Save(), m.Depth(), m.runs, m.current}
	m.SetContext(ctx)
	m.SetStress(m.Stress)
	return c
}

// Leave drops the frames and the runs that have begun since c.
func (m *Machine) Leave(c *Checkpoint) {
	m.Pause()
	m.Restore(&c.heap)
	m.sp, m.runs, m.current = len(m.stack)-c.depth, c.runs, c.current
}

// Nest counts a level of recursion on Go's stack, until Unnest.
func (m *Machine) Nest() {
	m.runs++
	if m.runs > maxRunDepth {
		m.TooDeep()
	}
}

// Unnest undoes Nest.
func (m *Machine) Unnest() { m.runs-- }

// Pause is called before control goes to code outside the engine, for who knows how long.
func (m *Machine) Pause() {
	m.Flush()
	m.releaseCode()
}

// Flush brings Stats up to date.
func (m *Machine) Flush() {
	if m.granted != m.native.Fuel {
		m.Stats.Equations += m.granted - m.native.Fuel
		m.granted = m.native.Fuel
	}
	if m.native.Memberships != 0 {
		m.Stats.Memberships += m.native.Memberships
		m.native.Memberships = 0
	}
}

// Work returns the rewrites so far.
func (m *Machine) Work() int64 {
	return m.Stats.Total() + m.granted - m.native.Fuel + m.native.Memberships
}

// refuel is called when the fuel has run out.
func (m *Machine) refuel() {
	m.warm(m.granted - m.native.Fuel)
	m.Flush()
	m.native.Fuel, m.granted = fuelQuantum, fuelQuantum
	m.Poll()
}

// IsPlain reports whether the options select the plain evaluator.
func (m *Machine) IsPlain() bool { return m.Plain || m.Tracer != nil }

// Reduce returns the normal form of t.
func (m *Machine) Reduce(t ref) ref {
	if !m.IsThunk(t) {
		return t
	}
	if value := m.Forced(t); value != none {
		return value
	}
	if m.IsPlain() {
		return m.host.ReducePlainly(t)
	}
	return m.Call(m.Operator(m.SymbolOf(t)).Function(bytecode.RoleForcer), t)
}

// Classify gives a thunk the sort that memberships give it, in place, and returns it.
func (m *Machine) Classify(t ref) ref {
	if !m.IsUnsorted(t) {
		return t
	}
	m.Nest()
	m.Resort(t)
	m.MarkSorted(t)
	if f := m.SymbolOf(t); f.HasMemberships && m.IsPlain() {
		m.host.ClassifyPlainly(f, t)
	} else if f.HasMemberships {
		m.Call(m.Operator(f).Function(bytecode.RoleClassifier), t)
	}
	m.Unnest()
	return t
}

// Resort classifies the arguments of a node, and gives it the sort that then follows.
func (m *Machine) Resort(t ref) {
	m.elements = m.AppendArguments(m.elements[:0], t, false)
	if !slices.ContainsFunc(m.elements, m.IsThunk) {
		return
	}
	args := slices.Clone(m.elements)
	for _, a := range args {
		m.Classify(a)
	}
	again, _ := m.WithArguments(t, args, 0)
	m.SetSort(t, m.SortOf(again))
}
