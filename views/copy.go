package views

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// A translation is what a renaming, an instantiation or a parameter's qualification does to the
// names of one signature. Whatever it does not mention stays.
type translation struct {
	sorts      map[string]string
	label      func(string) string // may be nil
	ops        map[*term.Symbol]opImage
	polymorphs map[*term.Polymorph]opImage
	strategies []strategyImage
	// byClass holds the images of attributes that depend on the class.
	byClass map[*term.Symbol][]classImage
	// contested are the operators that two parameters share, and that their views map differently.
	contested []*term.Symbol
}

// An opImage is what becomes of an operator.
type opImage struct {
	name string
	// syntax, if set, replaces the operator's prec, gather, format and latex.
	syntax *term.Attributes
	// shared says that the operator is a theory's, so that its image is declared by the target of
	// the view, with attributes of its own.
	shared bool
	// term, if set, replaces the operator in terms. Its To is over the signature that via leaves.
	term *module.TermMapping
	via  *viewTarget
}

// A strategyImage is what becomes of the strategies of one name on the same kinds.
type strategyImage struct {
	decl *module.StrategyDecl
	name string
	expr *module.StrategyMapping // like opImage.term
	via  *viewTarget
}

// A viewTarget is the target of a view with the names that it has in an instance.
type viewTarget struct {
	signature *term.Signature
	names     *translation
}

func newTranslation() *translation {
	return &translation{sorts: map[string]string{}, ops: map[*term.Symbol]opImage{}, polymorphs: map[*term.Polymorph]opImage{}}
}

func (t *translation) sort(name string) string { return lookUpName(t.sorts, name) }

func lookUpName(names map[string]string, name string) string {
	if image, ok := names[name]; ok {
		return image
	}
	return name
}

func (t *translation) op(f *term.Symbol) opImage {
	image, ok := t.ops[f]
	if !ok && f.Polymorph != nil {
		image, ok = t.polymorphs[f.Polymorph]
	}
	if !ok || image.term != nil {
		image.name = f.Name
	}
	return image
}

func (t *translation) strategy(name string, domain []*term.Sort) strategyImage {
	for _, image := range t.strategies {
		if image.decl.Name == name && sameKinds(image.decl.Domain, domain) {
			return image
		}
	}
	return strategyImage{name: name}
}

// morphism returns t as a morphism between two signatures.
func (t *translation) morphism(from, to *term.Signature) *module.Morphism {
	h := &module.Morphism{
		From: from, To: to,
		SortName:  t.sort,
		OpName:    func(f *term.Symbol) string { return t.op(f).name },
		LabelName: t.label,
		Expand: func(f *term.Symbol) (*module.TermMapping, *module.Morphism) {
			image := t.op(f)
			if image.term == nil {
				return nil, nil
			}
			return image.term, image.via.into(to)
		},
		Call: func(name string, domain []*term.Sort) (string, *module.StrategyMapping, *module.Morphism) {
			image := t.strategy(name, domain)
			if image.expr == nil {
				return image.name, nil, nil
			}
			return image.name, image.expr, image.via.into(to)
		},
	}
	if len(t.byClass) > 0 {
		h.Attribute = func(class *term.Sort, f *term.Symbol) *term.Symbol {
			if image, _ := t.attribute(class, f); !t.splits(f) || image.term != nil {
				return nil
			}
			return t.attributeSymbol(h, class, f)
		}
	}
	return h
}

// into returns the morphism from the target to an instance. With no v, the two are the same.
func (v *viewTarget) into(instance *term.Signature) *module.Morphism {
	if v == nil {
		return &module.Morphism{From: instance, To: instance}
	}
	return v.names.morphism(v.signature, instance)
}

