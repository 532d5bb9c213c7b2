package session

// This file holds the additions to the language beyond commands: kinds of unit, module
// expressions and libraries, and the replacing of all that one module has added.

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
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

// An Expression is a module expression of the form Name[operand, ...].
type Expression struct {
	Name                 string
	Usage, Help, Example string // as in Command
	// Evaluate returns the unit that the expression stands for. An operand is parsed as a module
	// expression, so a number or a sort is a name. The value is kept until a module that Evaluate
	// has asked r for is redefined.
	Evaluate func(ctx context.Context, operands []*module.Expr, r module.Resolver) (*module.Unit, error)
}

func (e *Expression) command() Command {
	return Command{Keywords: e.Name, Usage: e.Usage, Help: e.Help, Example: e.Example}
}

// Expression adds a module expression.
func (r *Registry) Expression(e Expression) {
	if _, taken := r.expressions.LoadOrStore(e.Name, &e); taken {
		r.clash("module expression", e.Name)
		return
	}
	r.listed = append(r.listed, new(e.command()))
}

// custom is the algebra's way to the registered expressions.
func (s *Session) custom(e *module.Expr, r module.Resolver) (*module.Unit, error) {
	name, _, _ := strings.Cut(e.Name, "[")
	found, ok := s.Registry.expressions.Load(name)
	if !ok || found.(*Expression).Evaluate == nil {
		return nil, nil
	}
	ctx, stop := s.level.Watch(s.context(), r)
	defer stop()
	u, err := found.(*Expression).Evaluate(ctx, e.Operands, r)
	if err != nil {
		s.failures.Add(1)
		if d, ok := errors.AsType[*source.Diagnostic](err); ctx.Err() == nil && !(ok && d.Pos.IsValid()) {
			err = source.Errorf(e.Pos, "extension", "%s: %v", e, err)
		}
	}
	return u, err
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

// Install adds all of e, in place of what a module of that name added before, or else nothing.
// It fails if any input could be meant for both e and something else.
func (r *Registry) Install(e Extension) error {
	added := slices.Clone(e.Commands)
	for _, k := range e.Units {
		added = append(added, k.command())
	}
	for _, x := range e.Expressions {
		added = append(added, x.command())
	}
	kept := slices.DeleteFunc(slices.Clone(r.listed), func(c *Command) bool { return c.owner == e.Module })
	for i := range added {
		c := &added[i]
		if err := conflict(c, kept); err != nil {
			return err
		}
		c.owner, kept = e.Module, append(kept, c)
	}

	for _, c := range r.listed {
		if c.owner == e.Module && c.Run == nil {
			r.expressions.Delete(c.Keywords)
		}
	}
	for i := range e.Expressions {
		r.expressions.Store(e.Expressions[i].Name, &e.Expressions[i])
	}
	r.listed, r.commands = kept, phrases[*Command]{}
	for _, c := range kept {
		if c.Run != nil {
			r.commands.add(c.Keywords, c)
		}
	}
	return nil
}

func conflict(c *Command, others []*Command) error {
	first, _, _ := strings.Cut(c.Keywords, " ")
	if c.Run != nil && (isUnitKeyword(first) || isSystemCommand(first) || slices.Contains([]string{"debug", "(", ")"}, first)) {
		return fmt.Errorf("%s clashes with Maude's own %s", c.Keywords, first)
	}
	for _, other := range others {
		switch {
		case (c.Run == nil) != (other.Run == nil) || !overlaps(c.Keywords, other.Keywords):
		case other.owner == "":
			return fmt.Errorf("%s clashes with the built-in %s", c.Keywords, other.Keywords)
		default:
			return fmt.Errorf("%s clashes with %s, which the module %s has added", c.Keywords, other.Keywords, other.owner)
		}
	}
	return nil
}
