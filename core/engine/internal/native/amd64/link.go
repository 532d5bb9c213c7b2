package amd64

// Jumps. Each starts in its long form, and link shortens those that it can.

import (
	"encoding/binary"

	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// A place is an offset in the code that lacks the jumps, and the number of jumps before it.
type place struct{ offset, jumps int32 }

type jump struct {
	offset    int32
	form      form
	condition byte
	short     bool
	label     asm.Label
	address   uintptr // of a target outside this code, instead of the label
}

type form uint8

const (
	conditional form = iota
	always
	call
	displacement // no jump, but the last four bytes of an instruction that is as relative as one
)

func (e *encoder) branch(j jump) {
	j.offset = int32(len(e.code))
	e.jumps = append(e.jumps, j)
}

func (e *encoder) jumpIf(c asm.Condition, l asm.Label) {
	e.branch(jump{form: conditional, condition: conditionCode(c), label: l})
}

func (j *jump) size() int32 {
	switch {
	case j.short:
		return 2
	case j.form == displacement:
		return 4
	case j.form == conditional:
		return 6
	}
	return 5
}

func (e *encoder) link(base uintptr) (code []byte, offsets []int32) {
	before := make([]int32, len(e.jumps)+1) // the bytes of the jumps before each
	offsets = make([]int32, len(e.labels))
	measure := func() {
		for i := range e.jumps {
			before[i+1] = before[i] + e.jumps[i].size()
		}
		for l, p := range e.labels {
			offsets[l] = p.offset + before[p.jumps]
		}
	}
	// Shortening one jump never lengthens another.
	for range 2 {
		measure()
		for i := range e.jumps {
			if j := &e.jumps[i]; j.address == 0 && j.form < call {
				distance := offsets[j.label] - (j.offset + before[i+1])
				j.short = j.short || distance == int32(int8(distance))
			}
		}
	}
	measure()
	code = make([]byte, 0, len(e.code)+int(before[len(e.jumps)]))
	copied := int32(0)
	for i, j := range e.jumps {
		code, copied = append(code, e.code[copied:j.offset]...), j.offset
		end := j.offset + before[i+1]
		if j.address != 0 {
			code = j.encode(code, int32(j.address-base)-end)
		} else {
			code = j.encode(code, offsets[j.label]-end)
		}
	}
	return append(code, e.code[copied:]...), offsets
}

func (j *jump) encode(code []byte, distance int32) []byte {
	switch {
	case j.short && j.form == always:
		return append(code, 0xEB, byte(distance))
	case j.short:
		return append(code, 0x70|j.condition, byte(distance))
	case j.form == always:
		code = append(code, 0xE9)
	case j.form == call:
		code = append(code, 0xE8)
	case j.form == conditional:
		code = append(code, 0x0F, 0x80|j.condition)
	}
	return binary.LittleEndian.AppendUint32(code, uint32(distance))
}
