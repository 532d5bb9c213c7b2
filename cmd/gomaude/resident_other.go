//go:build !linux

package main

// residentMemory returns 0, for a size that is not known.
func residentMemory() int64 { return 0 }
