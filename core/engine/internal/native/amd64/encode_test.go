package amd64

import (
	"fmt"
	"slices"
	"testing"

	"golang.org/x/arch/x86/x86asm"

	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

const base = 1 << 30

// decode returns the instructions that a has, as the disassembler of golang.org/x/arch reads them.
func decode(t *testing.T, a *asm.Assembler) (all []x86asm.Inst, offsets []int32) {
	t.Helper()
	code, offsets := Encode(a, base)
	for len(code) > 0 {
		inst, err := x86asm.Decode(code, 64)
		if err != nil {
			t.Fatalf("%v: % x: %v", a.Code, code, err)
		}
		all, code = append(all, inst), code[inst.Len:]
	}
	return all, offsets
}

// denotes reports whether the disassembler's argument is an operand of that width.
func denotes(inst x86asm.Inst, arg x86asm.Arg, o asm.Operand, wide bool) bool {
	narrowed := inst.Op == x86asm.TEST && inst.Opcode>>24 == 0xF6
	switch arg := arg.(type) {
	case x86asm.Reg:
		first := x86asm.EAX
		if narrowed {
			first = x86asm.AL
		} else if wide {
			first = x86asm.RAX
		}
		return o.Kind == asm.InRegister && arg == first+x86asm.Reg(o.Base)
	case x86asm.Mem:
		sameIndex := o.Scale == 0 && arg.Index == 0 || arg.Index == x86asm.RAX+x86asm.Reg(o.Index) && arg.Scale == o.Scale
		sameSize := inst.Op == x86asm.LEA || narrowed || inst.MemBytes == map[bool]int{false: 4, true: 8}[wide]
		return o.Kind == asm.InMemory && arg.Base == x86asm.RAX+x86asm.Reg(o.Base) && int32(arg.Disp) == int32(o.Value) && sameIndex && sameSize
	case x86asm.Imm:
		return o.Kind == asm.Immediate && (int64(arg) == o.Value || !wide && int32(arg) == int32(o.Value))
	}
	return false
}

func TestOperands(t *testing.T) {
	var registers, places, numbers []asm.Operand
	for r := asm.AX; r <= asm.R15; r++ {
		registers = append(registers, r.L())
		for _, displacement := range []int{0, -128, 127, 128, -1 << 20} {
			places = append(places, r.At(displacement), r.At(displacement).Plus(asm.CX, 2), r.At(displacement).Plus(asm.R12, 8))
		}
	}
	for _, n := range []int{0, 1, 127, 128, -128, -129, 1<<31 - 1, -1 << 31} {
		numbers = append(numbers, asm.Imm(n))
	}
	check := func(op x86asm.Op, emit func(*asm.Assembler, asm.Operand, asm.Operand), xs, ys []asm.Operand) {
		for _, x := range xs {
			for _, y := range ys {
				for _, x := range []asm.Operand{x, x.Q()} {
					var a asm.Assembler
					emit(&a, x, y)
					got, _ := decode(t, &a)
					if in := got[0]; len(got) != 1 || in.Op != op || !denotes(in, in.Args[0], x, x.Wide) || !denotes(in, in.Args[1], y, x.Wide) {
						t.Fatalf("%v %+v, %+v is encoded as %v", op, x, y, got)
					}
				}
			}
		}
	}
	for op, emit := range map[x86asm.Op]func(*asm.Assembler, asm.Operand, asm.Operand){
		x86asm.MOV: (*asm.Assembler).Mov, x86asm.ADD: (*asm.Assembler).Add, x86asm.SUB: (*asm.Assembler).Sub,
		x86asm.CMP: (*asm.Assembler).Cmp, x86asm.AND: (*asm.Assembler).And, x86asm.OR: (*asm.Assembler).Or,
		x86asm.XOR: (*asm.Assembler).Xor, x86asm.TEST: (*asm.Assembler).Test,
	} {
		check(op, emit, slices.Concat(registers, places), slices.Concat(registers, numbers))
		if op != x86asm.TEST {
			check(op, emit, registers, places)
		}
	}
	check(x86asm.LEA, (*asm.Assembler).Lea, registers, places)
}

func TestOtherInstructions(t *testing.T) {
	var a asm.Assembler
	start := a.Here()
	a.MovSigned(asm.R9, asm.SP.At(4))
	a.Mov(asm.R10.Q(), asm.Imm(int64(1)<<40))
	a.Neg(asm.CX.Q())
	a.MovIf(asm.Negative, asm.R8.L(), asm.DX.L())
	a.Shl(asm.SI.L(), 4)
	a.Shr(asm.R11.Q(), 32)
	a.Sar(asm.AX.Q(), 1)
	a.SarByCX(asm.AX.Q())
	a.Mul(asm.AX, asm.R8, start)
	a.Div()
	a.IfBitClear(asm.DX, asm.CX, start)
	a.LeaLabel(asm.R9, start)
	a.Push(asm.R9.L())
	a.Pop(asm.BX.At(8))
	a.Call(start)
	a.CallSite(0xC000123456)
	a.CallAddress(base - asm.Reach)
	a.CallAt(asm.AX.At(16))
	a.JumpAddress(base + asm.Reach)
	a.JumpAt(asm.BX.At(0))
	a.FromGo(asm.BX.At(24))
	a.ToGo(asm.BX.At(24))
	a.Ret()
	want := []string{
		"movsxd r9, dword ptr [rsp+0x4]", "mov r10, 0x10000000000", "neg rcx", "cmovs r8d, edx", "shl esi, 0x4",
		"shr r11, 0x20", "sar rax, 0x1", "sar rax, cl", "imul rax, r8", "jo 0x40000000", "cqo", "idiv rcx",
		"bt rdx, rcx", "jnb 0x40000000", "lea r9, ptr [rip-0x3c]", "push r9", "pop qword ptr [rbx+0x8]",
		"call 0x40000000", "mov rdx, 0xc000123456", "call 0x38000000", "call qword ptr [rax+0x10]",
		"jmp 0x48000000", "jmp qword ptr [rbx]", "pop qword ptr [rbx+0x18]", "push qword ptr [rbx+0x18]", "ret", "ret",
	}
	all, _ := decode(t, &a)
	var got []string
	pc := uint64(base)
	for _, inst := range all {
		got, pc = append(got, x86asm.IntelSyntax(inst, pc, nil)), pc+uint64(inst.Len)
	}
	if !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

// TestJumps has jumps of each condition go forward and back, over distances around the short form's.
func TestJumps(t *testing.T) {
	names := [asm.Conditions]string{"JE", "JNE", "JS", "JNS", "JO", "JB", "JAE", "JBE", "JA", "JL", "JGE", "JLE", "JG"}
	for gap := 100; gap < 140; gap++ {
		var a asm.Assembler
		back, ahead, c := a.Here(), a.NewLabel(), asm.Condition(gap)%asm.Conditions
		a.Cmp(asm.AX.L(), asm.CX.L())
		a.If(c, ahead)
		for range gap {
			a.Ret()
		}
		a.Jump(back)
		a.Place(ahead)
		all, offsets := decode(t, &a)
		forward, backward := all[1], all[len(all)-1]
		size := all[0].Len + forward.Len + gap + backward.Len
		got := fmt.Sprint(forward.Op, forward.Args[0], backward.Op, backward.Args[0], offsets)
		if want := fmt.Sprint(names[c], " ", x86asm.Rel(gap+backward.Len), x86asm.JMP, x86asm.Rel(-size), []int{0, size}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
