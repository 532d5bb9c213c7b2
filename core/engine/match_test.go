package engine

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"testing"

	"github.com/gomaude/gomaude/core/engine/internal/enginetest"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// pieces adds to found every term that a variable could stand for in a match against t.
func pieces(w *enginetest.World, t *term.Term, found map[string]*term.Term) {
	add := func(piece *term.Term) {
		found[piece.String()] = piece
		e := w.Apply("e")
		for _, padded := range []*term.Term{w.Apply("AUl", piece, e), w.Apply("AUr", e, piece)} {
			found[padded.String()] = padded
		}
	}
	add(t)
	for _, a := range t.Args {
		pieces(w, a, found)
	}
	switch f := t.Symbol; {
	case f.Iter:
		for n := range t.Count().Int64() {
			add(term.Iterate(f, big.NewInt(n), t.Args[0]))
		}
	case f.Assoc:
		for mask := 1; mask < 1<<len(t.Args); mask++ {
			var args []*term.Term
			for i, a := range t.Args {
				if mask>>i&1 != 0 {
					args = append(args, a)
				}
			}
			if run := mask / (mask & -mask); f.Comm || run&(run+1) == 0 {
				add(term.Apply(f, args...))
			}
		}
	}
}

// bruteForce returns every substitution over the pieces of subject that makes pattern equal to it.
func bruteForce(w *enginetest.World, pattern, subject *term.Term) map[string]bool {
	candidates := map[string]*term.Term{}
	pieces(w, subject, candidates)
	pieces(w, w.Apply("e"), candidates)
	found, vars := map[string]bool{}, term.AppendVars(nil, pattern)
	var extend func(term.Substitution)
	extend = func(sub term.Substitution) {
		if len(sub) == len(vars) {
			if term.Equal(sub.Apply(pattern), subject) {
				found[fmt.Sprint(sub)] = true
			}
			return
		}
		for _, value := range candidates {
			if v := vars[len(sub)]; value.Sort.Leq(v.Sort) {
				extend(append(sub, term.Binding{Var: v, Value: value}))
			}
		}
	}
	extend(nil)
	return found
}

func size(t *term.Term) int {
	n := 1
	for _, a := range t.Args {
		n += size(a)
	}
	return n
}

// matchProblem returns a small pattern, and a subject that is mostly an instance of it.
func matchProblem(w *enginetest.World, variables int) (pattern, subject *term.Term) {
	for {
		ops, vars := w.SomeOps(), w.Variables(variables)
		var sub term.Substitution
		for _, v := range vars {
			sub = append(sub, term.Binding{Var: v, Value: w.Term(1, ops, nil)})
		}
		pattern = w.Term(2, ops, vars)
		if subject = sub.Apply(pattern); w.IntN(5) == 0 {
			subject = w.Term(2, ops, nil)
		}
		if size(subject) <= 10-variables {
			return pattern, subject
		}
	}
}

func matches(t *testing.T, m *Machine, pattern, subject *term.Term, where Where) (all []*Match) {
	p, err := m.program.Pattern(pattern, nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	for match, err := range m.Match(t.Context(), p, subject, nil, where) {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, match)
	}
	return all
}

func TestMatchingAgainstBruteForce(t *testing.T) {
	w := enginetest.NewWorld(1)
	program := Compile(&module.Flat{Signature: w.Signature}, nil)
	solved := 0
	for i := range 3000 {
		pattern, subject := matchProblem(w, 2+i%8/7)
		m := program.NewMachine(Options{Stress: i%2 == 0, Tier: []Tier{Bytecode, Native}[i/2%2]})
		got := map[string]bool{}
		for _, match := range matches(t, m, pattern, subject, Where{}) {
			if key := fmt.Sprint(match.Substitution); got[key] {
				t.Errorf("%v <=? %v: %v is found twice", pattern, subject, key)
			}
			got[fmt.Sprint(match.Substitution)] = true
		}
		if want := bruteForce(w, pattern, subject); !maps.Equal(got, want) {
			t.Fatalf("%v <=? %v:\n got %v\nwant %v", pattern, subject, slices.Sorted(maps.Keys(got)), slices.Sorted(maps.Keys(want)))
		}
		solved += min(1, len(got))
	}
	if solved < 1000 {
		t.Errorf("only %d problems had a solution", solved)
	}
}

// Matching anywhere with extension must find the matches against every piece that is in the
// subject, and each must fit back into its context.
func TestMatchingWithExtension(t *testing.T) {
	w := enginetest.NewWorld(2)
	m := Compile(&module.Flat{Signature: w.Signature}, nil).NewMachine(Options{})
	for range 1500 {
		pattern, inner := matchProblem(w, 2)
		f := w.Op(enginetest.PickOne(w, []string{"A", "AU", "AC", "ACU", "it"}))
		if inner.Symbol.Assoc && inner.Symbol.LeftID == inner.Symbol.RightID {
			f = inner.Symbol
		}
		subject := term.Apply(f, inner)
		if f.Assoc {
			subject = term.Apply(f, w.Term(0, nil, nil), inner, w.Term(0, nil, nil))
		}
		got := map[string]bool{}
		for _, match := range matches(t, m, pattern, subject, Where{Extension: true, MaxDepth: -1}) {
			got[fmt.Sprint(match.Substitution)] = true
			if back := term.Normalize(match.Context(match.Substitution.Apply(pattern))); !term.Equal(back, subject) {
				t.Fatalf("%v <=? %v: %v gives back %v", pattern, subject, match.Substitution, back)
			}
		}
		for want := range bruteForce(w, pattern, inner) {
			if !got[want] && !term.Equal(inner, w.Apply("e")) {
				t.Fatalf("%v <=? %v: %v is missing", pattern, subject, want)
			}
		}
	}
}
