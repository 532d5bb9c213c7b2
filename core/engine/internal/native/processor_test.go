//go:build amd64 || arm64

package native

// Random instructions run on this processor, against what package asm says that they do.

import (
	"encoding/binary"
	"math/rand/v2"
	"runtime"
	"testing"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/memory"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// A model works out the effect of the instructions that it emits.
type model struct {
	asm.Assembler
	*rand.Rand
	registers [asm.R15 + 1]uint64
	data      [1 << 15]byte // heapRegister points to its middle
}

func dataRegisters() []asm.Register { return []asm.Register{ax, cx, dx, si, di, asm.R8, asm.R13} }

// number returns one that is often near a power of two, where encodings and flags change.
func (m *model) number() int64 {
	n := int64(1)<<m.IntN(64) + m.Int64N(5) - 2
	return []int64{n, -n, n << m.IntN(20), int64(m.Uint64())}[m.IntN(4)]
}

func (m *model) register() asm.Register { return dataRegisters()[m.IntN(len(dataRegisters()))] }

// place returns an operand in memory, which may have R9 as its index.
func (m *model) place() asm.Operand {
	o := heapRegister.At(4 * (m.IntN(1<<m.IntN(12)) - m.IntN(2)*m.IntN(100)))
	if m.IntN(2) == 0 {
		return o
	}
	if m.IntN(3) == 0 {
		m.registers[asm.R9] = 4 * m.Uint64N(8)
		m.Mov(asm.R9.L(), asm.Imm(m.registers[asm.R9]))
	}
	return o.Plus(asm.R9, 1<<m.IntN(4))
}

func (m *model) bytes(o asm.Operand) []byte {
	return m.data[int64(len(m.data)/2)+o.Value+int64(m.registers[o.Index])*int64(o.Scale):]
}

// get returns the value of o in the high bits, so that the flags of both widths come out alike.
func (m *model) get(o asm.Operand, wide bool) uint64 {
	v := uint64(int32(o.Value))
	if o.Kind == asm.InRegister {
		v = m.registers[o.Base]
	} else if o.Kind == asm.InMemory {
		v = binary.LittleEndian.Uint64(m.bytes(o))
	}
	if !wide {
		v <<= 32
	}
	return v
}

func (m *model) set(o asm.Operand, v uint64) {
	switch {
	case o.Kind == asm.InRegister && o.Wide:
		m.registers[o.Base] = v
	case o.Kind == asm.InRegister:
		m.registers[o.Base] = v >> 32
	case o.Wide:
		binary.LittleEndian.PutUint64(m.bytes(o), v)
	default:
		binary.LittleEndian.PutUint32(m.bytes(o), uint32(v>>32))
	}
}

// observe shifts into R10 whether the jump that emit makes is taken.
func (m *model) observe(taken bool, emit func(asm.Label)) {
	over := m.NewLabel()
	emit(over)
	m.Lea(asm.R10.Q(), asm.R10.At(1))
	m.Place(over)
	m.Lea(asm.R10.Q(), asm.R10.At(0).Plus(asm.R10, 2))
	if !taken {
		m.registers[asm.R10]++
	}
	m.registers[asm.R10] *= 3
}

// flags tests one of the conditions up to last, after an operation on x and y.
func (m *model) flags(last asm.Condition, x, y, result uint64, overflow bool) {
	sx, sy := int64(x), int64(y)
	holds := []bool{result == 0, result != 0, int64(result) < 0, int64(result) >= 0, overflow,
		x < y, x >= y, x <= y, x > y, sx < sy, sx >= sy, sx <= sy, sx > sy}
	c := asm.Condition(m.IntN(int(last) + 1))
	switch m.IntN(4) {
	case 0:
	case 1:
		dst, src := m.register().Q(), m.register().Q()
		m.MovIf(c, dst, src)
		if holds[c] {
			m.set(dst, m.get(src, true))
		}
	default:
		m.observe(holds[c], func(l asm.Label) { m.If(c, l) })
	}
}

func (m *model) instruction() {
	dst, src := m.register().L(), m.register().L()
	switch m.IntN(6) {
	case 0:
		dst = m.place()
	case 1:
		src = m.place()
	case 2:
		dst, src = m.place(), asm.Imm(int32(m.number()))
	case 3:
		src = asm.Imm(int32(m.number()))
	case 4:
		src = dst
	}
	dst.Wide = m.IntN(2) == 0
	if src.Kind == asm.InRegister {
		src.Wide = dst.Wide
	}
	x, y := m.get(dst, dst.Wide), m.get(src, dst.Wide)
	switch op := m.IntN(10); op {
	case 0:
		m.Mov(dst, src)
		m.set(dst, y)
	case 1:
		m.Add(dst, src)
		m.set(dst, x+y)
		m.flags(asm.Overflow, x, y, x+y, int64(^(x^y)&(x^(x+y))) < 0)
	case 2, 3:
		if op == 2 {
			m.Cmp(dst, src)
		} else {
			m.Sub(dst, src)
			m.set(dst, x-y)
		}
		m.flags(asm.Greater, x, y, x-y, int64((x^y)&(x^(x-y))) < 0)
	case 4:
		if src.Kind != asm.InMemory {
			m.Test(dst, src)
			m.flags(asm.NotNegative, x, y, x&y, false)
		}
	case 5:
		i := m.IntN(3)
		[]func(_, _ asm.Operand){m.And, m.Or, m.Xor}[i](dst, src)
		m.set(dst, []uint64{x & y, x | y, x ^ y}[i])
	default:
		m.onRegisters(dst.Wide)
	}
}

func (m *model) onRegisters(wide bool) {
	r, s := m.register(), m.register()
	dst := asm.Operand{Base: r, Wide: wide}
	x, by, a, b := m.get(dst, wide), m.IntN(32), int64(m.registers[r]), int64(m.registers[s])
	switch m.IntN(10) {
	case 0:
		i := m.IntN(3)
		[]func(asm.Operand, int){m.Shl, m.Shr, m.Sar}[i](dst, by)
		m.set(dst, []uint64{x << by, x >> by, uint64(int64(x) >> by)}[i])
	case 1:
		m.SarByCX(r.Q())
		m.registers[r] = uint64(a >> (m.registers[cx] % 64))
	case 2:
		m.Neg(dst)
		m.set(dst, -x)
		m.flags(asm.Overflow, 0, x, -x, x == 1<<63)
	case 3:
		m.observe(a != 0 && (a*b/a != b || a == -1 && b == -1<<63), func(l asm.Label) { m.Mul(r, s, l) })
		m.registers[r] = uint64(a * b)
	case 4:
		if n, d := int64(m.registers[ax]), int64(m.registers[cx]); d > 0 {
			m.Div()
			m.registers[ax], m.registers[dx] = uint64(n/d), uint64(n%d)
		}
	case 5:
		m.observe(a>>(b&63)&1 == 0, func(l asm.Label) { m.IfBitClear(r, s, l) })
	case 6:
		offset, scale := int32(m.number()), uint8(1)<<m.IntN(4)
		m.Lea(dst, s.At(int(offset)).Plus(r, scale))
		m.registers[r] = uint64(b + int64(offset) + a*int64(scale))
		m.set(dst, m.get(dst, wide))
	case 7:
		src := []asm.Operand{s.L(), m.place()}[m.IntN(2)]
		m.MovSigned(r, src)
		m.registers[r] = uint64(int64(m.get(src, false)) >> 32)
	default:
		m.registers[r] = uint64(m.number())
		m.Mov(r.Q(), asm.Imm(m.registers[r]))
	}
}

func TestProcessorAgreesWithModel(t *testing.T) {
	code := memory.NewCode(16 << 20)
	if code == nil {
		t.Skip("the system gives no executable memory")
	}
	state, data := new(abi.State), new([1 << 15]byte)
	for seed := range uint64(300) {
		m := &model{Rand: rand.New(rand.NewPCG(seed, 0))}
		observed := append(dataRegisters(), asm.R9, asm.R10)
		goPC := stateFields().goPC
		m.FromGo(goPC)
		m.Mov(heapRegister.Q(), asm.Imm(uintptr(unsafe.Pointer(&data[len(data)/2]))))
		for _, r := range observed {
			m.Mov(r.L(), asm.Imm(0))
		}
		for range 300 {
			m.instruction()
		}
		for i, r := range observed {
			m.Mov(heapRegister.At(8*i).Q(), r.Q())
			m.set(heapRegister.At(8*i).Q(), m.registers[r])
		}
		m.ToGo(goPC)
		entry := code.Add(func(base uintptr) []byte {
			bytes, _ := encode(&m.Assembler, base)
			return bytes
		})
		if entry == 0 {
			t.Fatal("the code was refused")
		}
		clear(data[:])
		Enter(state, entry)
		if *data != m.data {
			t.Fatalf("seed %d: the processor and the model differ", seed)
		}
	}
	runtime.KeepAlive(code)
}

func TestUnpromisedFlagsAreRefused(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("the carry of an addition was tested, which processors define differently")
		}
	}()
	var a asm.Assembler
	l := a.Here()
	a.Add(ax.L(), cx.L())
	a.If(asm.Below, l)
}
