package heap

// Ending a computation: when it is cancelled, or runs out of memory or of Go's stack.

import (
	"context"
	"errors"
	"fmt"
)

const (
	// tickQuantum is the number of steps after which the context is polled.
	tickQuantum = 1 << 9
	// maxGoDepth bounds a recursion on a term, well within Go's own limit.
	maxGoDepth = 3_000_000
)

// An Abortion is the panic that unwinds a machine's Go frames to the call that entered it.
type Abortion struct{ Err error }

// Abort ends the computation with an error.
func (h *Heap) Abort(err error) {
	h.mutator.Aborting()
	panic(Abortion{err})
}

var errSideEffect = errors.New("the computation depends on its order")

// SideEffect is called before anything whose outcome or cost depends on what has been done before.
// It aborts a heap that is Speculating.
func (h *Heap) SideEffect() {
	if h.Speculating {
		h.Abort(errSideEffect)
	}
}

// Context returns that of the call in progress.
func (h *Heap) Context() context.Context { return h.ctx }

// SetContext makes ctx the one that is polled.
func (h *Heap) SetContext(ctx context.Context) { h.ctx = ctx }

// Poll aborts if the call has been cancelled.
func (h *Heap) Poll() {
	h.mutator.Polled(h.ticks)
	h.ticks = 0
	if err := h.ctx.Err(); err != nil {
		h.Abort(err)
	}
}

// Tick polls now and then. Every loop that may not end calls it.
func (h *Heap) Tick() {
	h.ticks++
	if h.ticks > tickQuantum {
		h.Poll()
	}
}

// Charge counts work that is worth so many ticks, so that the next Tick polls sooner.
func (h *Heap) Charge(ticks int) { h.ticks += ticks }

// descend is called at each node of a walk on a term. Even a shallow term may be exponentially
// larger than its nodes are many.
func (h *Heap) descend(depth int) {
	h.descents++
	if h.descents == 0 {
		h.descendFar(depth)
	}
}

// descendFar is called once in 65,536 nodes, which is also by how much maxGoDepth may be passed.
func (h *Heap) descendFar(depth int) {
	if h.ctx != nil { // there is none between calls
		h.Poll()
	}
	if depth > maxGoDepth {
		h.TooDeep()
	}
}

// TooDeep aborts a recursion that would overflow Go's stack.
func (h *Heap) TooDeep() {
	h.Abort(errors.New("out of memory: a term or a computation is nested too deeply"))
}

// A MemoryError ends a computation that needs more memory than it may have.
type MemoryError struct {
	Operator string // the one that fills the stack, if the stack is what ran out
}

func (e *MemoryError) Error() string {
	if e.Operator != "" {
		return fmt.Sprintf("out of memory: the recursion of operator %s is too deep, and may never end", e.Operator)
	}
	return "out of memory: the terms have grown too large"
}

// OutOfMemory aborts for a term that is too large.
func (h *Heap) OutOfMemory() { h.Abort(new(MemoryError)) }
