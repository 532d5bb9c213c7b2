//go:build amd64

// Package amd64 is the native back end for x86-64. It expands bytecode with one template an instruction.
//
// SP is the machine's stack, with register r of the frame at SP+4r. Arguments are passed in
// argumentRegisters and then in the state, and the result in AX. No other register holds a ref
// across an instruction of the bytecode. The instruction after every call loads the address of its
// bytecode into a scratch register, which is how the collector finds the live registers.
package amd64

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/amd64/x86"
)

// Short names for what nearly every line uses.
type (
	ref   = layout.Ref
	instr = bytecode.Instr
	reg   = bytecode.Reg
)

const none = layout.None

const (
	ax, cx, dx, si, di, sp = x86.AX, x86.CX, x86.DX, x86.SI, x86.DI, x86.SP

	stateRegister = x86.BX  // the *abi.State
	fuelRegister  = x86.R12 // its Fuel
	topRegister   = x86.R13 // the ref of the next node
	heapRegister  = x86.R15
)

func argumentRegisters() []x86.Register {
	return []x86.Register{di, si, x86.R8, x86.R9, x86.R10, x86.R11}
}

// A backend holds what the code of one module shares.
type backend struct {
	*layout.Signature
	// The routines that have Go step an instruction, stop at one, force a thunk, or make a function
	// ready, and the one that compares terms.
	stepStub, stopStub, forceStub, prepareStub, equalStub uintptr
	comparisons                                           []int32 // by head; equalStub has its address
}

// New returns the back end for a module.
func New(sig *layout.Signature) abi.Backend { return &backend{Signature: sig} }

// The assembly of enterNative reads these fields.
const (
	reasonOffset = unsafe.Offsetof(abi.State{}.Reason)
	backOffset   = unsafe.Offsetof(abi.State{}.Back)
	reasonDone   = abi.ExitDone
)

func enterNative(state *abi.State, stub uintptr)

func nativeCallback(state *abi.State) { state.Callback() }

// Only the assembly of enterNative uses them.
var _, _, _, _ = nativeCallback, reasonOffset, backOffset, reasonDone

func (*backend) Enter(state *abi.State, stub uintptr) { enterNative(state, stub) }

func (*backend) CallSite(returnAddress uintptr) *instr {
	return abi.Pointer[instr](*abi.Pointer[uintptr](returnAddress + x86.WideImmediateOffset))
}

// A stateLayout has an operand for each field of the state.
type stateLayout struct {
	heap, top, limit, sp, stackLimit, fuel, memberships x86.Operand
	reason, pc, site, result, goSP, goPC                x86.Operand
}

func nativeFields() stateLayout {
	var s abi.State
	at := func(offset uintptr) x86.Operand { return stateRegister.At(int(offset)) }
	cursor := unsafe.Offsetof(s.Cursor)
	return stateLayout{
		heap:        at(cursor + unsafe.Offsetof(s.Cursor.Base)).Q(),
		top:         at(cursor + unsafe.Offsetof(s.Cursor.Top)),
		limit:       at(cursor + unsafe.Offsetof(s.Cursor.Limit)),
		sp:          at(unsafe.Offsetof(s.SP)).Q(),
		stackLimit:  at(unsafe.Offsetof(s.StackLimit)).Q(),
		fuel:        at(unsafe.Offsetof(s.Fuel)).Q(),
		memberships: at(unsafe.Offsetof(s.Memberships)).Q(),
		reason:      at(unsafe.Offsetof(s.Reason)).Q(),
		pc:          at(unsafe.Offsetof(s.PC)).Q(),
		site:        at(unsafe.Offsetof(s.Site)).Q(),
		result:      at(unsafe.Offsetof(s.Result)),
		goSP:        at(unsafe.Offsetof(s.GoSP)).Q(),
		goPC:        at(unsafe.Offsetof(s.GoPC)).Q(),
	}
}

func argumentSlot(i int) x86.Operand {
	return stateRegister.At(int(unsafe.Offsetof(abi.State{}.Args)) + 4*i)
}

func (b *backend) Stubs(base uintptr) ([]byte, abi.Stubs) {
	var a x86.Assembler
	state := nativeFields()
	load := func() {
		a.Mov(state.goSP, sp.Q())
		a.Mov(sp.Q(), state.sp)
		a.Mov(heapRegister.Q(), state.heap)
		a.Mov(topRegister.L(), state.top)
		a.Mov(fuelRegister.Q(), state.fuel)
	}
	save := func(reason abi.Reason) {
		a.Mov(state.reason, x86.Imm(reason))
		a.Mov(state.sp, sp.Q())
		a.Mov(state.top, topRegister.L())
		a.Mov(state.fuel, fuelRegister.Q())
		a.Mov(sp.Q(), state.goSP)
	}
	loadArguments := func() {
		for i, r := range argumentRegisters() {
			a.Mov(r.L(), argumentSlot(i))
		}
	}
	// A callback leaves by a jump and comes back by a return, which keeps the processor's
	// prediction of returns in step.
	callback := func(reason abi.Reason) x86.Label {
		start := a.Here()
		a.Pop(state.pc)
		a.Mov(state.site, ax.Q())
		save(reason)
		a.JumpAt(state.goPC)
		return start
	}
	done := func() {
		save(abi.ExitDone)
		a.Push(state.goPC)
		a.Ret()
	}

	call := a.Here()
	a.Pop(state.goPC)
	load()
	loadArguments()
	a.CallAt(state.pc)
	returned := a.Here()
	a.Mov(state.result, ax.L())
	done()

	resume := a.Here()
	a.Pop(state.goPC)
	load()
	a.JumpAt(state.pc)

	stop := a.Here()
	a.Mov(state.site, ax.Q())
	done()

	back := a.Here()
	load()
	a.Push(state.pc)
	a.Cmp(state.result, x86.Imm(0)) // for the step that asked
	a.Ret()

	step, askForce, askPrepare := callback(abi.ExitStep), callback(abi.ExitForce), callback(abi.ExitPrepare)

	// force is called like a function, with a thunk that is of no operator known in advance.
	force, known := a.Here(), a.NewLabel()
	a.Mov(argumentSlot(0), di.L())
	a.Call(askForce)
	a.If(x86.NotEqual, known)
	a.Mov(di.L(), argumentSlot(0))
	a.JumpAt(state.site)
	a.Place(known)
	a.Mov(ax.L(), state.result)
	a.Ret()

	// prepare stands in for the function in AX until that has code, and room on the stack.
	prepare := a.Here()
	for i, r := range argumentRegisters() {
		a.Mov(argumentSlot(i), r.L())
	}
	a.Call(askPrepare)
	loadArguments()
	a.JumpAt(state.site)

	equal := b.emitEqual(&a)

	code, offsets := a.Link(base)
	at := func(l x86.Label) uintptr { return base + uintptr(offsets[l]) }
	b.stepStub, b.stopStub, b.forceStub, b.prepareStub, b.equalStub = at(step), at(stop), at(force), at(prepare), at(equal)
	return code, abi.Stubs{Call: at(call), Resume: at(resume), Back: at(back), Returned: at(returned), Prepare: at(prepare)}
}
