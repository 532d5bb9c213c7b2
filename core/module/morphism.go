package module

import (
	"math/big"
	"slices"

	"github.com/gomaude/gomaude/core/term"
)

// A Morphism translates sorts, operators, terms and statements from one signature to another.
// With only From and To set it keeps every name, which is how an import is seen from the
// importing module. To must have an image for all that is translated. Terms come out canonical.
// A Morphism is not safe for concurrent use.
type Morphism struct {
	From, To *term.Signature

	// Each of these may be nil, to change nothing.
	SortName  func(name string) string
	OpName    func(f *term.Symbol) string
	LabelName func(label string) string
	// Expand returns the mapping that replaces f by a term, as a view may, or nil. The mapping's
	// To goes through via to reach this morphism's To.
	Expand func(f *term.Symbol) (mapping *TermMapping, via *Morphism)
	// Attribute returns the image of the operator f among the attributes of an object of a class,
	// or nil if it is the usual one.
	Attribute func(class *term.Sort, f *term.Symbol) *term.Symbol
	// Call returns the new name of a strategy on arguments of these kinds or, like Expand, a
	// mapping that replaces its calls by an expression.
	Call func(name string, domain []*term.Sort) (image string, mapping *StrategyMapping, via *Morphism)

	symbols map[*term.Symbol]*term.Symbol
	vars    map[term.VarKey]*term.Term

	raw      bool // terms are left as written
	expanded bool // Expand has replaced an operator
	// While the right side of a mapping is translated: the values of its variables, and the
	// variables of those values, which its own patterns must not capture.
	values map[string]*term.Term
	free   []*term.Term
}

// Sort returns the image of a sort or error supersort, or nil if it has none.
func (h *Morphism) Sort(s *term.Sort) *term.Sort {
	if s.IsKind() {
		if image := h.Sort(s.Kind.Sorts[1]); image != nil {
			return image.Kind.Top()
		}
		return nil
	}
	if h.SortName != nil {
		return h.To.Sort(h.SortName(s.Name))
	}
	return h.To.Sort(s.Name)
}

// Sorts returns the images of sorts. The nil of a polymorphic place stays nil.
func (h *Morphism) Sorts(sorts []*term.Sort) []*term.Sort {
	if len(sorts) == 0 {
		return nil
	}
	images := make([]*term.Sort, len(sorts))
	for i, s := range sorts {
		if s != nil {
			images[i] = h.Sort(s)
		}
	}
	return images
}

// Symbol returns the image of f, or nil if it has none.
func (h *Morphism) Symbol(f *term.Symbol) *term.Symbol {
	image, ok := h.symbols[f]
	if !ok {
		if h.symbols == nil {
			h.symbols = map[*term.Symbol]*term.Symbol{}
		}
		image = h.findSymbol(f)
		h.symbols[f] = image
	}
	return image
}

func (h *Morphism) findSymbol(f *term.Symbol) *term.Symbol {
	if f.Tested != nil {
		if s := h.Sort(f.Tested); s != nil {
			return h.To.SortTest(s, f.Strategy != nil)
		}
		return nil
	}
	name := f.Name
	if h.OpName != nil {
		name = h.OpName(f)
	}
	kinds := make([]*term.Kind, 0, 8)
	for i := 0; i <= len(f.Domain); i++ {
		k := f.Range
		if i < len(f.Domain) {
			k = f.Domain[i]
		}
		image := h.Sort(k.Top())
		if image == nil {
			return nil
		}
		kinds = append(kinds, image.Kind)
	}
	domain, result := kinds[:len(f.Domain)], kinds[len(f.Domain)]
	if f.Polymorph != nil {
		// An ordinary operator of the same name and kinds would be found first.
		for _, g := range h.To.Named(name) {
			if g.Polymorph != nil && g.Range == result && slices.Equal(g.Domain, domain) {
				return g
			}
		}
	}
	return h.To.Lookup(name, domain, result)
}

