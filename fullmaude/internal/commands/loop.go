package commands

import (
	"context"
	"errors"
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A loop is LOOP-MODE. Its state is the result of the last rewriting, if that is a term
// [input, state, output], so "continue" and "rewrite" work on it as on any other.
type loop struct {
	session *session.Session
	// The last loop command, with which a loop that has lost its state starts again.
	module  string
	initial []token.Token
	chosen  *module.Expr // if the module was chosen in parentheses
}

func registerLoop(r *session.Registry) {
	l := &loop{session: r.Session()}
	r.Command(session.Command{
		Keywords: "loop", Usage: "[in MODULE :] TERM .",
		Help: "Starts a loop in a module that includes LOOP-MODE. Until another module is selected, " +
			"input in parentheses goes to the loop as a list of quoted identifiers.",
		Example: "loop in LOOP-MODE : [nil, S:State, 'ready] .",
		Run:     l.start,
	})
	r.Loop(l.running, l.input)
}

func isLoopSymbol(f *term.Symbol) bool { return f.Special() == "LoopSymbol" }

func isLoop(t *term.Term) bool { return !t.IsVar() && isLoopSymbol(t.Symbol) && len(t.Args) == 3 }

// state returns the rewriting whose term is the state of the loop, or nil.
func (l *loop) state() *rewriter {
	if k := l.session.Continuation(); k != nil {
		if r, ok := k.State.(*rewriter); ok && isLoop(r.term) {
			return r
		}
	}
	return nil
}

// running also holds when the module of the last loop command is current again, perhaps redefined.
// Choosing it in parentheses does not count, or there would be no way to go on in parentheses.
func (l *loop) running() bool {
	if l.state() != nil {
		return true
	}
	if e := l.session.ChosenInParentheses(); l.initial == nil || e != nil && e != l.chosen {
		return false
	}
	m, err := l.session.Current()
	return err == nil && m.Name() == l.module && slices.ContainsFunc(m.Signature().Symbols, isLoopSymbol)
}

func (l *loop) start(ctx context.Context, c *session.Call) error {
	m, err := c.In()
	if err != nil {
		return err
	}
	sig := m.Signature()
	if token.Join(c.Args) == "init" && (sig.Named("init") == nil || l.session.FullMaudeLoaded() && sig.Named("[_,_,_]") == nil) {
		l.session.RestartFullMaude() // the way back to the original from another loop
		l.initial = nil
		return nil
	}
	t, err := c.Term(ctx)
	if err != nil {
		return err
	}
	l.module, l.initial, l.chosen = m.Name(), slices.Clone(c.Args), l.session.ChosenInParentheses()
	return l.turn(ctx, c, term.Normalize(t))
}

// restart reads the last loop command again, in the current module.
func (l *loop) restart(ctx context.Context, c *session.Call) (err error) {
	l.session.Warn(errors.New("the loop has lost its state, so it starts again"))
	if c.Module, err = l.session.Current(); err != nil {
		return err
	}
	command := *c
	command.Args = l.initial
	t, err := command.Term(ctx)
	if err != nil {
		l.initial = nil // the module has changed, so parentheses hold Maude again
		return err
	}
	return l.turn(ctx, c, term.Normalize(t))
}

func (l *loop) input(ctx context.Context, c *session.Call) error {
	if l.state() == nil {
		if err := l.restart(ctx, c); err != nil {
			return err
		}
	}
	before := l.state()
	if before == nil {
		return errors.New("the loop does not start: its term does not rewrite to [input, state, output]")
	}
	var next *term.Term
	err := hooks.Try(func() {
		h := hooks.Of(before.term.Symbol)
		qids := make([]*term.Term, len(c.Args))
		for i, t := range c.Args {
			qids[i] = term.NewText(h.Op("qidSymbol"), token.QidText(t.Text))
		}
		next = term.Apply(before.term.Symbol, h.Make("qidListSymbol", qids...), before.term.Args[1], h.Make("nilQidListSymbol"))
	})
	if err != nil {
		return err
	}
	c.Module = before.run.Module
	if err = l.turn(ctx, c, next); err != nil {
		l.session.Suspend(before.continuation()) // an interrupt costs only the input at hand
	}
	return err
}

// turn rewrites t as far as it goes, and prints the output of the loop.
func (l *loop) turn(ctx context.Context, c *session.Call, t *term.Term) error {
	s, name := l.session, "rewrite"
	if s.Options.ErewriteLoopMode {
		name = "erewrite"
	}
	ctx, r := startRewriting(ctx, c, name, t)
	if _, err := r.step(ctx, meta.Unbounded); err != nil {
		r.close()
		return err
	}
	s.Suspend(r.continuation())
	if s.Settings.ShowLoopStats {
		r.run.PrintCounts("", s.Settings.ShowLoopTiming)
	}
	if !isLoop(r.term) {
		s.Printf("non-loop ")
		r.run.PrintResult(r.term)
		return nil
	}
	return hooks.Try(func() {
		var words []string
		for _, item := range hooks.Of(r.term.Symbol).Items(r.term.Args[2], "qidListSymbol") {
			if text, ok := item.Text(); ok {
				words = append(words, text)
			}
		}
		s.Printf("%s\n", pretty.WordLayout{Color: s.Options.Color}.Join(words))
	})
}
