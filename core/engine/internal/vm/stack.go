package vm

// The machine's stack. It grows downward, so that native code can use it with call and return.
//
// A frame is a word that tells whether the collector has seen it since it last ran, then the
// registers from 1 on, padded to an even size. Above it lie two words that say where to return:
// zero for Go, a tagged *instr for a call in bytecode, or else an address in native code.
// An instr outlives its frames, since its function is held by the Program or by the Go caller.

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/memory"
)

const (
	bytecodeTag = 1 << 63 // no address has this bit
	// linkPastGo returns to Go, but the frames of the same run go on with the link above it.
	linkPastGo    = bytecodeTag
	maxStackWords = 1 << 30
	// Stacks up to smallStackWords are Go slices, which are cheaper to make than reservations.
	smallStackWords = 1 << 14
	// stackQuantum is how far the stack grows between two looks at the memory limit.
	stackQuantum = 1 << 18

	// Word 0 of a frame that waits is one of these.
	frameRan, frameSeen = none, layout.One
)

// A callStack is the frames of a machine.
type callStack struct {
	stack      []ref
	sp         int                 // the index of the top frame
	stackLimit int                 // a frame below this index needs growStack
	stackSpace *memory.Reservation // holds the stack, once that is large
	// current is the address of the instruction whose frame is at sp, while Go code runs on its
	// behalf. It is no pointer, so that setting it needs no write barrier.
	current uintptr
}

// registers points to a frame. The compiler keeps every reg within the frame's size.
type registers struct{ base unsafe.Pointer }

func (f registers) at(r reg) *ref { return (*ref)(unsafe.Add(f.base, uintptr(r)*4)) }

func (m *Machine) registers() registers {
	return registers{unsafe.Add(unsafe.Pointer(unsafe.SliceData(m.stack)), 4*m.sp)}
}

// Get returns a register of the top frame.
func (m *Machine) Get(r reg) ref { return *m.registers().at(r) }

func (m *Machine) set(r reg, t ref) { *m.registers().at(r) = t }

// push starts a frame of fn that returns to link.
func (m *Machine) push(fn *bytecode.Function, link uint64, args []ref) {
	need := abi.LinkWords + int(fn.Frame)
	m.reserve(need)
	*m.link(m.sp - abi.LinkWords) = link
	m.sp -= need
	for i, a := range args {
		m.stack[m.sp+1+i] = a
	}
}

// link returns the link that lies at sp.
func (m *Machine) link(sp int) *uint64 { return (*uint64)(unsafe.Pointer(&m.stack[sp])) }

func linkTo(in *instr) uint64 { return uint64(abi.Address(in)) | bytecodeTag }

// linkedInstr undoes linkTo. It returns nil for the link to Go.
func linkedInstr(link uint64) *instr { return abi.Pointer[instr](uintptr(link &^ bytecodeTag)) }

// caller returns the call that waits on the link at sp, or nil for Go, and the caller's frame.
func (m *Machine) caller(sp int) (*instr, int) {
	link := *m.link(sp)
	sp += abi.LinkWords
	if link == linkPastGo {
		return m.caller(sp)
	}
	if link != 0 && link&bytecodeTag == 0 {
		return m.nativeCaller(link, sp)
	}
	return linkedInstr(link), sp
}

// Depth returns the words in use. Unlike sp, it stays valid when the stack moves.
func (m *Machine) Depth() int { return len(m.stack) - m.sp }

// reserve makes room for need more words below sp.
func (m *Machine) reserve(need int) {
	if m.sp-need < m.stackLimit {
		m.growStack(need + abi.StubWords)
	}
}

func (m *Machine) growStack(need int) {
	m.Poll()
	depth := m.Depth()
	if depth+need > min(m.stackBudget(), m.Budget()-m.Used()) {
		m.Abort(m.exhausted())
	}
	if m.sp < need {
		m.moveStack(need)
	}
	limit := max(abi.StubWords, m.sp-need-stackQuantum)
	if m.stackSpace != nil && !m.stackSpace.Commit(4*(limit-abi.StubWords), 4*m.sp) {
		m.Abort(m.exhausted())
	}
	m.stackLimit = limit
}

// moveStack copies the frames to a stack that has need more words below them.
func (m *Machine) moveStack(need int) {
	if m.stackSpace != nil {
		m.Abort(m.exhausted())
	}
	frames := m.stack[m.sp:]
	size := max(256, 2*(len(frames)+need))
	if size > smallStackWords {
		space := memory.Reserve(4*size, 4*maxStackWords)
		if space != nil && space.Commit(len(space.Bytes)-4*(len(frames)+abi.StubWords), len(space.Bytes)) {
			m.stackSpace = space
		}
	}
	if m.stackSpace != nil {
		m.stack = memory.Words[ref](m.stackSpace)
	} else {
		m.stack = make([]ref, size)
	}
	m.sp = len(m.stack) - len(frames)
	m.stackLimit = m.sp // nothing below is committed yet
	copy(m.stack[m.sp:], frames)
}

// shrinkStack gives the system back the pages that a deep recursion has left behind.
func (m *Machine) shrinkStack() {
	const spare = 1 << 22
	if m.stackSpace != nil && m.stackLimit < m.sp-2*spare {
		m.stackSpace.Discard(4*m.stackLimit, 4*(m.sp-spare-abi.StubWords))
		m.stackLimit = m.sp - spare
	}
}