// Term returns the image of t, which may be nil.
func (h *Morphism) Term(t *term.Term) *term.Term {
	switch {
	case t == nil:
		return nil
	case t.IsVar():
		return h.variable(t)
	case t.IsLiteral():
		return h.literal(t)
	case h.Attribute != nil && IsObject(t):
		return h.apply(h.Symbol(t.Symbol), append(h.Terms(t.Args[:2]), h.attributeSet(t.Args[1].Sort, t.Args[2])))
	}
	args := h.Terms(t.Args)
	if h.Expand != nil {
		if mapping, via := h.Expand(t.Symbol); mapping != nil {
			h.expanded = true
			return unfold(t, args, func(args []*term.Term) *term.Term {
				return h.binding(via, mapping.From.Args, args).Term(mapping.To)
			})
		}
	}
	switch f := h.Symbol(t.Symbol); {
	case t.Symbol.Iter && f.Iter:
		return term.Iterate(f, t.Count(), args[0])
	case t.Symbol.Iter || t.Symbol.Assoc && !f.Assoc:
		return unfold(t, args, func(args []*term.Term) *term.Term { return h.apply(f, args) })
	default:
		return h.apply(f, args)
	}
}

// IsObject reports whether t is an object, whose arguments are its name, class and attributes.
func IsObject(t *term.Term) bool {
	return len(t.Args) == 3 && t.Symbol.Special() == "ObjectConstructorSymbol"
}

// attributeSet is Term for the attributes of an object of a class.
func (h *Morphism) attributeSet(class *term.Sort, set *term.Term) *term.Term {
	switch {
	case len(set.Args) == 1 && !set.Symbol.Iter:
		if f := h.Attribute(class, set.Symbol); f != nil {
			return h.apply(f, h.Terms(set.Args))
		}
	case len(set.Args) > 1 && set.Symbol.Assoc && set.Symbol.Comm:
		members := make([]*term.Term, len(set.Args))
		for i, a := range set.Args {
			members[i] = h.attributeSet(class, a)
		}
		return h.apply(h.Symbol(set.Symbol), members)
	}
	return h.Term(set)
}

func (h *Morphism) apply(f *term.Symbol, args []*term.Term) *term.Term {
	if h.raw && !f.Iter {
		return term.New(f, args...)
	}
	return term.Apply(f, args...)
}

// binding returns via, set to give values to the variables of a mapping.
func (h *Morphism) binding(via *Morphism, vars, values []*term.Term) *Morphism {
	bound := *via
	bound.raw, bound.values = h.raw, make(map[string]*term.Term, len(vars))
	for i, v := range vars {
		bound.values[v.VarName()] = values[i]
	}
	return &bound
}

// unfold applies op once for each occurrence of t's operator that t's top stands for.
func unfold(t *term.Term, args []*term.Term, op func([]*term.Term) *term.Term) *term.Term {
	switch {
	case t.Symbol.Iter:
		result, one := args[0], big.NewInt(1)
		for n := new(big.Int).Set(t.Count()); n.Sign() > 0; n.Sub(n, one) {
			result = op([]*term.Term{result})
		}
		return result
	case t.Symbol.Assoc:
		result := args[0]
		for _, a := range args[1:] {
			result = op([]*term.Term{result, a})
		}
		return result
	}
	return op(args)
}

// Terms returns the images of terms.
func (h *Morphism) Terms(terms []*term.Term) []*term.Term {
	if len(terms) == 0 {
		return nil
	}
	images := make([]*term.Term, len(terms))
	for i, t := range terms {
		images[i] = h.Term(t)
	}
	return images
}

func (h *Morphism) variable(v *term.Term) *term.Term {
	key := v.Key()
	if value := h.values[key.Name]; value != nil {
		return value
	}
	for slices.ContainsFunc(h.free, func(v *term.Term) bool { return v.VarName() == key.Name }) {
		key.Name += "#"
	}
	image := h.vars[key]
	if image == nil {
		if h.vars == nil {
			h.vars = map[term.VarKey]*term.Term{}
		}
		image = h.To.Var(key.Name, h.Sort(key.Sort))
		h.vars[key] = image
	}
	return image
}

