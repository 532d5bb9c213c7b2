package plain

// Applying a statement from Go, one piece at a time: the matcher yields, and Go solves the
// condition and builds the right side. The plain evaluator and the API work this way.

import (
	"iter"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/trace"
	"github.com/gomaude/gomaude/core/module"
	"github.com/gomaude/gomaude/core/term"
)

// A Solution is a match of a clause that satisfies its condition. It is valid until its visitor returns.
type Solution struct {
	*plan.Clause
	*plan.Plan
	m         *Evaluator
	Subject   ref
	Values    []ref // by variable; none where unbound
	Extension []ref // what the match leaves: an open bag, two open lists, or a count
	// search, if set, replaces the search for the nth rewrite fragment's states.
	Search func(n int, from *term.Term) iter.Seq2[*term.Term, error]
	known  []knownTerm // under a Tracer
	note   int         // see Event.Note
}

// SolutionOf prepares to solve c. first says that only the first solution will be asked for.
func (m *Evaluator) SolutionOf(c *plan.Clause, subject ref, first bool) *Solution {
	p := c.Plan(first)
	var s *Solution
	if last := len(m.solutions) - 1; last >= 0 {
		s, m.solutions = m.solutions[last], m.solutions[:last]
	} else {
		s = new(Solution)
	}
	*s = Solution{Clause: c, Plan: p, m: m, Subject: subject, Values: append(s.Values[:0], make([]ref, len(p.Variables))...), Extension: s.Extension[:0], known: s.known[:0]}
	return s
}

// Release gives s back to its machine. It may not be used after that.
func (s *Solution) Release() { s.m.solutions = append(s.m.solutions, s) }

// first calls visit on c's first solution on subject, and reports whether there is one.
func (m *Evaluator) first(c *plan.Clause, subject ref, visit func(*Solution)) bool {
	s := m.SolutionOf(c, subject, true)
	found := !s.Each(func(s *Solution) bool {
		visit(s)
		return false
	})
	s.Release()
	return found
}

// Give binds the variables that given has values for, and reports whether that is enough.
func (s *Solution) Give(given []Binding) bool {
	for _, b := range given {
		if i := s.Plan.Index(b.Variable); i >= 0 {
			s.Values[i] = b.Value
		}
	}
	return !slices.ContainsFunc(s.Needs, func(i int) bool { return s.Values[i] == none })
}

// A Binding gives a variable a value from outside.
type Binding struct {
	Variable *term.Term
	Value    ref
}

// Each calls visit on every solution until it returns false, and reports whether it never did.
func (s *Solution) Each(visit func(*Solution) bool) bool {
	if s.m.Tracer != nil && s.LHS != nil {
		s.known = s.m.appendMatched(s.known[:0], s.LHS, s.Subject)
	}
	if s.Plan.Matcher == nil {
		return s.fragment(0, visit)
	}
	if len(s.Fragments) == 0 {
		return s.match(s.Plan.Matcher, s.Subject, func() bool { return visit(s) })
	}
	tried := false
	more := s.match(s.Plan.Matcher, s.Subject, func() bool {
		tried = true
		s.trace(trace.Event{Kind: trace.Trial})
		if !s.fragment(0, visit) {
			return false
		}
		s.trace(trace.Event{Kind: trace.TrialFailure})
		return true
	})
	if more && tried {
		s.trace(trace.Event{Kind: trace.TrialExhausted})
	}
	return more
}

// match calls next with each way in which the matcher extends the values.
func (s *Solution) match(matcher *bytecode.Function, subject ref, next func() bool) bool {
	m, p := s.m, matcher.Source.(*plan.MatcherSource)
	args := append(make([]ref, 0, 8), subject)
	for _, v := range p.Inputs {
		args = append(args, s.Values[v])
	}
	return m.Generate(matcher, args, func(in *instr) bool {
		bound := make([]int, 0, 16)
		more := true
		agrees := true
		for i, v := range p.Outputs {
			if value := m.Get(in.Args[i]); s.Values[v] == none {
				s.Values[v], bound = value, append(bound, v)
			} else {
				agrees = agrees && m.Equal(s.Values[v], value)
			}
		}
		if p.Extend != nil {
			s.Extension = s.Extension[:0]
			for _, r := range in.Args[len(p.Outputs):] {
				s.Extension = append(s.Extension, m.Get(r))
			}
		}
		if agrees {
			more = next()
		}
		for _, v := range bound {
			s.Values[v] = none
		}
		return more
	})
}

// fragment solves the condition from fragment i on.
func (s *Solution) fragment(i int, visit func(*Solution) bool) bool {
	if i == len(s.Fragments) {
		s.trace(trace.Event{Kind: trace.TrialSuccess})
		if !visit(s) {
			return false
		}
		s.trace(trace.Event{Kind: trace.Trial, Retry: true})
		return true
	}
	s.trace(trace.Event{Kind: trace.FragmentStart, Fragment: i})
	known := len(s.known)
	more := s.solveFragment(i, func() bool {
		s.trace(trace.Event{Kind: trace.FragmentSuccess, Fragment: i})
		if !s.fragment(i+1, visit) {
			return false
		}
		s.trace(trace.Event{Kind: trace.FragmentStart, Fragment: i, Retry: true})
		return true
	})
	s.known = s.known[:known]
	if more {
		s.trace(trace.Event{Kind: trace.FragmentFailure, Fragment: i})
	}
	return more
}

