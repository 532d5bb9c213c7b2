package session

// This file holds the additions to the language beyond commands: kinds of unit and
// libraries, and the replacing of all that one module has added.

import (
	"context"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
	"github.com/gomaude/gomaude/prelude"
)

// A UnitKind is input that runs from one keyword to another, and stands for modules.
type UnitKind struct {
	Keyword, End         string
	Usage, Help, Example string // as in Command
	// Define translates the unit, and enters the result with Call.Define. The Args are all that
	// follows Keyword, End included. If it fails, what it has entered is taken back.
	Define func(context.Context, *Call) error
}

func (k UnitKind) command() Command {
	return Command{
		Keywords: k.Keyword, Usage: k.Usage, Help: k.Help, Example: k.Example, end: k.End,
		Run: func(ctx context.Context, c *Call) error {
			return c.Atomically(func() error { return k.Define(ctx, c) })
		},
	}
}

// Unit adds a kind of unit.
func (r *Registry) Unit(k UnitKind) { r.Command(k.command()) }

// Define enters a module in the database, in place of any of its name, and selects it.
func (c *Call) Define(u *module.Unit) error {
	if !u.Pos.IsValid() {
		u.Pos = c.Keywords[0].Pos
	}
	return c.Session.Define(u)
}

// ParseUnit parses a module or a theory. report is told of the faults that spoil one declaration.
func (s *Session) ParseUnit(text *lexer.Unit, report source.Reporter) (*module.Unit, error) {
	g := s.grammar()
	g.Report = report
	return g.Unit(text)
}

// Complete does to u what is done to a unit that is typed: it adds the automatic imports that u
// lacks, and expands upModule and upTerm.
func (s *Session) Complete(ctx context.Context, u *module.Unit) {
	automatic := slices.DeleteFunc(s.automaticImports(u), func(i module.Import) bool {
		return slices.ContainsFunc(u.Imports, func(own module.Import) bool { return own.Expr.String() == i.Expr.String() })
	})
	typed := slices.IndexFunc(u.Statements, func(d module.StatementDecl) bool { return d.Tokens != nil })
	if u.Imports = append(automatic, u.Imports...); typed >= 0 {
		built := u.Statements[:typed:typed]
		u.Statements = u.Statements[typed:]
		s.expandStatements(ctx, u)
		u.Statements = append(built, u.Statements...)
	}
}

// Atomically runs f and, if that fails, puts the database and the current module back.
func (c *Call) Atomically(f func() error) error {
	restore, done := c.Session.Checkpoint(), false
	defer func() {
		if !done {
			restore()
		}
	}()
	err := f()
	done = err == nil
	return err
}

// Library makes "load name" carry out text, as if it were a file.
func (r *Registry) Library(name, text string) {
	if _, taken := r.libraries[name]; taken || prelude.Units(name) != nil {
		r.clash("library", name)
		return
	}
	if r.libraries == nil {
		r.libraries = map[string]string{}
	}
	r.libraries[name] = text
}

// An Extension is the syntax that one Maude module adds.
type Extension struct {
	Module      string
	Commands    []Command
	Units       []UnitKind
	Expressions []Expression
}

// Accepting returns c with an exact account of the words that can follow its keywords whatever
// modules there are, by which Install tells a clash.
func Accepting(c Command, accepts func(word string) bool) Command {
	c.accepts = accepts
	return c
}

// IsAdded reports whether c comes from an Extension.
func IsAdded(c *Command) bool { return c.owner != "" }

// IsUnit reports whether c is the entry of a kind of unit.
func IsUnit(c *Command) bool { return c.end != "" }

// Install adds all of e, in place of what a module of that name added before, or else nothing.
// It fails if any input could be meant for both e and something else.
func (r *Registry) Install(e Extension) error {
	added := slices.Clone(e.Commands)
	for _, k := range e.Units {
		added = append(added, k.command())
	}
	for _, x := range e.Expressions {
		c, err := x.command()
		if err != nil {
			return err
		}
		added = append(added, c)
	}
	kept := slices.DeleteFunc(slices.Clone(r.listed), func(c *Command) bool { return c.owner == e.Module })
	for i := range added {
		c := &added[i]
		c.owner = e.Module
		if err := r.conflict(c, kept); err != nil {
			return err
		}
		kept = append(kept, c)
	}

	for _, c := range r.listed {
		if c.owner == e.Module && c.expression != nil {
			r.expressions.Delete(c.expression.key())
		}
	}
	r.listed, r.commands, r.forms = kept, phrases[*Command]{}, nil
	for _, c := range kept {
		if c.expression != nil {
			r.index(c.expression)
		} else if c.Run != nil {
			r.commands.add(c.Keywords, c)
		}
	}
	return nil
}
