package registry

import (
	"context"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/token"
)

// A UnitKind is input that runs from one keyword to another, and stands for modules.
type UnitKind[C Call] struct {
	Keyword, End         string
	Usage, Help, Example string // as in Command
	// Define translates the unit, and enters the result with Call.Define. The Args are all that
	// follows Keyword, End included. If it fails, what it has entered is taken back.
	Define func(context.Context, C) error
}

func (k UnitKind[C]) command() Command[C] {
	return Command[C]{
		Keywords: k.Keyword, Usage: k.Usage, Help: k.Help, Example: k.Example, end: k.End,
		Run: func(ctx context.Context, c C) error {
			return c.Atomically(func() error { return k.Define(ctx, c) })
		},
	}
}

// Unit adds a kind of unit.
func (t *Table[C]) Unit(k UnitKind[C]) { t.Command(k.command()) }

// StartsUnit reports whether some kind of unit has these keywords, and at least so many more.
func (t *Table[C]) StartsUnit(keywords []token.Token, more int) bool {
	return slices.ContainsFunc(t.commands.byFirst[keywords[0].Text], func(p phrase[*Command[C]]) bool {
		return p.value.end != "" && len(strings.Fields(p.rest))+1 >= len(keywords)+more && overlaps(p.value.Keywords, token.Join(keywords))
	})
}

// End returns the keyword that ends c if it is the entry of a kind of unit, and else "".
func (c *Command[C]) End() string { return c.end }

// IsUnit reports whether c is the entry of a kind of unit.
func (c *Command[C]) IsUnit() bool { return c.end != "" }
