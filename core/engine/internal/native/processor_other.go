//go:build !amd64 && !arm64

package native

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

// Supported says whether this processor has a back end.
const Supported = false

const unsupported = "native: this processor has no back end"

// Enter is not called on this processor.
func Enter(*abi.State, uintptr) { panic(unsupported) }

func encode(*asm.Assembler, uintptr) ([]byte, []int32) { panic(unsupported) }

func callSite(uintptr) uintptr { panic(unsupported) }
