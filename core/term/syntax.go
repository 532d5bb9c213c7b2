package term

import (
	"strings"

	"github.com/gomaude/gomaude/core/token"
)

// Precedences that the grammar of terms fixes. A lower one binds more tightly.
const (
	MaxPrec      = 127 // the greatest that an operator may have, and what gathering & allows
	ArgumentPrec = 95  // the greatest allowed to an argument in prefix notation

	unaryPrec = 15
	infixPrec = 41
)

// Syntax is the mixfix form of an operator.
type Syntax struct {
	// Pieces are the tokens of the form, with "_" for each argument. They are nil if the operator
	// has only a prefix form, which is token.Backquote of its name and has precedence 0.
	Pieces []string
	Prec   int
	Gather []int // the greatest precedence allowed to each argument
}

// Syntax works out f's mixfix form, with the defaults for what its attributes leave open.
// Callers that need it often should keep the result.
func (f *Symbol) Syntax() Syntax {
	if f.Tested != nil {
		pieces := append([]string{"_", f.Name[1:strings.IndexByte(f.Name, ' ')]}, token.SortPieces(f.Tested.Name)...)
		return Syntax{Pieces: pieces, Gather: []int{MaxPrec}}
	}
	if token.IsWord(f.Name) || f.Name == "" || token.Underscores(f.Name) != f.Arity() || !token.Balanced(f.Name) {
		return Syntax{}
	}
	s := Syntax{Pieces: token.Pieces(f.Name), Gather: make([]int, 0, f.Arity())}
	last := len(s.Pieces) - 1
	openLeft, openRight := s.Pieces[0] == "_", s.Pieces[last] == "_"
	switch {
	case f.HasPrec:
		s.Prec = f.Prec
	case !openLeft && !openRight:
	case f.Arity() == 1:
		s.Prec = unaryPrec
	default:
		s.Prec = infixPrec
	}
	tighter := max(s.Prec-1, 0)
	if len(f.Gather) == f.Arity() {
		for _, g := range f.Gather {
			switch g {
			case 'e':
				s.Gather = append(s.Gather, tighter)
			case 'E':
				s.Gather = append(s.Gather, s.Prec)
			default:
				s.Gather = append(s.Gather, MaxPrec)
			}
		}
		return s
	}
	for i, p := range s.Pieces {
		switch {
		case p != "_":
		case i == 0 || i == last || s.Pieces[i-1] == "_" || s.Pieces[i+1] == "_":
			s.Gather = append(s.Gather, s.Prec)
		default:
			s.Gather = append(s.Gather, MaxPrec)
		}
	}
	if lastArg := f.Arity() - 1; openLeft && openRight && f.mayNest(lastArg) {
		switch left, right := f.nests(0), f.nests(lastArg); {
		case f.Assoc, right && !left:
			s.Gather[0] = tighter
		case left && !right:
			s.Gather[lastArg] = tighter
		}
	}
	return s
}

// mayNest reports whether f's first and last arguments are always of the kind of its result.
func (f *Symbol) mayNest(last int) bool {
	return f.Domain[0] == f.Range && f.Domain[last] == f.Range && (f.Polymorph == nil || f.Assoc)
}

// nests reports whether some result of f has a sort that f takes as argument i.
func (f *Symbol) nests(i int) bool {
	for _, inner := range f.Decls {
		for _, outer := range f.Decls {
			if inner.Range.Leq(outer.Domain[i]) {
				return true
			}
		}
	}
	return false
}

// GatherPattern returns the gathering as it is declared: one of 'e', 'E' and '&' an argument.
func (s Syntax) GatherPattern() string {
	pattern := make([]byte, len(s.Gather))
	for i, g := range s.Gather {
		switch {
		case g < s.Prec:
			pattern[i] = 'e'
		case g == s.Prec:
			pattern[i] = 'E'
		default:
			pattern[i] = '&'
		}
	}
	return string(pattern)
}
