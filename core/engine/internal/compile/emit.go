package compile

// The compiler's state: registers, labels, and what is known at the point where code is emitted.

import (
	"cmp"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/term"
)

// A label is a place in the code. The zero label is none.
type label = int32

// A compiler compiles one function.
type compiler struct {
	*plan.Module
	fn *bytecode.Function

	// Code that seldom runs goes to the second section, which follows the first.
	sections [2][]instr
	section  int
	labels   []struct{ section, index int }

	bounds []*term.Sort // by register in use: a sort that its term is known to have, or nil
	frame  int          // the registers that the function needs
	fail   label        // where to go when a test fails: the last generator, or the next statement
	greed  plan.Greed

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

// learn adds a fact, which hides any earlier one about the same term.
func (c *compiler) learn(f fact) {
	f.previous = c.latest[f.term.Hash()]
	c.facts = append(c.facts, f)
	c.latest[f.term.Hash()] = len(c.facts)
}

// find returns the last fact about t, or nil.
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
	f = *known
	if f.pending != nil {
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
	in.D = c.newReg()
	c.emit(in)
	return in.D
}

// test emits an instruction that backtracks when it fails.
func (c *compiler) test(in instr) {
	in.Target = c.fail
	c.emit(in)
}

// either emits tests of which one must hold.
func (c *compiler) either(tests ...instr) {
	holds, last := c.newLabel(), len(tests)-1
	for _, in := range tests[:last] {
		in.Target = c.newLabel()
		c.emit(in)
		c.jump(holds)
		c.place(in.Target)
	}
	c.test(tests[last])
	c.place(holds)
}

// attempt is produce for an instruction that can fail.
func (c *compiler) attempt(in instr) reg {
	in.Target = c.fail
	return c.produce(in)
}

// generate emits a generator, and makes it the place to backtrack to.
func (c *compiler) generate(in instr) instr {
	in.S, in.D, in.Target = c.constant(none), c.newReg(), c.fail
	c.fail = c.newLabel()
	c.place(c.fail)
	c.emit(in)
	return in
}

func (c *compiler) constant(k ref) reg { return c.produce(instr{Op: bytecode.OpConst, K: k}) }

func (c *compiler) jump(to label) { c.emit(instr{Op: bytecode.OpJump, Target: to}) }
