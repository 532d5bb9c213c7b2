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

// The arguments of a loop.
const (
	loopInput = iota
	loopState
	loopOutput
	loopArity
)

func isLoop(r *rewriter) bool {
	f := r.rewriting.Top()
	return f != nil && isLoopSymbol(f) && f.Arity() == loopArity
}

// state returns the rewriting whose term is the state of the loop, or nil.
func (l *loop) state() *rewriter {
	if k := l.session.Continuation(); k != nil {
		if r, ok := k.State.(*rewriter); ok && isLoop(r) {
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
	return l.begin(ctx, c, term.Normalize(t))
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
	return l.begin(ctx, c, term.Normalize(t))
}

func (l *loop) input(ctx context.Context, c *session.Call) error {
	if l.state() == nil {
		if err := l.restart(ctx, c); err != nil {
			return err
		}
	}
	r := l.state()
	if r == nil {
		return errors.New("the loop does not start: its term does not rewrite to [input, state, output]")
	}
	var args [loopArity]*term.Term
	err := hooks.Try(func() {
		h := hooks.Of(r.rewriting.Top())
		qids := make([]*term.Term, len(c.Args))
		for i, t := range c.Args {
			qids[i] = term.NewText(h.Op("qidSymbol"), token.QidText(t.Text))
		}
		args[loopInput], args[loopOutput] = h.Make("qidListSymbol", qids...), h.Make("nilQidListSymbol")
	})
	if err != nil {
		return err
	}
	// The state stays in the engine from turn to turn, so this is the same rewriting in a new run.
	c.Module = l.session.TakeContinuation().Run.Module
	ctx, r.run = c.Start(ctx)
	r.prepare(ctx, c, l.command())
	if err = r.rewriting.Amend(ctx, args[:]...); err == nil {
		err = r.step(ctx, meta.Unbounded)
	}
	if err != nil {
		r.rewriting.Revert() // an interrupt costs only the input at hand
		l.session.Suspend(r.continuation())
		return err
	}
	return l.show(ctx, r)
}

// command returns the name of the command that a turn is like.
func (l *loop) command() string {
	if l.session.Options.ErewriteLoopMode {
		return "erewrite"
	}
	return "rewrite"
}

// begin rewrites t as far as it goes, and prints the output of the loop.
func (l *loop) begin(ctx context.Context, c *session.Call, t *term.Term) error {
	ctx, r := startRewriting(ctx, c, l.command(), t)
	if err := r.step(ctx, meta.Unbounded); err != nil {
		r.close()
		return err
	}
	return l.show(ctx, r)
}

// show ends a turn.
func (l *loop) show(ctx context.Context, r *rewriter) error {
	s := l.session
	s.Suspend(r.continuation())
	if s.Settings.ShowLoopStats {
		r.run.PrintCounts("", s.Settings.ShowLoopTiming)
	}
	if !isLoop(r) {
		t, _ := r.rewriting.Term()
		s.Printf("non-loop ")
		r.run.PrintResult(t)
		return nil
	}
	output, err := r.rewriting.Arg(ctx, loopOutput)
	if err != nil {
		return err
	}
	return hooks.Try(func() {
		var words []string
		for _, item := range hooks.Of(r.rewriting.Top()).Items(output, "qidListSymbol") {
			if text, ok := item.Text(); ok {
				words = append(words, text)
			}
		}
		s.Printf("%s\n", pretty.WordLayout{Color: s.Options.Color}.Join(words))
	})
}
