package engine

// The compiler's state, and the last passes over a function: labels, liveness and dead loads.

import (
	"cmp"
	"slices"

	"github.com/gomaude/gomaude/core/term"
)

// A label is a place in the code. The zero label is none.
type label = int32

type compiler struct {
	*Program
	fn *function

	// Code that seldom runs goes to the second section, which follows the first.
	sections [2][]instr
	section  int
	labels   []struct{ section, index int }

	bounds []*term.Sort // by register in use: a sort that its term is known to have, or nil
	frame  int
	fail   label // where to go when a test fails: the last generator, or the next statement
	greed  greed

	facts  []fact
	latest map[uint64]int // by hash of a term: one more than the index of its last fact
}

// A fact says that a register holds an instance of a term: a variable, a subterm of the left
// side, or a subterm of the right side that has been computed.
type fact struct {
	term    *term.Term
	reg     reg
	reduced bool
	// thunk, if set, holds the variable as it was matched, and reg the result of forcing that.
	thunk reg
	// pending, if set, emits the code that fills a register. It is put off until the value is needed.
	pending func() reg
	// remainder is what a pending variable holds, if that is the rest of a bag.
	remainder remainder
	previous  int
}

// matched returns the register that holds the term as it was bound, forced since or not.
func (f fact) matched() reg { return cmp.Or(f.thunk, f.reg) }

func (c *compiler) learn(f fact) {
	f.previous = c.latest[f.term.Hash()]
	c.facts = append(c.facts, f)
	c.latest[f.term.Hash()] = len(c.facts)
}

func (c *compiler) find(t *term.Term) *fact {
	for i := c.latest[t.Hash()]; i > 0; i = c.facts[i-1].previous {
		if term.Equal(c.facts[i-1].term, t) {
			return &c.facts[i-1]
		}
	}
	return nil
}

// lookup returns the register that holds the instance of t, if one does.
func (c *compiler) lookup(t *term.Term) (f fact, ok bool) {
	known := c.find(t)
	if known == nil {
		return f, false
	}
	if f = *known; f.pending != nil {
		f.reg, f.pending = f.pending(), nil
		c.learn(f)
	}
	return f, true
}

// isBound reports whether all the variables of t have values.
func (c *compiler) isBound(t *term.Term) bool {
	if t.IsVar() {
		return c.find(t) != nil
	}
	return !slices.ContainsFunc(t.Args, func(a *term.Term) bool { return !c.isBound(a) })
}

// branch compiles code that not every path takes, and then forgets its facts and its registers.
func (c *compiler) branch(body func()) {
	facts, bounds, fail := len(c.facts), slices.Clone(c.bounds), c.fail
	body()
	for _, f := range slices.Backward(c.facts[facts:]) {
		c.latest[f.term.Hash()] = f.previous
	}
	c.facts, c.bounds, c.fail = c.facts[:facts], bounds, fail
}

// seldom is branch for code that is placed out of the way. It starts at start and may not fall through.
func (c *compiler) seldom(start label, body func()) {
	c.section = 1
	c.place(start)
	c.branch(body)
	c.section = 0
}

func (c *compiler) newReg() reg {
	c.bounds = append(c.bounds, nil)
	c.frame = max(c.frame, len(c.bounds))
	return reg(len(c.bounds) - 1)
}

func (c *compiler) newLabel() label {
	c.labels = append(c.labels, struct{ section, index int }{})
	return label(len(c.labels) - 1)
}

func (c *compiler) place(l label) {
	c.labels[l].section, c.labels[l].index = c.section, len(c.sections[c.section])
}

func (c *compiler) emit(in instr) { c.sections[c.section] = append(c.sections[c.section], in) }

// produce emits an instruction with a new register for its result.
func (c *compiler) produce(in instr) reg {
	in.d = c.newReg()
	c.emit(in)
	return in.d
}

// test emits an instruction that backtracks when it fails.
func (c *compiler) test(in instr) {
	in.target = c.fail
	c.emit(in)
}

// either emits tests of which one must hold.
func (c *compiler) either(tests ...instr) {
	holds, last := c.newLabel(), len(tests)-1
	for _, in := range tests[:last] {
		in.target = c.newLabel()
		c.emit(in)
		c.jump(holds)
		c.place(in.target)
	}
	c.test(tests[last])
	c.place(holds)
}

// attempt is produce for an instruction that can fail.
func (c *compiler) attempt(in instr) reg {
	in.target = c.fail
	return c.produce(in)
}

