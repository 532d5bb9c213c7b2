package show

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/session"
)

// writtenView prints a view as it was entered, with its mappings grouped by kind.
func (p page) writtenView(u *module.ViewUnit) {
	p.line("view %s from %s to %s is", header(u.Name, u.Parameters), u.From, u.To)
	body := p.indented()
	body.nameMappings(u.Mappings)
	body.writtenVars(u.Vars)
	for _, kind := range []module.MappingKind{module.OpToTerm, module.StratToExpr} {
		for _, m := range u.Mappings {
			if m.Kind == kind {
				keyword := m.Kind.Keyword()
				if m.Msg {
					keyword = "msg"
				}
				body.termMapping(keyword, spaced(token.Texts(m.LHS.Tokens)), spaced(token.Texts(m.RHS.Tokens)))
			}
		}
	}
	p.line("endv")
}

func (p page) processedView(s *session.Session, v *module.View) {
	var vars []module.VarDecl
	if u := v.Unit; u != nil {
		vars = u.Vars
		p.line("view %s from %s to %s is", header(u.Name, u.Parameters), u.From, u.To)
	} else {
		p.line("view %s from %s to %s is", header(v.Name, parameters(v.Parameters)), v.From.Name, v.To.Name)
	}
	body := p.indented()
	body.nameMappings(v.Mappings)
	body.writtenVars(vars)
	from, to := s.Printer(s.Environment().Wrap(v.From)), s.Printer(s.Environment().Wrap(v.To))
	for _, m := range v.Terms {
		body.termMapping("op", from.WithVars(declaredIn(m.From, vars)).Term(m.From), to.WithVars(declaredIn(m.To, vars)).Term(m.To))
	}
	for _, m := range v.Strategies {
		body.termMapping("strat", from.WithVars(nil).Strategy(m.From), to.WithVars(nil).Strategy(m.To))
	}
	p.line("endv")
}

// nameMappings prints the mappings from name to name.
func (p page) nameMappings(mappings []module.Mapping) {
	for _, kind := range []module.MappingKind{
		module.ClassMapping, module.AttrMapping, module.SortMapping, module.OpMapping, module.MsgMapping, module.StratMapping,
	} {
		for _, m := range mappings {
			if m.Kind == kind {
				p.line("%s .", m.InView())
			}
		}
	}
}

func (p page) termMapping(keyword, from, to string) {
	what := "term"
	if keyword == "strat" {
		what = "expr"
	}
	p.line("%s %s to %s %s .", keyword, from, what, to)
}

// declaredIn returns the variables of t whose names the view declares. On the side of the target
// they have the sorts that theirs are mapped to.
func declaredIn(t *term.Term, decls []module.VarDecl) map[string]*term.Sort {
	declared := map[string]*term.Sort{}
	for _, v := range term.AppendVars(nil, t) {
		if slices.ContainsFunc(decls, func(d module.VarDecl) bool { return slices.Contains(d.Names, v.VarName()) }) {
			declared[v.VarName()] = v.Sort
		}
	}
	return declared
}
