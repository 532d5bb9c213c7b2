package heap

// From a depot to arena terms. The nodes that have been loaded lie in chunks of the arena that do
// not move. Each has the flag Stored and its packed key in the two words before it, its arguments are in the
// cache too, and no term is there twice. So loading a term costs only the part that is not there yet.

import (
	"math/bits"
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/records"
)

const (
	keyWords, firstEntries = 2, 16
	// firstCacheWords is the size at which a cache is full, until that proves too small.
	firstCacheWords = 1 << 18
	maxChunkWords   = 1 << 17
)

// A Cache is the terms of a depot that one heap has at hand. That heap may have no Store.
type Cache struct {
	heap    *Heap
	depot   *Depot
	statics Key // the depot's
	writer  records.Writer
	packer

	entries    []entry // open addressing
	used       int
	next, stop int // the free part of the current chunk
	words      int // of all chunks
	fullWords  int
	// packed and unpacked are the bytes of text that have gone each way, of late.
	packed, unpacked int

	// copies says that the nodes are ordinary ones, and the cache only lasts for one call of Copy.
	copies bool

	wanted []Key // the terms that Load is waiting for, innermost last
	args   []ref // the words of the node that it is building
}

type entry struct {
	key      Key
	node     ref
	follower ref // of a piece of a list: the next one, when it was last loaded
}

// NewCache returns an empty cache of d in h.
func (h *Heap) NewCache(d *Depot) *Cache {
	h.maxVector = maxPackedVector
	c := &Cache{heap: h, depot: d, statics: d.statics, writer: d.NewWriter(), entries: make([]entry, firstEntries), fullWords: firstCacheWords}
	c.settledEnd = ref(d.statics)
	return c
}

// entry returns that of a key, or else the empty one where it belongs.
func (c *Cache) entry(key Key) *entry {
	mask := len(c.entries) - 1
	for i := int(uint64(key) * 0x9E3779B97F4A7C15 >> bits.LeadingZeros64(uint64(mask))); ; i++ {
		if e := &c.entries[i&mask]; e.key == key || e.key == 0 {
			return e
		}
	}
}

// Load returns the term of a key. It stays in place until the next Flush.
func (c *Cache) Load(key Key) ref {
	c.wanted = c.wanted[:0]
	if t := c.want(key); len(c.wanted) == 0 {
		return t
	}
	c.loadWanted()
	return c.entry(key).node
}

// LoadBelow is Load for a term that is unlikely to be needed again, or to become a subterm. It gives a
// new node, of which only the arguments are in the cache.
func (c *Cache) LoadBelow(key Key) ref {
	if !c.depot.isRecord(key) {
		return ref(key)
	}
	for c.wanted = c.wanted[:0]; ; c.loadWanted() {
		if header, words := c.unpack(key); header != none {
			return c.heap.node(header, words...)
		}
	}
}

// Copy returns the terms of some keys as new nodes of h, which share their equal subterms.
func (h *Heap) Copy(d *Depot, keys []Key) []ref {
	c := &Cache{heap: h, depot: d, statics: d.statics, entries: make([]entry, firstEntries), copies: true}
	terms := make([]ref, len(keys))
	for i, key := range keys {
		h.Tick()
		terms[i] = c.Load(key)
	}
	return terms
}

// loadWanted keeps its own stack, since a term may be of any depth.
func (c *Cache) loadWanted() {
	for len(c.wanted) > 0 {
		last := len(c.wanted) - 1
		key := c.wanted[last]
		if c.entry(key).key == 0 {
			header, words := c.unpack(key)
			if header == none {
				continue
			}
			c.add(key, header, words)
		}
		c.wanted = c.wanted[:last]
	}
}

// want returns the term of a key if that is at hand, and else adds it to those wanted.
func (c *Cache) want(key Key) ref {
	if key&1 != 0 || key < c.statics {
		return ref(key)
	}
	t := c.entry(key).node
	if t == none {
		c.wanted = append(c.wanted, key)
	}
	return t
}

