package native

import (
	"github.com/gomaude/gomaude/core/engine/internal/native/amd64"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

func encode(a *asm.Assembler, base uintptr) ([]byte, []int32) { return amd64.Encode(a, base) }

func callSite(address uintptr) uintptr { return amd64.CallSite(address) }
