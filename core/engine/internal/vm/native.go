package vm

// The native tier, apart from what depends on the processor. Once a program is hot, each function is
// expanded to machine code when it is next called. Package abi says how that code and Go take turns.

import (
	"errors"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/memory"
	"github.com/gomaude/gomaude/core/engine/internal/native"
	"github.com/gomaude/gomaude/core/term"
)

// hotWork is the number of rewrites and steps after which expanding a program pays.
const hotWork = 30_000

// nativeCode is a program's machine code.
type nativeCode struct {
	work      atomic.Int64 // done by all machines, until they turn to native code
	frameless instr        // stands for the place where a function has a link but no frame yet

	start   sync.Once
	backend abi.Backend
	stubs   abi.Stubs
	code    *memory.Code // nil if there can be none
	adding  sync.Mutex   // held while a function is expanded
}

// warm notes that the machine has done some work, and turns to native code when it is time.
func (m *Machine) warm(work int64) {
	n := &m.Program.native
	switch {
	case m.Tier == Bytecode:
		m.isNative = false
	case m.isNative:
	case m.Tier == Native || n.work.Add(work) >= hotWork:
		n.start.Do(m.Program.startNative)
		m.isNative = n.code != nil
		if m.isNative && m.native.Callback == nil {
			m.native.Callback, m.native.Back = m.serveNative, n.stubs.Back
		}
	}
}

// startNative makes the stubs, if the processor, the system and the module allow native code.
func (p *Program) startNative() {
	n := &p.native
	n.backend = native.New(p.Signature)
	tooWide := func(f *term.Symbol) bool { return f.Arity() > abi.MaxArity }
	if n.backend == nil || slices.ContainsFunc(p.Declared.Symbols, tooWide) {
		return
	}
	if space := memory.NewCode(); space != nil {
		var code []byte
		code, n.stubs = n.backend.Stubs(space.Next())
		if space.Add(code) {
			n.code = space
		}
	}
}

// isWorthExpanding counts a run of a generator. Many are patterns that are used once.
func isWorthExpanding(fn *bytecode.Function) bool {
	const often = 50
	return fn.Native.Runs.Load() > often || fn.Native.Runs.Add(1) > often
}

// nativeEntry returns the address at which fn is called.
func (m *Machine) nativeEntry(fn *bytecode.Function) uintptr {
	n := &m.Program.native
	if entry := fn.Native.Entry.Load(); entry != 0 && entry != n.stubs.Prepare {
		return entry
	}
	m.Program.Ready(fn)
	n.adding.Lock()
	defer n.adding.Unlock()
	if fn.Native.Address == 0 {
		base := n.code.Next()
		code, offsets := n.backend.Expand(fn, base)
		if !n.code.Add(code) {
			m.Abort(errors.New("out of memory for machine code"))
		}
		if fn.Role.Yields() {
			fn.Native.Offsets = slices.Clone(offsets)
		}
		fn.Native.Address = base
		fn.Native.Entry.Store(base)
	}
	return fn.Native.Address
}

// toNative shows native code the heap and the stack as they are now.
func (m *Machine) toNative() {
	n, base := &m.native, abi.Address(unsafe.SliceData(m.stack))
	n.Cursor, n.SP, n.StackLimit = m.Cursor(), base+4*uintptr(m.sp), base+4*uintptr(m.stackLimit)
}

// fromNative takes over the nodes and the frames that native code has made.
func (m *Machine) fromNative() {
	m.AdvanceTo(m.native.Cursor.Top)
	m.sp = int((m.native.SP - abi.Address(unsafe.SliceData(m.stack))) / 4)
}

func (m *Machine) runNative(stub, pc uintptr) {
	m.native.PC = pc
	m.toNative()
	m.Program.native.backend.Enter(&m.native, stub)
	m.fromNative()
}

// callNative calls fn. Above the frame it leaves link, for the collector to go on from.
func (m *Machine) callNative(fn *bytecode.Function, link uint64, args []ref) ref {
	entry := m.nativeEntry(fn)
	m.reserve(2 * abi.LinkWords)
	m.sp -= abi.LinkWords
	*m.link(m.sp) = link
	copy(m.native.Args[:], args)
	m.runNative(m.Program.native.stubs.Call, entry)
	m.sp += abi.LinkWords
	return m.native.Result
}

// resumeNative runs the top frame, a generator's, from in on, and returns where it stops.
func (m *Machine) resumeNative(fn *bytecode.Function, in *instr) *instr {
	entry := m.nativeEntry(fn)
	m.runNative(m.Program.native.stubs.Resume, entry+uintptr(fn.Native.Offsets[fn.IndexOf(in)]))
	return abi.Pointer[instr](m.native.Site)
}

// nativeCaller is caller for a link that is an address in native code.
func (m *Machine) nativeCaller(link uint64, sp int) (*instr, int) {
	if uintptr(link) == m.Program.native.stubs.Returned {
		return m.caller(sp)
	}
	return m.Program.native.backend.CallSite(uintptr(link)), sp
}

// serveNative does what native code has asked for.
func (m *Machine) serveNative() {
	m.fromNative()
	n := &m.native
	pc := n.PC
	switch n.Reason {
	case abi.ExitStep:
		ok := m.step(abi.Pointer[instr](n.Site))
		n.Result = 0
		if ok {
			n.Result = 1
		}
	case abi.ExitForce:
		thunk := n.Args[0]
		n.Result = m.Forced(thunk)
		if n.Result == none {
			n.Site = m.nativeEntry(m.Operator(m.SymbolOf(thunk)).Function(bytecode.RoleForcer))
		}
	case abi.ExitPrepare:
		fn := abi.Pointer[bytecode.Function](n.Site)
		n.Site, m.current = m.nativeEntry(fn), abi.Address(&m.Program.native.frameless)
		m.reserve(int(fn.Frame))
	}
	n.PC = pc // a nested run has had its own
	m.toNative()
}
