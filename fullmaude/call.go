package fullmaude

import (
	"context"
	"time"

	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
)

// A Call is one use of a Command. Its methods take the parts of the input off Args from left to
// right, so a typical command calls Bounds, In, Term or Parse, Echo and Start, and then prints.
type Call struct {
	Session  *session.Session // what it offers is not a stable API
	Keywords []token.Token    // as they were typed
	Args     []token.Token    // what is left, without the period
	// Module is the module that In or ModuleArg found.
	Module *meta.Module
	// Debug says that "debug" came first, and Parenthesized that the command stood in parentheses.
	Debug, Parenthesized bool
}

func (c *Call) inner() *session.Call { return (*session.Call)(c) }

// Pos returns the place of the first token that is left, or else that of the command.
func (c *Call) Pos() source.Pos { return c.inner().Pos() }

// Errorf returns a syntax error at Pos.
func (c *Call) Errorf(format string, args ...any) error { return c.inner().Errorf(format, args...) }

// Printf writes to standard output.
func (c *Call) Printf(format string, args ...any) { c.inner().Printf(format, args...) }

// Accept takes these tokens, if they come next.
func (c *Call) Accept(words ...string) bool { return c.inner().Accept(words...) }

// End returns an error unless all tokens have been taken.
func (c *Call) End() error { return c.inner().End() }

// OnOff takes the "on" or "off" that ends a command.
func (c *Call) OnOff() (on bool, err error) { return c.inner().OnOff() }

// Number takes a natural number, or returns meta.Unbounded if none comes next.
func (c *Call) Number() int64 { return c.inner().Number() }

// Bounds takes "[a]" or, if count is 2, also "[a, b]" or "[, b]". One that is left out is
// meta.Unbounded. Brackets that hold anything else, or are all there is, belong to the term.
func (c *Call) Bounds(count int) (a, b int64) { return c.inner().Bounds(count) }

// In takes "in M :" and selects M, which may be any module expression. Without that it returns
// the current module.
func (c *Call) In() (*meta.Module, error) { return c.inner().In() }

// InPassing says that the command has only named the current module, as "in M :" does. If it stood
// in parentheses, the next one in parentheses goes to the module before.
func (c *Call) InPassing() { c.inner().InPassing() }

// ExprBeforeColon takes a module expression and the colon after it.
func (c *Call) ExprBeforeColon() (*module.Expr, error) { return c.inner().ExprBeforeColon() }

// ModuleArg takes all that is left as a module expression, and selects it. If nothing is left it
// returns the current module.
func (c *Call) ModuleArg() (*meta.Module, error) { return c.inner().ModuleArg() }

// Term parses all that is left as a term of Module. It comes back as written: normalize it.
func (c *Call) Term(ctx context.Context) (*term.Term, error) { return c.inner().Term(ctx) }

// Parse parses all that is left in Module, as the body of a command of that form.
func (c *Call) Parse(ctx context.Context, form mixfix.Form) (*mixfix.Command, error) {
	return c.inner().Parse(ctx, form)
}

// Echo starts an answer. If commands are shown, it prints the line that line returns, after a
// line of equals signs if the input comes from a file or a batch. A nil line prints only the latter.
func (c *Call) Echo(line func() string) { c.inner().Echo(line) }

// Define enters a module in the database, in place of any of its name, and selects it.
func (c *Call) Define(u *module.Unit) error { return c.inner().Define(u) }

// Atomically runs f and, if that fails, puts the database and the current module back.
func (c *Call) Atomically(f func() error) error { return c.inner().Atomically(f) }

// Defer has f called when the command ends, however it does.
func (c *Call) Defer(f func()) { c.inner().Defer(f) }

// Start begins a computation in Module, and drops the one that could have been continued. The
// methods of Module count and trace under the context that it returns.
func (c *Call) Start(ctx context.Context) (context.Context, *Run) {
	ctx, run := c.inner().Start(ctx)
	return ctx, new(Run).load(run)
}

// Keep runs k up to a limit, and leaves it to the command continue. k is not a stable API.
func (c *Call) Keep(ctx context.Context, limit int64, k *session.Continuation) error {
	return c.inner().Keep(ctx, limit, k)
}

// A Run is a computation that a Call has started, with its counts and its clock.
type Run struct {
	Call      *Call // that started it or, later, that continues it
	Module    *meta.Module
	Options   meta.Options // its Stats stay the same pointer
	Continued bool
	Exhausted bool // it has said that no solution is left, so it cannot be continued

	run *session.Run // which the fields above are a copy of
}

// load makes r the view of the session's run.
func (r *Run) load(run *session.Run) *Run {
	*r = Run{(*Call)(run.Call), run.Module, run.Options, run.Continued, run.Exhausted, run}
	return r
}

// store hands the fields of r back to the session, and returns its run.
func (r *Run) store() *session.Run {
	run := r.run
	run.Call, run.Module, run.Options, run.Continued, run.Exhausted = r.Call.inner(), r.Module, r.Options, r.Continued, r.Exhausted
	return run
}

// Resume is Start for a command that continues r. The counts start again from zero.
func (r *Run) Resume(ctx context.Context, c *Call) context.Context {
	defer r.load(r.run)
	return r.store().Resume(ctx, c.inner())
}

// Subject returns the form of a term, as it was parsed, that r should start from. It keeps
// the nests of associative operators, which are reduced from the inside out.
func (r *Run) Subject(written *term.Term) *term.Term { return term.Arrange(written) }

// Elapsed returns the processor time and the real time since r began.
func (r *Run) Elapsed() (cpu, real time.Duration) { return r.run.Elapsed() }

// PrintStats prints the line of rewrites after a prefix such as "states: 3  ", if the settings
// ask for it.
func (r *Run) PrintStats(prefix string) { r.store().PrintStats(prefix) }

// PrintCounts is PrintStats whatever the settings.
func (r *Run) PrintCounts(prefix string, timing bool) { r.store().PrintCounts(prefix, timing) }

// PrintDecisionTime prints how long the first answer of a match or unification took, if the
// settings ask for it.
func (r *Run) PrintDecisionTime() { r.store().PrintDecisionTime() }

// PrintResult prints "result Sort: t".
func (r *Run) PrintResult(t *term.Term) { r.store().PrintResult(t) }
