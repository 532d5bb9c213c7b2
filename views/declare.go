package views

import (
	"context"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/dialect"
	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A declarer contributes the declarations of a unit, and checks them.
type declarer struct {
	unit     *module.Unit
	attached []attachedDecl
	parser   *mixfix.Parser // set by attach
}

// An attachedDecl is a declaration that has an identity or hooks, and what it declared.
type attachedDecl struct {
	decl      *module.OpDecl
	symbol    *term.Symbol
	polymorph *term.Polymorph
}

func (c *declarer) sorts(a *assembler) error {
	u := c.unit
	for _, list := range u.Sorts {
		for _, t := range list {
			if !u.Library && !u.Strict && !dialect.OfUnit(u).AnyName && !isSortName(t.Name) {
				if strings.Contains(t.Name, ":") {
					return source.Errorf(t.Pos, "bad-sort-name", "%s cannot name a sort: with the colon, no variable of it could be written", t.Name)
				}
				// Maude refuses these too, but programs that were written for gomaude may have them.
				a.report.Warnf(t.Pos, "bad-sort-name", "the name of the sort %s should hold no period, and braces only around a list of names", t.Name)
			}
			if s := a.m.Signature.Sort(t.Name); s != nil && !u.Strict && !dialect.OfUnit(u).RepeatsDeclarations {
				a.report.Warnf(t.Pos, "redeclared-sort", "sort %s is already declared%s", t.Name, where(s.Pos))
			}
			a.sort(t.Name, t.Pos)
		}
	}
	for t := range c.types {
		for _, name := range append([]string{t.Name}, t.Others...) {
			if a.m.Signature.Sort(name) != nil {
				continue
			}
			if borrows(u, name) {
				d := derivationOf(a.m)
				d.borrowed = append(d.borrowed, name)
				a.report.Advisef(t.Pos, "borrowed-sort", "%s does not declare or import the sort %s, so it is left to the modules that use the theory%s",
					u.Name, name, source.Suggest(name, a.m.Signature.SortNames))
			} else if fault := module.UndeclaredSort(t.Pos, name, a.m.Signature); leavesToImporter(u) {
				a.report.Advisef(t.Pos, fault.Code, "%s", fault.Message)
			} else if err := patch(a.report, u, fault); err != nil {
				return err
			}
			a.sort(name, t.Pos)
		}
	}
	for _, chain := range u.Subsorts {
		for i := 1; i < len(chain); i++ {
			for _, super := range chain[i] {
				for _, sub := range chain[i-1] {
					a.subsort(a.m.Signature.Sort(sub.Name), a.m.Signature.Sort(super.Name))
				}
			}
		}
	}
	return nil
}

// types yields each type that a declaration of the unit mentions.
func (c *declarer) types(yield func(module.Type) bool) {
	u := c.unit
	each := func(types ...module.Type) bool {
		return !slices.ContainsFunc(types, func(t module.Type) bool { return !yield(t) })
	}
	for _, chain := range u.Subsorts {
		for _, list := range chain {
			if !each(list...) {
				return
			}
		}
	}
	for i := range u.Ops {
		op := &u.Ops[i]
		for j, t := range op.Domain {
			if !slices.Contains(op.Poly, j+1) && !yield(t) {
				return
			}
		}
		if !slices.Contains(op.Poly, 0) && !yield(op.Range) {
			return
		}
	}
	for _, v := range u.Vars {
		if !yield(v.Type) {
			return
		}
	}
	for _, s := range u.Strategies {
		if !each(s.Domain...) || !yield(s.Subject) {
			return
		}
	}
}

// resolve returns the sort or kind that t names. Its sorts exist. Where they are in several
// kinds, the first one counts.
func (c *declarer) resolve(a *assembler, t module.Type, asKind bool) (*term.Sort, error) {
	s, err := t.Resolve(a.m.Signature)
	if err != nil {
		return a.m.Signature.Sort(t.Name).Kind.Top(), patch(a.report, c.unit, err.(*source.Diagnostic))
	}
	if asKind {
		s = s.Kind.Top()
	}
	return s, nil
}

// arity resolves the types of a declaration, and leaves nil at the places that poly lists.
func (c *declarer) arity(a *assembler, domain []module.Type, result module.Type, asKinds bool, poly []int) ([]*term.Sort, *term.Sort, error) {
	n := len(domain)
	sorts := make([]*term.Sort, n+1)
	for i := range sorts {
		t, place := result, 0
		if i < n {
			t, place = domain[i], i+1
		}
		if !slices.Contains(poly, place) {
			var err error
			if sorts[i], err = c.resolve(a, t, asKinds); err != nil {
				return nil, nil, err
			}
		}
	}
	return sorts[:n:n], sorts[n], nil
}

func (c *declarer) ops(a *assembler) error {
	u := c.unit
	for _, op := range declarationOrder(u) {
		d := term.Declaration{Ctor: op.Ctor, Metadata: op.Metadata, Pos: op.Pos}
		var err error
		if d.Domain, d.Range, err = c.arity(a, op.Domain, op.Range, op.Partial, op.Poly); err != nil {
			return err
		}
		for _, name := range op.Names {
			if err := c.op(a, op, name, d); err != nil {
				return err
			}
		}
	}
	if len(u.Strategies) > 0 && !admit(a.m, u, module.Strategic) {
		a.report.Warnf(u.Strategies[0].Pos, "misplaced-declaration", "%s %s declares strategies, which belong in a strategy module", u.Kind, u.Name)
	}
	for _, s := range u.Strategies {
		domain, subject, err := c.arity(a, s.Domain, s.Subject, false, nil)
		if err != nil {
			return err
		}
		for _, name := range s.Names {
			a.strategy(&module.StrategyDecl{Name: name, Domain: domain, Subject: subject, Metadata: s.Metadata, Pos: s.Pos})
		}
	}
	return c.vars(a)
}

// declarationOrder returns the operator declarations of u. In parentheses they are a set, so one
// with ditto is put off if it may refer to a later one.
func declarationOrder(u *module.Unit) []*module.OpDecl {
	ops := make([]*module.OpDecl, 0, len(u.Ops))
	var late []*module.OpDecl
	for i := range u.Ops {
		op := &u.Ops[i]
		if op.Ditto && dialect.OfUnit(u).DittoLooksAhead && slices.ContainsFunc(u.Ops[i+1:], func(d module.OpDecl) bool {
			return !d.Ditto && slices.ContainsFunc(d.Names, func(name string) bool { return slices.Contains(op.Names, name) })
		}) {
			late = append(late, op)
		} else {
			ops = append(ops, op)
		}
	}
	return append(ops, late...)
}

func (c *declarer) op(a *assembler, op *module.OpDecl, name string, d term.Declaration) (err error) {
	attrs := op.Attributes
	if op.FrozenAll {
		attrs.Frozen = allArguments(len(d.Domain))
	}
	polymorphic := d.Range == nil || slices.Contains(d.Domain, nil)
	if !c.unit.Library {
		checkAttributes(name, &d, &attrs, a.report)
	}
	normalizeAttributes(len(d.Domain), &attrs)
	declared := attachedDecl{decl: op}
	if polymorphic {
		declared.polymorph = a.polymorph(name, d, &attrs)
	} else {
		attrs.Poly = nil
		previous := a.overloaded(name, &d)
		switch {
		case op.Ditto && previous != nil:
			if !compatible(&attrs, &term.Attributes{}) {
				a.report.Warnf(op.Pos, "bad-ditto", "ditto on %s goes with no attribute but ctor and metadata", name)
			}
			attrs = previous.Attributes
		case op.Ditto:
			a.report.Warnf(op.Pos, "bad-ditto", "ditto on %s has no earlier declaration to refer to", name)
		}
		if previous != nil && !dialect.OfUnit(c.unit).OverloadsParameters && fromParameterTheory(a.m, previous) {
			a.report.Warnf(op.Pos, "overloads-parameter", "this declaration overloads %s of a parameter, which a view may map to something else", name)
		}
		if declared.symbol, err = a.op(name, d, &attrs); err != nil {
			return err
		}
	}
	if !op.Identity.IsZero() || len(op.OpHooks)+len(op.TermHooks) > 0 {
		c.attached = append(c.attached, declared)
	}
	return nil
}

func (c *declarer) vars(a *assembler) error {
	declared := map[string]*term.Sort{}
	for _, v := range c.unit.Vars {
		s, err := c.resolve(a, v.Type, false)
		if err != nil {
			return err
		}
		for _, name := range v.Names {
			if earlier, ok := declared[name]; !ok {
				declared[name] = s
				a.m.Vars = append(a.m.Vars, module.Variable{Name: name, Sort: s})
			} else if earlier != s || !dialect.OfUnit(c.unit).RepeatsDeclarations {
				a.report.Warnf(v.Type.Pos, "redeclared-variable", "variable %s is already declared", name)
			}
		}
	}
	return nil
}

func (c *declarer) attach(a *assembler) error {
	sig := a.m.Signature
	c.parser = mixfix.New(sig, mixfix.Scope{Variables: variableSorts(a.m.Vars)})
	// Hooks come first, because an identity may be a literal such as 1, which needs them.
	for _, pass := range [...]func(*assembler, *module.OpDecl, *term.Symbol) (attachments, error){c.hooks, c.identity} {
		for _, d := range c.attached {
			symbols := []*term.Symbol{d.symbol}
			if d.polymorph != nil {
				symbols = d.polymorph.Instances
			}
			if len(symbols) == 0 {
				continue
			}
			more, err := pass(a, d.decl, symbols[0])
			if err != nil {
				return err
			}
			for _, f := range symbols {
				a.attach(f, more, d.decl.Pos)
			}
		}
	}
	for _, decl := range c.unit.Classes {
		class := module.Class{Sort: sig.Sort(decl.Name.Name)}
		for _, attr := range decl.Attributes {
			s, _ := attr.Type.Resolve(sig)
			for _, op := range a.m.Own.Ops {
				if d := op.Decl(); op.Symbol.Name == attr.Name && len(d.Domain) == 1 && d.Domain[0] == s {
					class.Attributes = append(class.Attributes, module.Attribute{Symbol: op.Symbol, Sort: s})
					break
				}
			}
		}
		a.m.All.Classes = append(a.m.All.Classes, class)
	}
	return nil
}

func variableSorts(vars []module.Variable) map[string]*term.Sort {
	sorts := make(map[string]*term.Sort, len(vars))
	for _, v := range vars {
		sorts[v.Name] = v.Sort
	}
	return sorts
}

func (c *declarer) identity(a *assembler, op *module.OpDecl, f *term.Symbol) (attachments, error) {
	if op.Identity.IsZero() || !f.LeftID && !f.RightID {
		return attachments{}, nil
	}
	place := 1
	if f.LeftID {
		place = 0
	}
	if f.Polymorph != nil && f.Polymorph.Decl.Domain[place] == nil {
		return attachments{}, source.Errorf(op.Pos, "bad-identity", "%s cannot have an identity at a polymorphic argument", f.Name)
	}
	kind := f.Domain[place]
	t, err := readTerm(c.parser, a.m.Signature, op.Identity, kind, a.report)
	if err != nil {
		return attachments{}, at(op.Pos, err)
	}
	if !t.IsGround() {
		return attachments{}, source.Errorf(op.Pos, "bad-identity", "the identity of %s has a variable", f.Name)
	}
	return attachments{identity: term.Normalize(t)}, nil
}

func (c *declarer) hooks(a *assembler, op *module.OpDecl, f *term.Symbol) (more attachments, err error) {
	sig := a.m.Signature
	for _, h := range op.OpHooks {
		g := findOp(sig, h)
		if g == nil {
			return more, source.Errorf(op.Pos, "bad-hook", "op-hook %s of %s names the operator %s, which is not declared with that arity", h.Name, f.Name, h.Op)
		}
		more.opHooks = append(more.opHooks, term.OpHook{Name: h.Name, Symbol: g})
	}
	for _, h := range op.TermHooks {
		t, err := readTerm(c.parser, sig, h.Term, nil, a.report)
		if err != nil {
			return more, at(op.Pos, err)
		}
		more.termHooks = append(more.termHooks, term.TermHook{Name: h.Name, Term: term.Normalize(t)})
	}
	return more, nil
}

func findOp(sig *term.Signature, h module.OpHookDecl) *term.Symbol {
	for _, f := range sig.Named(h.Op) {
		if fitsArity(sig, h.Domain, h.Range, f.Domain, f.Range) {
			return f
		}
	}
	return nil
}

// readTerm returns the term, as written, that a bubble holds. kind may be nil for any.
func readTerm(parser *mixfix.Parser, sig *term.Signature, b module.Bubble, kind *term.Kind, report source.Reporter) (*term.Term, error) {
	if b.Build == nil {
		if f := soleConstant(sig, b.Tokens, kind); f != nil {
			return term.New(f), nil
		}
		return parser.Term(context.Background(), b.Tokens, kind, report)
	}
	t, err := b.Build(sig)
	if err == nil && kind != nil && t.Sort.Kind != kind {
		return nil, source.Errorf(source.Pos{}, "wrong-kind", "%s is not of the kind %s", t, kind.Top())
	}
	return t, err
}

// soleConstant returns the constant that tokens name, if that is plain without a grammar, which
// saves making one for a module of the library whose statements are never needed.
func soleConstant(sig *term.Signature, tokens []token.Token, kind *term.Kind) (constant *term.Symbol) {
	if len(tokens) != 1 {
		return nil
	}
	for _, f := range sig.Named(tokens[0].Text) {
		if f.Arity() == 0 && (kind == nil || f.Range == kind) {
			if constant != nil {
				return nil
			}
			constant = f
		}
	}
	return constant
}
