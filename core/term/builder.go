package term

import (
	"cmp"
	"encoding/binary"
	"math/bits"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/gomaude/gomaude/core/source"
)

// A Builder makes a Signature in four stages: sorts and subsorts, CloseSorts, operators, Close.
type Builder struct {
	sig     *Signature
	symbols slab[Symbol]
	named   slab[*Symbol]
	decls   slab[Declaration]
	kinds   slab[*Kind]
	sorts   slab[*Sort]
}

// NewBuilder starts an empty signature. names may be nil.
func NewBuilder(names *Names) *Builder {
	if names == nil {
		names = new(Names)
	}
	return &Builder{sig: &Signature{sorts: map[string]*Sort{}, symbols: map[string][]*Symbol{}, names: names}}
}

// Reserve makes room for about as many sorts and operators as like has. It must come first.
func (b *Builder) Reserve(like *Signature) {
	sorts, symbols := len(like.Sorts), len(like.Symbols)
	b.sig.Sorts, b.sig.sorts = make([]*Sort, 0, sorts+sorts/8), make(map[string]*Sort, sorts)
	b.sig.Symbols, b.sig.symbols = make([]*Symbol, 0, symbols+symbols/8), make(map[string][]*Symbol, len(like.symbols))
	b.symbols, b.named, b.decls = make([]Symbol, symbols), make([]*Symbol, len(like.symbols)), make([]Declaration, symbols)
	b.kinds = make([]*Kind, 2*symbols)
}

// Signature returns the signature so far, for looking things up.
func (b *Builder) Signature() *Signature { return b.sig }

// Sort declares a sort, or returns the one that already has the name.
func (b *Builder) Sort(name string, pos source.Pos) *Sort {
	s := b.sig.sorts[name]
	if s == nil {
		s = &Sort{Name: name, Pos: pos}
		b.sig.sorts[name] = s
		b.sig.Sorts = append(b.sig.Sorts, s)
	}
	return s
}

// Subsort declares sub < super.
func (b *Builder) Subsort(sub, super *Sort) {
	if !slices.Contains(sub.Supersorts, super) {
		sub.Supersorts = append(sub.Supersorts, super)
		super.Subsorts = append(super.Subsorts, sub)
	}
	super.numbering = append(slices.DeleteFunc(super.numbering, func(s *Sort) bool { return s == sub }), sub)
}

// CloseSorts forms the kinds. It fails if the subsorts have a cycle.
func (b *Builder) CloseSorts() error {
	for _, s := range b.sig.Sorts {
		if s.Kind != nil {
			continue
		}
		k := newKind(s, len(b.sig.Kinds))
		if k == nil {
			return source.Errorf(s.Pos, "subsort-cycle", "the subsorts connected to %s form a cycle", s.Name)
		}
		b.sig.Kinds = append(b.sig.Kinds, k)
	}
	return nil
}

// Op declares an operator. If one of that name exists on the same kinds, d joins its
// declarations and it keeps its own attributes.
func (b *Builder) Op(name string, d Declaration, attrs Attributes) *Symbol {
	domain := make([]*Kind, 0, 8)
	for _, s := range d.Domain {
		domain = append(domain, s.Kind)
	}
	if h := attrs.IDHooks; len(h) > 0 && h[0].Name == "QuotedIdentifierSymbol" && len(h[0].Args) > 0 {
		d.QidClass = h[0].Args[0]
	}
	f := b.sig.Lookup(name, domain, d.Range.Kind)
	if f == nil {
		f = b.add(name, &d, &attrs)
	} else {
		f.Decls = append(f.Decls, d)
	}
	switch f.Special() {
	case "SystemTrue":
		b.sig.True = cmp.Or(b.sig.True, f)
	case "SystemFalse":
		b.sig.False = cmp.Or(b.sig.False, f)
	}
	return f
}

// add makes an operator with one declaration.
func (b *Builder) add(name string, d *Declaration, attrs *Attributes) *Symbol {
	f := &b.symbols.take(1)[0]
	f.Name, f.Index, f.Attributes = name, len(b.sig.Symbols), *attrs
	f.Domain, f.Range, f.Decls = b.kinds.take(len(d.Domain)), d.Range.Kind, append(b.decls.take(1)[:0], *d)
	for i, s := range d.Domain {
		f.Domain[i] = s.Kind
	}
	named := b.sig.symbols[name]
	if named == nil {
		named = b.named.take(1)[:0]
	}
	b.sig.Symbols, b.sig.symbols[name] = append(b.sig.Symbols, f), append(named, f)
	return f
}

