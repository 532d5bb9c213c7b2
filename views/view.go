package views

import (
	"context"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/dialect"
	"github.com/gomaude/gomaude/core/mixfix"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/core/token"
)

// A resolvedView is a view's Derivation.
type resolvedView struct {
	key  string
	text string // as it stands in the name of a sort
	expr *module.Expr
	rank int
	// names sends the theory's signature to the target's. Its mappings to terms have no via.
	names *translation

	// Of an instance:
	base      *module.View
	arguments []argument
	bound     []string
}

func resolved(v *module.View) *resolvedView { return v.Derivation.(*resolvedView) }

// BuildView implements module.Resolver.
func (ev *evaluator) BuildView(u *module.ViewUnit) (*module.View, error) {
	parameters, err := ev.parameters(u.Parameters)
	if err != nil {
		return nil, err
	}
	if strings.ContainsAny(u.Name, "()[]{},") && !dialect.OfView(u).AnyName {
		ev.Report.Warnf(u.Pos, "bad-view-name", "the name of view %s holds a bracket or a comma, which will confuse the names of the sorts that it instantiates", u.Name)
	}
	v := &module.View{Name: u.Name, Unit: u, Parameters: parameters}
	if v.From, err = ev.module(u.From, nil); err != nil {
		return nil, err
	}
	if v.To, err = ev.module(u.To, parameters); err != nil {
		return nil, err
	}
	if !v.From.Kind.Is(module.Theory) {
		return nil, source.Errorf(u.Pos, "bad-view", "a view goes from a theory, and %s is a module", v.From.Name)
	}
	if len(v.To.Parameters) > 0 {
		return nil, source.Errorf(u.Pos, "free-parameters", "%s cannot be the target of a view, because it has free parameters", v.To.Name)
	}
	for _, p := range parameters {
		if !dialect.OfView(u).UnusedViewParameters && !slices.Contains(derivationOf(v.To).bound, p.Name) || v.To.Kind.Is(module.Theory) {
			return nil, source.Errorf(u.Pos, "bad-view", "the target of view %s must be a module that uses the parameter %s", u.Name, p.Name)
		}
	}
	b := &viewBuilder{View: v, required: requirementsOf(v.From), names: newTranslation(), report: ev.Report}
	b.mappings = ev.desugarMappings(v.From, u.Mappings)
	for _, step := range [...]func() error{b.mapSorts, b.mapToTerms, b.mapOps, b.mapStrategies} {
		if err := step(); err != nil {
			return nil, at(u.Pos, err)
		}
	}
	b.checkClasses()
	v.Derivation = &resolvedView{key: u.Name, text: token.Plain(u.Name), expr: module.NameExpr(u.Name), names: b.names}
	return v, nil
}

// A viewBuilder finds the image of each part of a view's theory.
type viewBuilder struct {
	*module.View
	mappings []module.Mapping
	required *requirements
	names    *translation
	h        *module.Morphism // names, once the sorts are mapped
	report   source.Reporter
}

// missing returns the error for a sort, operator or strategy of the theory whose image, which has
// the same name unless a mapping gives another, is not among the target's.
func (b *viewBuilder) missing(kind module.MappingKind, image, name string, targets iter.Seq[string]) error {
	keyword := kind.Keyword()
	i := slices.IndexFunc(b.mappings, func(m module.Mapping) bool { return m.Kind == kind && m.From == name && m.To == image })
	pos := b.Unit.Pos
	if i >= 0 && b.mappings[i].Pos.IsValid() {
		pos = b.mappings[i].Pos
	}
	var fault string
	switch {
	case slices.Contains(slices.Collect(targets), image):
		fault = fmt.Sprintf("maps %s %s of %s to %s, which %s does not have on the same sorts", keyword, name, b.From.Name, image, b.To.Name)
	case kind == module.SortMapping && !slices.Contains(b.required.sorts, name):
		fault = fmt.Sprintf("needs the sort %s of %s, which it cannot map and %s does not have", name, b.From.Name, b.To.Name)
	case i >= 0:
		fault = fmt.Sprintf("maps %s %s to %s, which %s does not have%s", keyword, name, image, b.To.Name, source.Suggest(image, targets))
	default:
		fault = fmt.Sprintf("lacks a mapping for %s %s of %s; add one, as in: %[1]s %[2]s to ... .", keyword, name, b.From.Name)
	}
	return source.Errorf(pos, "incomplete-view", "view %s %s", b.Name, fault)
}

