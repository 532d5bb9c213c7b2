// Package strategies holds the commands of the strategy language, srewrite and dsrewrite.
package strategies

import (
	"context"
	"iter"

	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
)

// Register adds the commands.
func Register(r *session.Registry) {
	const usage = "[[SOLUTIONS]] [in MODULE :] TERM using STRATEGY ."
	r.Command(session.Command{
		Keywords: "srewrite|srew", Usage: usage, Debuggable: true,
		Help:    "Shows the terms that a strategy rewrites a term to. It follows all choices in turn, so it reaches every solution in time.",
		Example: "srewrite in NAT : 1 + 2 using match N:Nat such that N:Nat > 2 .",
		Run:     command{"srewrite", meta.Fair}.run,
	})
	r.Command(session.Command{
		Keywords: "dsrewrite|dsrew", Usage: usage, Debuggable: true,
		Help:    "Is srewrite, depth first. It needs less memory, but a choice that never ends hides the others.",
		Example: "dsrewrite in NAT : 1 + 2 using fail or-else idle .",
		Run:     command{"dsrewrite", meta.DepthFirst}.run,
	})
}

type command struct {
	name  string
	order meta.Exploration
}

func (cmd command) run(ctx context.Context, c *session.Call) error {
	limit, _ := c.Bounds(1)
	m, err := c.In()
	if err != nil {
		return err
	}
	request, err := c.Parse(ctx, mixfix.StrategyForm)
	if err != nil {
		return err
	}
	strategy, err := m.Strategy(request.Strategy)
	if err != nil {
		return err
	}
	c.Echo(func() string {
		p := c.Session.Printer(m)
		return cmd.name + session.FormatBounds(limit, meta.Unbounded) + " in " + m.Name() + " : " +
			p.Subject(term.Arrange(request.Subject)) + " using " + p.Strategy(request.Strategy.Map(term.Normalize, term.Arrange)) + " ."
	})
	request.Subject = term.Arrange(request.Subject)
	c.Session.Announce(&session.Outcome{Command: cmd.name, Module: m, Request: request, Bounds: [2]int64{limit, meta.Unbounded}})

	ctx, run := c.Start(ctx)
	s := &solver{run: run, relay: session.Relay{Context: ctx}}
	next, stop := iter.Pull2(strategy.Rewrite(&s.relay, request.Subject, cmd.order))
	s.next = next
	return c.Keep(ctx, limit, &session.Continuation{Run: run, Continue: s.advance, Close: stop})
}

// A solver is one of the commands in progress.
type solver struct {
	run   *session.Run
	relay session.Relay
	next  func() (*term.Term, error, bool)
	found int
}

func (s *solver) advance(ctx context.Context, c *session.Call, limit int64) error {
	s.relay.Context = ctx
	for ; limit != 0; limit-- {
		result, err, ok := s.next()
		switch {
		case err != nil:
			return err
		case ok:
			s.found++
			c.Printf("\nSolution %d\n", s.found)
		case s.found == 0:
			c.Printf("\nNo solution.\n")
		default:
			c.Printf("\nNo more solutions.\n")
		}
		s.run.PrintStats("")
		if !ok {
			s.run.Exhausted = true
			return nil
		}
		c.Session.Announce(&session.Outcome{Run: s.run, Module: s.run.Module, Result: result, Number: s.found})
		s.run.PrintResult(result)
	}
	return nil
}
