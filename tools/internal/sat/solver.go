// Package sat decides propositional circuits by conflict-driven clause learning, with watched
// literals, saved phases and restarts (Eén and Sörensson, 2003). It decides first the variables of
// the latest conflicts (Biere and Fröhlich, 2015). The checkers use it for conditions, and to search
// for termination orders.
package sat

import (
	"context"
	"math"
	"slices"
)

// A Lit is a variable or its negation.
type Lit int32

// The constants.
const (
	True  Lit = 0
	False Lit = 1
)

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

func (l Lit) variable() int { return int(l >> 1) }

// An Answer is what Solve found.
type Answer uint8

// The answers.
const (
	Undecided Answer = iota
	Satisfiable
	Unsatisfiable
)

// A clause is the index in Solver.store of its length, which its literals follow. The first two of
// those are watched.
type clause int32

const noReason clause = -1

type watch struct {
	clause  clause
	blocker Lit // if it is true, the clause need not be looked at
	binary  bool
}

// A Solver holds clauses. More may be added after Solve, which discards its model.
type Solver struct {
	store   []Lit
	watches [][]watch // by literal
	spare   []watch   // from which the lists of new variables are cut
	value   []int8    // by literal: 1, -1 or 0
	level   []int32
	reason  []clause
	phase   []bool // the value to try first: the last one, unless the variable is wished
	wished  []bool
	seen    []bool
	order   order
	trail   []Lit
	marks   []int // where each level starts on the trail
	next    int   // the first literal of the trail that has not been propagated
	absurd  bool
	gates   map[gate]Lit
	work    int
	buffer  []Lit   // the clause that is being added or learnt
	touched []int32 // the variables that learn has marked as seen
}

// New returns a solver with no clause.
func New() *Solver {
	s := &Solver{gates: map[gate]Lit{}}
	s.assign(s.Var(), noReason)
	return s
}

// Var returns a new variable.
func (s *Solver) Var() Lit {
	const room = 4
	v := len(s.level)
	if len(s.spare) == 0 {
		s.spare = make([]watch, 2*room*min(v+4, 1024))
	}
	s.watches = append(s.watches, s.spare[:0:room], s.spare[room:room:2*room])
	s.spare = s.spare[2*room:]
	s.value = append(s.value, 0, 0)
	s.level, s.reason = append(s.level, 0), append(s.reason, noReason)
	s.phase, s.wished, s.seen = append(s.phase, false), append(s.wished, false), append(s.seen, false)
	s.order.grow()
	return Lit(2 * v)
}

// Wish returns a new variable that is always tried as true first. That suits one that only implies
// what it stands for, and would else stay false for no reason.
func (s *Solver) Wish() Lit {
	l := s.Var()
	s.wished[l.variable()] = true
	return l
}

// Prefer makes the next search begin with these variables. It discards the model.
func (s *Solver) Prefer(lits ...Lit) {
	s.backtrack(0)
	s.touched = s.touched[:0]
	for _, l := range lits {
		s.touched = append(s.touched, int32(l.variable()))
	}
	s.order.raise(s.touched)
	for _, v := range s.touched {
		s.order.release(v)
	}
}

// Size returns the number of variables.
func (s *Solver) Size() int { return len(s.level) }

// Work counts the literals that were stored and the watches that were visited. It grows like the
// time that the solver has taken, but is the same on every machine.
func (s *Solver) Work() int { return s.work }

// Value returns the value of l in the model that Solve has just found.
func (s *Solver) Value(l Lit) bool { return s.value[l] > 0 }

// Assert adds the clause that one of lits is true.
func (s *Solver) Assert(lits ...Lit) {
	s.backtrack(0)
	c := s.buffer[:0]
	for _, l := range lits {
		if s.value[l] > 0 || slices.Contains(c, l.Not()) {
			return
		}
		if s.value[l] == 0 && !slices.Contains(c, l) {
			c = append(c, l)
		}
	}
	s.buffer = c
	switch len(c) {
	case 0:
		s.absurd = true
	case 1:
		s.assign(c[0], noReason)
	default:
		s.attach(c)
	}
}

func (s *Solver) literals(c clause) []Lit { return s.store[c+1 : c+1+clause(s.store[c])] }

func (s *Solver) attach(lits []Lit) clause {
	const cost = 4 // of storing a literal, in visits of a watch
	c := clause(len(s.store))
	s.store = append(append(s.store, Lit(len(lits))), lits...)
	s.watches[lits[0]] = append(s.watches[lits[0]], watch{c, lits[1], len(lits) == 2})
	s.watches[lits[1]] = append(s.watches[lits[1]], watch{c, lits[0], len(lits) == 2})
	s.work += cost * len(lits)
	return c
}

func (s *Solver) assign(l Lit, reason clause) {
	s.value[l], s.value[l.Not()] = 1, -1
	s.level[l.variable()], s.reason[l.variable()] = int32(len(s.marks)), reason
	s.trail = append(s.trail, l)
}

func (s *Solver) backtrack(level int) {
	if len(s.marks) <= level {
		return
	}
	for _, l := range s.trail[s.marks[level]:] {
		s.value[l], s.value[l.Not()], s.phase[l.variable()] = 0, 0, l&1 == 0
		s.order.release(int32(l.variable()))
	}
	s.trail, s.marks = s.trail[:s.marks[level]], s.marks[:level]
	s.next = len(s.trail)
}

