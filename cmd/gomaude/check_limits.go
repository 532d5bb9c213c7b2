package main

// This file holds gomaude check to its limits outside the checkers, which see to their own.

import (
	"context"
	"fmt"
	"time"
)

const (
	// leastLoadTime keeps a short limit, meant for the checks, from refusing an ordinary file.
	leastLoadTime = 3 * time.Second
	// loadGrace is how long a load that has been told to stop is waited for.
	loadGrace = 250 * time.Millisecond
)

// stop ends what is in progress, be it a load or a check. Any goroutine may call it.
func (c *checkRun) stop(cause error) {
	if stop := c.stopLatest.Load(); stop != nil {
		(*stop)(cause)
	}
}

// stoppable returns the context of the next piece of work, and ends that of the one before.
func (c *checkRun) stoppable(ctx context.Context) context.Context {
	ctx, cancel := context.WithCancelCause(ctx)
	if earlier := c.stopLatest.Swap(&cancel); earlier != nil {
		(*earlier)(nil)
	}
	return ctx
}

// prepare does work on subject that comes before a check, within the limits. Building a module
// cannot be cancelled, so work that overstays is abandoned, and the session with it.
func prepare[T any](ctx context.Context, c *checkRun, subject string, work func(context.Context, string) (T, error)) (T, error) {
	ctx = c.stoppable(ctx)
	if c.loadLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeoutCause(ctx, c.loadLimit, fmt.Errorf("stopped at the time limit of %v (see --timeout)", c.loadLimit))
		defer cancel()
	}
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = work(ctx, subject)
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
	}
	select {
	case <-done:
		return none, fmt.Errorf("%s: %w", subject, context.Cause(ctx))
	case <-time.After(loadGrace):
		c.abandoned = true
		return none, fmt.Errorf("%s: %w, so nothing more is checked", subject, context.Cause(ctx))
	}
}
