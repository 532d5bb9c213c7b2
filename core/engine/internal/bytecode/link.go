package bytecode

// The last passes over a function: labels, liveness and dead code.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
)

// Link gives fn its code. The targets are labels, which resolve turns into indexes; the label 0 is
// none. It changes code, and keeps only a copy.
func (fn *Function) Link(code []Instr, registers int, resolve func(label int32) int32) {
	const maxHops = 8 // a loop of jumps must not hold up the compiler
	frame := int32(registers+1) &^ 1
	for i := range code {
		in := &code[i]
		in.Frame = frame
		if in.Target == 0 {
			in.Target = -1
		}
		in.retarget(resolve)
	}
	for i := range code {
		code[i].retarget(func(to int32) int32 {
			for hops := 0; code[to].Op == OpJump && hops < maxHops; hops++ {
				to = code[to].Target
			}
			return to
		})
	}
	fn.Code, fn.Frame = compact(code, findLive(code, int(frame))), frame
	fn.compiled.Store(true)
}

// findLive sets each instruction's live registers, by backward data flow, and returns the
// instructions whose result nobody needs.
func findLive(code []Instr, registers int) (dead bitset.Set) {
	words := len(bitset.New(registers))
	all := make(bitset.Set, words*len(code))
	before := func(i int32) bitset.Set { return all[int(i)*words : int(i+1)*words] }
	live := make(bitset.Set, words)
	after := func(i int32) {
		in := &code[i]
		clear(live)
		if in.Op.fallsThrough() {
			live.Union(before(i + 1))
		}
		if in.Target >= 0 {
			live.Union(before(in.Target))
		}
		if table, ok := in.Aux.(*Cases); ok {
			for _, to := range table.Targets {
				live.Union(before(to))
			}
		}
	}
	dead = bitset.New(len(code))
	visit := func(i int32) (grew bool) {
		in := &code[i]
		after(i)
		if descriptions[in.Op].flow == pure {
			dead.Remove(int(i))
			if !live.Has(int(in.D)) {
				dead.Add(int(i))
				return before(i).Union(live)
			}
		}
		live.Remove(int(in.D))
		live.Remove(int(in.E))
		for _, r := range in.Args {
			live.Add(int(r))
		}
		live.Add(int(in.A))
		live.Add(int(in.B))
		live.Add(int(in.S))
		live.Remove(0)
		return before(i).Union(live)
	}
	// A pass from the end settles all but the jumps back, to generators. Those form chains, which
	// a pass from the start settles at once.
	var back []int32
	for i := range int32(len(code)) {
		jumpsBack := false
		code[i].retarget(func(to int32) int32 {
			jumpsBack = jumpsBack || to <= i
			return to
		})
		if jumpsBack {
			back = append(back, i)
		}
	}
	for grew := true; grew; {
		for i := int32(len(code)) - 1; i >= 0; i-- {
			visit(i)
		}
		grew = false
		for _, i := range back {
			grew = visit(i) || grew
		}
	}
	for i := range code {
		in := &code[i]
		in.Live = before(int32(i))
		if descriptions[in.Op].flow == waits {
			after(int32(i))
			live.Remove(int(in.D))
			in.Live = slices.Clone(live)
		}
	}
	return dead
}

// compact drops dead and unreachable instructions and idle jumps, and makes targets relative.
func compact(code []Instr, dead bitset.Set) []Instr {
	reached := bitset.New(len(code))
	for work := []int32{0}; len(work) > 0; {
		i := work[len(work)-1]
		for work = work[:len(work)-1]; !reached.Has(int(i)); i++ {
			reached.Add(int(i))
			code[i].retarget(func(to int32) int32 {
				work = append(work, to)
				return to
			})
			if !code[i].Op.fallsThrough() {
				break
			}
		}
	}
	// Counting from the end tells a jump whether all that it would skip is dropped.
	fromEnd := make([]int32, len(code)+1)
	for i := len(code) - 1; i >= 0; i-- {
		in := &code[i]
		fromEnd[i] = fromEnd[i+1]
		if reached.Has(i) && !dead.Has(i) && !(in.Op == OpJump && int(in.Target) > i && fromEnd[in.Target] == fromEnd[i+1]) {
			fromEnd[i]++
		}
	}
	kept := make([]Instr, 0, fromEnd[0])
	for i, in := range code {
		if fromEnd[i] != fromEnd[i+1] {
			hasTarget := in.Target >= 0
			in.retarget(func(to int32) int32 { return fromEnd[i] - fromEnd[to] })
			if !hasTarget {
				in.Target = 1
			}
			kept = append(kept, in)
		}
	}
	return kept
}
