// Package loop shows that a plain rewrite system does not terminate, by a term that rewrites to one
// that contains an instance of it.
//
// It unfolds dependency pairs (Payet, 2008): a known reduction from one term to a call is made
// longer at its end or at its start, by narrowing, the smallest first.
package loop

import (
	"container/heap"
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
	"github.com/gomaude/gomaude/tools/internal/trs/chain"
)

// A Move rewrites a term by a rule at a path or, if Rule is nil, goes to the subterm there.
type Move trs.Step

// Apply returns what the move makes of t, which it must fit.
func (m Move) Apply(t *trs.Term) *trs.Term {
	if m.Rule == nil {
		return t.At(m.Path)
	}
	return trs.Step(m).Apply(t)
}

// A Loop is a term and moves, of which some rewrite, that lead to an instance of it.
type Loop struct {
	Start *trs.Term
	Moves []Move
}

// An unfolding says that moves lead from the left side of its Rule to the right side.
type unfolding struct {
	*trs.Rule
	parent *unfolding
	// The moves that it has before and after those of its parent.
	before, after []Move
	length        int
	cost          int
}

func (u *unfolding) moves() []Move {
	if u == nil {
		return nil
	}
	return slices.Concat(u.before, u.parent.moves(), u.after)
}

// A queue is a heap with the cheapest unfolding on top.
type queue []*unfolding

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].cost < q[j].cost }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(u any)        { *q = append(*q, u.(*unfolding)) }
func (q *queue) Pop() any {
	last := (*q)[len(*q)-1]
	*q = (*q)[:len(*q)-1]
	return last
}

// A Direction is the end at which a search makes reductions longer.
type Direction uint8

// The directions.
const (
	Forward Direction = iota
	// IntoVariables is Forward, but also puts left sides for variables, and rewrites one of the copies.
	IntoVariables
	Backward
)

// A Search can be taken up again where it stopped.
type Search struct {
	system    *trs.System
	direction Direction
	calls     *trs.System // the pairs, with unmarked tops
	origins   map[*trs.Rule]chain.Pair
	// The two systems turned round, if the search goes backward, and the rules that they stand for.
	inverse, callers *trs.System
	inverted         map[*trs.Rule]*trs.Rule

	queue  queue
	seen   map[[2]uint64]bool // hashes: a collision only hides an unfolding
	supply trs.Supply
	budget *trs.Budget
	found  *Loop
}

// New returns a search among the reductions that make calls by the pairs.
func New(system *trs.System, pairs []chain.Pair, direction Direction) *Search {
	s := &Search{system: system, direction: direction, origins: map[*trs.Rule]chain.Pair{}, seen: map[[2]uint64]bool{}}
	var calls []*trs.Rule
	for _, p := range pairs {
		call := trs.NewRule(p.Rule.L, p.Rule.R.At(p.Path))
		calls, s.origins[call] = append(calls, call), p
	}
	s.calls = trs.NewSystem(calls)
	if direction == Backward {
		s.inverse, s.callers, s.inverted = system.Inverse(), s.calls.Inverse(), map[*trs.Rule]*trs.Rule{}
		originals := slices.Concat(system.Rules, calls)
		for i, r := range slices.Concat(s.inverse.Rules, s.callers.Rules) {
			s.inverted[r] = originals[i]
		}
	}
	return s
}

// Run searches while the budget lasts, and returns a loop or nil.
func (s *Search) Run(budget *trs.Budget) *Loop {
	if len(s.seen) == 0 {
		s.budget = budget.Unlimited()
		for _, call := range s.calls.Rules {
			if !s.budget.Spend(1) {
				return nil
			}
			s.add(&unfolding{after: s.movesOf(call)}, call.L, call.R)
		}
	}
	s.budget = budget
	for s.found == nil && len(s.queue) > 0 && budget.Spend(1) {
		u := heap.Pop(&s.queue).(*unfolding)
		if s.direction == Backward {
			s.unfoldBackward(u)
		} else {
			s.unfoldForward(u)
		}
	}
	return s.found
}

func (s *Search) movesOf(call *trs.Rule) []Move {
	p := s.origins[call]
	if len(p.Path) == 0 {
		return []Move{{Rule: p.Rule}}
	}
	return []Move{{Rule: p.Rule}, {Path: p.Path}}
}

