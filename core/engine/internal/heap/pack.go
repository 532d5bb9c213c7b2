package heap

// From arena terms to a depot. A node of the cache knows its key, so storing a term costs only
// the part of it that is new.

import (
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

	twigs  []twig // see packbag.go
	pieces []Key  // see packlist.go
}

// Key returns that of t, which is added to the depot if it is new.
func (c *Cache) Key(t ref) Key {
	c.text, c.twigs, c.pieces, c.nodes, c.shared = c.text[:0], c.twigs[:0], c.pieces[:0], 0, nil
	return c.keyAt(t, 0)
}

func (c *Cache) keyAt(t ref, depth int) Key {
	if key, ok := c.evidentKey(t); ok {
		return key
	}
	return c.pack(t, depth)
}

// evidentKey returns the key of a term that is its own, or that is in the cache.
func (c *Cache) evidentKey(t ref) (Key, bool) {
	if t.IsSmall() {
		return Key(t), true
	}
	arena, i := c.heap.arena, t>>1
	if arena[i]&layout.Stored == 0 {
		return 0, false
	}
	if Key(t) < c.statics {
		return Key(t), true
	}
	return Key(arena[i-2]) | Key(arena[i-1])<<32, true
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
		c.putKeys(h.words(t, 1, int(l.Words)), depth)
	case layout.ShapeBag:
		c.putBag(t, depth)
	case layout.ShapeList:
		c.putList(t, depth)
	case layout.ShapeAtom:
		c.put(uint64(c.depot.atomNumber(h.atom(t))))
	default:
		c.text = append(c.text, wordBytes(h.contents(t))...)
	}
	key := c.end(start, header)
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

// putKeys adds the keys of the arguments of a node to its text.
func (c *Cache) putKeys(args []ref, depth int) {
	text := c.text
	for _, a := range args {
		key, ok := c.evidentKey(a)
		if !ok {
			c.text = text
			key = c.pack(a, depth+1)
			text = c.text
		}
		text = AppendPacked(text, uint64(key))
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
