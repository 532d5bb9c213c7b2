package metalevel

import (
	"errors"
	"slices"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A reflected is an object module with the converter for its terms.
type reflected struct {
	*meta.Module
	converter

	metamodule *term.Term   // guarded by the cache; nil for a module of a meta-interpreter
	depends    []dependency // what the metamodule's imports and parameters meant when it was built
	checked    atomic.Int64 // see isCurrent
	// enumerated says that a match or a step other than the first has been asked for in it.
	enumerated atomic.Bool
}

type dependency struct {
	expr  *module.Expr
	value *module.Module
}

// module returns the module that the call works in: the value of its first argument.
func (c *call) module() *reflected {
	if c.target == nil {
		t := c.arg(0)
		c.watchImports(t)
		c.target = c.downModule(t)
	}
	return c.target
}

func (c *call) downModule(t *term.Term) *reflected {
	same := func(m *reflected) bool {
		if m.vocabulary != c.vocabulary || !term.Equal(m.metamodule, t) {
			return false
		}
		m.metamodule = t // the engine is likely to give this pointer again, which compares at once
		return true
	}
	if m, ok := c.level.modules.find(same); ok {
		if c.level.isCurrent(m) {
			return m
		}
		c.level.modules.take(same)
	}
	r := c.unitReader()
	u := r.unit(t)
	m := &reflected{Module: c.level.build(u), metamodule: t}
	m.converter = r.on(m.Signature())
	for _, p := range u.Parameters {
		m.depends = append(m.depends, c.level.dependency(p.Theory))
	}
	for _, i := range u.Imports {
		m.depends = append(m.depends, c.level.dependency(i.Expr))
	}
	c.level.modules.add(m)
	return m
}

func (l *Level) dependency(e *module.Expr) dependency {
	value, _ := l.environment.Resolver.Module(e) // nil for what only means something under a parameter
	return dependency{e, value}
}

// isCurrent reports whether nothing that m depends on has been redefined. A resolver that has a
// Version is asked about them only when that changes.
func (l *Level) isCurrent(m *reflected) bool {
	r, versioned := l.environment.Resolver.(interface{ Version() int })
	var version int64
	if versioned {
		if version = int64(r.Version()) + 1; m.checked.Load() == version {
			return true
		}
	}
	if slices.ContainsFunc(m.depends, func(d dependency) bool { return l.dependency(d.expr) != d }) {
		return false
	}
	m.checked.Store(version)
	return true
}

// build makes the module of a metamodule. One that only imports another, as ['M] does, shares
// what has been compiled for that.
func (l *Level) build(u *module.Unit) *meta.Module {
	if len(u.Imports) == 1 && len(u.Parameters)+len(u.Sorts)+len(u.Subsorts)+len(u.Ops)+len(u.Strategies)+len(u.Statements) == 0 {
		m, err := l.environment.Evaluate(u.Imports[0].Expr)
		if err == nil && len(m.Definition().Parameters) == 0 && u.Kind.Is(m.Definition().Kind&(module.Strategic|module.Theory)) {
			return m
		}
	}
	m, err := l.environment.Build(u)
	if err != nil {
		l.refuseUnit("metamodule", u.Name, err)
	}
	return m
}

// refuseUnit turns the resolver's error into a refusal. Some faults get a warning too, as they do
// in Maude.
func (l *Level) refuseUnit(what, name string, err error) {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		switch d.Code {
		case "no-such-module", "no-such-view", "argument-count", "subsort-cycle", "different-attributes":
			l.report.Warnf(source.Pos{}, d.Code, "in the %s %s: %s", what, name, d.Message)
		}
	}
	hooks.Refuse("in the %s %s: %v", what, name, err)
}
