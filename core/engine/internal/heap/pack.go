package heap

// From arena terms to a depot. A node of the cache knows its key, so storing a term costs only
// the part of it that is new.

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// A packer is the state of Cache.Key.
type packer struct {
	text []byte // of the nodes that are being packed, innermost last
	// Of the term that is being packed: as in a conversion, a large one may share its subterms.
	nodes  int
	shared map[ref]Key
	// The nodes below settledEnd stay in place until the next Flush, so their keys are remembered.
	settledEnd ref
	settled    map[ref]Key

	// recent has small subterms by a hash of their text, since the same few are made over and over.
	recent *[1 << recentBits]recentText
	misses int // until recent is worth making

	twigs  []twig // see packbag.go
	pieces []Key  // see packlist.go
}

// Key returns that of t, which is added to the depot if it is new.
func (c *Cache) Key(t ref) Key {
	c.text, c.twigs, c.pieces, c.nodes, c.shared = c.text[:0], c.twigs[:0], c.pieces[:0], 0, nil
	return c.keyAt(t, 0)
}

func (c *Cache) keyAt(t ref, depth int) Key {
	switch arena := c.heap.arena; {
	case t.IsSmall():
	case arena[t>>1]&layout.Stored == 0:
		return c.pack(t, depth)
	case Key(t) >= c.statics:
		return keyBefore(arena, t).key()
	}
	return Key(t)
}

// keyBefore returns the key of a node in the cache.
func keyBefore(arena []ref, t ref) packedNumber {
	words := arena[t>>1-keyWords:][:keyWords]
	return packedNumber(words[0]) | packedNumber(words[1])<<32
}

// pack is keyAt for a node whose key is not evident.
func (c *Cache) pack(t ref, depth int) Key {
	known := &c.shared
	if t < c.settledEnd {
		known = &c.settled
	}
	if *known != nil {
		if key, ok := (*known)[t]; ok {
			return key
		}
	}
	h := c.heap
	h.descend(4 * depth) // a level takes about so many frames
	header := h.Header(t)
	start := c.begin(header)
	switch l := h.Layouts[header.Head()]; l.Shape {
	case layout.ShapeFree, layout.ShapePair, layout.ShapeTower:
		c.putKeys(h.words(t, 1, int(l.Words)), 1, depth)
	case layout.ShapeBag:
		c.putBag(t, depth)
	case layout.ShapeList:
		c.putList(t, depth)
	case layout.ShapeAtom:
		c.put(uint64(c.depot.atomNumber(h.atom(t))))
	default:
		c.text = append(c.text, wordBytes(h.contents(t))...)
	}
	var key Key
	if depth > 0 && len(c.text)-start <= maxRecentText && header&layout.Unreduced == 0 && !c.depot.HasThunks {
		key = c.endRecent(start, header)
	} else {
		key = c.end(start, header)
	}
	c.nodes++
	if c.nodes > 16*sharedAfter || t < c.settledEnd {
		if *known == nil {
			*known = map[ref]Key{}
		}
		(*known)[t] = key
	}
	return key
}

func wordBytes(words []ref) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(words))), 4*len(words))
}

func (c *Cache) put(n uint64) { c.text = AppendPacked(c.text, n) }

// putKeys adds the keys of the arguments of a node to its text. If stride is 2, each has a count after
// it. Most of the time that storing takes is spent in this loop, which is keyAt and put in line.
func (c *Cache) putKeys(words []ref, stride, depth int) {
	const bytesPerWord = 8
	text, arena, statics := slices.Grow(c.text, bytesPerWord*len(words)), c.heap.arena, ref(c.statics)
	for i := 0; i < len(words); i += stride {
		switch t := words[i]; {
		case !t.IsSmall() && arena[t>>1]&layout.Stored == 0:
			c.text = text
			key := c.pack(t, depth+1)
			text = packed(uint64(key)).appendTo(slices.Grow(c.text, bytesPerWord*(len(words)-i)))
		case !t.IsSmall() && t >= statics:
			text = keyBefore(arena, t).appendTo(text)
		default:
			text = packed(uint64(t)).appendTo(text)
		}
		if stride == 2 && words[i+1] != layout.One {
			text = packed(uint64(words[i+1])).appendTo(append(text, 0))
		}
	}
	c.text = text
}

// begin starts the text of a node, and returns where.
func (c *Cache) begin(header ref) (start int) {
	start = len(c.text)
	c.put(uint64(header.Head()))
	return start
}

// end makes a record of the text from start on.
func (c *Cache) end(start int, header ref) Key {
	h, d := c.heap, c.depot
	if header&layout.Unreduced != 0 {
		h.SideEffect() // what a thunk costs depends on whether it has been forced
		d.HasThunks = true
	}
	text := c.text[start:]
	id := c.writer.Add(text, uint32(header))
	if id == 0 {
		h.Abort(ErrDepotFull)
	}
	c.text, c.packed = c.text[:start], c.packed+len(text)
	h.Charge(len(text) >> 8)
	key := d.keyOf(id)
	if d.HasThunks && header&layout.Unreduced == 0 && ref(*d.Note(id))&layout.Unreduced != 0 {
		*d.Note(id) = uint32(header) // now it is known to be normal
		if t := c.entry(key).node; t != none {
			h.arena[t>>1] = header | layout.Stored
		}
	}
	return key
}

const maxRecentText, recentBits = 15, 10

type recentText struct {
	low, high uint64 // the text, and its length in the last byte
	key       Key
}

// endRecent is end for a short text.
func (c *Cache) endRecent(start int, header ref) Key {
	if c.recent == nil {
		c.misses++
		if c.misses > len(c.recent) {
			c.recent = new([1 << recentBits]recentText)
		}
		return c.end(start, header)
	}
	n := len(c.text) - start
	c.text = slices.Grow(c.text, maxRecentText+1)
	text := c.text[start : start+maxRecentText+1]
	low := binary.LittleEndian.Uint64(text) & (1<<(8*n) - 1)
	high := binary.LittleEndian.Uint64(text[8:])&(1<<(8*max(0, n-8))-1) | uint64(n)<<56
	known := &c.recent[(low*goldenRatio^high)*goldenRatio>>(64-recentBits)]
	if known.low != low || known.high != high {
		*known = recentText{low, high, c.end(start, header)}
	} else {
		c.text, c.packed = c.text[:start], c.packed+n
	}
	return known.key
}
