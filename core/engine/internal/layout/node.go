// Package layout says how terms are represented: refs, headers and shapes, and for each operator a
// symbol with its sort table. It knows no statement and allocates no node.
//
// The arena is an array of 32-bit words. A node is a header and then:
//
//	free, pair   the arguments
//	tower        the count (a number), the argument
//	bag          n, then n times (element, multiplicity), sorted; or -n, the root of a tree
//	list         n, then n elements; or -n and the fields of a deque
//	text         the length, the bytes; or -n, a text that holds them, their offset in it
//	float, int64 two raw words
//	big          the signed number of words, the raw magnitude
//	atom         an index in the heap's table of atoms
//
// An unreduced node, or thunk, has one more word: its normal form once known, or else none.
// Every word that is not raw is a valid ref, so the collector needs only a node's size.
//
// Invariant: a node never changes once it is shared, except for that word and for what the header
// knows about it (its sort, and the flags). So a node points only to older ones, but for the words
// that the heap remembers.
package layout

// A Ref is a term: a small integer if its low bit is set, or else twice the index of a node.
// Counts and positions in nodes and frames are stored as small integers too.
type Ref uint32

// The refs that mean the same in every heap.
const (
	None Ref = 0
	Zero Ref = 1
	One  Ref = 3
	// Shallow is no term. As the last word of a thunk it says that the arguments are reduced.
	Shallow Ref = 2
	// MaxSmall is the largest small integer.
	MaxSmall = 1<<30 - 1
)

// Small returns the ref of an integer between -MaxSmall-1 and MaxSmall.
func Small(n int) Ref { return Ref(n<<1 | 1) }

// IsSmall reports whether r is an integer, and no node.
func (r Ref) IsSmall() bool { return r&1 != 0 }

// Int returns the value of a small integer.
func (r Ref) Int() int { return int(int32(r) >> 1) }

// Plus returns the small integer that is greater than r by n.
func (r Ref) Plus(n int) Ref { return r + Ref(n<<1) }

// IsNatural reports whether r is a small integer that is not negative.
func (r Ref) IsNatural() bool { return r.IsSmall() && int32(r) > 0 }

// Index returns where in the arena a node starts.
func (r Ref) Index() int { return int(r >> 1) }

// At returns the ref of the node that starts at an index.
func At(index int) Ref { return Ref(index << 1) }

// The bits of a header. During a collection, a header with a clear low bit is the node's new ref.
const (
	IsHeader  Ref = 1 << iota
	Unreduced     // a thunk
	Stored        // the one copy of this term in a Graph
	// The fourth bit has a meaning on thunks and another on reduced nodes.
	Unsorted            // on a thunk: memberships have not been tried, so the sort may be too high
	Final    = Unsorted // on a reduced node: no rule applies at or below it

	SortShift = 4
	MaxSorts  = 1 << 11
	SortMask  = (MaxSorts - 1) << SortShift
	HeadShift = 15
	maxHeads  = 1 << (32 - HeadShift)
)

// A Head says what a node is: one of the engine's own kinds of node, or an operator.
type Head uint32

// The engine's own heads.
const (
	HeadSmall Head = iota // stands for a small integer, which has no header
	HeadInt64
	HeadBig
	HeadVariable
	HeadTree   // element, multiplicity, left, right, weight
	HeadCell   // element, next
	HeadBuffer // a text with room to spare, which long strings share
	HeadTuple  // n, then n words
	HeadDraft  // n, then n words: a term that a trace shows as it was written
	FirstSymbolHead
)

// Header returns the first word of a node.
func Header(h Head, sort int, flags Ref) Ref {
	return Ref(h)<<HeadShift | Ref(sort)<<SortShift | flags | IsHeader
}

// Head returns the head in a header.
func (r Ref) Head() Head { return Head(r >> HeadShift) }

// Sort returns the sort in a header, as an index in its kind.
func (r Ref) Sort() int { return int(r & SortMask >> SortShift) }

// MaxVector is the number of distinct elements at which a tree starts to beat copying a vector.
const MaxVector = 128

// A Shape is the layout of the nodes of one head.
type Shape uint8

// The shapes.
const (
	ShapeFree  Shape = iota
	ShapePair        // binary with comm, idem or an identity
	ShapeTower       // iter
	ShapeBag         // assoc comm
	ShapeList        // assoc; also a tuple
	ShapeText
	ShapeFloat
	ShapeInt64
	ShapeBig
	ShapeAtom // a variable or an SMT number
)

// A layout is what the collector needs to know about a head.
type layout struct {
	Shape Shape
	Words int32 // after the header, or varies
}

// Varies is the layout.words of a shape whose nodes say how long they are.
const Varies = -1

// HoldsRefs reports whether the words after the header are refs.
func (s Shape) HoldsRefs() bool { return s <= ShapeList }

// The words of a deque.
const (
	DequeFront = 2 + iota // cells, from the first element on
	DequeFrontLength
	DequeVector
	DequeFrom
	DequeTo
	DequeBack // cells, from the last element back
	DequeSize
)

// The words of a tree node.
const (
	TreeElement = 1 + iota
	TreeCount
	TreeLeft
	TreeRight
	TreeWeight // twice the number of nodes, plus one if some multiplicity below exceeds 1
)

// NodeSize returns the words of the node at arena[i], without the last word of a thunk.
func NodeSize(arena []Ref, i int, l layout) int {
	switch l.Shape {
	case ShapeBag:
		if n := arena[i+1].Int(); n >= 0 {
			return 2 + 2*n
		}
		return 3
	case ShapeList:
		if n := arena[i+1].Int(); n >= 0 {
			return 2 + n
		}
		return DequeSize
	case ShapeText:
		if n := int32(arena[i+1]); n >= 0 {
			return 2 + (int(n)+3)/4
		}
		return 4
	case ShapeBig:
		n := arena[i+1].Int()
		return 2 + max(n, -n)
	}
	return 1 + int(l.Words)
}
