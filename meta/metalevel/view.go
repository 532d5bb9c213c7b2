package metalevel

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/hooks"
)

func upView(c *call) *term.Term {
	view, err := c.resolver().View(module.NameExpr(c.downToken(c.args[0])))
	if err != nil {
		hooks.Refuse("%v", err)
	}
	return c.upView(view)
}

func (c *call) upView(view *module.View) *term.Term {
	w, from, to := c.unitWriter(), c.converter(view.From.Signature).asWritten(), c.converter(view.To.Signature).asWritten()
	if i := slices.IndexFunc(view.Mappings, namesClass); i >= 0 {
		c.level.report.Warnf(view.Mappings[i].Pos, "shared-attribute", "a metaview cannot map an attribute for one class, so that of %s differs from it", view.Name)
	}
	var sorts, ops, strategies []*term.Term
	for _, m := range view.Mappings {
		switch m.Kind {
		case module.SortMapping:
			sorts = append(sorts, c.Make("sortMappingSymbol", c.upName(m.From), c.upName(m.To)))
		case module.OpMapping:
			ops = append(ops, w.mapping(m, "opMappingSymbol", "opSpecificMappingSymbol"))
		case module.StratMapping:
			strategies = append(strategies, w.mapping(m, "stratMappingSymbol", "stratSpecificMappingSymbol"))
		}
	}
	for _, m := range view.Terms {
		ops = append(ops, c.Make("opTermMappingSymbol", from.upTerm(m.From), to.upTerm(m.To)))
	}
	for _, m := range view.Strategies {
		strategies = append(strategies, c.Make("stratExprMappingSymbol", from.upStrategy(m.From), to.upStrategy(m.To)))
	}
	u := view.Unit
	if u == nil { // an instance
		u = &module.ViewUnit{Name: view.Name, From: view.From.Expr, To: view.To.Expr}
		for _, p := range view.Parameters {
			u.Parameters = append(u.Parameters, module.Parameter{Name: p.Name, Theory: p.Theory.Expr})
		}
	}
	return c.Make("viewSymbol", w.header(u.Name, u.Parameters), w.expr(u.From), w.expr(u.To),
		c.Make("sortMappingSetSymbol", sorts...), c.Make("opMappingSetSymbol", ops...), c.Make("stratMappingSetSymbol", strategies...))
}

func (r *unitReader) view(t *term.Term) *module.ViewUnit {
	args := r.Args(t, "viewSymbol", "a view")
	u := &module.ViewUnit{From: r.expr(args[1]), To: r.expr(args[2])}
	u.Name, u.Parameters = r.header(args[0])
	for i, hook := range [...]string{"sortMappingSetSymbol", "opMappingSetSymbol", "stratMappingSetSymbol"} {
		u.Mappings = append(u.Mappings, downAll(r.vocabulary, hook, args[3+i], r.viewMapping)...)
	}
	return u
}

func (r *unitReader) viewMapping(t *term.Term) module.Mapping {
	switch r.Role(t) {
	case "sortMappingSymbol":
		return r.mapping(module.SortMapping, t.Args)
	case "opMappingSymbol", "opSpecificMappingSymbol":
		return r.mapping(module.OpMapping, t.Args)
	case "stratMappingSymbol", "stratSpecificMappingSymbol":
		return r.mapping(module.StratMapping, t.Args)
	case "opTermMappingSymbol":
		return module.Mapping{Kind: module.OpToTerm, LHS: r.bubble(t.Args[0]), RHS: r.bubble(t.Args[1])}
	case "stratExprMappingSymbol":
		return module.Mapping{Kind: module.StratToExpr, Strategies: func(from, to *term.Signature) (call, expr *module.Strategy, err error) {
			err = hooks.Try(func() { call, expr = r.on(from).downCall(t.Args[0]), r.on(to).downStrategy(t.Args[1]) })
			return call, expr, err
		}}
	}
	hooks.Expected("a mapping", t)
	return module.Mapping{}
}
