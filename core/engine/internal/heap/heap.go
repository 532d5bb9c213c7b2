// Package heap holds the terms of one machine: it builds, compares, converts and collects them.
//
// Nodes lie in an arena of 32-bit words, as package layout describes, and collect.go has the
// copying collector. Three rules keep its users safe, and this package's boundary enforces the
// first two:
//
//   - No slice of the arena leaves the package, so an allocation, which may move the arena, makes
//     nothing stale. Allocating never collects.
//   - The scratch buffers are private, and hold nothing between two calls.
//   - A collection moves only nodes that are younger than the current Run, or than the Scope that
//     it is given. What the methods named Borrow return lasts as long as its node stays in place.
package heap

import (
	"context"
	"maps"
	"slices"
	"unsafe"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
	"github.com/gomaude/gomaude/core/engine/internal/memory"
)

// Short names for what nearly every line uses.
type (
	ref    = layout.Ref
	symbol = layout.Symbol
)

const none = layout.None

// A Heap is an arena of terms over one signature. It is embedded in a machine by value.
type Heap struct {
	*layout.Signature
	image   *Image
	mutator Mutator

	arena []ref
	top   int // the index of the next node
	generations
	space      *memory.Reservation // holds the arena, once that is large
	pinned     int                 // nothing below this index ever moves
	touched    int                 // the pages up to this index may be resident
	remembered []uint32            // the words of thunks that have been updated
	held       []*[]ref            // see Hold
	kept       int                 // counts the terms that have been added to those lists, or to exports
	epoch      uint64              // see Epoch
	watched    int                 // the top when Epoch was last called
	collection Collection          // the one in progress

	stress      bool // collect at every safe point
	collections int  // counted only under stress
	maxVector   int  // larger bags are trees

	ctx      context.Context // of the call in progress
	ticks    int             // the steps since the last poll
	descents uint16          // counts the nodes that walks have visited, and wraps around
	// Speculating says that the work in progress may never be asked for, and must leave no trace.
	Speculating bool

	atoms   atoms
	memo    memoTable
	archive *Archive // or nil
	digests digests
	conversions
	scratch
}

// scratch is the buffers of the operations on bags, lists and strings.
type scratch struct {
	parts           []ref   // the arguments that gather has kept
	items           []ref   // the elements or pairs of the node that is being built
	singles, merged []ref   // what manySortedItems sorts, and merges into
	few             [24]ref // the pairs of sortedItems
	bytes           []byte

	pendingHashes []pendingHash
	pendingTwins  [][2]*digest // that Same has assumed to be equal
}

// A Mutator is the machine that runs on a heap. The heap calls it only on its slow paths.
type Mutator interface {
	// Polled says that so many steps have been taken since the last time.
	Polled(steps int)
	// Aborting says that the computation is about to be unwound.
	Aborting()
	// Room returns the words that the heap may take now.
	Room() int
	// Exhausted returns the error for a lack of memory.
	Exhausted() error
	// UpdateFrames passes the live registers of the current Run to c.Update. Unless all is set, it
	// may skip the frames that have not run since the last collection. It returns the stack's words.
	UpdateFrames(c *Collection, all bool) (words int)
}

// Init makes h a heap that holds only the nodes of an image.
func (h *Heap) Init(image *Image, mutator Mutator) {
	h.Signature, h.image, h.mutator = image.Signature, image, mutator
	h.maxVector = layout.MaxVector
	h.arena = make([]ref, len(image.words)+4*SlackWords)
	h.Reset()
}

// Reset drops every node but those of the image, and the memo tables.
func (h *Heap) Reset() {
	image := h.image
	if h.top == 0 {
		copy(h.arena, image.words)
	}
	for _, slot := range h.remembered {
		if int(slot) < len(image.words) {
			h.arena[slot] = image.words[slot]
		}
	}
	h.forgetPairs()
	h.epoch++
	h.top, h.remembered, h.exports, h.memo = len(image.words), h.remembered[:0], exportCache{}, memoTable{}
	h.digests.cut(0, 0)
	// The next call tends to bring the same variables, so a few stay numbered.
	const keptAtoms = 1 << 10
	if extra := len(h.atoms.terms) - len(image.atoms.terms); extra < 0 || extra > keptAtoms {
		h.atoms = atoms{terms: slices.Clone(image.atoms.terms), indexes: maps.Clone(image.atoms.indexes)}
	}
	h.shrink()
}

// SetStress makes every safe point collect, which shows up a missing root at once.
func (h *Heap) SetStress(on bool) { h.stress = on }

// Epoch returns a number that changes whenever a node that exists now may have moved or been dropped.
func (h *Heap) Epoch() uint64 {
	h.watched = h.top
	return h.epoch
}

// Used returns the words that the heap's nodes take, garbage included.
func (h *Heap) Used() int { return h.top }

// IsPinned reports whether a Store or a Cache has nodes in the heap, which Reset would lose.
func (h *Heap) IsPinned() bool { return h.pinned > 0 }

// A Cursor is what native code needs to allocate: it writes nodes from Top on while Top <= Limit.
// It is valid until the next call of a method of the heap.
type Cursor struct {
	Base       uintptr // the address of the arena
	Top, Limit ref
	// Young is the first node that is younger than every mark; see SetValueInRun.
	Young ref
}

// ReadCursor sets c to the state of allocation.
func (h *Heap) ReadCursor(c *Cursor) {
	c.Base = uintptr(unsafe.Pointer(unsafe.SliceData(h.arena)))
	c.Top, c.Limit, c.Young = layout.At(h.top), layout.At(h.limit), layout.At(max(h.young.top, h.pinned))
}

// AdvanceTo takes over the nodes that native code has written below top.
func (h *Heap) AdvanceTo(top ref) { h.top = top.Index() }
