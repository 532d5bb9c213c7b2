package extension

// This file groups the constructors of an extension by the keywords that start them.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/pretty"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A role is one of the three things that an extension can add.
type role uint8

const (
	command role = iota
	unit
	expression
)

// A form is the constructors of one role that start with the same keywords.
type form struct {
	role     role
	keywords string // or the whole name of a mixfix module expression, which is a form by itself
	tops     []production
	grammars []*grammar // none for an expression, which the session parses
}

func (f *form) needsModule() bool { return f.grammars[0].needsModule }

// accepts reports whether word can follow the keywords of a command, whatever modules there are.
func (f *form) accepts(word string) bool {
	return f.grammars[0].accepts(len(strings.Fields(f.keywords)), word)
}

// mixfix returns the name of a module expression that is not read as NAME[a, ...], or else "".
func (f *form) mixfix() string {
	if f.role == expression && f.keywords == f.tops[0].name() {
		return f.keywords
	}
	return ""
}

func (x *extension) addForms(r role, sort *term.Sort) error {
	for _, o := range x.module.Definition().All.Ops {
		d := o.Decl()
		if r != expression && d.Range.Leq(sort) && !d.Ctor && !x.isDefined(o.Symbol) {
			return fmt.Errorf("the operator %s has no equations, and needs the attribute ctor to be syntax", o.Symbol.Name)
		}
	}
	tops := productions(x.module.Signature(), sort)
	if r == expression {
		tops = slices.DeleteFunc(tops, func(p production) bool {
			return p.decl.Range != sort || slices.Contains([]string{"_+_", "_*(_)", "_{_}"}, p.symbol.Name)
		})
	}
	slices.SortStableFunc(tops, func(a, b production) int { return len(a.keywords()) - len(b.keywords()) })
	for _, p := range tops {
		keywords := p.keywords()
		switch {
		case r == expression:
			if err := checkOperands(p); err != nil {
				return err
			}
			if keywords = []string{p.name()}; areBracketed(tops, p.pieces[0]) {
				keywords = p.pieces[:1]
			}
		case len(keywords) == 0 || keywords[0] == ".":
			return fmt.Errorf("the syntax %s does not start with a keyword", p.symbol.Name)
		case r == unit && (p.last() == "_" || len(p.pieces) < 2):
			return fmt.Errorf("the unit %s does not end with a keyword", p.symbol.Name)
		case r == unit:
			words := slices.IndexFunc(p.pieces[1:len(p.pieces)-1], func(piece string) bool { return !token.IsWord(piece) || piece == "_" })
			keywords = keywords[:1+max(words, 0)]
		case p.last() == ".":
			p.pieces = p.pieces[:len(p.pieces)-1]
			keywords = p.keywords()
		}
		text := strings.Join(keywords, " ")
		i := slices.IndexFunc(x.forms, func(f *form) bool {
			return f.role == r && (text == f.keywords || r != expression && strings.HasPrefix(text, f.keywords+" "))
		})
		if i < 0 {
			i, x.forms = len(x.forms), append(x.forms, &form{role: r, keywords: text})
		}
		f := x.forms[i]
		if f.tops = append(f.tops, p); r == unit && p.last() != f.tops[0].last() {
			return fmt.Errorf("the units that start with %s must all end with the same keyword", text)
		}
	}
	return nil
}

// areBracketed reports whether all the expressions that start with keyword have the form NAME[a, ...].
func areBracketed(tops []production, keyword string) bool {
	return !slices.ContainsFunc(tops, func(p production) bool {
		e := module.Expr{Kind: module.Custom, Name: p.name(), Operands: make([]*module.Expr, p.symbol.Arity())}
		return p.pieces[0] == keyword && !e.IsBracketed()
	})
}

// checkOperands makes sure that each operand of p can be written as a module expression is.
func checkOperands(p production) error {
	for _, sort := range p.decl.Domain {
		if h := (dialect{}).holeOf(sort.Name); h.hole == noHole || h.hole == tokensHole || h.hole == headerHole || h.needsModule() {
			return fmt.Errorf("an operand of %s has the sort %s, and is not a module, a view, a Sort, a Qid or a literal", p.symbol.Name, sort)
		}
	}
	return nil
}

func (x *extension) isDefined(f *term.Symbol) bool {
	return slices.ContainsFunc(x.module.Flat().Equations, func(s *module.Statement) bool { return s.LHS.Symbol == f })
}

// describe returns what help says of f: its syntax, and the metadata of its constructors.
func (f *form) describe(owner string) (usage, help string) {
	var usages, helps []string
	for _, p := range f.tops {
		words, argument := slices.Clone(p.pieces), 0
		for i, piece := range words {
			if piece == "_" {
				words[i] = "<" + p.decl.Domain[argument].Name + ">"
				argument++
			}
		}
		if f.role == command {
			words = append(words, ".")
		}
		usages = append(usages, pretty.WordLayout{Punctuation: pretty.Airy}.Join(words))
		if p.decl.Metadata != "" {
			helps = append(helps, p.decl.Metadata)
		}
	}
	if usage = strings.Join(usages, "  or  "); f.mixfix() == "" {
		usage = strings.TrimSpace(strings.TrimPrefix(usage, f.keywords))
	}
	return usage, strings.Join(append(helps, "Added by the module "+owner+"."), " ")
}
