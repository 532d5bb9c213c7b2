package vm

// The native tier, apart from what depends on the processor. Once a program is hot, each function is
// expanded to machine code when it is next called. Package abi says how that code and Go take turns.
//
// The system may refuse more code at any time. Since the frames are the interpreter's, that then
// takes each run over where it stands, and the program stays with bytecode.

import (
	"cmp"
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
	space     int          // the bytes that the code may take, or 0 for as many as can be

	start     sync.Once
	generator *native.Generator
	stubs     abi.Stubs
	code      *memory.Code // nil if there can be none
	adding    sync.Mutex   // held while a function is expanded

	// Native code may call a function that another thread has just published, by a load that Go's
	// memory model does not know of. Reading this count afterwards orders Go's view of the function.
	published atomic.Int64
}

// LimitCode bounds the bytes of p's machine code. It must be called before p runs.
func (p *Program) LimitCode(bytes int) { p.native.space = bytes }

// Code returns p's machine code, or nil if it has none. No machine may be running p.
func (p *Program) Code() *memory.Code { return p.native.code }

// warm notes that the machine has done some work, and turns to native code when it is time.
func (m *Machine) warm(work int64) {
	n := &m.Program.native
	switch {
	case m.Tier == Bytecode:
		m.isNative = false
	case m.isNative || m.isRefused:
	case m.Tier == Native || n.work.Add(work) >= hotWork:
		n.start.Do(m.Program.startNative)
		m.isNative, m.isRefused = n.code != nil, n.code == nil
		if m.isNative && m.native.Callback == nil {
			m.native.Callback, m.native.Back, m.native.Ticks = m.serveNative, n.stubs.Back, abi.TickQuantum
		}
	}
}

// startNative makes the stubs, if the processor, the system and the module allow native code.
func (p *Program) startNative() {
	n := &p.native
	n.generator = native.New(p.Signature)
	tooWide := func(f *term.Symbol) bool { return f.Arity() > abi.MaxArity }
	if n.generator == nil || slices.ContainsFunc(p.Declared.Symbols, tooWide) {
		return
	}
	stubs := func(base uintptr) (code []byte) {
		code, n.stubs = n.generator.Stubs(base)
		return code
	}
	if space := memory.NewCode(cmp.Or(n.space, native.CodeSpace)); space != nil && space.Add(stubs) != 0 {
		n.code = space
	}
}

// holdCode reports whether the machine may run native code, which it then holds until releaseCode.
func (m *Machine) holdCode() bool { return m.holdsCode || m.takeHold() }

func (m *Machine) takeHold() bool {
	m.holdsCode = m.Program.native.code.Hold()
	if !m.holdsCode {
		m.isNative, m.isRefused = false, true
	}
	return m.holdsCode
}

// releaseCode is called where the machine may run no native code for a while. That lets the code
// of other machines be packed closely.
func (m *Machine) releaseCode() {
	if m.holdsCode {
		m.holdsCode = false
		m.Program.native.code.Release()
	}
}

// isWorthExpanding counts a run of a generator. Many are patterns that are used once.
func isWorthExpanding(fn *bytecode.Function) bool {
	const often = 50
	return fn.Native.Runs.Load() > often || fn.Native.Runs.Add(1) > often
}

// hasNative reports whether fn has machine code that may run now. It expands fn if need be.
func (m *Machine) hasNative(fn *bytecode.Function) bool {
	if entry := fn.Native.Entry.Load(); entry == 0 || entry == m.Program.native.stubs.Prepare {
		m.releaseCode()
		m.Program.expand(fn) // if that fails, so does the hold
	}
	return m.holdCode()
}

func (p *Program) expand(fn *bytecode.Function) {
	n := &p.native
	p.Ready(fn)
	n.adding.Lock()
	defer n.adding.Unlock()
	if fn.Native.Address != 0 {
		return
	}
	fn.Native.Address = n.code.Add(func(base uintptr) []byte {
		code, offsets := n.generator.Expand(fn, base)
		if fn.Role.Yields() {
			fn.Native.Offsets = slices.Clone(offsets)
		}
		return code
	})
	if fn.Native.Address != 0 {
		n.published.Add(1)
		fn.Native.Entry.Store(fn.Native.Address)
	}
}

// toNative shows native code the heap and the stack as they are now.
func (m *Machine) toNative() {
	n, base := &m.native, abi.Address(unsafe.SliceData(m.stack))
	m.ReadCursor(&n.Cursor)
	n.SP, n.StackLimit = base+4*uintptr(m.sp), base+4*uintptr(m.stackLimit)
}

