package native

// Functions, calls and tests. The usual case of an instruction is in line, and the others go to
// code after the function's end, which mostly has Go step the instruction.

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// An expander expands one function.
type expander struct {
	*asm.Assembler
	*Generator
	fn    *bytecode.Function
	state stateLayout

	labels              []asm.Label // by instruction, and one for the end
	entry               asm.Label
	index               int
	in                  *instr
	later               []func() // emit the code that is out of line
	loop                *instr   // see linearRecursion
	loopPop, loopReturn asm.Label
	constants           map[reg]ref // the registers whose last definition is an OpConst
}

// Expand returns the code of fn, which starts with its entry, and the offset of each instruction.
// It calls a function directly if that has an address, and else through its entry.
func (g *Generator) Expand(fn *bytecode.Function, base uintptr) ([]byte, []int32) {
	e := &expander{Assembler: &g.assembler, Generator: g, fn: fn, state: stateFields(), constants: map[reg]ref{}}
	e.Reset()
	for range len(fn.Code) + 1 {
		e.labels = append(e.labels, e.NewLabel())
	}
	e.loop, e.loopPop, e.loopReturn = linearRecursion(fn), e.NewLabel(), e.NewLabel()
	e.prologue()
	retried := fn.Retried()
	for i := range fn.Code {
		e.index, e.in = i, &fn.Code[i]
		e.Place(e.labels[i])
		if retried.Has(i) {
			e.tick()
		}
		e.instruction()
		delete(e.constants, e.in.E)
		delete(e.constants, e.in.S)
		delete(e.constants, e.in.D)
		if e.in.Op == bytecode.OpConst {
			e.constants[e.in.D] = e.in.K
		}
	}
	for i := 0; i < len(e.later); i++ {
		e.later[i]()
	}
	code, offsets := encode(e.Assembler, base)
	return code, offsets[:len(fn.Code)]
}

// linearRecursion returns the call of a function to itself if that is its only one, as in
// c(X, f(L)). Such a recursion often goes far deeper than the processor predicts returns, so it
// runs as two loops instead: one that pushes the frames, and one that pops them.
func linearRecursion(fn *bytecode.Function) (call *instr) {
	for i := range fn.Code {
		switch in := &fn.Code[i]; {
		case in.Op == bytecode.OpTailCall && in.Callee != fn, in.Op == bytecode.OpCall && in.Callee == fn && call != nil:
			return nil
		case in.Op == bytecode.OpCall && in.Callee == fn:
			call = in
		}
	}
	return call
}

// slot returns a register of the frame.
func slot(r reg) asm.Operand { return sp.At(4 * int(r)) }

// field returns word i of the node whose ref is in r.
func field(r asm.Register, i int) asm.Operand { return heapRegister.At(4*i).Plus(r, 2) }

func (e *expander) next() asm.Label { return e.labels[e.index+1] }

func (e *expander) fail() asm.Label { return e.labels[e.index+int(e.in.Target)] }

// aside returns the label of code that body emits after the function's end.
func (e *expander) aside(body func()) asm.Label {
	start, index := e.NewLabel(), e.index
	e.later = append(e.later, func() {
		e.index, e.in = index, &e.fn.Code[index]
		e.Place(start)
		body()
	})
	return start
}

// step has Go execute the instruction.
func (e *expander) step() {
	e.Mov(ax.Q(), asm.Imm(abi.Address(e.in)))
	e.CallAddress(e.stepStub)
	if e.in.Target != 1 {
		e.If(asm.Equal, e.fail())
	}
}

// slow returns the label of code that has Go execute the instruction from its start.
func (e *expander) slow() asm.Label {
	return e.aside(func() {
		e.step()
		e.Jump(e.next())
	})
}

// tick charges for one round of a loop, and has Go poll before the instruction if it is time.
func (e *expander) tick() {
	again := e.labels[e.index]
	e.Sub(e.state.ticks, asm.Imm(abi.RoundTicks))
	e.If(asm.Negative, e.aside(func() {
		e.Mov(ax.Q(), asm.Imm(abi.Address(e.in)))
		e.CallAddress(e.pollStub)
		e.Jump(again)
	}))
}

func (e *expander) frameBytes() asm.Operand { return asm.Imm(4 * e.fn.Frame) }

