// Package sizechange decides whether calls can go on for ever, given how each changes some measures
// of the arguments. It looks for one measure an operator that never grows (Hirokawa and Middeldorp,
// 2004), or follows all of them along every path (Lee, Jones and Ben-Amram, 2001).
package sizechange

import (
	"context"
	"slices"
)

// A Change says how a measure of a call's right side compares with one of its left side. The zero
// Change says nothing.
type Change uint8

// The facts that a Change may have.
const (
	Weak    Change = 1 << iota // it is no greater
	Smaller                    // it is less
	Bounded                    // and the left one cannot go down for ever
	Strict  = Weak | Smaller | Bounded
)

// A Call leads from one operator to another.
type Call[Op comparable] struct {
	From, To Op
	Changes  [][]Change // from each measure of From to each measure of To
}

// Project looks for one measure for each operator under which no call of a cycle grows and some
// shrink. An infinite chain then ends up without the calls that shrink, or without those that are
// bounded. It returns the sets of calls that such a chain may keep to, by index, or nil.
func Project[Op comparable](ctx context.Context, cycle []Call[Op]) [][]int {
	var operators []Op
	measures, incident := map[Op]int{}, map[Op][]Call[Op]{}
	for _, c := range cycle {
		if _, known := measures[c.From]; !known {
			operators, measures[c.From] = append(operators, c.From), len(c.Changes)
		}
		incident[c.From], incident[c.To] = append(incident[c.From], c), append(incident[c.To], c)
	}
	choice, budget := map[Op]int{}, 20000
	without := func(flags Change) (rest []int) {
		for i, c := range cycle {
			if c.Changes[choice[c.From]][choice[c.To]]&flags != flags {
				rest = append(rest, i)
			}
		}
		return rest
	}
	grows := func(c Call[Op]) bool {
		i, from := choice[c.From]
		j, to := choice[c.To]
		return from && to && c.Changes[i][j] == 0
	}
	var problems [][]int
	var choose func(n int) bool
	choose = func(n int) bool {
		if n == len(operators) {
			if problems = [][]int{without(Smaller), without(Bounded)}; slices.Equal(problems[0], problems[1]) {
				problems = problems[:1]
			}
			return !slices.ContainsFunc(problems, func(rest []int) bool { return len(rest) == len(cycle) })
		}
		f := operators[n]
		for choice[f] = 0; choice[f] < measures[f] && budget > 0 && ctx.Err() == nil; choice[f]++ {
			budget--
			if !slices.ContainsFunc(incident[f], grows) && choose(n+1) {
				return true
			}
		}
		delete(choice, f)
		return false
	}
	if !choose(0) {
		return nil
	}
	return problems
}

// DescendsForever reports whether some measure strictly descends infinitely often along every
// infinite chain. mayFollow says whether the call with the second index may come after the first.
func DescendsForever[Op comparable](ctx context.Context, cycle []Call[Op], mayFollow func(i, j int) bool) bool {
	const maxPaths = 4000
	type path struct {
		first, last int
		changes     [][]Change
	}
	type key struct {
		first, last int
		changes     string
	}
	var paths []path
	seen := map[key]bool{}
	add := func(p path) {
		var flat []byte
		for _, x := range slices.Concat(p.changes...) {
			flat = append(flat, byte(x))
		}
		if k := (key{p.first, p.last, string(flat)}); !seen[k] {
			seen[k], paths = true, append(paths, p)
		}
	}
	for i, c := range cycle {
		if len(c.Changes) == 0 {
			return false
		}
		add(path{i, i, c.Changes})
	}
	for n := 0; n < len(paths); n++ {
		p := paths[n]
		if len(paths) > maxPaths || ctx.Err() != nil || mayFollow(p.last, p.first) && repeatsWithoutDescent(p.changes) {
			return false
		}
		for i, c := range cycle {
			if mayFollow(p.last, i) {
				add(path{p.first, i, compose(p.changes, c.Changes)})
			}
		}
	}
	return true
}

// repeatsWithoutDescent reports whether going round twice is like going round once, and makes no
// measure less than itself.
func repeatsWithoutDescent(changes [][]Change) bool {
	for i := range changes {
		if changes[i][i] == Strict {
			return false
		}
	}
	return slices.EqualFunc(compose(changes, changes), changes, slices.Equal)
}

func compose(a, b [][]Change) [][]Change {
	composed := make([][]Change, len(a))
	for i, row := range a {
		composed[i] = make([]Change, len(b[0]))
		for j, x := range row {
			for k, y := range b[j] {
				switch {
				case x == 0 || y == 0:
				case x == Strict || y == Strict:
					composed[i][k] = Strict
				default:
					composed[i][k] |= Weak
				}
			}
		}
	}
	return composed
}
