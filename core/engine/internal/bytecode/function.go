package bytecode

import (
	"sync/atomic"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
)

// A Role says what a function does with its operator or its statement.
type Role uint8

// The roles. An operator has a function for each up to RoleRewriter.
const (
	// RoleReducer returns the normal form of the operator on eager arguments that are reduced. An
	// operator with axioms is given one canonical node instead, fresh and marked as reduced.
	RoleReducer    Role = iota
	RoleEquations       // the same, after the memo table or the built-in has had no answer
	RoleForcer          // returns the normal form of a thunk, and updates it
	RoleClassifier      // applies memberships to a node, and returns it
	RoleRewriter        // yields the reduced result of each rule at the top of a reduced node
	RoleApplier         // the same for one rule
	RoleMatcher         // yields the matches of a pattern
	RoleSolver          // yields the solutions of a pattern or a rule of a query, with its condition
	RoleEvaluator       // yields the normal form of an instance of a term
)

// String returns the name that listings give to r.
func (r Role) String() string {
	return [...]string{"reducer", "equations", "forcer", "classifier", "rewriter", "applier", "matcher", "solver", "evaluator"}[r]
}

// Yields reports whether a function of role r hands its results to Go one by one, and never returns.
func (r Role) Yields() bool { return r >= RoleRewriter }

// A Function is compiled on its first call, and does not change after that.
type Function struct {
	Role   Role
	Symbol *symbol // nil for a matcher
	Source any     // what the compiler makes it from, if its operator does not say

	compiled atomic.Bool // guards the next three
	Code     []Instr
	Frame    int32 // in words, and even
	Params   int   // arrive in the registers from 1 on

	Native NativeCode
}

// A NativeCode is where a function's machine code is. Only the native tier looks at it.
type NativeCode struct {
	Entry   atomic.Uintptr // what callers jump through: a stub until there is code
	Runs    atomic.Int32   // of a function that yields, in the interpreter
	Address uintptr        // of the code, or 0
	Offsets []int32        // from address, by instruction, if the function yields
}

// IsCompiled reports whether fn has its code.
func (fn *Function) IsCompiled() bool { return fn.compiled.Load() }

// FrameIfCompiled returns the size of fn's frame, or 0 if it has no code yet.
func (fn *Function) FrameIfCompiled() int32 {
	if fn.compiled.Load() {
		return fn.Frame
	}
	return 0
}

// Retried returns the instructions that a jump goes back to. Every loop within fn has one.
func (fn *Function) Retried() bitset.Set {
	retried := bitset.New(len(fn.Code))
	for i := range fn.Code {
		note := func(target int32) {
			if target <= 0 {
				retried.Add(i + int(target))
			}
		}
		note(fn.Code[i].Target)
		if table, ok := fn.Code[i].Aux.(*Cases); ok {
			for _, target := range table.Targets {
				note(target)
			}
		}
	}
	return retried
}

// Holds reports whether in is one of fn's instructions.
func (fn *Function) Holds(in *Instr) bool {
	return fn.IsCompiled() && uintptr(unsafe.Pointer(in))-uintptr(unsafe.Pointer(&fn.Code[0])) < uintptr(len(fn.Code))*unsafe.Sizeof(*in)
}

// IndexOf returns the position of an instruction in fn's code.
func (fn *Function) IndexOf(in *Instr) int {
	return int((uintptr(unsafe.Pointer(in)) - uintptr(unsafe.Pointer(&fn.Code[0]))) / unsafe.Sizeof(*in))
}
