package grammar

import (
	"slices"
	"strings"

	plex "github.com/alecthomas/participle/v2/lexer"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

type sum struct {
	Summands []summand `parser:"@@ ('+' @@)*"`
}

type summand struct {
	Inner     *sum      `parser:"( '(' @@ ')'"`
	Name      *name     `parser:"| @@"`
	Operands  []sum     `parser:"  ('[' @@ (',' @@)* ']')? )"`
	Modifiers []postfix `parser:"@@*"`
}

type postfix struct {
	Views    []viewExpr `parser:"  '{' @@ (',' @@)* '}'"`
	Mappings []mapping  `parser:"| '*' '(' @@ (',' @@)* ')'"`
}

type viewExpr struct {
	Name      name            `parser:"@@"`
	Arguments []viewArguments `parser:"@@*"`
}

type viewArguments struct {
	Views []viewExpr `parser:"'{' @@ (',' @@)* '}'"`
}

type mapping struct {
	Pos   plex.Position
	Sort  *sortMapping  `parser:"  @@"`
	Op    *opMapping    `parser:"| @@"`
	Label *labelMapping `parser:"| 'label' @@"`
	Strat *stratMapping `parser:"| 'strat' @@"`
	Attr  *attrMapping  `parser:"| 'attr' @@"`
}

type sortMapping struct {
	Keyword string `parser:"@('sort' | 'class')"`
	From    sort   `parser:"@@ 'to'"`
	To      sort   `parser:"@@"`
}

type opMapping struct {
	Keyword    string      `parser:"@('op' | 'msg')"`
	From       oldName     `parser:"@@"`
	Domain     sorts       `parser:"(':' @@ ('->' | '~>')"`
	Range      *sortOrKind `parser:" @@)? 'to'"`
	To         newName     `parser:"@@"`
	Attributes []attribute `parser:"('[' @@+ ']')?"`
}

type labelMapping struct {
	From name `parser:"@@ 'to'"`
	To   name `parser:"@@"`
}

type stratMapping struct {
	From    name        `parser:"@@"`
	Domain  sorts       `parser:"(':' @@)?"`
	Subject *sortOrKind `parser:"('@' @@)? 'to'"`
	To      name        `parser:"@@"`
}

// An attrMapping may name the class too, as Full Maude does: "attr Class . name to other".
type attrMapping struct {
	First  sort        `parser:"@@"`
	Second *sort       `parser:"('.' @@)?"`
	Type   *sortOrKind `parser:"(':' @@)? 'to'"`
	To     name        `parser:"@@"`
}

var exprRule = newRule[sum]("module expression", "NAME, M + N, M * (sort A to B, op f to g) or M{View, ...}", (*direct).sum)

// Expr parses a module expression.
func (g *Grammar) Expr(tokens []token.Token) (*module.Expr, error) {
	switch {
	case len(tokens) == 0:
		return nil, source.Errorf(source.Pos{}, "syntax", "a module is missing")
	case len(tokens) == 1 && isName(tokens[0].Text) && !strings.Contains(tokens[0].Text, "`"):
		return name(tokens[0]).expr(), nil
	case len(tokens) == 1 && token.Plain(tokens[0].Text) != tokens[0].Text: // such as LIST`{Nat`}
		pieces := token.FromTexts(token.Split(token.Plain(tokens[0].Text)))
		for i := range pieces {
			pieces[i].Pos = tokens[0].Pos
		}
		if tree, err := parseFolded(exprRule, g.foldExpr, pieces); err == nil {
			return g.sum(tree), nil
		}
	}
	tree, err := parseFolded(exprRule, g.foldExpr, tokens)
	if err != nil {
		return nil, err
	}
	return g.sum(tree), nil
}

func (n name) expr() *module.Expr { return &module.Expr{Name: n.Text, Pos: n.Pos} }

func (g *Grammar) sum(s *sum) *module.Expr {
	operands := convert(s.Summands, g.summand)
	if len(operands) == 1 {
		return operands[0]
	}
	return &module.Expr{Kind: module.Summation, Operands: operands, Pos: operands[0].Pos}
}

func (g *Grammar) summand(s summand) (e *module.Expr) {
	if s.Inner != nil {
		e = g.sum(s.Inner)
	} else if e = s.Name.expr(); s.Operands != nil {
		name, mixfix := strings.CutPrefix(e.Name, folded)
		if !mixfix {
			name += "[_" + strings.Repeat(",_", len(s.Operands)-1) + "]"
		}
		e.Kind, e.Name = module.Custom, name
		e.Operands = convert(s.Operands, func(operand sum) *module.Expr { return g.sum(&operand) })
	}
	for _, m := range s.Modifiers {
		if m.Views != nil {
			e = instantiate(e, m.Views)
		} else {
			e = &module.Expr{Kind: module.Renaming, Operands: []*module.Expr{e}, Mappings: convert(m.Mappings, g.mapping), Pos: e.Pos}
		}
	}
	return e
}

func instantiate(e *module.Expr, views []viewExpr) *module.Expr {
	operands := []*module.Expr{e}
	for _, v := range views {
		argument := v.Name.expr()
		for _, inner := range v.Arguments {
			argument = instantiate(argument, inner.Views)
		}
		operands = append(operands, argument)
	}
	return &module.Expr{Kind: module.Instantiation, Operands: operands, Pos: e.Pos}
}

func (g *Grammar) mapping(tree mapping) module.Mapping {
	m := module.Mapping{Pos: position(tree.Pos)}
	typed := func(domain sorts, result *sortOrKind) {
		if result != nil {
			m.Typed, m.Domain, m.Range = true, domain.list, module.Type(*result)
		}
	}
	switch {
	case tree.Sort != nil:
		m.From, m.To = tree.Sort.From.Name, tree.Sort.To.Name
		if tree.Sort.Keyword == "class" {
			m.Kind = module.ClassMapping
		}
	case tree.Op != nil:
		m.Kind, m.From, m.To = module.OpMapping, opName(tree.Op.From.tokens), opName(tree.Op.To.tokens)
		if tree.Op.Keyword == "msg" {
			m.Kind = module.MsgMapping
		}
		typed(tree.Op.Domain, tree.Op.Range)
		m.Syntax = g.syntax(tree.Op.Attributes)
	case tree.Label != nil:
		m.Kind, m.From, m.To = module.LabelMapping, tree.Label.From.Text, tree.Label.To.Text
	case tree.Strat != nil:
		m.Kind, m.From, m.To = module.StratMapping, tree.Strat.From.Text, tree.Strat.To.Text
		typed(tree.Strat.Domain, tree.Strat.Subject)
	default:
		m.Kind, m.From, m.To = module.AttrMapping, tree.Attr.First.Name, token.Plain(tree.Attr.To.Text)
		if tree.Attr.Second != nil {
			m.Class, m.From = m.From, tree.Attr.Second.Name
		}
		typed(sorts{}, tree.Attr.Type)
	}
	return m
}

// syntax returns the attributes that a renaming gives an operator.
func (g *Grammar) syntax(attributes []attribute) term.Attributes {
	attributes = slices.DeleteFunc(attributes, func(a attribute) bool {
		if slices.Contains([]string{"prec", "gather", "format", "latex"}, a.keyword()) {
			return false
		}
		g.Report.Warnf(position(a.Pos), "bad-attribute", "a renaming can set only prec, gather, format and latex, not %s", a.keyword())
		return true
	})
	var d module.OpDecl
	g.setAttributes(&d, attributes)
	return d.Attributes
}
