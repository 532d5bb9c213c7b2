package views

// This file checks that the declarations of each operator give every term a least sort, and the
// same one to terms that its axioms make equal. As in Maude, that is done when a module is first
// used rather than when it is entered, and a failure is only a warning.

import (
	"slices"
	"strings"

	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/source"
	"github.com/gomaude/gomaude/core/term"
)

func checkSorts(m *module.Module, flat *module.Flat, report source.Reporter) {
	if report == nil {
		return
	}
	kinds, ops := untrusted(m)
	for _, op := range m.All.Ops {
		f := op.Symbol
		if op.Index == 0 && (len(f.Decls) > 1 || !f.Free()) &&
			(ops[f] || kinds[f.Range] || slices.ContainsFunc(f.Domain, func(k *term.Kind) bool { return kinds[k] })) {
			checkOperator(f, report)
		}
	}
	if len(kinds) > 0 {
		checkStatementConditionals(m, flat, report)
	}
	warned := map[*term.Symbol]bool{}
	for _, mb := range flat.Memberships {
		f := mb.LHS.Symbol
		if f == nil || mb.Nonexec || warned[f] || !f.Assoc && !f.Iter {
			continue
		}
		if slices.ContainsFunc(f.Decls, func(d term.Declaration) bool { return !d.Range.IsKind() }) {
			warned[f] = true
			report.Warnf(mb.Pos, "membership-on-axioms", "memberships may not work on the associative or iterated %s, which has declarations that are not at the kind level", f.Name)
		}
	}
}

// untrusted returns the kinds and operators of m that something outside the library has added to.
func untrusted(m *module.Module) (kinds map[*term.Kind]bool, ops map[*term.Symbol]bool) {
	kinds, ops = map[*term.Kind]bool{}, map[*term.Symbol]bool{}
	trusted := map[*module.Module]bool{}
	for _, part := range slices.Backward(withParts(m)) {
		switch {
		case trusted[part]:
		case part.Unit != nil && part.Unit.Library:
			for _, imported := range part.Parts {
				trusted[imported] = true
			}
		default:
			h := module.Morphism{From: part.Signature, To: m.Signature}
			for _, s := range part.Own.Subsorts {
				kinds[h.Sort(s.Sub).Kind] = true
			}
			for _, op := range part.Own.Ops {
				ops[h.Symbol(op.Symbol)] = true
			}
		}
	}
	return kinds, ops
}

// IsRegular reports whether the declarations of f give none of the warnings of this file.
func IsRegular(f *term.Symbol) bool {
	regular := true
	checkOperator(f, func(*source.Diagnostic) { regular = false })
	return regular
}

func checkOperator(f *term.Symbol, report source.Reporter) {
	pos := f.Decls[len(f.Decls)-1].Pos
	if f.Arity() == 0 && f.Special() != "" {
		return // the declarations of a family of literals are for different literals
	}
	if tuple, found := irregularTuple(f); found {
		report.Warnf(pos, "not-preregular", "the declarations of %s are not preregular: they give no least sort on (%s)", f.Name, sortNames(tuple))
	}
	if f.Assoc {
		if triple := nonAssociativeTriple(f); triple != nil {
			report.Warnf(pos, "not-associative", "the declarations of the associative %s give two sorts to arguments of sorts (%s)", f.Name, sortNames(triple))
		}
	}
	if f.Identity == nil && !f.Idem {
		return
	}
	for _, s := range f.Range.Sorts[1:] {
		var results []*term.Sort
		if f.LeftID {
			results = append(results, f.ResultSort(f.Identity.Sort, s))
		}
		if f.RightID {
			results = append(results, f.ResultSort(s, f.Identity.Sort))
		}
		if f.Idem {
			results = append(results, f.ResultSort(s, s))
		}
		if i := slices.IndexFunc(results, func(result *term.Sort) bool { return !s.Leq(result) }); i >= 0 {
			report.Warnf(pos, "bad-collapse", "a term of sort %s under %s can collapse to one of sort %s, which is not below it", results[i], f.Name, s)
			return
		}
	}
}

func sortNames(sorts []*term.Sort) string {
	names := make([]string, len(sorts))
	for i, s := range sorts {
		names[i] = s.Name
	}
	return strings.Join(names, ", ")
}

// irregularTuple looks for sorts of arguments on which f has no least sort. It goes from place to
// place, and keeps one tuple for each set of declarations that still apply.
func irregularTuple(f *term.Symbol) (tuple []*term.Sort, found bool) {
	if len(f.Decls) < 2 {
		return nil, false
	}
	decls := f.Decls
	if f.Comm {
		decls = slices.Clone(decls)
		for _, d := range f.Decls {
			decls = append(decls, term.Declaration{Domain: []*term.Sort{d.Domain[1], d.Domain[0]}, Range: d.Range})
		}
	}
	type state struct {
		applies string // a byte for each declaration
		tuple   []*term.Sort
	}
	states := []state{{applies: strings.Repeat("\x01", len(decls))}}
	applies := make([]byte, len(decls))
	for place, kind := range f.Domain {
		var next []state
		seen := map[string]bool{}
		for _, st := range states {
			for _, s := range kind.Sorts[1:] {
				live := 0
				for i := range decls {
					if applies[i] = 0; st.applies[i] != 0 && s.Leq(decls[i].Domain[place]) {
						applies[i] = 1
						live++
					}
				}
				if live > 1 && !seen[string(applies)] {
					seen[string(applies)] = true
					next = append(next, state{string(applies), append(slices.Clip(st.tuple), s)})
				}
			}
		}
		states = next
	}
	for _, st := range states {
		least := f.ResultSort(st.tuple...)
		for i := range decls {
			if st.applies[i] != 0 && !least.Leq(decls[i].Range) {
				return st.tuple, true
			}
		}
	}
	return nil, false
}

// nonAssociativeTriple returns sorts on which the two ways to nest f have different sorts, or nil.
func nonAssociativeTriple(f *term.Symbol) []*term.Sort {
	// Sorts that the same places of the same declarations accept are alike: one stands for all.
	var sorts []*term.Sort
	class := make([]int, len(f.Range.Sorts))
	for i, s := range f.Range.Sorts {
		class[i] = slices.IndexFunc(sorts, func(t *term.Sort) bool {
			for j := range f.Decls {
				if domain := f.Decls[j].Domain; s.Leq(domain[0]) != t.Leq(domain[0]) || s.Leq(domain[1]) != t.Leq(domain[1]) {
					return false
				}
			}
			return true
		})
		if class[i] < 0 {
			class[i], sorts = len(sorts), append(sorts, s)
		}
	}
	n := len(sorts)
	result := make([]int, n*n) // the Index of the sort of f on two classes
	for i := range result {
		result[i] = f.ResultSort(sorts[i/n], sorts[i%n]).Index
	}
	for i, ab := range result {
		a, b := i/n, i%n
		for c := range n {
			if result[class[ab]*n+c] != result[a*n+class[result[b*n+c]]] {
				return []*term.Sort{sorts[a], sorts[b], sorts[c]}
			}
		}
	}
	return nil
}
