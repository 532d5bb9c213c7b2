// Package meta is reflection as a Go API. A Module is an immutable value, and its methods are
// Maude's descent functions: they parse, print, reduce, rewrite, match and search terms of that
// module. META-LEVEL is a binding of this API.
//
// Terms are those of package term, over the module's Signature. Those that go in must be
// canonical (term.Normalize), as all are that come out. What has many solutions is an iterator,
// which does no more work than is asked of it and whose last item may be an error. Everything
// that can take long has a context, which cancels it and carries its Options.
//
// A module compiles its grammar and its statements on first use, and is safe for concurrent use.
package meta

import (
	"sync"

	"github.com/gomaude/gomaude/core/engine"
	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/term"
)

// An Environment is what modules run in: a database, and the code of special operators.
type Environment struct {
	// Resolver evaluates module expressions and units.
	Resolver module.Resolver
	// Specials returns the code of a special operator that is not built in, or nil. It may be nil.
	Specials func(*term.Symbol) engine.Special
	// Solver decides SMT formulas. Close it when the environment is done with.
	Solver SMTSolver
}

// Wrap returns the executable form of m. It is the same pointer for as long as m lives, so an m
// belongs to the first environment that wraps it.
func (e *Environment) Wrap(m *module.Module) *Module {
	return module.Memo(m, func() *Module { return newModule(e, m, m.Flat) })
}

// Module returns the module of that name in the database.
func (e *Environment) Module(name string) (*Module, error) { return e.Evaluate(module.NameExpr(name)) }

// Evaluate returns the value of a module expression.
func (e *Environment) Evaluate(expr *module.Expr) (*Module, error) {
	m, err := e.Resolver.Module(expr)
	if err != nil {
		return nil, err
	}
	return e.Wrap(m), nil
}

// Build makes a module of a unit, which may import those of the database but does not enter it.
func (e *Environment) Build(u *module.Unit) (*Module, error) {
	m, err := e.Resolver.Build(u)
	if err != nil {
		return nil, err
	}
	return e.Wrap(m), nil
}

// A Module is a module or theory that can be run.
type Module struct {
	environment *Environment
	definition  *module.Module
	flat        func() *module.Flat
	program     func() *engine.Program
	grammar     func() *mixfix.Parser
	parser      func() *mixfix.Parser
	printer     func() *pretty.Printer

	memo sync.Map
	mu   sync.Mutex // guards idle
	idle []*engine.Machine
}

func newModule(e *Environment, definition *module.Module, flat func() *module.Flat) *Module {
	m := &Module{environment: e, definition: definition, flat: flat}
	m.program = sync.OnceValue(func() *engine.Program { return engine.Compile(flat(), e.Specials) })
	m.grammar = sync.OnceValue(func() *mixfix.Parser {
		return module.Memo(definition, func() *mixfix.Parser { return mixfix.New(m.Signature(), mixfix.Scope{}) })
	})
	m.parser = sync.OnceValue(func() *mixfix.Parser { return m.Grammar().With(m.Scope()) })
	m.printer = sync.OnceValue(func() *pretty.Printer {
		return pretty.New(m.Signature()).WithVars(m.variables()).WithRules(m.isLabel)
	})
	return m
}

// Name returns the module's name.
func (m *Module) Name() string { return m.definition.Name }

// Environment returns what m runs in.
func (m *Module) Environment() *Environment { return m.environment }

// Definition returns the structure of m: its kind, parameters, imports and own declarations.
func (m *Module) Definition() *module.Module { return m.definition }

// Signature returns the sorts and operators of m, imported ones included.
func (m *Module) Signature() *term.Signature { return m.definition.Signature }

// Flat returns the statements of m, imported ones included.
func (m *Module) Flat() *module.Flat { return m.flat() }

// Program returns the compiled form of m, for the engine.
func (m *Module) Program() *engine.Program { return m.program() }

// With returns a module like m that runs other statements over the same signature, so terms pass
// freely between the two. edit gets a copy of m's Flat, whose slices it may replace but not
// change. The Definition of the result is still that of m.
func (m *Module) With(edit func(*module.Flat)) *Module {
	flat := *m.Flat()
	edit(&flat)
	derived := newModule(m.environment, m.definition, func() *module.Flat { return &flat })
	derived.printer = m.printer
	return derived
}

// Memo returns the value of type T that belongs to m, and calls build to make it the first time.
// It is how an algorithm keeps what it works out about a module's statements.
func Memo[T any](m *Module, build func() T) T {
	key := (*T)(nil)
	cell, ok := m.memo.Load(key)
	if !ok {
		cell, _ = m.memo.LoadOrStore(key, sync.OnceValue(build))
	}
	return cell.(func() T)()
}
