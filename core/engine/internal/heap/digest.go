package heap

// Digests: what is known about the heavy nodes that have been hashed. A header has no room for
// that, so it is in a table by ref, which keeps no node alive. A log lists the nodes in the order in
// which they were entered, so a collection looks only at those since its mark.

import "github.com/gomaude/gomaude/core/engine/internal/layout"

type digest struct {
	hash uint64
	// class is shared only by nodes that are equal.
	class uint64
	node  ref // none in a free slot
	// archived is its copy in the archive, or none.
	archived ref
}

type digests struct {
	slots   []digest // open addressing
	shift   uint8    // takes a product to a slot
	log     []ref
	classes uint64   // given out so far
	moved   []digest // scratch space of sweep
}

func (d *digests) home(t ref) int { return int(uint64(t) * goldenRatio >> (d.shift & 63)) }

// find returns the digest of a node, or nil. It is valid until the next add or sweep.
func (d *digests) find(t ref) *digest {
	if len(d.log) == 0 {
		return nil
	}
	for i := d.home(t); d.slots[i].node != none; i = (i + 1) & (len(d.slots) - 1) {
		if d.slots[i].node == t {
			return &d.slots[i]
		}
	}
	return nil
}

func (d *digests) add(t ref, hash uint64) {
	const firstBits, load = 6, 3 // most lookups miss, and should meet a free slot at once
	d.log = append(d.log, t)
	if old := d.slots; load*len(d.log) > len(old) {
		if old == nil {
			d.shift = 64 - firstBits + 1
		}
		d.shift--
		d.slots = make([]digest, 1<<(64-d.shift))
		for _, e := range old {
			if e.node != none {
				d.put(e)
			}
		}
	}
	d.classes++
	d.put(digest{node: t, hash: hash, class: d.classes})
}

func (d *digests) put(e digest) {
	i := d.home(e.node)
	for d.slots[i].node != none {
		i = (i + 1) & (len(d.slots) - 1)
	}
	d.slots[i] = e
}

// take removes the digest of a node. It closes the gap, so that no search ends there too early.
func (d *digests) take(t ref) digest {
	mask, gap := len(d.slots)-1, d.home(t)
	for d.slots[gap].node != t {
		gap = (gap + 1) & mask
	}
	taken := d.slots[gap]
	for i := (gap + 1) & mask; d.slots[i].node != none; i = (i + 1) & mask {
		if (i-d.home(d.slots[i].node))&mask >= (i-gap)&mask {
			d.slots[gap], gap = d.slots[i], i
		}
	}
	d.slots[gap].node = none
	return taken
}

// sweep follows the nodes that a collection has copied, and forgets those that it has not.
func (d *digests) sweep(c *Collection) {
	kept := d.log[:min(c.from.digests, len(d.log))]
	d.moved = d.moved[:0]
	for _, t := range d.log[len(kept):] {
		if c.moves(t) {
			e := d.take(t)
			t = c.heap.Header(t)
			if t&layout.IsHeader != 0 {
				continue
			}
			e.node = t
			d.moved = append(d.moved, e) // another node may still have this ref in the table
		}
		kept = append(kept, t)
	}
	d.log = kept
	for _, e := range d.moved {
		d.put(e)
	}
}

// cut forgets the nodes from top on, which have all been entered since the log had that length.
func (d *digests) cut(length, top int) {
	kept := d.log[:min(length, len(d.log))]
	for _, t := range d.log[len(kept):] {
		if t.Index() < top {
			kept = append(kept, t)
		} else {
			d.take(t)
		}
	}
	d.log = kept
}
