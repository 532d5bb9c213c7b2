package engine

import (
	"context"
	"io"
	"runtime"
	"runtime/pprof"
	"sync"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// TestConcurrentNativeCodeUnderSignals has Go's profiler and its collector interrupt threads that
// run native code on the machine's stack, while they add functions to the same pages.
func TestConcurrentNativeCodeUnderSignals(t *testing.T) {
	const threads, programs, rounds = 3, 10, 100_000
	if pprof.StartCPUProfile(io.Discard) == nil { // go test may be profiling already
		defer pprof.StopCPUProfile()
	}
	var collecting, running sync.WaitGroup
	defer collecting.Wait()
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	collecting.Go(func() {
		for ctx.Err() == nil {
			runtime.GC()
		}
	})
	w := enginetest.NewWorld(0)
	n, a := w.Signature.Var("N", w.Signature.Sort("Nat")), w.Apply("a")
	flat := &module.Flat{Signature: w.Signature, Equations: []*module.Statement{
		enginetest.Equation(w.Apply("f0", w.Nat(0)), a),
		enginetest.Equation(w.Apply("f0", w.Apply("s", n)), w.Apply("f1", w.Apply("f0", n), n)),
		enginetest.Equation(w.Apply("f1", a, n), w.Apply("f4", a, n, n)),
		enginetest.Equation(w.Apply("f4", a, n, n), a),
	}}
	subject := w.Apply("f0", w.Nat(rounds))
	for range programs {
		program := Compile(flat, nil)
		for range threads {
			running.Go(func() {
				m := program.NewMachine(Options{Tier: Native})
				if got, err := m.Reduce(ctx, subject); err != nil || !term.Equal(got, a) || m.Stats.Equations != 3*rounds+1 {
					t.Errorf("got %v, %v after %d rewrites", got, err, m.Stats.Equations)
				}
			})
		}
		running.Wait()
	}
}
