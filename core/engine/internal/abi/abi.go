// Package abi is the contract between the machine and a native back end: the state that machine
// code sees, the reasons for which it leaves for Go, and what a back end provides.
//
// Native code uses the interpreter's frames, so the collector and generators see no difference.
// The stack grows downward. A frame is a word that tells whether the collector has seen it since it
// last ran, and then the registers from 1 on. Above it lies the link, which says where to return.
//
// Native code calls only native code. It calls back into Go for every instruction, or case of one,
// that it does not have in line, and whenever Fuel runs out. That is when interrupts, limits and
// Go's own collector get their turn.
package abi

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

const (
	// LinkWords is the size of a link.
	LinkWords = 2
	// StubWords always stay free below the stack's limit, for the routines that native code calls.
	StubWords = 144
	// MaxArity bounds the arguments that are passed through State.args.
	MaxArity = 128
)

// A Reason says why native code has come to Go.
type Reason uintptr

// The reasons.
const (
	// ExitDone says that a call has returned Result, or that the instruction at Site is for Go to act on.
	ExitDone Reason = iota
	// ExitStep asks Go to execute the instruction at Site, and to set Result to 1 for success or else 0.
	ExitStep
	// ExitForce asks for the value of the thunk in Args[0] as Result, or else for its forcer as Site.
	ExitForce
	// ExitPrepare asks for stack and code for the function at Site, and for its entry as Site.
	ExitPrepare
)

// A State is all that native code sees of a machine. Go brings it up to date before native
// code runs, and reads it back afterwards.
type State struct {
	Cursor     heap.Cursor // the heap; native code advances its Top
	SP         uintptr     // the address of the top frame
	StackLimit uintptr     // no frame may start below this address

	Fuel        int64 // counts equations down
	Memberships int64 // counts memberships up

	Reason Reason
	PC     uintptr // where native code starts, or goes on after a callback
	Site   uintptr // the address of an instruction, of a function or of code, as Reason says
	Result layout.Ref

	Callback   func()  // serves every reason but ExitDone
	Back       uintptr // Stubs.Back
	GoSP, GoPC uintptr // the back end's own: where Go was

	Args [MaxArity]layout.Ref
}

// Stubs are the addresses of the routines that join Go and native code.
type Stubs struct {
	Call     uintptr // calls the function at PC on Args
	Resume   uintptr // goes on at PC in the top frame
	Back     uintptr // goes on after a callback
	Returned uintptr // where the function of Call returns to
	Prepare  uintptr // the entry of a function that has no code yet
}

// A Backend makes the machine code of one module for one processor. Calls of Stubs and Expand may
// not overlap, and their code must be put at base.
type Backend interface {
	// Stubs returns the routines that all functions share. It is called once, first.
	Stubs(base uintptr) (code []byte, s Stubs)
	// Expand returns the code of fn, which starts with its entry, and the offset of each instruction.
	// It calls a function directly if that has an address, and else through its entry.
	Expand(fn *bytecode.Function, base uintptr) (code []byte, offsets []int32)
	// Enter runs a stub, and returns on ExitDone.
	Enter(state *State, stub uintptr)
	// CallSite returns the instruction that waits for a return to an address in native code.
	CallSite(returnAddress uintptr) *bytecode.Instr
}

// Address returns p as native code holds it. Go's collector does not move what is on its heap.
func Address[T any](p *T) uintptr { return uintptr(unsafe.Pointer(p)) }

// Pointer undoes Address, for something that the module keeps alive.
func Pointer[T any](address uintptr) *T { return *(**T)(unsafe.Pointer(&address)) }
