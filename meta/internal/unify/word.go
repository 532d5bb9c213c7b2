package unify

import (
	"slices"

	"github.com/gomaude/gomaude/core/term"
	"github.com/gomaude/gomaude/meta/internal/axioms"
)

// This file solves systems of word equations, which is unification modulo A and AU. It simplifies
// a system as far as no choice is needed. With an identity it then chooses the unknowns that are
// empty, which leaves a problem without one. pigpug.go does the rest.

// A system is word equations on the way to a solution. Its words are shared between systems, and
// never changed.
type system struct {
	solver    *solver // which is charged for long words, as each substitution may double them
	values    []word  // of the original unknowns
	extents   []extent
	equations [][2]word
}

type wordSearch struct {
	*solver
	*abstraction
	maxLength int // of a system; 0 until the first equation needs moves
}

func (s *solver) solveWords(f *term.Symbol, equations []equation) bool {
	w := wordSearch{solver: s, abstraction: s.abstract(f, equations)}
	y := &system{solver: s, extents: w.extents, equations: w.abstraction.equations}
	for i := range w.subterms {
		y.values = append(y.values, word{i})
	}
	if f.Identity == nil {
		return w.solveSystem(y)
	}
	if !y.simplify() {
		return true
	}
	unequal := s.theory.Of(f).UnequalCollapse
	if !unequal && len(y.equations) == 1 && y.unconstrained(y.equations[0]) {
		return w.solveLinear(y)
	}
	// An unknown that no equation constrains covers the empty word, if sorts do not mind.
	var candidates []int
	for i, x := range y.extents {
		occurs := func(w word) bool { return slices.Contains(w, i) }
		constrained := slices.ContainsFunc(y.equations, func(e [2]word) bool { return occurs(e[0]) || occurs(e[1]) })
		if x.empty && (constrained || unequal && slices.ContainsFunc(y.values, occurs)) {
			candidates = append(candidates, i)
		}
	}
	return w.chooseEmpty(y, candidates)
}

// chooseEmpty decides for each candidate whether it is empty.
func (w wordSearch) chooseEmpty(y *system, candidates []int) bool {
	if len(candidates) == 0 {
		return w.solveSystem(y)
	}
	last := len(candidates) - 1
	full, empty := y.clone(), y.clone()
	full.extents[candidates[last]].empty = false
	empty.replace(candidates[last], nil)
	return w.alive() && (!full.feasible() || w.chooseEmpty(full, candidates[:last])) &&
		(!empty.feasible() || w.chooseEmpty(empty, candidates[:last]))
}

// solveSystem solves y, in whose equations no unknown is empty. It may change y.
func (w wordSearch) solveSystem(y *system) bool {
	switch {
	case !y.simplify():
		return true
	case len(y.equations) == 0:
		return w.try(func() bool { return w.build(y) }, w.solve)
	}
	return w.solveEquation(y)
}

// build binds the subterms as the solved y says.
func (w wordSearch) build(y *system) bool {
	vars := make([]*node, len(y.extents))
	for i, value := range y.values {
		if len(value) == 1 && w.subterms[i].symbol == nil && (vars[value[0]] == nil || value[0] == i) {
			vars[value[0]] = w.subterms[i]
		}
	}
	for i, value := range y.values {
		factors := make([]*node, len(value))
		for j, u := range value {
			if vars[u] == nil {
				vars[u] = w.newVariable(w.symbol.Range.Top())
			}
			factors[j] = vars[u]
		}
		if !w.spend(len(factors)/lettersPerStep) || !w.settle(w.symbol, w.subterms[i], factors) {
			return false
		}
	}
	return true
}

func (y *system) clone() *system {
	return &system{y.solver, slices.Clone(y.values), slices.Clone(y.extents), slices.Clone(y.equations)}
}

// lettersPerStep is how many unknowns can be copied in the time of one step of the search.
const lettersPerStep = 16

// length returns how many unknowns there are in all the words of y.
func (y *system) length() int {
	n := 0
	for _, w := range y.values {
		n += len(w)
	}
	for _, e := range y.equations {
		n += len(e[0]) + len(e[1])
	}
	return n
}

// replace puts a word for the unknown u everywhere.
func (y *system) replace(u int, with word) {
	substitute := func(w *word) {
		if !slices.Contains(*w, u) {
			return
		}
		result := make(word, 0, len(*w)+len(with))
		for _, v := range *w {
			if v != u {
				result = append(result, v)
			} else if y.solver.spend(len(with) / lettersPerStep) {
				result = append(result, with...)
			} else {
				return // the search is over, so the word no longer matters
			}
		}
		y.solver.spend(len(result) / lettersPerStep)
		*w = result
	}
	for i := range y.values {
		substitute(&y.values[i])
	}
	for i := range y.equations {
		substitute(&y.equations[i][0])
		substitute(&y.equations[i][1])
	}
}

