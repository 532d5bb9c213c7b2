//go:build amd64 || arm64

package native

import (
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
)

// Supported says whether this processor has a back end.
const Supported = true

// Enter runs a stub. It returns on ExitDone, or after a callback that has cleared state.Back.
//
// The stubs come back to just after its call of them, with its frame as it was. So Go's runtime
// only ever sees an ordinary assembly function that calls callback.
func Enter(state *abi.State, stub uintptr)

func callback(state *abi.State) { state.Callback() }

// What the assembly needs to know of the state.
const (
	reasonOffset = unsafe.Offsetof(abi.State{}.Reason)
	backOffset   = unsafe.Offsetof(abi.State{}.Back)
	reasonDone   = abi.ExitDone
)

// Only the assembly uses them.
var _, _, _, _ = callback, reasonOffset, backOffset, reasonDone
