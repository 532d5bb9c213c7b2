package vm

// Telling in which operators a computation was when it was stopped.

import (
	"context"
	"slices"
	"sync"

	"github.com/gomaude/gomaude/core/engine/internal/abi"
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
)

// Whereabouts collects the operators that machines were in when a context ended. It travels in
// that context, so the error stays the context's own, also through the levels of reflection.
type Whereabouts struct {
	ctx   context.Context
	mu    sync.Mutex
	names []string
}

type whereaboutsKey struct{}

// Watch returns a context that is ctx, but whose end is noted in w.
func Watch(ctx context.Context) (watched context.Context, w *Whereabouts) {
	w = &Whereabouts{ctx: ctx}
	return context.WithValue(ctx, whereaboutsKey{}, w), w
}

// Operators returns the names of the innermost operators, each once and before its callers. One
// that has ended in a tail call is not among them, and the plain evaluator names none.
func (w *Whereabouts) Operators() []string {
	w.mu.Lock()
	defer w.mu.Unlock()
	return slices.Clone(w.names)
}

func (w *Whereabouts) add(f *symbol) {
	const most = 5
	w.mu.Lock()
	defer w.mu.Unlock()
	if f != nil && len(w.names) < most && !slices.Contains(w.names, f.Name) {
		w.names = append(w.names, f.Name)
	}
}

// Aborting looks at the frames of the current run while they are still there.
func (u mutator) Aborting() {
	const mostFrames, mostPlaces = 1 << 20, 64
	m := u.m
	if m.current == 0 {
		return
	}
	w, _ := m.Context().Value(whereaboutsKey{}).(*Whereabouts)
	if w == nil || w.ctx.Err() == nil {
		return
	}
	var places []*instr
	in, sp := abi.Pointer[instr](m.current), m.sp
	if in.Op == bytecode.OpArith {
		w.add(in.Symbol) // it has no frame of its own
	}
	for n := 0; in != nil && n < mostFrames && len(places) < mostPlaces; n++ {
		if !slices.Contains(places, in) {
			places = append(places, in)
			w.add(m.Program.SymbolAt(in))
		}
		in, sp = m.caller(sp + int(in.Frame))
	}
}
