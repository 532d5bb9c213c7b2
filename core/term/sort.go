package term

import (
	"strings"

	"github.com/gomaude/gomaude/core/source"
)

// A Sort is a sort of one signature, or the error supersort of one of its kinds.
type Sort struct {
	Name  string // as printed, such as "Map{Nat,Nat}" or "[Nat]"
	Pos   source.Pos
	Kind  *Kind
	Index int // in Kind.Sorts

	// The direct subsorts and supersorts, in the order of their declaration.
	Subsorts, Supersorts []*Sort

	// numbering is Subsorts with a subsort that is declared again moved to the end, where Maude
	// gives it its number.
	numbering []*Sort
	below     []uint64 // bit i: Kind.Sorts[i] is at or below this sort
	tests     [2]*Symbol
}

// A Kind is a connected component of the subsort relation.
type Kind struct {
	Index int // in Signature.Kinds
	// Sorts starts with the error supersort, then the maximal sorts. Every sort comes before
	// its subsorts.
	Sorts   []*Sort
	Maximal []*Sort
}

// Top returns the error supersort, which is how a kind is used as a sort.
func (k *Kind) Top() *Sort { return k.Sorts[0] }

// IsKind reports whether s is an error supersort.
func (s *Sort) IsKind() bool { return s.Index == 0 }

// Leq reports whether s is t or a subsort of t.
func (s *Sort) Leq(t *Sort) bool {
	return s.Kind == t.Kind && t.below[s.Index/64]>>(s.Index%64)&1 != 0
}

func (s *Sort) String() string { return s.Name }

// newKind gathers the component of first and numbers its sorts as Maude does. It returns nil
// if the subsorts form a cycle.
func newKind(first *Sort, index int) *Kind {
	k := &Kind{Index: index}
	waiting := map[*Sort]int{} // supersorts that have no number yet
	var visit func(*Sort)
	visit = func(s *Sort) {
		if s.Kind != nil {
			return
		}
		s.Kind, waiting[s] = k, len(s.Supersorts)
		for _, sub := range s.Subsorts {
			visit(sub)
		}
		if len(s.Supersorts) == 0 {
			k.Maximal = append(k.Maximal, s)
		}
		for _, super := range s.Supersorts {
			visit(super)
		}
	}
	visit(first)

	names := make([]string, len(k.Maximal))
	for i, s := range k.Maximal {
		names[i] = s.Name
	}
	top := &Sort{Name: "[" + strings.Join(names, ",") + "]", Kind: k, Subsorts: k.Maximal}
	k.Sorts = append([]*Sort{top}, k.Maximal...)
	for i := 1; i < len(k.Sorts); i++ {
		k.Sorts[i].Index = i
		for _, sub := range k.Sorts[i].numbering {
			if waiting[sub]--; waiting[sub] == 0 {
				k.Sorts = append(k.Sorts, sub)
			}
		}
	}
	if len(k.Sorts) != len(waiting)+1 {
		return nil
	}
	for i := len(k.Sorts) - 1; i >= 0; i-- {
		s := k.Sorts[i]
		s.below = make([]uint64, (len(k.Sorts)+63)/64)
		s.below[i/64] = 1 << (i % 64)
		for _, sub := range s.Subsorts {
			for w, bits := range sub.below {
				s.below[w] |= bits
			}
		}
	}
	return k
}
