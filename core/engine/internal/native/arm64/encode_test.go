package arm64

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
	"testing"

	"golang.org/x/arch/arm64/arm64asm"

	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

const base = 1<<30 + 0xFF0

// disassemble returns the code that emit makes, as the disassembler of golang.org/x/arch reads it.
func disassemble(t *testing.T, emit func(a *asm.Assembler)) (lines []string) {
	t.Helper()
	var a asm.Assembler
	emit(&a)
	code, _ := Encode(&a, base)
	for word := range slices.Chunk(code, 4) {
		inst, err := arm64asm.Decode(word)
		if err != nil {
			t.Fatalf("% x: %v", word, err)
		}
		lines = append(lines, strings.TrimSpace(arm64asm.GNUSyntax(inst)))
	}
	return lines
}

func TestInstructions(t *testing.T) {
	const ax, cx, dx, sp, heap = asm.AX, asm.CX, asm.DX, asm.SP, asm.R15
	type assembler = *asm.Assembler
	for want, emit := range map[string]func(a assembler){
		"mov w0, w9":          func(a assembler) { a.Mov(ax.L(), asm.R9.L()) },
		"ldr w0, [x4,#16380]": func(a assembler) { a.Mov(ax.L(), sp.At(16380)) },
		"ldur x0, [x4,#4]":    func(a assembler) { a.Mov(ax.Q(), sp.At(4)) },
		"str wzr, [x4]":       func(a assembler) { a.Mov(sp.At(0), asm.Imm(0)) },
		"mov x16, #0xfffffffffffffffe; str x16, [x4,#8]": func(a assembler) { a.Mov(sp.At(8).Q(), asm.Imm(-2)) },
		"mov x20, #0x4000; str w1, [x4,x20]":             func(a assembler) { a.Mov(sp.At(16384), cx.L()) },
		"mov x0, #0x5678; movk x0, #0xc0, lsl #32":       func(a assembler) { a.Mov(ax.Q(), asm.Imm(int64(0xC000005678))) },
		"ldrsw x1, [x4,#8]; sxtw x1, w2":                 func(a assembler) { a.MovSigned(cx, sp.At(8)); a.MovSigned(cx, dx.L()) },
		"add x19, x15, x0, lsl #1; ldr w1, [x19]; ldr w0, [x19,#4]; add x19, x15, x0, lsl #1; ldr w0, [x19,#8]": func(a assembler) {
			a.Mov(cx.L(), heap.At(0).Plus(ax, 2))
			a.Mov(ax.L(), heap.At(4).Plus(ax, 2))
			a.Mov(ax.L(), heap.At(8).Plus(ax, 2))
		},
		"add w0, w0, w1; sub w0, w0, #0x1": func(a assembler) { a.Lea(ax.L(), ax.At(-1).Plus(cx, 1)) },
		"add x4, x4, #0x5, lsl #12":        func(a assembler) { a.Add(sp.Q(), asm.Imm(5<<12)) },
		"ldr x16, [x3,#8]; subs x16, x16, #0x80; str x16, [x3,#8]; b.mi .+0xfffffffffffffff4": func(a assembler) {
			l := a.Here()
			a.Sub(asm.BX.At(8).Q(), asm.Imm(128))
			a.If(asm.Negative, l)
		},
		"ldr w16, [x4,#4]; mov w17, #0x1001; cmp w16, w17": func(a assembler) { a.Cmp(sp.At(4), asm.Imm(4097)) },
		"cmn w0, #0x2; csel w1, w2, w1, cc":                func(a assembler) { a.Cmp(ax.L(), asm.Imm(-2)); a.MovIf(asm.Below, cx.L(), dx.L()) },
		"negs x1, x1":                                      func(a assembler) { a.Neg(cx.Q()) },
		"mov w17, #0x5; orr w0, w0, w17; eor x0, x0, x1; tst w0, #0x7ff0": func(a assembler) {
			a.Or(ax.L(), asm.Imm(5))
			a.Xor(ax.Q(), cx.Q())
			a.Test(ax.L(), asm.Imm(0x7FF0))
		},
		"lsl w0, w0, #4; lsr x0, x0, #32; asr x0, x0, #1; asr x0, x0, x1": func(a assembler) {
			a.Shl(ax.L(), 4)
			a.Shr(ax.Q(), 32)
			a.Sar(ax.Q(), 1)
			a.SarByCX(ax.Q())
		},
		"smulh x16, x0, x1; mul x0, x0, x1; cmp x16, x0, asr #63; b.ne .+0x4": func(a assembler) { l := a.NewLabel(); a.Mul(ax, cx, l); a.Place(l) },
		"sdiv x16, x0, x1; msub x2, x16, x1, x0; mov x0, x16":                 func(a assembler) { a.Div() },
		"tbnz w0, #2, .+0x14; cbz x1, .+0x10; tbz x1, #63, .+0xc; lsr x16, x2, x1; tbz w16, #0, .+0x4": func(a assembler) {
			l := a.NewLabel()
			a.Test(ax.L(), asm.Imm(4))
			a.If(asm.NotEqual, l)
			a.Test(cx.Q(), cx.Q())
			a.If(asm.Equal, l)
			a.Test(cx.Q(), cx.Q())
			a.If(asm.NotNegative, l)
			a.IfBitClear(dx, cx, l)
			a.Place(l)
		},
		"str x0, [x4,#-8]!; ldr x16, [x4],#8; str x16, [x3]": func(a assembler) { a.Push(ax.Q()); a.Pop(asm.BX.At(0)) },
		"adr x30, .+0xc; str x30, [x4,#-8]!; bl .+0xfffffffff8000008; mov x16, #0x3456; movk x16, #0x12, lsl #16; movk x16, #0xc0, lsl #32": func(a assembler) {
			a.CallAddress(base - asm.Reach + 16)
			a.CallSite(0xC000123456)
		},
		"ldr x16, [x0,#8]; adr x30, .+0xc; str x30, [x4,#-8]!; blr x16; ldr x30, [x4],#8; ret": func(a assembler) { a.CallAt(ax.At(8)); a.Ret() },
		"b .+0x7fffffc; ldr x16, [x3]; br x16":                                                 func(a assembler) { a.JumpAddress(base + asm.Reach - 4); a.JumpAt(asm.BX.At(0)) },
		"adrp x2, .+0x1000; add x2, x2, #0x4; str x30, [x3]; ldr x30, [x3]; ret": func(a assembler) {
			l := a.NewLabel()
			a.LeaLabel(dx, l)
			a.FromGo(asm.BX.At(0))
			a.ToGo(asm.BX.At(0))
			a.Place(l)
		},
	} {
		if got := strings.Join(disassemble(t, emit), "; "); got != want {
			t.Errorf("got  %s\nwant %s", got, want)
		}
	}
}

