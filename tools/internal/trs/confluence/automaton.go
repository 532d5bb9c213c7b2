package confluence

import (
	"slices"

	"github.com/gomaude/gomaude/tools/internal/trs"
)

// An automaton accepts, at least, every reduct of a ground term. It is a tree automaton that has
// been completed (Genet, 1998): wherever a state accepts the left side of a rule, it has been made
// to accept the right side too.
type automaton struct {
	// productions[q] has the operators that the terms of state q may have at the top, each with the
	// states of its arguments.
	productions [][]production
	includes    [][]state // the states whose terms a state accepts too
	start       state

	// A part of a right side gets a state for its very arguments while exact is positive, and after
	// that one for all its instances. So completion ends.
	exact   int
	own     []production // own[q] is what q was made for, if that was exact
	shared  map[*trs.Term]state
	changed bool
}

type state int

type production struct {
	op   *trs.Op
	args []state
}

func (p production) is(other production) bool {
	return p.op == other.op && slices.Equal(p.args, other.args)
}

// approximate returns an automaton for t that has so many exact states beyond those of t, or nil if
// the budget is not enough.
func approximate(system *trs.System, t *trs.Term, exact int, budget *trs.Budget) *automaton {
	a := &automaton{exact: t.Size(), shared: map[*trs.Term]state{}}
	a.start = a.accept(t, nil)
	a.exact = exact
	for a.changed {
		a.changed = false
		for q := state(0); int(q) < len(a.productions); q++ {
			for _, other := range a.includes[q] {
				for _, p := range a.productions[other] {
					budget.Spend(len(a.productions[q]))
					a.add(q, p)
				}
			}
			for _, r := range system.Rules {
				for _, values := range a.match(r.L, q, [][]state{make([]state, r.Vars)}, budget) {
					budget.Spend(r.R.Size() * len(a.own))
					if right := a.accept(r.R, values); right != q && !slices.Contains(a.includes[q], right) {
						a.includes[q], a.changed = append(a.includes[q], right), true
					}
				}
			}
			if !budget.Spend(len(system.Rules)) {
				return nil
			}
		}
	}
	return a
}

func (a *automaton) add(q state, p production) {
	if !slices.ContainsFunc(a.productions[q], p.is) {
		a.productions[q], a.changed = append(a.productions[q], p), true
	}
}

func (a *automaton) newState(own production) state {
	a.productions, a.includes, a.own = append(a.productions, nil), append(a.includes, nil), append(a.own, own)
	return state(len(a.own) - 1)
}

// accept returns a state that accepts t, where each variable stands for the terms of its state.
func (a *automaton) accept(t *trs.Term, values []state) state {
	if t.IsVar() {
		return values[t.Var]
	}
	p := production{t.Op, make([]state, len(t.Args))}
	for i, arg := range t.Args {
		p.args[i] = a.accept(arg, values)
	}
	q, known := a.shared[t]
	switch own := slices.IndexFunc(a.own, p.is); {
	case own >= 0:
		q = state(own)
	case a.exact > 0:
		a.exact--
		q = a.newState(p)
	case !known:
		q = a.newState(production{})
		a.shared[t] = q
	}
	a.add(q, p)
	return q
}

// match extends each assignment of states to variables in every way under which q accepts pattern.
// A variable that occurs twice gets its last state, which accepts what both do and more.
func (a *automaton) match(pattern *trs.Term, q state, assignments [][]state, budget *trs.Budget) (extended [][]state) {
	if !budget.Spend(1 + len(assignments)) {
		return nil
	}
	if pattern.IsVar() {
		for _, values := range assignments {
			values = slices.Clone(values)
			values[pattern.Var] = q
			extended = append(extended, values)
		}
		return extended
	}
	for _, p := range a.productions[q] {
		if p.op != pattern.Op {
			continue
		}
		partial := assignments
		for i := 0; i < len(p.args) && len(partial) > 0; i++ {
			partial = a.match(pattern.Args[i], p.args[i], partial, budget)
		}
		extended = append(extended, partial...)
	}
	return extended
}

// isDisjoint reports whether a and b are found to accept no common term.
func (a *automaton) isDisjoint(b *automaton, budget *trs.Budget) bool {
	common := make([]bool, len(a.productions)*len(b.productions))
	at := func(p, q state) *bool { return &common[int(p)*len(b.productions)+int(q)] }
	agree := func(x, y production) bool {
		return x.op == y.op && slices.EqualFunc(x.args, y.args, func(p, q state) bool { return *at(p, q) })
	}
	for changed := true; changed; {
		changed = false
		for p, xs := range a.productions {
			for q, ys := range b.productions {
				both := at(state(p), state(q))
				if *both {
					continue
				}
				*both = slices.ContainsFunc(xs, func(x production) bool {
					return slices.ContainsFunc(ys, func(y production) bool { return agree(x, y) })
				})
				if changed = changed || *both; !budget.Spend(1+len(xs)*len(ys)/4) || *at(a.start, b.start) {
					return false
				}
			}
		}
	}
	return true
}
