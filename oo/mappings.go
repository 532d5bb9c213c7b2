package oo

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// Mappings returns the sort and operator mappings that a class, attribute or message mapping of
// m stands for. As in Maude, what is not quite a class or a message is mapped with a warning.
func (Translator) Mappings(m *module.Module, mapping module.Mapping, report source.Reporter) []module.Mapping {
	switch system := vocabularyOf(m); mapping.Kind {
	case module.ClassMapping:
		return classMappings(m, system, mapping, report)
	case module.AttrMapping:
		return attributeMappings(m, system, mapping, report)
	}
	if !slices.ContainsFunc(m.Signature.Named(mapping.From), func(f *term.Symbol) bool { return f.Message }) {
		report.Warnf(mapping.Pos, "not-a-message", "%s has no message %s", m.Name, mapping.From)
	}
	mapping.Kind = module.OpMapping
	return []module.Mapping{mapping}
}

func classMappings(m *module.Module, system *vocabulary, mapping module.Mapping, report source.Reporter) []module.Mapping {
	if system == nil || !system.hasClass(m, mapping.From) {
		report.Warnf(mapping.Pos, "not-a-class", "%s has no class %s", m.Name, mapping.From)
	}
	sort, constant := mapping, mapping
	sort.Kind = module.SortMapping
	constant.Kind, constant.Typed, constant.Range = module.OpMapping, true, module.Type{Name: mapping.From, Kind: true}
	return []module.Mapping{sort, constant}
}

// attributeMappings returns mappings of operators. For "attr C . a", each has the Class that declares
// the attribute, which is C or one above or below it.
func attributeMappings(m *module.Module, system *vocabulary, mapping module.Mapping, report source.Reporter) (plain []module.Mapping) {
	name, owner := attributeOp(mapping.From), m.Name
	class := m.Signature.Sort(mapping.Class)
	if mapping.Class != "" {
		owner = "class " + mapping.Class + " of " + m.Name
		if mapping.Syntax.Gather == "" {
			mapping.Syntax.Gather = attributeGather // which Core Maude's renaming drops
		}
	}
	for _, f := range m.Signature.Named(name) {
		if system == nil || !system.isAttribute(f) {
			continue
		}
		if mapping.Typed {
			if s, err := mapping.Range.Resolve(m.Signature); err != nil || s.Kind != f.Domain[0] {
				continue
			}
		}
		op := module.Mapping{
			Kind: module.OpMapping, From: name, To: attributeOp(mapping.To), Pos: mapping.Pos, Syntax: mapping.Syntax,
			Typed: true, Domain: []module.Type{module.TypeOf(f.Domain[0].Top())}, Range: module.TypeOf(f.Range.Top()),
		}
		if mapping.Class == "" {
			plain = append(plain, op)
		} else if class != nil {
			for _, op.Class = range sharers(m, class, f) {
				plain = append(plain, op)
			}
		}
	}
	if plain == nil {
		report.Warnf(mapping.Pos, "not-an-attribute", "%s has no attribute %s", owner, mapping.From)
	}
	return plain
}

// sharers names the classes whose attribute f is the one that a class has: those that it inherits f
// from, and their subclasses that declare f again.
func sharers(m *module.Module, class *term.Sort, f *term.Symbol) (names []string) {
	declaring := slices.DeleteFunc(slices.Clone(m.All.Classes), func(c module.Class) bool {
		return !slices.ContainsFunc(c.Attributes, func(a module.Attribute) bool { return a.Symbol == f })
	})
	for _, c := range declaring {
		if !slices.Contains(names, c.Sort.Name) &&
			slices.ContainsFunc(declaring, func(above module.Class) bool { return class.Leq(above.Sort) && c.Sort.Leq(above.Sort) }) {
			names = append(names, c.Sort.Name)
		}
	}
	return names
}
