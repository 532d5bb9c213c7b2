package engine

import (
	"slices"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// bagOf is f on any number of elements but none.
func bagOf(f *term.Symbol, elements []*term.Term) *term.Term {
	if len(elements) == 1 {
		return elements[0]
	}
	return term.Apply(f, elements...)
}

// edit returns the elements that a statement takes from a bag, and those that it puts back: some
// as they were, some under the same top, and some new.
func edit(w *enginetest.World, ops []*term.Symbol) (taken, given []*term.Term) {
	vars := w.Variables(4)
	for range 2 + w.IntN(2) {
		taken = append(taken, w.Over(enginetest.PickOne(w, ops), func() *term.Term { return w.Term(0, nil, vars) }))
	}
	if w.IntN(4) == 0 {
		taken = append(taken, enginetest.PickOne(w, append(w.Variables(1), taken[0])))
	}
	vars = nil
	for _, t := range taken {
		vars = term.AppendVars(vars, t)
	}
	leaf := func() *term.Term { return w.Term(0, nil, vars) }
	for _, t := range taken {
		switch choice := w.IntN(4); {
		case choice == 0:
			given = append(given, t)
		case choice < 3 && !t.IsVar():
			given = append(given, w.Over(t.Symbol, leaf))
		}
	}
	if len(given) == 0 || w.IntN(3) == 0 {
		given = append(given, w.Term(1, ops, vars))
	}
	return taken, given
}

// instances returns the patterns under one ground substitution, which may not fit their sorts.
func instances(w *enginetest.World, patterns []*term.Term) (all []*term.Term) {
	var s term.Substitution
	for _, t := range patterns {
		for _, v := range term.AppendVars(nil, t) {
			if s.Lookup(v) == nil {
				value := w.Term(0, nil, nil)
				for tries := 0; tries < 8 && !value.Sort.Leq(v.Sort); tries++ {
					value = w.Term(0, nil, nil)
				}
				s = append(s, term.Binding{Var: v, Value: value})
			}
		}
		all = append(all, s.Apply(t))
	}
	return all
}

func TestAmendedBagsAgreeWithPlainEvaluator(t *testing.T) {
	changed := 0
	for seed := range uint64(300) {
		w := enginetest.NewWorld(seed)
		f, ops := w.Op(enginetest.PickOne(w, []string{"AC", "ACU"})), []*term.Symbol{w.Op("g"), w.Op("h"), w.Op("s"), w.Op("C")}
		rest := w.Signature.Var("Rest", w.Signature.Sort(enginetest.PickOne(w, []string{"Some", "Any"})))
		flat := &module.Flat{Name: "EDITS", Signature: w.Signature}
		taken, given := edit(w, ops)
		flat.Equations = append(flat.Equations, enginetest.Equation(w.Apply("f0", bagOf(f, append(taken, rest))), bagOf(f, append(given, rest))))
		wanted := taken
		taken, given = edit(w, ops)
		wanted = slices.Concat(wanted, taken)
		flat.Rules = append(flat.Rules, &module.Statement{Kind: module.Rule, LHS: bagOf(f, taken), RHS: bagOf(f, given)})
		if w.IntN(4) == 0 {
			flat.Equations = append(flat.Equations, enginetest.Equation(w.Apply(f.Name, w.Apply("a"), w.Apply("b")), w.Apply("c")))
		}
		program := Compile(flat, nil)
		for range 4 {
			elements := instances(w, wanted)
			for range enginetest.PickOne(w, []int{0, 1, 3, 8}) {
				elements = append(elements, w.Term(1, ops, nil))
			}
			for n := range int64(enginetest.PickOne(w, []int{0, 0, 0, 0, 0, layout.MaxVector})) {
				elements = append(elements, w.Apply("g", w.Nat(n)))
			}
			subject := w.Apply("f0", bagOf(f, elements))
			if !agree(t, seed, program, subject) {
				continue
			}
			if result, _ := program.NewMachine(Options{}).Reduce(t.Context(), subject); !slices.Contains(w.Defined, result.Symbol) {
				changed++
			}
		}
	}
	if changed < 100 {
		t.Errorf("the equation applied to only %d bags", changed)
	}
}