// fromNative takes over the nodes and the frames that native code has made.
func (m *Machine) fromNative() {
	m.Program.native.published.Load()
	m.AdvanceTo(m.native.Cursor.Top)
	m.sp = int((m.native.SP - abi.Address(unsafe.SliceData(m.stack))) / 4)
}

// runNative leaves the outcome in Result or in Site.
func (m *Machine) runNative(stub, pc uintptr) {
	n := &m.native
	n.PC = pc
	m.toNative()
	native.Enter(n, stub)
	m.fromNative()
	if n.Back == 0 {
		in, value := m.interpret(abi.Pointer[instr](n.Site))
		n.Site, n.Result = abi.Address(in), value
	}
}

// callNative calls fn, which hasNative. Above the frame it leaves link, for the collector to go on from.
func (m *Machine) callNative(fn *bytecode.Function, link uint64, args []ref) ref {
	m.reserve(2 * abi.LinkWords)
	m.sp -= abi.LinkWords
	*m.link(m.sp) = link
	copy(m.native.Args[:], args)
	m.runNative(m.Program.native.stubs.Call, fn.Native.Address)
	m.sp += abi.LinkWords
	return m.native.Result
}

// resumeNative runs the top frame, that of a generator that hasNative, from in on, and returns where it stops.
func (m *Machine) resumeNative(fn *bytecode.Function, in *instr) *instr {
	m.runNative(m.Program.native.stubs.Resume, fn.Native.Address+uintptr(fn.Native.Offsets[fn.IndexOf(in)]))
	return abi.Pointer[instr](m.native.Site)
}

// nativeCaller is caller for a link that is an address in native code.
func (m *Machine) nativeCaller(link uint64, sp int) (*instr, int) {
	if uintptr(link) == m.Program.native.stubs.Returned {
		return m.caller(sp)
	}
	return native.CallSite(uintptr(link)), sp
}

// serveNative does what native code has asked for.
func (m *Machine) serveNative() {
	m.fromNative()
	n := &m.native
	pc := n.PC
	switch n.Reason {
	case abi.ExitStep:
		in := abi.Pointer[instr](n.Site)
		if n.Ticks < 0 {
			m.pollAt(in)
		}
		next, result := in.Target, ref(0)
		if m.step(in) {
			next, result = 1, 1
		}
		n.Result = result
		if !m.holdCode() {
			m.takeOver(in.At(next))
		}
	case abi.ExitPoll:
		m.pollAt(abi.Pointer[instr](n.Site))
	case abi.ExitForce:
		thunk := n.Args[0]
		n.Result = m.Forced(thunk)
		if n.Result == none {
			m.prepare(m.Operator(m.SymbolOf(thunk)).Function(bytecode.RoleForcer))
		}
	case abi.ExitPrepare:
		m.prepare(abi.Pointer[bytecode.Function](n.Site))
	}
	n.PC = pc // a nested run has had its own
	m.toNative()
}

// pollAt is called when the ticks have run out before in.
func (m *Machine) pollAt(in *instr) {
	m.native.Ticks, m.current = abi.TickQuantum, abi.Address(in)
	m.Poll()
}

// prepare gives a function that is being called its code, and room for its frame.
func (m *Machine) prepare(fn *bytecode.Function) {
	hasCode := m.hasNative(fn)
	m.current = abi.Address(&m.Program.native.frameless)
	m.reserve(int(fn.Frame))
	if hasCode {
		m.native.Site = fn.Native.Address
		return
	}
	m.sp -= int(fn.Frame)
	copy(m.stack[m.sp+1:], m.native.Args[:fn.Params])
	m.takeOver(&fn.Code[0])
}

// takeOver ends a run of native code, and has the interpreter go on with its frames, the top one at in.
func (m *Machine) takeOver(in *instr) {
	m.native.Back, m.native.Site = 0, abi.Address(in)
	for sp := m.sp + int(in.Frame); ; sp += abi.LinkWords + int(in.Frame) {
		link := m.link(sp)
		switch {
		case *link == 0: // the run is of a generator
			return
		case uintptr(*link) == m.Program.native.stubs.Returned:
			*link = linkPastGo
			return
		}
		in = native.CallSite(uintptr(*link))
		*link = linkTo(in)
	}
}
