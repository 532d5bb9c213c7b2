package native

import (
	"github.com/gomaude/gomaude/core/engine/internal/native/arm64"
	"github.com/gomaude/gomaude/core/engine/internal/native/asm"
)

func encode(a *asm.Assembler, base uintptr) ([]byte, []int32) { return arm64.Encode(a, base) }

func callSite(address uintptr) uintptr { return arm64.CallSite(address) }
