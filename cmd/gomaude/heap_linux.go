package main

import (
	"bytes"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"

	"golang.org/x/sys/unix"
)

// plugMargin covers the pages that are freed or given back to the system while the plug is made.
const plugMargin = 4 << 20

// preferHugePages has the first part of the heap backed by huge pages, on a system that gives them
// only on request. Page faults are otherwise half the time of loading a program. Go has no setting
// for this, but it reuses a block that has been freed before it asks the system for more, and a
// block that is never touched takes no memory.
func preferHugePages() {
	size := min(256<<20, debug.SetMemoryLimit(-1)/4) // for a moment the block counts as in use
	if mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled"); !bytes.Contains(mode, []byte("[madvise]")) {
		return
	}
	// Go clears a whole block that starts on pages which have been used, so those go to a plug first.
	used := []metrics.Sample{{Name: "/memory/classes/heap/free:bytes"}}
	metrics.Read(used)
	plug := make([]byte, used[0].Value.Uint64()+plugMargin)
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // only advice
	_ = unix.Madvise(plug, unix.MADV_HUGEPAGE)
	runtime.GC()
}
