package oo

// This file takes the objects of a statement apart and puts them together again, for both
// dialects of completion.

import (
	"slices"

	"github.com/gomaude/gomaude/core/dialect"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// Complete returns a statement of m, as parsed, with its objects completed.
func (Translator) Complete(m *module.Module, s *module.Statement, report source.Reporter) *module.Statement {
	system := vocabularyOf(m)
	if system == nil {
		return s
	}
	c := newCompletion(m, system, s)
	if len(c.objects) == 0 {
		return s
	}
	if dialect.OfUnit(m.Unit).CompletesAllObjects {
		c.completeFull(true)
	} else if why := c.completeCore(s); why != "" {
		report.Advisef(s.Pos, "not-completed", "the objects of this statement are not completed, because %s", why)
		return s
	}
	return c.rebuildStatement(s)
}

func (c *completion) rebuildStatement(s *module.Statement) *module.Statement {
	completed := *s
	completed.LHS, completed.Condition = c.rebuild(s.LHS), slices.Clone(s.Condition)
	for i := range completed.Condition {
		f := &completed.Condition[i]
		f.LHS, f.RHS = c.rebuild(f.LHS), c.rebuild(f.RHS)
	}
	completed.RHS = c.rebuild(s.RHS)
	return &completed
}

// role says where an object stands in a statement.
type role uint8

const (
	pattern          role = iota // in the left side
	conditionPattern             // in the pattern of := or =>
	subject                      // in a term that is built
)

// An object is one occurrence of the object constructor.
type object struct {
	written     *term.Term
	role        role
	name        *term.Term // canonical, for comparing
	class       *term.Term
	attributes  []*term.Term
	rest        []*term.Term // what else the attribute set holds, such as a variable
	transformed bool
}

// attribute returns o's attribute with the operator f, or nil.
func (o *object) attribute(f *term.Symbol) *term.Term {
	if i := slices.IndexFunc(o.attributes, func(t *term.Term) bool { return t.Symbol == f }); i >= 0 {
		return o.attributes[i]
	}
	return nil
}

// A completion is the work on one statement.
type completion struct {
	*vocabulary
	m       *module.Module
	objects []*object // from left to right
	vars    []*term.Term
}

func newCompletion(m *module.Module, system *vocabulary, s *module.Statement) *completion {
	c := &completion{vocabulary: system, m: m, vars: s.Vars()}
	c.gather(s.LHS, pattern)
	for _, f := range s.Condition {
		left, right := subject, subject
		switch f.Kind {
		case module.Assignment:
			left = conditionPattern
		case module.Rewrite:
			right = conditionPattern
		}
		c.gather(f.LHS, left)
		c.gather(f.RHS, right)
	}
	c.gather(s.RHS, subject)
	return c
}

// gather notes the objects of t, which may be nil, each before those inside it.
func (c *completion) gather(t *term.Term, r role) {
	if t == nil {
		return
	}
	if t.Symbol == c.object {
		o := &object{written: t, role: r, name: term.Normalize(t.Args[0]), class: t.Args[1]}
		o.attributes, o.rest = c.split(t.Args[2], nil, nil)
		c.objects = append(c.objects, o)
	}
	for _, a := range t.Args {
		c.gather(a, r)
	}
}

// split appends the members of an attribute set to attributes or to rest.
func (c *completion) split(set *term.Term, attributes, rest []*term.Term) (_, _ []*term.Term) {
	switch {
	case set.Symbol == c.union:
		for _, a := range set.Args {
			attributes, rest = c.split(a, attributes, rest)
		}
	case c.isAttribute(set.Symbol):
		attributes = append(attributes, set)
	case !term.Equal(set, c.union.Identity):
		rest = append(rest, set)
	}
	return attributes, rest
}

// rebuild returns t, which may be nil, with its transformed objects.
func (c *completion) rebuild(t *term.Term) *term.Term {
	if t == nil || len(t.Args) == 0 {
		return t
	}
	args := t.Args
	if t.Symbol == c.object {
		if i := slices.IndexFunc(c.objects, func(o *object) bool { return o.written == t }); i >= 0 && c.objects[i].transformed {
			o := c.objects[i]
			args = []*term.Term{args[0], o.class, c.join(slices.Concat(o.attributes, o.rest))}
		}
	}
	rebuilt := make([]*term.Term, len(args))
	for i, a := range args {
		rebuilt[i] = c.rebuild(a)
	}
	switch {
	case slices.Equal(rebuilt, t.Args):
		return t
	case t.Symbol.Iter:
		return t.WithArgs(rebuilt)
	}
	return term.New(t.Symbol, rebuilt...)
}

func (c *completion) join(members []*term.Term) *term.Term {
	switch len(members) {
	case 0:
		return c.union.Identity
	case 1:
		return members[0]
	}
	return term.New(c.union, members...)
}

// share gives an object of the left side and its later occurrences the same attributes. Those
// that p lacks are matched by new variables, and those that an occurrence lacks stay as they were.
func (c *completion) share(p *object, later []*object, name func(int) string) {
	for _, o := range later {
		for _, attr := range o.attributes {
			if f := attr.Symbol; p.attribute(f) == nil {
				p.attributes = append(p.attributes, term.New(f, c.fresh(name, f.Domain[0].Top())))
			}
		}
	}
	for _, o := range later {
		for _, attr := range p.attributes {
			if o.attribute(attr.Symbol) == nil {
				o.attributes = append(o.attributes, attr)
			}
		}
		o.rest = p.rest
	}
}

// fresh returns a variable whose name is the first of name(1), name(2), ... that is not in use.
func (c *completion) fresh(name func(n int) string, s *term.Sort) *term.Term {
	for n := 1; ; n++ {
		if text := name(n); !slices.ContainsFunc(c.vars, func(v *term.Term) bool { return v.VarName() == text }) {
			v := c.m.Signature.Var(text, s)
			c.vars = append(c.vars, v)
			return v
		}
	}
}