// unpack returns the node of a record, until the next call. The header is none if arguments are wanted.
func (c *Cache) unpack(key Key) (header ref, words []ref) {
	h, id, waiting := c.heap, c.depot.id(key), len(c.wanted)
	header, text := ref(*c.depot.Note(id)), c.depot.Text(id)
	size := len(text)
	_, text = Unpack(text)
	var n, length, levels uint64
	words, shape := c.args[:0], h.Layouts[header.Head()].Shape
	switch {
	case shape == layout.ShapeAtom:
		n, _ = Unpack(text)
		words, text = append(words, h.Word(h.newAtom(c.depot.atom(int(n))), 1)), nil
	case !shape.HoldsRefs():
		words = slices.Grow(words, len(text)/4)[:len(text)/4]
		text = text[copy(wordBytes(words), text):]
	case shape == layout.ShapeBag && text[0] == 0:
		length, text = Unpack(text[1:])
		words = append(words, layout.Small(-int(length)))
	case shape == layout.ShapeBag:
		words, text = c.wantPairs(text), nil
	case shape == layout.ShapeList && text[0] == 0:
		length, text = Unpack(text[1:])
		levels, text = Unpack(text)
	case shape == layout.ShapeList:
		words = append(words, none) // for the length
	}
	for len(text) > 0 {
		n, text = Unpack(text)
		words = append(words, c.want(Key(n)))
	}
	c.args = words
	switch {
	case len(c.wanted) > waiting:
		return none, nil
	case levels > 0:
		words = c.unpackList(words, int(length), int(levels))
	case shape == layout.ShapeList:
		words[0] = layout.Small(len(words) - 1)
	}
	c.unpacked += size
	return header, words
}

// wantPairs returns the words of a bag that is a vector.
func (c *Cache) wantPairs(text []byte) []ref {
	words := append(c.args[:0], none)
	for len(text) > 0 {
		element, count := uint64(0), uint64(layout.One)
		element, text = Unpack(text)
		if len(text) > 0 && text[0] == 0 {
			count, text = Unpack(text[1:])
		}
		words = append(words, c.want(Key(element)), ref(count))
	}
	words[0] = layout.Small(len(words) / 2)
	return words
}

func (c *Cache) add(key Key, header ref, words []ref) {
	var t ref
	switch {
	case !c.copies:
		t = c.place(key, header, words)
	case header&layout.Unreduced == 0:
		t = c.heap.node(header&^layout.Final, words...) // that depends on whether there are external objects
	default:
		t = c.heap.node(header, words...)
	}
	c.used++
	if 2*c.used > len(c.entries) {
		old := c.entries
		c.entries = make([]entry, 2*len(old))
		for _, e := range old {
			if e.key != 0 {
				*c.entry(e.key) = e
			}
		}
	}
	*c.entry(key) = entry{key: key, node: t}
}

// place returns a node in a chunk.
func (c *Cache) place(key Key, header ref, words []ref) ref {
	n := keyWords + 1 + len(words) + valueWords(header)
	if c.next+n > c.stop {
		c.newChunk(n)
	}
	node := c.heap.arena[c.next : c.next+n]
	node[n-1] = none // the value of a thunk
	before := packed(uint64(key))
	node[0], node[1], node[keyWords] = ref(before), ref(before>>32), header|layout.Stored
	copy(node[keyWords+1:], words)
	c.next += n
	return layout.At(c.next - n + keyWords)
}

func (c *Cache) newChunk(need int) {
	h, size := c.heap, max(need, 256, min(c.words, maxChunkWords))
	if h.top+size+SlackWords > len(h.arena) {
		h.growHeap(h.top + size + SlackWords)
	}
	c.next, c.stop, c.words = h.top, h.top+size, c.words+size
	h.top, h.pinned = c.stop, c.stop
}

// IsFull reports whether it is time to Flush. A cache that has mostly been loading terms, and not
// storing new ones, is too small for what they share. It grows instead, as far as memory allows.
func (c *Cache) IsFull() bool {
	h := c.heap
	if c.words <= c.fullWords {
		return h.stress && c.words > 0 && h.top < stressWords
	}
	if c.unpacked > 2*c.packed && c.words < min(MaxHeapWords, h.mutator.Room())/8 {
		c.fullWords, c.packed, c.unpacked = 2*c.words, 0, 0
		return false
	}
	return true
}

// Flush empties the cache, and calls tidy to collect all that has been allocated since it was made. The
// nodes that survive are like any others, but stay in place until the next Flush.
func (c *Cache) Flush(tidy func()) {
	h := c.heap
	for _, e := range c.entries {
		if e.key != 0 {
			h.arena[e.node>>1] &^= layout.Stored
		}
	}
	c.Forget()
	tidy()
	h.pinned, c.settledEnd, c.fullWords = h.top, layout.At(h.top), max(c.fullWords, 2*h.top)
}

// Forget empties the cache of a heap that is about to be Reset.
func (c *Cache) Forget() {
	clear(c.entries)
	c.used, c.next, c.stop, c.words, c.packed, c.unpacked = 0, 0, 0, 0, 0, 0
	c.heap.pinned, c.settledEnd, c.settled = 0, ref(c.statics), nil
}
