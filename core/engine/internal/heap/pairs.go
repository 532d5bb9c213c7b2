package heap

// Pairs: large metaterms in the heap of a caller, and the terms that they stand for in another heap
// or in the same. They make a conversion cost what has changed since the last.

import "slices"

// anchors are nodes that a heap keeps alive, and that can be found by their refs.
type anchors struct {
	nodes []ref
	// highest is the greatest ref up to each place, so a collection looks only at the end of the list.
	highest []ref
	places  map[ref]int32 // of nodes[:indexed]
	indexed int
}

// maxAnchored bounds the lists of anchors of one heap. Each enumeration that waits has its own machine,
// and a program that abandons them goes round all of those.
const maxAnchored = 24

func (h *Heap) newAnchors() *anchors {
	if len(h.anchored) == maxAnchored {
		// A call may be using some of them. Whoever has lost its list finds out at the start of the next.
		i := slices.IndexFunc(h.anchored, func(a *anchors) bool {
			return a != h.pairs.terms && a != h.ownPairs.metas && a != h.ownPairs.terms
		})
		h.dropAnchors(h.anchored[i])
	}
	a := &anchors{places: map[ref]int32{}}
	h.anchored = append(h.anchored, a)
	return a
}

func (h *Heap) dropAnchors(a *anchors) {
	h.anchored = slices.DeleteFunc(h.anchored, func(b *anchors) bool { return a == b })
}

func (a *anchors) add(t ref) {
	a.nodes, a.highest = append(a.nodes, t), append(a.highest, none)
	a.raise(len(a.nodes) - 1)
}

// raise works out highest at place i.
func (a *anchors) raise(i int) {
	a.highest[i] = none
	if i > 0 {
		a.highest[i] = a.highest[i-1]
	}
	if t := a.nodes[i]; !t.IsSmall() {
		a.highest[i] = max(a.highest[i], t)
	}
}

// find returns the last place of t.
func (a *anchors) find(t ref) (place int32, ok bool) {
	for ; a.indexed < len(a.nodes); a.indexed++ {
		a.places[a.nodes[a.indexed]] = int32(a.indexed)
	}
	place, ok = a.places[t]
	return place, ok
}

func (a *anchors) update(c *Collection) {
	from := len(a.nodes)
	for from > 0 && a.highest[from-1] >= c.low {
		from--
	}
	for i := from; i < len(a.nodes); i++ {
		if i < a.indexed {
			delete(a.places, a.nodes[i])
		}
		c.Update(&a.nodes[i])
		a.raise(i)
	}
	a.indexed = min(a.indexed, from)
}

// Pairs belongs to the heap of the terms. It has no pointer to that of the metaterms between two calls,
// and touches its anchors only if it is called from there again.
type Pairs struct {
	key          any // says how the terms are represented
	metas, terms *anchors
	// twoWay says of each pair that the metaterm is what the term goes up to, and not only one that
	// comes down to it.
	twoWay  []bool
	used    bool // some pair has been found
	differs bool // in this call, a term has gone up in another form than it came down in

	weight, mostWeight, callWeight int // of all the pairs, of the heaviest call, and of this call
	rest, lastRest                 int // the large conversions to sit out, after pairs that were of no use
}

// A Bridge is Pairs during one call. The zero Bridge holds nothing, and cannot be added to.
type Bridge struct {
	*Pairs
	caller, object *Heap
}

const (
	// Pairs start again when they weigh so much more than one call has added, since most are then dead.
	pairsGrowth, pairsSlack = 4, 1 << 14
	maxPairsRest            = 256
)

// Bridge returns the pairs of h, whose terms are represented in caller in the way that key stands for.
// dropped says that h has let go of old terms.
func (h *Heap) Bridge(caller *Heap, key any) (b Bridge, dropped bool) {
	p := &h.pairs
	if h == caller {
		p = &h.ownPairs
	}
	if p.metas != nil {
		p.mostWeight, p.callWeight, p.differs = max(p.mostWeight, p.callWeight), 0, false
		dropped = p.key != key || p.weight > pairsGrowth*p.mostWeight+pairsSlack ||
			!slices.Contains(caller.anchored, p.metas) || !slices.Contains(h.anchored, p.terms)
	}
	if dropped {
		caller.dropAnchors(p.metas)
		h.dropAnchors(p.terms)
		rest := 0
		if !p.used && p.weight > pairsSlack {
			rest = min(2*p.lastRest+1, maxPairsRest)
		}
		*p = Pairs{rest: rest, lastRest: rest}
	}
	p.key = key
	return Bridge{p, caller, h}, dropped
}

// IsEmpty reports whether there is nothing to look up.
func (b Bridge) IsEmpty() bool { return b.Pairs == nil || b.metas == nil }

// Admits is asked once by a conversion that has proved large. It reports whether to add its pairs.
func (b Bridge) Admits() bool {
	switch {
	case b.Pairs == nil:
		return false
	case b.rest > 0:
		b.rest--
		return false
	case b.metas == nil:
		b.metas, b.terms = b.caller.newAnchors(), b.object.newAnchors()
	}
	return true
}

// Down returns the term that a metaterm stands for, or none. It may have been reduced since.
func (b Bridge) Down(meta ref) ref {
	if i, ok := b.metas.find(meta); ok {
		b.used = true
		return b.terms.nodes[i]
	}
	return none
}

// Up returns the metarepresentation of t, or none.
func (b Bridge) Up(t ref) ref {
	if i, ok := b.terms.find(t); ok && b.twoWay[i] {
		b.used = true
		return b.metas.nodes[i]
	}
	return none
}

// AddDown notes that a metaterm has come down to t, with so much work.
func (b Bridge) AddDown(meta, t ref, weight int) { b.add(meta, t, false, weight) }

// AddUp notes that t has gone up, and returns its metaterm. That is the one that t has come down from if
// the two are equal, since other machines may have paired it too.
func (b Bridge) AddUp(t, meta ref, weight int) ref {
	if i, ok := b.terms.find(t); ok && !b.differs {
		if b.caller.Equal(b.metas.nodes[i], meta) {
			b.twoWay[i] = true
			return b.metas.nodes[i]
		}
		b.differs = true // or each term above this one would be compared all the way down
	}
	b.add(meta, t, true, weight)
	return meta
}

func (b Bridge) add(meta, t ref, twoWay bool, weight int) {
	b.caller.kept++
	b.object.kept++
	b.metas.add(meta)
	b.terms.add(t)
	b.twoWay = append(b.twoWay, twoWay)
	b.weight += weight
	b.callWeight += weight
}

// HasPairs reports whether h keeps terms for a caller, which Reset would lose.
func (h *Heap) HasPairs() bool { return h.pairs.metas != nil }

// ForgetMetaterms lets go of the pairs for which h is the caller. A term in one may have been reduced
// under a database that is about to change.
func (h *Heap) ForgetMetaterms() {
	h.anchored = slices.DeleteFunc(h.anchored, func(a *anchors) bool { return a != h.pairs.terms })
}

// forgetPairs is part of Reset.
func (h *Heap) forgetPairs() {
	if h.anchored != nil {
		h.anchored, h.ownPairs, h.pairs = nil, Pairs{}, Pairs{rest: h.pairs.rest, lastRest: h.pairs.lastRest}
	}
}

// WholeScope returns a scope that holds every node but those of the image.
func (h *Heap) WholeScope() Scope {
	return Scope{mark: mark{top: len(h.image.words)}, due: h.top + nurseryWords/2, kept: -1}
}
