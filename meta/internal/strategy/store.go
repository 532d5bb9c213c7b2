package strategy

// This file keeps one copy of each environment and stack, so that a state is two numbers.

import (
	"slices"

	"github.com/gomaude/gomaude/core/engine"
)

// An environment is the values of the variables in scope: the place of its header in store.scopes.
type environment uint32

// A stack of strategies is the number of its top frame.
type stack uint32

const (
	noValues environment = 0
	empty    stack       = 0
)

// A frame does not move. A long search makes millions and uses most of them once, so a hash table,
// where each access misses the cache, is only for those that nothing at hand has room to point to.
type frame struct {
	strategy *Strategy
	env      environment
	rest     stack
	above    stack // the first frame that has been pushed on this one, and that its env has no room for

	// The first task to come here, and its term.
	visitor taskID
	subject engine.Node
}

// A state is a term and what remains to be done to it.
type state struct {
	subject engine.Node
	stack   stack
}

// The words of an environment.
const (
	scopeLength = iota
	scopeFrames // the first frames that have it
	scopeValues = scopeFrames + 2
)

const pageSize = 1 << 5

type store struct {
	pages                  []*[pageSize]frame
	frames                 stack
	scopes                 []engine.Node
	frameIndex, scopeIndex index
}

func (s *store) init() {
	s.add(frame{})
	s.scopes = make([]engine.Node, scopeValues, 4*scopeValues)
}

func (s *store) top(at stack) *frame { return &s.pages[at/pageSize][at%pageSize] }

func (s *store) add(f frame) stack {
	if s.frames%pageSize == 0 {
		s.pages = append(s.pages, new([pageSize]frame))
	}
	*s.top(s.frames) = f
	s.frames++
	return s.frames - 1
}

func (s *store) valuesOf(e environment) []engine.Node {
	n := s.scopes[e+scopeLength]
	return s.scopes[e+scopeValues:][:n:n]
}

// environment returns the one that has these values, which have been kept.
func (s *store) environment(values []engine.Node) environment {
	if len(values) == 0 {
		return noValues
	}
	var hash uint64
	for _, value := range values {
		hash = mix(hash, uint64(value))
	}
	at, isNew := s.scopeIndex.insert(hash, len(s.scopes), func(at uint32) bool { return slices.Equal(s.valuesOf(environment(at)), values) })
	if isNew {
		header := [scopeValues]engine.Node{scopeLength: engine.Node(len(values))}
		s.scopes = append(append(s.scopes, header[:]...), values...)
	}
	return environment(at)
}

// push returns the stack that runs strategy and then rest. It looks in the same places in the same
// order each time, and takes the first that is free.
func (s *store) push(strategy *Strategy, env environment, rest stack) stack {
	if !strategy.open {
		env = noValues
	}
	same := func(at uint32) bool {
		f := s.top(stack(at))
		return f.strategy == strategy && f.env == env && f.rest == rest
	}
	for i := env + scopeFrames; env != noValues && i < env+scopeValues; i++ {
		if s.scopes[i] == 0 {
			s.scopes[i] = engine.Node(s.add(frame{strategy: strategy, env: env, rest: rest}))
		}
		if same(uint32(s.scopes[i])) {
			return stack(s.scopes[i])
		}
	}
	below := s.top(rest)
	if below.above == empty {
		below.above = s.add(frame{strategy: strategy, env: env, rest: rest})
	}
	if same(uint32(below.above)) {
		return below.above
	}
	at, isNew := s.frameIndex.insert(mix(mix(0, strategy.id), uint64(env)<<32|uint64(rest)), int(s.frames), same)
	if isNew {
		s.add(frame{strategy: strategy, env: env, rest: rest})
	}
	return stack(at)
}

// isNew reports whether t meets a state for the first time.
func (s *store) isNew(t *task, at state) bool {
	switch f := s.top(at.stack); {
	case t.id == anonymous:
	case f.visitor == anonymous:
		f.visitor, f.subject = t.id, at.subject
		return true
	case f.visitor == t.id && f.subject == at.subject:
		return false
	}
	return t.seen.add(at)
}

// mix folds x into the hash h, whose upper half is the better one.
func mix(h, x uint64) uint64 {
	h = (h ^ x) * 0x9E3779B97F4A7C15
	return (h ^ h>>32) * 0x9E3779B97F4A7C15
}

// An index finds the positions in a list by the hashes of their items, by open addressing. A search
// keeps millions, and a map would hash each again at every growth. The zero index is empty.
type index struct {
	slots []uint64 // the upper half of a hash, then a position, which is never 0
	used  int
}

// insert returns the position of that hash for which same holds. If there is none, it adds fresh.
func (x *index) insert(hash uint64, fresh int, same func(at uint32) bool) (at uint32, isNew bool) {
	if isCrowded(x.used, x.slots) {
		x.slots = grown(x.slots, func(slot uint64) uint64 { return slot })
	}
	mask := uint64(len(x.slots) - 1)
	for i := hash >> 32 & mask; ; i = (i + 1) & mask {
		switch slot := x.slots[i]; {
		case slot == 0:
			x.slots[i] = hash>>32<<32 | uint64(fresh)
			x.used++
			return uint32(fresh), true
		case slot>>32 == hash>>32 && same(uint32(slot)):
			return uint32(slot), false
		}
	}
}

func isCrowded(used int, slots []uint64) bool { return 4*used >= 3*len(slots) }

// grown returns a larger table with the same slots.
func grown(slots []uint64, hashOf func(slot uint64) uint64) []uint64 {
	larger := make([]uint64, max(16, 2*len(slots)))
	mask := uint64(len(larger) - 1)
	for _, slot := range slots {
		if slot != 0 {
			i := hashOf(slot) >> 32 & mask
			for larger[i] != 0 {
				i = (i + 1) & mask
			}
			larger[i] = slot
		}
	}
	return larger
}

// A stateSet holds its first few states itself, since most tasks meet no more. The zero set is empty.
type stateSet struct {
	few   [4]state
	slots []uint64 // the others, by open addressing
	size  int
}

// add reports whether a state is new.
func (s *stateSet) add(at state) bool {
	if slices.Contains(s.few[:], at) {
		return false
	}
	if s.size < len(s.few) {
		s.few[s.size] = at
		s.size++
		return true
	}
	if isCrowded(s.size-len(s.few), s.slots) {
		s.slots = grown(s.slots, func(key uint64) uint64 { return mix(0, key) })
	}
	key, mask := uint64(at.subject)<<32|uint64(at.stack), uint64(len(s.slots)-1)
	i := mix(0, key) >> 32 & mask
	for ; s.slots[i] != 0; i = (i + 1) & mask {
		if s.slots[i] == key {
			return false
		}
	}
	s.slots[i] = key
	s.size++
	return true
}
