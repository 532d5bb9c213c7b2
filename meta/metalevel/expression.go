package metalevel

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/meta/hooks"
)

// A unitWriter represents the parts of modules and views that hold module expressions.
type unitWriter struct {
	*vocabulary
	level *Level
}

func (w unitWriter) expr(e *module.Expr) *term.Term {
	switch e.Kind {
	case module.Summation:
		return upAll(w.vocabulary, "sumSymbol", e.Operands, w.expr)
	case module.Renaming:
		if w.needsClass(e) {
			return w.standIn(e)
		}
		return w.Make("renamingSymbol", w.expr(e.Operands[0]), upAll(w.vocabulary, "renamingSetSymbol", e.Mappings, w.renaming))
	case module.Instantiation:
		return w.Make("instantiationSymbol", w.expr(e.Operands[0]), upAll(w.vocabulary, "metaArgSymbol", e.Operands[1:], w.expr))
	case module.Custom:
		return w.standIn(e)
	}
	return w.upToken(e.Name)
}

// standIn represents an expression for which META-MODULE has no syntax by a quoted identifier. Only
// one that could name a sort is a ModuleExpression, so TUPLE[2] becomes 'TUPLE`(2`).
func (w unitWriter) standIn(e *module.Expr) *term.Term {
	written := e.String()
	text := token.Backquote(strings.Map(func(r rune) rune {
		if i := strings.IndexRune("[]{},.:", r); i >= 0 {
			return rune("()();--"[i])
		}
		return r
	}, written))
	for {
		if known, _ := w.level.customExprs.LoadOrStore(text, e); known.(*module.Expr).String() == written {
			w.level.customExprs.Store(text, e) // with its latest position
			return w.newQid(text)
		}
		text += "'"
	}
}

// needsClass reports whether the renaming e may map an attribute for only some of its classes.
func (w unitWriter) needsClass(e *module.Expr) bool {
	if !slices.ContainsFunc(e.Mappings, namesClass) {
		return false
	}
	m, err := w.level.environment.Resolver.Module(e) // it fails under a parameter
	return err != nil || slices.ContainsFunc(m.Expr.Mappings, namesClass)
}

func namesClass(m module.Mapping) bool { return m.Class != "" }

// NameOf returns the text of a quoted identifier that stands for e from now on.
func (l *Level) NameOf(e *module.Expr) string {
	text := token.Backquote(e.String())
	if e.Kind != module.Named {
		l.customExprs.Store(text, e)
	}
	return text
}

// custom reads a term of an extension, such as NAME[a, b], as the expression of the same form, or
// gives nil.
func (r *unitReader) custom(t *term.Term) *module.Expr {
	if t.IsVar() || len(t.Args) == 0 {
		return nil
	}
	e := &module.Expr{Kind: module.Custom, Name: t.Symbol.Name, Operands: make([]*module.Expr, len(t.Args))}
	if !e.IsBracketed() && !slices.ContainsFunc(t.Symbol.Decls, func(d term.Declaration) bool { return d.Ctor && d.Range.Name == "ModuleExpression" }) {
		return nil
	}
	if token.Underscores(e.Name) == 0 {
		e.Name += "(_" + strings.Repeat(",_", len(t.Args)-1) + ")"
	}
	e.Operands = mapSlice(t.Args, func(operand *term.Term) *module.Expr {
		if n, ok := operand.Nat(r.Op("succSymbol")); ok {
			return module.NameExpr(n.String())
		}
		if r.Is(operand, "stringSymbol") {
			return module.NameExpr(token.Quote(r.Text(operand)))
		}
		return r.expr(operand)
	})
	return e
}

func (r *unitReader) expr(t *term.Term) *module.Expr {
	switch r.Role(t) {
	case "qidSymbol":
		if e, ok := r.level.customExprs.Load(r.qidText(t)); ok {
			return e.(*module.Expr)
		}
		return module.NameExpr(r.downToken(t))
	case "sumSymbol":
		return &module.Expr{Kind: module.Summation, Operands: mapSlice(t.Args, r.expr)}
	case "renamingSymbol":
		mappings := downAll(r.vocabulary, "renamingSetSymbol", t.Args[1], r.renaming)
		return &module.Expr{Kind: module.Renaming, Operands: mapSlice(t.Args[:1], r.expr), Mappings: mappings}
	case "instantiationSymbol":
		if arguments := downAll(r.vocabulary, "metaArgSymbol", t.Args[1], r.expr); len(arguments) > 0 {
			return &module.Expr{Kind: module.Instantiation, Operands: append(mapSlice(t.Args[:1], r.expr), arguments...)}
		}
	case "":
		if e := r.custom(t); e != nil {
			return e
		}
	}
	hooks.Expected("a module expression", t)
	return nil
}

