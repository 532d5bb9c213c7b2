package native

// The routines that join Go and native code.

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// A stateLayout has an operand for each field of the state.
type stateLayout struct {
	heap, top, limit, sp, stackLimit, fuel, ticks, memberships asm.Operand
	young, reason, pc, site, result, goSP, goPC                asm.Operand
}

func stateFields() stateLayout {
	var s abi.State
	at := func(offset uintptr) asm.Operand { return stateRegister.At(int(offset)) }
	cursor := unsafe.Offsetof(s.Cursor)
	return stateLayout{
		heap:        at(cursor + unsafe.Offsetof(s.Cursor.Base)).Q(),
		top:         at(cursor + unsafe.Offsetof(s.Cursor.Top)),
		limit:       at(cursor + unsafe.Offsetof(s.Cursor.Limit)),
		young:       at(cursor + unsafe.Offsetof(s.Cursor.Young)),
		sp:          at(unsafe.Offsetof(s.SP)).Q(),
		stackLimit:  at(unsafe.Offsetof(s.StackLimit)).Q(),
		fuel:        at(unsafe.Offsetof(s.Fuel)).Q(),
		ticks:       at(unsafe.Offsetof(s.Ticks)).Q(),
		memberships: at(unsafe.Offsetof(s.Memberships)).Q(),
		reason:      at(unsafe.Offsetof(s.Reason)).Q(),
		pc:          at(unsafe.Offsetof(s.PC)).Q(),
		site:        at(unsafe.Offsetof(s.Site)).Q(),
		result:      at(unsafe.Offsetof(s.Result)),
		goSP:        at(unsafe.Offsetof(s.GoSP)).Q(),
		goPC:        at(unsafe.Offsetof(s.GoPC)).Q(),
	}
}

func argumentSlot(i int) asm.Operand {
	return stateRegister.At(int(unsafe.Offsetof(abi.State{}.Args)) + 4*i)
}

// Stubs returns the routines that all functions share. It is called once, first.
func (g *Generator) Stubs(base uintptr) ([]byte, abi.Stubs) {
	a := &g.assembler
	state := stateFields()
	load := func() {
		a.Mov(state.goSP, sp.Q())
		a.Mov(sp.Q(), state.sp)
		a.Mov(heapRegister.Q(), state.heap)
		a.Mov(topRegister.L(), state.top)
		a.Mov(fuelRegister.Q(), state.fuel)
	}
	save := func(reason abi.Reason) {
		a.Mov(state.reason, asm.Imm(reason))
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
	callback := func(reason abi.Reason) asm.Label {
		start := a.Here()
		a.Pop(state.pc)
		a.Mov(state.site, ax.Q())
		save(reason)
		a.JumpAt(state.goPC)
		return start
	}
	done := func() {
		save(abi.ExitDone)
		a.ToGo(state.goPC)
	}

	call := a.Here()
	a.FromGo(state.goPC)
	load()
	loadArguments()
	a.CallAt(state.pc)
	returned := a.Here()
	a.Mov(state.result, ax.L())
	done()

	resume := a.Here()
	a.FromGo(state.goPC)
	load()
	a.JumpAt(state.pc)

	stop := a.Here()
	a.Mov(state.site, ax.Q())
	done()

	back := a.Here()
	load()
	a.Push(state.pc)
	a.Cmp(state.result, asm.Imm(0)) // for the step that asked
	a.Ret()

	step, poll := callback(abi.ExitStep), callback(abi.ExitPoll)
	askForce, askPrepare := callback(abi.ExitForce), callback(abi.ExitPrepare)

	// force is called like a function, with a thunk that is of no operator known in advance.
	force, known := a.Here(), a.NewLabel()
	a.Mov(argumentSlot(0), di.L())
	a.Call(askForce)
	a.If(asm.NotEqual, known)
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

	equal := g.emitEqual(a)
	g.findOrderings()
	union, without := g.emitUnion(a, g.emitOrder(a)), g.emitWithout(a)

	code, offsets := encode(a, base)
	at := func(l asm.Label) uintptr { return base + uintptr(offsets[l]) }
	g.stepStub, g.pollStub, g.stopStub = at(step), at(poll), at(stop)
	g.forceStub, g.prepareStub, g.equalStub = at(force), at(prepare), at(equal)
	g.unionStub, g.withoutStub = at(union), at(without)
	return code, abi.Stubs{Call: at(call), Resume: at(resume), Back: at(back), Returned: at(returned), Prepare: at(prepare)}
}
