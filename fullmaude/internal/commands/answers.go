package commands

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/coroutine"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
)

// answers hands out the solutions of a command, over that command and those that continue it.
type answers[T any] struct {
	solutions func(context.Context) iter.Seq2[T, error]

	// These are set once a command has asked for fewer than all.
	relay *session.Relay
	next  func() (T, error, bool)
	stop  func()
}

// take calls show for at most limit solutions, or for all if that is meta.Unbounded. ended reports
// that no more are left, and err why, if they did not simply run out. It may not be called after that.
func (a *answers[T]) take(ctx context.Context, limit int64, show func(T) (more bool)) (ended bool, err error) {
	if a.next == nil && limit == meta.Unbounded { // nothing will be left to resume, which saves a coroutine
		for solution, err := range a.solutions(ctx) {
			if err != nil || !show(solution) {
				return true, err
			}
		}
		return true, nil
	}
	if a.next == nil {
		a.relay = &session.Relay{Context: ctx}
		a.next, a.stop = coroutine.Pull2(a.solutions(a.relay))
	}
	a.relay.Context = ctx
	for ; limit != 0; limit-- {
		if solution, err, ok := a.next(); !ok || err != nil || !show(solution) {
			return true, err
		}
	}
	return false, nil
}

// close lets go of the solutions that have not been taken.
func (a *answers[T]) close() {
	if a.stop != nil {
		a.stop()
	}
}
