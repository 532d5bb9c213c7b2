package metalevel

import (
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A moduleWriter represents a module: flat, or as its own declarations and its imports.
type moduleWriter struct {
	converter
	units  unitWriter
	module *module.Module
	flat   bool
}

func (c *call) writer(m *module.Module, flat bool) moduleWriter {
	return moduleWriter{c.converter(m.Signature), c.unitWriter(), m, flat}
}

// named returns the module of the database that a Qid or an expression names.
func (c *call) named(name *term.Term) *module.Module {
	m, err := c.resolver().Module(c.unitReader().expr(name))
	if err != nil {
		hooks.Refuse("%v", err)
	}
	return m
}

func upModule(c *call) *term.Term { return c.upModule(c.named(c.args[0]), c.Bool(c.args[1])) }

// flatten is upModule for any module expression.
func flatten(c *call) *term.Term { return c.upModule(c.named(c.args[0]), true) }

func (c *call) upModule(m *module.Module, flat bool) *term.Term {
	key := ascentKey{c.vocabulary, m, flat}
	if t, ok := c.level.ascents.find(func(a ascentEntry) bool { return a.key == key }); ok {
		return t.metamodule
	}
	w := c.writer(m, flat)
	hook := moduleHook(w.module.Kind)
	parts := make([]*term.Term, c.Op(hook).Arity())
	for i := range parts {
		parts[i] = w.part(i)
	}
	t := c.Make(hook, parts...)
	c.level.ascents.add(ascentEntry{key, t})
	return t
}

// upPart returns the descent function, such as upEqs, that represents one part of a module.
func upPart(part int) plainFunction {
	return func(c *call) *term.Term {
		return c.writer(c.named(c.args[0]), part != importsPart && c.Bool(c.args[1])).part(part)
	}
}

func (w moduleWriter) part(part int) *term.Term {
	declared := &w.module.Own
	if w.flat {
		declared = &w.module.All
	}
	switch part {
	case headerPart:
		if w.flat || w.module.Unit == nil {
			return w.upToken(w.module.Name)
		}
		return w.units.header(w.module.Name, w.module.Unit.Parameters)
	case importsPart:
		if w.flat {
			return w.Make("importListSymbol")
		}
		return w.units.imports(w.module)
	case sortsPart:
		return w.upTypeSet(declared.Sorts)
	case subsortsPart:
		return upAll(w.vocabulary, "subsortDeclSetSymbol", declared.Subsorts, func(s module.Subsort) *term.Term {
			return w.Make("subsortSymbol", w.upType(s.Sub), w.upType(s.Super))
		})
	case opsPart:
		return w.ops(declared)
	case strategiesPart:
		return upAll(w.vocabulary, "stratDeclSetSymbol", declared.Strategies, w.strategyDecl)
	}
	return w.statements(part)
}

func (w moduleWriter) ops(declared *module.Declarations) *term.Term {
	ops := mapSlice(declared.Ops, func(o module.Op) *term.Term { return w.upOp(o.Symbol, o.Decl()) })
	for _, p := range declared.Polymorphs {
		if len(p.Instances) > 0 {
			ops = append(ops, w.upOp(p.Instances[0], &p.Decl))
		}
	}
	return w.Make("opDeclSetSymbol", ops...)
}

func (w moduleWriter) strategyDecl(d *module.StrategyDecl) *term.Term {
	attrs := w.Make("attrSetSymbol", w.appendMetadata(nil, d.Metadata)...)
	return w.Make("stratDeclSymbol", w.upToken(d.Name), w.upTypeList(d.Domain), w.upType(d.Subject), attrs)
}

func (w moduleWriter) statements(part int) *term.Term {
	s := w.module.Statements()
	if w.flat {
		f := w.module.Flat()
		s = &module.Statements{Memberships: f.Memberships, Equations: f.Equations, Rules: f.Rules, Definitions: f.Definitions}
	}
	s = s.Admissible()
	switch part {
	case membershipsPart:
		return upAll(w.vocabulary, "membAxSetSymbol", s.Memberships, w.upStatement)
	case equationsPart:
		return upAll(w.vocabulary, "equationSetSymbol", s.Equations, w.upStatement)
	case rulesPart:
		return upAll(w.vocabulary, "ruleSetSymbol", s.Rules, w.upStatement)
	}
	return upAll(w.vocabulary, "stratDefSetSymbol", s.Definitions, w.upDefinition)
}
