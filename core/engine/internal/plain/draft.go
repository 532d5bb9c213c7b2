package plain

// Drafts: terms that keep the shape they were written in, for a Tracer.
//
// Maude builds a right side as it stands, and normalizes each node only once its arguments are
// reduced. A trace shows that: a + (b + c) is two steps. So under a Tracer, an instance that is
// about to be reduced is built of drafts.
//
// Invariant: a draft is only ever the term of a plain reduction or an argument that takesDraft
// allows. No matcher or comparison meets one.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/term"
)

// A knownTerm is a term of a statement that a solution already has a node for. Maude does not
// build or reduce such a term again in a later fragment or in the right side.
type knownTerm struct {
	term *term.Term
	node ref
}

// appendMatched appends the subterms of a left side that are reached through eager arguments of
// free operators.
func (m *Evaluator) appendMatched(known []knownTerm, pattern *term.Term, subject ref) []knownTerm {
	f := m.SymbolOf(subject)
	if f == nil || f.Symbol != pattern.Symbol || f.Shape != layout.ShapeFree {
		return known
	}
	for i, p := range pattern.Args {
		if a := m.Argument(subject, i); !p.IsVar() && f.IsEager(i) {
			known = m.appendMatched(append(known, knownTerm{p, a}), p, a)
		}
	}
	return known
}

// reuse returns the node for t that known has, or none.
func (m *Evaluator) reuse(known []knownTerm, t *term.Term) ref {
	switch i := slices.IndexFunc(known, func(k knownTerm) bool { return term.Equal(k.term, t) }); {
	case i < 0:
		return none
	case m.IsDraft(known[i].node):
		return m.Forced(known[i].node)
	default:
		return known[i].node
	}
}

// instantiateDraft is Instantiate for a term that will be reduced at once. It adds to known.
func (m *Evaluator) instantiateDraft(t *heap.Template, values []ref, known *[]knownTerm) ref {
	if m.Tracer == nil {
		return m.InstantiateNested(t, values)
	}
	if t.Written != nil {
		t = t.Written
	}
	t.Prepare()
	lazy := make([]bool, len(t.Inputs)+len(t.Nodes))
	for i, node := range slices.Backward(t.Nodes) {
		for j, a := range node.Args {
			lazy[a] = lazy[a] || lazy[len(t.Inputs)+i] || !m.takesDraft(m.Symbol(node.Term.Symbol), j)
		}
	}
	built, earlier := slices.Clone(values), *known
	for _, node := range t.Nodes {
		args := make([]ref, len(node.Args))
		for j, a := range node.Args {
			args[j] = built[a]
		}
		var r ref
		if lazy[len(built)] {
			r = m.nodeAs(node.Term, args, m.Delay)
		} else if r = m.reuse(earlier, node.Term); r == none {
			r = m.nodeAs(node.Term, args, m.Draft)
			*known = append(*known, knownTerm{node.Term, r})
		}
		built = append(built, r)
	}
	return built[t.Root]
}

// nodeAs has join make the top of the plain term t on other arguments.
func (m *Evaluator) nodeAs(t *term.Term, args []ref, join func(f *symbol, count ref, args []ref) ref) ref {
	if len(args) == 0 {
		return m.ImportLeaf(t)
	}
	count := layout.One
	if t.Symbol.Iter {
		count = m.NewBigInt(t.Count())
	}
	return join(m.Symbol(t.Symbol), count, args)
}

// draft is the result of s in the shape that Maude gives it: the rest of a bag is one argument, before
// the right side, and the rest of a list stands around it.
func (s *Solution) draft() ref {
	m, x := s.m, s.Extension
	switch t := m.instantiateDraft(s.Plan.RightSide, s.Values, new(slices.Clip(s.known))); {
	case s.IsWhole():
		return t
	case s.Symbol.Iter:
		return m.Draft(s.Symbol, x[0], []ref{t})
	case s.Symbol.Comm:
		rest := m.AppendArguments(nil, x[0], true)
		if len(rest) > 1 {
			rest = []ref{m.Delay(s.Symbol, layout.One, rest)}
		}
		return m.Draft(s.Symbol, layout.One, append(rest, t))
	default:
		return m.Draft(s.Symbol, layout.One, m.AppendArguments(append(m.AppendArguments(nil, x[0], true), t), x[1], true))
	}
}

// ImportSubject is Import for a term that will be reduced at once, with the nests that it was written
// with. It may reduce parts of it.
func (m *Evaluator) ImportSubject(t *term.Term) ref {
	if m.Tracer != nil {
		return m.instantiateDraft(&heap.Template{Term: t}, nil, new([]knownTerm))
	}
	if flat, nested := m.ImportNested(t); !nested {
		return flat
	}
	return m.InstantiateNested(&heap.Template{Term: m.Program.Nested(t, nil), Nests: true}, nil)
}

// AsSubject is ImportSubject for a term that is in the heap already.
func (m *Evaluator) AsSubject(t ref) ref {
	if m.Tracer == nil {
		return t
	}
	return m.ImportSubject(m.Export(t))
}

// settle reduces the eager arguments of a draft, and returns the canonical term.
func (m *Evaluator) settle(t ref) ref {
	f, count, args := m.DraftParts(t)
	m.reduceArguments(t, f, args, f.EagerArguments())
	return m.Delay(f, count, args)
}

// takesDraft reports whether argument i of f is reduced, or dropped, before anything looks at it.
func (m *Evaluator) takesDraft(f *symbol, i int) bool {
	return f.IsEager(i) || m.Operator(f).IsBranch() && len(m.Operator(f).Equations) == 0
}
