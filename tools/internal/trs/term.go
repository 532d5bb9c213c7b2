// Package trs is the theory of plain term rewrite systems (Baader and Nipkow, 1998): those with no
// sorts, axioms, conditions, strategies or built-ins. It has terms, unification, rewriting and
// critical pairs, and the packages below it decide termination and confluence.
//
// Nothing here knows of Maude. The caller owes the argument that an answer about a system carries
// over to its module, and runs every call inside Try.
package trs

import (
	"hash/fnv"
	"iter"
	"slices"
	"strconv"
	"strings"
)

// An Op is an operator. Two are the same only if they are the same pointer.
type Op struct {
	Name  string
	Arity int
	// Unmarked is set on the top of a dependency pair, and is the operator that is called.
	Unmarked *Op
	hash     uint64
}

// NewOp returns a new operator.
func NewOp(name string, arity int) *Op {
	h := fnv.New64()
	h.Write([]byte(name))
	return &Op{Name: name, Arity: arity, hash: mix(h.Sum64(), uint64(arity))}
}

// A Term is an operator with arguments, or a variable. It is immutable.
type Term struct {
	Op     *Op // nil for a variable
	Args   []*Term
	hash   uint64
	Var    int32 // the number of a variable
	size   int16
	ground bool
}

// MaxSize bounds every term, written out as a tree, and with that the time that a walk may take.
const MaxSize = 30_000

type tooLarge struct{}

// Try calls f, and reports whether it came to its end without making a term larger than MaxSize.
func Try(f func()) (ok bool) {
	defer func() {
		if problem := recover(); problem != nil && problem != (tooLarge{}) {
			panic(problem)
		}
	}()
	f()
	return true
}

func mix(h, x uint64) uint64 {
	h = (h ^ x) * 0x9E3779B97F4A7C15
	return h ^ h>>29
}

// Var returns the variable with this number.
func Var(n int32) *Term { return &Term{Var: n, hash: mix(1<<40, uint64(n)), size: 1} }

// New returns f on args, and keeps the slice.
func New(f *Op, args ...*Term) *Term {
	hash, size, ground := f.hash, 1, true
	for _, a := range args {
		hash, size, ground = mix(hash, a.hash)+1, size+int(a.size), ground && a.ground
	}
	if size > MaxSize {
		panic(tooLarge{})
	}
	return &Term{Op: f, Args: args, hash: hash, size: int16(size), ground: ground}
}

// IsVar reports whether t is a variable.
func (t *Term) IsVar() bool { return t.Op == nil }

// IsGround reports whether t has no variable.
func (t *Term) IsGround() bool { return t.ground }

// Size counts the operators and variables of t.
func (t *Term) Size() int { return int(t.size) }

// Hash returns a hash that Equal terms share.
func (t *Term) Hash() uint64 { return t.hash }

// Equal reports whether a and b are the same term.
func Equal(a, b *Term) bool {
	return a == b || a.hash == b.hash && a.Op == b.Op && a.Var == b.Var && slices.EqualFunc(a.Args, b.Args, Equal)
}

func (t *Term) String() string {
	if t.IsVar() {
		return "x" + strconv.Itoa(int(t.Var))
	}
	if len(t.Args) == 0 {
		return t.Op.Name
	}
	args := make([]string, len(t.Args))
	for i, a := range t.Args {
		args[i] = a.String()
	}
	return t.Op.Name + "(" + strings.Join(args, ",") + ")"
}

// MapArgs returns t with f applied to each argument.
func (t *Term) MapArgs(f func(*Term) *Term) *Term {
	var args []*Term
	for i, a := range t.Args {
		image := f(a)
		if image != a && args == nil {
			args = slices.Clone(t.Args)
		}
		if args != nil {
			args[i] = image
		}
	}
	if args == nil {
		return t
	}
	return New(t.Op, args...)
}

