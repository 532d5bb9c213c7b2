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
	current, input, err := x.read(ctx, c, f)
	if err != nil {
		return err
	}
	c.Module = x.module
	ctx, _ = c.Start(withInput(ctx, c.Args))
	p := performance{extension: x, ctx: ctx, call: c, memory: kept.in(x)}
	if err := hooks.Try(func() { p.perform(p.answer(f.role, input, current)) }); err != nil {
		return err
	}
	if len(p.said) > 0 {
		c.Echo(nil)
	}
	for _, text := range p.said {
		c.Printf("%s\n", text)
	}
	kept.value = p.memory
	return nil
}

// A performance carries out the actions of one input. It changes the database as it goes, and keeps
// what is to be printed and remembered until all has succeeded. Its methods fail through package hooks.
type performance struct {
	*extension
	ctx    context.Context
	call   *session.Call
	memory *term.Term
	said   []string
}

// answer returns the actions of a command about the current module, or those of a unit.
func (p *performance) answer(r role, input *term.Term, current *meta.Module) []*term.Term {
	if r == unit {
		return hooks.Must(p.ask(p.ctx, term.Apply(p.translate, input)))
	}
	return hooks.Must(p.ask(p.ctx, term.Apply(p.run, input, p.mirror.UpModule(current.Definition(), true), p.memory)))
}

func (p *performance) perform(actions []*term.Term) {
	s := p.call.Session
	pending := slices.Clone(actions)
	slices.Reverse(pending)
	for len(pending) > 0 {
		hooks.Check(context.Cause(p.ctx))
		a := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		var more []*term.Term
		switch text, isText := p.text(a, "say"); {
		case isText:
			p.said = append(p.said, text)
		case a.Symbol == p.op("say", "Actions", "QidList"):
			words := p.mirror.DownTokens(a.Args[0])
			p.said = append(p.said, pretty.WordLayout{Color: s.Options.Color, Punctuation: pretty.Airy}.Join(words))
		case a.Symbol == p.op("remember", "Actions", "Memory"):
			p.memory = a.Args[0]
		case a.Symbol == p.op("select", "Actions", "ModuleExpression"):
			hooks.Must(s.Select(p.mirror.DownExpr(a.Args[0])))
		case a.Sort.Leq(p.moduleSort):
			u := p.downUnit(a)
			if err := p.call.Define(u); err != nil {
				hooks.Check(fmt.Errorf("in the module %s, which %s has made: %w", u.Name, p.module.Name(), err))
			}
		case a.Sort.Name == "View":
			hooks.Check(s.DefineView(p.mirror.DownView(a)))
		case p.thenRun != nil && a.Symbol == p.thenRun:
			more = p.answer(command, a.Args[0], hooks.Must(s.Current()))
		case p.thenTranslate != nil && a.Symbol == p.thenTranslate:
			more = p.answer(unit, a.Args[0], nil)
		case a.Symbol != p.op("done", "Actions"):
			hooks.Check(p.stuck(a))
		}
		for _, next := range slices.Backward(more) {
			pending = append(pending, next)
		}
	}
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
		if x.refuseAt != nil && a.Symbol == x.refuseAt && !a.Sort.IsKind() {
			var at []string
			if text, ok := a.Args[1].Text(); ok && hooks.Try(func() { at = x.mirror.DownTokens(a.Args[0]) }) == nil {
				return nil, refusal(ctx, at, text)
			}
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

// value returns the unit that a module expression stands for.
func (x *extension) value(ctx context.Context, f *form, operands []*module.Expr, r module.Resolver) (u *module.Unit, err error) {
	t, err := x.application(ctx, f, operands, r)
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
