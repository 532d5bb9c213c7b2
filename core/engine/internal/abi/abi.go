// Package abi is the contract between the machine and native code: the state that the code sees,
// the reasons for which it leaves for Go, and the routines through which it is entered.
//
// Native code uses the interpreter's frames, so the collector and generators see no difference.
// The stack grows downward. A frame is a word that tells whether the collector has seen it since it
// last ran, and then the registers from 1 on. Above it lies the link, which says where to return.
//
// Native code calls only native code. It calls back into Go for every instruction, or case of one,
// that it does not have in line, and whenever Fuel or Ticks run out. That is when interrupts,
// limits and Go's own collector get their turn.
package abi

import (
	"unsafe"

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
	// TickQuantum is the Ticks that native code is given at a time, which last some milliseconds. A
	// word that is compared costs one, and a round of a loop RoundTicks.
	TickQuantum, RoundTicks = 1 << 22, 1 << 7
)

// A Reason says why native code has come to Go.
type Reason uintptr

// The reasons.
const (
	// ExitDone says that a call has returned Result, or that the instruction at Site is for Go to act on.
	ExitDone Reason = iota
	// ExitStep asks Go to execute the instruction at Site, and to set Result to 1 for success or else 0.
	ExitStep
	// ExitPoll says that Ticks have run out before the instruction at Site.
	ExitPoll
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
	Ticks       int64 // counts down the work that may rewrite nothing
	Memberships int64 // counts memberships up

	Reason Reason
	PC     uintptr // where native code starts, or goes on after a callback
	Site   uintptr // the address of an instruction, of a function or of code, as Reason says
	Result layout.Ref

	Callback   func()  // serves every reason but ExitDone
	Back       uintptr // Stubs.Back, or 0 if native code is not to go on after a callback
	GoSP, GoPC uintptr // the stubs' own: where Go was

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

// Address returns p as native code holds it. Go's collector does not move what is on its heap.
func Address[T any](p *T) uintptr { return uintptr(unsafe.Pointer(p)) }

// Pointer undoes Address, for something that the module keeps alive.
func Pointer[T any](address uintptr) *T { return *(**T)(unsafe.Pointer(&address)) }
