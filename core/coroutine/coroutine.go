// Package coroutine is iter.Pull for sequences that run the engine. It is not a stable API.
//
// A new goroutine has a small stack, which Go copies frame by frame each time that it doubles. For
// a short enumeration that costs more than the work, so these coroutines take their room at once,
// while there is nothing to copy.
package coroutine

import "iter"

// Pull is iter.Pull.
func Pull[V any](seq iter.Seq[V]) (next func() (V, bool), stop func()) {
	return iter.Pull(func(yield func(V) bool) {
		reserve(0)
		seq(yield)
	})
}

// Pull2 is iter.Pull2.
func Pull2[K, V any](seq iter.Seq2[K, V]) (next func() (K, V, bool), stop func()) {
	return iter.Pull2(func(yield func(K, V) bool) {
		reserve(0)
		seq(yield)
	})
}

// reserve has a frame that makes the stack 16 kB, the largest size that Go keeps at hand for each
// processor. Its argument is always 0, so the frame is never written.
//
//go:noinline
func reserve(i int) byte {
	if i == 0 {
		return 0
	}
	var frame [12 << 10]byte
	frame[i] = 1
	return frame[i-1]
}
