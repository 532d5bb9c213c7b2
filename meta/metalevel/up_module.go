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
	return moduleWriter{c.converter(m.Signature).asWritten(), c.unitWriter(), m, flat}
}

// named returns the module of the database that a Qid or an expression names.
func (c *call) named(name *term.Term) *module.Module {
	m, err := c.resolver().Module(c.unitReader().expr(name))
	if err != nil {
		hooks.Refuse("%v", err)
	}
	if !m.Library {
		m.Flat() // this is its first use, perhaps, which is when its declarations are checked
	}
	return m
}

// ascentFunction returns the functions that represent a module of the database, or one part of it.
func ascentFunction(name string) function {
	part, ok := map[string]int{
		"metaUpModule": wholeModule, "metaFlatten": wholeModule, "metaUpImports": importsPart, "metaUpSorts": sortsPart,
		"metaUpSubsortDecls": subsortsPart, "metaUpOpDecls": opsPart, "metaUpMbs": membershipsPart, "metaUpEqs": equationsPart,
		"metaUpRls": rulesPart, "metaUpStratDecls": strategiesPart, "metaUpSds": definitionsPart,
	}[name]
	if !ok {
		return nil
	}
	return func(c *call) metaterm {
		m := c.named(c.arg(0))
		flat := name == "metaFlatten" || part != importsPart && c.Bool(c.arg(1))
		return c.lasting(c.upPart(m, flat, part))
	}
}

// wholeModule stands for all the parts of one.
const wholeModule = -1

func (c *call) upModule(m *module.Module, flat bool) *term.Term {
	return c.upPart(m, flat, wholeModule)
}

// upPart represents a part of a module, as the same pointer if it has recently been asked for.
func (c *call) upPart(m *module.Module, flat bool, part int) *term.Term {
	key := ascentKey{c.vocabulary, m, flat, part}
	if known, ok := c.level.ascents.find(func(a ascentEntry) bool { return a.key == key }); ok {
		return known.metamodule
	}
	t := c.writer(m, flat).part(part)
	c.level.ascents.add(ascentEntry{key, t})
	return t
}

func (w moduleWriter) part(part int) *term.Term {
	declared := &w.module.Own
	if w.flat {
		declared = &w.module.All
	}
	switch part {
	case wholeModule:
		hook := moduleHook(w.module.Kind)
		parts := make([]*term.Term, w.Op(hook).Arity())
		for i := range parts {
			parts[i] = w.part(i)
		}
		return w.Make(hook, parts...)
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
