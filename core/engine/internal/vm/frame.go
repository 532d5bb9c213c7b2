package vm

// Functions that yield, run from a frame that waits outside the stack. Any number of them can be
// suspended at once, and be resumed in any order.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
)

// A Frame is a suspended run of a function that yields. Its owner must pass it to Update in any
// collection that might move the terms that it holds.
type Frame struct {
	fn        *bytecode.Function
	at        *instr // where it has stopped; nil before it has run
	next      *instr // where it goes on
	registers []ref
}

// Start makes f a run of fn that has not begun, on a subject and more arguments. It must be resumed
// before the next collection.
func (m *Machine) Start(f *Frame, fn *bytecode.Function, subject ref, more []ref) {
	m.Program.Ready(fn)
	f.fn, f.at, f.next = fn, nil, &fn.Code[0]
	f.registers = append(append(f.registers[:0], frameRan, subject), more...)
}

// Branch makes f the rest of a condition, for one state of the OpRewrites at which from has stopped.
// It too must be resumed before the next collection.
func (f *Frame) Branch(from *Frame, state ref) {
	f.fn, f.at, f.next = from.fn, nil, from.at.At(1)
	f.registers = append(f.registers[:0], from.registers...)
	f.registers[from.at.D] = state
}

// Resume runs f up to its next OpYield, OpRewrites or OpStop, which it returns.
func (m *Machine) Resume(f *Frame) *instr {
	depth := m.Depth()
	m.push(f.fn, 0, nil)
	copy(m.stack[m.sp:], f.registers)
	outer := m.current
	m.current = 0 // its frame is no longer on top
	f.at = m.resume(f.fn, f.next)
	m.current = outer
	if f.at.Op != bytecode.OpStop {
		f.next = f.at.At(f.at.Target)
		f.registers = append(f.registers[:0], m.stack[m.sp:m.sp+int(f.fn.Frame)]...)
	}
	m.sp = len(m.stack) - depth
	return f.at
}

// Get returns a register that is live where f has stopped.
func (f *Frame) Get(r reg) ref { return f.registers[r] }

// IsSpent reports whether f would stop at once if it were resumed.
func (f *Frame) IsSpent() bool { return f.next.Op == bytecode.OpStop }

// Update passes the live registers to a collection, and returns their number at most.
func (f *Frame) Update(c *heap.Collection) int {
	for r := range f.at.Live.All() {
		c.Update(&f.registers[r])
	}
	return len(f.registers)
}
