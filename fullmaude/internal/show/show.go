// Package show holds the commands that list modules and views, in Maude's layout.
//
// "show module" and "show view" give back the text as it was entered, token by token. The other
// commands print what it was made into: the signature and the parsed statements.
package show

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/fullmaude/internal/database"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
)

// Register adds the commands.
func Register(r *session.Registry) {
	registerOptions(r)
	registerTransformations(r)
	registerBytecode(r)
	for _, c := range []struct {
		keywords, help string
		show           func(*listing)
	}{
		{"module|mod", "Prints a module as it was entered.", (*listing).asEntered},
		{"desugared", "Prints a module's own part after parsing, with its objects translated and its automatic imports.", (*listing).desugared},
		{"all", "Prints a module with all that it imports.", (*listing).flattened},
		{"sorts|sort", "Lists the sorts, each with those below and above it.", (*listing).sortOrder},
		{"kinds|components", "Lists the kinds, each with its sorts.", (*listing).kinds},
		{"ops|op", "Lists the operators, with all their attributes.", func(l *listing) { l.operators(&l.All) }},
		{"vars|var", "Lists the declared variables.", (*listing).variables},
		{"mbs|mb", "Lists the memberships.", func(l *listing) { l.statements(l.Flat().Memberships) }},
		{"eqs|eq", "Lists the equations.", func(l *listing) { l.statements(l.Flat().Equations) }},
		{"rls|rl|rules|rule", "Lists the rules.", func(l *listing) { l.statements(l.Flat().Rules) }},
		{"strats|strat", "Lists the declared strategies.", func(l *listing) { l.strategies(l.All.Strategies) }},
		{"sds|sd", "Lists the strategy definitions.", func(l *listing) { l.definitions(l.Flat().Definitions) }},
		{"summary", "Counts the parts of a module and of its grammar.", (*listing).summary},
	} {
		first, _, _ := strings.Cut(c.keywords, "|")
		r.Command(session.Command{
			Keywords: "show " + c.keywords, Usage: "[MODULE] .", Help: c.help, Example: "show " + first + " BOOL-OPS .",
			Run: func(_ context.Context, call *session.Call) error {
				m, err := call.ModuleArg()
				if err == nil {
					l := newListing(call.Session, m)
					l.dialect = call.Dialect()
					c.show(l)
				}
				return err
			},
		})
	}
	r.Command(session.Command{
		Keywords: "show modules", Usage: ".", Example: "show modules .", Run: showModules,
		Help: "Lists the modules and theories that have been entered, and then those that module expressions have made.",
	})
	r.Command(session.Command{
		Keywords: "show views", Usage: ".", Example: "show views .", Run: showViews,
		Help: "Lists the views that have been entered, and then their instances.",
	})
	r.Command(session.Command{
		Keywords: "show view", Usage: "[VIEW] .", Example: "show view Nat .",
		Help: "Prints a view, by default the last one, as it was entered.",
		Run:  func(_ context.Context, c *session.Call) error { return showView(c, false) },
	})
	r.Command(session.Command{
		Keywords: "show processed view", Usage: "[VIEW] .", Example: "show processed view Nat .",
		Help: "Prints a view with its terms parsed and its classes, attributes and messages translated.",
		Run:  func(_ context.Context, c *session.Call) error { return showView(c, true) },
	})
}

func showModules(_ context.Context, c *session.Call) error {
	if err := c.End(); err != nil {
		return err
	}
	// Maude lists names as it first met them, and it meets BOOL in "set include" before all others.
	entries := c.Session.Database().Modules("")
	if i := slices.IndexFunc(entries, func(e *database.Entry) bool { return e.Name == "BOOL" }); i > 0 {
		entries = slices.Concat(entries[i:i+1], entries[:i], entries[i+1:])
	}
	for _, e := range entries {
		c.Printf("%s %s\n", e.Keyword, e.Name)
	}
	modules, _ := derived(c.Session)
	for _, m := range modules {
		c.Printf("%s %s\n", m.Kind, m.Name)
	}
	return nil
}

func showViews(_ context.Context, c *session.Call) error {
	if err := c.End(); err != nil {
		return err
	}
	for _, e := range c.Session.Database().Views("") {
		c.Printf("view %s\n", e.Name)
	}
	_, instances := derived(c.Session)
	for _, v := range instances {
		c.Printf("view %s\n", v.Name)
	}
	return nil
}

// derived returns what the module expressions in the session's units have made.
func derived(s *session.Session) ([]*module.Module, []*module.View) {
	names := func(entries []*database.Entry) (all []string) {
		for _, e := range entries {
			all = append(all, e.Name)
		}
		return all
	}
	return s.Algebra().Derived(names(s.Database().Modules("")), names(s.Database().Views("")))
}

func showView(c *session.Call, processed bool) (err error) {
	s := c.Session
	e := module.NameExpr(s.LastView())
	if len(c.Args) > 0 {
		if e, err = s.ParseExpr(c.Args); err != nil {
			return err
		}
	} else if e.Name == "" {
		return errors.New("no view has been entered yet")
	}
	v, err := s.Environment().Resolver.View(e)
	switch {
	case err != nil:
		return err
	case v.Unit != nil && !processed:
		page{out: s}.writtenView(v.Unit)
	default:
		page{out: s}.processedView(s, v)
	}
	return nil
}

// A page is where declarations are written, one a line.
type page struct {
	out    io.Writer
	indent string
}

func (p page) line(format string, args ...any) { fmt.Fprintf(p.out, p.indent+format+"\n", args...) }

// indented returns the page for the body of a module or view.
func (p page) indented() page { return page{p.out, p.indent + "  "} }

// plural returns the keyword that declares n things, such as "sorts".
func plural(keyword string, n int) string {
	switch {
	case n == 1:
		return keyword
	case strings.HasSuffix(keyword, "s"):
		return keyword + "es"
	}
	return keyword + "s"
}

// joined returns the items' texts with a separator between them.
func joined[T fmt.Stringer](items []T, separator string) string {
	texts := make([]string, len(items))
	for i, item := range items {
		texts[i] = item.String()
	}
	return strings.Join(texts, separator)
}

// eachThen returns the items' texts, each followed by a blank, as in a domain.
func eachThen[T fmt.Stringer](items []T) string {
	if len(items) == 0 {
		return ""
	}
	return joined(items, " ") + " "
}