// MapVars returns t with f applied to each occurrence of a variable, from left to right.
func (t *Term) MapVars(f func(*Term) *Term) *Term {
	switch {
	case t.ground:
		return t
	case t.IsVar():
		return f(t)
	}
	return t.MapArgs(func(a *Term) *Term { return a.MapVars(f) })
}

// Any reports whether test accepts t or one of its subterms.
func (t *Term) Any(test func(*Term) bool) bool {
	return test(t) || slices.ContainsFunc(t.Args, func(a *Term) bool { return a.Any(test) })
}

// Contains reports whether u is t or one of its subterms.
func (t *Term) Contains(u *Term) bool {
	if t.size <= u.size {
		return Equal(t, u)
	}
	return (u.ground || !t.ground) && slices.ContainsFunc(t.Args, func(a *Term) bool { return a.Contains(u) })
}

// Occurrences returns the number of each variable of t, as often as it occurs, in ascending order.
func (t *Term) Occurrences() []int32 {
	var all []int32
	t.MapVars(func(v *Term) *Term {
		all = append(all, v.Var)
		return v
	})
	slices.Sort(all)
	return all
}

// Vars returns the numbers of the variables of t, in ascending order.
func (t *Term) Vars() []int32 { return slices.Compact(t.Occurrences()) }

// IsLinear reports whether no variable occurs twice in t.
func (t *Term) IsLinear() bool {
	all := t.Occurrences()
	return len(slices.Compact(all)) == len(all)
}

// A Path leads from the top of a term to a subterm, by the indexes of arguments.
type Path []int

// Positions yields the subterms of t that are no variables, from the top down. The path is
// overwritten by the next one.
func (t *Term) Positions() iter.Seq2[Path, *Term] {
	return func(yield func(Path, *Term) bool) { t.visit(make(Path, 0, 16), false, yield) }
}

// AllPositions is Positions with the variables.
func (t *Term) AllPositions() iter.Seq2[Path, *Term] {
	return func(yield func(Path, *Term) bool) { t.visit(make(Path, 0, 16), true, yield) }
}

func (t *Term) visit(path Path, vars bool, yield func(Path, *Term) bool) bool {
	if (vars || !t.IsVar()) && !yield(path, t) {
		return false
	}
	for i, a := range t.Args {
		if !a.visit(append(path, i), vars, yield) {
			return false
		}
	}
	return true
}

// At returns the subterm at path.
func (t *Term) At(path Path) *Term {
	for _, i := range path {
		t = t.Args[i]
	}
	return t
}

// Replace returns t with u at path.
func (t *Term) Replace(path Path, u *Term) *Term {
	if len(path) == 0 {
		return u
	}
	args := slices.Clone(t.Args)
	args[path[0]] = args[path[0]].Replace(path[1:], u)
	return New(t.Op, args...)
}

// A Table maps terms to values. The zero Table is empty.
type Table[T any] struct{ entries map[uint64]entry[T] }

type entry[T any] struct {
	key   *Term
	value T
}

// slot returns the key of the map at which t is, or would be. A collision moves on to the next.
func (m *Table[T]) slot(t *Term) (uint64, entry[T]) {
	for h := t.hash; ; h++ {
		if e := m.entries[h]; e.key == nil || Equal(e.key, t) {
			return h, e
		}
	}
}

// Get returns the value of t.
func (m *Table[T]) Get(t *Term) (value T, ok bool) {
	_, e := m.slot(t)
	return e.value, e.key != nil
}

// Has reports whether t has a value.
func (m *Table[T]) Has(t *Term) bool {
	_, ok := m.Get(t)
	return ok
}

// Add gives t a value unless it has one, and reports whether it did.
func (m *Table[T]) Add(t *Term, value T) bool {
	h, e := m.slot(t)
	if e.key != nil {
		return false
	}
	if m.entries == nil {
		m.entries = map[uint64]entry[T]{}
	}
	m.entries[h] = entry[T]{t, value}
	return true
}
