package engine

// The layout of terms in the arena.
//
// The heap is an array of 32-bit words. A node is a header and then:
//
//	free, pair   the arguments
//	tower        the count (a number), the argument
//	bag          n, then n times (element, multiplicity), sorted; or -n, the root of a tree
//	list         n, then n elements; or -n and the fields of a deque
//	text         the length, the bytes; or -n, a text that holds them, their offset in it
//	float, int64 two raw words
//	big          the signed number of words, the raw magnitude
//	atom         an index in Machine.atoms
//
// An unreduced node, or thunk, has one more word: its normal form once known, or else none.
// Every word that is not raw is a valid ref, so the collector needs only a node's size.
//
// Invariant: a node never changes once it is shared, except for that word and for what the header
// knows about it (its sort, and the flags). So a node points only to older ones, but for the words
// listed in Machine.remembered.

// A ref is a term: a small integer if its low bit is set, or else twice the index of a node.
// Counts and positions in nodes and frames are stored as small integers too.
type ref uint32

const (
	none ref = 0
	zero ref = 1
	one  ref = 3
	// shallow is no term. As the last word of a thunk it says that the arguments are reduced.
	shallow  ref = 2
	maxSmall     = 1<<30 - 1
)

func small(n int) ref       { return ref(n<<1 | 1) }
func (r ref) isSmall() bool { return r&1 != 0 }
func (r ref) int() int      { return int(int32(r) >> 1) }
func (r ref) index() int    { return int(r >> 1) }
func refAt(index int) ref   { return ref(index << 1) }

// The bits of a header. During a collection, a header with a clear low bit is the node's new ref.
const (
	isHeader  ref = 1 << iota
	unreduced     // a thunk
	stored        // the one copy of this term in a Graph
	// The fourth bit has a meaning on thunks and another on reduced nodes.
	unsorted            // on a thunk: memberships have not been tried, so the sort may be too high
	final    = unsorted // on a reduced node: no rule applies at or below it

	sortShift = 4
	maxSorts  = 1 << 11
	sortMask  = (maxSorts - 1) << sortShift
	headShift = 15
	maxHeads  = 1 << (32 - headShift)
)

// A head says what a node is: one of the engine's own kinds of node, or an operator.
type head uint32

const (
	headSmall head = iota // stands for a small integer, which has no header
	headInt64
	headBig
	headVariable
	headTree   // element, multiplicity, left, right, weight
	headCell   // element, next
	headBuffer // a text with room to spare; see concatenate
	headTuple  // n, then n words
	headDraft  // n, then n words: see draft.go
	firstSymbolHead
)

func header(h head, sort int, flags ref) ref {
	return ref(h)<<headShift | ref(sort)<<sortShift | flags | isHeader
}

func (r ref) head() head { return head(r >> headShift) }
func (r ref) sort() int  { return int(r & sortMask >> sortShift) }

// A shape is the layout of the nodes of one head.
type shape uint8

const (
	shapeFree  shape = iota
	shapePair        // binary with comm, idem or an identity
	shapeTower       // iter
	shapeBag         // assoc comm
	shapeList        // assoc; also a tuple
	shapeText
	shapeFloat
	shapeInt64
	shapeBig
	shapeAtom // a variable or an SMT number
)

// A layout is what the collector needs to know about a head.
type layout struct {
	shape shape
	words int32 // after the header, for the shapes of fixed size
}

// holdsRefs reports whether the words after the header are refs.
func (s shape) holdsRefs() bool { return s <= shapeList }

// nodeSize returns the words of the node at heap[i], without the last word of a thunk.
func nodeSize(heap []ref, i int, l layout) int {
	switch l.shape {
	case shapeBag:
		if n := heap[i+1].int(); n >= 0 {
			return 2 + 2*n
		}
		return 3
	case shapeList:
		if n := heap[i+1].int(); n >= 0 {
			return 2 + n
		}
		return dequeSize
	case shapeText:
		if n := int32(heap[i+1]); n >= 0 {
			return 2 + (int(n)+3)/4
		}
		return 4
	case shapeBig:
		n := heap[i+1].int()
		return 2 + max(n, -n)
	}
	return 1 + int(l.words)
}

func (m *Machine) size(t ref) int {
	return nodeSize(m.heap, t.index(), m.program.layouts[m.header(t).head()])
}

func (m *Machine) header(t ref) ref { return m.heap[t>>1] }

// word returns word i of a node, where 0 is the header.
func (m *Machine) word(t ref, i int) ref { return m.heap[t.index()+i] }

// words returns n words of a node from word i on. The slice may be read until the next safe
// point, but written only until the next allocation.
func (m *Machine) words(t ref, i, n int) []ref {
	i += t.index()
	return m.heap[i : i+n : i+n]
}

func (m *Machine) head(t ref) head {
	if t.isSmall() {
		return headSmall
	}
	return m.header(t).head()
}

// symbolOf returns the top operator of t, or nil for a variable.
func (m *Machine) symbolOf(t ref) *symbol {
	if h := m.head(t); h > headBig {
		return m.program.byHead[h]
	}
	return m.numberSymbol(t)
}

func (m *Machine) numberSymbol(t ref) *symbol {
	switch n := &m.program.numbers; {
	case t == zero:
		return n.zero
	case t.isSmall() && int32(t) > 0 || m.sign(t) > 0:
		return n.succ
	default:
		return n.minus
	}
}

// sortOf returns the index of t's sort in its kind.
func (m *Machine) sortOf(t ref) int {
	if t.isSmall() {
		return m.program.numbers.sort(t.int())
	}
	return m.header(t).sort()
}

func (m *Machine) setSort(t ref, sort int) {
	h := &m.heap[t>>1]
	*h = *h&^sortMask | ref(sort)<<sortShift
}

func (m *Machine) isThunk(t ref) bool { return !t.isSmall() && m.header(t)&unreduced != 0 }

func (m *Machine) isUnsorted(t ref) bool {
	return !t.isSmall() && m.header(t)&(unreduced|unsorted) == unreduced|unsorted
}

// forced returns the normal form of a thunk, or none if it is not known yet.
func (m *Machine) forced(thunk ref) ref {
	if value := m.word(thunk, m.size(thunk)); value != shallow {
		return value
	}
	return none
}

// update records the normal form of a thunk.
func (m *Machine) update(thunk, value ref) {
	slot := thunk.index() + m.size(thunk)
	m.heap[slot] = value
	m.remembered = append(m.remembered, uint32(slot))
}

// alloc returns a node with room for n words after its header. It never collects.
func (m *Machine) alloc(header ref, n int) (ref, []ref) {
	i := m.top
	end := i + 1 + n
	if end >= len(m.heap) {
		m.growHeap(end + 1)
	}
	m.top = end
	m.heap[i] = header
	if header&unreduced != 0 {
		m.heap[end] = none
		m.top++
	}
	return refAt(i), m.heap[i+1 : end : end]
}

// node returns a node with these words.
func (m *Machine) node(header ref, words ...ref) ref {
	t, room := m.alloc(header, len(words))
	copy(room, words)
	return t
}

// withFlags returns a copy of t that has these flags.
func (m *Machine) withFlags(t, flags ref) ref {
	return m.node(m.header(t)&^(unreduced|stored|unsorted)|flags, m.words(t, 1, m.size(t)-1)...)
}
