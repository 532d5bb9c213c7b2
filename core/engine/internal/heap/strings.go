package heap

// Long strings share their bytes, so that building one piece by piece, at either end, or taking
// one apart costs time in proportion to the pieces. Such a string is a view of a stretch of another
// node: a plain text, or a buffer. A buffer starts with the bounds of the bytes that are in use, and
// a view that ends at a bound may take the room beyond it, since no other view sees that room.

import (
	"encoding/binary"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

const (
	shortText    = 256 // bytes that are cheaper to copy than to share
	longText     = 1 << 28
	bufferHeader = 8
)

// isView reports whether a text shares the bytes of another node.
func (h *Heap) isView(t ref) bool { return int32(h.Word(t, 1)) < 0 }

// Stretch returns the node that holds the bytes of a text, and where in it they are.
func (h *Heap) Stretch(t ref) (holder ref, from, n int) {
	if h.isView(t) {
		return h.Word(t, 2), h.Word(t, 3).Int(), h.Length(t)
	}
	return t, 0, int(h.Word(t, 1))
}

// NewStretch returns the string of n bytes of holder, starting at from.
func (h *Heap) NewStretch(f *symbol, holder ref, from, n int) ref {
	if n <= shortText || from+n > layout.MaxSmall {
		return h.NewTextOf(f, h.bytesOf(holder)[from:from+n])
	}
	return h.node(layout.Header(f.Head, f.ConstantSort, f.ConstantFlags), layout.Small(-n), holder, layout.Small(from))
}

// Concatenate returns the string a + b, or none if it is so long that package builtin must judge it.
func (h *Heap) Concatenate(f *symbol, a, b ref) ref {
	x, y := h.BorrowText(a), h.BorrowText(b)
	n := len(x) + len(y)
	switch {
	case n > longText:
		return none
	case n <= shortText:
		h.bytes = append(append(h.bytes[:0], x...), y...)
		return h.NewTextOf(f, h.bytes)
	}
	bounds := binary.LittleEndian
	if holder, from, _ := h.Stretch(a); h.Head(holder) == layout.HeadBuffer {
		if buffer := h.bytesOf(holder); from+len(x) == int(bounds.Uint32(buffer[4:])) && from+n <= len(buffer) {
			bounds.PutUint32(buffer[4:], uint32(from+len(x)+copy(buffer[from+len(x):], y)))
			return h.NewStretch(f, holder, from, n)
		}
	}
	if holder, from, _ := h.Stretch(b); h.Head(holder) == layout.HeadBuffer {
		if buffer := h.bytesOf(holder); from == int(bounds.Uint32(buffer)) && from-len(x) >= bufferHeader {
			from -= copy(buffer[from-len(x):], x)
			bounds.PutUint32(buffer, uint32(from))
			return h.NewStretch(f, holder, from, n)
		}
	}
	spare := n / 4
	size, from := bufferHeader+n+2*spare, bufferHeader+spare
	holder, room := h.alloc(layout.Header(layout.HeadBuffer, 0, 0), 1+(size+3)/4)
	room[0] = ref(size)
	buffer := h.bytesOf(holder)
	copy(buffer[from+copy(buffer[from:], x):], y)
	bounds.PutUint32(buffer, uint32(from))
	bounds.PutUint32(buffer[4:], uint32(from+n))
	h.ticks += n >> 8
	return h.NewStretch(f, holder, from, n)
}
