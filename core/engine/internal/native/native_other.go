//go:build !amd64

package native

import (
	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// New returns nil, since this processor has no back end.
func New(*layout.Signature) abi.Backend { return nil }