// generate emits a generator, and makes it the place to backtrack to.
func (c *compiler) generate(in instr) instr {
	in.s, in.d, in.target = c.constant(none), c.newReg(), c.fail
	c.fail = c.newLabel()
	c.place(c.fail)
	c.emit(in)
	return in
}

func (c *compiler) constant(k ref) reg { return c.produce(instr{op: opConst, k: k}) }
func (c *compiler) jump(to label)      { c.emit(instr{op: opJump, target: to}) }

// finish lays the sections out and fills in the function.
func (c *compiler) finish() {
	usual := len(c.sections[0])
	c.sections[0] = append(c.sections[0], c.sections[1]...)
	code := c.sections[0]
	resolve := func(l label) int32 {
		return int32(c.labels[l].index + c.labels[l].section*usual)
	}
	frame := int32(c.frame+1) &^ 1
	for i := range code {
		in := &code[i]
		in.frame = frame
		if in.target == 0 {
			in.target = -1
		}
		in.retarget(resolve)
	}
	for i := range code {
		code[i].retarget(func(to int32) int32 {
			for hops := 0; code[to].op == opJump && hops < 8; hops++ {
				to = code[to].target
			}
			return to
		})
	}
	c.fn.code, c.fn.frame = compact(code, findLive(code, int(frame))), frame
}

// retarget maps the targets of an instruction. One without a target has a negative one.
func (in *instr) retarget(f func(int32) int32) {
	if in.target >= 0 {
		in.target = f(in.target)
	}
	if table, ok := in.aux.(*cases); ok {
		for i, to := range table.targets {
			table.targets[i] = f(to)
		}
	}
}

func (in *instr) fallsThrough() bool {
	switch in.op {
	case opJump, opReturn, opTailCall, opYield, opStop, opSwitchHead, opSwitchRef:
		return false
	}
	return true
}

// findLive sets each instruction's live registers, by backward data flow, and returns the
// instructions whose result nobody needs.
func findLive(code []instr, registers int) (dead bits) {
	words := len(newBits(registers))
	all := make(bits, words*len(code))
	before := func(i int32) bits { return all[int(i)*words : int(i+1)*words] }
	live := make(bits, words)
	after := func(i int32) {
		in := &code[i]
		clear(live)
		if in.fallsThrough() {
			live.union(before(i + 1))
		}
		if in.target >= 0 {
			live.union(before(in.target))
		}
		if table, ok := in.aux.(*cases); ok {
			for _, to := range table.targets {
				live.union(before(to))
			}
		}
	}
	dead = newBits(len(code))
	visit := func(i int32) (grew bool) {
		in := &code[i]
		after(i)
		switch in.op {
		case opLoad, opConst, opMove, opLength:
			if dead.remove(int(i)); !live.has(int(in.d)) {
				dead.add(int(i))
				return before(i).union(live)
			}
		}
		live.remove(int(in.d))
		live.remove(int(in.e))
		for _, r := range in.args {
			live.add(int(r))
		}
		live.add(int(in.a))
		live.add(int(in.b))
		live.add(int(in.s))
		live.remove(0)
		return before(i).union(live)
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
		if in.live = before(int32(i)); in.op == opCall || in.op == opForce {
			after(int32(i))
			live.remove(int(in.d))
			in.live = slices.Clone(live)
		}
	}
	return dead
}

// compact drops dead and unreachable instructions and idle jumps, and makes targets relative.
func compact(code []instr, dead bits) []instr {
	reached := newBits(len(code))
	for work := []int32{0}; len(work) > 0; {
		i := work[len(work)-1]
		for work = work[:len(work)-1]; !reached.has(int(i)); i++ {
			reached.add(int(i))
			code[i].retarget(func(to int32) int32 {
				work = append(work, to)
				return to
			})
			if !code[i].fallsThrough() {
				break
			}
		}
	}
	// Counting from the end tells a jump whether all that it would skip is dropped.
	fromEnd := make([]int32, len(code)+1)
	for i := len(code) - 1; i >= 0; i-- {
		in := &code[i]
		fromEnd[i] = fromEnd[i+1]
		if reached.has(i) && !dead.has(i) && !(in.op == opJump && int(in.target) > i && fromEnd[in.target] == fromEnd[i+1]) {
			fromEnd[i]++
		}
	}
	kept := make([]instr, 0, fromEnd[0])
	for i, in := range code {
		if fromEnd[i] != fromEnd[i+1] {
			jumps := in.target >= 0
			if in.retarget(func(to int32) int32 { return fromEnd[i] - fromEnd[to] }); !jumps {
				in.target = 1
			}
			kept = append(kept, in)
		}
	}
	return kept
}
