package commands

// This file holds Full Maude's commands that bring a result down from the metalevel.

import (
	"context"
	"fmt"
	"slices"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

func registerLevels(r *session.Registry) {
	r.Command(session.Command{
		Keywords: "down", Usage: "MODULE : COMMAND .",
		Help:    "Runs a reduce, rewrite, frewrite or down command whose result represents a term of MODULE, and shows that term.",
		Example: "down NAT : reduce in META-LEVEL : getTerm(metaReduce(upModule(NAT), upTerm(NAT, 1 + 2))) .",
		Run:     down,
	})
	r.Command(session.Command{
		Keywords: "load", Usage: "TERM .",
		Help:    "Reduces a term of the current module to a metamodule or a metaview, and enters that in the database.",
		Example: "select META-LEVEL .\nload fmod 'ONE is nil sorts 'One . none none none none endfm .",
		Run:     load,
	})
}

// A lowered is the result of a command that may stand after down.
type lowered struct {
	run    *session.Run
	module *meta.Module
	terms  []*term.Term // one, unless a list of terms has been brought down
}

func down(ctx context.Context, c *session.Call) error {
	result, err := evaluateDown(ctx, c)
	if err != nil {
		return err
	}
	result.run.PrintStats("")
	for _, t := range result.terms {
		c.Printf("result %s: %s\n", t.Sort.Name, c.Session.Printer(result.module).Result(t))
	}
	return nil
}

// evaluateDown carries out what follows the word down.
func evaluateDown(ctx context.Context, c *session.Call) (result lowered, err error) {
	e, err := c.ExprBeforeColon()
	if err != nil {
		return result, err
	}
	m, err := c.Session.Environment().Evaluate(e)
	if err != nil {
		return result, err
	}
	above, err := evaluateInner(ctx, c)
	if err != nil {
		return result, err
	}
	result = lowered{run: above.run, module: m}
	err = hooks.Try(func() {
		mirror := hooks.Must(c.Session.Metalevel().Mirror(above.module.Signature()))
		for _, list := range above.terms {
			for _, t := range mirror.Items(list, "metaArgSymbol") {
				result.terms = append(result.terms, hooks.Must(m.Classify(ctx, mirror.DownTerm(m.Signature(), t))))
			}
		}
		if result.terms == nil {
			hooks.Refuse("it is an empty list")
		}
	})
	if err != nil {
		return result, fmt.Errorf("the result does not represent a term of %s: %w", m.Name(), err)
	}
	return result, nil
}

func evaluateInner(ctx context.Context, c *session.Call) (lowered, error) {
	if c.Accept("down") {
		return evaluateDown(ctx, c)
	}
	names := []string{"reduce", "rewrite", "frewrite"} // the index is the number of bounds
	i := slices.IndexFunc([]string{"reduce", "rewrite", "frewrite", "red", "rew", "frew"}, func(word string) bool { return c.Accept(word) }) % len(names)
	if i < 0 {
		return lowered{}, c.Errorf("expected reduce, rewrite, frewrite or down")
	}
	t, bounds, err := subject(ctx, c, names[i], i)
	if err != nil {
		return lowered{}, err
	}
	ctx, run := c.Start(ctx)
	switch t = term.Arrange(t); names[i] {
	case "reduce":
		t, err = c.Module.Reduce(ctx, t)
	case "rewrite":
		t, err = c.Module.Rewrite(ctx, t, bounds[0])
	default:
		t, err = c.Module.Frewrite(ctx, t, bounds[0], max(bounds[1], 1))
	}
	return lowered{run, c.Module, []*term.Term{t}}, err
}

func load(ctx context.Context, c *session.Call) error {
	m, err := c.In()
	if err != nil {
		return err
	}
	t, err := c.Term(ctx)
	if err != nil {
		return err
	}
	ctx, _ = c.Start(ctx)
	if t, err = m.Reduce(ctx, term.Normalize(t)); err != nil {
		return err
	}
	return c.Atomically(func() error {
		return hooks.Try(func() {
			mirror := hooks.Must(c.Session.Metalevel().Mirror(m.Signature()))
			if mirror.Is(t, "viewSymbol") {
				hooks.Check(c.Session.DefineView(mirror.DownView(t)))
			} else {
				hooks.Check(c.Define(mirror.DownUnit(t)))
				c.InPassing()
			}
		})
	})
}
