package vm

// Running compiled code from Go.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
)

// An activation is what a run of compiled code has to put back when it ends.
type activation struct {
	run     heap.Run
	current uintptr
}

func (m *Machine) begin(outer *activation) {
	m.Nest()
	m.Tick()
	outer.current = m.current
	m.BeginRun(&outer.run)
}

func (m *Machine) end(outer *activation) {
	m.EndRun(&outer.run)
	m.current = outer.current
	m.Unnest()
}

// Call runs a function that returns a value.
func (m *Machine) Call(fn *bytecode.Function, args ...ref) (value ref) {
	var outer activation
	m.begin(&outer)
	if m.isNative && m.hasNative(fn) {
		value = m.callNative(fn, 0, args)
	} else {
		m.push(m.Program.Ready(fn), 0, args)
		_, value = m.interpret(&fn.Code[0])
	}
	m.end(&outer)
	return value
}

// resume runs the top frame, that of the generator fn, from in up to an instruction for Go to act on.
func (m *Machine) resume(fn *bytecode.Function, in *instr) *instr {
	var outer activation
	m.begin(&outer)
	if m.isNative && (m.Tier == Native || isWorthExpanding(fn)) && m.hasNative(fn) {
		in = m.resumeNative(fn, in)
	} else {
		in, _ = m.interpret(in)
	}
	m.end(&outer)
	return in
}

// Generate runs a function that yields. It calls visit at each OpYield and OpRewrites, with the
// function's frame at the top of the stack, until that returns false. It reports whether the
// function ran to its end. The terms made on the way are gone when visit has returned true, but for
// those that are held.
func (m *Machine) Generate(fn *bytecode.Function, args []ref, visit func(*instr) bool) bool {
	depth := m.Depth()
	m.push(m.Program.Ready(fn), 0, args)
	more := m.drive(fn, &fn.Code[0], visit)
	m.sp = len(m.stack) - depth
	return more
}

func (m *Machine) drive(fn *bytecode.Function, in *instr, visit func(*instr) bool) bool {
	outer, s := m.current, m.NewScope()
	m.current = 0 // its frame is no longer on top
	in = m.resume(fn, in)
	for in.Op != bytecode.OpStop && visit(in) {
		if m.IsDue(&s) {
			m.tidyFrame(&s, in)
		}
		in = m.resume(fn, in.At(in.Target))
	}
	m.current = outer
	if in.Op == bytecode.OpStop {
		m.Drop(&s)
	}
	return in.Op == bytecode.OpStop
}

// tidyFrame collects a scope that has begun since the top frame was pushed, which has stopped at in.
func (m *Machine) tidyFrame(s *heap.Scope, in *instr) {
	m.args = m.args[:0]
	for r := range in.Live.All() {
		m.args = append(m.args, m.Get(reg(r)))
	}
	live := m.args
	m.Tidy(s, live)
	for r := range in.Live.All() {
		m.set(reg(r), live[0])
		live = live[1:]
	}
}

// ContinueWith is Generate for the rest of a condition, given one state of the OpRewrites in. The
// search has frames of its own by the time that it finds a state, so the rest runs in a copy of the
// frame that was on top at that depth.
func (m *Machine) ContinueWith(fn *bytecode.Function, in *instr, depth int, state ref, visit func(*instr) bool) bool {
	above := m.Depth()
	m.push(fn, 0, nil)
	copy(m.stack[m.sp:m.sp+int(fn.Frame)], m.stack[len(m.stack)-depth:])
	m.set(in.D, state)
	more := m.drive(fn, in.At(1), visit)
	m.sp = len(m.stack) - above
	return more
}
