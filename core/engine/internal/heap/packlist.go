package heap

// Packing lists. A long one is cut into pieces, and so is the list of those, until a few are left. A
// cut depends only on the last few elements before it, so lists that differ in one place share all but
// the pieces near that.
//
// A piece is a tuple. When a list is loaded, each piece is told which came next. So the unchanged
// stretches of its successors are recognized by comparing memory, with no hashing.

import (
	"bytes"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

const (
	// maxPackedList is the length up to which a list is one record.
	maxPackedList = 96
	// Between these lengths, a piece ends where the first cutBits of a rolling hash are 0.
	minPiece, maxPiece, cutBits = 8, 96, 4
)

// A cutter finds the end of a piece.
type cutter struct {
	hash   uint64 // an element leaves it after 16 steps
	length int
}

// endsWith adds an element to the piece, and reports whether it is the last.
func (p *cutter) endsWith(element Key) bool {
	p.hash = p.hash<<4 + priority(element)
	p.length++
	return p.length >= minPiece && p.hash>>(64-cutBits) == 0 || p.length == maxPiece
}

func (c *Cache) putList(list ref, depth int) {
	items := c.heap.listItems(list)
	if len(items) <= maxPackedList {
		c.putKeys(items, 1, depth)
		return
	}
	base, levels := len(c.pieces), 1
	c.cutElements(items, depth)
	for ; len(c.pieces)-base > minPiece; levels++ {
		c.pieces = c.pieces[:base+c.cutPieces(c.pieces[base:])]
	}
	c.put(0)
	c.put(uint64(len(items)))
	c.put(uint64(levels))
	for _, piece := range c.pieces[base:] {
		c.put(uint64(piece))
	}
	c.pieces = c.pieces[:base]
	c.packed += len(items) / 4
}

// cutElements appends the keys of the pieces of a list to c.pieces.
func (c *Cache) cutElements(items []ref, depth int) {
	h, header := c.heap, layout.Header(layout.HeadTuple, 0, 0)
	for guess := none; len(items) > 0; {
		h.Tick()
		var piece Key
		var cut cutter
		if guess != none && bytes.HasPrefix(wordBytes(items), wordBytes(h.listItems(guess))) {
			piece, cut.length = c.keyAt(guess, 0), h.Length(guess)
		} else {
			start := c.begin(header)
			for _, item := range items {
				key := c.keyAt(item, depth+1)
				c.put(uint64(key))
				if cut.endsWith(key) {
					break
				}
			}
			piece = c.end(start, header)
		}
		c.pieces, items, guess = append(c.pieces, piece), items[cut.length:], c.entry(piece).follower
	}
}

// cutPieces writes the keys of the next level at the start of those of one, and returns their number.
func (c *Cache) cutPieces(keys []Key) (n int) {
	header := layout.Header(layout.HeadTuple, 0, 0)
	for i := 0; i < len(keys); n++ {
		start := c.begin(header)
		for cut, ended := (cutter{}), false; !ended && i < len(keys); i++ {
			c.put(uint64(keys[i]))
			ended = cut.endsWith(keys[i])
		}
		keys[n] = c.end(start, header)
	}
	return n
}

// unpackList returns the words of a long list, given its topmost pieces.
func (c *Cache) unpackList(pieces []ref, length, levels int) []ref {
	h := c.heap
	for ; levels > 1; levels-- {
		var below []ref
		for _, piece := range pieces {
			below = append(below, h.listItems(piece)...)
		}
		pieces = below
	}
	words := append(h.items[:0], layout.Small(length))
	for i, piece := range pieces {
		words = append(words, h.listItems(piece)...)
		if !c.copies && 0 < i && i < len(pieces)-1 { // the last one ends with the list, and not at a cut
			c.entry(c.keyAt(pieces[i-1], 0)).follower = piece
		}
	}
	h.items = words
	return words
}
