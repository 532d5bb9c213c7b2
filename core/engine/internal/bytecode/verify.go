package bytecode

// The verifier. It checks each instruction against the table of opcodes, and then, by forward data
// flow, that a register is written on every path before it is read or shown to the collector.

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
)

// Verify returns the first fault in fn's code, or nil.
func (fn *Function) Verify() error {
	for i := range fn.Code {
		if err := fn.verifyInstr(i); err != nil {
			return fn.faultAt(i, err)
		}
	}
	for i, written := range fn.findWritten() {
		if err := fn.verifyReads(&fn.Code[i], written); err != nil {
			return fn.faultAt(i, err)
		}
	}
	return nil
}

func (fn *Function) faultAt(i int, err error) error {
	return fmt.Errorf("%v, instruction %d (%v): %w", fn, i, fn.Code[i].Op, err)
}

func (fn *Function) verifyInstr(i int) error {
	in := &fn.Code[i]
	d := &descriptions[in.Op]
	var present operandSet
	for operand, isSet := range map[operandSet]bool{
		usesD: in.D != 0, usesE: in.E != 0, usesS: in.S != 0, usesA: in.A != 0, usesB: in.B != 0,
		usesArgs: len(in.Args) > 0, usesSymbol: in.Symbol != nil, usesCallee: in.Callee != nil,
	} {
		if isSet {
			present |= operand
		}
	}
	required, allowed := d.operands&^(usesArgs|mayUseB), d.operands
	if allowed&mayUseB != 0 {
		allowed |= usesB
	}
	outsideFrame := func(r Reg) bool { return r < 0 || int32(r) >= fn.Frame }
	outsideCode := func(next int) bool { return next < 0 || next >= len(fn.Code) }
	switch {
	case required&^present != 0:
		return errors.New("an operand is missing")
	case present&^allowed != 0, in.Mode&^d.modes != 0, d.k == kUnused && in.K != 0:
		return errors.New("it has an operand or a mode that its opcode does not use")
	case reflect.TypeOf(in.Aux) != reflect.TypeOf(d.aux):
		return fmt.Errorf("its operand is a %T, and no %T", in.Aux, d.aux)
	case in.Frame != fn.Frame, slices.ContainsFunc(append(in.reads(), in.D, in.E), outsideFrame):
		return errors.New("a register is outside the frame")
	case !in.Op.hasTarget() && in.Target != 1:
		return errors.New("it cannot fail, but has a target")
	case slices.ContainsFunc(in.successors(i), outsideCode):
		return errors.New("control leaves the code")
	case fn.Role.Yields() && (in.Op == OpReturn || in.Op == OpTailCall),
		!fn.Role.Yields() && (in.Op == OpYield || in.Op == OpRewrites || in.Op == OpStop):
		return fmt.Errorf("a %v cannot end that way", fn.Role)
	case in.Callee != nil && in.Callee.IsCompiled() && in.Callee.Params != len(in.Args):
		return fmt.Errorf("%v takes %d arguments", in.Callee, in.Callee.Params)
	}
	if table, ok := in.Aux.(*Cases); ok && (len(table.Keys) < 2 || len(table.Keys) != len(table.Targets) || !slices.IsSorted(table.Keys)) {
		return errors.New("its cases are too few or out of order")
	}
	return nil
}

// reads returns the registers that in reads.
func (in *Instr) reads() []Reg {
	return slices.DeleteFunc(append([]Reg{in.A, in.B, in.S}, in.Args...), func(r Reg) bool { return r == 0 })
}

// branches reports whether in can go to a target. The compiler gives none where it knows that an
// instruction will succeed.
func (in *Instr) branches() bool {
	return in.Op.hasTarget() && (in.Target != 1 || !in.Op.fallsThrough())
}

// successors returns the instructions that can follow in, which is at index i. Success comes first.
func (in *Instr) successors(i int) (next []int) {
	if in.Op.fallsThrough() {
		next = append(next, i+1)
	}
	if in.branches() {
		next = append(next, i+int(in.Target))
	}
	if table, ok := in.Aux.(*Cases); ok {
		for _, to := range table.Targets {
			next = append(next, i+int(to))
		}
	}
	return next
}

// findWritten returns, for each instruction, the registers that every path to it has written.
func (fn *Function) findWritten() []bitset.Set {
	written := make([]bitset.Set, len(fn.Code))
	written[0] = bitset.New(int(fn.Frame))
	for r := range fn.Params {
		written[0].Add(1 + r)
	}
	for work := []int{0}; len(work) > 0; {
		i := work[len(work)-1]
		work = work[:len(work)-1]
		in := &fn.Code[i]
		for edge, next := range in.successors(i) {
			after := slices.Clone(written[i])
			if edge == 0 || descriptions[in.Op].flow == mayCollapse {
				after.Add(int(in.D))
				after.Add(int(in.E))
			}
			if written[next] != nil && written[next].SubsetOf(after) {
				continue
			}
			for w := range written[next] {
				after[w] &= written[next][w]
			}
			written[next], work = after, append(work, next)
		}
	}
	return written
}

func (fn *Function) verifyReads(in *Instr, written bitset.Set) error {
	if written == nil {
		return errors.New("nothing leads to it")
	}
	for _, r := range in.reads() {
		if !written.Has(int(r)) {
			return fmt.Errorf("r%d may be read before it is written", r)
		}
		if descriptions[in.Op].flow != waits && !in.Live.Has(int(r)) {
			return fmt.Errorf("the collector would not see r%d", r)
		}
	}
	if !in.Live.SubsetOf(written) {
		return errors.New("the collector may see a register that has not been written")
	}
	return nil
}
