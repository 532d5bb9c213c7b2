//go:build !linux && !darwin && !windows

package memory

// This system gives no memory, so only the first two are ever called.

func reserve(int) []byte         { return nil }
func reserveCode(int) []byte     { return nil }
func commit([]byte) bool         { return false }
func discard([]byte)             {}
func release([]byte)             {}
func makeWritable([]byte) bool   { return false }
func makeExecutable([]byte) bool { return false }
