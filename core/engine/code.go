package engine

// The bytecode. An instruction reads registers a, b and args, and writes d and e. One that can
// fail then jumps to its target. A generator also has a state, in register s: it is set to none,
// and the generator gives its next result each time that a later failure jumps back to it.

import (
	"slices"
	"sync/atomic"
	"unsafe"
)

type opcode uint8

const (
	opJump         opcode = iota
	opReturn              // a
	opCall                // d = callee(args)
	opTailCall            // callee(args)
	opForce               // d = the normal form of a
	opYield               // hand args to Go, which may resume at the target
	opRewrites            // have Go run the next instruction with d each term that a rewrites to
	opStop                // there is no further solution
	opCount               // one equation has been applied
	opMove                // d = a
	opConst               // d = k
	opLoad                // d = word k of a
	opSwitchHead          // aux: cases
	opSwitchRef           // aux: cases
	opTestHead            // a has head k
	opTestRef             // a is k
	opTestSort            // a has one of the sorts aux
	opEqual               // a equals b
	opArith               // d = symbol(a, b) on machine integers
	opTruthTable          // d = symbol on args, if all are true or false; aux: truthTable
	opBuild               // d = a reduced node of the free symbol on args
	opMake                // d = symbol on args, b times if a tower; fails, but sets d, if that is no new node
	opDelay               // d = symbol on args, b times if a tower, unevaluated
	opSuspend             // d = a copy of the node a as a thunk
	opInstance            // d = the template aux on args, unevaluated
	opNumber              // d = the number aux
	opBuiltin             // d = what the built-in symbol on args rewrites to
	opRecall              // d = the memoized value of a
	opMemoize             // the value of a is b
	opUpdate              // the value of the thunk a is b
	opClassify            // give the thunk a its true sort
	opLower               // a membership gives a the sort k
	opNextArgument        // generator: d = each distinct argument of the thunk a, unless it is shallow
	opCons                // d = a cell of a and b
	opRemake              // d = a on the arguments in the reversed cells b, as opMake
	opPeel                // a = symbol^b(d)
	opUnwrap              // generator: a = symbol^e(d), and d has at least b levels
	opNegated             // a = -(d)
	opPair                // generator: a = symbol(d, e)
	opOpen                // d = a as an open bag or list
	opClose               // d = the term of the open a
	opTestEmpty           // the open a has no element
	opTestPresent         // the bag a has an element headed by symbol
	opTestRepeated        // an element occurs more than once in the bag a
	opPick                // generator: d = an element of the bag a, and s its rank; aux: selection
	opRest                // d = the bag a without what was picked; aux: selection
	opAmend               // d = that rest with the other args, as opMake; the first k of them succeed the first picks
	opTestRest            // the rest has the right sort; aux: selection
	opSubtract            // d = the bag a without k times the term b
	opSplit               // generator: the bag a = some times d, and e; aux: portion
	opTestPortion         // the bag a has at least two elements more than b
	opFlatten             // d = the list a, for random access
	opLength              // d = the length of the list a
	opFirst               // args are a list, lo and hi: d = its first element there, e = lo + 1
	opLast                // likewise: d = its last element there, e = hi - 1
	opSkip                // likewise: the elements of the term a come first, and end at d
	opSpan                // generator, likewise: d = where a portion from lo ends; aux: portion
	opSlice               // likewise: d = the open list from lo up to hi
	opTestSlice           // likewise: that list has the right sort; aux: selection
	opTestGap             // b - a is at least k
	opPad                 // generator: d = a, then a beside symbol's one-sided identity
)

// A reg is the index of a register in a frame. The zero reg is none.
type reg int32

type instr struct {
	op opcode
	// flag depends on op. Mostly it says that a portion comes from a term that is still being rewritten.
	flag          bool
	d, e, s, a, b reg
	k             ref
	frame         int32 // the words of the function's frame
	target        int32 // in instructions from this one; while compiling, a label
	args          []reg
	symbol        *symbol
	callee        *function
	aux           any
	// live are the registers that the collector must see: before this instruction or, for a
	// call, while it waits.
	live bits
}

// at returns the instruction n places after in, which the compiler has made sure exists.
func (in *instr) at(n int32) *instr {
	return (*instr)(unsafe.Add(unsafe.Pointer(in), uintptr(n)*unsafe.Sizeof(*in)))
}

// cases are the targets of a switch, at least two, sorted by key.
type cases struct {
	keys    []ref
	targets []int32
}

func (c *cases) target(key ref, otherwise int32) int32 {
	if i, ok := slices.BinarySearch(c.keys, key); ok {
		return c.targets[i]
	}
	return otherwise
}

// A role says what a function does with its operator or its statement.
type role uint8

const (
	// roleReducer returns the normal form of the operator on eager arguments that are reduced. An
	// operator with axioms is given one canonical node instead, fresh and marked as reduced.
	roleReducer    role = iota
	roleEquations       // the same, after the memo table or the built-in has had no answer
	roleForcer          // returns the normal form of a thunk, and updates it
	roleClassifier      // applies memberships to a node, and returns it
	roleRewriter        // yields the reduced result of each rule at the top of a reduced node
	roleApplier         // the same for one rule
	roleMatcher         // yields the matches of a pattern
)

// A function is compiled on its first call, and does not change after that.
type function struct {
	role    role
	symbol  *symbol
	clause  *clause  // of an applier
	pattern *pattern // of a matcher

	compiled atomic.Bool
	code     []instr
	frame    int32
	params   int
	native   nativeFunction
}

func (fn *function) ready(p *Program) *function {
	if !fn.compiled.Load() {
		p.compile(fn)
	}
	return fn
}
