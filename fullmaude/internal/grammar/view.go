package grammar

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/token"
	"github.com/gomaude/gomaude/fullmaude/internal/lexer"
)

type (
	viewHeader struct {
		Name       name        `parser:"'view' @@"`
		Parameters []parameter `parser:"('{' @@ (',' @@)* '}')?"`
		From       sum         `parser:"'from' @@"`
		To         sum         `parser:"'to' @@"`
	}
	termMapping struct {
		Keyword string `parser:"@('op' | 'msg' | 'strat')"`
		LHS     toTerm `parser:"@@ 'to' ('term' | 'expr')"`
		RHS     rest   `parser:"@@"`
	}
)

var (
	viewHeaderRule  = newRule[viewHeader]("heading", "view NAME from THEORY to MODULE is", (*direct).viewHeader)
	termMappingRule = newRule[termMapping]("mapping", "op TERM to term TERM .", nil)
	mappingRule     = newRule[mapping]("mapping", "sort A to B . or op f to g . or op f(X:A) to term TERM .", (*direct).mapping)
)

// View parses a view. It fails only if the heading is bad.
func (g *Grammar) View(text *lexer.Unit) (*module.ViewUnit, error) {
	head, err := parseFolded(viewHeaderRule, g.foldHeader, text.Header)
	if err != nil {
		return nil, err
	}
	v := &module.ViewUnit{
		Name: head.Name.Text, Pos: text.Header[0].Pos, Parameters: convert(head.Parameters, g.parameter),
		From: g.sum(&head.From), To: g.sum(&head.To),
	}
	g.each(text, func(tokens []token.Token) error {
		switch tokens[0].Text {
		case "var", "vars":
			return add(&v.Vars, varRule, tokens, (*varDecl).convert)
		case "op", "msg", "strat":
			toTerm := slices.ContainsFunc(tokens, func(t token.Token) bool { return t.Text == "term" || t.Text == "expr" })
			if toTerm && add(&v.Mappings, termMappingRule, tokens, func(m *termMapping) module.Mapping { return m.convert(tokens[0]) }) == nil {
				return nil
			}
		}
		return add(&v.Mappings, mappingRule, tokens, func(m *mapping) module.Mapping { return g.mapping(*m) })
	})
	return v, nil
}

func (tree *termMapping) convert(keyword token.Token) module.Mapping {
	m := module.Mapping{Kind: module.OpToTerm, Pos: keyword.Pos, Msg: keyword.Text == "msg"}
	if keyword.Text == "strat" {
		m.Kind = module.StratToExpr
	}
	m.LHS.Tokens, m.RHS.Tokens = tree.LHS.tokens, tree.RHS.tokens
	return m
}
