package main

import (
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// engineShare returns how much of a limit on the process one of the engine's machines may take. The
// rest is room for all else, so that a runaway meets the engine's bound first, which can say more.
func engineShare(limit int64) int64 {
	const rest = 16 << 20
	return max(limit-limit/16-rest, limit/2)
}

func outOfMemory(limit int64) error {
	return fmt.Errorf("out of memory: the command needs more than %d MB (see --max-memory)", limit>>20)
}

// limitMemory holds the process to a limit, until the function that it returns is called. Each of
// the engine's machines bounds itself, but there may be many, and parsing, unification and the
// checkers work on Go's heap. Only the program can see the sum, so it watches, and not the session.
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
			(*stopCommand)(outOfMemory(limit))
		}
		wasFull = full
		return true
	})
	start, done, ended := residentMemory(), make(chan struct{}), make(chan struct{})
	watcher := time.AfterFunc(soonest, func() { // a short run ends before it
		defer close(ended)
		watchResident(done, start, limit, func() { stopCommand(outOfMemory(limit)) })
	})
	return func() {
		if close(done); !watcher.Stop() {
			<-ended
		}
		watched.Store(nil)
		debug.SetMemoryLimit(previous)
	}
}

// The bounds on the time until the size of the process is looked at again.
const soonest, latest = 5 * time.Millisecond, time.Second

// watchResident calls exceeded whenever the process has grown from start by more than the limit, until
// done is closed. It returns at once on a system that does not tell the size.
func watchResident(done <-chan struct{}, start, limit int64, exceeded func()) {
	const fastestGrowth = 2 << 30 // bytes a second; it says how soon to look again
	// What a stopped command leaves, such as a graph, must not stop the next one, so the ceiling rises.
	for ceiling, collected := limit, false; start > 0; {
		used := residentMemory() - start
		switch {
		case used <= limit:
			ceiling, collected = limit, false
		case used <= ceiling:
		case !collected:
			debug.FreeOSMemory() // this also releases the machines that are no longer used
			collected = true
		default:
			exceeded()
			ceiling, collected = used+limit/8, false
		}
		headroom := time.Duration(float64(ceiling-used) / fastestGrowth * float64(time.Second))
		select {
		case <-done:
			return
		case <-time.After(min(max(headroom, soonest), latest)):
		}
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
