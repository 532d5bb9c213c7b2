// Package rewrite applies rules. Go walks the positions of a term, runs the compiled rules at each,
// and rebuilds the path above a redex. On that it builds the commands that follow one path of rewrites.
package rewrite

import (
	"cmp"
	"context"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
	instr  = bytecode.Instr
)

const none = layout.None

// A Machine is a machine that can also apply rules. It runs on one goroutine at a time, and all
// work on it is done under Guard.
type Machine struct {
	plain.Evaluator
	running int // calls of Guard in progress

	positions []position // of the walks in progress
	// ExactCounts keeps the rewrite counts from depending on which terms have been seen before.
	ExactCounts bool
	// Publishes says that each call ends by copying its memo entries to the archive.
	Publishes bool
	// hasOutside says that messages can come and go, so no configuration is ever final.
	hasOutside bool

	arguments []ref           // scratch space of pushArguments
	searches  []*heap.TermSet // of rewrite conditions that have ended, kept to spare Go's collector

	space       space
	pieces      []ref // scratch space of isBarren
	idleCursors []*Cursor
	everyRule   *plan.Query // nil until a cursor meets a rewrite condition
}

// NewMachine returns a machine with an empty heap.
func NewMachine(p *vm.Program, o vm.Options) *Machine {
	m := new(Machine)
	m.Init(p, o, m)
	return m
}

// Fork returns another machine with m's program and options.
func (m *Machine) Fork() *Machine { return NewMachine(m.Program, m.Options) }

// Guard runs work under ctx, and returns the error with which it aborted.
func (m *Machine) Guard(ctx context.Context, work func()) (err error) {
	if m.Program.Err != nil {
		return m.Program.Err
	}
	outer, positions := m.Enter(ctx), len(m.positions)
	m.running++
	defer func() {
		m.running--
		m.Leave(&outer)
		m.positions = m.positions[:positions]
		if r := recover(); r != nil {
			aborted, ok := r.(heap.Abortion)
			if !ok {
				panic(r)
			}
			err = aborted.Err
		}
	}()
	m.Poll()
	work()
	if m.Publishes && m.running == 1 && m.HasUnpublished() {
		m.Publish()
	}
	return nil
}

// Once is Guard for work that leaves nothing in the heap but memo entries.
func (m *Machine) Once(ctx context.Context, work func()) error {
	var s heap.Scope
	started := false
	err := m.Guard(ctx, func() {
		s, started = m.NewScope(), true
		work()
	})
	if !started {
		return err
	}
	return cmp.Or(err, m.leave(ctx, &s, err != nil))
}

// leave drops what has been allocated in s, but for memo entries and pairs.
func (m *Machine) leave(ctx context.Context, s *heap.Scope, failed bool) error {
	m.ForgetMetaterms()
	switch {
	case m.running == 0 && !m.IsPinned() && (failed || !m.HasMemo() && !m.HasPairs()):
		m.Clear() // after an error the heap may be half collected
	case !failed:
		return m.Guard(ctx, func() { m.Tidy(s) })
	}
	return nil
}

// IsRunning reports whether a call of Guard is in progress, whose terms may be anywhere.
func (m *Machine) IsRunning() bool { return m.running > 0 }

// ClearMemo empties the memo tables.
func (m *Machine) ClearMemo() {
	m.ForgetMemo()
	if m.running == 0 && m.Program.Err == nil {
		m.Clear()
	}
}
