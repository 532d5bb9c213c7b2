package show

import (
	"cmp"
	"slices"

	"github.com/gomaude/gomaude/core/dialect"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
	"github.com/gomaude/gomaude/meta"
)

// A listing prints the parts of a module after parsing.
type listing struct {
	page
	*module.Module
	printer  *pretty.Printer
	dialect  dialect.Dialect // of the command
	messages bool            // the keyword msg is used
}

func newListing(s *session.Session, m *meta.Module) *listing {
	return &listing{page: page{out: s}, Module: m.Definition(), printer: s.Printer(m)}
}

// asEntered prints the module's text. One that has none, such as an instance, is desugared.
func (l *listing) asEntered() {
	switch {
	case hasText(l.Unit):
		l.writtenUnit(l.Unit)
	case l.dialect.ShowsClasses && len(l.Own.Classes) > 0 && !l.Kind.Is(module.Strategic):
		l.withClasses()
	default:
		l.desugared()
	}
}

func (l *listing) desugared() { l.whole(l.Imports, &l.Own, l.Statements()) }

func (l *listing) flattened() {
	flat := l.Flat()
	l.whole(nil, &l.All, &module.Statements{
		Memberships: flat.Memberships, Equations: flat.Equations, Rules: flat.Rules, Definitions: flat.Definitions,
	})
}

func (l *listing) whole(imports []module.Imported, d *module.Declarations, s *module.Statements) {
	kind := l.Kind
	if kind.Is(module.ObjectOriented) {
		kind = kind&module.Theory | module.System
	}
	l.line("%s %s is", kind, header(l.Name, parameters(l.Parameters)))
	body := *l
	body.page = l.indented()
	body.imports(imports)
	body.sorts(d)
	body.rest(d, s)
	l.line("%s", kind.End())
}

func (l *listing) imports(list []module.Imported) {
	for _, i := range list {
		l.line("%s %s .", i.Mode, i.Module.Name)
	}
}

// rest prints all that comes after the sorts.
func (l *listing) rest(d *module.Declarations, s *module.Statements) {
	l.operators(d)
	l.variables()
	l.statements(s.Memberships)
	l.statements(s.Equations)
	l.statements(s.Rules)
	l.strategies(d.Strategies)
	l.definitions(s.Definitions)
}

func parameters(free []module.ParameterTheory) []module.Parameter {
	var written []module.Parameter
	for _, p := range free {
		written = append(written, module.Parameter{Name: p.Name, Theory: module.NameExpr(p.Theory.Name)})
	}
	return written
}

// sorts declares the sorts, and then the subsorts of each in turn.
func (l *listing) sorts(d *module.Declarations) {
	if len(d.Sorts) > 0 {
		l.line("%s %s .", plural("sort", len(d.Sorts)), joined(d.Sorts, " "))
	}
	below := map[*term.Sort][]*term.Sort{}
	for _, s := range d.Subsorts {
		below[s.Super] = append(below[s.Super], s.Sub)
	}
	for _, super := range l.Signature.Sorts {
		if subs := below[super]; len(subs) > 0 {
			l.line("%s %s < %s .", plural("subsort", len(subs)), joined(subs, " "), super)
		}
	}
}

// variables declares the variables in the order in which the session first met their names.
func (l *listing) variables() {
	names := l.Signature.Names()
	vars := slices.SortedFunc(slices.Values(l.Vars), func(a, b module.Variable) int {
		return cmp.Compare(names.Note(a.Name), names.Note(b.Name))
	})
	var decls []module.VarDecl
	for i, v := range vars {
		if i > 0 && v.Sort == vars[i-1].Sort && l.printer.Options().CombineVars {
			last := &decls[len(decls)-1]
			last.Names = append(last.Names, v.Name)
		} else {
			decls = append(decls, module.VarDecl{Names: []string{v.Name}, Type: module.TypeOf(v.Sort)})
		}
	}
	l.writtenVars(decls)
}

func (l *listing) statements(list []*module.Statement) {
	for _, s := range list {
		l.line("%s", l.printer.Statement(s))
	}
}

func (l *listing) strategies(list []*module.StrategyDecl) {
	for _, d := range list {
		l.line("%s", l.printer.StrategyDecl(d))
	}
}

func (l *listing) definitions(list []*module.StrategyDef) {
	for _, d := range list {
		l.line("%s", l.printer.StrategyDef(d))
	}
}