// renaming represents the mappings of classes, attributes and messages as those of the sorts and
// operators that they stand for.
func (w unitWriter) renaming(m module.Mapping) *term.Term {
	switch m.Kind {
	case module.SortMapping:
		return w.Make("sortRenamingSymbol", w.upName(m.From), w.upName(m.To))
	case module.ClassMapping:
		class := w.upName(m.From)
		return w.Make("renamingSetSymbol", w.Make("sortRenamingSymbol", class, w.upName(m.To)),
			w.Make("opRenamingSymbol2", class, w.upTokens(nil), class, w.upName(m.To), w.Make("attrSetSymbol")))
	case module.AttrMapping:
		return w.Make("opRenamingSymbol", w.upName(m.From+" :_"), w.upName(m.To+" :_"), w.Make("attrSetSymbol"))
	case module.LabelMapping:
		return w.Make("labelRenamingSymbol", w.upToken(m.From), w.upToken(m.To))
	case module.StratMapping:
		return w.mapping(m, "stratRenamingSymbol", "stratRenamingSymbol2")
	}
	return w.mapping(m, "opRenamingSymbol", "opRenamingSymbol2", w.Make("attrSetSymbol", w.upSyntax(&m.Syntax)...))
}

// mapping builds the mapping of an operator or a strategy, with its arity if it has one.
func (w unitWriter) mapping(m module.Mapping, untyped, typed string, attrs ...*term.Term) *term.Term {
	if m.Typed {
		return w.Make(typed, append([]*term.Term{w.upName(m.From), w.upTypeNames(m.Domain), w.upTypeName(m.Range), w.upName(m.To)}, attrs...)...)
	}
	return w.Make(untyped, append([]*term.Term{w.upName(m.From), w.upName(m.To)}, attrs...)...)
}

func (r *unitReader) renaming(t *term.Term) module.Mapping {
	switch r.Role(t) {
	case "sortRenamingSymbol":
		return r.mapping(module.SortMapping, t.Args)
	case "labelRenamingSymbol":
		return module.Mapping{Kind: module.LabelMapping, From: r.downToken(t.Args[0]), To: r.downToken(t.Args[1])}
	case "stratRenamingSymbol", "stratRenamingSymbol2":
		return r.mapping(module.StratMapping, t.Args)
	case "opRenamingSymbol", "opRenamingSymbol2":
		last := len(t.Args) - 1
		m := r.mapping(module.OpMapping, t.Args[:last])
		for _, attr := range r.Items(t.Args[last], "attrSetSymbol") {
			if !r.downSyntax(attr, &m.Syntax) {
				hooks.Expected("an attribute that a renaming can change", attr)
			}
		}
		return m
	}
	hooks.Expected("a renaming", t)
	return module.Mapping{}
}

// mapping reads an old name, perhaps a domain and a range, and a new name.
func (r *unitReader) mapping(k module.MappingKind, args []*term.Term) module.Mapping {
	m := module.Mapping{Kind: k, From: r.downName(args[0]), To: r.downName(args[len(args)-1])}
	if len(args) > 2 {
		m.Typed, m.Domain, m.Range = true, r.downTypeNames(args[1]), r.downTypeName(args[2])
	}
	return m
}

func importHook(mode module.Mode) string {
	return [...]string{"protectingSymbol", "extendingSymbol", "includingSymbol", "generatedBySymbol"}[mode]
}

func (w unitWriter) imports(m *module.Module) *term.Term {
	return upAll(w.vocabulary, "importListSymbol", m.Imports, func(i module.Imported) *term.Term {
		return w.Make(importHook(i.Mode), w.expr(i.Expr))
	})
}

func (r *unitReader) importation(t *term.Term) module.Import {
	for mode := module.Protecting; mode <= module.GeneratedBy; mode++ {
		if r.Is(t, importHook(mode)) {
			return module.Import{Mode: mode, Expr: r.expr(t.Args[0])}
		}
	}
	hooks.Expected("an importation", t)
	return module.Import{}
}

func (w unitWriter) header(name string, parameters []module.Parameter) *term.Term {
	if len(parameters) == 0 {
		return w.upToken(name)
	}
	return w.Make("headerSymbol", w.upToken(name), upAll(w.vocabulary, "parameterDeclListSymbol", parameters, func(p module.Parameter) *term.Term {
		return w.Make("parameterDeclSymbol", w.upToken(p.Name), w.expr(p.Theory))
	}))
}

func (r *unitReader) header(t *term.Term) (name string, parameters []module.Parameter) {
	if !r.Is(t, "headerSymbol") {
		return r.downToken(t), nil
	}
	return r.downToken(t.Args[0]), downAll(r.vocabulary, "parameterDeclListSymbol", t.Args[1], func(p *term.Term) module.Parameter {
		args := r.Args(p, "parameterDeclSymbol", "a parameter")
		return module.Parameter{Name: r.downToken(args[0]), Theory: r.expr(args[1])}
	})
}
