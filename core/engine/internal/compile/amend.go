package compile

// A right side often puts back most of the bag that its left side took apart: an object's other
// attributes, the rest of a configuration or of a map. Such a bag is copied once and amended. An
// element that comes back unchanged stays where it is, and one that changes usually keeps its place.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/bytecode"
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
func (r remainder) instr(op bytecode.Opcode) instr {
	ranks, counts := make([]reg, len(r.picks)), make([]int, len(r.picks))
	for i, p := range r.picks {
		ranks[i], counts[i] = p.rank, p.count
	}
	return instr{Op: op, Symbol: r.f, A: r.bag, Args: ranks, Aux: &bytecode.Selection{Counts: counts}, Mode: bytecode.BeingRewritten.When(r.fresh)}
}

func (r remainder) canAmend() bool {
	return len(r.picks) > 0 && r.f.EvalOrder == nil && r.f.HasStaticSorts()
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
		switch j := slices.IndexFunc(picks, func(p picked) bool { return p.element == value }); {
		case j < 0:
			changed = append(changed, i)
		case picks[j].count == 1:
			picks = slices.Delete(picks, j, j+1)
		default:
			picks[j].count--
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
	in := r.instr(bytecode.OpAmend)
	in.Args, in.K = slices.Concat(in.Args, successors, others), ref(len(successors))
	return c.reduceNode(r.f, tail, func(collapsed label) reg {
		in.Target = collapsed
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
