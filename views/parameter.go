package views

import (
	"slices"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// parameter returns "name :: theory".
func (ev *evaluator) parameter(name string, theory *module.Module) (module.ParameterTheory, error) {
	qualified, err := ev.qualifiedCopy(name, theory)
	return module.ParameterTheory{Name: name, Theory: theory, Copy: qualified}, err
}

// qualifiedCopy returns theory with name$ before the sorts, labels and pconst constants that it
// or another theory declares. The modules that it imports are shared.
func (ev *evaluator) qualifiedCopy(name string, theory *module.Module) (*module.Module, error) {
	if !theory.Kind.Is(module.Theory) {
		return theory, nil
	}
	k := name + " :: " + derivationOf(theory).key
	return derive(ev.algebra, key{name: k}, []any{theory}, func() (*module.Module, error) {
		d := &derivation{origin: parameterCopy, key: k, base: theory, bound: []string{name}}
		m := ev.newModule(name+" :: "+theory.Name, theory.Kind, theory.Expr, d)
		for _, i := range theory.Imports {
			imported, err := ev.qualifiedCopy(name, i.Module)
			if err != nil {
				return nil, err
			}
			addImport(m, i.Mode, imported)
		}
		return m, ev.copyInto(m, theory, qualification(name, theory))
	})
}

// qualification returns what being the parameter name does to a theory. With no name it changes
// nothing.
func qualification(name string, theory *module.Module) *translation {
	t := newTranslation()
	if name == "" {
		return t
	}
	names := requirementsOf(theory)
	for _, s := range names.sorts {
		t.sorts[s] = name + "$" + s
	}
	for _, f := range names.ops {
		if f.PConst {
			t.ops[f] = opImage{name: name + "$" + f.Name}
		}
	}
	t.label = func(label string) string {
		if slices.Contains(names.labels(), label) {
			return name + "$" + label
		}
		return label
	}
	return t
}

// requirements are the parts of a theory that a view interprets: those that theories declare, as
// opposed to the modules that they import.
type requirements struct {
	sorts      []string
	ops        []*term.Symbol
	polymorphs []*term.Polymorph
	strategies []*module.StrategyDecl // one for each name and kinds
	labels     func() []string
}

func requirementsOf(theory *module.Module) *requirements {
	return module.Memo(theory, func() *requirements {
		var theories, modules []*module.Module
		for _, part := range withParts(theory) {
			if part.Kind.Is(module.Theory) {
				theories = append(theories, part)
			} else {
				modules = append(modules, part)
			}
		}
		r := &requirements{labels: lazyLabels(theories)}
		for _, s := range theory.Signature.Sorts {
			if !hasSort(modules, s.Name) && !isBorrowed(theories, s.Name) {
				r.sorts = append(r.sorts, s.Name)
			}
		}
		for _, op := range theory.All.Ops {
			if op.Index == 0 && !hasOp(modules, theory, op.Symbol) {
				r.ops = append(r.ops, op.Symbol)
			}
		}
		for _, p := range theory.All.Polymorphs {
			if !hasPolymorph(modules, p.Name) {
				r.polymorphs = append(r.polymorphs, p)
			}
		}
		for _, s := range distinctStrategies(theory) {
			if !hasStrategy(modules, theory, s) {
				r.strategies = append(r.strategies, s)
			}
		}
		return r
	})
}

// fromParameterTheory reports whether the theory of one of m's parameters requires f.
func fromParameterTheory(m *module.Module, f *term.Symbol) bool {
	return slices.ContainsFunc(m.Parameters, func(p module.ParameterTheory) bool {
		h := module.Morphism{From: p.Copy.Signature, To: m.Signature}
		return slices.ContainsFunc(requirementsOf(p.Copy).ops, func(g *term.Symbol) bool { return g.Name == f.Name && h.Symbol(g) == f })
	})
}
