package commands

import (
	"context"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
)

func registerSettings(r *session.Registry) {
	set := &r.Session().Settings
	r.Command(session.Command{
		Keywords: "set", Usage: "SETTING on|off .",
		Help:    "Turns a setting on or off.",
		Example: "set show timing off .",
		Run:     func(_ context.Context, c *session.Call) error { return c.Session.SetFlag(c) },
	})
	r.Flag("show command|cmd", &set.ShowCommand)
	r.Flag("show stats", &set.ShowStats)
	r.Flag("show timing", &set.ShowTiming)
	r.Flag("show breakdown", &set.ShowBreakdown)
	r.Flag("show loop stats", &set.ShowLoopStats)
	r.Flag("show loop timing", &set.ShowLoopTiming)
	r.Flag("show gc", &set.ShowGC)
	r.Flag("show advisories|advisory|advise", &set.Advisories)
	r.Flag("verbose", &set.Verbose)
	r.Flag("clear module caches", new(bool)) // the caches here are bounded, so they are always kept
	r.Flag("clear memo", &set.ClearMemo)
	r.Flag("clear rules|rule|rls|rl", &set.ClearRules)

	for _, i := range []struct {
		keywords, which string
		mode            module.Mode
		list            *[]module.Import
	}{
		{"protect", "module", module.Protecting, &set.Imports},
		{"extend", "module", module.Extending, &set.Imports},
		{"include", "module", module.Including, &set.Imports},
		{"generate-by", "module", module.GeneratedBy, &set.Imports},
		{"oo|omod include", "object-oriented module", module.Including, &set.ObjectImports},
	} {
		r.Command(session.Command{
			Keywords: "set " + i.keywords, Usage: "MODULE on|off .",
			Help:    "Adds a module to those that every new " + i.which + " imports in " + i.mode.String() + " mode, or takes it away.",
			Example: "set " + strings.Replace(i.keywords, "|omod", "", 1) + " NAT off .",
			Run:     func(_ context.Context, c *session.Call) error { return setImport(c, i.mode, i.list) },
		})
	}
	r.Command(session.Command{
		Keywords: "do clear memo", Usage: "[MODULE] .",
		Help:    "Forgets the results of the operators that have the attribute memo.",
		Example: "do clear memo .",
		Run: func(_ context.Context, c *session.Call) error {
			m, err := c.ModuleArg()
			if err == nil {
				m.ClearMemo()
			}
			return err
		},
	})
}

func setImport(c *session.Call, mode module.Mode, list *[]module.Import) error {
	if len(c.Args) < 2 {
		return c.Errorf("expected a module, and then on or off")
	}
	e, err := c.Session.ParseExpr(c.Args[:len(c.Args)-1])
	if err != nil {
		return err
	}
	c.Args = c.Args[len(c.Args)-1:]
	on, err := c.OnOff()
	if err != nil {
		return err
	}
	*list = slices.DeleteFunc(slices.Clone(*list), func(i module.Import) bool { return i.Expr.String() == e.String() })
	if on {
		*list = append(*list, module.Import{Mode: mode, Expr: e, Automatic: true})
	}
	return nil
}
