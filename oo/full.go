package oo

// This file holds Full Maude's completion, which is that of All About Maude, section 21.9. An
// object of the left side is given every attribute of its class, so only well-formed objects
// match. A later occurrence with another class is a new object, and must spell itself out.

import (
	"slices"
	"strconv"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// CompletePattern returns the pattern of a search in m, as parsed, and its condition, changed so
// that the pattern's objects may be of a subclass and have other attributes. The new variables
// are named V#0, V#1 and so on.
func CompletePattern(m *module.Module, t *term.Term, condition module.Condition) (*term.Term, module.Condition) {
	system := vocabularyOf(m)
	if system == nil {
		return t, condition
	}
	s := &module.Statement{LHS: t, Condition: condition}
	c := newCompletion(m, system, s)
	c.completeFull(false)
	s = c.rebuildStatement(s)
	return s.LHS, s.Condition
}

// completeFull transforms the objects. With whole, those of the left side get all the attributes
// that their classes declare.
func (c *completion) completeFull(whole bool) {
	for _, p := range c.objects {
		if p.role != pattern || !c.isClass(p.class) {
			continue
		}
		class := p.class
		later := slices.DeleteFunc(slices.Clone(c.objects), func(o *object) bool {
			return o.role == pattern || !term.Equal(o.name, p.name) || !term.Equal(o.class, class)
		})
		p.class, p.transformed = c.fresh(sharp, class.Sort), true
		c.adoptAttributes(p, later)
		// The original refuses a variable for the other attributes. Here it takes all of them.
		if len(p.rest) == 0 {
			for _, attr := range attributesOf(c.m, class.Sort) {
				if whole && p.attribute(attr.Symbol) == nil {
					p.attributes = append(p.attributes, term.New(attr.Symbol, c.fresh(sharp, attr.Sort)))
				}
			}
			p.rest = []*term.Term{c.fresh(sharp, c.attributeSet)}
		}
		// An occurrence that computes its other attributes says all that there is to say.
		partial := slices.DeleteFunc(slices.Clone(later), func(o *object) bool {
			return len(o.rest) > 0 && !slices.EqualFunc(o.rest, p.rest, term.Equal)
		})
		c.share(p, partial, sharp)
		for _, o := range later {
			o.class, o.transformed = p.class, true
		}
	}
}

// adoptAttributes takes a term such as tag(N) for an attribute of p or of a later occurrence, if
// its operator is a constructor or p matches it. Otherwise it would stand for all the others.
func (c *completion) adoptAttributes(p *object, later []*object) {
	for _, o := range append([]*object{p}, later...) {
		var rest []*term.Term
		for _, t := range o.rest {
			if !t.IsVar() && (t.Sort.Leq(c.attribute) && (o == p || len(t.Args) == 1 && t.Symbol.Decls[0].Ctor) || p.attribute(t.Symbol) != nil) {
				o.attributes = append(o.attributes, t)
			} else {
				rest = append(rest, t)
			}
		}
		o.rest = rest
	}
}

func sharp(n int) string { return "V#" + strconv.Itoa(n-1) }