// idle reports a mapping that applies to nothing that the theory requires.
func (b *viewBuilder) idle(mapping *module.Mapping, exists bool) {
	switch {
	case mapping.From == mapping.To:
	case exists:
		b.report.Warnf(mapping.Pos, "bad-mapping", "%s %s comes from a module, so a view cannot map it", mapping.Kind.Keyword(), mapping.From)
	default:
		b.report.Advisef(mapping.Pos, "idle-mapping", "%s has no such %s %s", b.From.Name, mapping.Kind.Keyword(), mapping.From)
	}
}

// fresh reports whether mapping is the first to apply to something, and warns if it is not.
func fresh(report source.Reporter, mapping *module.Mapping, taken bool) bool {
	if taken {
		report.Warnf(mapping.Pos, "multiple-mappings", "another mapping applies to %s %s, so this one is ignored", mapping.Kind.Keyword(), mapping.From)
	}
	return !taken
}

// isFixed reports whether a sort of the view's theory is declared by a module that it imports.
func (b *viewBuilder) isFixed(sort string) bool {
	return !slices.Contains(b.required.sorts, sort) && !isBorrowed(withParts(b.From), sort)
}

func (b *viewBuilder) mapSorts() error {
	from := b.From.Signature
	for i := range b.mappings {
		switch mapping := &b.mappings[i]; mapping.Kind {
		case module.LabelMapping:
			b.report.Warnf(mapping.Pos, "bad-mapping", "a view cannot map labels")
		case module.SortMapping:
			if _, taken := b.names.sorts[mapping.From]; !slices.Contains(b.required.sorts, mapping.From) {
				b.idle(mapping, from.Sort(mapping.From) != nil)
			} else if fresh(b.report, mapping, taken) {
				b.names.sorts[mapping.From] = mapping.To
			}
			b.Mappings = append(b.Mappings, *mapping)
		case module.OpMapping, module.StratMapping:
			b.Mappings = append(b.Mappings, *mapping)
		}
	}
	b.h = b.names.morphism(from, b.To.Signature)
	for _, s := range from.Sorts {
		if b.h.Sort(s) == nil {
			return b.missing(module.SortMapping, b.names.sort(s.Name), s.Name, b.To.Signature.SortNames)
		}
		if b.To.Kind.Is(module.Theory) && b.isFixed(s.Name) && slices.Contains(requirementsOf(b.To).sorts, s.Name) {
			return source.Errorf(b.Unit.Pos, "bad-view", "view %s: the sort %s comes from a module in %s, so it cannot be a sort that the theory %s declares", b.Name, s, b.From.Name, b.To.Name)
		}
	}
	for _, s := range b.From.All.Subsorts {
		switch sub, super := b.h.Sort(s.Sub), b.h.Sort(s.Super); {
		case sub.Kind != super.Kind:
			return source.Errorf(b.Unit.Pos, "bad-view", "view %s: %s and %s are of one kind in %s, but %s and %s are not in %s", b.Name, s.Sub, s.Super, b.From.Name, sub, super, b.To.Name)
		case !sub.Leq(super):
			b.report.Warnf(b.Unit.Pos, "bad-view", "view %s: %s is a subsort of %s in %s, but %s is not a subsort of %s in %s", b.Name, s.Sub, s.Super, b.From.Name, sub, super, b.To.Name)
		}
	}
	return nil
}

// scopes returns the view's variables over the theory, and their images over the target.
func (b *viewBuilder) scopes() (from, to map[string]*term.Sort, err error) {
	from, to = map[string]*term.Sort{}, map[string]*term.Sort{}
	for _, decl := range b.Unit.Vars {
		s, err := decl.Type.Resolve(b.From.Signature)
		if err != nil {
			return nil, nil, err
		}
		for _, name := range decl.Names {
			from[name], to[name] = s, b.h.Sort(s)
		}
	}
	return from, to, nil
}

