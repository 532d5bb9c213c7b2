package engine

// A right side often puts back most of the bag that its left side took apart: an object's other
// attributes, the rest of a configuration or of a map. Such a bag is copied once and amended. An
// element that comes back unchanged stays where it is, and one that changes usually keeps its place.

import (
	"slices"

	"github.com/gomaude/gomaude/core/term"
)

// A picked is an element that a pattern has taken from a bag.
type picked struct {
	pattern       *term.Term
	top           *symbol // of every element that it matches, or nil
	element, rank reg
	count         int
}

// A remainder is a bag without the elements picked from it, which has not been built.
type remainder struct {
	f     *symbol
	bag   reg
	fresh bool // the bag is being rewritten
	picks []picked
}

// instr returns an instruction whose first args are the ranks of the picks.
func (r remainder) instr(op opcode) instr {
	ranks, counts := make([]reg, len(r.picks)), make([]int, len(r.picks))
	for i, p := range r.picks {
		ranks[i], counts[i] = p.rank, p.count
	}
	return instr{op: op, symbol: r.f, a: r.bag, args: ranks, aux: &selection{counts: counts}, flag: r.fresh}
}

func (r remainder) canAmend() bool {
	return len(r.picks) > 0 && r.f.strategy == nil && r.f.hasStaticSorts()
}

// remainderIn returns the argument of t that is bound to a remainder which can be amended, or -1.
func (c *compiler) remainderIn(t *term.Term) (int, remainder) {
	for i, a := range t.Args {
		if known := c.find(a); known != nil && known.pending != nil && known.reduced &&
			known.remainder.canAmend() && known.remainder.f.Symbol == t.Symbol {
			return i, known.remainder
		}
	}
	return -1, remainder{}
}

// amend evaluates the bag of r and these terms.
func (c *compiler) amend(r remainder, terms []*term.Term, tail bool) reg {
	picks, values := slices.Clone(r.picks), c.arguments(r.f, terms)
	var changed []int
	for i, value := range values {
		if j := slices.IndexFunc(picks, func(p picked) bool { return p.element == value }); j < 0 {
			changed = append(changed, i)
		} else if picks[j].count--; picks[j].count == 0 {
			picks = slices.Delete(picks, j, j+1)
		}
	}
	// The picks that have a likely successor go first, in the order of those.
	var successors, others []reg
	for _, i := range changed {
		n := len(successors)
		if j := predecessor(picks[n:], terms[i]); j < 0 {
			others = append(others, values[i])
		} else {
			picks[n], picks[n+j] = picks[n+j], picks[n]
			successors = append(successors, values[i])
		}
	}
	r.picks = picks
	in := r.instr(opAmend)
	in.args, in.k = slices.Concat(in.args, successors, others), ref(len(successors))
	return c.reduceNode(r.f, tail, func(collapsed label) reg {
		in.target = collapsed
		return c.produce(in)
	})
}

// predecessor returns the pick whose place t is likeliest to take, or -1: one with t's top and, if
// there is a choice, with its first argument too, as an object has.
func predecessor(picks []picked, t *term.Term) int {
	best := -1
	for i, p := range picks {
		if p.top == nil || p.top.Symbol != t.Symbol || p.count > 1 || len(t.Args) == 0 {
			continue
		}
		if term.Equal(p.pattern.Args[0], t.Args[0]) {
			return i
		} else if best < 0 {
			best = i
		}
	}
	return best
}

// amend executes opAmend on m.args, and reports whether the result is a new node.
func (m *Machine) amend(in *instr, bag ref) (ref, bool) {
	counts := in.aux.(*selection).counts
	ranks, added := m.args[:len(counts)], m.args[len(counts):]
	if t := m.amendVector(in.symbol, bag, ranks, counts, added, int(in.k)); t != none {
		return t, true
	}
	return m.makeBag(in.symbol, append(added, m.rest(in, bag)), 0)
}

// amendVector returns none for what it leaves to makeBag: a tree, a part that is no single element,
// or a result of fewer than two. The first successors of added are tried at the first of ranks.
func (m *Machine) amendVector(f *symbol, bag ref, ranks []ref, counts []int, added []ref, successors int) ref {
	if !m.isVector(bag) {
		return none
	}
	for _, x := range added {
		if m.head(x) == f.head || m.isIdentity(f, x) {
			return none
		}
	}
	node, items := m.startBag(2 * (m.length(bag) + len(added)))
	items = appendPairs(items, m.bagItems(bag))
	var placed uint64 // by index in added; one beyond 64 is never placed
	for i := range min(successors, 64) {
		if at := 2 * ranks[i].int(); m.canSucceed(items, at, added[i]) {
			items[at], placed = added[i], placed|1<<i
		}
	}
	gap := len(items)
	for i, rank := range ranks {
		if at := 2 * rank.int(); placed&(1<<i) == 0 {
			if items[at+1] -= ref(2 * counts[i]); items[at+1] == zero {
				gap = min(gap, at)
			}
		}
	}
	for at := gap; at < len(items); at += 2 {
		if items[at+1] != zero {
			items[gap], items[gap+1] = items[at], items[at+1]
			gap += 2
		}
	}
	table, sort := f.sorts(), -1
	if items = items[:gap]; gap > 0 {
		sort = m.itemsSort(f, items, m.settledSort(f, table, bag)) // so far the sorts are among the bag's
	}
	for i, x := range added {
		if placed&(1<<i) == 0 {
			items, sort = m.insertItem(items, x), table.plus(sort, m.sortOf(x))
		}
	}
	if len(items) < 2 || len(items) == 2 && items[1] == one {
		return none
	}
	return m.finishBag(f, node, items, sort, 0)
}

// canSucceed reports whether x can replace the element items[at] with no change of order or sort.
func (m *Machine) canSucceed(items []ref, at int, x ref) bool {
	return items[at+1] == one && m.sortOf(x) == m.sortOf(items[at]) &&
		(at == 0 || m.compareAt(items[at-2], x, 0) < 0) && (at+2 == len(items) || m.compareAt(x, items[at+2], 0) < 0)
}
