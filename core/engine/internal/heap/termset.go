package heap

// Finding terms by their hash.

import "slices"

// A hashIndex finds the positions in a list that hold a term with some hash. Since it holds no
// refs, collections leave it valid.
type hashIndex struct {
	slots []uint64 // the low half of the hash, then the position plus one; open addressing
	used  int
}

// find returns the first position of that hash for which same holds, or -1.
func (x *hashIndex) find(hash uint64, same func(position int) bool) int {
	mask := uint32(len(x.slots) - 1)
	for i := uint32(hash); x.used > 0 && x.slots[i&mask] != 0; i++ {
		if slot := x.slots[i&mask]; uint32(slot>>32) == uint32(hash) && same(int(uint32(slot))-1) {
			return int(uint32(slot)) - 1
		}
	}
	return -1
}

// add notes that a position holds a term of that hash.
func (x *hashIndex) add(hash uint64, position int) {
	x.used++
	if 3*x.used > 2*len(x.slots) {
		old := x.slots
		x.slots = make([]uint64, max(32, 2*len(old)))
		for _, slot := range old {
			if slot != 0 {
				x.put(slot)
			}
		}
	}
	x.put(hash<<32 | uint64(position+1))
}

func (x *hashIndex) put(slot uint64) {
	mask := uint32(len(x.slots) - 1)
	i := uint32(slot >> 32)
	for x.slots[i&mask] != 0 {
		i++
	}
	x.slots[i&mask] = slot
}

// A TermSet is a list of distinct terms. Most stay so short that hashing would not pay.
type TermSet struct {
	Terms []ref
	index hashIndex
}

// Restart makes s the set of one term.
func (s *TermSet) Restart(first ref) { *s = TermSet{Terms: append(s.Terms[:0], first)} }

// Add reports whether t is new. The terms must be held.
func (s *TermSet) Add(h *Heap, t ref) bool {
	const short = 8
	h.kept++
	if len(s.Terms) < short {
		if slices.ContainsFunc(s.Terms, func(u ref) bool { return h.Equal(u, t) }) {
			return false
		}
		s.Terms = append(s.Terms, t)
		return true
	}
	for i := s.index.used; i < len(s.Terms); i++ {
		s.index.add(h.Hash(s.Terms[i]), i)
	}
	hash := h.Hash(t)
	if s.index.find(hash, func(i int) bool { return h.Same(s.Terms[i], t) }) >= 0 {
		return false
	}
	s.index.add(hash, len(s.Terms))
	s.Terms = append(s.Terms, t)
	return true
}
