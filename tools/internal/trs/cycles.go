package trs

import (
	"context"
	"slices"
)

// Cycles returns the strongly connected components that have an edge (Tarjan, 1972), in a graph of
// n nodes, each component after those that it leads to. If ctx ends first, it returns all nodes as
// one.
func Cycles(ctx context.Context, n int, successors func(node int) []int) [][]int {
	var components [][]int
	var stack []int
	number, count := make([]int, n), 0
	var visit func(int) int
	visit = func(v int) int {
		count++
		at, low := len(stack), count
		number[v], stack = count, append(stack, v)
		var next []int
		if ctx.Err() == nil {
			next = successors(v)
		}
		for _, w := range next {
			if number[w] == 0 {
				low = min(low, visit(w))
			} else {
				low = min(low, number[w])
			}
		}
		if low < number[v] {
			return low
		}
		members := slices.Sorted(slices.Values(stack[at:]))
		if len(members) > 1 || slices.Contains(next, v) {
			components = append(components, members)
		}
		for _, w := range members {
			number[w] = n + 1 // so that it lowers nothing
		}
		stack = stack[:at]
		return low
	}
	all := make([]int, n)
	for v := range n {
		if all[v] = v; number[v] == 0 {
			visit(v)
		}
	}
	if ctx.Err() != nil && n > 0 {
		return [][]int{all}
	}
	return components
}
