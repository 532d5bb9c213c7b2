// Package views is the module algebra: it makes modules of units, and evaluates importation,
// summation, renaming, views and instantiation. It is not a stable API.
//
// A module is a node in a graph of imports. It holds only its own declarations and statements,
// and a signature assembled from the own declarations of every node below it, so a shared import
// counts once. Renaming and instantiation copy the nodes that they change and share the others.
// Each node remembers how it was derived, which lets an instantiation derive the imports that
// depend on a parameter again, with the argument in its place. Statements are parsed once, in the
// module that declares them, and translated by a module.Morphism when someone asks for them.
package views

import (
	"context"
	"sync"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// A Database gives the units that have been entered, or nil for a name that has none. The same
// definition is always the same pointer.
type Database interface {
	Unit(name string) *module.Unit
	ViewUnit(name string) *module.ViewUnit
	// Names lists the views, or else the modules and theories.
	Names(views bool) []string
}

// Options set up an Algebra. Each may be left out.
type Options struct {
	// Names orders the variables of every signature.
	Names *term.Names
	// Report receives the faults that leave a module usable, such as a statement with no parse.
	Report source.Reporter
	// Context returns what may cancel the parsing of a unit's statements. The unit is then built
	// again when it is next asked for.
	Context func() context.Context
	// Hint returns what to add to the message that there is no module of a name, or "".
	Hint func(name string) string
	// Objects translates object-oriented units: it is oo.Translator{}.
	Objects Objects
	// Custom evaluates a module expression that is not built in to a unit, or returns nil for
	// syntax that it does not know. The result is kept until something that Custom asked r for
	// is redefined. r must not be used after Custom returns.
	Custom func(e *module.Expr, r module.Resolver) (*module.Unit, error)
}

// Objects is what the algebra needs to know of classes and messages.
type Objects interface {
	// Desugar returns u with sorts and operators for its classes and messages. Its Classes stay,
	// with each attribute named as its operator is. imports are the modules that u imports.
	Desugar(u *module.Unit, imports []*module.Module) (*module.Unit, error)
	// Complete returns a statement of the object-oriented m, as parsed, with its objects completed.
	Complete(m *module.Module, s *module.Statement, report source.Reporter) *module.Statement
	// Mappings returns the sort and operator mappings that a class, attribute or message mapping
	// of m stands for.
	Mappings(m *module.Module, mapping module.Mapping, report source.Reporter) []module.Mapping
}

// An Algebra evaluates module expressions against a database. It is a module.Resolver. A unit
// is built when it is first asked for, and again after something that it depends on has been
// redefined.
//
// No lock is held while something is built, so Options.Custom may run programs that use the
// algebra. Where two goroutines build the same thing, the first to finish wins.
type Algebra struct {
	options Options

	mu      sync.Mutex
	db      Database
	epoch   int // counts the calls of Use
	defined map[key]*definition
	derived derivedCache
	ranks   map[string]int // the order in which names of modules were first met
}

// New returns an algebra over db.
func New(db Database, o Options) *Algebra {
	if o.Names == nil {
		o.Names = new(term.Names)
	}
	if o.Context == nil {
		o.Context = context.Background
	}
	return &Algebra{
		options: o, db: db,
		defined: map[key]*definition{}, ranks: map[string]int{},
	}
}

// Use must be called whenever the database has changed, with the same one or another. Modules
// that do not depend on the changes stay as they are.
func (a *Algebra) Use(db Database) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.db = db
	a.epoch++
}

// Version returns a number that changes when the database may have.
func (a *Algebra) Version() int {
	a.mu.Lock()
	defer a.mu.Unlock()
	return a.epoch
}

// Module evaluates a module expression.
func (a *Algebra) Module(e *module.Expr) (*module.Module, error) { return a.evaluator().Module(e) }

// View evaluates a view expression.
func (a *Algebra) View(e *module.Expr) (*module.View, error) { return a.evaluator().View(e) }

// Build makes a module of a unit that need not be in the database.
func (a *Algebra) Build(u *module.Unit) (*module.Module, error) { return a.evaluator().Build(u) }

// BuildView makes a view of a unit that need not be in the database.
func (a *Algebra) BuildView(u *module.ViewUnit) (*module.View, error) {
	return a.evaluator().BuildView(u)
}

func (a *Algebra) evaluator() *evaluator {
	a.mu.Lock()
	defer a.mu.Unlock()
	return &evaluator{Options: &a.options, algebra: a, db: a.db, epoch: a.epoch}
}

// rank returns the place of name among the names that the algebra has met.
func (a *Algebra) rank(name string) int {
	a.mu.Lock()
	defer a.mu.Unlock()
	rank, ok := a.ranks[name]
	if !ok {
		rank = len(a.ranks)
		a.ranks[name] = rank
	}
	return rank
}
