package bytecode

import (
	"strings"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

func TestEveryOpcodeIsDescribed(t *testing.T) {
	names := map[string]bool{}
	for op := range opcodeCount {
		if name := op.String(); name == "" || names[name] {
			t.Errorf("opcode %d has the name %q", op, name)
		}
		names[op.String()] = true
	}
}

// sample returns a function that gives its argument's first word if that is 0, and else its argument.
func sample() *Function {
	const otherwise = 1
	fn := &Function{Params: 1}
	fn.Link([]Instr{
		{Op: OpLoad, D: 2, A: 1, K: 1},
		{Op: OpTestRef, A: 2, K: layout.Zero, Target: otherwise},
		{Op: OpConst, D: 3, K: layout.One}, // dead
		{Op: OpReturn, A: 2},
		{Op: OpReturn, A: 1},
	}, 4, func(label int32) int32 {
		if label == otherwise {
			return 4
		}
		return label
	})
	return fn
}

func TestListing(t *testing.T) {
	const want = `reducer (r1)
   0  r2 = load r1 #1
   1  test-ref r2 0 else 3
   2  return r2
   3  return r1
`
	if got := sample().Listing(nil, nil); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestVerifierFindsFaults(t *testing.T) {
	if err := sample().Verify(); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(code []Instr){
		"an operand is missing":   func(code []Instr) { code[0].A = 0 },
		"does not use":            func(code []Instr) { code[1].Mode = Collapsing },
		"its operand is a":        func(code []Instr) { code[1].Aux = new(Portion) },
		"outside the frame":       func(code []Instr) { code[0].D = 9 },
		"cannot fail":             func(code []Instr) { code[0].Target = 2 },
		"control leaves the code": func(code []Instr) { code[1].Target = 3 },
		"cannot end that way":     func(code []Instr) { code[3].Op, code[3].A = OpStop, 0 },
		"read before it is":       func(code []Instr) { code[3].A = 3 },
		"would not see r1":        func(code []Instr) { code[0].Live.Remove(1) },
		"has not been written":    func(code []Instr) { code[0].Live.Add(2) },
		"nothing leads to it":     func(code []Instr) { code[1].Target = 1 },
	} {
		fn := sample()
		spoil(fn.Code)
		if err := fn.Verify(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