// add completes u, and queues it unless it is known, too large, or a loop.
func (s *Search) add(u *unfolding, from, to *trs.Term) {
	const maxSize = 300
	size := from.Size() + to.Size()
	s.budget.Spend(10 + size) // the search stops between two unfoldings, so that none is lost
	if size > maxSize && u.parent != nil || s.found != nil {
		return
	}
	u.Rule = trs.NewRule(from, to)
	key := [2]uint64{u.L.Hash(), u.R.Hash()}
	if s.seen[key] {
		return
	}
	s.seen[key] = true
	if start, ok := s.semiunify(u.L, u.R); ok {
		s.found = &Loop{start, u.moves()}
		return
	}
	if u.parent != nil {
		u.length = u.parent.length + 1
	}
	u.cost = 4*size + u.length
	heap.Push(&s.queue, u)
}

func (s *Search) unfoldForward(u *unfolding) {
	if !s.calls.MayApply(s.system.CapArgs(u.R, &s.supply)) {
		return
	}
	for call, sub := range s.calls.Unifiers(u.R) {
		s.add(&unfolding{parent: u, after: s.movesOf(call)}, sub.Apply(u.L), sub.Apply(call.Apart().R))
	}
	for path, t := range u.R.AllPositions() {
		rules := s.system.Candidates(t)
		// A variable that occurs once may as well stand for the result of the step.
		if t.IsVar() && s.direction == IntoVariables && count(u.R, t) > 1 {
			rules = s.system.Rules
		}
		if len(path) == 0 {
			continue
		}
		s.budget.Spend(len(rules))
		for _, r := range rules {
			if sub, ok := trs.Unify(t, r.Apart().L); ok {
				s.add(&unfolding{parent: u, after: []Move{{r, slices.Clone(path)}}}, sub.Apply(u.L), sub.Apply(u.R.Replace(path, r.Apart().R)))
			}
		}
	}
}

func count(t, variable *trs.Term) int {
	return len(slices.DeleteFunc(t.Occurrences(), func(v int32) bool { return v != variable.Var }))
}

func (s *Search) unfoldBackward(u *unfolding) {
	for caller, sub := range s.callers.Unifiers(u.L) {
		s.add(&unfolding{parent: u, before: s.movesOf(s.inverted[caller])}, sub.Apply(caller.Apart().R), sub.Apply(u.R))
	}
	for path, t := range u.L.Positions() {
		if len(path) == 0 {
			continue
		}
		rules := slices.Concat(s.inverse.Candidates(t), s.inverse.RulesOf(nil))
		s.budget.Spend(len(rules))
		for _, r := range rules {
			if sub, ok := trs.Unify(t, r.Apart().L); ok {
				s.add(&unfolding{parent: u, before: []Move{{s.inverted[r], slices.Clone(path)}}}, sub.Apply(u.L.Replace(path, r.Apart().R)), sub.Apply(u.R))
			}
		}
	}
}

// semiunify looks for an instance of from of which the same instance of to is an instance. It mends
// one obstacle to matching after another, and gives up after a few.
func (s *Search) semiunify(from, to *trs.Term) (*trs.Term, bool) {
	const maxRepairs, maxSize = 8, 1000
	if trs.Clash(from, to) {
		return nil, false
	}
	if sub, ok := trs.Unify(from, to); ok {
		return sub.Apply(from), true
	}
	for range maxRepairs {
		var matcher trs.Substitution
		repair, ok := s.obstacle(from, to, &matcher)
		if !ok || len(repair) == 0 {
			return from, ok
		}
		if from, to = repair.Apply(from), repair.Apply(to); from.Size()+to.Size() > maxSize || trs.Clash(from, to) {
			break
		}
		s.budget.Spend(from.Size() + to.Size())
	}
	return nil, false
}

// obstacle matches pattern against subject. Where that fails, it returns a substitution that every
// solution is an instance of, or false if there is none.
func (s *Search) obstacle(pattern, subject *trs.Term, matcher *trs.Substitution) (repair trs.Substitution, ok bool) {
	switch {
	case pattern.IsVar():
		if value := matcher.Lookup(pattern.Var); value != nil {
			return trs.Unify(value, subject)
		}
		*matcher = append(*matcher, trs.Binding{Var: pattern.Var, Value: subject})
		return nil, true
	case subject.IsVar():
		shape := pattern.MapVars(func(*trs.Term) *trs.Term { return s.supply.Fresh() })
		return trs.Substitution{{Var: subject.Var, Value: shape}}, !pattern.Contains(subject)
	case pattern.Op != subject.Op:
		return nil, false
	}
	for i := range pattern.Args {
		if repair, ok = s.obstacle(pattern.Args[i], subject.Args[i], matcher); !ok || len(repair) > 0 {
			return repair, ok
		}
	}
	return nil, true
}
