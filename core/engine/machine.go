package engine

import (
	"context"
	"maps"
	"math/big"
	mathbits "math/bits"
	"slices"

	"github.com/gomaude/gomaude/core/builtin"
	"github.com/gomaude/gomaude/core/engine/internal/memory"
	"github.com/gomaude/gomaude/core/term"
)

// Stats counts rewrites.
type Stats struct {
	Memberships, Equations, Rules, Narrowings, VariantNarrowings int64
}

// Total returns what Maude calls "rewrites".
func (s *Stats) Total() int64 {
	return s.Memberships + s.Equations + s.Rules + s.Narrowings + s.VariantNarrowings
}

// A Tier says how compiled statements are executed.
type Tier uint8

// The tiers. Where there is no native tier, all three mean bytecode.
const (
	Adaptive Tier = iota // bytecode, then machine code once the program is hot
	Bytecode
	Native
)

// Options set up a machine. They may be changed between calls.
type Options struct {
	// Stats is added to by the machine and its forks. NewMachine makes one if it is nil.
	Stats *Stats
	// Tracer, if set, selects the plain evaluator and sees every step. Its error ends the call.
	Tracer func(*Event) error
	// PrintsOnly, if set, says whether the Tracer now wants only the steps of statements with the
	// print attribute. It is then spared many of the others.
	PrintsOnly func() bool
	// Warn, if set, is told of a fault that does not end the computation.
	Warn func(message string)
	// Plain selects the plain evaluator even with no Tracer.
	Plain bool
	// Stress collects garbage at every safe point.
	Stress bool
	Tier   Tier
	// Jobs is the number of cores that a Graph may use; 0 is all of them.
	Jobs int
	// MaxMemory bounds the bytes of one machine's terms and frames; 0 is the most possible.
	MaxMemory int64
	// RandomSeed seeds the operator random.
	RandomSeed uint32
}

// A Machine is a heap and a stack that run a Program on one goroutine at a time. It needs no
// closing. Its iterators, and the values that Rewriting and Graph return, work on forks, so they
// may be interleaved with any other use and suspended with iter.Pull.
type Machine struct {
	Options
	program *Program
	ctx     context.Context
	running int // calls of the API in progress

	heap []ref
	top  int
	generations
	heapStart, heapEnd int // the part of the address space that is this machine's own
	pinned             int // nothing below this index ever moves
	touched            int
	heapSpace          *memory.Reservation
	remembered         []uint32 // the words of thunks that have been updated
	held               []*[]ref // see tidy
	kept               int      // counts the terms that have been added to those lists, or to exports
	collections        int
	// exactCounts keeps the rewrite counts from depending on which terms have been seen before.
	exactCounts bool
	maxVector   int // larger bags are trees

	stack          []ref
	sp, stackLimit int
	stackSpace     *memory.Reservation
	current        uintptr // of the instr whose frame is at sp, while Go code runs on its behalf
	runs           int     // nested runs of compiled code
	levels         int     // of the plain evaluator
	conditions     int     // nested in which the plain evaluator is at work
	native         nativeState

	// fuel counts equations down from granted; at zero the machine looks at the outside world.
	fuel, granted int64
	ticks         int

	atoms    atoms
	literals [32]struct {
		term   *term.Term
		static ref
	}
	numerals [16]struct {
		value ref
		term  *term.Term
	}
	memo         memoTable
	helpers      []*Machine // idle forks whose memo tables the next iteration may use
	specialCalls int
	values       []builtin.Value // scratch space for the arguments of a built-in
	operands     [2]big.Int
	limbs        [2][64 / mathbits.UintSize]big.Word
	product      big.Int
	exports      exportCache
	texts        *[1 << textBits]*term.Term // see plainText
	imported     []ref                      // the arguments that importers have made so far
	random       *builtin.Random
	randomSeed   uint32
	positions    []position  // of the walks in progress
	event        Event       // the one that the Tracer is being told
	reductions   []reduction // of the plain evaluator, outermost first

	solutions freeList[solution]
	searches  freeList[termSet]

	// Scratch space, valid only within one operation on bags or lists.
	args, parts, items, singles, merged []ref
	few                                 [24]ref
	bytes                               []byte
	takes                               []take
}

// The machine looks at the outside world after so many rewrites, and after so many other steps.
const (
	fuelQuantum = 1 << 13
	tickQuantum = 1 << 9
)

// maxVector is where a tree starts to beat copying a vector.
const maxVector = 128

// NewMachine returns a machine with empty memo tables.
func (p *Program) NewMachine(o Options) *Machine {
	if o.Stats == nil {
		o.Stats = new(Stats)
	}
	return &Machine{Options: o, program: p, maxVector: maxVector, heapEnd: maxHeapWords}
}

// Program returns what m runs.
func (m *Machine) Program() *Program { return m.program }

// Fork returns another machine with m's program and options.
func (m *Machine) Fork() *Machine {
	return m.program.NewMachine(m.Options)
}

// borrow is Fork for the length of one iteration. Give the machine back with release.
func (m *Machine) borrow() *Machine {
	if last := len(m.helpers) - 1; last >= 0 {
		fork := m.helpers[last]
		m.helpers, fork.Options = m.helpers[:last], m.Options
		return fork
	}
	if fork, ok := m.program.idle.Get().(*Machine); ok {
		fork.Options = m.Options
		return fork
	}
	return m.Fork()
}

// maxHelpers bounds the forks that a machine keeps for their memo tables.
const maxHelpers = 4

func (m *Machine) release(fork *Machine) {
	fork.Options = Options{}
	if len(fork.memo.entries) > 0 && len(m.helpers) < maxHelpers {
		m.helpers = append(m.helpers, fork)
		return
	}
	fork.ClearMemo()
	m.program.idle.Put(fork)
}

