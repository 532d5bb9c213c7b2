package show

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// withClasses prints a renamed or instantiated module as Full Maude does, with declarations of
// classes in place of the sorts and operators that they stand for. Its statements stay completed.
func (l *listing) withClasses() {
	isClass := func(s *term.Sort) bool {
		return slices.ContainsFunc(l.All.Classes, func(c module.Class) bool { return c.Sort == s })
	}
	plain := l.Own
	plain.Sorts = slices.DeleteFunc(slices.Clone(plain.Sorts), isClass)
	plain.Subsorts = slices.DeleteFunc(slices.Clone(plain.Subsorts), func(s module.Subsort) bool {
		return isClass(s.Sub) && (isClass(s.Super) || s.Super.Name == "Cid")
	})
	plain.Ops = slices.DeleteFunc(slices.Clone(plain.Ops), func(op module.Op) bool {
		return slices.ContainsFunc(l.Own.Classes, func(c module.Class) bool { return declares(c, op) })
	})
	kind := l.Kind&module.Theory | module.ObjectOriented
	l.line("%s %s is", kind, header(l.Name, parameters(l.Parameters)))
	body := *l
	body.page, body.messages = l.indented(), true
	body.imports(l.Imports)
	body.sorts(&plain)
	for _, c := range l.Own.Classes {
		decl := module.ClassDecl{Name: module.TypeOf(c.Sort)}
		for _, a := range c.Attributes {
			if name, ok := attributeName(a); ok {
				decl.Attributes = append(decl.Attributes, module.AttributeDecl{Name: name, Type: module.TypeOf(a.Sort)})
			}
		}
		body.class(decl)
	}
	for _, s := range l.Own.Subsorts {
		if isClass(s.Sub) && isClass(s.Super) {
			body.line("subclass %s < %s .", s.Sub, s.Super)
		}
	}
	body.rest(&plain, l.Statements())
	l.line("%s", kind.End())
}

// attributeName fails for an attribute whose operator has been renamed to another form than "a :_".
func attributeName(a module.Attribute) (string, bool) {
	name, ok := strings.CutSuffix(a.Symbol.Name, ":_")
	return strings.TrimSpace(name), ok
}

// declares reports whether op is the constant of a class, or one of its attributes.
func declares(c module.Class, op module.Op) bool {
	d := op.Decl()
	if len(d.Domain) == 0 {
		return d.Range == c.Sort && op.Symbol.Name == c.Sort.Name
	}
	return slices.ContainsFunc(c.Attributes, func(a module.Attribute) bool {
		_, named := attributeName(a)
		return named && a.Symbol == op.Symbol && a.Sort == d.Domain[0]
	})
}