func (e *expander) prologue() {
	e.entry = e.Here()
	if e.fn.Role.Yields() {
		return // Go makes a generator's frame
	}
	e.Sub(sp.Q(), e.frameBytes())
	e.Cmp(sp.Q(), e.state.stackLimit)
	e.If(asm.Below, e.aside(func() {
		e.Add(sp.Q(), e.frameBytes())
		e.Mov(ax.Q(), asm.Imm(abi.Address(e.fn)))
		e.JumpAddress(e.prepareStub)
	}))
	for i := range e.fn.Params {
		e.Mov(slot(reg(1+i)), e.argument(i))
	}
}

// argument returns a machine register that holds argument i of this function.
func (e *expander) argument(i int) asm.Operand {
	if registers := argumentRegisters(); i < len(registers) {
		return registers[i].L()
	}
	e.Mov(ax.L(), argumentSlot(i))
	return ax.L()
}

func (e *expander) passArguments() {
	registers := argumentRegisters()
	for i, r := range e.in.Args {
		if i < len(registers) {
			e.Mov(registers[i].L(), slot(r))
		} else {
			e.Mov(ax.L(), slot(r))
			e.Mov(argumentSlot(i), ax.L())
		}
	}
}

func (e *expander) instruction() {
	switch in := e.in; in.Op {
	case bytecode.OpJump:
		e.Jump(e.fail())
	case bytecode.OpMove:
		e.Mov(ax.L(), slot(in.A))
		e.Mov(slot(in.D), ax.L())
	case bytecode.OpConst:
		e.Mov(slot(in.D), asm.Imm(in.K))
	case bytecode.OpLoad:
		e.Mov(ax.L(), slot(in.A))
		e.Mov(ax.L(), field(ax, int(in.K)))
		e.Mov(slot(in.D), ax.L())
	case bytecode.OpTestRef:
		e.Cmp(slot(in.A), asm.Imm(in.K))
		e.If(asm.NotEqual, e.fail())
	case bytecode.OpTestHead:
		e.loadHead(slot(in.A), in.Is(bytecode.MayBeNumber), e.fail())
		e.Cmp(cx.L(), asm.Imm(in.K))
		e.If(asm.NotEqual, e.fail())
	case bytecode.OpSwitchHead:
		e.loadHead(slot(in.A), in.Is(bytecode.MayBeNumber), e.fail())
		e.search(in.Aux.(*bytecode.Cases), 0, len(in.Aux.(*bytecode.Cases).Keys))
	case bytecode.OpSwitchRef:
		e.Mov(cx.L(), slot(in.A))
		e.search(in.Aux.(*bytecode.Cases), 0, len(in.Aux.(*bytecode.Cases).Keys))
	case bytecode.OpTestSort:
		e.testSort()
	case bytecode.OpEqual:
		e.Mov(ax.L(), slot(in.A))
		e.Mov(dx.L(), slot(in.B))
		e.sameTerm(e.next(), e.fail(), e.slow())
	case bytecode.OpCount:
		e.Sub(fuelRegister.Q(), asm.Imm(1))
		e.If(asm.Negative, e.slow())
	case bytecode.OpClassify:
		if in.Is(bytecode.WholeNode) {
			e.step()
			break
		}
		e.Mov(ax.L(), slot(in.A))
		e.Test(ax.L(), asm.Imm(1))
		e.If(asm.NotEqual, e.next())
		e.Test(field(ax, 0), asm.Imm(layout.Unreduced))
		e.If(asm.NotEqual, e.slow())
	case bytecode.OpLower:
		e.Mov(ax.L(), slot(in.A))
		e.And(field(ax, 0), asm.Imm(^layout.SortMask))
		e.Or(field(ax, 0), asm.Imm(in.K<<layout.SortShift))
		e.Add(e.state.memberships, asm.Imm(1))
	case bytecode.OpBuild:
		e.build()
	case bytecode.OpTruthTable:
		e.truthTable()
	case bytecode.OpArith:
		e.arithmetic()
	case bytecode.OpCall, bytecode.OpTailCall, bytecode.OpForce, bytecode.OpReturn:
		e.transfer()
	case bytecode.OpYield, bytecode.OpRewrites, bytecode.OpStop:
		e.Mov(ax.Q(), asm.Imm(abi.Address(in)))
		e.JumpAddress(e.stopStub)
	default:
		if !e.theory() {
			e.step()
		}
	}
}