func (b *viewBuilder) mapToTerms() error {
	fromVars, toVars, err := b.scopes()
	if err != nil {
		return err
	}
	from, to := b.From.Signature, b.To.Signature
	fromParser, toParser := mixfix.New(from, mixfix.Scope{Variables: fromVars}), mixfix.New(to, mixfix.Scope{Variables: toVars})
	for i := range b.mappings {
		mapping := b.mappings[i]
		if mapping.Kind != module.OpToTerm {
			continue
		}
		lhs, err := readTerm(fromParser, from, mapping.LHS, nil, b.report)
		if err != nil {
			return at(mapping.Pos, err)
		}
		if lhs.IsVar() || lhs.IsLiteral() || len(lhs.Args) != lhs.Symbol.Arity() || lhs.Count().BitLen() > 1 {
			return source.Errorf(mapping.Pos, "bad-mapping", "the left side %s of a mapping must be one operator on variables", lhs)
		}
		rhs, err := readTerm(toParser, to, mapping.RHS, b.h.Sort(lhs.Sort).Kind, b.report)
		if err != nil {
			return at(mapping.Pos, err)
		}
		bound, err := b.mappingVars(lhs.Args, mapping.Pos)
		if err != nil {
			return err
		}
		for _, v := range term.AppendVars(nil, rhs) {
			if !slices.ContainsFunc(bound, func(w *term.Term) bool { return w.VarName() == v.VarName() && w.Sort.Kind == v.Sort.Kind }) {
				return source.Errorf(mapping.Pos, "bad-mapping", "variable %s on the right of a mapping corresponds to none on its left", v)
			}
		}
		b.Terms = append(b.Terms, module.TermMapping{From: lhs, To: rhs})
		mapping.From = lhs.Symbol.Name
		if _, taken := b.names.ops[lhs.Symbol]; !slices.Contains(b.required.ops, lhs.Symbol) {
			b.idle(&mapping, true)
		} else if fresh(b.report, &mapping, taken) {
			b.names.ops[lhs.Symbol] = opImage{term: &module.TermMapping{From: lhs, To: rhs}}
		}
	}
	return nil
}

// mappingVars checks the arguments on the left of a mapping, and returns their images.
func (b *viewBuilder) mappingVars(args []*term.Term, pos source.Pos) ([]*term.Term, error) {
	for i, v := range args {
		if !v.IsVar() || slices.ContainsFunc(args[:i], func(w *term.Term) bool { return w.VarName() == v.VarName() }) {
			return nil, source.Errorf(pos, "bad-mapping", "the arguments on the left of a mapping must be different variables, and %s is not", v)
		}
	}
	return b.h.Terms(args), nil
}

func (b *viewBuilder) mapOps() error {
	from := b.From.Signature
	// A mapping with an arity wins over one by name alone, and one to a term over both.
	for _, typed := range [...]bool{true, false} {
		earlier := maps.Clone(b.names.ops)
		for i := range b.mappings {
			if mapping := &b.mappings[i]; mapping.Kind == module.OpMapping && mapping.Typed == typed {
				b.mapOp(mapping, earlier)
			}
		}
	}
	b.names.settleAttributes(b.From)
	for i, mapping := range b.Mappings { // the class is shown only where it matters
		if !slices.ContainsFunc(from.Named(mapping.From), b.names.splits) {
			b.Mappings[i].Class = ""
		}
	}
	for _, p := range from.Polymorphs {
		name := p.Name
		if image, ok := b.names.polymorphs[p]; ok {
			name = image.name
		}
		if findPolymorph(b.To, name) == nil {
			return b.missing(module.OpMapping, name, p.Name, b.To.Signature.OpNames)
		}
	}
	for _, f := range from.Symbols {
		if image := b.names.op(f); f.Tested == nil && image.term == nil && b.h.Symbol(f) == nil {
			return b.missing(module.OpMapping, image.name, f.Name, b.To.Signature.OpNames)
		}
		for _, image := range b.names.byClass[f] {
			if image.term == nil && b.names.attributeSymbol(b.h, image.class, f) == nil {
				return b.missing(module.OpMapping, image.name, f.Name, b.To.Signature.OpNames)
			}
		}
	}
	return nil
}

func (b *viewBuilder) mapOp(mapping *module.Mapping, earlier map[*term.Symbol]opImage) {
	from := b.From.Signature
	exists, used := false, false
	for _, f := range from.Named(mapping.From) {
		if !selectsOp(mapping, from, f) {
			continue
		}
		exists = true
		if slices.Contains(b.required.polymorphs, f.Polymorph) {
			used, b.names.polymorphs[f.Polymorph] = true, opImage{name: mapping.To}
		} else if class := from.Sort(mapping.Class); class != nil && slices.Contains(b.required.ops, f) {
			if used = true; fresh(b.report, mapping, b.names.mapsAttribute(class, f)) {
				b.names.mapAttribute(class, f, opImage{name: mapping.To})
			}
		} else if slices.Contains(b.required.ops, f) {
			used = true
			_, overridden := earlier[f]
			if _, taken := b.names.ops[f]; !overridden && fresh(b.report, mapping, taken) {
				b.names.ops[f] = opImage{name: mapping.To}
			}
		}
	}
	if !used {
		b.idle(mapping, exists)
	}
}

