package plain

// Solving a statement as Solution.Each does, but so that it can wait between two solutions while the
// machine does other work. Backtracking is a loop over levels: the left side, and then each fragment.

import (
	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
	"github.com/gomaude/gomaude/core/engine/internal/heap"
	"github.com/gomaude/gomaude/core/engine/internal/plan"
	"github.com/gomaude/gomaude/core/engine/internal/trace"
	"github.com/gomaude/gomaude/core/engine/internal/vm"
	"github.com/gomaude/gomaude/core/module"
)

// States gives the terms that solve a rewrite condition, one at a time.
type States interface {
	heap.Holder
	// Next returns none after the last.
	Next() ref
}

// A Solver finds the solutions of a clause one at a time. It is a heap.Holder.
type Solver struct {
	*Solution
	// Observer, if set, is told of the trial of a pattern, which the Tracer is not.
	Observer func(trace.Event)

	reach  func(from ref) States
	levels []level
	open   int  // the levels that have been entered, and have not failed
	tried  bool // the left side has matched
}

type level struct {
	matcher  vm.Frame
	matching bool   // the matcher has yielded, and may again
	states   States // of a rewrite fragment
	known    int    // the length of Solution.known on entry
}

// NewSolver prepares to solve s, in which the variables that its clause is given have their values.
func NewSolver(s *Solution, reach func(from ref) States) *Solver {
	if s.m.Tracer != nil && s.LHS != nil {
		s.known = s.m.appendMatched(s.known[:0], s.LHS, s.Subject)
	}
	return &Solver{Solution: s, reach: reach, levels: make([]level, 1+len(s.Fragments))}
}

// Next finds the next solution, and reports whether there is one. It may not be called after false.
func (s *Solver) Next() bool {
	m, last, retry := s.m, len(s.Fragments), s.open > 0
	if retry {
		s.tell(trace.Event{Kind: trace.Trial, Retry: true})
	} else {
		s.open = 1
	}
	for scope := m.NewScope(); ; {
		m.Tick()
		if m.IsDue(&scope) {
			m.TidyHolder(&scope, s)
		}
		i := s.open - 1
		retry = !s.advance(i, retry, &scope)
		switch {
		case retry && i == 0:
			if s.tried {
				s.tell(trace.Event{Kind: trace.TrialExhausted})
			}
			return false
		case retry:
			s.open--
			if i == 1 {
				s.tell(trace.Event{Kind: trace.TrialFailure})
			}
		case i == last:
			s.tell(trace.Event{Kind: trace.TrialSuccess})
			return true
		default:
			s.open++
		}
	}
}

// tell shows an event of a trial. A statement with no condition has none.
func (s *Solver) tell(e trace.Event) {
	switch {
	case len(s.Fragments) == 0:
	case s.Observer != nil:
		s.Observer(e)
	default:
		s.trace(e)
	}
}

// advance solves level i, anew or in another way.
func (s *Solver) advance(i int, retry bool, scope *heap.Scope) bool {
	l := &s.levels[i]
	if i == 0 {
		matched := !retry
		if s.Matcher != nil {
			matched = s.rematch(l, s.Matcher, s.Subject, retry)
		}
		if matched {
			s.tried = true
			s.tell(trace.Event{Kind: trace.Trial})
		}
		return matched
	}
	s.tell(trace.Event{Kind: trace.FragmentStart, Fragment: i - 1, Retry: retry})
	if !retry {
		l.known = len(s.known)
	}
	if s.solveLevel(l, i-1, retry, scope) {
		s.tell(trace.Event{Kind: trace.FragmentSuccess, Fragment: i - 1})
		return true
	}
	s.known = s.known[:l.known]
	s.tell(trace.Event{Kind: trace.FragmentFailure, Fragment: i - 1})
	return false
}

func (s *Solver) solveLevel(l *level, fragment int, retry bool, scope *heap.Scope) bool {
	m, p := s.m, s.Fragments[fragment]
	switch kind := s.Condition[fragment].Kind; {
	case kind == module.Equality, kind == module.SortTest:
		return !retry && !s.solveFragment(fragment, func() bool { return false })
	case retry && s.rematch(l, p.Matcher, none, true):
		return true
	case kind == module.Assignment:
		return !retry && s.rematch(l, p.Matcher, s.evaluate(p.Right), false)
	case !retry:
		l.states = s.reach(s.evaluate(p.Left))
	}
	for {
		if m.IsDue(scope) {
			m.TidyHolder(scope, s)
		}
		m.conditions++
		state := l.states.Next()
		m.conditions--
		if state == none {
			l.states = nil
			return false
		}
		if s.rematch(l, p.Matcher, state, false) {
			return true
		}
	}
}

// rematch binds the outputs of a matcher by its first match of subject or, on a retry, by its next.
func (s *Solver) rematch(l *level, matcher *bytecode.Function, subject ref, retry bool) bool {
	p := matcher.Source.(*plan.MatcherSource)
	if !retry {
		inputs := make([]ref, 0, 8)
		for _, v := range p.Inputs {
			inputs = append(inputs, s.Values[v])
		}
		s.m.Start(&l.matcher, matcher, subject, inputs)
	}
	in := s.m.Resume(&l.matcher)
	l.matching = in.Op == bytecode.OpYield
	for i, v := range p.Outputs {
		s.Values[v] = none
		if l.matching {
			s.Values[v] = l.matcher.Get(in.Args[i])
		}
	}
	if l.matching && p.Extend != nil {
		s.Extension = s.Extension[:0]
		for _, r := range in.Args[len(p.Outputs):] {
			s.Extension = append(s.Extension, l.matcher.Get(r))
		}
	}
	return l.matching
}

// Update implements heap.Holder.
func (s *Solver) Update(c *heap.Collection) int {
	c.Update(&s.Subject)
	n := c.UpdateAll(s.Values) + c.UpdateAll(s.Extension)
	for i := range s.known {
		c.Update(&s.known[i].node)
	}
	for i := range s.levels {
		if l := &s.levels[i]; l.matching {
			n += l.matcher.Update(c)
		}
		if states := s.levels[i].states; states != nil {
			n += states.Update(c)
		}
	}
	return n
}