func (h *Morphism) literal(t *term.Term) *term.Term {
	f := h.Symbol(t.Symbol)
	if x, ok := t.Float(); ok {
		return term.NewFloat(f, x)
	}
	if x, ok := t.SMTNumber(); ok {
		return term.NewSMTNumber(f, x)
	}
	text, _ := t.Text()
	return term.NewText(f, text)
}

// Condition returns the image of c.
func (h *Morphism) Condition(c Condition) Condition {
	c = slices.Clone(c)
	for i := range c {
		f := &c[i]
		f.LHS, f.RHS = h.Term(f.LHS), h.Term(f.RHS)
		if f.Sort != nil {
			f.Sort = h.Sort(f.Sort)
		}
	}
	return c
}

// Statement returns the image of s.
func (h *Morphism) Statement(s *Statement) *Statement {
	if s.Written == nil {
		h.expanded = false
		if image := h.statement(s); !h.expanded {
			return image
		}
	}
	// The image may have nests of an associative operator, which are shown.
	h.raw = true
	image := h.statement(s.AsWritten())
	h.raw = false
	return image.Canonical()
}

func (h *Morphism) statement(s *Statement) *Statement {
	image := *s
	image.LHS, image.RHS = h.Term(s.LHS), h.Term(s.RHS)
	if s.Sort != nil {
		image.Sort = h.Sort(s.Sort)
	}
	image.Condition = h.Condition(s.Condition)
	h.attributes(&image.StatementAttributes)
	return &image
}

func (h *Morphism) attributes(a *StatementAttributes) {
	a.Label = h.label(a.Label)
	a.Print = slices.Clone(a.Print)
	for i := range a.Print {
		a.Print[i].Var = h.Term(a.Print[i].Var)
	}
}

func (h *Morphism) label(label string) string {
	if h.LabelName == nil || label == "" {
		return label
	}
	return h.LabelName(label)
}

// Strategy returns the image of e.
func (h *Morphism) Strategy(e *Strategy) *Strategy {
	image := *e
	image.Args, image.Pattern, image.Condition = h.Terms(e.Args), h.Term(e.Pattern), h.Condition(e.Condition)
	switch {
	case e.Kind == ApplyRule:
		image.Name = h.label(e.Name)
	case e.Kind == Call && h.Call != nil:
		domain := make([]*term.Sort, len(e.Args))
		for i, a := range e.Args {
			domain[i] = a.Sort
		}
		name, mapping, via := h.Call(e.Name, domain)
		if mapping != nil {
			bound := h.binding(via, mapping.From.Args, image.Args)
			for _, a := range image.Args {
				bound.free = term.AppendVars(bound.free, a)
			}
			return bound.Strategy(mapping.To)
		}
		image.Name = name
	}
	image.Substitution = slices.Clone(e.Substitution)
	for i, b := range e.Substitution {
		// The variable is the rule's, so no mapping gives it a value.
		image.Substitution[i] = term.Binding{Var: h.To.Var(b.Var.VarName(), h.Sort(b.Var.Sort)), Value: h.Term(b.Value)}
	}
	image.Subs = slices.Clone(e.Subs)
	for i, sub := range e.Subs {
		image.Subs[i] = h.Strategy(sub)
	}
	return &image
}

// Definition returns the image of d, or nil if the strategy that it defines becomes an
// expression other than a call.
func (h *Morphism) Definition(d *StrategyDef) *StrategyDef {
	head := h.Strategy(&Strategy{Kind: Call, Name: d.Name, Args: d.Args})
	if head.Kind != Call {
		return nil
	}
	image := *d
	image.Name, image.Args = head.Name, head.Args
	image.Body, image.Condition = h.Strategy(d.Body), h.Condition(d.Condition)
	h.attributes(&image.StatementAttributes)
	return &image
}

// Statements returns the images of all that are admissible.
func (h *Morphism) Statements(all *Statements) *Statements {
	all, images := all.Admissible(), new(Statements)
	for _, list := range [...][]*Statement{all.Memberships, all.Equations, all.Rules} {
		for _, s := range list {
			images.Add(h.Statement(s))
		}
	}
	for _, d := range all.Definitions {
		if image := h.Definition(d); image != nil {
			images.Definitions = append(images.Definitions, image)
		}
	}
	return images
}
