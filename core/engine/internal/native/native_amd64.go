package native

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/native/amd64"
)

// New returns the back end for this processor.
func New(sig *layout.Signature) abi.Backend { return amd64.New(sig) }
