package rewrite

// A match and its context, for a caller outside the engine.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/plain"
	"github.com/gomaude/gomaude/core/term"
)

// A Match is one way in which a pattern matches.
type Match struct {
	Substitution term.Substitution
	Portion      *term.Term // the part of the subject that matched
	Whole        bool       // whether that is a whole subterm
	Path         []int      // of the subterm
	// Context returns the subject with another term in place of Portion, not normalized:
	// the given pointer is a subterm of the result, so it can mark a hole.
	Context func(*term.Term) *term.Term
}

// Describe returns a solution at a position of subject in plain terms, which outlive the machine.
func (m *Machine) Describe(s *plain.Solution, subject *term.Term, at int) Match {
	var path []int
	for p := m.positions[at]; p.parent >= 0; p = m.positions[p.parent] {
		path = append(path, m.PlainIndex(m.positions[p.parent].term, int(p.arg)))
	}
	slices.Reverse(path)
	s.ClassifyValues()
	ex := new(m.NewExporter())
	match := Match{Substitution: s.Substitution(ex), Portion: subject.At(path), Whole: s.IsWhole(), Path: path}
	surround := func(t *term.Term) *term.Term { return t }
	if !match.Whole {
		match.Portion, surround = match.Substitution.Apply(s.LHS), m.surroundings(s, ex)
	}
	match.Context = func(t *term.Term) *term.Term { return plug(subject, path, surround(t)) }
	return match
}

// surroundings returns a function that puts the extension around a term.
func (m *Machine) surroundings(s *plain.Solution, ex *heap.Exporter) func(*term.Term) *term.Term {
	f := s.Symbol.Symbol
	if f.Iter {
		count := m.BigInt(s.Extension[0])
		return func(t *term.Term) *term.Term { return term.Stack(f, count, t) }
	}
	if f.Comm { // as Maude builds it: the rest as one argument, and then the portion
		rest := ex.Term(m.Close(s.Symbol, s.Extension[0]))
		return func(t *term.Term) *term.Term { return term.New(f, rest, t) }
	}
	var sides [2][]*term.Term
	for i, part := range s.Extension {
		for _, a := range m.AppendArguments(nil, part, true) {
			sides[i] = append(sides[i], ex.Term(a))
		}
	}
	return func(t *term.Term) *term.Term {
		return term.New(f, slices.Concat(sides[0], []*term.Term{t}, sides[1])...)
	}
}

func plug(t *term.Term, path []int, with *term.Term) *term.Term {
	switch {
	case len(path) == 0:
		return with
	case t.Symbol.Iter:
		return term.Stack(t.Symbol, t.Count(), plug(t.Args[0], path[1:], with))
	}
	args := slices.Clone(t.Args)
	args[path[0]] = plug(args[path[0]], path[1:], with)
	if i := path[0]; t.Symbol.Assoc && t.Symbol.Comm { // Maude puts the changed argument last
		args = slices.Concat(args[:i], args[i+1:], args[i:i+1])
	}
	return term.New(t.Symbol, args...)
}
