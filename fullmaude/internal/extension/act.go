package extension

// This file runs an extension's equations, and carries out the actions that they give.

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A memory is what the commands of an installed extension have remembered.
type memory struct {
	owner *extension
	value *term.Term
}

// in returns the value as a term of x, which is the owner built anew after a change to the
// database. What means nothing there is forgotten.
func (m *memory) in(x *extension) *term.Term {
	if x != m.owner {
		from := m.owner.module.Signature()
		if hooks.Try(func() { m.value = x.mirror.DownTerm(x.module.Signature(), x.mirror.UpTerm(from, m.value)) }) != nil {
			m.value = x.blank
		}
		m.owner = x
	}
	return m.value
}

// call answers a command or a unit. The caller takes back what it has defined if it fails.
func (x *extension) call(ctx context.Context, c *session.Call, f *form, kept *memory) (err error) {
	current := x.module
	if f.role == command && !f.readsIn() {
		current, err = c.In()
	} else if f.role == command || f.grammar.needsModule {
		current, err = c.Session.Current()
	}
	if err != nil {
		return err
	}
	in := x.module
	if f.grammar.needsModule {
		in = current
	}
	input, err := x.parse(ctx, f.grammar, in, slices.Concat(c.Keywords, c.Args))
	if err != nil {
		return err
	}
	var question *term.Term
	if f.role == unit {
		question = term.Apply(x.translate, input)
	} else if err = hooks.Try(func() {
		question = term.Apply(x.run, input, x.mirror.UpModule(current.Definition(), true), kept.in(x))
	}); err != nil {
		return err
	}
	c.Module = x.module
	ctx, _ = c.Start(ctx)
	actions, err := x.ask(ctx, question)
	if err != nil {
		return err
	}
	return hooks.Try(func() { kept.value = x.perform(c, actions, kept.in(x)) })
}

// readsIn reports whether the word "in" after f's keywords is part of its own syntax.
func (f *form) readsIn() bool {
	return slices.ContainsFunc(f.tops, func(p production) bool { return slices.Contains(p.keywords(), "in") })
}

// ask reduces a question to a list of actions, none of which is a refusal.
func (x *extension) ask(ctx context.Context, question *term.Term) ([]*term.Term, error) {
	answer, err := x.module.Reduce(ctx, question)
	if err != nil {
		return nil, err
	}
	actions := []*term.Term{answer}
	if answer.Symbol == x.op("_&_", "Actions", "Actions", "Actions") {
		actions = answer.Args
	}
	for _, a := range actions {
		if text, ok := x.text(a, "refuse"); ok {
			return nil, errors.New(text)
		}
	}
	if !answer.Sort.Leq(x.actions) {
		return nil, x.stuck(answer)
	}
	return actions, nil
}

// text returns the string under the action of that name.
func (x *extension) text(action *term.Term, name string) (string, bool) {
	if action.Symbol != x.op(name, "Actions", "String") {
		return "", false
	}
	return action.Args[0].Text()
}

// stuck describes the innermost part of t that has no sort, which is most likely the call that
// no equation covers.
func (x *extension) stuck(t *term.Term) error {
	for {
		i := slices.IndexFunc(t.Args, func(a *term.Term) bool { return a.Sort.IsKind() })
		if i < 0 {
			break
		}
		t = t.Args[i]
	}
	options := pretty.Defaults()
	options.Format, options.Conceal, options.Concealed = false, true, map[string]bool{}
	for _, p := range productions(x.module.Signature(), x.moduleSort) {
		options.Concealed[p.symbol.Name] = true
	}
	const shown = 160
	text := []rune(x.module.Printer().With(options).Term(t))
	if len(text) > shown {
		text = append(text[:shown], []rune(" ...")...)
	}
	return fmt.Errorf("the equations of %s give no answer: they stop at %s", x.module.Name(), string(text))
}

// perform changes the database first, and prints only once that has succeeded. It returns what
// is to be remembered.
func (x *extension) perform(c *session.Call, actions []*term.Term, memory *term.Term) *term.Term {
	s := c.Session
	var said []string
	for _, a := range actions {
		text, isText := x.text(a, "say")
		switch {
		case isText:
			said = append(said, text)
		case a.Symbol == x.op("say", "Actions", "QidList"):
			words := x.mirror.DownTokens(a.Args[0])
			said = append(said, pretty.WordLayout{Color: s.Options.Color, Airy: true}.Join(words))
		case a.Symbol == x.op("remember", "Actions", "Memory"):
			memory = a.Args[0]
		case a.Symbol == x.op("select", "Actions", "ModuleExpression"):
			hooks.Must(s.Select(x.mirror.DownExpr(a.Args[0])))
		case a.Sort.Leq(x.moduleSort):
			hooks.Check(c.Define(x.downUnit(a)))
		case a.Sort.Name == "View":
			hooks.Check(s.DefineView(x.mirror.DownView(a)))
		case a.Symbol != x.op("done", "Actions"):
			hooks.Check(x.stuck(a))
		}
	}
	if len(said) > 0 {
		c.Echo(nil)
	}
	for _, text := range said {
		c.Printf("%s\n", text)
	}
	return memory
}

// value returns the unit that a module expression stands for.
func (x *extension) value(ctx context.Context, f *form, operands []*module.Expr, r module.Resolver) (u *module.Unit, err error) {
	t, err := x.application(f, operands, r)
	if err != nil {
		return nil, err
	}
	x.module.ClearMemo() // a result that is remembered would hide what it was read from
	ctx = meta.WithOptions(ctx, x.session.EngineOptions())
	actions, err := x.ask(ctx, term.Apply(x.evaluate, t))
	if err != nil {
		return nil, err
	}
	if len(actions) != 1 || !actions[0].Sort.Leq(x.moduleSort) {
		return nil, fmt.Errorf("in %s, evaluate must give one module or a refusal", x.module.Name())
	}
	err = hooks.Try(func() { u = x.downUnit(actions[0]) })
	return u, err
}

// downUnit returns the unit of a metamodule that the equations have built.
func (x *extension) downUnit(t *term.Term) *module.Unit {
	u := x.mirror.DownUnit(t)
	u.Generated = true
	return u
}
