package vm

// The bytecode interpreter. It runs the common instructions itself, and gives the others to step.

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// interpret runs the top frame from in on. It returns an instruction for Go to act on, or else the
// value that is returned to Go.
func (m *Machine) interpret(in *instr) (*instr, ref) {
	fr := m.registers()
	for {
		var key ref
		switch in.Op {
		case bytecode.OpJump:
			goto fail
		case bytecode.OpMove:
			*fr.at(in.D) = *fr.at(in.A)
		case bytecode.OpConst:
			*fr.at(in.D) = in.K
		case bytecode.OpLoad:
			*fr.at(in.D) = m.Word(*fr.at(in.A), int(in.K))
		case bytecode.OpTestHead:
			if ref(m.Head(*fr.at(in.A))) != in.K {
				goto fail
			}
		case bytecode.OpTestRef:
			if *fr.at(in.A) != in.K {
				goto fail
			}
		case bytecode.OpSwitchHead:
			key = ref(m.Head(*fr.at(in.A)))
			goto choose
		case bytecode.OpSwitchRef:
			key = *fr.at(in.A)
			goto choose
		case bytecode.OpTestSort:
			if !in.Aux.(*bytecode.SortTest).Sorts.Has(m.SortOf(*fr.at(in.A))) {
				if in.Is(bytecode.MayBeUnsorted) {
					goto slow
				}
				goto fail
			}
		case bytecode.OpCount:
			m.native.Fuel--
			if m.native.Fuel < 0 {
				goto slow
			}
		case bytecode.OpForce:
			t := *fr.at(in.A)
			if m.IsThunk(t) {
				if thunk := t; m.Forced(thunk) == none {
					m.args = append(m.args[:0], thunk)
					in = m.transfer(in, m.Operator(m.SymbolOf(thunk)).Function(bytecode.RoleForcer))
					goto entered
				}
				t = m.Forced(t)
			}
			*fr.at(in.D) = t
		case bytecode.OpCall:
			fn := in.Callee
			need := abi.LinkWords + int(fn.FrameIfCompiled())
			if need == abi.LinkWords || m.sp-need < m.stackLimit || m.isNative {
				in = m.transfer(m.loadArgs(in), fn)
				goto entered
			}
			*fr.at(0) = frameRan
			*m.link(m.sp - abi.LinkWords) = linkTo(in)
			m.sp -= need
			callee := m.registers()
			for i, a := range in.Args {
				*callee.at(reg(1 + i)) = *fr.at(a)
			}
			in, fr = &fn.Code[0], callee
			continue
		case bytecode.OpTailCall:
			var args [4]ref
			frame := in.Callee.FrameIfCompiled()
			sp := m.sp + int(in.Frame-frame)
			if frame == 0 || sp < m.stackLimit || len(in.Args) > len(args) || m.isNative {
				in = m.transfer(m.loadArgs(in), in.Callee)
				goto entered
			}
			for i, a := range in.Args {
				args[i&3] = *fr.at(a)
			}
			m.sp = sp
			fr = m.registers()
			for i := range in.Args {
				*fr.at(reg(1 + i)) = args[i&3]
			}
			in = &in.Callee.Code[0]
			continue
		case bytecode.OpBuild:
			if !m.FitsNursery(len(in.Args)) || len(in.Args) == 0 {
				goto slow
			}
			next, sort := in.Symbol.SortTable().Next, int32(0)
			for i, a := range in.Args {
				m.PutWord(1+i, *fr.at(a))
				sort = next[int(sort)+m.SortOf(*fr.at(a))]
			}
			*fr.at(in.D) = m.CloseNode(layout.Header(in.Symbol.Head, int(sort), 0), len(in.Args))
		case bytecode.OpReturn:
			value := *fr.at(in.A)
			m.sp += int(in.Frame) + abi.LinkWords
			in = linkedInstr(*m.link(m.sp - abi.LinkWords))
			if in == nil {
				return nil, value
			}
			fr = m.registers()
			*fr.at(in.D) = value
		case bytecode.OpYield, bytecode.OpRewrites, bytecode.OpStop:
			return in, none
		default:
			goto slow
		}
		in = in.At(1)
		continue
	choose:
		switch table := in.Aux.(*bytecode.Cases); key {
		case table.Keys[0]:
			in = in.At(table.Targets[0])
		case table.Keys[1]:
			in = in.At(table.Targets[1])
		default:
			in = in.At(table.Target(key, in.Target))
		}
		continue
	slow:
		if !m.step(in) {
			fr = m.registers()
			goto fail
		}
		in, fr = in.At(1), m.registers()
		continue
	entered:
		if in == nil {
			return nil, m.args[0]
		}
		fr = m.registers()
		continue
	fail:
		in = in.At(in.Target)
	}
}

// loadArgs puts the values of in.args in m.args.
func (m *Machine) loadArgs(in *instr) *instr {
	if len(in.Args) > cap(m.args) {
		m.args = make([]ref, 2*len(in.Args))
	}
	m.args = m.args[:len(in.Args)]
	args, frame := m.args, m.registers()
	for i, a := range in.Args {
		args[i] = *frame.at(a)
	}
	return in
}

// transfer makes the call in, on m.args, and returns the instruction to interpret next. If fn runs
// as native code, that is the one after the call; or nil for a return to Go, with the value in m.args.
func (m *Machine) transfer(in *instr, fn *bytecode.Function) *instr {
	m.Program.Ready(fn)
	link := linkTo(in)
	m.current = abi.Address(in)
	if in.Op == bytecode.OpTailCall {
		m.sp += int(in.Frame) + abi.LinkWords
		link = *m.link(m.sp - abi.LinkWords)
		m.current = abi.Address(linkedInstr(link))
	} else {
		m.set(0, frameRan)
	}
	if !m.isNative || !m.hasNative(fn) {
		m.push(fn, link, m.args)
		return &fn.Code[0]
	}
	value := m.callNative(fn, link, m.args)
	in = linkedInstr(link)
	if in == nil {
		m.args = append(m.args[:0], value)
		return nil
	}
	m.set(in.D, value)
	return in.At(1)
}
