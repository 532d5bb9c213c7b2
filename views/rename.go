package views

// A renaming is first cut down to the mappings that change the module. If none is left, the
// result is the module itself, and otherwise a copy that imports the renamed imports. So two
// renamings that do the same to an import share its copy.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

// rename returns base * (mappings). report hears of mappings that are ignored.
func (ev *evaluator) rename(base *module.Module, mappings []module.Mapping, report source.Reporter) (*module.Module, error) {
	r := canonicalRenaming(base, mappings, report)
	if len(r.mappings) == 0 {
		return base, nil
	}
	texts := make([]string, len(r.mappings))
	for i, mapping := range r.mappings {
		texts[i] = mapping.String()
	}
	from := derivationOf(base)
	k := "(" + from.key + " * " + strings.Join(slices.Sorted(slices.Values(texts)), ", ") + ")"
	m, err := derive(ev.algebra, key{name: k}, []any{base}, func() (*module.Module, error) {
		d := &derivation{origin: renamed, key: k, base: base, mappings: r.mappings, bound: from.bound}
		e := &module.Expr{Kind: module.Renaming, Operands: []*module.Expr{base.Expr}, Mappings: r.mappings}
		m := ev.newModule(operandName(base, false)+" * ("+strings.Join(texts, ", ")+")", base.Kind, e, d)
		m.Parameters = base.Parameters
		for _, i := range base.Imports {
			imported, err := ev.rename(i.Module, r.mappings, nil)
			if err != nil {
				return nil, err
			}
			addImport(m, i.Mode, imported)
		}
		return m, ev.copyInto(m, base, r.names)
	})
	return m, at(mappings[0].Pos, err)
}

// operandName returns the name of m as it stands before a renaming or, if tight, before arguments.
func operandName(m *module.Module, tight bool) string {
	if o := derivationOf(m).origin; o == summed || tight && o == renamed || m.Expr.IsOpen() {
		return "(" + m.Name + ")"
	}
	return m.Name
}

// A renaming holds the mappings that change one module, and what they do to it.
type renaming struct {
	m        *module.Module
	fixed    []*module.Module // the parameters, which cannot be renamed
	report   source.Reporter
	mappings []module.Mapping
	names    *translation
	labels   map[string]string
}

func canonicalRenaming(m *module.Module, mappings []module.Mapping, report source.Reporter) *renaming {
	r := &renaming{m: m, report: report, names: newTranslation(), labels: map[string]string{}}
	for _, part := range withParts(m) {
		if derivationOf(part).origin == parameterCopy {
			r.fixed = append(r.fixed, part)
		}
	}
	for i := range mappings {
		mapping, before := &mappings[i], len(r.mappings)
		switch mapping.Kind {
		case module.SortMapping:
			r.addSort(mapping)
		case module.OpMapping:
			if mapping.Class != "" {
				r.addAttribute(mapping)
			} else {
				r.addOp(mapping)
			}
		case module.LabelMapping:
			r.addLabel(mapping)
		case module.StratMapping:
			r.addStrategy(mapping)
		default:
			report.Warnf(mapping.Pos, "bad-mapping", "only a view can map to a term or an expression")
			continue
		}
		if len(r.mappings) == before && mapping.From != mapping.To && report != nil {
			report.Advisef(mapping.Pos, "idle-mapping", "%s changes nothing in %s%s", mapping, m.Name, suggestSource(mapping.Kind, mapping.From, m))
		}
	}
	r.names.settleAttributes(m)
	if joined := r.joinEntangled(); joined != nil {
		return canonicalRenaming(m, joined, nil)
	}
	slices.SortStableFunc(r.mappings, func(a, b module.Mapping) int { return cmp.Compare(a.Kind, b.Kind) })
	r.names.label = func(label string) string { return lookUpName(r.labels, label) }
	return r
}

func (r *renaming) addSort(mapping *module.Mapping) {
	if r.m.Signature.Sort(mapping.From) == nil || hasSort(r.fixed, mapping.From) || mapping.From == mapping.To {
		return
	}
	if _, taken := r.names.sorts[mapping.From]; fresh(r.report, mapping, taken) {
		r.names.sorts[mapping.From] = mapping.To
		r.mappings = append(r.mappings, *mapping)
	}
}

