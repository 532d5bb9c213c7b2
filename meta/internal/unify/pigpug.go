package unify

import (
	"encoding/binary"
	"slices"

	"github.com/gomaude/gomaude/meta/internal/axioms"
)

// This file solves one word equation by Plotkin's procedure, known as PIG-PUG: the first unknowns of
// the two sides are equal, or one is a proper prefix of the other. That need not end, and an
// equation such as x a = a x has no finite complete set of unifiers. There are three cases, after
// Eker, "Associative unification in Maude" (2022):
//
//   - If the unbounded unknowns of one side occur once in the equation, the search is finite.
//   - If each occurs at most twice, it meets finitely many equations. Cycles are cut, and unifiers
//     are lost only if a cycle can lead to one.
//   - Otherwise the depth is bounded, and unifiers may be lost at the bound.
//
// In every case a move may double the other equations of the system, so its length is bounded too.

// A move relates the first unknowns of the first equation.
type move int

const (
	leftIsLonger move = iota
	rightIsLonger
	sameLength
)

// after returns the system that follows from y by a move, or nil. The longer unknown keeps its
// number for what is left of it.
func (y *system) after(m move) *system {
	long, short := y.equations[0][0][0], y.equations[0][1][0]
	if m == rightIsLonger {
		long, short = short, long
	}
	most := y.extents[long].most
	if m != sameLength && most == 1 {
		return nil
	}
	next := y.clone()
	if m == sameLength {
		if !next.equate(long, short) {
			return nil
		}
	} else {
		if most < axioms.Unbounded {
			next.extents[long].most = most - 1
			next.extents[short].most = min(next.extents[short].most, most-1)
		}
		next.replace(long, word{short, long})
	}
	e := &next.equations[0]
	e[0], e[1] = cancel(e[0], e[1])
	return next
}

// trivial reports whether simplify can finish the first equation.
func (y *system) trivial() bool { return min(len(y.equations[0][0]), len(y.equations[0][1])) <= 1 }

// solveLinear solves a linear equation over unknowns that may be empty. What is left of an unknown
// may be empty too, which covers the move sameLength.
func (w wordSearch) solveLinear(y *system) bool {
	if y.trivial() {
		return w.solveSystem(y)
	}
	for _, m := range []move{leftIsLonger, rightIsLonger} {
		next := y.after(m)
		next.extents[next.equations[0][m][0]].empty = true
		if !w.alive() || !w.solveLinear(next) {
			return false
		}
	}
	return true
}

type pigpug struct {
	wordSearch
	budget   int             // moves left, or negative for any number
	path     map[string]bool // the equations above this one, if cycles are possible
	solvable map[string]bool
}

// solveEquation picks an equation of y, the one most likely to be solved completely.
func (w wordSearch) solveEquation(y *system) bool {
	best, degree := 0, y.degree(y.equations[0])
	for i, e := range y.equations {
		if d := y.degree(e); d < degree {
			best, degree = i, d
		}
	}
	e := y.equations[best]
	y.equations = slices.Insert(slices.Delete(y.equations, best, best+1), 0, e)
	if w.maxLength == 0 {
		const leastRoom, growth = 4096, 8
		w.maxLength = leastRoom + growth*y.length()
	}
	p := &pigpug{wordSearch: w, budget: -1}
	switch {
	case degree == 2:
		p.path, p.solvable = map[string]bool{}, map[string]bool{}
	case degree > 2:
		p.budget = len(e[0]) + len(e[1])
	}
	return p.explore(y)
}

// degree is at most 1 in the first of the three cases, and 2 in the second.
func (y *system) degree(e [2]word) int {
	counts := y.occurrences(e)
	var most [2]int
	for side, w := range e {
		for _, u := range w {
			if y.extents[u].most == axioms.Unbounded {
				most[side] = max(most[side], counts[u])
			}
		}
	}
	if least := min(most[0], most[1]); least <= 1 {
		return least
	}
	return max(most[0], most[1])
}

func (p *pigpug) explore(y *system) bool {
	switch {
	case !p.alive():
		return false
	case y == nil || !y.feasible():
		return true
	case y.trivial():
		return p.solveSystem(y)
	case p.budget == 0 || y.length() > p.maxLength:
		p.incomplete = true
		return true
	}
	if p.path != nil {
		key := y.key()
		if !p.canSolve(y, key) {
			return true
		}
		if p.path[key] {
			p.incomplete = true
			return true
		}
		p.path[key] = true
		defer delete(p.path, key)
	}
	p.budget--
	defer func() { p.budget++ }()
	return p.explore(y.after(leftIsLonger)) && p.explore(y.after(rightIsLonger)) && p.explore(y.after(sameLength))
}

// canSolve reports whether the first equation of y, taken alone, has a solution.
func (p *pigpug) canSolve(y *system, key string) bool {
	if known, ok := p.solvable[key]; ok {
		return known
	}
	seen := map[string]bool{key: true}
	for stack := []*system{{solver: y.solver, extents: y.extents, equations: y.equations[:1]}}; len(stack) > 0 && p.alive(); {
		top := stack[len(stack)-1]
		stack = stack[:len(stack)-1]
		for m := range sameLength + 1 {
			next := top.after(m)
			if next == nil || !next.feasible() {
				continue
			}
			k := next.key()
			solvable, known := p.solvable[k]
			if solvable || next.trivial() && next.simplify() {
				p.solvable[key] = true
				return true
			}
			if !known && !seen[k] && !next.trivial() {
				seen[k], stack = true, append(stack, next)
			}
		}
	}
	for k := range seen {
		p.solvable[k] = false
	}
	return false
}

// key identifies the first equation of y with all that is known of its unknowns.
func (y *system) key() string {
	var b []byte
	for _, w := range y.equations[0] {
		b = binary.AppendUvarint(b, uint64(len(w)))
		for _, u := range w {
			x := y.extents[u]
			b = binary.AppendUvarint(binary.AppendUvarint(b, uint64(u)), uint64(x.most))
			switch {
			case x.fixed != nil:
				b = binary.LittleEndian.AppendUint64(append(b, 2), x.fixed.Hash())
			case x.top != nil:
				b = binary.AppendUvarint(append(b, 1), uint64(x.top.Index))
			default:
				b = append(b, 0)
			}
		}
	}
	return string(b)
}