// checkClasses remarks on an attribute whose image is not one of its class's image, since a
// statement that mentions it would match no well-formed object.
func (b *viewBuilder) checkClasses() {
	for _, class := range b.From.All.Classes {
		image := b.h.Sort(class.Sort)
		if !slices.ContainsFunc(b.To.All.Classes, func(c module.Class) bool { return c.Sort == image }) {
			continue
		}
		for _, attr := range class.Attributes {
			if mapped, _ := b.names.attribute(class.Sort, attr.Symbol); mapped.term != nil {
				continue
			}
			f := b.names.attributeSymbol(b.h, class.Sort, attr.Symbol)
			if !slices.ContainsFunc(b.To.All.Classes, func(c module.Class) bool {
				return image.Leq(c.Sort) && slices.ContainsFunc(c.Attributes, func(a module.Attribute) bool { return a.Symbol == f })
			}) {
				b.report.Advisef(b.Unit.Pos, "foreign-attribute", "view %s maps %s of class %s to %s, which is no attribute of class %s", b.Name, attr.Symbol.Name, class.Sort, f.Name, image)
			}
		}
	}
}

func (b *viewBuilder) mapStrategies() error {
	for i := range b.mappings {
		switch mapping := &b.mappings[i]; mapping.Kind {
		case module.StratToExpr:
			if err := b.mapToExpression(*mapping); err != nil {
				return at(mapping.Pos, err)
			}
		case module.StratMapping:
			used := false
			for _, s := range b.required.strategies {
				if selectsStrategy(mapping, b.From.Signature, s) {
					used = true
					b.mapStrategy(mapping, strategyImage{decl: s, name: mapping.To})
				}
			}
			if !used {
				b.idle(mapping, slices.ContainsFunc(b.From.All.Strategies, func(s *module.StrategyDecl) bool { return selectsStrategy(mapping, b.From.Signature, s) }))
			}
		}
	}
	for _, s := range distinctStrategies(b.From) {
		if image := b.names.strategy(s.Name, s.Domain); image.expr == nil && findStrategy(b.To, image.name, b.h.Sorts(s.Domain)) == nil {
			var targets []string
			for _, t := range b.To.All.Strategies {
				targets = append(targets, t.Name)
			}
			return b.missing(module.StratMapping, image.name, s.Name, slices.Values(targets))
		}
	}
	return nil
}

func (b *viewBuilder) mapStrategy(mapping *module.Mapping, image strategyImage) {
	if fresh(b.report, mapping, b.names.strategy(image.decl.Name, image.decl.Domain).decl != nil) {
		b.names.strategies = append(b.names.strategies, image)
	}
}

func (b *viewBuilder) mapToExpression(mapping module.Mapping) error {
	call, expr, err := b.readStrategies(&mapping)
	if err != nil {
		return err
	}
	var decl *module.StrategyDecl
	if call.Kind == module.Call {
		domain := make([]*term.Sort, len(call.Args))
		for i, a := range call.Args {
			domain[i] = a.Sort
		}
		decl = findStrategy(b.From, call.Name, domain)
	}
	if decl == nil {
		return source.Errorf(mapping.Pos, "bad-mapping", "the left side of a strategy mapping must be a call of a strategy of %s", b.From.Name)
	}
	bound, err := b.mappingVars(call.Args, mapping.Pos)
	if err != nil {
		return err
	}
	if v := expr.Unbound(bound); v != nil {
		return source.Errorf(mapping.Pos, "bad-mapping", "variable %s on the right of a mapping is not bound", v)
	}
	b.Strategies = append(b.Strategies, module.StrategyMapping{From: call, To: expr})
	if mapping.From = decl.Name; slices.Contains(b.required.strategies, decl) {
		b.mapStrategy(&mapping, strategyImage{decl: decl, name: decl.Name, expr: &module.StrategyMapping{From: call, To: expr}})
	} else {
		b.idle(&mapping, true)
	}
	return nil
}

func (b *viewBuilder) readStrategies(mapping *module.Mapping) (call, expr *module.Strategy, err error) {
	if mapping.Strategies != nil {
		return mapping.Strategies(b.From.Signature, b.To.Signature)
	}
	read := func(m *module.Module, vars map[string]*term.Sort, side module.Bubble) (*module.Strategy, error) {
		parser := mixfix.New(m.Signature, strategyScope(m, m.Statements(), vars))
		return parser.Strategy(context.Background(), side.Tokens, b.report)
	}
	fromVars, toVars, err := b.scopes()
	if err == nil {
		call, err = read(b.From, fromVars, mapping.LHS)
	}
	if err == nil {
		expr, err = read(b.To, toVars, mapping.RHS)
	}
	return call, expr, err
}