// An abortion unwinds the machine's Go frames to guard.
type abortion struct{ err error }

func (m *Machine) abort(err error) { panic(abortion{err}) }

// guard runs work, and returns the error with which it aborted.
func (m *Machine) guard(ctx context.Context, work func()) (err error) {
	if err := m.program.ready(); err != nil {
		return err
	}
	if m.heap == nil {
		m.heap = make([]ref, len(m.program.static)+4*slackWords)
		m.reset()
	}
	outer, depth, generations := m.ctx, m.depth(), m.generations
	runs, held, reductions, current := m.runs, len(m.held), len(m.reductions), m.current
	positions, levels, conditions := len(m.positions), m.levels, m.conditions
	m.ctx = ctx
	m.running++
	defer func() {
		m.running--
		m.flush()
		m.ctx, m.sp, m.generations = outer, len(m.stack)-depth, generations
		m.runs, m.held, m.reductions, m.current = runs, m.held[:held], m.reductions[:reductions], current
		m.positions, m.levels, m.conditions = m.positions[:positions], levels, conditions
		if r := recover(); r != nil {
			aborted, ok := r.(abortion)
			if !ok {
				panic(r)
			}
			err = aborted.err
		}
	}()
	m.poll()
	work()
	return nil
}

// once is guard for work that leaves nothing in the heap but memo entries.
func (m *Machine) once(ctx context.Context, work func()) error {
	var s scope
	err := m.guard(ctx, func() {
		s = m.scope()
		work()
	})
	switch {
	case s.top == 0:
	case m.running == 0 && m.pinned == 0 && (err != nil || len(m.memo.entries) == 0):
		m.clearOwnMemo() // after an error the heap may be half collected
	case err == nil:
		err = m.guard(ctx, func() { m.tidy(&s) })
	}
	return err
}

// reset empties the heap.
func (m *Machine) reset() {
	if m.heap == nil {
		return
	}
	p := m.program
	if m.top == 0 || len(m.remembered) > 0 {
		copy(m.heap, p.static)
	}
	m.top, m.remembered, m.exports = len(p.static), m.remembered[:0], exportCache{}
	if len(m.atoms.terms) != len(p.staticAtoms.terms) {
		m.atoms = atoms{slices.Clone(p.staticAtoms.terms), maps.Clone(p.staticAtoms.indexes)}
	}
	m.shrink()
}

// flush brings Stats up to date.
func (m *Machine) flush() {
	if m.granted != m.fuel {
		m.Stats.Equations += m.granted - m.fuel
		m.granted = m.fuel
	}
	if m.native.memberships != 0 {
		m.Stats.Memberships += m.native.memberships
		m.native.memberships = 0
	}
}

// work returns the rewrites so far.
func (m *Machine) work() int64 { return m.Stats.Total() + m.granted - m.fuel + m.native.memberships }

// poll aborts if the call has been cancelled.
func (m *Machine) poll() {
	m.warm(int64(m.ticks))
	m.ticks = 0
	if err := m.ctx.Err(); err != nil {
		m.abort(err)
	}
}

// tick polls now and then. Every loop that may not end calls it.
func (m *Machine) tick() {
	if m.ticks++; m.ticks > tickQuantum {
		m.poll()
	}
}

// refuel is called when the fuel has run out.
func (m *Machine) refuel() {
	m.warm(m.granted - m.fuel)
	m.flush()
	m.fuel, m.granted = fuelQuantum, fuelQuantum
	m.poll()
}

func (m *Machine) isPlain() bool { return m.Plain || m.Tracer != nil }

// reduce returns the normal form of t.
func (m *Machine) reduce(t ref) ref {
	if !m.isThunk(t) {
		return t
	}
	if value := m.forced(t); value != none {
		return value
	}
	if m.isPlain() {
		return m.plainReduction(t)
	}
	return m.call(m.symbolOf(t).function(roleForcer), t)
}

// Reduce returns the normal form of t under the equations.
func (m *Machine) Reduce(ctx context.Context, t *term.Term) (result *term.Term, err error) {
	err = m.once(ctx, func() { result = m.export(m.reduce(m.importSubject(t))) })
	return result, err
}

// Classify returns t, unreduced, with the sorts that memberships give.
func (m *Machine) Classify(ctx context.Context, t *term.Term) (result *term.Term, err error) {
	if len(m.program.flat.Memberships) == 0 {
		return t, nil
	}
	err = m.once(ctx, func() { result = m.export(m.classify(m.importTerm(t))) })
	return result, err
}

// Reducible reports whether an equation or a built-in applies to t or to a subterm.
func (m *Machine) Reducible(ctx context.Context, t *term.Term) (reducible bool, err error) {
	err = m.once(ctx, func() { reducible = m.reducible(m.classify(m.importTerm(t))) })
	return reducible, err
}

func (m *Machine) reducible(t ref) bool {
	if !m.isThunk(t) {
		return false
	}
	f := m.symbolOf(t)
	for i, a := range m.appendArguments(nil, t, false) {
		if f.isEvaluated(i) && m.reducible(a) {
			return true
		}
	}
	if f.builtin != nil && m.applyBuiltin(f, m.builtinArgs(t)) != none {
		return true
	}
	return slices.ContainsFunc(f.equations, func(c *clause) bool { return m.first(c, t, func(*solution) {}) })
}

// A freeList spares Go's collector the values that are made and dropped at every step.
type freeList[T any] struct{ free []*T }

func (l *freeList[T]) get() *T {
	n := len(l.free) - 1
	if n < 0 {
		return new(T)
	}
	x := l.free[n]
	l.free = l.free[:n]
	return x
}

func (l *freeList[T]) put(x *T) { l.free = append(l.free, x) }