// TestMasks checks every run of ones that an immediate can be.
func TestMasks(t *testing.T) {
	for ones := 1; ones < 32; ones++ {
		for rotation := range 32 {
			mask := bits.RotateLeft32(1<<ones-1, rotation)
			got := disassemble(t, func(a *asm.Assembler) {
				a.And(asm.AX.L(), asm.Imm(mask))
				a.And(asm.AX.Q(), asm.Imm(mask))
			})
			want := []string{fmt.Sprintf("and w0, w0, #%#x", mask), fmt.Sprintf("and x0, x0, #%#x", uint64(int32(mask)))}
			if !slices.Equal(got, want) {
				t.Errorf("got %q, want %q", got, want)
			}
		}
	}
}

// TestDistantBranches puts a label at the last word that a short branch reaches, and at the next.
func TestDistantBranches(t *testing.T) {
	onBit := func(a *asm.Assembler) { a.Test(asm.AX.L(), asm.Imm(1)) }
	onZero := func(a *asm.Assembler) { a.Test(asm.AX.L(), asm.AX.L()) }
	onFlags := func(a *asm.Assembler) { a.Cmp(asm.AX.L(), asm.CX.L()) }
	for _, c := range []struct {
		test  func(*asm.Assembler)
		words int
		want  string
	}{
		{onBit, 1<<13 - 2, "tbz w0, #0, .+0x7ffc"},
		{onBit, 1<<13 - 1, "tbnz w0, #0, .+0x8; b .+0x8000"},
		{onZero, 1<<18 - 1, "cbnz w0, .+0x8; b .+0x100000"},
		{onFlags, 1<<18 - 2, "cmp w0, w1; b.eq .+0xffffc"},
		{onFlags, 1<<18 - 1, "cmp w0, w1; b.ne .+0x8; b .+0x100000"},
	} {
		var a asm.Assembler
		l := a.NewLabel()
		c.test(&a)
		a.If(asm.Equal, l)
		for range c.words {
			a.Mov(asm.AX.L(), asm.CX.L())
		}
		a.Place(l)
		code, _ := Encode(&a, base)
		var got []string
		for word := range slices.Chunk(code[:len(code)-4*c.words], 4) {
			inst, _ := arm64asm.Decode(word)
			got = append(got, arm64asm.GNUSyntax(inst))
		}
		if strings.Join(got, "; ") != c.want {
			t.Errorf("over %d words: got %q, want %s", c.words, got, c.want)
		}
	}
}