func (e *expander) transfer() {
	in := e.in
	waits := func(call func()) {
		e.Mov(slot(0), asm.Imm(none))
		call()
		e.CallSite(abi.Address(in))
	}
	switch in.Op {
	case bytecode.OpReturn:
		e.Mov(ax.L(), slot(in.A))
		e.Add(sp.Q(), e.frameBytes())
		if e.loop != nil {
			e.LeaLabel(dx, e.loopReturn)
			e.Cmp(sp.At(0).Q(), dx.Q())
			e.If(asm.Equal, e.loopPop)
		}
		e.Ret()
	case bytecode.OpForce:
		done := e.NewLabel()
		e.Mov(ax.L(), slot(in.A))
		e.Test(ax.L(), asm.Imm(1))
		e.If(asm.NotEqual, done)
		e.Test(field(ax, 0), asm.Imm(layout.Unreduced))
		e.If(asm.NotEqual, e.aside(func() {
			e.Mov(di.L(), ax.L())
			waits(func() { e.CallAddress(e.forceStub) })
			e.Jump(done)
		}))
		e.Place(done)
		e.Mov(slot(in.D), ax.L())
	case bytecode.OpCall:
		e.passArguments()
		waits(func() {
			if in != e.loop {
				e.goTo(in.Callee, e.Call, e.CallAddress, e.CallAt)
				return
			}
			e.LeaLabel(ax, e.loopReturn)
			e.Push(ax.Q())
			e.Jump(e.entry)
			e.Place(e.loopPop)
			e.Add(sp.Q(), asm.Imm(4*abi.LinkWords))
			e.Place(e.loopReturn)
		})
		e.Mov(slot(in.D), ax.L())
	case bytecode.OpTailCall:
		e.passArguments()
		if in.Callee != e.fn {
			e.Add(sp.Q(), e.frameBytes())
			e.goTo(in.Callee, e.Jump, e.JumpAddress, e.JumpAt)
			return
		}
		for i, r := range in.Args {
			if r != reg(1+i) {
				e.Mov(slot(reg(1+i)), e.argument(i))
			}
		}
		e.Jump(e.labels[0])
	}
}

// goTo calls or jumps to a function: directly if it has code, and else through its entry.
func (e *expander) goTo(fn *bytecode.Function, here func(asm.Label), known func(uintptr), indirect func(asm.Operand)) {
	switch {
	case fn == e.fn:
		here(e.entry)
	case fn.Native.Address != 0:
		known(fn.Native.Address)
	default:
		fn.Native.Entry.Store(e.prepareStub)
		e.Mov(ax.Q(), asm.Imm(abi.Address(fn)))
		indirect(ax.At(int(unsafe.Offsetof(fn.Native) + unsafe.Offsetof(fn.Native.Entry))))
	}
}

// loadHead puts a term in AX and its head in CX. If it may be a small integer, that goes to small.
func (e *expander) loadHead(t asm.Operand, mayBeSmall bool, small asm.Label) {
	e.Mov(ax.L(), t)
	if mayBeSmall {
		e.Test(ax.L(), asm.Imm(1))
		e.If(asm.NotEqual, small)
	}
	e.Mov(cx.L(), field(ax, 0))
	e.Shr(cx.L(), layout.HeadShift)
}

// search jumps to the case of the key in CX, among those from lo up to hi.
func (e *expander) search(table *bytecode.Cases, lo, hi int) {
	if hi-lo > 4 {
		mid, upper := (lo+hi)/2, e.NewLabel()
		e.Cmp(cx.L(), asm.Imm(table.Keys[mid]))
		e.If(asm.AboveOrEqual, upper)
		e.search(table, lo, mid)
		e.Place(upper)
		e.search(table, mid, hi)
		return
	}
	for i := hi - 1; i >= lo; i-- {
		e.Cmp(cx.L(), asm.Imm(table.Keys[i]))
		if table.Targets[i] == 1 && len(table.Keys) <= 4 && i == 0 {
			e.If(asm.NotEqual, e.fail())
			return
		}
		e.If(asm.Equal, e.labels[e.index+int(table.Targets[i])])
	}
	e.Jump(e.fail())
}
