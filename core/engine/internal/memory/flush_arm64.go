//go:build !windows

package memory

// flushInstructions makes every core fetch code as it has just been written.
//
//go:noescape
func flushInstructions(code []byte)
