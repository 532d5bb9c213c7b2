package term

import (
	"slices"
	"sync"
)

// A Signature is the sorts and operators of one flat module. It is safe for concurrent use.
type Signature struct {
	Sorts      []*Sort // in the order of declaration, without the error supersorts
	Kinds      []*Kind
	Polymorphs []*Polymorph
	// Symbols holds the declared operators in order, then the instances of the polymorphs, then
	// the sort tests. This order decides that of commutative arguments.
	Symbols []*Symbol

	True, False *Symbol // SystemTrue and SystemFalse, or nil

	sorts   map[string]*Sort
	symbols map[string][]*Symbol
	names   *Names

	mu            sync.Mutex
	variableRanks map[*Sort]uint32 // see Var
}

// Sort returns the sort of that name, or nil.
func (s *Signature) Sort(name string) *Sort { return s.sorts[name] }

// SortNames yields the names of the sorts.
func (s *Signature) SortNames(yield func(string) bool) {
	for _, sort := range s.Sorts {
		if !yield(sort.Name) {
			return
		}
	}
}

// OpNames yields the name of each operator but the sort tests, so an overloaded name comes again.
func (s *Signature) OpNames(yield func(string) bool) {
	for _, f := range s.Symbols {
		if f.Tested == nil && !yield(f.Name) {
			return
		}
	}
}

// Named returns the operators of that name, instances of polymorphs and sort tests included.
func (s *Signature) Named(name string) []*Symbol { return s.symbols[name] }

// Lookup returns the operator of that name on these kinds, or nil. A nil range fits any.
func (s *Signature) Lookup(name string, domain []*Kind, rangeKind *Kind) *Symbol {
	for _, f := range s.symbols[name] {
		if slices.Equal(f.Domain, domain) && (rangeKind == nil || f.Range == rangeKind) {
			return f
		}
	}
	return nil
}

// SortTest returns the operator "_:: S", or the lazy "_::: S". It is nil without truth values.
func (s *Signature) SortTest(sort *Sort, lazy bool) *Symbol {
	if lazy {
		return sort.tests[1]
	}
	return sort.tests[0]
}

// Names returns the table that orders this signature's variables.
func (s *Signature) Names() *Names { return s.names }

// Anew returns a signature that shares the sorts and operators of s, but has had no variable yet.
// So ground terms pass between the two, and no others.
func (s *Signature) Anew() *Signature {
	return &Signature{
		Sorts: s.Sorts, Kinds: s.Kinds, Polymorphs: s.Polymorphs, Symbols: s.Symbols, True: s.True, False: s.False,
		sorts: s.sorts, symbols: s.symbols, names: s.names,
	}
}

// Var returns the variable name:sort. As in Maude, variables are ordered first by when their
// sort first had a variable in this signature, then by when their name was first seen.
func (s *Signature) Var(name string, sort *Sort) *Term {
	s.mu.Lock()
	place := s.variableRanks[sort]
	if place == 0 {
		if s.variableRanks == nil {
			s.variableRanks = map[*Sort]uint32{}
		}
		place = uint32(len(s.variableRanks) + 1)
		s.variableRanks[sort] = place
	}
	rank := uint64(place) << 32
	s.mu.Unlock()
	rank |= uint64(s.names.Note(name))
	return &Term{Sort: sort, value: variable{name, rank}, hash: mix(hashString(name), uint64(sort.Index))}
}

// Names remembers the order in which a session first met each name. The zero value is ready,
// and it is safe for concurrent use.
type Names struct {
	mu    sync.Mutex
	ranks map[string]uint32
}

// Note returns the rank of name, and gives it the next one if it is new.
func (n *Names) Note(name string) uint32 {
	n.mu.Lock()
	defer n.mu.Unlock()
	rank, ok := n.ranks[name]
	if !ok {
		if n.ranks == nil {
			n.ranks = map[string]uint32{}
		}
		rank = uint32(len(n.ranks))
		n.ranks[name] = rank
	}
	return rank
}