// propagate returns a clause that has become false, or noReason.
func (s *Solver) propagate() clause {
	for ; s.next < len(s.trail); s.next++ {
		falsified := s.trail[s.next].Not()
		watches := s.watches[falsified]
		s.work += 1 + len(watches)
		kept := watches[:0]
		for i, w := range watches {
			if !w.binary && s.value[w.blocker] <= 0 && s.rewatch(&w, falsified) {
				continue
			}
			kept = append(kept, w)
			switch s.value[w.blocker] {
			case 0:
				s.assign(w.blocker, w.clause)
			case -1:
				s.watches[falsified] = append(kept, watches[i+1:]...)
				return w.clause
			}
		}
		s.watches[falsified] = kept
	}
	return noReason
}

// rewatch moves w from a literal that has become false to another, if the clause needs and has
// one. The blocker becomes the other watched literal.
func (s *Solver) rewatch(w *watch, falsified Lit) bool {
	c := s.literals(w.clause)
	if c[0] == falsified {
		c[0], c[1] = c[1], c[0]
	}
	w.blocker = c[0]
	if s.value[c[0]] > 0 {
		return false
	}
	for j := 2; j < len(c); j++ {
		if s.value[c[j]] >= 0 {
			c[1], c[j] = c[j], c[1]
			s.watches[c[1]] = append(s.watches[c[1]], *w)
			return true
		}
	}
	return false
}

// learn resolves a conflict up to the first unique implication point, and jumps back.
func (s *Solver) learn(conflict clause) {
	learnt, pending, at := append(s.buffer[:0], 0), 0, len(s.trail)
	s.touched = s.touched[:0]
	for c := conflict; ; c = s.reason[s.trail[at].variable()] {
		for _, l := range s.literals(c) {
			v := l.variable()
			if s.seen[v] || s.level[v] == 0 {
				continue
			}
			s.seen[v], s.touched = true, append(s.touched, int32(v))
			if int(s.level[v]) == len(s.marks) {
				pending++
			} else {
				learnt = append(learnt, l)
			}
		}
		for at--; !s.seen[s.trail[at].variable()]; {
			at--
		}
		if pending--; pending == 0 {
			break
		}
	}
	learnt[0] = s.trail[at].Not()
	s.order.raise(s.touched)
	learnt = learnt[:1+len(slices.DeleteFunc(learnt[1:], func(l Lit) bool { return s.isImplied(l, 0) }))]
	for _, v := range s.touched {
		s.seen[v] = false
	}
	s.buffer = learnt
	if len(learnt) == 1 {
		s.backtrack(0)
		s.assign(learnt[0], noReason)
		return
	}
	for i := 2; i < len(learnt); i++ {
		if s.level[learnt[i].variable()] > s.level[learnt[1].variable()] {
			learnt[1], learnt[i] = learnt[i], learnt[1]
		}
	}
	s.backtrack(int(s.level[learnt[1].variable()]))
	s.assign(learnt[0], s.attach(learnt))
}

// isImplied reports whether the reason for the value of l follows from literals that learn has
// seen, so that the learnt clause can do without l.
func (s *Solver) isImplied(l Lit, depth int) bool {
	const maxDepth = 3
	reason := s.reason[l.variable()]
	if reason == noReason || depth == maxDepth {
		return false
	}
	for _, m := range s.literals(reason) {
		v := m.variable()
		if v == l.variable() || s.seen[v] || s.level[v] == 0 {
			continue
		}
		if !s.isImplied(m, depth+1) {
			return false
		}
		s.seen[v], s.touched = true, append(s.touched, int32(v))
	}
	return true
}

// Solve searches for a model, and gives up after so many conflicts or when ctx ends.
func (s *Solver) Solve(ctx context.Context, maxConflicts int) Answer {
	return s.search(ctx, maxConflicts, math.MaxInt, nil)
}

// SolveAssuming searches for a model in which the assumptions are true, and gives up after so much
// more Work or when ctx ends. What it learns holds without them, and serves the next search.
func (s *Solver) SolveAssuming(ctx context.Context, work int, assumptions ...Lit) Answer {
	return s.search(ctx, math.MaxInt, s.work+work, assumptions)
}

func (s *Solver) search(ctx context.Context, maxConflicts, maxWork int, assumptions []Lit) Answer {
	s.backtrack(0)
	restart := 50
	for conflicts := 0; !s.absurd; {
		if conflict := s.propagate(); conflict != noReason {
			if s.absurd = len(s.marks) == 0; s.absurd {
				break
			}
			s.learn(conflict)
			if conflicts++; conflicts > maxConflicts || s.work > maxWork || conflicts%64 == 0 && ctx.Err() != nil {
				return Undecided
			}
			if conflicts == restart {
				restart += 50 + restart/16
				s.backtrack(len(assumptions))
			}
			continue
		}
		var decision Lit
		if level := len(s.marks); level < len(assumptions) {
			decision = assumptions[level]
		} else if v, ok := s.order.first(s.value); !ok {
			return Satisfiable
		} else if decision = Lit(2 * v); !s.phase[v] && !s.wished[v] {
			decision = decision.Not()
		}
		if s.value[decision] < 0 {
			break
		}
		s.marks = append(s.marks, len(s.trail))
		if s.value[decision] == 0 {
			s.assign(decision, noReason)
		}
	}
	return Unsatisfiable
}
