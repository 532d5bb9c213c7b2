package views

// An instance of a parameterized view is the view followed by what the arguments do to its target.

import (
	"strconv"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// instantiateView returns base{arguments}, which have been checked.
func (ev *evaluator) instantiateView(base *module.View, arguments []argument) (*module.View, error) {
	from := resolved(base)
	app, err := ev.apply(base.Parameters, arguments, from.bound)
	if err != nil {
		return nil, err
	}
	customs, err := ev.reboundCustoms(base.To, app.bindings)
	if err != nil {
		return nil, err
	}
	k := structuredName(from.key, app.keys, ",")
	return derive(ev.algebra, key{k, true}, append(append(app.operands, customs...), base), func() (*module.View, error) {
		v := &module.View{Name: structuredName(base.Name, app.names, ", "), Parameters: app.free, From: base.From}
		r := &resolvedView{
			key: k, text: structuredName(from.text, app.texts, ","), expr: app.expr(from.expr), rank: ev.algebra.rank(v.Name),
			names: newTranslation(), base: base, arguments: arguments, bound: app.bound,
		}
		v.Derivation = r
		if v.To, err = ev.rebind(base.To, app.bindings); err != nil {
			return nil, err
		}
		then, err := ev.specialize(base.To, app.bindings)
		if err != nil {
			return nil, err
		}
		return v, compose(v, base, then)
	})
}

// compose gives v the mappings of base followed by then, a translation of base's target.
func compose(v, base *module.View, then *translation) error {
	theory, first, names := v.From.Signature, resolved(base).names, resolved(v).names
	viewed, h := first.morphism(theory, base.To.Signature), then.morphism(base.To.Signature, v.To.Signature)
	if err := checkSortImages(h); err != nil {
		return err
	}
	if err := checkOpImages(h, then); err != nil {
		return err
	}
	required := requirementsOf(v.From)
	for _, s := range required.sorts {
		names.sorts[s] = then.sort(first.sort(s))
		v.Mappings = append(v.Mappings, module.Mapping{Kind: module.SortMapping, From: s, To: names.sorts[s]})
	}
	for _, f := range required.ops {
		if first.op(f).term == nil {
			if image := then.op(viewed.Symbol(f)); image.term == nil {
				names.ops[f] = opImage{name: image.name}
				v.Mappings = append(v.Mappings, withArity(module.Mapping{Kind: module.OpMapping, From: f.Name, To: image.name}, theory, f.Domain, f.Range))
				continue
			}
		}
		lhs := term.New(f, freshVars(theory, f.Decls[0].Domain)...)
		mapping := module.TermMapping{From: lhs, To: h.Term(viewed.Term(lhs))}
		names.ops[f], v.Terms = opImage{term: &mapping}, append(v.Terms, mapping)
	}
	for _, f := range required.ops {
		for _, class := range declaringClasses(v.From, f) {
			image, classwise := first.attribute(class, f)
			if image.term != nil {
				continue
			}
			g := first.attributeSymbol(viewed, class, f)
			if image, _ = then.attribute(viewed.Sort(class), g); image.term == nil && (classwise || then.splits(g)) {
				names.mapAttribute(class, f, opImage{name: image.name})
			}
		}
	}
	names.settleAttributes(v.From)
	for _, p := range required.polymorphs {
		name := p.Name
		if image, ok := first.polymorphs[p]; ok {
			name = image.name
		}
		if image, ok := then.polymorphs[findPolymorph(base.To, name)]; ok {
			name = image.name
		}
		names.polymorphs[p] = opImage{name: name}
		v.Mappings = append(v.Mappings, module.Mapping{Kind: module.OpMapping, From: p.Name, To: name})
	}
	for _, s := range required.strategies {
		if image := first.strategy(s.Name, s.Domain); image.expr == nil {
			if image = then.strategy(image.name, viewed.Sorts(s.Domain)); image.expr == nil {
				names.strategies = append(names.strategies, strategyImage{decl: s, name: image.name})
				v.Mappings = append(v.Mappings, withArity(module.Mapping{Kind: module.StratMapping, From: s.Name, To: image.name}, theory, kindsOf(s.Domain), s.Subject.Kind))
				continue
			}
		}
		call := &module.Strategy{Kind: module.Call, Name: s.Name, Args: freshVars(theory, s.Domain)}
		mapping := module.StrategyMapping{From: call, To: h.Strategy(viewed.Strategy(call))}
		names.strategies = append(names.strategies, strategyImage{decl: s, name: s.Name, expr: &mapping})
		v.Strategies = append(v.Strategies, mapping)
	}
	return nil
}

// freshVars returns variables of these sorts whose names a user is unlikely to have written.
func freshVars(sig *term.Signature, sorts []*term.Sort) []*term.Term {
	vars := make([]*term.Term, len(sorts))
	for i, s := range sorts {
		vars[i] = sig.Var("V#"+strconv.Itoa(i+1), s)
	}
	return vars
}