// OrderSymbols numbers the operators declared so far by a key, in place of the order of their
// declaration. It must come before any term is made.
func (b *Builder) OrderSymbols(key func(*Symbol) string) {
	// Sorting plain numbers is several times as fast as sorting by a function. So each operator is
	// one number, the start of its key and then its index, and only the ties are compared in full.
	symbols := slices.Clone(b.sig.Symbols)
	keys, order := make([]string, len(symbols)), make([]uint64, len(symbols))
	indexes := uint64(1)<<bits.Len(uint(len(symbols))) - 1
	for i, f := range symbols {
		var start [8]byte
		keys[i] = key(f)
		copy(start[:], keys[i])
		order[i] = binary.BigEndian.Uint64(start[:])&^indexes | uint64(i)
	}
	slices.Sort(order)
	for i, j := 0, 1; i < len(order); i, j = j, j+1 {
		for j < len(order) && order[j]|indexes == order[i]|indexes {
			j++
		}
		if j > i+1 {
			slices.SortStableFunc(order[i:j], func(x, y uint64) int { return strings.Compare(keys[x&indexes], keys[y&indexes]) })
		}
	}
	for i, x := range order {
		b.sig.Symbols[i] = symbols[x&indexes]
		b.sig.Symbols[i].Index = i
	}
}

// Polymorph declares a polymorphic operator. Close makes its instances.
func (b *Builder) Polymorph(name string, d Declaration, attrs Attributes) *Polymorph {
	p := &Polymorph{Name: name, Decl: d, Attributes: attrs}
	b.sig.Polymorphs = append(b.sig.Polymorphs, p)
	return p
}

// Close adds the instances of polymorphs and the sort tests, and returns the signature.
func (b *Builder) Close() *Signature {
	places := new(atomic.Uint32)
	places.Store(uint32(len(b.sig.Symbols)))
	for _, p := range b.sig.Polymorphs {
		p.places = places
		p.Instances = make([]*Symbol, len(b.sig.Kinds))
		for i, k := range b.sig.Kinds {
			p.Instances[i] = b.instance(p, k)
		}
	}
	if b.sig.True != nil && b.sig.False != nil {
		var eager, lazy Attributes
		lazy.Strategy = []int{0}
		for _, s := range b.sig.Sorts {
			d := Declaration{Domain: s.Kind.Sorts[:1:1], Range: b.sig.True.Decls[0].Range}
			s.tests = [2]*Symbol{b.add("_:: "+s.Name, &d, &eager), b.add("_::: "+s.Name, &d, &lazy)}
			s.tests[0].Tested, s.tests[1].Tested = s, s
		}
	}
	return b.sig
}

func (b *Builder) instance(p *Polymorph, k *Kind) *Symbol {
	on := func(s *Sort) Declaration {
		d := p.Decl
		d.Domain, d.Range = b.sorts.take(len(d.Domain)), cmp.Or(d.Range, s)
		for i, place := range p.Decl.Domain {
			d.Domain[i] = cmp.Or(place, s)
		}
		return d
	}
	top := on(k.Top())
	f := b.add(p.Name, &top, &p.Attributes)
	f.Polymorph = p
	if f.Special() == "BranchSymbol" { // a conditional has any sort that all its branches have
		f.Decls = slices.Grow(f.Decls, len(k.Sorts)-1)
		for _, s := range k.Sorts[1:] {
			f.Decls = append(f.Decls, on(s))
		}
	}
	return f
}

// A slab hands out slices of larger allocations. Every module has a signature of its own, whose
// many small parts live and die together.
type slab[T any] []T

// take returns n zero elements, with no room to append.
func (s *slab[T]) take(n int) []T {
	if len(*s) < n {
		*s = make([]T, max(n, 16))
	}
	taken := (*s)[:n:n]
	*s = (*s)[n:]
	return taken
}