func (r *renaming) addOp(mapping *module.Mapping) {
	sig := r.m.Signature
	image := opImage{name: mapping.To, syntax: &mapping.Syntax}
	var selected []*term.Symbol
	typed := mapping.Typed
	for _, f := range sig.Named(mapping.From) {
		if f.Polymorph != nil || !selectsOp(mapping, sig, f) {
			continue
		}
		if _, taken := r.names.ops[f]; hasOp(r.fixed, r.m, f) || !fresh(r.report, mapping, taken) {
			typed = true // the name alone would say too much
			continue
		}
		r.names.ops[f] = image
		selected = append(selected, f)
	}
	polymorphs := 0
	for _, p := range sig.Polymorphs {
		if _, taken := r.names.polymorphs[p]; !mapping.Typed && p.Name == mapping.From && !hasPolymorph(r.fixed, p.Name) && fresh(r.report, mapping, taken) {
			r.names.polymorphs[p] = image
			polymorphs++
		}
	}
	if typed {
		for _, f := range selected {
			r.mappings = append(r.mappings, withArity(*mapping, sig, f.Domain, f.Range))
		}
	}
	if polymorphs > 0 || !typed && len(selected) > 0 {
		r.mappings = append(r.mappings, *mapping)
	}
}

// addAttribute adds the mapping of an attribute in the class that declares it. Unless another class
// declares it too, that is an ordinary mapping.
func (r *renaming) addAttribute(mapping *module.Mapping) {
	sig := r.m.Signature
	class := sig.Sort(mapping.Class)
	for _, f := range sig.Named(mapping.From) {
		classes := declaringClasses(r.m, f)
		switch {
		case !selectsOp(mapping, sig, f) || !slices.Contains(classes, class):
		case len(classes) == 1:
			plain := *mapping
			plain.Class = ""
			r.addOp(&plain)
		case !hasSort(r.fixed, class.Name) && fresh(r.report, mapping, r.names.mapsAttribute(class, f)):
			r.names.mapAttribute(class, f, opImage{name: mapping.To, syntax: &mapping.Syntax})
			r.mappings = append(r.mappings, withArity(*mapping, sig, f.Domain, f.Range))
		}
	}
}

// joinEntangled returns r's mappings without the class in those of attributes that cannot be renamed
// for one class alone, or nil if there are none.
func (r *renaming) joinEntangled() (joined []module.Mapping) {
	sig := r.m.Signature
	for i, mapping := range r.mappings {
		for _, f := range sig.Named(mapping.From) {
			if mapping.Class == "" || !selectsOp(&mapping, sig, f) || !r.names.splits(f) {
				continue
			}
			if tie := entanglementOf(r.m, f); tie != nil {
				r.report.Warnf(mapping.Pos, "shared-attribute", "other classes have the attribute %s of %s, and %s, so it is renamed for all",
					strings.TrimSuffix(f.Name, " :_"), mapping.Class, tie.why("the statement"+where(tie.pos)))
				if joined == nil {
					joined = slices.Clone(r.mappings)
				}
				joined[i].Class = ""
			}
		}
	}
	return joined
}

func (r *renaming) addLabel(mapping *module.Mapping) {
	has := func(m *module.Module) bool { return slices.Contains(labelsOf(m), mapping.From) }
	if !has(r.m) || slices.ContainsFunc(r.fixed, has) || mapping.From == mapping.To {
		return
	}
	if _, taken := r.labels[mapping.From]; fresh(r.report, mapping, taken) {
		r.labels[mapping.From] = mapping.To
		r.mappings = append(r.mappings, *mapping)
	}
}

// labelsOf returns the labels of m's statements, imported ones too.
func labelsOf(m *module.Module) []string {
	type labels []string
	return module.Memo(m, func() labels { return slices.Compact(lazyLabels(withParts(m))()) })
}

func (r *renaming) addStrategy(mapping *module.Mapping) {
	sig := r.m.Signature
	for _, s := range distinctStrategies(r.m) {
		if selectsStrategy(mapping, sig, s) && !hasStrategy(r.fixed, r.m, s) && fresh(r.report, mapping, r.names.strategy(s.Name, s.Domain).decl != nil) {
			r.names.strategies = append(r.names.strategies, strategyImage{decl: s, name: mapping.To})
			r.mappings = append(r.mappings, withArity(*mapping, sig, kindsOf(s.Domain), s.Subject.Kind))
		}
	}
}

// suggestSource names the sort or operator of m that a mapping from an unknown name may have meant.
func suggestSource(kind module.MappingKind, name string, m *module.Module) string {
	switch sig := m.Signature; {
	case kind == module.SortMapping && sig.Sort(name) == nil:
		return source.Suggest(name, sig.SortNames)
	case kind == module.OpMapping && sig.Named(name) == nil:
		return source.Suggest(name, sig.OpNames)
	}
	return ""
}
