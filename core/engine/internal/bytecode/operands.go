package bytecode

// The operands that do not fit in an instruction.

import (
	"slices"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/engine/internal/bitset"
	"github.com/gomaude/gomaude/core/term"
)

// Cases are the targets of a switch, at least two, sorted by key.
type Cases struct {
	Keys    []ref
	Targets []int32
}

// Target returns where a key leads.
func (c *Cases) Target(key ref, otherwise int32) int32 {
	if i, ok := slices.BinarySearch(c.Keys, key); ok {
		return c.Targets[i]
	}
	return otherwise
}

// A SortTest is some sorts of a kind.
type SortTest struct {
	Sorts bitset.Set
	Kind  *term.Kind
}

// ArgumentSorts has, for each argument of a new node, a sort that it is known to have.
type ArgumentSorts []*term.Sort

// A TruthTable holds what a Boolean connective gives on each combination of true and false.
type TruthTable struct {
	Values [2]ref // false and true
	// A row has the number of rewrites in its high half, and the result in the low. It is zero until
	// those are known. The first argument is the highest bit of its index.
	Rows []atomic.Uint64
}

// A Selection is the operand of the instructions that pick elements or look at what is left.
type Selection struct {
	// Counts are the copies taken by earlier picks, whose ranks are the first of the args.
	Counts []int

	// For OpPick. The other args are the leading arguments of an element headed by top or,
	// without a top, the element itself, if it is known.
	Count int
	Top   *symbol
	// Follows says that all such elements come after that of the last pick.
	Follows bool

	// For the tests of a portion's sort. If sorts is nil, the portion must be empty.
	Sorts      bitset.Set
	Covers     bitset.Set // the sorts of a whole all of whose portions fit
	MayBeEmpty bool
}

// A Portion describes what one variable may take of a bag or a list.
type Portion struct {
	Least, Most int // elements; most is negative for no bound
	Order       SizeOrder
	Reserve     int        // the elements that the rest of the pattern needs
	Take        bitset.Set // the sorts of the elements that it may have; nil for all

	// The rest is for bags.
	Times int        // how often the variable occurs
	Exact bool       // nothing may be left; of a hand, nothing of an element that it takes more of
	Leave bitset.Set // the sorts of the elements that may be left; nil for all
}

// Admits reports whether the portion may have an element of a sort.
func (p *Portion) Admits(sort int) bool { return p.Take == nil || p.Take.Has(sort) }

// Hands are the variables to which OpDeal gives out a bag, in their turns.
type Hands []Portion

// A SizeOrder is the order in which the sizes of a portion are tried.
type SizeOrder uint8

// The orders.
const (
	SmallestFirst SizeOrder = iota
	EmptyLast               // an equation that takes the identity first often loops
	LargestFirst
)

// Size returns the nth size to try between least and most, or -1.
func (o SizeOrder) Size(n, least, most int) int {
	switch {
	case n > most-least:
		return -1
	case o == LargestFirst:
		return most - n
	case o == EmptyLast && least == 0:
		return (n + 1) % (most + 1)
	}
	return least + n
}

// The ways in which OpPair sees a term, in the order in which they are tried. Its state is the last.
const (
	PairAsWritten = iota
	PairSwapped
	PairIdentityFirst
	PairIdentityLast
	PairDoubled
)