func (s *Solution) solveFragment(i int, next func() bool) bool {
	m, f, p := s.m, s.Condition[i], s.Fragments[i]
	switch f.Kind {
	case module.Equality:
		return !m.Equal(s.evaluate(p.Left), s.evaluate(p.Right)) || next()
	case module.SortTest:
		return !f.Sort.Kind.Sorts[m.SortOf(s.evaluate(p.Left))].Leq(f.Sort) || next()
	case module.Assignment:
		return s.match(p.Matcher, s.evaluate(p.Right), next)
	}
	from, conditions := s.evaluate(p.Left), m.conditions
	visit := func(state ref) bool {
		m.conditions = conditions
		more := s.match(p.Matcher, state, next)
		m.conditions++
		return more
	}
	m.conditions++
	defer func() { m.conditions = conditions }()
	if s.Search != nil {
		next, stop := iter.Pull2(s.Search(plan.RewriteFragments(s.Condition[:i]), m.Export(from)))
		defer stop()
		for state, err, ok := next(); ok; state, err, ok = next() {
			if err != nil {
				m.Abort(err)
			}
			if !visit(m.Reduce(m.Import(state))) {
				return false
			}
		}
		return true
	}
	return m.rules.Reachable(from, unescaped(visit))
}

// evaluate returns the normal form of a side of a fragment.
func (s *Solution) evaluate(t *heap.Template) ref {
	s.m.conditions++
	value := s.m.Reduce(s.m.instantiateDraft(t, s.Values, &s.known))
	s.m.conditions--
	return value
}

// IsWhole reports whether the match leaves no extension.
func (s *Solution) IsWhole() bool {
	return !slices.ContainsFunc(s.Extension, func(part ref) bool {
		return s.Symbol.Iter && part != layout.Zero || s.Symbol.Assoc && s.m.Length(part) > 0
	})
}

// Result counts and traces the step, and returns what replaces the subject, unevaluated. eager says
// that it stands where it will be reduced: a rule's result then is, before it can be flattened into its context.
func (s *Solution) Result(eager bool) ref {
	m, isRule := s.m, s.Kind == module.Rule
	s.trace(trace.Event{Kind: trace.BeforeStep, Rule: isRule})
	if isRule {
		m.Stats.Rules++
	} else {
		m.Stats.Equations++
	}
	var t ref
	switch {
	case !eager || !s.IsWhole() && !s.Symbol.IsEager(0):
		t = s.surround(m.Instantiate(s.Plan.RightSide, s.Values))
	case m.Tracer != nil:
		t = s.draft()
	case !s.IsWhole() && s.Symbol.KeepsNests:
		t = s.surround(m.Reduce(m.InstantiateNested(s.Plan.RightSide, s.Values)))
	default:
		t = s.surround(m.InstantiateNested(s.Plan.RightSide, s.Values))
	}
	m.traceSolution(trace.Event{Kind: trace.AfterStep, Statement: s.Statement, Rule: isRule}, t, s)
	switch {
	case isRule && m.IsDraft(t):
		return m.reduceThunk(t)
	case isRule && eager && m.Tracer == nil:
		return m.Reduce(t)
	}
	return t
}

// surround returns the right side t within what the match leaves of the subject.
func (s *Solution) surround(t ref) ref {
	switch m, x := s.m, s.Extension; {
	case s.IsWhole():
		return t
	case s.Symbol.Iter:
		return m.Delay(s.Symbol, x[0], []ref{t})
	case s.Symbol.Comm:
		return m.Delay(s.Symbol, layout.One, []ref{t, x[0]})
	default:
		return m.Delay(s.Symbol, layout.One, []ref{x[0], t, x[1]})
	}
}

// FirstResult returns the result of c's first solution on subject, or none.
func (m *Evaluator) FirstResult(c *plan.Clause, subject ref, eager bool) (result ref) {
	m.first(c, subject, func(s *Solution) { result = s.Result(eager) })
	return result
}

// Substitution returns the values as plain terms.
func (s *Solution) Substitution(ex *heap.Exporter) term.Substitution {
	sub := make(term.Substitution, len(s.Variables))
	for i, v := range s.Variables {
		sub[i].Var = v
		if s.Values[i] != none {
			sub[i].Value = ex.Term(s.Values[i])
		}
	}
	return sub
}

func (s *Solution) trace(e trace.Event) {
	// A Pattern is no statement of the module, so only the rewrites in its condition show.
	if s.m.Tracer != nil && !s.IsPattern {
		e.Statement = s.Statement
		s.m.traceSolution(e, s.Subject, s)
	}
}

// ClassifyValues gives the values their true sorts.
func (s *Solution) ClassifyValues() {
	for _, value := range s.Values {
		if value != none {
			s.m.Classify(value)
		}
	}
}
