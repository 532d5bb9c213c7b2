package heap

// A store: hash-consed terms, in chunks of the heap that never move. Equal stored
// terms have one ref, so a node is hashed and compared by its own words alone.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine/internal/layout"
)

// A Store holds each of its terms once.
type Store struct {
	index     hashIndex // its positions are node indexes
	next, end int       // the free part of the current chunk
	words     int       // of all chunks
	stack     []ref     // the words of the nodes that are being stored
	pieces    []int32   // the indexes of the nodes that hold long bags and lists; see long.go
	HasThunks bool
	// Of the term that is being stored: as in a conversion, a large one may share its subterms.
	nodes  int
	shared map[ref]ref
}

// Intern returns the stored copy of t.
func (s *Store) Intern(h *Heap, t ref) ref { return s.internAt(h, t, 0) }

func (s *Store) internAt(h *Heap, t ref, depth int) ref {
	if depth == 0 {
		s.nodes, s.shared = 0, nil
	} else if known, ok := s.shared[t]; ok {
		return known
	}
	if t.IsSmall() || h.IsStored(t) {
		return t
	}
	var copied ref
	if h.isLong(t) {
		copied = s.internLong(h, t, depth)
	} else {
		header, words := s.canonical(h, t, depth, func(a ref, depth int) ref { return s.internAt(h, a, depth) })
		copied = s.insert(h, header, words)
	}
	s.nodes++
	if s.nodes > 16*sharedAfter {
		if s.shared == nil {
			s.shared = map[ref]ref{}
		}
		s.shared[t] = copied
	}
	return copied
}

// canonical returns the header and the words that t has in the store, where below gives those of
// its arguments. The words are valid until the next call. The header is none if t is stored.
func (s *Store) canonical(h *Heap, t ref, depth int, below func(ref, int) ref) (ref, []ref) {
	if t.IsSmall() || h.Header(t)&layout.Stored != 0 {
		return none, nil
	}
	h.descend(2 * depth)
	header, base := h.Header(t), len(s.stack)
	l := h.Layouts[header.Head()]
	if l.Shape == layout.ShapeBag || l.Shape == layout.ShapeList {
		s.stack = append(s.stack, layout.Small(h.Length(t)))
	}
	s.stack = append(s.stack, h.contents(t)...)
	if l.Shape.HoldsRefs() {
		for i := base; i < len(s.stack); i++ {
			if w := s.stack[i]; !w.IsSmall() && h.Header(w)&layout.Stored == 0 {
				w = below(w, depth+1)
				s.stack[i] = w
			}
		}
	}
	words := s.stack[base:]
	s.stack = s.stack[:base]
	return header, words
}

func (s *Store) insert(h *Heap, header ref, words []ref) ref {
	hash := hashNode(header, words)
	if found := s.find(h, hash, header, words); found != none {
		if header&layout.Unreduced == 0 && h.IsThunk(found) {
			h.arena[found>>1] = header | layout.Stored // now it is known to be normal
		}
		return found
	}
	s.HasThunks = s.HasThunks || header&layout.Unreduced != 0
	t := s.add(h, header, words)
	s.index.add(hash, t.Index())
	return t
}

func hashNode(header ref, words []ref) uint64 {
	hash := uint64(header.Head())
	for ; len(words) >= 2; words = words[2:] {
		hash = (hash ^ (uint64(words[0]) | uint64(words[1])<<32)) * 0x9E3779B97F4A7C15
		hash ^= hash >> 32
	}
	if len(words) > 0 {
		hash = mix(hash, words[0])
	}
	return mix(hash, 0)
}

func (s *Store) find(h *Heap, hash uint64, header ref, words []ref) ref {
	arena := h.arena
	return layout.At(max(0, s.index.find(hash, func(i int) bool {
		return arena[i].Head() == header.Head() && slices.Equal(arena[i+1:min(len(arena), i+1+len(words))], words)
	})))
}

func (s *Store) add(h *Heap, header ref, words []ref) ref {
	n := 1 + len(words) + valueWords(header)
	if s.next+n > s.end {
		s.newChunk(h, n)
	}
	i := s.next
	s.next += n
	h.arena[s.next-1] = none
	h.arena[i] = header | layout.Stored
	copy(h.arena[i+1:], words)
	return layout.At(i)
}

func (s *Store) newChunk(h *Heap, need int) {
	size := max(need, 256, min(s.words, 1<<22))
	if h.top+size+SlackWords > len(h.arena) {
		h.growHeap(h.top + size + SlackWords)
	}
	s.next, s.end, s.words = h.top, h.top+size, s.words+size
	h.top, h.pinned = s.end, s.end
}

// Dissolve empties the heap's only store, and lets its nodes move or die like any others. Unless
// survivors is set, the heap must then be reset.
func (s *Store) Dissolve(h *Heap, survivors bool) {
	if s.words == 0 {
		return
	}
	for _, slot := range s.index.slots {
		if slot != 0 && survivors {
			h.arena[uint32(slot)-1] &^= layout.Stored
		}
	}
	for i := 0; survivors && i < len(s.pieces); i++ {
		h.arena[s.pieces[i]] &^= layout.Stored
	}
	*s, h.pinned = Store{}, 0
}

// Bytes returns the memory that the terms and their index take.
func (s *Store) Bytes() int64 { return int64(4*(s.words-(s.end-s.next)) + 8*len(s.index.slots)) }
