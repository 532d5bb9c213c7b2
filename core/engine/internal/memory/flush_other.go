//go:build !windows && !arm64

package memory

// flushInstructions has nothing to do on x86-64, which fetches what has been written.
func flushInstructions([]byte) {}