// copyInto completes m as the image of base under t. Its parameters and imports are set.
func (ev *evaluator) copyInto(m, base *module.Module, t *translation) error {
	if err := ev.assemble(m, &copier{from: base, names: t}); err != nil {
		return err
	}
	h := t.morphism(base.Signature, m.Signature)
	for _, v := range base.Vars {
		m.Vars = append(m.Vars, module.Variable{Name: v.Name, Sort: h.Sort(v.Sort)})
	}
	if slices.ContainsFunc(t.strategies, func(image strategyImage) bool { return image.expr != nil }) {
		for _, d := range base.Statements().Admissible().Definitions {
			if h.Definition(d) == nil {
				ev.Report.Warnf(d.Pos, "lost-definition", "this definition is not used in %s, where a view makes %s an expression that is not a call", m.Name, d.Name)
			}
		}
	}
	m.Source = func() *module.Statements { return h.Statements(base.Statements()) }
	return nil
}

// checkSortImages makes sure that h has an image for every sort.
func checkSortImages(h *module.Morphism) error {
	for _, s := range h.From.Sorts {
		if h.Sort(s) == nil {
			return noImage("sort", s.Name)
		}
	}
	return nil
}

// checkOpImages makes sure that h, which has an image for every sort, can translate any term.
func checkOpImages(h *module.Morphism, t *translation) error {
	for _, f := range h.From.Symbols {
		if t.op(f).term == nil && h.Symbol(f) == nil {
			return noImage("operator", f.Name)
		}
	}
	return nil
}

func noImage(noun, name string) error {
	return source.Errorf(source.Pos{}, "no-image", "%s %s has no counterpart in the module that this expression makes", noun, name)
}

// A copier contributes the own declarations of another module: those of an import as they are,
// or those of the base of a renaming or an instantiation under their new names.
type copier struct {
	from  *module.Module
	names *translation // nil for an import
	h     module.Morphism

	symbols    []*term.Symbol // the images of from.Own.Ops
	polymorphs []*term.Polymorph
}

func (c *copier) sorts(a *assembler) error {
	if c.names != nil {
		c.h = *c.names.morphism(c.from.Signature, a.m.Signature)
	}
	for _, s := range c.from.Own.Sorts {
		name := s.Name
		if c.names != nil {
			name = c.names.sort(name)
		}
		if other := a.m.Signature.Sort(name); other != nil && c.clashes(a.m, s, other) {
			a.report.Advisef(a.m.Unit.Pos, "imported-twice", "%s imports two sorts called %s, which become one: one is declared%s and one%s", a.m.Name, name, where(other.Pos), where(s.Pos))
		}
		a.sort(name, s.Pos)
	}
	if c.names != nil {
		if err := checkSortImages(&c.h); err != nil {
			return err
		}
	}
	for _, s := range c.from.Own.Subsorts {
		// A view may send both sorts to the same one.
		if sub, super := c.h.Sort(s.Sub), c.h.Sort(s.Super); sub != super {
			a.subsort(sub, super)
		}
	}
	return nil
}

// clashes reports whether it may be a surprise that s becomes one with the sort other of m. It is
// none for a borrowed sort, nor for a parameter, which has the sorts of each theory that its own
// covers. A sort with no position is from a metamodule, often a flat copy of the other's module.
func (c *copier) clashes(m *module.Module, s, other *term.Sort) bool {
	if m.Unit == nil || m.Unit.Library || m.Unit.Strict || !other.Pos.IsValid() || !s.Pos.IsValid() {
		return false
	}
	return derivationOf(c.from).origin != parameterCopy &&
		!slices.ContainsFunc(m.Parts, func(part *module.Module) bool { return slices.Contains(borrowedSorts(part), other.Name) })
}

func (c *copier) declaration(d *term.Declaration) term.Declaration {
	image := *d
	image.Domain = c.h.Sorts(d.Domain)
	if d.Range != nil {
		image.Range = c.h.Sort(d.Range)
	}
	return image
}

