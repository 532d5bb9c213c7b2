package commands

import (
	"context"
	"errors"
	"iter"

	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
)

// timing says where a listing prints its statistics.
type timing uint8

const (
	afterEach    timing = iota // after the title of each solution, and at the end
	beforeAll                  // once, since all the work comes before the first solution
	decisionTime               // as match does
)

// A listing prints the solutions of a symbolic command as they are found, and can be continued.
type listing[T any] struct {
	solutions func(context.Context) iter.Seq2[T, error]
	title     func(number int, solution T) string
	print     func(*session.Call, *pretty.Printer, T)
	// incomplete reports whether a solution before this one may have been missed. It may be nil.
	incomplete   func(T) bool
	none, noMore string // the last line, which may be empty
	timing       timing

	found  int
	warned bool
}

// run lists at most limit solutions. k, which may be nil, holds what else can be asked afterwards.
func (l *listing[T]) run(ctx context.Context, c *session.Call, limit int64, k *session.Continuation) error {
	if k == nil {
		k = new(session.Continuation)
	}
	ctx, k.Run = c.Start(ctx)
	all := &answers[T]{solutions: l.solutions}
	k.Close = all.close
	k.Continue = func(ctx context.Context, _ *session.Call, limit int64) error {
		ended, err := all.take(ctx, limit, func(solution T) bool {
			l.printFirstStatistics(k.Run)
			l.printSolution(k.Run, solution)
			return true
		})
		doubt := errors.Is(err, meta.ErrIncomplete) || errors.Is(err, meta.ErrUndecided) || errors.Is(err, meta.ErrNotTopmost)
		if !ended || err != nil && !doubt {
			return err
		}
		l.printFirstStatistics(k.Run)
		l.printEnd(k.Run, err)
		k.Run.Exhausted = true
		return nil
	}
	return c.Keep(ctx, limit, k)
}

func (l *listing[T]) printFirstStatistics(run *session.Run) {
	switch {
	case l.found > 0:
	case l.timing == beforeAll:
		printCounts(run)
	case l.timing == decisionTime:
		run.PrintDecisionTime()
	}
}

// printCounts prints the line of rewrites even if statistics are off. Maude does so after these
// commands, and the programs that read its answers expect it.
func printCounts(run *session.Run) { run.PrintCounts("", run.Call.Session.Settings.ShowTiming) }

func (l *listing[T]) printSolution(run *session.Run, solution T) {
	c := run.Call
	if l.incomplete != nil && l.incomplete(solution) {
		l.warn(c, meta.ErrIncomplete) // now, as a bound may keep the end from being reached
	}
	l.found++
	c.Printf("\n%s\n", l.title(l.found, solution))
	if l.timing == afterEach {
		printCounts(run)
	}
	l.print(c, c.Session.Printer(run.Module), solution)
}

func (l *listing[T]) printEnd(run *session.Run, doubt error) {
	c, line := run.Call, l.noMore
	if l.found == 0 {
		line = l.none
	}
	if errors.Is(doubt, meta.ErrUndecided) {
		line = "Other solutions are undecided."
	}
	if l.timing != decisionTime {
		c.Printf("\n")
	}
	if line != "" {
		c.Printf("%s\n", line)
	}
	if l.timing == afterEach {
		printCounts(run)
	}
	if doubt != nil {
		l.warn(c, doubt)
	}
}

func (l *listing[T]) warn(c *session.Call, doubt error) {
	if !l.warned {
		l.warned = true
		c.Session.Warn(source.Errorf(c.Keywords[0].Pos, "incomplete", "%v", doubt))
	}
}
