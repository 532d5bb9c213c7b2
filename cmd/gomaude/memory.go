package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
)

// limitMemory holds Go's own heap to the limit too, until the function that it returns is called.
// The engine bounds its terms by itself, but parsing, unification and the checkers work on Go's
// heap. That is shared by the whole process, so the program watches it, and not the session.
func limitMemory(stopCommand func(cause error), limit int64) (stop func()) {
	if limit <= 0 {
		return func() {}
	}
	previous := debug.SetMemoryLimit(limit)
	var watched atomic.Pointer[func(error)] // so that stopping lets go of the session at once
	watched.Store(&stopCommand)
	wasFull := false
	afterEachCollection(func() bool {
		stopCommand := watched.Load()
		if stopCommand == nil {
			return false
		}
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
		metrics.Read(live)
		// Close to the limit the collector runs all the time, and the command would crawl.
		// One collection alone may have counted garbage that was made while it ran.
		full := live[0].Value.Uint64()+live[1].Value.Uint64() > uint64(limit)/10*9
		if full && wasFull {
			(*stopCommand)(fmt.Errorf("out of memory: the command needs more than %d MB (see --max-memory)", limit>>20))
		}
		wasFull = full
		return true
	})
	return func() {
		watched.Store(nil)
		debug.SetMemoryLimit(previous)
	}
}

// afterEachCollection calls f after each garbage collection, for as long as it returns true.
func afterEachCollection(f func() bool) {
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		if f() {
			afterEachCollection(f)
		}
	}, struct{}{})
}
