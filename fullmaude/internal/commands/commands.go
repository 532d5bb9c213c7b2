// Package commands holds Core Maude's basic commands: those that reduce, rewrite, search, match
// and parse, those of LOOP-MODE, and those that select a module and change settings.
package commands

import (
	"context"

	"github.com/gomaude/gomaude/fullmaude/internal/session"
)

// Register adds the commands.
func Register(r *session.Registry) {
	registerRewriting(r)
	registerLoop(r)
	registerLevels(r)
	registerSearch(r)
	registerMatch(r)
	registerSettings(r)
	r.Command(session.Command{
		Keywords: "parse", Usage: "[in MODULE :] TERM .",
		Help:    "Shows how a term parses, and its least sort, without reducing it.",
		Example: "parse in NAT : 1 + 2 * 3 .",
		Run:     parse,
	})
	// The algebra evaluates these two itself. They are listed for help, and to keep their names.
	r.Expression(session.Expression{
		Name: "TUPLE", Usage: "[NUMBER]{VIEW, ...}",
		Help:    "The module of tuples of so many components, with the projections p1_, p2_ and so on.",
		Example: `reduce in TUPLE[2]{Nat, String} : p2 (1, "one") .`,
	})
	r.Expression(session.Expression{
		Name: "POWER", Usage: "[NUMBER]{VIEW}",
		Help:    "Is TUPLE with all components of one sort.",
		Example: "reduce in POWER[3]{Nat} : p3 (1, 2, 3) .",
	})
	r.Command(session.Command{
		Keywords: "select", Usage: "MODULE .",
		Help:    "Makes a module, or any module expression, the current module.",
		Example: "select LIST{Nat} .",
		Run:     selectModule,
	})
}

func parse(ctx context.Context, c *session.Call) error {
	m, err := c.In()
	if err != nil {
		return err
	}
	t, err := c.Term(ctx)
	if err != nil {
		return err
	}
	c.Printf("%s: %s\n", t.Sort.Name, c.Session.Printer(m).Term(t))
	return nil
}

func selectModule(_ context.Context, c *session.Call) error {
	if len(c.Args) == 0 {
		return c.Errorf("select needs a module")
	}
	e, err := c.Session.ParseExpr(c.Args)
	if err == nil {
		_, err = c.Session.Select(e)
	}
	return err
}

// echo prints a command as it was understood: "name [bounds] in M : body .".
func echo(c *session.Call, name string, bounds [2]int64, body func() string) {
	c.Echo(func() string {
		return name + session.FormatBounds(bounds[0], bounds[1]) + " in " + c.Module.Name() + " : " + body() + " ."
	})
}