func (c *copier) ops(a *assembler) error {
	own := &c.from.Own
	for _, p := range own.Polymorphs {
		name, attrs := p.Name, &p.Attributes
		if c.names != nil {
			if image, ok := c.names.polymorphs[p]; ok {
				name, attrs = image.name, withSyntax(a, attrs, image, &p.Decl)
			}
		}
		c.polymorphs = append(c.polymorphs, a.polymorph(name, c.declaration(&p.Decl), attrs))
	}
	c.symbols = make([]*term.Symbol, len(own.Ops))
	for i, op := range own.Ops {
		name, attrs, d := op.Symbol.Name, &op.Symbol.Attributes, c.declaration(op.Decl())
		if c.names != nil {
			image := c.names.op(op.Symbol)
			if c.names.splits(op.Symbol) {
				if class := owner(c.from, i); class != nil {
					image, _ = c.names.attribute(class, op.Symbol)
				}
			}
			name, attrs = image.name, withSyntax(a, attrs, image, &d)
			if image.shared {
				if target := a.overloaded(name, &d); target != nil && sameAxioms(attrs, &target.Attributes) {
					attrs = &target.Attributes
				}
			}
		}
		f, err := a.op(name, d, attrs)
		if err != nil {
			return err
		}
		f.Decls[len(f.Decls)-1].QidClass = d.QidClass
		c.symbols[i] = f
	}
	for _, s := range own.Strategies {
		image := *s
		image.Domain, image.Subject = c.h.Sorts(s.Domain), c.h.Sort(s.Subject)
		if c.names != nil {
			image.Name = c.names.strategy(s.Name, s.Domain).name
		}
		a.strategy(&image)
	}
	return nil
}

// withSyntax returns attrs with the syntax that a renaming gives.
func withSyntax(a *assembler, attrs *term.Attributes, image opImage, d *term.Declaration) *term.Attributes {
	if image.syntax == nil {
		return attrs
	}
	changed, s := *attrs, image.syntax
	changed.HasPrec, changed.Prec, changed.Gather, changed.Format, changed.Latex = s.HasPrec, s.Prec, s.Gather, s.Format, s.Latex
	checkSyntax(image.name, len(d.Domain), &changed, d.Pos, a.report)
	return &changed
}

func (c *copier) attach(a *assembler) error {
	if c.names != nil {
		if err := checkOpImages(&c.h, c.names); err != nil {
			return err
		}
	}
	own := &c.from.Own
	for i, p := range own.Polymorphs {
		if len(p.Instances) > 0 {
			more := c.attachments(p.Instances[0])
			for _, f := range c.polymorphs[i].Instances {
				a.attach(f, more, p.Decl.Pos)
			}
		}
	}
	for i, op := range own.Ops {
		f := op.Symbol
		if (f.Identity != nil || f.OpHooks != nil || f.TermHooks != nil) && (i == 0 || own.Ops[i-1].Symbol != f) {
			a.attach(c.symbols[i], c.attachments(f), op.Decl().Pos)
		}
	}
	for _, class := range own.Classes {
		image := module.Class{Sort: c.h.Sort(class.Sort)}
		for _, attr := range class.Attributes {
			f := c.h.Symbol(attr.Symbol)
			if c.names != nil {
				f = c.names.attributeSymbol(&c.h, class.Sort, attr.Symbol)
			}
			if f != nil {
				image.Attributes = append(image.Attributes, module.Attribute{Symbol: f, Sort: c.h.Sort(attr.Sort)})
			}
		}
		a.m.All.Classes = append(a.m.All.Classes, image)
	}
	return nil
}

func (c *copier) attachments(f *term.Symbol) attachments {
	more := attachments{identity: c.h.Term(f.Identity), imported: true}
	for _, h := range f.OpHooks {
		if g := c.h.Symbol(h.Symbol); g != nil {
			more.opHooks = append(more.opHooks, term.OpHook{Name: h.Name, Symbol: g})
		}
	}
	for _, h := range f.TermHooks {
		more.termHooks = append(more.termHooks, term.TermHook{Name: h.Name, Term: c.h.Term(h.Term)})
	}
	return more
}