// equate merges the unknown gone into kept.
func (y *system) equate(gone, kept int) (ok bool) {
	y.extents[kept], ok = y.extents[kept].meet(y.extents[gone])
	y.replace(gone, word{kept})
	return ok
}

// simplify takes all steps that need no choice, and reports whether y may have a solution.
func (y *system) simplify() bool {
	for i := 0; i < len(y.equations); {
		progress, ok := y.simplifyEquation(i)
		if !ok || y.solver.err != nil {
			return false
		}
		if i++; progress {
			i = 0
		}
	}
	return y.feasible()
}

func (y *system) simplifyEquation(i int) (progress, ok bool) {
	left, right := cancel(y.equations[i][0], y.equations[i][1])
	y.equations[i] = [2]word{left, right}
	if len(left) > len(right) {
		left, right = right, left
	}
	switch {
	case len(right) == 0:
		y.equations = slices.Delete(y.equations, i, i+1)
		return true, true
	case len(left) == 0:
		return true, y.erase(right[0])
	case len(right) == 1:
		return true, y.equate(y.equations[i][0][0], y.equations[i][1][0])
	case len(left) == 1 && slices.Contains(right, left[0]):
		return true, y.erase(right[0]) // not left[0], which has been cancelled at the ends
	case len(left) == 1 && y.canStandFor(left[0], right):
		return true, y.assign(left[0], right)
	case y.letter(left[0]) && y.letter(right[0]):
		return true, y.equate(left[0], right[0])
	case y.letter(left[len(left)-1]) && y.letter(right[len(right)-1]):
		return true, y.equate(left[len(left)-1], right[len(right)-1])
	}
	return false, true
}

func cancel(left, right word) (word, word) {
	for len(left) > 0 && len(right) > 0 && left[0] == right[0] {
		left, right = left[1:], right[1:]
	}
	for len(left) > 0 && len(right) > 0 && left[len(left)-1] == right[len(right)-1] {
		left, right = left[:len(left)-1], right[:len(right)-1]
	}
	return left, right
}

// letter reports whether u is exactly one argument.
func (y *system) letter(u int) bool { return y.extents[u].most == 1 && !y.extents[u].empty }

func (y *system) erase(u int) bool {
	y.replace(u, nil)
	return y.extents[u].empty
}

// canStandFor reports whether u's bound can be passed on to the unknowns of w.
func (y *system) canStandFor(u int, w word) bool {
	return y.extents[u].most == axioms.Unbounded || !slices.ContainsFunc(w, func(v int) bool { return y.extents[v].empty })
}

// assign puts w, of two or more unknowns, for u. The bounds that it passes on are only necessary
// ones: sorts have the last word.
func (y *system) assign(u int, w word) bool {
	if most := y.extents[u].most; most < axioms.Unbounded {
		if len(w) > most {
			return false
		}
		for _, v := range w {
			y.extents[v].most = min(y.extents[v].most, most-len(w)+1)
		}
	}
	y.replace(u, w)
	return true
}

// feasible reports whether the two sides of each equation can be equally long.
func (y *system) feasible() bool {
	net := make([]int, len(y.extents))
	for _, e := range y.equations {
		clear(net)
		for side, w := range e {
			for _, u := range w {
				net[u] += 2*side - 1
			}
		}
		low, high := 0, 0 // of the difference in length
		for u, n := range net {
			least, most := 1, y.extents[u].most
			if y.extents[u].empty {
				least = 0
			}
			low, high = low+min(n*least, n*most), high+max(n*least, n*most)
		}
		if low > 0 || high < 0 {
			return false
		}
	}
	return true
}

// unconstrained reports whether each unknown of e occurs once in it, and can be any word.
func (y *system) unconstrained(e [2]word) bool {
	counts := y.occurrences(e)
	return !slices.ContainsFunc(slices.Concat(e[0], e[1]), func(u int) bool {
		return counts[u] > 1 || y.extents[u].most < axioms.Unbounded
	})
}

func (y *system) occurrences(e [2]word) []int {
	counts := make([]int, len(y.extents))
	for _, w := range e {
		for _, u := range w {
			counts[u]++
		}
	}
	return counts
}
